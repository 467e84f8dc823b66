-- Which of a definition's rules and sugar a language has, under which names, and in its own syntax.

local IS_STATED = require("plkit.kit.typing").IS_STATED
local inherited = require("plkit.rules.inherited")
local library = require("plkit.rules.library")
local lineage = require("plkit.rules.lineage")
local new_classes = require("plkit.rules.classes")
local new_localizer = require("plkit.describe.localize")
local new_survey = require("plkit.rules.survey")
local phrase = require("plkit.rules.phrase")
local typed = require("plkit.rules.typed")

local REPEATED = require("plkit.rules.definition").REPEATED

---@class plkit.ShownRule
---@field name string
---@field stated plkit.StatedRule
---@field judgement plkit.RuleJudgement
---@field conclusion plkit.Phrase
---@field premises plkit.Phrase[]
---@field forms table<string, true> the names of the forms of expression whose rule it is

---@class plkit.Handout
---@field language plkit.Language
---@field definition plkit.Definition
---@field terms plkit.Terms enough of those to write phrases
---@field survey plkit.Survey
---@field localizer plkit.Localizer
---@field forms plkit.Form[]
---@field rules plkit.ShownRule[]
---@field sugar {name: string, pattern: plkit.Phrase, meaning: plkit.Phrase, is_pick: boolean?, rule: string?}[]
---@field titles table<integer, string> of the section that each judgement is in
---@field mentions table<string, true> the sorts of the rules' metavariables
---@field shadowed table<string, true> the constructors whose library rules a built-in language has replaced
---@field is_ruled table<plkit.Form, true> those that text gives their meaning
local Handout = {}
Handout.__index = Handout

---@param rule plkit.StatedRule
---@return plkit.Phrase? subject if it is about an expression
function Handout:subject(rule)
  local judgement, survey = self.definition.judgements[rule.judgement], self.survey
  if not (survey.is_about_program(judgement) or survey.is_step[judgement.number]) then
    return nil
  end
  for i, hole in ipairs(rule.conclusion.production.holes) do
    if hole.slot.role == "takes" and hole.slot.index == survey.subject_of(judgement) then
      return phrase.ungrouped(rule.conclusion[i])
    end
  end
  return nil
end

---@param rule plkit.StatedRule that the typer chooses by the form
---@param forms table<string, true>
---@return boolean is_used
function Handout:find_typed(rule, forms)
  local is_used = false
  for _, form in ipairs(self.forms) do
    local own = self.language[form.is_tree and "well_formed" or "typing"][form.name]
    local is_its = IS_STATED[own or false]
      and (rule.judgement == self.definition.typer) == not form.is_tree
    if is_its and typed.is_for(rule, form, self.definition) then
      is_used, forms[form.name] = true, not form.is_tree or nil
    end
  end
  return is_used
end

---@param rule plkit.StatedRule
---@param forms table<string, true>
---@return boolean is_used
function Handout:find_evaluated(rule, forms)
  local subject = self:subject(rule) or {}
  local own, kind = subject.production, rule.is_library and library.kind_of(rule)
  for _, form in ipairs(self.forms) do
    local other = self.definition.of_form[form] or form.production
    local is_its = own and other and other.constructor == own.constructor
      or not own and library.LEAVES[form.kind or false] == (subject.sort or false)
    if
      is_its
      or kind and (form.kind or (form.picks or {}).kind) == kind and not self.is_ruled[form]
    then
      forms[form.name] = true
      self.is_ruled[form] = self.is_ruled[form]
        or is_its and (rule.is_built_in or rule.replaces) and not rule.is_library
        or nil
    end
  end
  if subject.key and not next(forms) then forms[subject.sort] = true end
  if rule.is_library then
    return self.definition.present[rule.head]
      and not self.shadowed[own and own.constructor or false]
  end
  if self.definition.inherits and not self.definition.present[rule.head] then return false end
  if own and rule.is_built_in and rule.judgement == 1 then self.shadowed[own.constructor] = true end
  return not (own and rule.is_built_in and rule.judgement == 1 and self.definition.inherits)
    or next(forms) ~= nil
end

---An equation or a rule about a form that is gone can never apply.
---@param conclusion plkit.Phrase
---@return boolean
function Handout:is_about_gone(conclusion)
  local is_gone = false
  phrase.walk(conclusion, function(inner)
    local own = inner.production
    is_gone = is_gone or own and own.form and self.definition.removed[own]
  end)
  return is_gone
end

---Built-in rules read best from the oldest file on, and no two files' overlap.
---@param rules plkit.ShownRule[]
local function put_oldest_first(rules)
  local ages, places = {}, {}
  for i, rule in ipairs(rules) do
    if not rule.stated.is_built_in then return end
    local file = rule.stated.is_library and "library" or rule.stated.head.source
    ages[file] = ages[file] or file == "library" and math.huge or i
    places[rule] = { ages[file], i }
  end
  table.sort(rules, function(a, b)
    if places[a][1] ~= places[b][1] then return places[a][1] > places[b][1] end
    return places[a][2] < places[b][2]
  end)
end

function Handout:find_rules()
  local definition, names = self.definition, inherited.rule_names(self.language)
  local all = definition.inherits and library.in_force(definition.rules, definition.settings)
  for _, rule in ipairs(all or definition.rules) do
    local judgement, forms = definition.judgements[rule.judgement], {}
    local find = typed.role(definition, judgement) and self.find_typed or self.find_evaluated
    local is_replaced = rule.judgement == definition.fits
      and not (self.language.types.fits or {}).is_stated
    if find(self, rule, forms) and not is_replaced then
      local shown = { name = names.of(rule), stated = rule, judgement = judgement, forms = forms }
      shown.conclusion, shown.premises = self.localizer:rule(rule)
      self.rules[#self.rules + 1] = not (
            rule.is_built_in and self:is_about_gone(shown.conclusion)
          )
          and shown
        or nil
    end
  end
  put_oldest_first(self.rules)
end

function Handout:find_sugar()
  local definition, localizer, is_own = self.definition, self.localizer, {}
  for _, sugar in ipairs(definition.sugar) do
    local pattern = localizer:phrase(sugar.pattern)
    local own = pattern.production
    local form = self.terms.forms[own] or own.form
    if not (own.form and definition.removed[own] or sugar.is_built_in and is_own[form.name]) then
      table.insert(
        self.sugar,
        { name = form.name, pattern = pattern, meaning = localizer:phrase(sugar.meaning) }
      )
      is_own[form.name] = true
    end
  end
  for _, form in ipairs(self.forms) do
    local own = definition.of_form[form]
    local is_pick = own
      and (form.picks or form.kind and form.rule)
      and not (self.is_ruled[form] or is_own[form.name])
    local is_alias = own and not definition.removed[own] and localizer:main(own.constructor) ~= own
    local pick = (is_pick or is_alias) and localizer:pick(own)
    if pick then
      pick.name, pick.is_pick, pick.meaning = form.name, true, localizer:phrase(pick.meaning)
      pick.rule = not is_alias and form.rule or nil
      table.insert(self.sugar, pick)
    end
    self.is_ruled[form] = (self.is_ruled[form] or is_own[form.name] or pick) and true or nil
  end
end

---Each judgement goes under the first goal that needs it.
---@param root plkit.Phrase|plkit.Phrase[]
---@param title string
function Handout:claim(root, title)
  phrase.walk(root, function(inner)
    local number = inner.production and inner.production.judgement
    number = number and number > REPEATED and number - REPEATED or number
    if not number or self.titles[number] then return end
    self.titles[number] = title
    for _, rule in ipairs(self.rules) do
      if rule.judgement.number == number then
        self:claim({ rule.conclusion, rule.premises }, title)
      end
    end
  end)
end

---@param language plkit.Language
---@param machine plkit.Terms? to describe in place of its own rules
---@return plkit.Handout
return function(language, machine)
  local terms = machine or language.semantics
  local definition = terms and terms.whole or lineage.of(language)
  local self = setmetatable({ language = language, definition = definition }, Handout)
  self.terms = terms or { sorts = definition.sorts, classes = new_classes(definition), forms = {} }
  self.survey = terms and terms.book.survey or new_survey(definition, "e")
  self.localizer, self.forms = new_localizer(definition), typed.forms(language)
  self.rules, self.sugar, self.titles, self.is_ruled, self.shadowed = {}, {}, {}, {}, {}
  self.mentions = {}
  self:find_rules()
  if not machine then self:find_sugar() end
  for _, number in ipairs {
    definition.typer,
    definition.typer and definition.typer + 1,
    definition.fits,
  } do
    self:claim({ production = { judgement = number } }, "Typing")
  end
  self:claim(definition.goals.type or {}, "Typing")
  self:claim(definition.goals.run or {}, "Evaluation")
  for at = #self.rules, 1, -1 do -- a built-in language's helper that it no longer calls
    local rule = self.rules[at]
    if rule.stated.is_built_in and not self.titles[rule.judgement.number] then
      table.remove(self.rules, at)
    end
  end
  for _, rule in ipairs(self.rules) do
    phrase.walk({ rule.conclusion, rule.premises }, function(inner)
      self.mentions[inner.key and inner.sort or false] = true
    end)
  end
  return self
end
