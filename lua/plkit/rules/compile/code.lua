-- The instructions of one rule, as they are written down: see core/rules/rulebook.h.
--
-- Each register has an identity: a number that is the same in all the rules of a judgement for values
-- that are got in the same way. That is how merge.lua tells which premises two rules share, and which
-- rules a test rules out.

local core = require("plkit.core")
local range = require("plkit.rules.range")

local OPS, PRIMITIVES = core.numbering.ops, core.numbering.primitives

local FIRST_REGISTER = 2

-- These primitives are defined on all that a rule can give them.
-- stylua: ignore
local TOTAL = {
  equal = true, ["not"] = true, knot = true, environment_knot = true, fresh = true, store = true,
  wrap = true, push = true, list = true, length = true, integer = true, capture = true,
  empty_context = true, unknown = true,
}

---What is true once an instruction has held: `question` has this `answer`, and perhaps the register
---of identity `about` has one of these classes, or this constant value.
---@alias plkit.Fact {question: integer, answer: boolean, about: integer?, classes: table<integer, true>?, value: integer?}

---What to say if an instruction does not hold: see semantics/reasons.lua.
---@class plkit.FailureSite
---@field kind "premise"|"mismatch"|"condition"|"lookup"|"division"|"undefined"|"passing"|"uncaught"|"no rule"|"step"
---@field phrase plkit.Phrase?
---@field rule plkit.StatedRule?
---@field words string? that `else` gives
---@field progress integer which premise it is in, from 1; 0 in the conclusion's patterns
---@field shown integer[] registers
---@field keys string[] for each of those: a metavariable, or "found", "blamed", "map" or "length"
---@field letter string? of a range in its pattern, whose length that is
---@field culprit string? the metavariable that the blamed expression gave

---@class plkit.Instruction
---@field op integer
---@field target integer?
---@field operands integer[]
---@field k integer?
---@field label {at: integer?}? where it goes if it does not hold, within the rule
---@field site plkit.FailureSite? or else why the rule fails there
---@field fault plkit.Fault? if that may be one of the VM's failures
---@field aim plkit.StatedAim? in a typing rule
---@field primitive string? that it computes
---@field fact plkit.Fact?
---@field loop {first: integer, registers: integer}? where the outermost range around it starts

---The expression of the premise that gave a value, and which premise that is. For a sequence it may be
---a list of those, from `start` on; in a range it may be an item of a `sequence`, at an `offset`.
---@alias plkit.Blame {register: integer, progress: integer, start: integer?, sequence: plkit.Known?, offset: integer?}

---A metavariable that has its value.
---@class plkit.Known
---@field register integer
---@field sort string
---@field closure integer? the register with the closure whose body it is
---@field leaf integer? the register with the leaf that it came out of, which has a place
---@field blame plkit.Blame?
---@field maybe boolean? was it to be matched in a range, which may have been empty?
---@field start integer? of a sequence, whose register has a list: the index of its first item
---@field sequence plkit.Known? of an item, as is its `offset` in that

---What all the rules of a language share while they are compiled.
---@class plkit.Compilation
---@field definition plkit.Definition
---@field sorts plkit.Sorts
---@field classes plkit.Classes
---@field survey plkit.Survey
---@field is_typer boolean? is the code for rules/translate/, and not for the core?
---@field has_lists boolean? is each number a list of integers?
---@field constants table[]|table<string, integer> each is a step of a recipe: see bindings/import.h
---@field identities table<string, integer>|{count: integer}

---@class plkit.Code: plkit.Compilation
---@field rule plkit.StatedRule?
---@field [integer] plkit.Instruction
---@field identity integer[] by register
---@field registers integer how many there are
---@field known table<string, plkit.Known|false> by key, and sequences by their base and `…`
---@field made table<integer|string, integer> registers, by identity or by the signature of a phrase
---@field lengths table<string, {register: integer, bias: integer}> what each range's letter is
---@field threads table<string, integer> the register of each thing that is passed along, by its sort
---@field progress integer
---@field words string?
---@field site plkit.FailureSite? for the tests that are being written
---@field fault plkit.Fault? for those too, as is `aim`
---@field aim plkit.StatedAim?
---@field passing plkit.FailureSite? that takes its place while an abrupt outcome is not yet caught
---@field retry {at: integer?}? where those tests go instead of failing the rule
---@field is_conditional boolean? may what is being written not run?
local Code = {}

---@param ... string|integer
---@return integer
function Code:identify(...)
  local identities, key = self.identities, table.concat({ ... }, " ")
  if not identities[key] then
    identities.count, identities[key] = identities.count + 1, identities.count + 1
  end
  return identities[key]
end

---@param operands integer[]
---@return string
function Code:identities_of(operands)
  local numbers = {}
  for i, register in ipairs(operands) do
    numbers[i] = self.identity[register]
  end
  return table.concat(numbers, ",")
end

---@param identity integer? by default, one that no other register has
---@return integer
function Code:register(identity)
  local register = self.registers
  self.identity[register] = identity or self:identify("unique", self.identities.count)
  self.registers = register + 1
  return register
end

---@param op string
---@param instruction table
---@return plkit.Instruction
function Code:emit(op, instruction)
  instruction.op, instruction.loop, instruction.progress = OPS[op], self.loop, self.progress
  instruction.operands = instruction.operands or {}
  self[#self + 1] = instruction
  return instruction
end

---Writes an instruction that may not hold.
---@param op string
---@param instruction table
---@param fact plkit.Fact?
---@param site plkit.FailureSite? if not the present one
---@return plkit.Instruction
function Code:test(op, instruction, fact, site)
  instruction.label = self.retry
  instruction.site = not self.retry and (self.passing or site or self.site) or nil
  instruction.fact = not self.is_conditional and fact or nil
  instruction.aim = self.aim
  instruction.fault = instruction.site and not self.passing and self.fault or nil
  return self:emit(op, instruction)
end

---@param label {at: integer?}
function Code:place(label)
  label.at = #self + 1
end

---@param label {at: integer?}
function Code:jump(label)
  self:emit("jump", { label = label })
end

---Writes code that may not run, so that nothing after it relies on what it has worked out.
---@param retry {at: integer?}? where its tests go, if they do not fail the rule
---@param body function
function Code:perhaps(retry, body)
  local made, outer, was_conditional = self.made, self.retry, self.is_conditional
  self.made, self.retry, self.is_conditional =
    setmetatable({}, { __index = made }), retry or outer, true
  body()
  self.made, self.retry, self.is_conditional = made, outer, was_conditional
end

---Fails the rule if all the tests that `body` writes hold.
---@param body fun(): integer? gives the question that they ask
---@param site plkit.FailureSite?
function Code:refute(body, site)
  local refuted, question = {}, nil
  self:perhaps(refuted, function()
    question = body()
  end)
  self:test("jump", {}, question and { question = question, answer = false }, site)
  self:place(refuted)
end

---@param what string
---@param a any
---@param b any
---@return integer number of the constant, from 0
function Code:constant_number(what, a, b)
  local constants, key =
    self.constants, ("%s %s %s"):format(what, what == "node" and ("%p"):format(a) or a, b)
  if not constants[key] then
    constants[key], constants[#constants + 1] = #constants, { what, a, b }
  end
  return constants[key]
end

---@param number integer of a constant
---@return integer register of its own, which may be changed
function Code:variable_from(number)
  return self:emit("constant", { k = number, target = self:register() }).target
end

---@param what string
---@param a any
---@param b any
---@return integer register
function Code:constant(what, a, b)
  local number = self:constant_number(what, a, b)
  return self:emit(
    "constant",
    { k = number, target = self:register(self:identify("constant", number)) }
  ).target
end

---@param a integer an identity
---@param b integer
---@return integer question
function Code:equality(a, b)
  return self:identify("equal", math.min(a, b), math.max(a, b))
end

---@param register integer
---@param number integer of a constant
---@param classes table<integer, true>? of that
---@return plkit.Instruction
function Code:demand_constant(register, number, classes)
  local about, value = self.identity[register], self:identify("constant", number)
  local fact = {
    question = self:equality(about, value),
    answer = true,
    about = about,
    value = value,
    classes = classes,
  }
  return self:test("is", { k = number, operands = { register } }, fact)
end

---@param a integer
---@param b integer
function Code:demand_same(a, b)
  self:test(
    "same",
    { operands = { a, b } },
    { question = self:equality(self.identity[a], self.identity[b]), answer = true }
  )
end

---@param register integer
---@param sort string
---@return integer register with the value out of any leaf
function Code:demand_sort(register, sort)
  local about = self.identity[register]
  if sort == "n" and self.has_lists and not (self.rule or {}).is_built_in then
    sort = "numbers°"
  end
  local fact = {
    question = self:identify("sort", about, sort),
    answer = true,
    about = about,
    classes = self.classes:of_sort(sort),
  }
  local instruction =
    { k = self.sorts.named[sort].number, operands = { register }, target = self:register(about) }
  return self:test("sort", instruction, fact).target
end

---@param name string of a primitive
---@param operands integer[]
---@return integer identity
function Code:result_of(name, operands)
  if name == "equal" then
    return self:equality(self.identity[operands[1]], self.identity[operands[2]])
  end
  return self:identify(name, operands[1] and self:identities_of(operands) or self.identities.count)
end

---@param name string of a primitive
---@param operands integer[]
---@param site plkit.FailureSite? for where that is undefined
---@return integer register
function Code:compute(name, operands, site)
  local identity = self:result_of(name, operands)
  if self.made[identity] then return self.made[identity] end
  local instruction = {
    k = PRIMITIVES[name],
    primitive = name,
    operands = operands,
    target = self:register(identity),
  }
  if TOTAL[name] then
    self:emit("compute", instruction)
  else
    self:test(
      "compute",
      instruction,
      { question = self:identify("defined", identity), answer = true },
      site
    )
  end
  self.made[identity] = instruction.target
  return instruction.target
end

---@param class integer
---@param operands integer[]
---@return integer register
function Code:construct(class, operands)
  local target = self:register(self:identify("build", class, self:identities_of(operands)))
  return self:emit("build", { k = class, operands = operands, target = target }).target
end

---The metavariables of a phrase that have values, but for those that run in a range.
---@param root plkit.Phrase
---@param with_maps boolean?
---@param with_ranges boolean? and yet those, as sequences under keys such as `v…`, if they count from 1 to n
---@return {keys: string[], shown: integer[]}
function Code:values_in(root, with_maps, with_ranges)
  local values, seen = { keys = {}, shown = {} }, {}
  range.each_variable(root, function(variable, running)
    local key = running and running.base .. "…" or variable.key
    local known = not seen[key] and self.known[key]
    local is_plain = running
      and running.first == 1
      and running.offset == 0
      and not running.is_reversed
    if running and not (with_ranges and is_plain and known and known.start == 1) then return end
    if known and not known.maybe and (with_maps or not self.sorts:only(variable.sort, "map")) then
      seen[key] = true
      table.insert(values.keys, key)
      table.insert(values.shown, known.register)
    end
  end)
  return values
end

---@param kind string
---@param root plkit.Phrase? whose metavariables its message shows
---@param more table<string, integer>? other registers that it needs, by key
---@return plkit.FailureSite
function Code:new_site(kind, root, more)
  local site = self:values_in(root or {}, kind == "mismatch")
  site.kind, site.phrase, site.rule, site.progress, site.words =
    kind, root, self.rule, self.progress, self.words
  more = more or {}
  local latest = 0
  for _, key in ipairs(more.blamed and {} or site.keys) do
    local known = self.known[key]
    if known.blame and known.blame.progress > latest then
      latest, more.blamed, site.culprit = known.blame.progress, known.blame.register, key
    end
    more.blamed = more.blamed or known.leaf
  end
  range.each_variable(kind == "mismatch" and root or {}, function(_, running)
    local letter = running and range.split_index(running.last.index)
    local length = self.lengths[letter]
    if length and length.bias == 0 and not site.letter then
      site.letter, more.length = letter, self:compute("integer", { length.register })
    end
  end)
  for _, key in ipairs { "found", "blamed", "map", "length" } do
    if more[key] then
      site.keys[#site.keys + 1], site.shown[#site.shown + 1] = key, more[key]
    end
  end
  return site
end

---@param compilation plkit.Compilation
---@param rule plkit.StatedRule?
---@param inputs integer how many its judgement takes
---@return plkit.Code
function Code.new(compilation, rule, inputs)
  local self = setmetatable(
    { rule = rule, identity = {}, registers = FIRST_REGISTER, progress = 0 },
    { __index = Code }
  )
  for key, value in pairs(compilation) do
    self[key] = value
  end
  self.known, self.made, self.lengths, self.threads, self.inputs = {}, {}, {}, {}, {}
  for i = 1, inputs do
    self.inputs[i] = self:register(self:identify("input", i))
  end
  self.site = self:new_site("no rule")
  return self
end

return Code
