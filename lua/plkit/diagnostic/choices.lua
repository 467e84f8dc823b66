-- The tokens that a repair chooses from.

local spelling = require("plkit.text.spelling")
local tokens = require("plkit.diagnostic.tokens")

local choices = {}

---The token at the mistake and the one before it, as a parse often reads one past the fault.
---@param mistake plkit.Mistake
---@return integer[] indexes
function choices.suspects(mistake)
  local index, found = mistake.index, {}
  found[1] = mistake.tokens[index].text ~= "" and index or nil
  found[#found + 1] = index > 1 and index - 1 or nil
  return found
end

---@param mistake plkit.Mistake
---@return string[] tokens that were expected by name, without brackets
function choices.expected(mistake)
  local found = {}
  for _, token in ipairs(mistake.vocabulary) do
    local is_bracket = tokens.CLOSERS[token] or tokens.OPENERS[token]
    if mistake.expected["`" .. token .. "`"] and not is_bracket then found[#found + 1] = token end
  end
  return found
end

---What could stand for a missing part: a type's name if a type was expected, a number, or a name.
---@param mistake plkit.Mistake
---@return string[]
function choices.placeholders(mistake)
  local found, rules = {}, mistake.language.rules
  for _, name in ipairs(spelling.sorted_keys(rules)) do
    local label = rules[name].label
    for _, form in
      ipairs(mistake.expected[label] and label ~= "an expression" and rules[name] or {})
    do
      local is_word = form.role == "form" and #form.pieces == 1 and form.pieces[1].text
      found[#found + 1] = is_word or nil
    end
  end
  return table.move({ "0", "x" }, 1, 2, #found + 1, found)
end

---@param ... string[]
---@return string[] all of them, each once
function choices.union(...)
  local found, seen = {}, {}
  for _, list in ipairs { ... } do
    for _, token in ipairs(list) do
      found[#found + 1], seen[token] = not seen[token] and token or nil, true
    end
  end
  return found
end

return choices
