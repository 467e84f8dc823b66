-- The grammar that a language's rule text declares.

local Instances = require("plkit.derive.instances")
local rich = require("plkit.derive.rich")
local sorts_of = require("plkit.rules.sorts")

---@class plkit.Describer
---@field terms plkit.Terms
---@field definition plkit.Definition
---@field writer plkit.TermWriter
local Describer = {}
Describer.__index = Describer

---A production as a phrase, with its own letters in its holes.
---@param own plkit.Production
---@return plkit.Phrase
function Describer:schematic(own)
  local made = { production = own }
  for i, hole in ipairs(own.holes) do
    local sort = self.terms.sorts.named[hole.sort]
    made[i] = sort.kind == "item" and self:schematic(sort.productions[1])
      or { key = hole.key or sort.letter or hole.sort }
    if hole.separator then made[i] = { made[i], { type = "range" } } end
  end
  return made
end

---@param own plkit.Production
---@return string rich
function Describer:production(own)
  return (self.writer:write { phrase = self:schematic(own) })
end

---@param sort plkit.Sort
---@return string[] alternatives
function Describer:alternatives(sort)
  if sort.kind == "name" then return { rich.words("name") } end
  if sort.kind == "map" then
    return { rich.words("map ") .. sort.key .. rich.words(" to ") .. sort.value }
  end
  local alternatives, is_written = {}, self.terms.book.survey.subjects[sort.name]
  for _, inner in ipairs(sort.includes) do
    alternatives[#alternatives + 1] = not (is_written and self.definition.removed[inner]) and inner
      or nil
  end
  for _, own in ipairs(sort.productions) do
    alternatives[#alternatives + 1] = not self.definition.removed[own] and self:production(own)
      or nil
  end
  return alternatives
end

---@return string? note
function Describer:precedence()
  local sorts, levels, order = self.terms.sorts, {}, {}
  for _, sort in ipairs(sorts) do
    for _, own in ipairs(sort.productions) do
      local level = not self.definition.removed[own] and sorts.levels[own]
      if level and level ~= sorts_of.LOOSEST then
        if not levels[level] then
          levels[level], order[#order + 1] = {}, level
        end
        table.insert(
          levels[level],
          rich.plain(self:production(own)) .. (sorts.to_right[own] and " (to the right)" or "")
        )
      end
    end
  end
  table.sort(order)
  local groups = {}
  for i = #order, 1, -1 do
    groups[#groups + 1] = table.concat(levels[order[i]], " and ")
  end
  return groups[1]
    and ("From tight to loose: %s. They group to the left, unless they are marked."):format(
      table.concat(groups, "; then ")
    )
end

---@return string[] notes
function Describer:grammar_notes()
  local notes =
    { "n is an integer, b a boolean, x a name and a an address. Parentheses group in every sort." }
  notes[#notes + 1] = self:precedence()
  notes[#notes + 1] =
    "Any other form that ends in its own sort reaches as far to the right as it can."
  return notes
end

---The sorts whose grammar is text, and that nothing else describes.
---@return {rule: string, alternatives: string[]}[]
function Describer:grammar()
  local productions = {}
  for _, sort in ipairs(self.terms.sorts) do
    local is_declared = sort.number > 3
      and sort.kind ~= "item"
      and not (sort.built_in or sort.letter)
      and self.terms.text_sorts[sort.name]
    local is_own = not self.definition.inherits
      or sort.kind ~= "terms"
      or (sort.productions[#sort.productions] or {}).source
    local is_listed = self.definition.inherits and self.terms.book.survey.written[sort.name]
    if is_declared and is_own and not is_listed then
      productions[#productions + 1] = { rule = sort.name, alternatives = self:alternatives(sort) }
    end
  end
  return productions
end

---@param language plkit.Language
---@param terms plkit.Terms
---@param definition plkit.Definition
---@return plkit.Describer
return function(language, terms, definition)
  local writer = Instances.new_writer(language, terms)
  return setmetatable({ terms = terms, definition = definition, writer = writer }, Describer)
end
