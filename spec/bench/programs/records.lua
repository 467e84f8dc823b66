local function twice(f)
  return function(x)
    return f(f(x))
  end
end
local times16 = twice(twice)(twice)
local times256 = twice(times16)
local function move(p, d)
  return { x = p.x + d, y = p.y - d }
end
local function step(p)
  return move(p, 1)
end
print(times16(times256(times256(twice(twice(twice(step))))))({ x = 0, y = 0 }).x)
