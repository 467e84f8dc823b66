-- Code for a premise that is a judgement, with what it threads and the outcomes that it passes on.
--
-- A judgement takes its inputs and then its threads. It gives its outcome, if the language has abrupt
-- ones; its outputs; and its threads. The usual outcome is unit, and any other is a term.

local build = require("plkit.rules.compile.build")
local definition = require("plkit.rules.definition")
local loop = require("plkit.rules.compile.loop")
local match = require("plkit.rules.compile.match")
local mistake = require("plkit.rules.mistake")
local phrase = require("plkit.rules.phrase")
local variables = require("plkit.rules.compile.variables")

local premise = {}

premise.REASON = 1 -- the register

---All that the rule's own judgement gives.
---@param code plkit.Code
---@param judgement plkit.RuleJudgement
---@param outcome integer|false|nil
---@param given integer[] empty if the outcome is abrupt
---@param threads table<integer, integer> those that the rule names
---@return integer[] registers
function premise.outputs(code, judgement, outcome, given, threads)
  local outputs = { outcome or nil }
  for i = 1, #judgement.gives do
    outputs[#outputs + 1] = given[i] or outcome
  end
  for i, thread in ipairs(judgement.threads) do
    outputs[#outputs + 1] = threads[i] or code.threads[thread.sort]
  end
  return outputs
end

---@param code plkit.Code
---@param judgement plkit.RuleJudgement
---@param inputs integer[]
---@param site plkit.FailureSite
---@param expected integer|false|nil the register of the type that it must give
---@return plkit.Instruction
function premise.call(code, judgement, inputs, site, expected)
  premise.catch(code)
  local key = code:identify(
    "prove",
    judgement.number,
    code:identities_of(inputs),
    code.identity[expected] or 0
  )
  code.calls = code.calls or {}
  code.calls[key] = (code.calls[key] or 0) + 1
  key = code:identify(key, code.calls[key])
  local proof = { judgement = judgement, operands = inputs, key = key, target = code.registers }
  proof.gives, proof.index = code.survey.count_outputs(judgement), code.loop and code.loop.counter
  proof.expected = expected or nil
  proof.is_shared = not (code.loop and code.loop.outer)
  for i = 1, math.max(proof.gives, 1) do
    code:register(code:identify("gives", key, i))
  end
  site.judgement = judgement
  return code:test("prove", proof, { question = key, answer = true }, site)
end

---From here on, the rule has taken the abrupt outcome that it asked for: if it fails, it fails.
---@param code plkit.Code
function premise.catch(code)
  if code.passing then code:emit("forget", {}) end
  code.passing = nil
end

---Why a rule ends where a premise is abrupt: it gives that outcome too, if it can.
---@param code plkit.Code
---@param proof plkit.Instruction
---@return plkit.FailureSite
local function passing_site(code, proof)
  if not (code.judgement and code.survey.has_outcome(code.judgement)) then
    return code:new_site("uncaught", nil, { found = proof.target, blamed = proof.target })
  end
  local site = code:new_site("passing")
  site.shown, site.key = premise.outputs(code, code.judgement, proof.target, {}, {}), proof.key
  return site
end

---Takes the threads that a premise gives, and passes on its outcome if that is abrupt.
---@param code plkit.Code
---@param proof plkit.Instruction
---@param root plkit.Phrase? if that asks for an abrupt outcome
---@return integer first the register of its first output
function premise.pass_on(code, proof, root)
  local judgement = proof.judgement
  local first = proof.target + (code.survey.has_outcome(judgement) and 1 or 0)
  for index, thread in ipairs(judgement.threads) do
    local is_own = thread.changes
      or proof.operands[#judgement.takes + index] == code.threads[thread.sort]
    if is_own and code.threads[thread.sort] then
      code.threads[thread.sort] = first + #judgement.gives + index - 1
    end
  end
  if first == proof.target then return first end
  local usual = code:constant_number("unit")
  if root then
    local site = code:new_site("condition", root)
    code:refute(function()
      code:demand_constant(proof.target, usual)
      return code:equality(code.identity[proof.target], code:identify("constant", usual))
    end, site)
    code.asks, proof.asks = code.asks or {}, true
    code.asks[proof.key], code.passing = true, passing_site(code, proof)
  else
    code.site = passing_site(code, proof)
    proof.passing = code:demand_constant(proof.target, usual)
    code.usual_outcome = not code.is_conditional and proof.target or code.usual_outcome
  end
  return first
end

---@param code plkit.Code
---@param root plkit.Phrase
---@param thread {sort: string}
---@return integer register
local function implied_thread(code, root, thread)
  local sort = code.sorts.named[thread.sort]
  if code.threads[sort.name] then return code.threads[sort.name] end
  if (code.is_goal or code.survey.is_pure) and sort.built_in == "read" then
    return code:compute("store", {})
  end
  if sort.built_in == "function" then return code:constant("empty") end
  if code.is_goal and code.sorts:only(sort.name, "map") then return code:constant("empty") end
  local help = code.is_goal and "write its longer form"
    or ("write its longer form, or declare `%s` as `threaded` through this rule's judgement too"):format(
      sort.name
    )
  return mistake.raise(
    root,
    ("this judgement needs the `%s` that is threaded through it"):format(sort.name),
    help
  )
end

---@param code plkit.Code
---@param root plkit.Phrase
---@param judgement plkit.RuleJudgement
---@return integer[] inputs
---@return plkit.Phrase? subject
local function build_inputs(code, root, judgement)
  local inputs, subject = {}, nil
  for i, hole in ipairs(root.production.holes) do
    local slot = hole.slot
    local input = slot.role == "takes" and slot.index
      or slot.role == "before" and #judgement.takes + slot.index
    if input then inputs[input] = build.term(code, root[i], hole.sort) end
    if input == code.survey.subject_of(judgement) then subject = phrase.ungrouped(root[i]) end
  end
  for index, thread in ipairs(judgement.threads) do
    inputs[#judgement.takes + index] = inputs[#judgement.takes + index]
      or implied_thread(code, root, thread)
  end
  return inputs, subject
end

---@param code plkit.Code
---@param root plkit.Phrase
---@param proof plkit.Instruction
---@param first integer
local function match_outputs(code, root, proof, first)
  local own, carried, before = root.production, {}, #code
  local blamed, judgement = code.blame and code.blame.register, proof.judgement
  code.found = {}
  for i, hole in ipairs(own.holes) do
    local slot = hole.slot
    local output = slot.role == "gives" and slot.index
      or slot.role == "after" and #judgement.gives + slot.index
    if slot.role == "carries" then carried[slot.index] = root[i] end
    if output then
      code.found[i] = first + output - 1
      if slot.role == "gives" then code.latest = { register = code.found[i], blamed = blamed } end
      code.site = code:new_site("mismatch", root[i], { found = code.found[i], blamed = blamed })
      code.site.cause = judgement.steps and proof.target + proof.gives - 1
      code.site.key = code.identity[code.found[i]]
      match.term(code, root[i], code.found[i], { hole.sort })
    end
  end
  if own.outcome then
    match.compound(code, own.outcome, carried, proof.target, { "outcome" })
    code.found[#own.holes] = code.found[#own.holes] or proof.target
  end
  local is_total = true
  for at = before + 1, #code do
    is_total = is_total and not code[at].site
  end
  if proof.site then proof.site.is_total = is_total end
end

---@param code plkit.Code
---@param root plkit.Phrase
function premise.prove(code, root)
  local survey, judgement =
    code.survey, definition.judgement(code.definition, root.production.judgement)
  local inputs, subject = build_inputs(code, root, judgement)
  local register, is_about_program =
    inputs[survey.subject_of(judgement)], survey.is_about_program(judgement)
  local site = survey.is_step[judgement.number] and code:new_site("step", nil, { found = register })
    or code:new_site("premise", not is_about_program and root or nil)
  -- A type that is known is what the typer expects, which a subtype may stand for.
  local is_typing = code.is_typer and judgement.number == code.definition.typer
  local type = is_typing and phrase.ungrouped(root[3])
  local expected = type and not variables.is_pattern(code, type) and build.term(code, type, "τ")
  local proof = premise.call(code, judgement, inputs, site, expected)
  proof.wanted = type and type.production and type.production.constructor
  if expected then
    code.found = { [3] = expected }
    return
  end
  local known = subject.key and code.known[subject.key]
  proof.callee = known and judgement.number == 1 and known.closure or nil
  local first = premise.pass_on(code, proof, root.production.outcome and root)
  if is_about_program and not judgement.steps then
    known = known and not known.leaf and known or {}
    code.blame = {
      register = register,
      progress = code.progress,
      sequence = known.sequence,
      offset = known.offset,
    }
  end
  match_outputs(code, root, proof, first)
  code.blame = nil
end

---A premise for each index of a range. What is threaded goes from each to the next.
---@param code plkit.Code
---@param span plkit.Range
---@param body function
function premise.over(code, span, body)
  local count, carried = loop.count(code, span), {}
  premise.catch(code)
  for index, thread in ipairs(code.judgement and code.judgement.threads or {}) do
    local start = code.threads[thread.sort]
    local target = code:register(code:identify("carried", thread.sort, code.identity[start]))
    carried[index], code.threads[thread.sort] =
      code:emit("move", { operands = { start }, target = target }).target, target
  end
  local last = {}
  loop.over(code, span, count, function()
    body()
    premise.catch(code)
    for index, register in ipairs(carried) do
      local sort = code.judgement.threads[index].sort
      code:emit("move", { operands = { code.threads[sort] }, target = register })
      last[register], code.threads[sort] = code.identity[code.threads[sort]], register
    end
  end)
  for _, register in ipairs(carried) do
    code.identity[register] = code:identify("last", last[register], code.identity[count])
  end
end

return premise
