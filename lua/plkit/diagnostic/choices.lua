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
    if mistake.expected[label] and label ~= "an expression" then
      for _, form in ipairs(rules[name]) do
        local word = form.role == "form" and #form.pieces == 1 and form.pieces[1].text
        if word then found[#found + 1] = word end
      end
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
      if not seen[token] then found[#found + 1] = token end
      seen[token] = true
    end
  end
  return found
end

---A token with the symbols that touch it, such as `->`, which a grammar may read as two.
---@param mistake plkit.Mistake
---@param index integer
---@return string written
---@return integer first
---@return integer last
function choices.run_at(mistake, index)
  local list, first, last = mistake.tokens, index, index
  local function joined(i)
    local pair = list[i] and list[i + 1] and list[i].text .. " " .. list[i + 1].text
    return pair
      and list[i].to == list[i + 1].from
      and pair:find("^[-+*/<>=!&|:~%%]+ [-+*/<>=!&|:~%%]+$")
  end
  while joined(first - 1) do
    first = first - 1
  end
  while joined(last) do
    last = last + 1
  end
  return mistake.text:sub(list[first].from, list[last].to - 1), first, last
end

return choices
