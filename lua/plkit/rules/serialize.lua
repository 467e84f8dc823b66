-- Lua code that builds a value again. Its tables may be shared or cyclic, and lose their metatables.

---@param value any
---@param uses table<table, integer>
local function count_uses(value, uses)
  if type(value) ~= "table" then return end
  uses[value] = (uses[value] or 0) + 1
  for key, item in next, uses[value] == 1 and value or {} do
    count_uses(key, uses)
    count_uses(item, uses)
  end
end

---@param root any
---@return function chunk
return function(root)
  local uses, numbers, shared = {}, {}, {}
  count_uses(root, uses)
  local function expression(value)
    if type(value) ~= "table" then return ("%q"):format(value) end
    if uses[value] > 1 then
      numbers[value] = numbers[value] or #shared + 1
      shared[numbers[value]] = value
      return ("t[%d]"):format(numbers[value])
    end
    local fields, length = {}, 0
    for _, item in ipairs(value) do
      length = length + 1
      fields[length] = expression(item)
    end
    for key, item in next, value do
      local is_listed = math.type(key) == "integer" and key >= 1 and key <= length
      fields[#fields + 1] = not is_listed and ("[%s]=%s"):format(expression(key), expression(item))
        or nil
    end
    return "{" .. table.concat(fields, ",") .. "}"
  end
  local result, lines = expression(root), {}
  for number, value in ipairs(shared) do -- which grows meanwhile
    for key, item in next, value do
      lines[#lines + 1] = ("t[%d][%s]=%s;"):format(number, expression(key), expression(item))
    end
  end
  local start = ("local t={} for i=1,%d do t[i]={} end "):format(#shared)
  local chunk = assert(load(start .. table.concat(lines) .. "return " .. result, "=stored", "t"))
  return assert(load(string.dump(chunk, true), "=stored", "b"))
end
