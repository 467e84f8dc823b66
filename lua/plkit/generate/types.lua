-- The simple types that keep generated programs from going wrong, and scopes of typed names.

local types = {}

---@class plkit.Type
---@field kind "int"|"bool"|"fun"|"box"|"record"|"tuple"|"list"|"cont"
---@field key string equal for equal types
---@field result plkit.Type? of a function
---@field names string[]? of a record's fields
---@field [integer] plkit.Type parameters, fields or members

---@param kind string
---@param parts plkit.Type[]?
---@param result plkit.Type?
---@param names string[]?
---@return plkit.Type
function types.new(kind, parts, result, names)
  local t, keys = { kind = kind, result = result, names = names }, {}
  for i, part in ipairs(parts or {}) do
    t[i], keys[i] = part, (names and names[i] or "") .. part.key
  end
  t.key = ("%s(%s)%s"):format(kind, table.concat(keys, ","), result and result.key or "")
  return t
end

types.INT, types.BOOL = types.new("int"), types.new("bool")

---Can a value of type `from` be called, opened or projected until it gives a `to`?
---@param from plkit.Type
---@param to plkit.Type
---@return boolean
function types.leads_to(from, to)
  if from.key == to.key or from.kind == "cont" then return true end
  if from.result then return types.leads_to(from.result, to) end
  for _, part in ipairs(from) do
    if types.leads_to(part, to) then return true end
  end
  return false
end

---The innermost binding, linked to those around it. A scope may be nil.
---@class plkit.Scope
---@field name string
---@field type plkit.Type? nil hides the name
---@field outer plkit.Scope?

---@param scope plkit.Scope?
---@param name string
---@param t plkit.Type?
---@return plkit.Scope
function types.bind(scope, name, t)
  return { name = name, type = t, outer = scope }
end

---The bindings that are not shadowed and that lead to a type, innermost first.
---@param scope plkit.Scope?
---@param wanted plkit.Type?
---@return plkit.Scope[]
function types.visible(scope, wanted)
  local found, seen = {}, {}
  while scope do
    if
      not seen[scope.name]
      and scope.type
      and (not wanted or types.leads_to(scope.type, wanted))
    then
      found[#found + 1] = scope
    end
    seen[scope.name], scope = true, scope.outer
  end
  return found
end

return types
