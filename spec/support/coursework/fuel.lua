-- A budget for one program, since a planted bug can make a harmless program run for ever.

local fuel = {}

-- DEPTH is low enough that Lua's own stack does not overflow first.
local STEPS, DEPTH = 1000000, 10000

fuel.EXHAUSTED = "run-time error: out of fuel"

local steps, depth = STEPS, 0

function fuel.refill()
  steps, depth = STEPS, 0
end

---@param amount integer
function fuel.spend(amount)
  steps = steps - amount
  if steps < 0 or depth > DEPTH then error(fuel.EXHAUSTED, 0) end
end

---Makes each call of a recursive function, which has one result, cost a step and a level of depth.
---@generic F: function
---@param action F
---@return F
function fuel.metered(action)
  return function(...)
    depth = depth + 1
    fuel.spend(1)
    local result = action(...)
    depth = depth - 1
    return result
  end
end

return fuel
