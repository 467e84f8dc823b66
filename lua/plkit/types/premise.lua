-- The premises of a typing rule that can fail, and the type errors that they raise.
--
-- A premise is aimed: it knows what to underline, and what else to point at. `J:at` and `J:because`
-- make an aim, and a premise that is called on J itself has none.

local core = require("plkit.core")
local display = require("plkit.text.display")
local failure = require("plkit.failure")
local spelling = require("plkit.text.spelling")

---@class plkit.Aim
---@field J plkit.Typer
---@field node plkit.Node?
---@field label string?
---@field cause plkit.Node? where the expectation comes from
---@field reason string?
---@field unknown {name: string, among: any}? a name that may be misspelt
local Aim = {}
Aim.__index = Aim

local TYPE_COLUMNS = 120

-- These have the type of their last expression, so that is the one to underline.
local ENDS_IN_BODY = { Val = 3, LetIn = 3, Var = 3, LetFun = 2, Seqn = 1 }

---@param node plkit.Node
---@return plkit.Node
local function last_expression(node)
  while core.is_expression(node) and ENDS_IN_BODY[node.kind] do
    local part = node[ENDS_IN_BODY[node.kind]]
    node = type(part) == "table" and part[#part] or part
  end
  return node
end

---@param J plkit.Typer
---@param node any
---@return boolean
local function is_written(J, node)
  return core.is_node(node) and J.origin ~= 0 and select(3, core.span(node)) == J.origin
end

---Did sugar make the node? It then has the span of the whole form, and the student cannot see it.
---@param J plkit.Typer
---@param node any
---@return boolean
local function is_hidden(J, node)
  if not (is_written(J, node) and core.is_expression(node) and J.node) then return false end
  local from, to = core.span(node)
  local whole_from, whole_to = core.span(J.node)
  return from == whole_from and to == whole_to and not rawequal(node, J.node)
end

---@param J plkit.Typer
---@param text string?
---@param values any[] for its $1, $2, …
---@return string?
local function fill(J, text, values)
  return text
    and text:gsub("%$(%d)", function(index)
      local value = values[tonumber(index)]
      return display.excerpt(core.is_node(value) and J:show(value) or tostring(value), TYPE_COLUMNS)
    end)
end

---@param node plkit.Node? to underline; by default, the form whose rule this is
---@param label string? to write under it
---@return plkit.Aim
function Aim:at(node, label)
  return self:with(node, label, self.cause, self.reason)
end

---@param cause plkit.Node? where the expectation comes from
---@param reason string to write under that, or as a note if it is not in the source
---@return plkit.Aim
function Aim:because(cause, reason)
  return self:with(self.node, self.label, cause, reason)
end

---Both of those at once.
---@param node plkit.Node?
---@param label string?
---@param cause plkit.Node?
---@param reason string?
---@return plkit.Aim
function Aim:with(node, label, cause, reason)
  return setmetatable(
    { J = self.J, node = node, label = label, cause = cause, reason = reason },
    Aim
  )
end

---@param name string that the premise is about
---@param among plkit.Context|any[] the types of a context, or names, or nodes that start with theirs
---@return plkit.Aim
function Aim:near(name, among)
  local aim = self:at(self.node, self.label)
  aim.unknown = { name = name, among = among }
  return aim
end

---The types that a context declares, and then those that are a single word of the language.
---@param J plkit.Typer
---@param G plkit.Context
---@return string[]
local function type_names(J, G)
  local names, forms = G:names("types"), J.language.type_forms
  for _, name in ipairs(spelling.sorted_keys(forms)) do
    local pieces = forms[name].pieces
    if #pieces == 1 and pieces[1].type == "token" then table.insert(names, pieces[1].text) end
  end
  return names
end

---@param aim plkit.Aim
---@return string?
local function suggestion(aim)
  if not aim.unknown then return nil end
  local name, among = aim.unknown.name, aim.unknown.among
  local names, longer = {}, {}
  for i, item in ipairs(among.shared and type_names(aim.J, among) or among) do
    names[i] = core.is_node(item) and item[1] or item
    if names[i]:lower():find(name:lower(), 1, true) == 1 then table.insert(longer, names[i]) end
  end
  local near = spelling.nearest(name, names) or #name > 2 and #longer == 1 and longer[1]
  return near and ("did you mean `%s`?"):format(near) or nil
end

---Raises a type error.
---@param message string in which $1, $2, … stand for the values, as they do in the labels
---@param ... any
function Aim:fail(message, ...)
  local J, aim, values = self.J, self, { ... }
  J:demand(type(message) == "string", "a type error needs its message, as a string")
  local outer = J.implied
  if outer then -- a part of a type is at fault, but the type is not written here
    aim, values = outer.aim, { outer.type, ... }
    message = outer.message or fill(J, message, { ... })
  end
  if is_hidden(J, aim.node) then
    aim = core.is_expression(aim.cause) and J:at(aim.cause, aim.reason)
      or J:because(aim.cause, aim.reason)
  elseif is_hidden(J, aim.cause) then
    aim = J:at(aim.node, aim.label)
  end
  local context =
    { hint = J.hint or suggestion(self), unbound = J.unbound, label = fill(J, aim.label, values) }
  local blamed = aim.node and last_expression(aim.node)
  if is_written(J, blamed) then
    context.from, context.to = core.span(blamed)
  end
  if is_written(J, aim.cause) then
    local from, to = core.span(last_expression(aim.cause))
    context.related = { from = from, to = to, label = fill(J, aim.reason, values) }
  else
    context.note = fill(J, aim.reason, values)
  end
  error(failure.new("type error", fill(J, message, values), context))
end

---@param holds any
---@param message string as for `fail`
---@param ... any
---@return any holds
function Aim:require(holds, message, ...)
  local observer = self.J.observer
  local is_forgiven = observer and observer:check(holds and true or false)
  if not (holds or is_forgiven) then self:fail(message, ...) end
  return holds
end

---The aim for a type that is not the expected one.
---@param self plkit.Aim
---@param e plkit.Node
---@param expected plkit.Node
---@return plkit.Aim
local function at_mismatch(self, e, expected)
  local J, aim = self.J, self:at(self.node or e, self.label or "expected `$2`, found `$1`")
  if is_written(J, aim.cause) then return aim end
  if is_written(J, expected) then
    return aim:because(expected, aim.reason or "expected because of this")
  end
  return aim.reason and aim
    or aim:because(nil, "the rule " .. J:rule_name() .. " expects `$2` here")
end

---Two branches differ. If the whole must have the type of the later one, the earlier is at fault.
---@param self plkit.Aim
---@param found plkit.Node
---@return boolean
local function is_cause_at_fault(self, found)
  local J, goal = self.J, self.J.goal
  if not (goal and is_written(J, self.cause) and core.is_expression(self.cause)) then
    return false
  end
  local is_branch = core.span(self.cause) > core.span(J.node)
  return is_branch and rawequal(last_expression(goal.e), J.node) and J:equal(found, goal.type)
end

---The type that `e` was found to have may stand for the expected one.
---@param e plkit.Node
---@param found plkit.Node
---@param expected plkit.Node
---@param message string? in place of the language's own
---@return plkit.Node expected
function Aim:fit(e, found, expected, message)
  local J = self.J
  J:demand_type(expected, "J:expect or J:fit")
  if rawequal(found, expected) and not (J.observer or J.language.types.fits) then
    return expected
  end
  local fits = J:fits(J:demand_type(found, "J:fit"), expected)
  local is_forgiven = J.observer and J.observer:check(fits, expected)
  if fits or is_forgiven then return expected end
  if not message and is_cause_at_fault(self, found) then
    self, e, found, expected = J.goal.aim:at(nil), self.cause, expected, J.goal.type
  end
  at_mismatch(self, e, expected):fail(message or J.language.types.mismatch, found, expected)
end

---Γ ⊢ e : τ, where τ may stand for the expected type.
---@param G plkit.Context
---@param e plkit.Node
---@param expected plkit.Node
---@param message string? in place of the language's own
---@return plkit.Node expected
function Aim:expect(G, e, expected, message)
  local J, outer = self.J, self.J.goal
  J.goal = { aim = self, e = e, type = expected }
  local found = J:type(G, e, expected)
  J.goal = outer
  return (self:fit(e, found, expected, message))
end

---Γ ⊢ e : τ, where τ has this form.
---@param G plkit.Context
---@param e plkit.Node
---@param form string
---@param message string in which $1 is τ
---@return any ... the parts of τ
function Aim:shape(G, e, form, message)
  local J = self.J
  if not J.language.type_forms[form] then
    error(("J:shape was given `%s`, which is no form of types"):format(form), 0)
  end
  local t = J.solution:head(J:type(G, e, form))
  if J.observer then J.observer:check(t.kind == form) end
  if t.kind ~= form then
    self:at(self.node or e, self.label or "this has type `$1`"):fail(message, t)
  end
  return core.fields(t)
end

---Makes two types the same, by solving unknowns.
---@param a plkit.Node
---@param b plkit.Node
function Aim:unify(a, b)
  local J = self.J
  J:demand_type(a, "J:unify")
  J:demand_type(b, "J:unify")
  if J.observer then J.observer:where("unify($1, $2)", a, b) end
  local left, right = J.solution:unify(a, b)
  local is_forgiven = J.observer and J.observer:check(not left)
  if not left or is_forgiven then return end
  if left.kind == "?" or right.kind == "?" then J.hint = "a type cannot hold itself" end
  self:fail(fill(J, J.language.types.mismatch, { left, right }), a, b)
end

---Γ ⊢ τ for a type, or for any other part that is no expression. With an aim, the type is that of
---the expression aimed at, and is $1 in the label and in the message.
---@param G plkit.Context
---@param node plkit.Node|plkit.Node[]
---@param message string? in place of that of the part at fault
---@return any node
function Aim:well_formed(G, node, message)
  local J, outer = self.J, self.J.implied
  for _, each in ipairs(type(node) == "table" and node or { node }) do
    J.implied = self.node and { aim = self, type = each, message = message } or outer
    J:prove_well_formed(G, each)
  end
  J.implied = outer
  return node
end

return Aim
