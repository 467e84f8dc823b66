-- A rule in text may go back to an old store. The machine does that by undoing writes, so a trace has
-- several versions for one store. A derivation should call them all by the first one's name.

local versions = {}

---@param write {sketch: any}
---@return boolean undoes does it take back an allocation?
function versions.frees(write)
  return write.sketch == "nothing"
end

---@param sketch any see bindings/observe.h
---@return string key the same only for equal values
local function key_of(sketch)
  if type(sketch) ~= "table" then return ("%q"):format(tostring(sketch)) end
  if sketch.more or sketch.term then return ("%p"):format(sketch) end
  local parts = {}
  for name, part in pairs(sketch) do
    parts[#parts + 1] = name
      .. "="
      .. (type(part) == "userdata" and ("%p"):format(part) or key_of(part))
  end
  table.sort(parts)
  return "{" .. table.concat(parts, " ") .. "}"
end

---@param writes {address: integer, sketch: any}[]
---@return table<integer, integer> first for each version that repeats an earlier one, that
function versions.repeated(writes)
  local first, states, cells = {}, { [0] = 0 }, {}
  local marks, count, total = {}, 0, 0
  for version, write in ipairs(writes) do
    local key = write.address .. key_of(write.sketch)
    if not marks[key] then
      count = count + 1
      local mixed = count * 0x9E3779B97F4A7C15
      marks[key] = versions.frees(write) and 0 or (mixed ~ mixed >> 29) * 0xBF58476D1CE4E5B9
    end
    total, cells[write.address] = total - (cells[write.address] or 0) + marks[key], marks[key]
    first[version], states[total] = states[total], states[total] or version
  end
  return first
end

return versions
