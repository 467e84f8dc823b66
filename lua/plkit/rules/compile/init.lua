-- Compiles a definition into a rulebook for the core.

local compile = require("plkit.rules.compile.rule")
local core = require("plkit.core")
local definition = require("plkit.rules.definition")
local inherited = require("plkit.rules.inherited")
local judgement_of = require("plkit.rules.judgement")
local merge = require("plkit.rules.compile.merge")
local new_classes = require("plkit.rules.classes")

local OPS = core.numbering.ops

-- Within one premise, a rule has got further at each of these.
local STAGES = { ["no step"] = 1, premise = 3, step = 3, mismatch = 4, uncaught = 4, other = 2 }
local STAGE_COUNT, RULE_COUNT, FURTHEST = 8, 1024, 1 << 30

---@class plkit.Rulebook
---@field core userdata
---@field definition plkit.Definition
---@field classes plkit.Classes
---@field survey plkit.Survey
---@field constants table[]
---@field judgements plkit.RuleJudgement[] by the core's number, plus 1
---@field goals table<string, integer> the core's numbers
---@field answers table<string, string> the sort of what each goal gives
---@field code plkit.Instruction[] by the core's position, plus 1
---@field covered table<integer, table<integer, true>> for each judgement, the classes that its rules are for
---@field touched table<integer, true> the classes of which some built-in rule is dropped
---@field is_idle boolean? do the built-in rules run all programs, as if there were no text?
---@field lost table<integer, plkit.RuleSpan|true> the classes that no built-in rule evaluates, each with what dropped that

---How far a rule has got at a site. Of two small steps that get as far, the later knows more.
---@param site plkit.FailureSite
---@param is_faint boolean does the premise fail only as no rule fits it?
---@param rank integer
---@return integer
local function reach_of(site, is_faint, rank)
  if site.kind == "passing" then return FURTHEST end
  if site.progress == 0 then return 0 end
  local is_step = site.kind == "step"
  local stage = is_step and is_faint and STAGES["no step"] or STAGES[site.kind] or STAGES.other
  return ((site.progress * STAGE_COUNT + stage) * 2 + (site.words and 1 or 0)) * RULE_COUNT
    + (is_step and rank or 0)
end

---The classes that a rule's subject may have, unless it may have any.
---@param code plkit.Code
---@param subject integer
---@return table<integer, true>?
local function classes_of(code, subject)
  local fact = code.facts_about[code.identity[code.inputs[subject]]]
  return fact and fact.classes
end

---Finds which of the built-in rules the text has taken away.
---@param self plkit.Rulebook
---@param language plkit.Language
---@return integer dropped see core/rules/rulebook.h
local function find_lost(self, language)
  local classes, kept, dropped = self.classes, {}, 0
  self.touched = {}
  local function class_of(constructor)
    local leaf = inherited.LEAVES[constructor:match("^kind (.*)")]
    return leaf and classes:of_leaf(leaf) or classes.numbers[constructor]
  end
  local calls_others = inherited.has_kind(language, "Vcc", "Match", "Case")
  for name, rules in pairs(inherited.rule_names(language)) do
    for _, rule in ipairs(rules) do
      local class, span = class_of(rule.constructor), self.definition.dropped[name]
      local is_call = rule.constructor == "kind App" or rule.constructor == "kind Call"
      local number = span and core.numbering.rules[is_call and "App" or rule.rule]
      dropped = dropped | (number and 1 << number or 0)
      if class and (not span or is_call and calls_others) then kept[class] = true end
      if class and span then
        self.lost[class], self.touched[class] = span, true
      end
    end
  end
  for number = 0, classes.count - 1 do
    local own = classes[number].productions[1]
    local is_text = own and not (own.form or own.view)
    self.lost[number] = is_text or not kept[number] and self.lost[number] or nil
  end
  return dropped
end

---Where a judgement's code goes when no rule in text is left.
---@param self plkit.Rulebook
---@param judgement plkit.RuleJudgement|{inputs: integer[]}
---@param inputs integer[]
---@return plkit.Instruction give_up
---@return plkit.Instruction? inherit
local function endings(self, judgement, inputs)
  local site = { kind = "no rule", judgement = judgement, progress = 0, shown = inputs, keys = {} }
  local give_up = { op = OPS.give_up, operands = {}, site = site }
  if not (self.definition.inherits and judgement.number == 1) then return give_up end
  return give_up, { op = OPS.inherit, operands = inputs, site = site, note = { inherits = true } }
end

---@param self plkit.Rulebook
---@param classes table<integer, true>?
---@return boolean some does a built-in rule evaluate any of these?
local function may_inherit(self, classes)
  for class in pairs(classes or {}) do
    if not self.lost[class] then return true end
  end
  return classes == nil
end

---Lays out the rules of one judgement, and gives its plan.
---@param self plkit.Rulebook
---@param judgement plkit.RuleJudgement
---@param codes plkit.Code[]
---@return table
local function lay_out(self, judgement, codes)
  local inputs, subject = {}, judgement.takes and self.survey.subject_of(judgement) or 1
  for i = 1, judgement.takes and #judgement.takes + #judgement.threads or 1 do
    inputs[i] = i + 1
  end
  local give_up, inherit = endings(self, judgement, inputs)
  merge.rules(codes, function(code)
    return inherit ~= nil and may_inherit(self, classes_of(code, subject))
  end)
  local function append(instruction)
    self.code[#self.code + 1], instruction.position = instruction, #self.code
  end
  for rank, code in ipairs(codes) do
    merge.find_saved(code)
    self.registers = math.max(self.registers, code.registers)
    for _, instruction in ipairs(code) do
      append(instruction)
      instruction.rank, instruction.owner = rank, code
      instruction.ending = instruction.may_inherit and inherit or give_up
    end
  end
  if inherit then append(inherit) end
  append(give_up)
  self.registers = math.max(self.registers, #inputs + 3)

  local entries, covered = {}, {}
  for class = 0, self.classes.count - 1 do
    for _, code in ipairs(codes) do
      local classes = classes_of(code, subject)
      if not classes or classes[class] then
        entries[class + 1], covered[class] = code[1].position, true
        break
      end
    end
    entries[class + 1] = entries[class + 1]
      or inherit and not self.lost[class] and (self.touched[class] and inherit.position or 0)
      or give_up.position
  end
  self.covered[judgement.number or 0] = covered
  local gives = judgement.takes and self.survey.count_outputs(judgement) or 1
  return { takes = #inputs, gives = gives, subject = subject - 1, entries = entries }
end

---@param self plkit.Rulebook
---@param instruction plkit.Instruction
---@param numbers table<integer, integer> the core's, by a judgement's own
local function link(self, instruction, numbers)
  local site, label, rivals = instruction.site, instruction.label, instruction.rivals
  local target = label and instruction.owner[label.at]
    or rivals and (rivals[1] and rivals[1][1] or instruction.ending)
  instruction.otherwise = target and target.position or #self.code - 1
  if site then
    instruction.shown, instruction.cause, instruction.passes_on =
      site.shown, site.cause, site.kind == "passing"
    instruction.reach = reach_of(site, false, instruction.rank)
    instruction.faint_reach = reach_of(site, true, instruction.rank)
  end
  if instruction.op ~= OPS.prove then return end
  instruction.k = numbers[instruction.judgement.number]
  local is_waited_for = instruction.goes_on or instruction.passing and instruction.passing.goes_on
  if instruction.may_be_last and not is_waited_for then instruction.op = OPS.last end
end

---@param language plkit.Language so far
---@param stated plkit.Definition
---@param survey plkit.Survey
---@param closed plkit.Phrase? a judgement to prove, as the goal "prove"
---@return plkit.Rulebook
return function(language, stated, survey, closed)
  local self =
    { definition = stated, classes = new_classes(stated), survey = survey, constants = {} }
  self.judgements, self.goals, self.covered, self.lost, self.registers = {}, {}, {}, {}, 0
  self.answers = {}
  self.code = { { op = OPS.give_up, operands = {} } } -- so that no entry is 0
  local dropped = stated.inherits and find_lost(self, language) or 0
  local compilation =
    { definition = stated, sorts = stated.sorts, classes = self.classes, survey = survey }
  compilation.constants, compilation.identities = self.constants, { count = 0 }

  local codes, plans, numbers = {}, {}, {}
  local function add(judgement, own)
    self.judgements[#plans + 1], numbers[judgement.number or 0] = judgement, #plans
    plans[#plans + 1] = lay_out(self, judgement, own)
  end
  for _, rule in ipairs(stated.rules) do
    codes[rule.judgement] = codes[rule.judgement] or {}
    table.insert(codes[rule.judgement], compile.rule(compilation, rule))
  end
  for _, judgement in ipairs(stated.judgements) do
    add(judgement, codes[judgement.number] or {})
  end
  for _, number in ipairs(survey.repeated) do
    local judgement = definition.judgement(stated, number)
    add(judgement, { compile.steps(compilation, judgement, judgement_of.replaced(judgement)) })
  end
  for _, name in ipairs { "run", "type", "prove" } do
    local goal = name == "prove" and closed or stated.goals[name]
    if goal then
      self.goals[name] = #plans
      local code = compile.goal(compilation, goal, goal == closed)
      self.answers[name] = code.answer_sort
      add({}, { code })
    end
  end
  if not plans[1] then add({}, {}) end
  for _, instruction in ipairs(self.code) do
    link(self, instruction, numbers)
  end
  self.is_idle = stated.inherits
    and not (codes[1] or next(self.lost) or next(self.touched) or closed)
    and stated.goals.run == stated.usual_run
  self.core = core.rulebook {
    classes = self.classes:plan(stated.binders, self.lost),
    judgements = plans,
    code = self.code,
    register_count = self.registers,
    constant_count = #self.constants,
    inherits = stated.inherits,
    dropped = dropped,
  }
  return self
end
