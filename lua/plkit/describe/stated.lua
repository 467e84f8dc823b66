-- The part of a language's description that its rule text gives: all of it, as it was written.

local Instances = require("plkit.derive.instances")
local judgement_of = require("plkit.rules.judgement")
local outline = require("plkit.rules.outline")
local phrase = require("plkit.rules.phrase")
local rich = require("plkit.derive.rich")
local sorts_of = require("plkit.rules.sorts")

local stated = {}

local REPEATED = require("plkit.rules.definition").REPEATED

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
      or { key = hole.key or hole.sort }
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
      and not sort.built_in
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

---@param rule plkit.StatedRule
---@return plkit.Schema
function Describer:schema(rule)
  local schema = { name = rule.name, premises = {}, conditions = {}, forms = {} }
  for i, premise in ipairs(rule.premises) do
    schema.premises[i] = self.writer:phrase(premise)
  end
  schema.conclusion = self.writer:phrase(rule.conclusion)
  local judgement = self.definition.judgements[rule.judgement]
  if judgement.call then
    local guard = schema.premises[1] and rich.words(" if ") .. table.concat(schema.premises, ", ")
      or ""
    return { name = judgement.word, equation = schema.conclusion .. guard, is_function = true }
  end
  local survey = self.terms.book.survey
  for i, hole in ipairs(rule.conclusion.production.holes) do
    local subject = hole.slot.role == "takes"
      and hole.slot.index == survey.subject_of(judgement)
      and phrase.ungrouped(rule.conclusion[i])
    local form = subject
      and subject.production
      and (self.terms.forms[subject.production] or subject.production.form)
    if subject and (survey.is_about_program(judgement) or survey.is_step[judgement.number]) then
      schema.forms[form and form.name or subject.sort] = true
    end
  end
  return schema
end

---@param judgement plkit.RuleJudgement
---@return string[] notes on its longer forms and its other outcomes
function Describer:judgement_notes(judgement)
  local notes, forms = {}, judgement_of.forms(judgement)
  local each = #forms // #judgement.shapes
  if each > 1 and not (self.definition.inherits and judgement.number == 1) then
    local format =
      "In full it is %s. A rule in the short form passes the rest along, from left to right."
    notes[1] = format:format(rich.plain(self:production(forms[each])))
  end
  for i = 2, judgement.call and 0 or #judgement.shapes do
    local format =
      "If a premise has the outcome %s, and no rule asks for that there, the conclusion has it too."
    notes[#notes + 1] = format:format(rich.plain(self:production(judgement.shapes[i].outcome)))
  end
  return notes
end

---Each judgement goes under the first goal that needs it.
---@return table<integer, string> titles by the judgement's number
function Describer:titles()
  local titles, goals = {}, self.definition.goals
  local function claim(root, title)
    phrase.walk(root, function(inner)
      local number = inner.production and inner.production.judgement
      local own = number
        and (self.definition.judgements[number] or self.definition.judgements[number - REPEATED])
      if not own or titles[own.number] then return end
      titles[own.number] = title
      for _, rule in ipairs(self.definition.rules) do
        if rule.judgement == own.number then
          claim({ rule.conclusion, table.unpack(rule.premises) }, title)
        end
      end
    end)
  end
  claim(goals.type or {}, "Typing")
  claim(goals.run or {}, "Evaluation")
  return titles
end

---@return {title: string, schemas: plkit.Schema[], notes: string[]}[] sections
function Describer:sections()
  local definition, titles, sections = self.definition, self:titles(), {}
  for i, title in ipairs { "Sugar", "Typing", "Evaluation", "Other judgements" } do
    sections[i] = { title = title, schemas = {}, notes = {} }
    sections[title] = sections[i]
  end
  for _, sugar in ipairs(definition.sugar) do
    local equation = self.writer:phrase(sugar.pattern)
      .. " ≡ "
      .. self.writer:phrase(sugar.meaning)
    table.insert(
      sections.Sugar.schemas,
      { name = self.terms.forms[sugar.pattern.production].name, equation = equation }
    )
  end
  sections.Sugar.notes[1] = "Each of these runs as what it stands for."
  for _, judgement in ipairs(definition.judgements) do
    local section = sections[titles[judgement.number] or "Other judgements"]
    for _, rule in ipairs(definition.rules) do
      if rule.judgement == judgement.number then
        table.insert(section.schemas, self:schema(rule))
      end
    end
    if self.terms.book.survey.in_lua[judgement.number] then
      table.insert(
        section.notes,
        ("The function %s is written in Lua."):format(outline.text(judgement))
      )
    end
    local notes = self:judgement_notes(judgement)
    table.move(notes, 1, #notes, #section.notes + 1, section.notes)
  end
  for name, title in pairs { type = "Typing", run = "Evaluation" } do
    local goal = definition.goals[name]
    if goal and not (definition.inherits and name == "run") then
      table.insert(
        sections[title].notes,
        1,
        "Rules are tried in this order, and their premises from left to right."
      )
      table.insert(
        sections[title].notes,
        1,
        ("Of a program, plkit proves %s."):format(rich.plain(self.writer:phrase(goal)))
      )
    end
  end
  return sections
end

---@param language plkit.Language
---@return plkit.Describer
function stated.of(language)
  local terms = language.semantics
  return setmetatable({
    terms = terms,
    definition = terms.book.definition,
    writer = Instances.new_writer(language, terms),
  }, Describer)
end

return stated
