local function twice(f)
  return function(x)
    return f(f(x))
  end
end
local times16 = twice(twice)(twice)
local times256 = twice(times16)
local function step(r)
  r.cell = { r.cell[1] + 1 }
  r.total[1] = r.total[1] + 2
  return r
end
print(
  times16(times256(times256(twice(twice(twice(step))))))({ cell = { 0 }, total = { 0 } }).total[1]
)
