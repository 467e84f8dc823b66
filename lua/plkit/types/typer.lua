-- The `J` that a typing rule is given. docs/types.md describes each public method.

local Aim = require("plkit.types.premise")
local core = require("plkit.core")
local deep = require("plkit.deep")
local failure = require("plkit.failure")
local new_context = require("plkit.types.context")
local new_solution = require("plkit.types.solution")
local rule_name = require("plkit.kit.rule-name")
local show = require("plkit.types.show")
local template = require("plkit.syntax.template")
local terms = require("plkit.types.terms")
local tree = require("plkit.tree")
local variables = require("plkit.types.variables")

---What hears of a check as it goes on.
---@class plkit.TypeObserver
---@field enter fun(self, G: plkit.Context?, subject: any, relation: string?) a judgement begins
---@field named fun(self) its rule has a name: see Typer:rule_name
---@field leave fun(self, outcome: plkit.Node|boolean) and ends
---@field mark (fun(self): any)? gives its place, for the next two
---@field rewind (fun(self, mark: any, keeps_conditions: boolean?))? forgets what has been proved since
---@field abandon (fun(self, mark: any))? the judgements that have begun since do not hold
---@field where fun(self, text: string, ...: any)
---@field check fun(self, holds: boolean, expected: plkit.Node?): boolean? hears of a premise, and may forgive its failure

---@class plkit.Typer
---@field language plkit.Language
---@field origin integer of the program's spans
---@field solution plkit.Solution
---@field aim plkit.Aim the one that says nothing
---@field root plkit.Context
---@field depth integer
---@field judgements integer so far
---@field relations integer how many of those
---@field max_judgements integer
---@field node plkit.Node? that the innermost rule is about, or the last one that is in the source
---@field subject plkit.Node? that the rule which is just starting is about
---@field form plkit.Form|plkit.OtherJudgement|nil whose rule that is
---@field name string? that the rule has given itself
---@field goal {aim: plkit.Aim, e: plkit.Node, type: plkit.Node}? of the innermost J:expect
---@field implied table? see Aim:well_formed
---@field hint string? for the error that is about to be raised
---@field unbound plkit.Unbound? likewise
---@field is_disputed boolean?
---@field observer plkit.TypeObserver?
---@field holes table<plkit.Node, function>? for a generator: what gives the type of each placeholder
local Typer = {}
Typer.__index = Typer

-- Sugar may hold an operand twice, so a short program can have very many judgements. A check may have
-- so many for each GiB of the run's memory, and never fewer. Those of relations such as `<:` are
-- quick, and count apart.
local JUDGEMENTS, GIB = 1000000, 1 << 30

local MAX_DEPTH = 510000

local fields, is_expression, written, unpack =
  core.fields, core.is_expression, core.written, table.unpack

local SHALLOW = 1000 -- a depth at which no judgement needs a fresh stack

for _, name in ipairs {
  "at",
  "because",
  "near",
  "fail",
  "require",
  "fit",
  "expect",
  "shape",
  "unify",
  "well_formed",
} do
  local method = Aim[name]
  Typer[name] = function(self, ...)
    if getmetatable(self) ~= Typer then
      error(("write `J:%s(…)`, with a colon"):format(name), 2)
    end
    return method(self.aim, ...)
  end
end

---Raises a mistake of the rule's author.
---@param holds any
---@param message string
function Typer.demand(_, holds, message)
  if not holds then error(message, 0) end
end

---@param t any
---@param user string
---@return plkit.Node t
function Typer:demand_type(t, user)
  if t and rawequal(t, self.last_type) then return t end
  local kind, size, depth = core.measure(t)
  if not kind then
    local given = core.is_node(t) and "an expression" or tostring(t)
    error(("%s needs a type, and not %s"):format(user, given), 0)
  end
  if not (self.language.type_forms[kind] or kind == "?" or core.kinds[kind]) then
    error(("%s is a tree of `%s`, which is no form of types"):format(user, kind), 0)
  end
  if size > terms.MAX_DEPTH then terms.check_measures(size, depth) end
  self.last_type = t
  return t
end

function Typer:check_limits()
  if
    self.judgements - self.relations > self.max_judgements or self.relations > self.max_judgements
  then
    local detail = ("its types take more than %d judgements"):format(self.max_judgements)
    error(failure.limit("input limit", detail, "memory", {}))
  elseif self.depth > MAX_DEPTH then
    error(failure.new("stack overflow", "a typing rule's premises go on without end"))
  end
end

---Runs a rule as one more judgement.
---@param form plkit.Form|plkit.OtherJudgement
---@param node plkit.Node?
---@param rule function
---@param ... any
---@return any
function Typer:apply(form, node, rule, ...)
  local depth, outer_form, outer_node, outer_name = self.depth + 1, self.form, self.node, self.name
  local observer, count = self.observer, self.judgements + 1
  local outcome
  self.judgements, self.depth, self.form, self.node, self.name =
    count, depth, form, node or outer_node, nil
  if count > self.max_judgements or depth > MAX_DEPTH then self:check_limits() end
  if observer then observer:named() end
  if depth < SHALLOW then
    outcome = rule(self, ...)
  else
    outcome = deep(depth, rule, self, ...)
  end
  if observer then observer:leave(outcome) end
  self.depth, self.form, self.node, self.name = depth - 1, outer_form, outer_node, outer_name
  return outcome
end

-- For each form whose node is just a constructor's: where that has a list for the form's one hole.
local bare_lists = setmetatable({}, {
  __mode = "k",
  __index = function(known, form)
    local at = core.kinds[form.direct].signature:find("%u")
    local hole = at and template.holes(form.pieces)[at - template.OPERANDS[form.role]]
    known[form] = at and not (hole and hole.item) and at or false
    return known[form]
  end,
})

---Sugar without a typing rule takes that of what it means.
---@param language plkit.Language
---@param node plkit.Node
---@return plkit.Form
---@return any[]? holes
---@return plkit.Node? bare in place of those: the node whose fields they are
local function typed_form(language, node)
  local form, holes, meaning = written(node, true)
  if form and language.typing[form.name] then return form, holes end
  if meaning then return typed_form(language, meaning) end
  form = not form and language.typed_kinds[node.kind]
  if not form then
    error(("%s has no typing rule for a `%s` node"):format(language.name, node.kind), 0)
  end
  local at = bare_lists[form]
  if not at then return form, nil, node end
  holes = { fields(node) }
  holes[at] = holes[at][1]
  return form, holes
end

---Γ ⊢ e : τ
---@param G plkit.Context
---@param e plkit.Node
---@param wanted plkit.Node|string|nil the type or the form of type that the rule goes on to ask for
---@return plkit.Node
function Typer:type(G, e, wanted)
  if not (is_expression(e) and type(G) == "table" and G.shared) then
    error("write `J:type(G, e)`, with a context and an expression", 0)
  end
  if self.holes and self.holes[e] then return self.holes[e](G, wanted) end
  -- This is Typer:apply written out, as most of a check is spent here.
  local language, observer = self.language, self.observer
  local form, holes, bare = typed_form(language, e)
  local rule = language.typing[form.name]
  local depth, count, outer_form, outer_node, outer_name =
    self.depth + 1, self.judgements + 1, self.form, self.node, self.name
  if observer then observer:enter(G, e) end
  self.judgements, self.depth, self.form, self.node, self.name = count, depth, form, e, nil
  if count > self.max_judgements or depth > MAX_DEPTH then self:check_limits() end
  if observer then observer:named() end
  local t
  if depth >= SHALLOW then
    t = deep(depth, rule, self, G, unpack(holes or { fields(bare) }))
  elseif bare then
    t = rule(self, G, fields(bare))
  else
    t = rule(self, G, unpack(holes))
  end
  if not t then error("the rule returned no type", 0) end
  if not rawequal(t, self.last_type) then self:demand_type(t, "the rule's result") end
  if observer then observer:leave(t) end
  self.depth, self.form, self.node, self.name = depth - 1, outer_form, outer_node, outer_name
  return t
end

---Without a rule of its own, a variable is well formed if it is declared, and any other tree if its
---kids are, with the names that it binds.
---@param self plkit.Typer
---@param G plkit.Context
---@param ... any
local function well_formed_kids(self, G, ...)
  local form, parts = self.form, { ... }
  if form.name == self.language.types.variable then
    self:near(parts[1], G):require(G:declared(parts[1]), "unknown type variable `$1`", parts[1])
  end
  tree.each_kid(parts, function(kid, position)
    local inner = G
    for _, name in ipairs(tree.bound_in(form, parts, position)) do
      inner = inner:declare(name)
    end
    if not core.is_expression(kid) then self:well_formed(inner, kid) end
  end)
end

---@param self plkit.Typer
---@param rule function
---@param ... any
local function well_formed_rule(self, rule, ...)
  self:demand(rule(self, ...) ~= false, "the rule returned false; it should fail by J:require")
end

---@param G plkit.Context
---@param node plkit.Node
function Typer:prove_well_formed(G, node)
  self:demand(type(G) == "table" and G.shared, "write `J:well_formed(G, t)`, with a context")
  local head, parts = terms.open(node, true)
  self:demand(head and head.is_tree, "J:well_formed takes a tree of the language's own sort")
  if self.observer then self.observer:enter(G, node) end
  local rule = self.language.well_formed[head.name] or well_formed_kids
  local is_here = not self.implied and select(3, core.span(node)) == self.origin
  local form = self.language.type_forms[head.name] or head
  self.subject = node
  self:apply(form, is_here and node or nil, well_formed_rule, rule, G, table.unpack(parts))
end

---Proves a relation between types, such as `<:`.
---@param other plkit.OtherJudgement whose rule says whether it holds
---@param ... any
---@return boolean
function Typer:prove(other, ...)
  if not (type(other) == "table" and other.relation) then
    error("J:prove takes a judgement from kit.judgement", 0)
  end
  return self:relate(other, ...) and true or false
end

-- The next few are for rules in text: see rules/translate/.

---@param other plkit.OtherJudgement
---@param ... any
---@return any outcome a list of what it gives, if it holds and gives anything
function Typer:relate(other, ...)
  if self.observer then self.observer:enter(nil, { ... }, other.relation, other.template) end
  self.relations = self.relations + 1
  return (self:apply(other, nil, other.prove, ...))
end

---Calls a function, which is part of the rule that calls it.
---@param other plkit.OtherJudgement
---@param ... any
---@return any[]|false
function Typer:call(other, ...)
  local observer = self.observer
  local mark = observer and observer.mark and observer:mark()
  self.relations = self.relations + 1
  self.judgements, self.depth = self.judgements + 1, self.depth + 1
  self:check_limits()
  local result = deep(self.depth, other.prove, self, ...)
  self.depth = self.depth - 1
  if mark and not result then observer:rewind(mark) end
  return result
end

---Where a rule starts, for another to start from.
---@param keeps boolean? the outcomes of premises, for Typer:attempt
---@return table|false false if there can be nothing to undo
function Typer:mark(keeps)
  local observer = self.observer
  if not (keeps or observer or self.solution.count > 0) then return false end
  return { changes = #self.solution.changes, told = observer and observer.mark and observer:mark() }
end

---@param mark table|false
function Typer:retry(mark)
  self.solution:undo(mark and mark.changes or 0)
  self:name_rule(nil)
  if mark and mark.told then self.observer:rewind(mark.told) end
end

---Proves a premise that may fail without failing the check.
---@param premise function
---@param mark table of its rule, which keeps the outcome
---@param key integer? that the same premise has in the other rules
---@return boolean holds
---@return any result or else the type error
function Typer:attempt(premise, mark, key)
  if mark[key or 0] then return table.unpack(mark[key]) end
  local depth, form, node, name, goal, implied =
    self.depth, self.form, self.node, self.name, self.goal, self.implied
  local open = mark.told and self.observer:mark()
  local holds, result = pcall(premise)
  if not holds then
    if not (failure.is(result) and result.kind == "type error") then error(result, 0) end
    local context = failure.context(result)
    if not context.from and self.node and select(3, core.span(self.node)) == self.origin then
      context.from, context.to = core.span(self.node)
    end
    self.depth, self.form, self.node, self.name, self.goal, self.implied =
      depth, form, node, name, goal, implied
    self.hint, self.unbound = nil, nil
    if open then self.observer:abandon(open) end
  end
  if key and not self.observer and self.solution.count == 0 then mark[key] = { holds, result } end
  return holds, result
end

---@param name string? nil for its form's own
function Typer:name_rule(name)
  self.name = name
  if self.observer then self.observer:named() end
end

---@param node plkit.Node
---@return boolean is_part is it no type and no expression, but such as a case, and named by its first hole?
function Typer:is_part(node)
  return type(node[1]) == "string"
    and (core.kinds[node.kind] ~= nil or not self.language.is_type_form[node.kind])
    and node.kind ~= "?"
end

---@param a plkit.Node
---@param b plkit.Node
---@return boolean
function Typer:equal(a, b)
  a, b = self:resolve(a), self:resolve(b)
  return a == b or variables.equal(self.language, a, b)
end

---May the first type stand for the second?
---@param found plkit.Node
---@param expected plkit.Node
---@return boolean
function Typer:fits(found, expected)
  local relation = self.language.types.fits
  if relation then return self:relate(relation, found, expected) and true or false end
  return found == expected or self:equal(found, expected)
end

---τ[α ← τ′, …]
---@param t plkit.Node
---@param names string|string[]
---@param types plkit.Node|plkit.Node[]
---@return plkit.Node
function Typer:substitute(t, names, types)
  local by_name = {}
  for i, name in ipairs(type(names) == "table" and names or { names }) do
    self:demand(type(name) == "string", "J:substitute takes a type, then names, then their types")
    by_name[name] = type(types) ~= "table" and types or types[i]
  end
  self:demand_type(t, "J:substitute")
  if not next(by_name) then return t end
  local result, renamed = variables.substitute(self.language, t, by_name)
  if renamed then self:dispute() end
  return result
end

---@param t plkit.Node
---@return table<string, boolean> names of the type variables that are free in it
function Typer:free(t)
  return variables.free(self.language, self:demand_type(t, "J:free"))
end

---@return plkit.Node unknown
function Typer:fresh()
  return self.solution:fresh()
end

---@param t plkit.Node
---@return plkit.Node
function Typer:resolve(t)
  return self.solution:resolve(self:demand_type(t, "J:resolve, J:equal or J:show"))
end

---@param G plkit.Context
---@param t plkit.Node
---@return plkit.Scheme scheme over the unknowns of the type that are not free in Γ
function Typer:generalize(G, t)
  return { forall = self.solution:newer_than(self:demand_type(t, "J:generalize"), G.unknowns) }
end

---@param t plkit.Node
---@param scheme plkit.Scheme from J:generalize, or one that has no parameters
---@param types plkit.Node[]? for its parameters; fresh unknowns by default
---@return plkit.Node
function Typer:instantiate(t, scheme, types)
  local others = {}
  for i, unknown in ipairs(scheme.forall or {}) do
    others[unknown[1]] = types and types[i] or self:fresh()
  end
  return next(others) and self.solution:resolve(t, others) or t
end

---@return plkit.Context
function Typer:empty()
  return self.root
end

---@param t plkit.Node
---@return string
function Typer:show(t)
  return show(self.language, self:resolve(t))
end

---@param name string
function Typer:rule(name)
  self:demand(type(name) == "string", "a rule's name must be a string")
  self:name_rule(name)
end

---@param text string
---@param ... any
function Typer:where(text, ...)
  self:demand(type(text) == "string", "J:where takes a text, and then its values")
  if self.observer then self.observer:where(text, ...) end
end

---Notes that a right type checker might give another answer, so that `check` asks none about it.
function Typer:dispute()
  self.is_disputed = true
end

---The name of the innermost rule.
---@return string
function Typer:rule_name()
  return rule_name(self.language, self.form, self.name)
end

---@param language plkit.Language
---@param origin integer
---@param observer plkit.TypeObserver?
---@param memory integer? the run's option
---@return plkit.Typer
return function(language, origin, observer, memory)
  local self =
    { language = language, origin = origin, observer = observer, depth = 0, judgements = 0 }
  self.relations = 0
  self.max_judgements = math.floor(JUDGEMENTS * math.max((memory or 0) / GIB, 1))
  self.solution, self.aim = new_solution(), setmetatable({ J = self }, Aim)
  self.root = new_context(self)
  return setmetatable(self, Typer)
end
