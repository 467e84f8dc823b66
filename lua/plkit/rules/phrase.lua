-- A premise, a conclusion or a term of rule text, as reader.lua finds it.

local phrase = {}

---@class plkit.Phrase: plkit.RuleSpan
---@field type "variable"|"literal"|"name"|"words"|"unknown"|"program"|"group"|"list"|"range"|"compound"
---@field sort string
---@field production plkit.Production? of a compound, which has a phrase for each of its holes
---@field [integer] plkit.Phrase a group has one, a list its items, and a range its two ends if it has ends
---@field value any of a literal, a name, words or a program
---@field key string? of a variable, as are `base` and `index`: see plkit.Variable
---@field part plkit.Part? that a list fills
---@field cost number
---@field left number the lowest level of the operators along its left edge
---@field right number

---@param found plkit.Phrase
---@return plkit.Phrase inner without any brackets
function phrase.ungrouped(found)
  while found.type == "group" do
    found = found[1]
  end
  return found
end

---@param found plkit.Phrase
---@return string? name of the operation that it is
function phrase.operation(found)
  found = phrase.ungrouped(found)
  return found.production and found.production.operation
end

---Calls `visit` on a phrase and on all inside it, from left to right.
---@param root plkit.Phrase
---@param visit fun(inner: plkit.Phrase)
function phrase.walk(root, visit)
  visit(root)
  for _, inner in ipairs(root) do
    phrase.walk(inner, visit)
  end
end

return phrase
