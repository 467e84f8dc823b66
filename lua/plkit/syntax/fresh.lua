-- Names that no program can spell. Each parse numbers its own from 1, so that a program's tree is
-- always the same. Those made outside a parse are numbered apart.

local fresh = {}

---@type integer? how many the parse in progress has made
fresh.count = nil

local made_outside = 0

---@param stem string?
---@return string
function fresh.name(stem)
  if fresh.count then
    fresh.count = fresh.count + 1
  else
    made_outside = made_outside + 1
  end
  return ("%s%%%d"):format(stem or "tmp", fresh.count or -made_outside)
end

---@param name string
---@return boolean
function fresh.is(name)
  return name:find("%%%-?%d+$") ~= nil
end

return fresh
