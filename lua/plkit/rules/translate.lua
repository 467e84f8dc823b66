-- Turns the instructions of typing rules into Lua functions like those that a language may write by
-- hand: see docs/types.md. Each premise is one line, as the generator knows a premise by its line.

local Terms = require("plkit.rules.terms")
local core = require("plkit.core")
local phrase = require("plkit.rules.phrase")
local range = require("plkit.rules.range")
local typed = require("plkit.rules.typed")

local OPS, CLASSES = {}, core.numbering.classes
for name, number in pairs(core.numbering.ops) do
  OPS[number] = name
end

local MAX_LOCALS = 160 -- of the 200 that Lua has

-- The primitives that are just an expression in Lua. Any other is a function of rules/runtime.lua.
-- stylua: ignore
local EXPRESSIONS = {
  length = "#$1", minus = "$1 >= $2 and $1 - $2 or nil", mirror = "$1 + 1 - $2", integer = "$1", index = "$1",
  ["not"] = "not $1", less = "$1 < $2", list = "$1 or {}", wrap = "ast.Id($1)",
  ["reversed list"] = "reversed($1 or {})",
  add = "S.calculate($1, $2, function(a, b) return a + b end)",
  subtract = "S.calculate($1, $2, function(a, b) return a - b end)",
  multiply = "S.calculate($1, $2, function(a, b) return a * b end)",
  divide = "$2 ~= 0 and S.calculate($1, $2, function(a, b) return (a - math.fmod(a, b)) // b end) or nil",
  remainder = "$2 ~= 0 and S.calculate($1, $2, math.fmod) or nil",
  ["fresh name"] = "require('plkit.syntax.fresh').name($1)",
}

---@class plkit.Translator
---@field terms plkit.Terms
---@field compilation plkit.Compilation
---@field shared string[]|table<string, string> values that are made once, each with its name
---@field name_of fun(rule: plkit.StatedRule): string? that it must give itself
---@field role "type"|"formed"|nil
---@field subject plkit.Form? whose rules are being written
---@field is_spilled boolean are its registers in a table?
---@field attempts boolean does it try a premise that may fail?
---@field out string[]
local Translator = {}
Translator.__index = Translator

---@param format string
---@param ... any
function Translator:put(format, ...)
  self.out[#self.out + 1] = format:format(...) .. " "
end

---@param text any
---@return string literal on one line
local function quoted(text)
  return (("%q"):format(text):gsub("\\\n", "\\n"))
end

---@param number integer|"found"|nil
---@return string
function Translator:register(number)
  if not number or number == "found" then return number or "nil" end
  return (self.is_spilled and "r[%d]" or "r%d"):format(number)
end

---@param registers integer[]
---@return string
function Translator:list(registers)
  local names = {}
  for i, number in ipairs(registers) do
    names[i] = self:register(number)
  end
  return table.concat(names, ", ")
end

---@param first integer
---@param count integer
---@return string
function Translator:run_of(first, count)
  local registers = {}
  for i = 1, count do
    registers[i] = first + i - 1
  end
  return self:list(registers)
end

---@param expression string
---@return string name of its value, which is made only once
function Translator:share(expression)
  if not self.shared[expression] then
    table.insert(self.shared, expression)
    self.shared[expression] = ("K[%d]"):format(#self.shared)
  end
  return self.shared[expression]
end

---@param number integer
---@return string
function Translator:constant(number)
  local what, value = table.unpack(self.compilation.constants[number + 1])
  if what == "node" then return ("nodes[%d]"):format(number + 1) end
  return what == "empty" and self:share("{ class = 'map' }")
    or value == nil and "nil"
    or quoted(value)
end

-- Failures.

---@param text table? see plkit.StatedAim
---@return string
function Translator:text(text)
  local parts = {}
  for i, part in ipairs(text or {}) do
    parts[i] = type(part) == "string" and quoted(part)
      or ("S.word(J, %s, %s)"):format(self:register(part[1]), part[2] and quoted(part[2]) or "nil")
  end
  return parts[1] and table.concat(parts, " .. ") or "nil"
end

---@param aim plkit.StatedAim?
---@param at integer? the register to point at otherwise
---@param label string?
---@return string
function Translator:aim(aim, at, label)
  if not (aim or at) then return "J.aim" end
  aim = aim or {}
  return ("S.aim(J, %s, %s, %s, %s, %s)"):format(
    self:register(aim.at or at),
    aim.label and self:text(aim.label) or not aim.at and label and quoted(label) or "nil",
    self:register(aim.because or nil),
    self:text(aim.reason),
    aim.near and self:list(aim.near) or "nil"
  )
end

---A phrase as it is written, in pieces, with the register for each metavariable that has one.
---@param root plkit.Phrase
---@param keys string[]
---@param registers integer[]
---@return table text see plkit.StatedAim
local function pieces_of(root, keys, registers)
  local register_of, text, at, source = {}, {}, root.from, root.source.code
  for i, key in ipairs(keys) do
    register_of[key] = registers[i]
  end
  range.each_variable(root, function(variable, running)
    if register_of[variable.key] and not running and variable.from >= at then
      text[#text + 1], text[#text + 2] =
        source:sub(at, variable.from - 1), { register_of[variable.key] }
      at = variable.to
    end
  end)
  text[#text + 1] = source:sub(at, root.to - 1)
  return text
end

---@param site plkit.FailureSite
---@return table message for a failure that has none of its own
local function usual_message(site)
  if not site.phrase then
    return {
      site.kind == "mismatch" and "`$1` is not of the sort that the rule needs"
        or "no rule applies",
    }
  end
  local text = pieces_of(site.phrase, site.keys, site.shown)
  table.insert(text, 1, site.kind == "mismatch" and "expected `" or "`")
  table.insert(text, ({
    mismatch = "`, found `$1`",
    condition = "` does not hold",
    premise = "` does not hold",
    lookup = "` does not hold",
  })[site.kind] or "` is undefined")
  return text
end

---@param instruction plkit.Instruction
---@return string statement that raises its type error
function Translator:raising(instruction)
  local site, aim, by_key = instruction.site, instruction.aim, {}
  for i, key in ipairs(site.keys) do
    by_key[key] = site.shown[i]
  end
  local message = aim and aim.message
  if instruction.primitive == "type_of" or instruction.primitive == "scheme_of" then
    if not message then
      return ("%s:refuse(%s)"):format(self:register(by_key.map), self:register(by_key.found))
    end
  end
  local blamed = site.kind == "mismatch" and by_key.blamed or nil
  return ("local found = %s %s:fail(%s, S.found(J, found))"):format(
    self:register(by_key.found),
    self:aim(aim, blamed, blamed and "this has type `$1`"),
    self:text(message or usual_message(site))
  )
end

---@param instruction plkit.Instruction
---@return string label
local function label_of(instruction)
  instruction.is_target = true
  return "at" .. instruction.position
end

---@param instruction plkit.Instruction that does not hold
---@param raising string? a statement, if not its own
---@return string statements
function Translator:failing(instruction, raising)
  if instruction.label then return "goto " .. label_of(instruction.owner[instruction.label.at]) end
  local rival = instruction.rivals[1]
  local is_told = (self.role or instruction.aim and instruction.aim.message or raising)
    and instruction.site.progress > 0
  raising = is_told and (raising or self:raising(instruction))
  local keeps = raising
      and ("if reach < %d then reach, reason = %d, function() %s end end "):format(
        instruction.reach,
        instruction.reach,
        raising
      )
    or ""
  if not rival then
    return raising and not instruction.owner.is_reached_late and raising
      or keeps .. "goto " .. label_of(self.ending)
  end
  if instruction.joins then
    return ("%s%s goto %s"):format(
      keeps,
      self:naming(rival.rule, true),
      label_of(rival[instruction.joins + 1])
    )
  end
  local retry = instruction.site.progress > 0 and "J:retry(start) " or ""
  return ("%s%sgoto %s"):format(keeps, retry, label_of(rival[1]))
end

---A test with words of its own is one that the generator aims at, and may forgive.
---@param instruction plkit.Instruction
---@param holds string
---@param may_forgive boolean?
function Translator:test(instruction, holds, may_forgive)
  local is_final = instruction.rivals
    and not instruction.rivals[1]
    and instruction.site.progress > 0
  local is_lookup = instruction.primitive == "type_of"
    and instruction.site
    and instruction.site.phrase.production.operation == "has"
  if is_final and (instruction.aim and instruction.aim.message or is_lookup) then
    local asks = ("J.observer and J.observer:check(%s)"):format(holds)
    if may_forgive and not is_lookup then
      return self:put(
        "if %s then lenient = true elseif not (%s) then %s end",
        asks .. (" and not (%s)"):format(holds),
        holds,
        self:failing(instruction)
      )
    end
    self:put("if J.observer then J.observer:check(%s) end", holds)
  end
  local ends = instruction.primitive == "item" and instruction.loop and instruction.loop.done
  local skips = ends
      and ("if lenient then goto %s end "):format(label_of(instruction.owner[ends.at]))
    or ""
  self:put("if not (%s) then %s%s end", holds, skips, self:failing(instruction))
end

---@param rule plkit.StatedRule
---@param has_other boolean? may it have another name by now?
---@return string statement
function Translator:naming(rule, has_other)
  local name = self.name_of(rule)
  return (name or has_other)
      and not self.is_function
      and ("J:name_rule(%s)"):format(name and quoted(name) or "nil")
    or ""
end

-- Instructions.

---@type table<string, fun(self: plkit.Translator, instruction: plkit.Instruction, target: string, first: string)>
local on = {}

function on.constant(self, instruction, target)
  self:put("%s = %s;", target, self:constant(instruction.k))
end

function on.move(self, _, target, first)
  self:put("%s = %s;", target, first)
end

---@param class plkit.Class
---@return plkit.Form? form
---@return integer[] places of its fields among that form's holes
function Translator:form_of(class)
  local own, places = class.productions[1], {}
  local form = self.terms.forms[own] or not class.constructor:find("^kind ") and own.form or nil
  for i = 1, class.arity do
    places[i] = self.terms.forms[own] and Terms.position(form, i, class.arity) or i
  end
  return form, places
end

function on.build(self, instruction, target)
  local fields = self:list(instruction.operands)
  if instruction.k == CLASSES.list then return self:put("%s = { %s };", target, fields) end
  local class, holes = self.compilation.classes[instruction.k], {}
  local form, places = self:form_of(class)
  for i, place in ipairs(places) do
    holes[place] = instruction.operands[i]
  end
  local kind = class.constructor:match("^kind (.*)")
  local made = kind and ("ast.%s(%s)"):format(kind, fields)
    or form and form.is_tree and ("S.trees[%s](%s)"):format(quoted(form.name), self:list(holes))
    or form and ("S.close_form(J, %s%s)"):format(
      quoted(form.name),
      holes[1] and ", " .. self:list(holes) or ""
    )
    or ("{ class = %s, source = %s, %s }"):format(
      quoted(class.constructor),
      self:register(instruction.source),
      fields
    )
  self:put("%s = %s;", target, form and form.is_tree and not holes[1] and self:share(made) or made)
end

function on.open(self, instruction, _, first)
  local class = self.compilation.classes[instruction.k]
  local form, places = self:form_of(class)
  local own, holder = instruction.production, "holes[%d]"
  if instruction.is_dispatch then -- the typer has chosen the rule by the form, and gives its holes
    holder = "h%d"
  else
    local kind = class.constructor:match("^kind (.*)")
    local opened = kind and ("S.open_kind(%s, %s)"):format(first, quoted(kind))
      or form and ("S.open_%s(J, %s, %s)"):format(
        form.is_tree and "tree" or "form",
        first,
        quoted(form.name)
      )
      or ("type(%s) == 'table' and %s.class == %s and %s"):format(
        first,
        first,
        quoted(class.constructor),
        first
      )
    self:put("holes = %s;", opened)
    self:test(instruction, "not not holes")
  end
  for i in ipairs(own.holes) do
    local index, is_single = self.compilation.classes.field(own, i)
    local format = instruction.is_dispatch and is_single and "%s = { %s };" or "%s = %s;"
    self:put(
      format,
      self:register(instruction.target + index - 1),
      holder:format(places[index] or index)
    )
  end
end

function on.sort(self, instruction, target, first)
  if instruction.is_dispatch then
    local kind = self.subject.kind
    return self:put(
      "%s = %s;",
      target,
      (kind == "True" or kind == "False") and kind:lower() or "h1"
    )
  end
  local classes, sort, names =
    self.compilation.classes, self.compilation.sorts[instruction.k + 1], {}
  for number in pairs(classes:of_sort(sort.name)) do
    local class = classes[number]
    local form = class.productions[1] and self:form_of(class)
    names[#names + 1] =
      quoted(class.space and "name" or form and "form " .. form.name or class.constructor)
  end
  names[#names + 1] = self.compilation.sorts:within(sort.name)["τ"] and "'types'" or nil
  table.sort(names)
  self:put(
    "%s = S.of_sort(J, %s, %s);",
    target,
    first,
    self:share(("set { %s }"):format(table.concat(names, ", ")))
  )
  self:test(instruction, target .. " ~= nil")
end

function on.is(self, instruction, _, first)
  local what, value = self.compilation.constants[instruction.k + 1][1], self:constant(instruction.k)
  if instruction.is_dispatch and what == "boolean" then return end
  local is_plain = what == "none" or what == "index" or instruction.is_condition
  self:test(
    instruction,
    (is_plain and "%s == %s" or "S.equal(J, %s, %s)"):format(first, value),
    true
  )
end

function on.same(self, instruction, _, first)
  local second = self:register(instruction.operands[2])
  self:test(
    instruction,
    ("rawequal(%s, %s) or S.equal(J, %s, %s)"):format(first, second, first, second),
    true
  )
end

---A premise that raises where it fails is only tried, if another rule could still hold.
---@param instruction plkit.Instruction
---@param call string
---@param targets string?
function Translator:attempt(instruction, call, targets)
  local assigns = targets and targets .. " = " or ""
  if not (instruction.label or instruction.rivals[1] or instruction.owner.is_reached_late) then
    return self:put("%s%s;", assigns, call)
  end
  local key = instruction.key
    and (instruction.remembers or instruction.recalls)
    and not instruction.loop
    and instruction.key
  self.attempts = true
  self:put(
    "do local ran, result = J:attempt(function() return %s end, start, %s)",
    call,
    key or "nil"
  )
  self:put("if not ran then %s end", self:failing(instruction, "error(result, 0)"))
  self:put("%s end", targets and assigns .. "result" or "")
end

function on.compute(self, instruction, target, first)
  local name, operands = instruction.primitive, instruction.operands
  local aim = instruction.aim
  if name == "push" then
    return self:put(
      "%s = %s or {}; %s[#%s + 1] = %s;",
      target,
      first,
      target,
      target,
      self:register(operands[2])
    )
  elseif name == "unify" or name == "fit" then
    local rest = name == "fit"
      and ("%s, %s, %s"):format(
        self:register(aim and aim.at),
        self:list(operands),
        self:text(aim and aim.message)
      )
    self:attempt(
      instruction,
      ("%s:%s(%s)"):format(self:aim(aim), name, rest or self:list(operands))
    )
    return self:put("%s = true;", target)
  end
  local expression = name == "item"
      and ("%s[%s%s]"):format(
        first,
        self:register(operands[2]),
        operands[3] and " + " .. self:register(operands[3]) or ""
      )
    or EXPRESSIONS[name] and EXPRESSIONS[name]:gsub("%$(%d)", function(i)
      return self:register(operands[tonumber(i)])
    end)
    or ("S.%s(J%s)"):format(name, operands[1] and ", " .. self:list(operands) or "")
  self:put("%s = %s;", target, expression)
  if instruction.site or instruction.label then self:test(instruction, target .. " ~= nil") end
end

function on.prove(self, instruction, target, first)
  local judgement, aim, operands =
    instruction.judgement, instruction.aim, self:list(instruction.operands)
  local role = typed.role(self.compilation.definition, judgement)
  local message = self:text(aim and aim.message)
  if role == "formed" then
    return self:attempt(
      instruction,
      ("%s:well_formed(%s, %s)"):format(self:aim(aim), operands, message)
    )
  elseif instruction.expected then
    local call = "%s:expect(%s, %s, %s)"
    return self:attempt(
      instruction,
      call:format(self:aim(aim), operands, self:register(instruction.expected), message)
    )
  elseif role then
    local class = instruction.wanted
      and self.compilation.classes[self.compilation.classes.numbers[instruction.wanted]]
    local form = class and self:form_of(class)
    local call = ("J:type(%s, %s, %s)"):format(
      first,
      self:register(instruction.operands[2]),
      form and quoted(form.name) or "nil"
    )
    return self:attempt(instruction, call, target)
  end
  local is_fits = judgement.number == self.compilation.definition.fits
  local relation = is_fits and "J.language.types.fits" or ("relations[%d]"):format(judgement.number)
  self:put("holes = J:%s(%s, %s);", judgement.call and "call" or "relate", relation, operands)
  self:test(instruction, "not not holes")
  for i = 1, instruction.gives do
    self:put("%s = holes[%d];", self:register(instruction.target + i - 1), i)
  end
end

function on.conclude(self, instruction)
  local outputs = self:list(instruction.operands)
  self:put(
    self.role and "do return %s end"
      or outputs == "" and "do return true end"
      or "do return { %s } end",
    outputs
  )
end

function on.next(self, instruction, target, first)
  self:put(
    "%s = %s + 1; if %s > %s then %s end",
    target,
    target,
    target,
    first,
    self:failing(instruction)
  )
end

function on.jump(self, instruction)
  self:test(instruction, "false")
  if instruction.aim and instruction.aim.message and not instruction.label then
    self.ends_premise = "if J.observer then J.observer:check(true) end"
  end
end

function on.tell(self, instruction)
  local note = instruction.note
  if note.rule then return self:put("%s", self:naming(note.rule)) end
  local own = phrase.ungrouped(note.condition).production
  if own and (own.primitive == "unify" or own.primitive == "fit") then return end -- they tell for themselves
  local parts, values = {}, {}
  for i, piece in ipairs(pieces_of(note.condition, note.keys, instruction.operands)) do
    values[#values + 1] = type(piece) == "table" and #values < 9 and piece[1] or nil
    parts[i] = type(piece) == "table" and "$" .. #values or piece
  end
  self:put(
    "if J.observer then J.observer:where(%s%s) end",
    quoted(table.concat(parts)),
    values[1] and ", " .. self:list(values) or ""
  )
end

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
