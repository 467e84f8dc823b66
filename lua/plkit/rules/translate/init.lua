-- Turns the instructions of typing rules into Lua functions like those that a language may write by
-- hand: see docs/types.md. Each premise is one line, as the generator knows a premise by its line.

local Translator = require("plkit.rules.translate.writer")
local core = require("plkit.core")
local on = require("plkit.rules.translate.instructions")
local typed = require("plkit.rules.typed")

local OPS = {}
for name, number in pairs(core.numbering.ops) do
  OPS[number] = name
end

local MAX_LOCALS = 160 -- of the 200 that Lua has

---@param instructions plkit.Instruction[]
---@return string parameters for the holes of their form
local function holes_for(instructions)
  local names = { "h1" }
  for _, instruction in ipairs(instructions) do
    for i in
      ipairs(
        instruction.is_dispatch and instruction.production and instruction.production.holes or {}
      )
    do
      names[i] = "h" .. i
    end
  end
  return table.concat(names, ", ")
end

---@param codes plkit.Code[] merged, in order
---@param judgement plkit.RuleJudgement
---@param form plkit.Form? for a rule that the typer chooses by that
---@return string function
function Translator:rules(codes, judgement, form)
  local registers, all, may_retry = 0, {}, false
  self.role, self.subject = form and typed.role(self.compilation.definition, judgement), form
  self.is_function, self.ending = judgement.call ~= nil or not judgement.number, { position = 0 }
  for _, code in ipairs(codes) do
    registers = math.max(registers, code.registers)
    for _, instruction in ipairs(code) do
      all[#all + 1] = instruction
      instruction.position, instruction.owner, instruction.is_target = #all, code, nil
      local op = OPS[instruction.op]
      instruction.is_dispatch = form
        and instruction.operands[1] == code.inputs[2]
        and instruction.site
        and instruction.site.progress == 0
        and (op == "open" or op == "sort" or op == "is")
      may_retry = may_retry or instruction.goes_on or instruction.label and op == "prove"
    end
  end
  self.is_spilled, self.attempts = registers > MAX_LOCALS, false
  for _, instruction in ipairs(all) do
    self.out = {}
    local first = self:register(instruction.operands[1])
    on[OPS[instruction.op]](self, instruction, self:register(instruction.target), first)
    instruction.text, instruction.ends_premise, self.ends_premise =
      table.concat(self.out), self.ends_premise, nil
  end
  self.out = {}
  local inputs = #judgement.takes + #judgement.threads
  self:put("function(J, %s)", form and "G, " .. holes_for(all) or "...")
  self:put("local %s", self.is_spilled and "r = {}" or self:run_of(2, registers - 2))
  self:put(
    "local holes, lenient, reason local reach, start = 0, %s",
    may_retry and (self.attempts and "J:mark(true)" or "J:mark()") or "nil"
  )
  self:put(
    "%s = %s;",
    self:run_of(2, inputs),
    form and (form.is_tree and "G, J.subject" or "G, J.node") or "..."
  )
  local progress, closing = nil, nil
  for _, instruction in ipairs(all) do
    self:put("%s", instruction.is_target and "::at" .. instruction.position .. "::" or "")
    if instruction.progress ~= progress then
      self:put("%s\n", closing or "")
      progress, closing = instruction.progress, nil
    end
    self:put("%s", instruction.text)
    closing = instruction.ends_premise or closing
  end
  self:put("::at0:: if reason then reason() end")
  self:put(self.role and "J:fail('no rule applies') end" or "return false end")
  return table.concat(self.out)
end

---@param terms plkit.Terms
---@param compilation plkit.Compilation
---@param name_of fun(rule: plkit.StatedRule): string?
---@return plkit.Translator
return function(terms, compilation, name_of)
  return setmetatable(
    { terms = terms, compilation = compilation, name_of = name_of, shared = {} },
    Translator
  )
end
