local function f0(x, d)
  return x + d
end
local function f1(x, d)
  local y = f0(x, d)
  return f0(y, d)
end
local function f2(x, d)
  local y = f1(x, d)
  return f1(y, d)
end
local function f3(x, d)
  local y = f2(x, d)
  return f2(y, d)
end
local function f4(x, d)
  local y = f3(x, d)
  return f3(y, d)
end
local function f5(x, d)
  local y = f4(x, d)
  return f4(y, d)
end
local function f6(x, d)
  local y = f5(x, d)
  return f5(y, d)
end
local function f7(x, d)
  local y = f6(x, d)
  return f6(y, d)
end
local function f8(x, d)
  local y = f7(x, d)
  return f7(y, d)
end
local function f9(x, d)
  local y = f8(x, d)
  return f8(y, d)
end
local function f10(x, d)
  local y = f9(x, d)
  return f9(y, d)
end
local function f11(x, d)
  local y = f10(x, d)
  return f10(y, d)
end
local function f12(x, d)
  local y = f11(x, d)
  return f11(y, d)
end
local function f13(x, d)
  local y = f12(x, d)
  return f12(y, d)
end
local function f14(x, d)
  local y = f13(x, d)
  return f13(y, d)
end
local function f15(x, d)
  local y = f14(x, d)
  return f14(y, d)
end
local function f16(x, d)
  local y = f15(x, d)
  return f15(y, d)
end
local function f17(x, d)
  local y = f16(x, d)
  return f16(y, d)
end
local function f18(x, d)
  local y = f17(x, d)
  return f17(y, d)
end
local function f19(x, d)
  local y = f18(x, d)
  return f18(y, d)
end
local function f20(x, d)
  local y = f19(x, d)
  return f19(y, d)
end
local function f21(x, d)
  local y = f20(x, d)
  return f20(y, d)
end
local function f22(x, d)
  local y = f21(x, d)
  return f21(y, d)
end
local function f23(x, d)
  local y = f22(x, d)
  return f22(y, d)
end
local function f24(x, d)
  local y = f23(x, d)
  return f23(y, d)
end
print(f24(0, 1))
