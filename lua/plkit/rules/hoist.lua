-- `plkit describe` prints the side conditions of a built-in rule last, and in brackets. In a child of
-- such a language, each goes back to where it is proved: right after the premise that it needs.

local phrase = require("plkit.rules.phrase")

---@param root plkit.Phrase
---@param keys table<string, true> gets those of its metavariables. One with an index may be in a range
---@return table<string, true> keys
local function add_keys(root, keys)
  local has_range = false
  phrase.walk(root, function(inner)
    has_range = has_range or inner.type == "range" or phrase.operation(inner) == "range"
  end)
  phrase.walk(root, function(inner)
    if inner.key then keys[inner.key] = true end
    if inner.key and has_range and inner.index ~= "" then keys[inner.base .. "…"] = true end
  end)
  return keys
end

---@param found plkit.Phrase a premise or a conclusion
---@param is_input boolean
---@return table<string, true> keys in what a judgement takes, or else gives; all of any other premise
local function keys_of(found, is_input)
  while phrase.operation(found) == "named" do
    found = phrase.ungrouped(found)[1]
  end
  found = phrase.ungrouped(found)
  if not (found.production and found.production.role == "judgement") then
    return add_keys(found, {})
  end
  local keys = {}
  for i, hole in ipairs(found.production.holes) do
    local role = hole.slot.role
    if (role == "takes" or role == "before") == is_input then add_keys(found[i], keys) end
  end
  return keys
end

---@param premises plkit.Phrase[]
---@param conclusion plkit.Phrase
---@return plkit.Phrase[] premises in the order in which they are proved
return function(premises, conclusion)
  local ordered, given, last_condition = {}, keys_of(conclusion, true), 0
  for _, premise in ipairs(premises) do
    local at, needed = #ordered + 1, add_keys(premise, {})
    if phrase.operation(premise) == "bracket" then
      local known = setmetatable({}, { __index = given })
      at = last_condition + 1
      for i, earlier in ipairs(ordered) do
        for key in pairs(keys_of(earlier, false)) do
          if needed[key] and not known[key] then at = math.max(at, i + 1) end
          known[key] = true
        end
      end
      last_condition = at
    end
    table.insert(ordered, at, premise)
  end
  return ordered
end
