-- Compiles a definition into a rulebook for the core.

local compile = require("plkit.rules.compile.rule")
local core = require("plkit.core")
local definition = require("plkit.rules.definition")
local judgement_of = require("plkit.rules.judgement")
local library = require("plkit.rules.library")
local merge = require("plkit.rules.compile.merge")
local new_classes = require("plkit.rules.classes")
local pack = require("plkit.rules.compile.pack")
local reach_of = require("plkit.rules.compile.reach")

local OPS, FAULTS, KINDS = core.numbering.ops, core.numbering.faults, core.numbering.kinds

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
---@field offered table<integer, true> the classes that a rule in Lua evaluates, if none in text does
---@field plan table what the core was given

---The classes that a rule's subject may have, unless it may have any.
---@param code plkit.Code
---@param subject integer
---@return table<integer, true>?
local function classes_of(code, subject)
  local fact = code.facts_about[code.identity[code.inputs[subject]]]
  return fact and fact.classes
end

---Finds the classes that the host can evaluate. Sugar can be, as what it stands for.
---@param self plkit.Rulebook
---@param names plkit.RuleNames
local function find_offered(self, names)
  local stated, classes, is_replaced = self.definition, self.classes, {}
  for name, forms in pairs(names.in_lua) do
    for _, form in ipairs(stated.dropped[name] and forms or {}) do
      is_replaced[stated.of_form[form] or form] = true
    end
  end
  for _, rule in ipairs(stated.rules) do
    local own = rule.judgement == 1 and library.subject(rule).production
    if own and (rule.is_built_in or rule.replaces) then is_replaced[own] = true end
  end
  self.offered[classes.foreign.number] = true
  for form, own in pairs(stated.of_form) do
    local is_hosts = own.constructor:find("^form ") and (form.eval or form.action)
    if is_hosts and not (is_replaced[own] or stated.removed[own]) then
      self.offered[classes.numbers[own.constructor]] = true
    end
  end
end

---Where a judgement's code goes when no rule in text is left.
---@param self plkit.Rulebook
---@param judgement plkit.RuleJudgement|{inputs: integer[]}
---@param inputs integer[]
---@return plkit.Instruction give_up
---@return plkit.Instruction? offer
local function endings(self, judgement, inputs)
  local site = { kind = "no rule", judgement = judgement, progress = 0, shown = inputs, keys = {} }
  local give_up =
    { op = OPS.give_up, operands = {}, site = site, k = judgement.number == 1 and 0 or 1 }
  if not (self.definition.inherits and judgement.number == 1) then return give_up end
  return give_up, { op = OPS.offer, operands = inputs, site = site, note = { offers = true } }
end

---@param self plkit.Rulebook
---@param classes table<integer, true>?
---@return boolean some does the host evaluate any of these?
local function may_offer(self, classes)
  for class in pairs(classes or {}) do
    if self.offered[class] then return true end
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
  local give_up, offer = endings(self, judgement, inputs)
  merge.rules(codes, function(code)
    return offer ~= nil and may_offer(self, classes_of(code, subject))
  end)
  local function append(instruction)
    self.code[#self.code + 1], instruction.position = instruction, #self.code
  end
  for rank, code in ipairs(codes) do
    self.registers = math.max(self.registers, code.registers)
    for _, instruction in ipairs(code) do
      append(instruction)
      instruction.rank, instruction.owner = rank, code
      instruction.ending = instruction.may_offer and offer or give_up
      instruction.is_free = code.rule and code.rule.is_built_in
        or code.is_goal and self.definition.inherits
    end
    for _, instruction in ipairs(code) do
      if instruction.joins then
        local rival = instruction.rivals[1]
        local tell =
          { op = OPS.switch, operands = {}, note = { rule = rival.rule, goes_on = true } }
        instruction.onward, tell.onward = tell, rival[instruction.joins + 1]
        append(tell)
      end
    end
  end
  if offer then append(offer) end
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
      or offer and self.offered[class] and offer.position
      or give_up.position
  end
  self.covered[judgement.number or 0] = covered
  local gives = judgement.takes and self.survey.count_outputs(judgement) or 1
  return {
    takes = #inputs,
    gives = gives,
    subject = subject - 1,
    entries = entries,
    is_silent = self.survey.is_silent(judgement),
  }
end

---@param self plkit.Rulebook
---@param instruction plkit.Instruction
---@param numbers table<integer, integer> the core's, by a judgement's own
local function link(self, instruction, numbers)
  local site, label, rivals = instruction.site, instruction.label, instruction.rivals
  local target = instruction.onward
    or label and instruction.owner[label.at]
    or rivals and (rivals[1] and rivals[1][1] or instruction.ending)
  instruction.otherwise = target and target.position or #self.code - 1
  if site then
    instruction.shown, instruction.cause, instruction.passes_on =
      site.shown, site.cause, site.kind == "passing"
    instruction.reach = reach_of(site, false, instruction.rank)
    instruction.faint_reach = reach_of(site, true, instruction.rank)
  end
  if instruction.fault then
    local fault = instruction.fault
    instruction.culprits, instruction.fault = fault.culprits, FAULTS[fault.kind]
    instruction.is_operator, instruction.operation = fault.operator ~= nil, KINDS[fault.operator]
  end
  if instruction.is_idle then
    instruction.op, instruction.operands = OPS.move, { instruction.target }
  elseif instruction.primitive == "item" or instruction.primitive == "length" then
    instruction.op = OPS[instruction.primitive] -- ranges use those so often that they are instructions
  end
  if instruction.op ~= OPS.prove then return end
  local judgement, rule = instruction.judgement, instruction.owner.rule or {}
  local is_caught = instruction.asks or instruction.passing and instruction.passing.goes_on
  instruction.k = numbers[judgement.number]
  instruction.defers = not (judgement.call or site and site.words and site.is_total)
  instruction.catches = self.definition.inherits and judgement.number == 1 and is_caught
  if instruction.may_be_last and not (instruction.goes_on or is_caught) then
    instruction.op = OPS.last
  end
  local may_recover = instruction.goes_on
    or label
    or site.words
    or is_caught and judgement.number > 1
  self.backtracks = self.backtracks or may_recover and not (judgement.call and rule.is_built_in)
end

---@param stated plkit.Definition with just the rules that are in force
---@param survey plkit.Survey
---@param names plkit.RuleNames
---@param closed plkit.Phrase? a judgement to prove, as the goal "prove"
---@return plkit.Rulebook
return function(stated, survey, names, closed)
  local self =
    { definition = stated, classes = new_classes(stated), survey = survey, constants = {} }
  self.judgements, self.goals, self.covered, self.offered, self.registers = {}, {}, {}, {}, 0
  self.answers, self.code = {}, {}
  if stated.inherits then find_offered(self, names) end
  local compilation =
    { definition = stated, sorts = stated.sorts, classes = self.classes, survey = survey }
  compilation.constants, compilation.identities = self.constants, { count = 0 }
  compilation.has_lists = survey.has_lists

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
    if not judgement.meaning then add(judgement, codes[judgement.number] or {}) end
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
  self.plan = {
    classes = self.classes:plan(stated.binders),
    kinds = self.classes:of_kinds(),
    judgements = plans,
    code = pack(self.code),
    length = #self.code,
    register_count = self.registers,
    constant_count = #self.constants,
    inherits = stated.inherits,
    backtracks = self.backtracks and true,
    rewinds = stated.inherits and survey.has_own_rules,
  }
  self.core = core.rulebook(self.plan)
  return self
end
