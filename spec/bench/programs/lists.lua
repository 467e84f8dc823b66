local function random(n, seed)
  if n == 0 then return nil end
  return { seed, random(n - 1, (seed * 75 + 74) % 65537) }
end
local function deal(list, mine, yours)
  if not list then return mine, yours end
  return deal(list[2], yours, { list[1], mine })
end
local function join(xs, ys)
  if not xs then return ys end
  if not ys then return xs end
  if ys[1] < xs[1] then return { ys[1], (join(xs, ys[2])) } end
  return { xs[1], (join(xs[2], ys)) }
end
local function sort(list)
  if not list or not list[2] then return list end
  local mine, yours = deal(list)
  return join(sort(mine), sort(yours))
end
local function digest(list, sum)
  if not list then return sum end
  return digest(list[2], (sum * 31 + list[1]) % 1000003)
end
local function rounds(k, sum)
  if k == 0 then return sum end
  return rounds(k - 1, digest(sort(random(2000, k)), sum))
end
print(rounds(100, 0))
