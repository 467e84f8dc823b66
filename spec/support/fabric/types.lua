-- FABRIC's types, and what the checker does with them. `bug` is the planted bug's name, or nil.

local fuel = require("spec.support.coursework.fuel")
local scope = require("spec.support.coursework.scope")

local types = {}

---@class FabricType
---@field kind "base"|"variable"|"defined"|"arrow"
---@field name string? a variable's includes its quote
---@field parts FabricType[] a defined type's arguments, or an arrow's parameters
---@field result FabricType? an arrow's

types.INT = { kind = "base", name = "Int", parts = {} }
types.BOOLEAN = { kind = "base", name = "Boolean", parts = {} }
types.UNIT = { kind = "base", name = "Unit", parts = {} }

function types.variable(name)
  return { kind = "variable", name = name, parts = {} }
end

function types.defined(name, arguments)
  return { kind = "defined", name = name, parts = arguments }
end

function types.arrow(parameters, result)
  return { kind = "arrow", parts = parameters, result = result }
end

---Γ holds a type's definition under this key, which no variable's name can be.
---@param name string
---@return string
function types.key(name)
  return "type " .. name
end

---@param t FabricType
---@return string
function types.show(t)
  local parts = {}
  for i, part in ipairs(t.parts) do
    parts[i] = types.show(part)
  end
  local inside = table.concat(parts, ", ")
  if t.kind ~= "arrow" then return #parts == 0 and t.name or ("%s[%s]"):format(t.name, inside) end
  return (#parts == 1 and "(%s => %s)" or "((%s) => %s)"):format(inside, types.show(t.result))
end

---@param a FabricType
---@param b FabricType
---@return boolean
function types.equal(a, b, bug)
  if a.kind ~= b.kind then return false end
  if a.kind == "variable" and bug == "all type variables are equal" then return true end
  if a.name ~= b.name then return false end
  if a.kind == "defined" and bug == "equality ignores type arguments" then return true end
  if a.kind == "arrow" and not types.equal(a.result, b.result, bug) then return false end
  if a.kind == "arrow" and bug == "equality ignores parameter types" then return true end
  if #a.parts ~= #b.parts then return false end
  for i, part in ipairs(a.parts) do
    if not types.equal(part, b.parts[i], bug) then return false end
  end
  return true
end

---@param t FabricType
---@param env Scope?
---@return boolean
function types.well_formed(t, env, bug)
  if t.kind == "variable" then
    return scope.find(env, t.name) ~= nil or bug == "free type variables are well formed"
  elseif t.kind == "defined" then
    local definition = scope.find(env, types.key(t.name))
    if not definition then return false end
    if
      #definition.type_parameters ~= #t.parts and bug ~= "a type takes any number of arguments"
    then
      return false
    end
    if bug == "a type's arguments may be ill formed" then return true end
  end
  for _, part in ipairs(t.parts) do
    if not types.well_formed(part, env, bug) then return false end
  end
  return t.kind ~= "arrow" or types.well_formed(t.result, env, bug)
end

local function replace(t, replacements)
  fuel.spend(1)
  if t.kind == "variable" then return replacements[t.name] or t end
  local parts = {}
  for i, part in ipairs(t.parts) do
    parts[i] = replace(part, replacements)
  end
  local result = t.result and replace(t.result, replacements)
  return { kind = t.kind, name = t.name, parts = parts, result = result }
end

---@param t FabricType
---@param names string[]
---@param arguments FabricType[] a name without one stays as it is
---@return FabricType
function types.substitute(t, names, arguments, bug)
  local replacements = {}
  for i, name in ipairs(names) do
    if bug == "type parameters are substituted one after another" then
      t = replace(t, { [name] = arguments[i] })
    else
      replacements[name] = arguments[i]
    end
  end
  return replace(t, replacements)
end

return types
