local Leaf = { "Leaf" }
local function grow(d)
  if d == 0 then return Leaf end
  return { "Node", grow(d - 1), grow(d - 1) }
end
local function count(t)
  if t[1] == "Leaf" then return 1 end
  return 1 + count(t[2]) + count(t[3])
end
local function rounds(n, sum)
  if n == 0 then return sum end
  return rounds(n - 1, sum + count(grow(14)))
end
print(rounds(300, 0))
