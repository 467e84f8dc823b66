-- The rules of core/rules/rules.c, by kind, as a handout states them. They run on the symbolic `J`
-- alone. A spec holds them to the derivations that the real ones give.

local tree = require("plkit.tree")

local rules = {}

local JUMPS = "↑"

---A constructor takes one item for a list of one.
local function list(part)
  return type(part) == "table" and part or { part }
end

local function eval_all(J, env, expressions)
  local values = {}
  for i, e in ipairs(list(expressions)) do
    values[i] = J:eval(env, e)
  end
  return values
end

local function bind_all(env, names, values)
  for i, x in ipairs(list(names)) do
    env = env:bind(x, values[i])
  end
  return env
end

local function fresh_values(J, count)
  local values = {}
  for i = 1, count do
    values[i] = J:fresh("v")
  end
  return values
end

local function constant(key)
  return function(J)
    return J:value("$1", J.draft.language.show[key])
  end
end

rules.True, rules.False = constant("yes"), constant("no")
rules.Nil, rules.Unit = constant("empty_list"), constant("unit")

function rules.Num(J, _, n)
  local v = J:value(J.draft.language.multi and "($1)" or "$1", n)
  v.sort = "number"
  return v
end

function rules.Multi(J, _, numbers)
  return J:value("($1)", numbers)
end

for kind in ("Add Sub Mul Div Mod Neg Min Max Eq Ne Lt Le Gt Ge"):gmatch("%S+") do
  rules[kind] = function(J, env, ...)
    return J:calculate(kind, table.unpack(eval_all(J, env, { ... })))
  end
end

function rules.Not(J, env, e)
  return J:value("¬$1", J:is(J:eval(env, e), "$1", J:fresh("b")))
end

function rules.Tuple(J, env, members)
  return J:value("($1)", eval_all(J, env, members))
end

function rules.Proj(J, env, e, i)
  local v, tuple = J:fresh("v"), J:eval(env, e)
  J:is(tuple, "(…, $1, …)", v)
  J:where("$1 is member $2", v, i)
  return v
end

function rules.Cons(J, env, head, tail)
  local v, rest = J:eval(env, head), J:expect("list", J:eval(env, tail))
  return J:value("$1 :: $2", v, rest)
end

for kind, position in pairs { Head = 1, Tail = 2 } do
  rules[kind] = function(J, env, e)
    local whole, parts = J:eval(env, e), fresh_values(J, 2)
    J:is(whole, "$1 :: $2", parts[1], parts[2])
    return parts[position]
  end
end

for kind, relation in pairs { IsEmpty = "=", NonEmpty = "≠" } do
  rules[kind] = function(J, env, e)
    return J:value("$1 " .. relation .. " $2", J:expect("list", J:eval(env, e)), rules.Nil(J))
  end
end

for kind, what in pairs {
  IsInt = "an integer",
  IsBoolean = "a boolean",
  IsTuple = "a tuple",
  IsList = "a list",
  IsFunction = "a function",
} do
  rules[kind] = function(J, env, e)
    return J:value("whether $1 is " .. what, J:eval(env, e))
  end
end

function rules.Prim(J, env, primitive, operands)
  return J:value("$1($2)", primitive.name, eval_all(J, env, operands))
end

function rules.Id(J, env, x)
  local v = env:lookup(x)
  if not J.features.LazyDef then return v end
  if J:choose(2) == 1 then
    J:where("$1 is no suspension", v)
    return v
  end
  J:rule("Id-Lazy")
  local e, its_env = J:fresh("e"), J:environment(J.draft:fresh("σ′"))
  J:is(v, "⟨⟨$1, $2⟩⟩", e, its_env)
  v = J:eval(its_env, e)
  J:write(env:address(x), v)
  return v
end

function rules.Assign(J, env, x, e)
  local v = J:eval(env, e)
  J:write(env:address(x), v)
  return v
end

function rules.Update(J, env, x, e)
  rules.Assign(J, env, x, e)
  return rules.Unit(J)
end

function rules.Val(J, env, x, e, body)
  return J:eval(env:bind(x, J:eval(env, e)), body)
end

rules.LetIn, rules.Var = rules.Val, rules.Val

function rules.Unpack(J, env, names, e, body)
  local tuple, values = J:eval(env, e), fresh_values(J, #list(names))
  J:is(tuple, "($1, …)", values)
  return J:eval(bind_all(env, names, values), body)
end

function rules.Fun(J, env, names, body)
  return J:closure(env, names, body)
end

function rules.Delay(J, env, e)
  return J:value("⟨⟨$1, $2⟩⟩", e, env)
end

function rules.Force(J, env, e)
  return J:prove({ relation = "⇓" }, J:eval(env, e))
end

function rules.Match(J, env, e, cases)
  local subject, case = J:eval(env, e), tree.meaning(list(cases)[#list(cases)])
  local values = fresh_values(J, #case[2])
  J:is(subject, "$1($2)", case[1], values)
  J:where("no earlier case is for $1", case[1])
  return J:eval(bind_all(env, case[2], values), case[3])
end

---What a definition binds its name to, in the environment that has them all.
local function defined(J, env, d)
  if d.kind == "LazyDef" then return rules.Delay(J, env, d[2]) end
  if d.kind == "Constructor" then return J:value("⟨$1⟩", d[1]) end
  if d.kind == "Constant" then return J:value("$1", d[1]) end
  return J:closure(env, d[2], d[3])
end

function rules.LetFun(J, env, definitions, body)
  local recursive, inner = J:environment(J.draft:fresh("σ′")), env
  for _, d in ipairs(list(definitions)) do
    d = tree.meaning(d)
    inner = inner:bind(d[1], defined(J, recursive, d))
  end
  J:where("$1 = $2", recursive, inner)
  return J:eval(recursive, body)
end

function rules.App(J, env, callee, arguments)
  local f, values = J:eval(env, callee), eval_all(J, env, arguments)
  local ways = { "closure" }
  ways[#ways + 1] = J.features.Constructor and "constructor" or nil
  ways[#ways + 1] = J.features.Vcc and not J.is_hidden and "continuation" or nil
  local way = ways[J:choose(#ways)]
  if way == "closure" and #values == 0 and J.features.Delay then
    local e, its_env = J:fresh("e"), J:environment(J.draft:fresh("σ′"))
    J:is(f, "⟨⟨$1, $2⟩⟩", e, its_env)
    return J:eval(its_env, e)
  end
  if way == "closure" then return J:apply(f, table.unpack(values)) end
  if way == "constructor" then
    local name = J:fresh("x")
    J:rule("Construct")
    J:is(f, "⟨$1⟩", name)
    return J:value("$1($2)", name, values)
  end
  if #values ~= 1 then J:fail() end
  J:rule("Resume")
  J:where("the run goes on at $1, with $2", J:expect("continuation", f), values[1])
  return J:symbol(JUMPS)
end

rules.Call = rules.App

function rules.FCall(J, env, name, arguments)
  local values = eval_all(J, env, arguments)
  J.arity = #values
  local f = J:global(name)
  return J:eval(bind_all(f.env, f.parameters, values), f.body)
end

function rules.If(J, env, condition, yes, no)
  local truth = J:expect("boolean", J:eval(env, condition))
  J:rule(truth and "If-True" or "If-False")
  return J:eval(env, truth and yes or no)
end

function rules.If0(J, env, condition, zero, other)
  local v, is_zero = J:eval(env, condition), J:choose(2) == 1
  J:rule(is_zero and "If0-Zero" or "If0-NonZero")
  if is_zero then
    J:is(v, "`0`")
  else
    J:where("$1 ≠ `0`", J:expect("number", v))
  end
  return J:eval(env, is_zero and zero or other)
end

for kind, goes_on in pairs { And = true, Or = false } do
  rules[kind] = function(J, env, left, right)
    local v = J:eval(env, left)
    return J:expect("boolean", v) == goes_on and J:eval(env, right) or v
  end
end

function rules.Seqn(J, env, parts)
  return table.remove(eval_all(J, env, parts))
end

function rules.NewBox(J, env, e)
  return J:allocate(J:eval(env, e))
end

function rules.OpenBox(J, env, e)
  return J:read(J:eval(env, e))
end

function rules.SetBox(J, env, box, e)
  local a, v = J:expect("box", J:eval(env, box)), J:eval(env, e)
  J:write(a, v)
  return v
end

function rules.Rec(J, env, fields)
  local entries = {}
  for i, field in ipairs(list(fields)) do
    field = tree.meaning(field)
    local v = J:eval(env, field[2])
    entries[i] = J:value("$1 = $2", field[1], J.draft.language.store and J:allocate(v) or v)
  end
  return J:value("{$1}", entries)
end

local function field_of(J, record, name)
  local held = J:fresh(J.draft.language.store and "a" or "v")
  J:is(record, "{…, $1 = $2, …}", name, held)
  return held
end

function rules.Get(J, env, e, name)
  local held = field_of(J, J:eval(env, e), name)
  return J.draft.language.store and J:value("$M($1)", held) or held
end

function rules.Set(J, env, record, name, e)
  assert(J.draft.language.store, "a field without an address changes in place")
  local a, v = field_of(J, J:eval(env, record), name), J:eval(env, e)
  J:write(a, v)
  return v
end

function rules.Vcc(J, env, x, body)
  local k = J:fresh("κ")
  J:where("$1 is the continuation of this judgement", k)
  return J:eval(env:bind(x, k), body)
end

function rules.Return(J, env, e)
  J:where("the call of the enclosing function gives $1", J:eval(env, e))
  return J:symbol(JUMPS)
end

function rules.Throw(J, env, e)
  J:where("the innermost `try` in force catches $1", J:eval(env, e))
  return J:symbol(JUMPS)
end

function rules.Try(J, env, body, handler)
  local v = J:eval(env, body)
  if J:choose(2) == 1 then return v end
  local thrown = J:fresh("v")
  J:rule("Try-Catch")
  J:is(v, JUMPS)
  J:where("caught $1", thrown)
  return J:apply(J:eval(env, handler), thrown)
end

return rules
