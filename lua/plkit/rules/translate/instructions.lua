-- The Lua for each instruction of a typing rule.

local Terms = require("plkit.rules.terms")
local Translator = require("plkit.rules.translate.writer")
local core = require("plkit.core")
local phrase = require("plkit.rules.phrase")
local typed = require("plkit.rules.typed")

local CLASSES = core.numbering.classes
local pieces_of, quoted = Translator.pieces_of, Translator.quoted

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
  self:test(instruction, "false", true)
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

return on
