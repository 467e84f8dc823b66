-- Immutable maps as linked lists, the newest first: for environments and for the store.

local bindings = {}

---@class mutants.Bindings
---@field key any
---@field value any
---@field rest mutants.Bindings?

bindings.NONE = {}

---@param rest mutants.Bindings
---@param key any
---@param value any
---@return mutants.Bindings
function bindings.add(rest, key, value)
  return { key = key, value = value, rest = rest }
end

---@param list mutants.Bindings
---@param key any
---@return any value nil if the key is not there
function bindings.find(list, key)
  while list.rest and list.key ~= key do
    list = list.rest
  end
  return list.value
end

return bindings
