-- Compiles one rule: its conclusion's patterns, its premises in order, and what it gives.

local Code = require("plkit.rules.compile.code")
local aim = require("plkit.rules.compile.aim")
local build = require("plkit.rules.compile.build")
local core = require("plkit.core")
local definition = require("plkit.rules.definition")
local fault = require("plkit.rules.compile.fault")
local match = require("plkit.rules.compile.match")
local mistake = require("plkit.rules.mistake")
local operate = require("plkit.rules.compile.operate")
local phrase = require("plkit.rules.phrase")
local premise = require("plkit.rules.compile.premise")
local range = require("plkit.rules.range")
local symbols = require("plkit.rules.symbols")
local variables = require("plkit.rules.compile.variables")

local compile = {}

local OPS = core.numbering.ops

---@param code plkit.Code
---@param root plkit.Phrase `A = B`
local function equate(code, root)
  local value, pattern = root[1], root[2]
  local is_left, is_right = variables.is_pattern(code, value), variables.is_pattern(code, pattern)
  if not (is_left or is_right) then return operate.demand(code, root) end
  if is_left and not (is_right and phrase.operation(value)) then
    value, pattern = pattern, value
  end
  local knots, own = {}, phrase.ungrouped(value).sort
  own = code.sorts.named[own] and own or root.compared
  if own == "s°" and phrase.ungrouped(pattern).sort == "τ" then own = "τ" end -- Γ(x), without its scheme
  code.knots = is_left and is_right and knots or nil
  local register = build.term(code, value, own)
  code.knots, code.blame = nil, (code.known[phrase.ungrouped(value).key] or {}).blame
  code.site = code:new_site(
    "mismatch",
    pattern,
    { found = register, blamed = code.blame and code.blame.register }
  )
  code.fault = fault.of_words(code)
  match.term(code, pattern, register, { own })
  code.blame, code.fault = nil, nil
  for _, knot in ipairs(knots) do
    code:compute("tie", { knot.register, build.term(code, knot.phrase, knot.phrase.sort) })
  end
end

---@param code plkit.Code
---@param pattern plkit.Phrase
---@param other plkit.Phrase
---@return boolean narrower might a term of the other's sort not match it?
local function is_narrower(code, pattern, other)
  pattern, other = phrase.ungrouped(pattern), phrase.ungrouped(other)
  return pattern.production ~= nil
    or code.sorts.named[other.sort]
      and pattern.key
      and not code.sorts:is_subsort(other.sort, pattern.sort)
end

---@param code plkit.Code
---@param pattern plkit.Phrase
---@param known table<string, plkit.Known> before it
---@return boolean general does every term of its constructor match it?
local function is_general(code, pattern, known)
  local seen = {}
  for i, hole in ipairs(pattern.production.holes) do
    local inner = phrase.ungrouped(pattern[i])
    local span = inner.type == "list" and #inner == 3 and range.plans(inner)[1].range
    local is_open = inner.key
      and not (known[inner.key] or seen[inner.key])
      and code.sorts:is_subsort(hole.sort, inner.sort)
    if
      not (is_open or span and code.rule.is_built_in)
      or select(2, code.classes.field(pattern.production, i))
    then
      return false
    end
    seen[inner.key or inner] = true
  end
  return true
end

---@param code plkit.Code
---@param root plkit.Phrase `A ≠ B`, where B is a pattern that A must not match
local function differ(code, root)
  local sort, pattern = phrase.ungrouped(root[1]).sort, phrase.ungrouped(root[2])
  local register, known, lengths = build.term(code, root[1], sort), code.known, code.lengths
  code.known, code.lengths =
    setmetatable({}, { __index = known }), setmetatable({}, { __index = lengths })
  code:refute(function()
    local own, about = pattern.production, code.identity[register]
    match.term(code, pattern, register, { sort })
    if not own then return code:identify("sort", about, pattern.sort) end
    return is_general(code, pattern, known)
        and code:identify("class", about, code.classes.numbers[own.constructor])
      or nil
  end, code:new_site("condition", root))
  code.known, code.lengths = known, lengths
end

---@param code plkit.Code
---@param variable plkit.Phrase
---@return integer register of an address or a name that the run has not had
local function fresh(code, variable)
  local space = code.sorts:only(variable.sort, "name")
  if not space then return code:compute("fresh", {}) end
  local stem = code:constant("name", symbols.in_ascii(variable.sort), code.classes:of_space(space))
  return code:compute("fresh name", { stem })
end

---@param code plkit.Code
---@param root plkit.Phrase
---@param is_shown boolean in derivations
local function side_condition(code, root, is_shown)
  local name, key = phrase.operation(root), root[1] and phrase.ungrouped(root[1])
  if code.words then premise.catch(code) end
  if name == "match" then
    equate(code, root)
  elseif
    name == "unequal"
    and is_narrower(code, root[2], root[1])
    and variables.is_pattern(code, root[2])
  then
    differ(code, root)
  elseif name == "undefined" then
    if not (key.production and key.production.role ~= "term") then
      mistake.raise(key, "expected a call or an operation before `undefined`")
    end
    code:refute(function()
      build.term(code, key, key.sort)
    end, code:new_site("condition", root))
  elseif
    name == "lacks"
    and key.key
    and not code.known[key.key]
    and (code.sorts:only(key.sort, "address") or code.sorts:only(key.sort, "name"))
  then
    build.term(code, root[2], root.production.map)
    code.known[key.key] = { register = fresh(code, key), sort = key.sort }
  else
    operate.demand(code, root)
  end
  if not is_shown then return end
  local known = code.known
  code.known = setmetatable({}, { __index = known })
  range.each_variable(root, function(variable, running)
    code.known[variable.key] = not running and variables.find(code, variable) or nil
  end)
  local values = code:values_in(root, true, true)
  code.known = known
  code:emit("tell", { operands = values.shown, note = { condition = root, keys = values.keys } })
end

local WRAPS = { bracket = true, named = true, at = true, as = true, because = true, near = true }

---Takes off a premise its brackets, and what it says of its failure.
---@param root plkit.Phrase
---@param wrappers plkit.Phrase[]|table<string, plkit.Phrase> gets those, also by their operation
---@return plkit.Phrase
local function bare(root, wrappers)
  root = phrase.ungrouped(root)
  local name = phrase.operation(root)
  if not WRAPS[name] then return root end
  if not wrappers[name] then
    wrappers[name], wrappers[#wrappers + 1] = root, root
  end
  return bare(root[1], wrappers)
end

---@param code plkit.Code
---@param root plkit.Phrase
---@param wrappers plkit.Phrase[]|table<string, plkit.Phrase>
local function require_premise(code, root, wrappers)
  if phrase.operation(root) == "both" then
    local first, second = {}, wrappers
    require_premise(code, bare(root[1], first), first)
    return require_premise(code, bare(root[2], second), second)
  end
  code.words = wrappers.named and wrappers.named[2].value
  code.aim = nil
  code.aim = code.is_typer and aim.new(code, wrappers) or nil
  if root.production and root.production.role == "judgement" then
    premise.prove(code, root)
  else
    side_condition(code, root, wrappers.bracket ~= nil or not (code.rule and code.rule.is_built_in))
  end
  code.aim = nil
end

-- These kinds of failure mean the same in every language.
local RESERVED =
  { "step limit", "memory limit", "stack overflow", "input limit", "interrupted", "syntax error" }

---@param code plkit.Code
---@param written plkit.Phrase
local function add_premise(code, written)
  local wrappers, span = {}, nil
  local root = bare(written, wrappers)
  if phrase.operation(root) == "range" then
    local first = bare(root[1], wrappers)
    local last = bare(root[2], wrappers)
    if phrase.operation(last) == "both" then -- what follows its last premise is said of the range
      last = setmetatable({ last[1], bare(last[2], wrappers) }, { __index = last })
    end
    span = range.new(first, last)
    if phrase.operation(first) == "range" then
      mistake.raise(root, "a range of premises has just two ends")
    end
  end
  local words = wrappers.named and wrappers.named[2]
  code.progress, code.words = code.progress + 1, words and words.value
  for _, kind in ipairs(RESERVED) do
    if code.words == kind then
      mistake.raise(
        words,
        ("`%s` means the same in every language, so no rule can give it"):format(kind)
      )
    end
  end
  code.site = code:new_site("undefined")
  if not span then return require_premise(code, root, wrappers) end
  premise.over(code, span, function()
    require_premise(code, span.item, wrappers)
  end)
end

---@param code plkit.Code
---@param operation plkit.Phrase
---@return string? help if a form has its operator, as `(e + e)` has that of `e₁ + e₂`
local function spelling_advice(code, operation)
  local sign = operation.production.parts[2] and operation.production.parts[2].spellings or {}
  local is_removed = false
  for _, own in ipairs(code.sorts:productions(code.survey.program)) do
    local has_sign, words = false, {}
    for i, part in ipairs(own.parts) do
      has_sign = has_sign or part.token and (part.token == sign[1] or part.token == sign[2])
      words[i] = (part.spaced and i > 1 and " " or "") .. (part.token or part.sort)
    end
    if has_sign and not code.definition.removed[own] then
      return ("the language writes this form as `%s`"):format(table.concat(words))
    end
    is_removed = is_removed or has_sign and own.form
  end
  return is_removed and "the form with this operator is removed, so delete its rule" or nil
end

---@param code plkit.Code
---@param judgement plkit.RuleJudgement
---@param conclusion plkit.Phrase
local function match_inputs(code, judgement, conclusion)
  for index, thread in ipairs(judgement.threads) do
    code.threads[thread.sort] = code.inputs[#judgement.takes + index]
  end
  for i, hole in ipairs(conclusion.production.holes) do
    local slot = hole.slot or {}
    local input = slot.role == "takes" and slot.index
      or slot.role == "before" and #judgement.takes + slot.index
    phrase.walk(input and conclusion[i] or {}, function(inner)
      if
        inner.production
        and inner.production.role ~= "term"
        and variables.is_pattern(code, inner)
      then
        mistake.raise(
          inner,
          "what a conclusion takes is matched, so it cannot be computed",
          spelling_advice(code, inner) or "put a metavariable here, and say what it is in a premise"
        )
      end
    end)
    if input then match.term(code, conclusion[i], code.inputs[input], { hole.sort }) end
  end
end

---@param code plkit.Code
---@param judgement plkit.RuleJudgement
---@param conclusion plkit.Phrase
---@return integer[] registers
local function build_outputs(code, judgement, conclusion)
  local own, given, threads, carried = conclusion.production, {}, {}, {}
  for i, hole in ipairs(own.holes) do
    local slot = hole.slot or { role = "gives", index = 1 } -- as an equation's right side is
    if slot.role == "carries" then
      carried[slot.index] = conclusion[i]
    elseif slot.role == "gives" or slot.role == "after" then
      (slot.role == "gives" and given or threads)[slot.index] =
        build.term(code, conclusion[i], hole.sort)
    end
  end
  local outcome = own.outcome and build.compound(code, own.outcome, carried)
    or code.survey.has_outcome(judgement) and (code.usual_outcome or code:constant("unit"))
  return premise.outputs(code, judgement, outcome, given, threads)
end

---If the conclusion gives just what the last premise gives, that premise need not be waited for.
---@param code plkit.Code
---@param judgement plkit.RuleJudgement
---@param outputs integer[]
local function mark_last(code, judgement, outputs)
  local last = code[#code].site and code[#code].site.kind == "passing" and #code - 1 or #code
  local proof = code[last]
  local fits = proof
    and proof.op == OPS.prove
    and proof.site
    and not proof.site.words
    and proof.gives == #outputs
  for i, register in ipairs(fits and outputs or {}) do
    fits = fits and register == proof.target + i - 1
  end
  -- What a relation is about is needed to say that it fails.
  local survey = code.survey
  if
    fits and (survey.is_about_program(proof.judgement) or not survey.is_about_program(judgement))
  then
    proof.may_be_last = true
  end
end

---In `n₁ + n₂ → n₁ + n₂` both sides are syntax, although the second was surely meant as a sum.
---@param code plkit.Code
---@param rule plkit.StatedRule
local function refuse_idle_step(code, rule)
  if rule.premises[1] or not code.survey.is_step[rule.judgement] or #rule.conclusion ~= 2 then
    return
  end
  local before, after = rule.conclusion[1], phrase.ungrouped(rule.conclusion[2])
  local is_sum = #after == 2 and after[1].sort == "n" and after[2].sort == "n"
  if is_sum and range.signature(before) == range.signature(after) then
    local help = ("to compute it, put `n = %s` above the bar, and `n` here"):format(
      mistake.quote(after):sub(2, -2)
    )
    mistake.raise(after, "this is read as syntax, so the rule would step to where it started", help)
  end
end

---The typer and the rule machine each have things that the other lacks.
---@param compilation plkit.Compilation
---@param rule plkit.StatedRule
local function refuse_strays(compilation, rule)
  local stated, is_typer = compilation.definition, compilation.is_typer == true
  phrase.walk(stated.typer and { rule.conclusion, rule.premises } or {}, function(inner)
    local own = inner.production or {}
    local sort, other = stated.sorts.named[inner.sort] or {}, stated.judgements[own.judgement] or {}
    local is_aim = WRAPS[own.operation] and own.operation ~= "bracket" and own.operation ~= "named"
    local of_typer = is_aim
      or sort.built_in == "context"
      or other.meaning and other.number > stated.typer
    local of_machine = own.view
      or sort.built_in
      or inner.sort == "a"
      or other.meaning
      or other.number == 1
    if of_typer and not is_typer or of_machine and not of_typer and is_typer then
      mistake.raise(
        inner,
        ("this belongs in a rule of %s"):format(is_typer and "evaluation" or "typing")
      )
    end
  end)
end

---@param compilation plkit.Compilation
---@param rule plkit.StatedRule
---@return plkit.Code
function compile.rule(compilation, rule)
  local judgement = definition.judgement(compilation.definition, rule.judgement)
  if not rule.is_built_in then refuse_strays(compilation, rule) end
  local code = Code.new(compilation, rule, #judgement.takes + #judgement.threads)
  code.judgement, code.operate = judgement, operate.value
  refuse_idle_step(code, rule)
  match_inputs(code, judgement, rule.conclusion)
  if code.is_typer or not code.survey.is_silent(judgement) then
    code:emit("tell", { note = { rule = rule } })
  end
  for _, written in ipairs(rule.premises) do
    add_premise(code, written)
  end
  premise.catch(code)
  code.progress, code.words = code.progress + 1, nil
  code.site = code:new_site("undefined")
  local outputs = build_outputs(code, judgement, rule.conclusion)
  mark_last(code, judgement, outputs)
  local outcome = rule.conclusion.production.outcome
  local throws = outcome and rule.judgement == 1 and outcome == code.survey.thrown
  code:emit(throws and "throw" or "conclude", { operands = outputs })
  return code
end

---The one metavariable that a goal takes, which is the program.
---@param goal plkit.Phrase
---@return plkit.Phrase
function compile.program_in(goal)
  local found
  for i, hole in ipairs(goal.production.holes) do
    range.each_variable(
      (hole.slot.role == "takes" or hole.slot.role == "before") and goal[i] or {},
      function(variable)
        if found and found.key ~= variable.key then
          mistake.raise(
            mistake.between(found, variable),
            ("this takes both `%s` and `%s`, and only one can be the program"):format(
              found.key,
              variable.key
            ),
            "write what the other starts as, such as `∅`; or if it is a result, name it after the judgement's `gives`"
          )
        end
        found = variable
      end
    )
  end
  return found
    or mistake.raise(goal, "this must take one metavariable, which stands for the program")
end

---The answer is the first metavariable that a goal gives, or else the first thing.
---@param code plkit.Code
---@param goal plkit.Phrase
---@return integer register
local function answer_of(code, goal)
  local answer, first = code.answer, nil
  for i, hole in ipairs(goal.production.holes) do
    local is_given = hole.slot.role ~= "takes" and hole.slot.role ~= "before"
    first, code.answer_sort =
      first or is_given and code.found[i], code.answer_sort or is_given and hole.sort
    range.each_variable(is_given and goal[i] or {}, function(variable, running)
      code.answer_sort = answer and code.answer_sort or variable.sort
      answer = answer or code.known[running and running.base .. "…" or variable.key].register
    end)
  end
  return answer or first or code:constant("name", "ok", code.classes:of_space("x"))
end

---@param compilation plkit.Compilation
---@param goal plkit.Phrase
---@param is_closed boolean? does it have no metavariable, not even for the program?
---@return plkit.Code
function compile.goal(compilation, goal, is_closed)
  local code = Code.new(compilation, nil, 1)
  local program = not is_closed and compile.program_in(goal)
  code.operate, code.is_goal = operate.value, true
  if program then -- one that is just a number, say, must come out of its leaf
    local is_bare = not code.sorts:productions(program.sort)[1]
    match.term(code, program, code.inputs[1], { not is_bare and program.sort or nil })
  end
  add_premise(code, goal)
  code:emit("conclude", { operands = { answer_of(code, goal) } })
  return code
end

---`S →* S′` takes steps until one fails. It gives the reason why, after all else.
---@param compilation plkit.Compilation
---@param judgement plkit.RuleJudgement
---@param replaced integer[]
---@return plkit.Code
function compile.steps(compilation, judgement, replaced)
  local code = Code.new(compilation, nil, #judgement.takes + #judgement.threads)
  local again, done, given = {}, {}, {}
  code.judgement, code.progress = judgement, 1
  for index, thread in ipairs(judgement.threads) do
    code.threads[thread.sort] = code.inputs[#judgement.takes + index]
  end
  for i, index in ipairs(replaced) do
    given[i] = code.inputs[index]
  end
  local after = premise.outputs(code, judgement, nil, given, {})
  code.loop = { first = 1, registers = code.registers }
  code:place(again)
  local step = premise.call(
    code,
    definition.judgement(code.definition, judgement.steps),
    code.inputs,
    code:new_site("step")
  )
  step.label = done
  local first = premise.pass_on(code, step)
  for i, register in ipairs(after) do
    code:emit("move", { operands = { first + i - 1 }, target = register })
  end
  code:jump(again)
  code.loop = nil
  code:place(done)
  if code.survey.has_outcome(judgement) then table.insert(after, 1, code:constant("unit")) end
  table.insert(after, premise.REASON)
  code:emit("conclude", { operands = after })
  return code
end

return compile
