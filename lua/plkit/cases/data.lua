-- The values that tests expect: comparing them, and showing them as a test would write them.

local lexicon = require("plkit.syntax.lexicon")

local data = {}

---@param expected any
---@param got any
---@return boolean
function data.same(expected, got)
  if type(expected) ~= "table" or type(got) ~= "table" then
    return expected == got or type(got) == "userdata" and expected == tostring(got)
  end
  for key in pairs(got) do
    if expected[key] == nil then return false end
  end
  for key, item in pairs(expected) do
    if not data.same(item, got[key]) then return false end
  end
  return true
end

---@param value any text, or data as from pl.eval
---@return string
function data.show(value)
  if type(value) ~= "table" then return tostring(value) end
  local items = {}
  for key, item in pairs(value) do
    items[#items + 1] = (math.type(key) and "" or key .. " = ") .. data.show(item)
  end
  if #value == #items then return "List(" .. table.concat(items, ", ") .. ")" end
  table.sort(items)
  return "{ " .. table.concat(items, ", ") .. " }"
end

---@param value any
---@return string
local function literal(value)
  return type(value) == "string" and lexicon.quote(value) or data.show(value)
end

---@param value any
---@return boolean
local function is_set(value)
  return type(value) == "table" and type(next(value)) == "string" and value[next(value)] == true
end

---Shows an entry's result, or what is expected of it. An empty table is a set if the other is one,
---and a string has quotes if the other is no string.
---@param value any
---@param other any what it is compared with
---@return string
function data.show_result(value, other)
  if type(value) ~= "table" then
    return other ~= nil and type(other) ~= "string" and literal(value) or tostring(value)
  end
  local items = {}
  if is_set(value) or next(value) == nil and is_set(other) then
    for name in pairs(value) do
      items[#items + 1] = literal(name)
    end
    table.sort(items)
    return "Set(" .. table.concat(items, ", ") .. ")"
  end
  for i, item in ipairs(value) do
    items[i] = literal(item)
  end
  return "List(" .. table.concat(items, ", ") .. ")"
end

return data
