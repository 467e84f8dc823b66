-- Finds the forms of a language's own that do the work of a built-in kind, so that typed programs
-- can use them. Nothing is declared: a form has a role if a small program gives the same answer
-- with it as with that kind. So a call under dynamic scope, or by need, is still a call.

local core = require("plkit.core")
local kit = require("plkit.kit")
local sample = require("plkit.generate.sample")
local template = require("plkit.syntax.template")
local tree = require("plkit.tree")

local ast = core.ast

---@class plkit.Role
---@field form plkit.Form
---@field positions integer[] its slots that take the kind's arguments; the others are annotations
---@field min integer? items in the kind's list
---@field max number?

---@class plkit.Roles
---@field grower plkit.Grower
---@field rule string? that of expressions
---@field of table<string, plkit.Role> by kind
---@field runnable table<string, boolean> the answers of Roles:is_runnable
---@field kind_of table<plkit.Form, string>
local Roles = {}
Roles.__index = Roles

local ONE, TWO, SEVEN, X = ast.Num(1), ast.Num(2), ast.Num(7), ast.Id("x")
local YES, NO = ast.Lt(ONE, TWO), ast.Lt(TWO, ONE)

---@class plkit.Probe
---@field kinds string[] that it finds together
---@field [integer] plkit.Node programs
---@field like plkit.Node? what they must give, unless that is what they give as they are

---Later probes are written with the roles that earlier ones have found.
---@type plkit.Probe[]
local PROBES = {
  { kinds = { "Num" }, ONE, SEVEN },
  { kinds = { "True" }, ast.True() },
  { kinds = { "False" }, ast.False() },
  { kinds = { "Neg" }, ast.Neg(SEVEN), ast.Neg(TWO) },
  { kinds = { "Not" }, ast.Not(YES), ast.Not(NO) },
  { kinds = { "And" }, ast.And(YES, NO), ast.And(NO, YES), ast.And(YES, YES) },
  { kinds = { "Or" }, ast.Or(YES, NO), ast.Or(NO, YES), ast.Or(NO, NO) },
  { kinds = { "If" }, ast.If(YES, SEVEN, TWO), ast.If(NO, SEVEN, TWO) },
  { kinds = { "If0" }, ast.If0(ast.Num(0), SEVEN, TWO), ast.If0(ONE, SEVEN, TWO) },
  { kinds = { "Seqn" }, ast.Seqn { SEVEN, TWO }, ast.Seqn { TWO, SEVEN } },
  { kinds = { "Id", "Val" }, ast.Val("x", SEVEN, ast.Val("y", TWO, X)) },
  {
    kinds = { "Id", "Fun", "App" },
    ast.App(ast.Fun("x", X), SEVEN),
    ast.App(ast.Fun("x", TWO), ONE),
  },
  { kinds = { "FCall" }, ast.Prog(ast.FDef("f", "x", X), ast.FCall("f", SEVEN)) },
  { kinds = { "NewBox", "OpenBox" }, ast.NewBox(ONE), ast.OpenBox(ast.NewBox(SEVEN)) },
  { kinds = { "SetBox" }, ast.SetBox(ast.NewBox(ONE), SEVEN) },
  { kinds = { "Vcc" }, ast.Vcc("x", ast.Add(ONE, ast.App(X, SEVEN))) },
  { kinds = { "Try", "Throw" }, ast.Try(ast.Add(ONE, ast.Throw(SEVEN)), ast.Fun("x", X)) },
  {
    kinds = { "Assign" },
    like = SEVEN,
    ast.Val("x", ONE, ast.Seqn { ast.Assign("x", SEVEN), X }),
  },
  {
    kinds = { "Assign" },
    like = SEVEN,
    ast.App(ast.Fun("x", ast.Seqn { ast.Assign("x", SEVEN), X }), ONE),
  },
}
for _, kind in ipairs { "Ge", "Gt", "Le", "Lt", "Ne", "Eq", "Mod", "Div", "Mul", "Sub", "Add" } do
  local build = ast[kind]
  table.insert(
    PROBES,
    2,
    { kinds = { kind }, build(SEVEN, TWO), build(TWO, SEVEN), build(TWO, TWO) }
  )
end

-- A language with the kinds in one of these lists needs nothing in the role of its key.
local SAME_WORK = { Val = { "LetIn", "Var" }, App = { "Call" }, Assign = { "Update" } }

---Does a rule give expressions or statements, rather than types, say?
---@param rule string
---@return boolean
function Roles:is_runnable(rule)
  if self.runnable[rule] == nil then
    self.runnable[rule] =
      core.is_expression(sample.attempt(self.grower.node, self.grower, rule, 1, {}))
  end
  return self.runnable[rule]
end

---Can all of a rule's forms stand inside an expression?
---@param rule string
---@return boolean
function Roles:is_expression_rule(rule)
  return self.grower.layouts:route(self.rule, rule) ~= nil
end

---@param slot plkit.Piece
---@return string? letter as in a signature; nil for a rule that gives nothing to run
function Roles:letter_of(slot)
  local holes = slot.type == "list" and template.holes(slot.item) or { slot }
  if #holes ~= 1 or holes[1].type == "pattern" then return "?" end
  local rule, letter = template.rule_of(holes[1]), "n"
  if rule then
    if not self:is_runnable(rule) then return nil end
    letter = "e"
  elseif holes[1].name == "name" then
    letter = "x"
  end
  return slot.type == "list" and letter:upper() or letter
end

---The role that a form would have, if it takes what the kind takes.
---@param form plkit.Form
---@param kind string
---@return plkit.Role?
function Roles:fit(form, kind)
  local role, letters, list = { form = form, positions = {} }, "", nil
  for position, slot in ipairs(self.grower.slots[form]) do
    local letter = self:letter_of(slot)
    if letter then
      letters, list = letters .. letter, slot.type == "list" and slot or list
      table.insert(role.positions, position)
    end
  end
  local signature = core.kinds[kind].signature
  if letters == signature then
    role.min, role.max = list and list.min, list and list.max
    return role
  end
  -- A list's items may also be holes of their own.
  role.min = #letters - #signature + 1
  role.max = role.min
  local spread = signature:gsub("%u", function(letter)
    return letter:lower():rep(role.min)
  end)
  return spread == letters and spread ~= signature and role or nil
end

---@param role plkit.Role
---@param arguments any[] of the kind
---@return plkit.Node
function Roles:play(role, arguments)
  local slots, values, parts = self.grower.slots[role.form], {}, {}
  for _, argument in ipairs(arguments) do
    local slot = slots[role.positions[#values + 1]]
    local items = type(argument) == "table" and not (slot and slot.item) and argument
      or { argument }
    table.move(items, 1, #items, #values + 1, values)
  end
  assert(#values == #role.positions, "the form has no room for that many")
  for i, position in ipairs(role.positions) do
    parts[position] = values[i]
  end
  for position, slot in ipairs(slots) do
    parts[position] = parts[position] or self.grower:part(slot, 2, {})
  end
  return tree.close(role.form, parts)
end

---As tree.open, but a form with a role gives that kind and its arguments.
---@param node plkit.Node
---@return plkit.Head head
---@return any[] parts
function Roles:open(node)
  local head, parts = tree.open(node)
  local kind = self.kind_of[head]
  if not kind then return head, parts end
  local role, values, arguments = self.of[kind], {}, {}
  for i, position in ipairs(role.positions) do
    values[i] = parts[position]
  end
  for letter in core.kinds[kind].signature:gmatch(".") do
    local argument = table.remove(values, 1)
    if letter:find("%u") and type(argument) ~= "table" then
      argument = { argument }
      for i = 2, role.min do
        argument[i] = table.remove(values, 1)
      end
    end
    arguments[#arguments + 1] = argument
  end
  return kind, arguments
end

---A tree with the language's own forms in place of the kinds whose roles they have. It may raise.
---@param root plkit.Node
---@return plkit.Node
function Roles:translate(root)
  if not next(self.of) then return root end
  return tree.rewrite(root, function(head, parts)
    return self.of[head] and self:play(self.of[head], parts) or nil
  end)
end

-- Where all rules are text, no built-in kind runs. This language says what they would give.
local PLAIN = kit.language { rules = { expr = { kit.form("number", "$number", ast.Num) } } }

---@param made plkit.Sample?
---@param is_rough boolean do all values but numbers and booleans count as one?
---@return string? value
local function value_of(made, is_rough)
  local value = made and made.value
  local is_plain = value and (tonumber(value) or value == "true" or value == "false")
  return value and is_rough and not is_plain and "another value" or value
end

---@param probe plkit.Probe
---@return boolean
function Roles:passes(probe)
  local language = self.grower.language
  local is_text = language.semantics ~= nil and not language.semantics.book.definition.inherits
  for _, program in ipairs(probe) do
    local wanted =
      value_of(sample.answer(is_text and PLAIN or language, probe.like or program), is_text)
    local function gives_wanted(node)
      local built, own = pcall(self.translate, self, node)
      return built and wanted and value_of(sample.answer(language, own), is_text) == wanted
    end
    -- A lazy language may not force its result until something adds to it.
    local forced = core.is_expression(program) and ast.Add(program, ast.Num(0))
    if not (gives_wanted(program) or forced and gives_wanted(forced)) then return false end
  end
  return true
end

---Tries each free form in the role of each of the kinds from the i-th on.
---@param probe plkit.Probe
---@param kinds string[]
---@param i integer
---@return boolean found
function Roles:cast(probe, kinds, i)
  local kind = kinds[i]
  if not kind then return self:passes(probe) end
  for _, form in ipairs(self.grower.forms) do
    local is_free = not form.kind and not self.kind_of[form]
    local role = is_free and self:fit(form, kind)
    if role then
      self.of[kind], self.kind_of[form] = role, kind
      if self:cast(probe, kinds, i + 1) then return true end
      self.of[kind], self.kind_of[form] = nil, nil
    end
  end
  return false
end

---Can the language write this kind in an expression, by a form that is it or that has its role?
---@param kind string
---@param count integer? of items in its list
---@return boolean
function Roles:has(kind, count)
  local role, layouts = self.of[kind], self.grower.layouts
  if role and count and role.min and (count < role.min or count > role.max) then return false end
  local form = role and role.form or layouts:form_for(kind, count, self.rule)
  if not form then return false end
  return form.kind and core.kinds[kind].is_part or self:is_expression_rule(layouts.rule_of[form])
end

---The same, in an expression or in a statement.
---@param kind string
---@return boolean
function Roles:has_anywhere(kind)
  return (self.of[kind] or self.grower.layouts:form_for(kind)) ~= nil
end

---@param grower plkit.Grower
---@return plkit.Roles
function Roles.find(grower)
  local language, number = grower.language, grower.layouts:form_for("Num")
  local self = setmetatable({ grower = grower, of = {}, kind_of = {}, runnable = {} }, Roles)
  self.rule = language.rules.expr and "expr" or language.start
  if number and not grower:fits(number, self.rule) then
    self.rule = grower.layouts.rule_of[number]
  end
  for _, probe in ipairs(PROBES) do
    local missing = {}
    for _, kind in ipairs(probe.kinds) do
      local is_there = self:has_anywhere(kind)
      for _, other in ipairs(SAME_WORK[kind] or {}) do
        is_there = is_there or self:has_anywhere(other)
      end
      missing[#missing + 1] = not is_there and kind or nil
    end
    local is_possible = probe[1].kind ~= "Prog" or self:has_anywhere("Prog")
    if #missing > 0 and is_possible then self:cast(probe, missing, 1) end
  end
  return self
end

return Roles
