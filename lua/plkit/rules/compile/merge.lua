-- Merges the rules of one judgement: where each goes on when a test fails, which premises it keeps for
-- later ones, and which registers it needs after a premise.

local core = require("plkit.core")
local mistake = require("plkit.rules.mistake")
local prefix = require("plkit.rules.compile.prefix")

local merge = {}

local OPS = core.numbering.ops

local REASON = 1 -- the register

---@param a table<integer, true>
---@param b table<integer, true>
---@return boolean
local function meet(a, b)
  for class in pairs(a) do
    if b[class] then return true end
  end
  return false
end

---Indexes what a rule needs to be true.
---@param code plkit.Code
local function gather_facts(code)
  code.answers, code.facts_about, code.proves = {}, {}, {}
  for _, instruction in ipairs(code) do
    local fact = instruction.fact
    if instruction.op == OPS.prove and instruction.is_shared then
      code.proves[instruction.key] = instruction
    end
    if fact then code.answers[fact.question] = fact.answer end
    if fact and fact.about then
      code.facts_about[fact.about] = code.facts_about[fact.about] or fact
    end
  end
end

---Could a rule hold, where this is true?
---@param code plkit.Code
---@param fact plkit.Fact
---@return boolean
local function allows(code, fact)
  if code.answers[fact.question] == not fact.answer then return false end
  local own = fact.about and code.facts_about[fact.about]
  if not own then return true end
  if own.value and fact.value then return own.value == fact.value end
  return not (own.classes and fact.classes) or meet(own.classes, fact.classes)
end

---@param codes plkit.Code[]
---@param keeps fun(code: plkit.Code): any
---@return plkit.Code[]
local function those(codes, keeps)
  local kept = {}
  for _, code in ipairs(codes) do
    if keeps(code) then kept[#kept + 1] = code end
  end
  return kept
end

---Gives each test that may fail its rule the later rules that could then hold.
---@param code plkit.Code
---@param later plkit.Code[]
local function find_rivals(code, later)
  local shared, rule = {}, code.rule or {}
  for at, instruction in ipairs(code) do
    local fact, site = instruction.fact, instruction.site
    if site and not instruction.label then
      local opposite = fact and { question = fact.question, answer = not fact.answer }
      instruction.rivals = those(later, function(other)
        shared[other] = shared[other] or prefix.length(code, other)
        -- A built-in language's own rule stands for the library's, for what it is about.
        local stands_for = site.progress > 0
          and rule.is_built_in
          and not rule.is_library
          and other.rule.is_library
        if at <= shared[other] or stands_for then return false end
        if site.kind == "passing" and not (other.asks and other.asks[site.key]) then
          return false
        end
        return not opposite or allows(other, opposite)
      end)
      local first = instruction.rivals[1]
      instruction.joins = first and prefix.joint(code, at, shared[first])
    end
    later = fact
        and later[1]
        and those(later, function(other)
          return allows(other, fact)
        end)
      or later
  end
end

---Premises about a part of the program may be the same although they are written otherwise, as one
---item of a list and a range over it are. The machine then compares what they take.
---@param proof plkit.Instruction
---@param rival plkit.Code
local function share_if_equal(proof, rival)
  for _, other in pairs(rival.survey.is_about_program(proof.judgement) and rival.proves or {}) do
    if other.judgement == proof.judgement then
      proof.remembers, other.recalls = true, true
    end
  end
end

---A premise is kept if a rule that may come after it has the same.
---@param code plkit.Code
---@param later plkit.Code[]
local function share_premises(code, later)
  local proved = {}
  for _, instruction in ipairs(code) do
    if instruction.op == OPS.prove and instruction.is_shared then
      proved[#proved + 1] = instruction
    end
    local rivals = instruction.rivals or {}
    for at = 1, instruction.joins or 0 do -- it has proved those for the rival too
      code[at].remembers = code[at].remembers or rivals[1][at].remembers
    end
    for _, proof in ipairs(rivals[1] and not instruction.joins and proved or {}) do
      for _, rival in ipairs(later) do
        local same = rival.proves[proof.key]
        if same then
          proof.remembers, same.recalls = true, true
        end
      end
      for _, rival in ipairs(rivals) do
        share_if_equal(proof, rival)
      end
    end
  end
end

---@param code plkit.Code
---@param fact plkit.Fact about a register
---@param sort string
---@return boolean always is that register then of the sort, whatever its fields?
local function is_always_of(code, fact, sort)
  for class in pairs(fact.classes or {}) do
    if code.classes[class].sorts & code.classes:bit(sort) == 0 then return false end
  end
  return fact.classes ~= nil
end

---Refuses a rule that can hold only where an earlier one does.
---@param code plkit.Code
---@param earlier plkit.Code
local function refuse_if_hidden(code, earlier)
  if code.rule.is_inherited then return end
  for _, instruction in ipairs(earlier) do
    local fact = instruction.fact
    if instruction.site and not (fact and code.answers[fact.question] == fact.answer) then
      local own = fact and instruction.op == OPS.sort and code.facts_about[fact.about]
      if not (own and is_always_of(code, own, code.sorts[instruction.k + 1].name)) then return end
    end
  end
  local noun = code.judgement.call and "equation" or "rule"
  local name = code.judgement.call and "" or " " .. earlier.rule.name
  mistake.raise(
    code.rule.head,
    ("this %s can never be used"):format(noun),
    ("%s%s, at %s, is tried first, and holds whenever this one does"):format(
      code.judgement.call and "the equation" or noun,
      name,
      mistake.place(earlier.rule.head)
    )
  )
end

---@param code plkit.Code
---@return table<integer, number> last_read for each register, the place of the last instruction that needs it
local function find_reads(code)
  local last_read = {}
  local function read(registers, at, own)
    for _, register in ipairs(registers) do
      if register ~= own then last_read[register] = math.max(last_read[register] or 0, at) end
    end
  end
  for at, instruction in ipairs(code) do
    local after = instruction.op == OPS.prove and at + 0.5 or at
    local site = instruction.site or {}
    if not instruction.is_idle then
      local grows = instruction.primitive == "push" and instruction.target
      read(instruction.operands, instruction.remembers and after or at, grows)
      read({ instruction.index or instruction.op == OPS.next and instruction.target or nil }, after)
      read(site.shown or {}, after)
      read({ site.cause or nil }, after)
      read(instruction.fault and instruction.fault.culprits or {}, after)
      read({ instruction.callee }, at)
      read(instruction.goes_on and not instruction.joins and code.inputs or {}, after)
    end
    read(instruction.joins and prefix.live(instruction.rivals[1], instruction.joins) or {}, after)
  end
  return last_read
end

-- In a built-in rule, these never fail.
local PURE = { item = true, length = true, integer = true, list = true, push = true }

---Marks the instructions whose result nothing needs.
---@param code plkit.Code
---@param last_read table<integer, number>
---@return boolean some
local function drop_unread(code, last_read)
  local some = false
  for _, instruction in ipairs(code) do
    local op, target = instruction.op, instruction.target
    local is_pure = op == OPS.move
      or op == OPS.constant
      or PURE[instruction.primitive] and not instruction.label
    local is_idle = is_pure
      and (not last_read[target] or op == OPS.move and target == instruction.operands[1])
    if is_idle and not instruction.is_idle then
      instruction.is_idle, some = true, true
    end
  end
  return some
end

---The registers that are read after each premise, and set before it.
---@param code plkit.Code
local function find_saved(code)
  local last_read = find_reads(code)
  while
    code.rule
    and code.rule.is_built_in
    and not code.is_typer
    and drop_unread(code, last_read)
  do
    last_read = find_reads(code)
  end
  code.last_read = last_read
  for at, proof in ipairs(code) do
    local loop = proof.loop
    proof.saved = proof.op == OPS.prove and { code.is_reached_late and REASON or nil } or nil
    for register = REASON + 1, proof.saved and proof.target - 1 or 0 do
      local is_read_again = loop
        and register < loop.registers
        and (last_read[register] or 0) >= loop.first
      if is_read_again or (last_read[register] or 0) > at then
        table.insert(proof.saved, register)
      end
    end
  end
end

---@param codes plkit.Code[] in the order in which they are tried
---@param may_offer fun(code: plkit.Code): boolean is a rule in Lua tried after that one?
function merge.rules(codes, may_offer)
  for _, code in ipairs(codes) do
    gather_facts(code)
  end
  for i, code in ipairs(codes) do
    local offers = may_offer(code)
    find_rivals(code, table.move(codes, i + 1, #codes, 1, {}))
    for _, instruction in ipairs(code) do
      instruction.may_offer = offers and instruction.rivals and instruction.site.kind ~= "passing"
      instruction.goes_on = instruction.may_offer
        or instruction.rivals and instruction.rivals[1] ~= nil
      local may_have_reason = instruction.rivals
        and (code.is_reached_late or instruction.site.progress > 0)
      for _, rival in ipairs(may_have_reason and instruction.rivals or {}) do
        rival.is_reached_late = true
      end
    end
    for k = 1, code.rule and not code.rule.is_built_in and i - 1 or 0 do
      refuse_if_hidden(code, codes[k])
    end
  end
  for i = #codes, 1, -1 do
    share_premises(codes[i], table.move(codes, i + 1, #codes, 1, {}))
    find_saved(codes[i])
  end
end

return merge
