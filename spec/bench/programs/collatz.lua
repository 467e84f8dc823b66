local floor, seen = math.floor, {}
local function steps(n)
  local known = seen[n]
  if known then return known end
  local half = floor(n / 2)
  known = n - 1 == 0 and 0 or 1 + steps(n - half * 2 == 0 and half or 3 * n + 1)
  seen[n] = known
  return known
end
local function total(n)
  if n == 0 then return 0 end
  return steps(n) + total(n - 1)
end
local function rounds(k)
  if k == 0 then return 0 end
  return total(10000) + (steps(k * 977 + 1) + rounds(k - 1))
end
print(string.format("%d", rounds(1000)))
