-- The tables of a language: inheriting them, and refusing what does not belong in them.

local spelling = require("plkit.text.spelling")

local tables = {}

---@param format string
---@param ... any
function tables.refuse(format, ...)
  error(format:format(...), 0)
end

---@param what string
---@param key any
---@param known table<string, any>
function tables.demand_known(what, key, known)
  if known[key] ~= nil then return end
  tables.refuse(
    "unknown %s `%s`%s",
    what,
    key,
    spelling.suggestion(tostring(key), spelling.sorted_keys(known))
  )
end

---@generic T: table
---@param inherited T
---@return T
function tables.copy(inherited)
  local result = {}
  for key, value in pairs(inherited) do
    result[key] = value
  end
  return result
end

---@param what string
---@param inherited table
---@param changes table?
---@return table
function tables.override(what, inherited, changes)
  local result = tables.copy(inherited)
  for key, value in pairs(changes or {}) do
    tables.demand_known(what, key, inherited)
    result[key] = value
  end
  return result
end

---@param language plkit.Language
---@param name string
---@return plkit.Form?
function tables.form_named(language, name)
  for _, rule in pairs(language.rules) do
    for _, form in ipairs(rule) do
      if form.name == name then return form end
    end
  end
  return nil
end

return tables
