-- Environments as linked lists, so that extending one never changes it. The empty one is nil.

local fuel = require("spec.support.coursework.fuel")

local scope = {}

---@class Scope
---@field name string
---@field value any
---@field outer Scope?

---@param env Scope?
---@param name string
---@return Scope
function scope.bind(env, name, value)
  return { name = name, value = value, outer = env }
end

---@param env Scope?
---@param name string
---@return any value of the innermost binding, or nil
function scope.find(env, name)
  local passed = 0
  while env and env.name ~= name do
    env, passed = env.outer, passed + 1
  end
  -- Under dynamic scope the list grows with every call, so long searches must not be free.
  fuel.spend(passed // 16)
  return env and env.value
end

return scope
