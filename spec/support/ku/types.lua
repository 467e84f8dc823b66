-- The types of all six languages. `bug` is the planted bug's name, or nil.

local scope = require("spec.support.coursework.scope")

local types = {}

---@class KuType
---@field kind "base"|"name"|"arrow"|"forall"|"record"|"unknown" the last is tifae's type variable
---@field name string? also the variable that a forall binds
---@field parameters KuType[]?
---@field result KuType?
---@field body KuType?
---@field fields { [1]: string, [2]: KuType }[]?

types.NUMBER = { kind = "base", name = "Number" }
types.BOOLEAN = { kind = "base", name = "Boolean" }
types.BOT = { kind = "base", name = "Bot" }
types.TOP = { kind = "base", name = "Top" }

---An enum of atfae, or a type variable of ptfae.
function types.named(name)
  return { kind = "name", name = name }
end

function types.arrow(parameters, result)
  return { kind = "arrow", parameters = parameters, result = result }
end

function types.forall(name, body)
  return { kind = "forall", name = name, body = body }
end

function types.record(fields)
  return { kind = "record", fields = fields }
end

---Γ holds a type's name under this key, which no variable's name can be.
function types.key(name)
  return "type " .. name
end

---@param record table a record type or a record value
---@param name string
function types.field(record, name)
  for _, field in ipairs(record.fields) do
    if field[1] == name then return field[2] end
  end
end

---@param t KuType
---@return string
function types.show(t)
  local parts = {}
  if t.kind == "forall" then
    return (t.body.kind == "forall" and "[%s]%s" or "[%s](%s)"):format(t.name, types.show(t.body))
  elseif t.kind == "record" then
    for i, field in ipairs(t.fields) do
      parts[i] = field[1] .. ": " .. types.show(field[2])
    end
    return "{" .. table.concat(parts, ", ") .. "}"
  elseif t.kind == "arrow" then
    for i, parameter in ipairs(t.parameters) do
      parts[i] = types.show(parameter)
    end
    local bare = #parts == 1
      and t.parameters[1].kind ~= "arrow"
      and t.parameters[1].kind ~= "forall"
    return (bare and "%s => %s" or "(%s) => %s"):format(
      table.concat(parts, ", "),
      types.show(t.result)
    )
  end
  return t.name
end

---@param t KuType
---@param env Scope?
---@return string? name one that is free in `t` and not in Γ
function types.undefined_name(t, env)
  if t.kind == "name" and not scope.find(env, types.key(t.name)) then return t.name end
  if t.kind == "forall" then
    return types.undefined_name(t.body, scope.bind(env, types.key(t.name), true))
  end
  if t.kind ~= "arrow" then return nil end
  for _, parameter in ipairs(t.parameters) do
    local name = types.undefined_name(parameter, env)
    if name then return name end
  end
  return types.undefined_name(t.result, env)
end

---Like the course's interpreter, this never renames a quantifier, and so it can capture. plkit
---renames, so a disagreement here means that a generated program would fail a right solution.
---@param t KuType a type of ptfae
---@param name string
---@param inserted KuType
---@return KuType
function types.substitute(t, name, inserted, bug)
  if t.kind == "name" and t.name == name then return inserted end
  if t.kind == "arrow" then
    local parameter = t.parameters[1]
    if bug ~= "substitution skips parameters" then
      parameter = types.substitute(parameter, name, inserted, bug)
    end
    return types.arrow({ parameter }, types.substitute(t.result, name, inserted, bug))
  end
  if t.kind == "forall" and (t.name ~= name or bug == "substitution ignores shadowing") then
    return types.forall(t.name, types.substitute(t.body, name, inserted, bug))
  end
  return t
end

---@param found KuType
---@param expected KuType
---@return boolean
function types.equivalent(found, expected, bug)
  if found.kind ~= expected.kind then return false end
  if found.kind == "forall" then
    if bug == "quantifiers must have the same name" and found.name ~= expected.name then
      return false
    end
    local renamed = types.substitute(expected.body, expected.name, types.named(found.name), bug)
    return types.equivalent(found.body, renamed, bug)
  end
  if found.kind ~= "arrow" then return found.name == expected.name end
  if #found.parameters ~= #expected.parameters then return false end
  for i, parameter in ipairs(bug ~= "equality ignores parameter types" and found.parameters or {}) do
    if not types.equivalent(parameter, expected.parameters[i], bug) then return false end
  end
  return bug == "equality ignores result types"
    or types.equivalent(found.result, expected.result, bug)
end

local function subrecord(a, b, bug)
  if bug == "no width subtyping" and #a.fields ~= #b.fields then return false end
  for i, field in ipairs(b.fields) do
    local own = types.field(a, field[1])
    if not (own and types.subtype(own, field[2], bug)) then return false end
    if bug == "no depth subtyping" and not types.subtype(field[2], own, bug) then return false end
    if bug == "fields must be in order" and a.fields[i][1] ~= field[1] then return false end
  end
  return true
end

---@param a KuType
---@param b KuType
---@return boolean
function types.subtype(a, b, bug)
  if a == types.BOT and bug ~= "Bot is not the least type" or b == types.TOP then return true end
  if a.kind == "record" and b.kind == "record" then return subrecord(a, b, bug) end
  if a.kind ~= "arrow" or b.kind ~= "arrow" then return a == b end
  local lower, upper = b.parameters[1], a.parameters[1]
  if bug == "parameters are covariant" then
    lower, upper = upper, lower
  end
  return types.subtype(lower, upper, bug) and types.subtype(a.result, b.result, bug)
end

return types
