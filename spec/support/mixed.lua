-- Random trees that mix every kind of node, which no one language can write. They are built by
-- type, so that most run for a while, and a few parts are wrong on purpose, so that some fail.

local new_random = require("plkit.generate.random")
local pl = require("plkit")

local NAMES = { "a", "b", "c", "d", "e" } -- few, so that they shadow each other
local GLOBALS = { "unary", "binary" } -- the functions that a Prog may have
local TYPES = {
  "int",
  "int",
  "int",
  "bool",
  "list",
  "pair",
  "box",
  "record",
  "fun1",
  "fun2",
  "variant",
  "delay",
}
local NOT_EXPRESSIONS = {}
for kind in ("Def MemoDef LazyDef Constructor Constant Case FDef Field Prog"):gmatch("%a+") do
  NOT_EXPRESSIONS[kind] = true
end

-- A parent language, which says how values show; the integers; and literals at their edges.
local MODELS = {
  { "xfiber", "unbounded", { 1 << 62, -(1 << 62), math.mininteger, "18446744073709551616" } },
  { "xfiber", { bits = 4, overflow = "wrap" }, { 7, -8 } },
  { "xfiber", { bits = 8, overflow = "trap" }, { 127, -128 } },
  { "mvae", { bits = 32, overflow = "wrap" }, { (1 << 31) - 1, -(1 << 31) } },
  { "srbfae", { bits = 63, overflow = "wrap" }, { (1 << 62) - 1, -(1 << 62) } },
  { "xfiber", { bits = 64, overflow = "trap" }, { 1 << 62, math.maxinteger, math.mininteger } },
}

---A place in a tree that wants an expression. It inherits what it does not set from its parent.
---@class mixed.Place
---@field type string one of TYPES, or "fun0"; a function takes and gives integers
---@field depth integer how many more productions may nest here
---@field scope table<string, string> the type of each name, as "to int" for a continuation
---@field globals integer how many of GLOBALS the tree defines
---@field ast table<string, function> pl.ast, and `Log(e)`, which is e with an effect
local Place = { scope = {}, type = "int" }

function Place:but(changes)
  changes.__index = self
  return setmetatable(changes, changes)
end

---The same place with more names in scope, all of one type.
function Place:with(type, ...)
  local scope = setmetatable({}, { __index = self.scope })
  for _, name in ipairs { ... } do
    scope[name] = type
  end
  return self:but { scope = scope }
end

---A name in scope whose type matches the pattern, if there is one.
function Place:find(pattern)
  local start = self.random:between(1, #NAMES)
  for i = start, start + #NAMES - 1 do
    local name = NAMES[i % #NAMES + 1]
    if self.scope[name] and self.scope[name]:find(pattern) then return name end
  end
end

---A part that is more often of the wrong type. Effects in later parts show when it is checked.
function Place:suspect(type)
  return self:part(self.random:chance(4) and "bool" or type)
end

---A production takes a place and gives an expression, or nil if it does not fit there. This makes
---the one for any of these constructors on parts of these types.
local function plain(kinds, ...)
  local types = { ... }
  return function(at)
    local kind, parts = at.random:pick(kinds), {}
    for i, type in ipairs(types) do
      parts[i] = at:part(type)
    end
    if kind == "Seqn" or kind == "Tuple" then return at.ast[kind](parts) end
    return at.ast[kind](table.unpack(parts))
  end
end

local function number(at)
  return at.ast.Num(at.random:chance(9) and at.random:pick(at.extremes) or at.random:between(-1, 3))
end

local function variable(at)
  local name = at:find("^" .. at.type)
  return name and at.ast.Id(name)
end

local function binding(at)
  local name, type = at.random:pick(NAMES), at.random:pick(TYPES)
  return at.ast[at.random:pick { "Val", "LetIn", "Var" }](
    name,
    at:part(type),
    at:with(type, name):part()
  )
end

local function unpacking(at)
  local names = at.random:sample(NAMES, at.random:chance(5) and 3 or 2)
  return at.ast.Unpack(names, at:part("pair"), at:with("int", table.unpack(names)):part())
end

local function arguments(at, arity)
  local parts = {}
  for i = 1, at.random:chance(2) and arity + 1 or arity do
    parts[i] = at.random:chance(40) and variable(at) or at:part("int")
  end
  return parts
end

local function call(at)
  local name = at.random:chance(70) and at:find("^fun")
  local arity = name and tonumber(at.scope[name]:match("%d")) or at.random:between(0, 2)
  local callee = name and at.ast.Id(name) or at:suspect("fun" .. arity)
  return at.ast[at.random:pick { "App", "Call" }](callee, arguments(at, arity))
end

local function global_call(at)
  local arity = at.random:between(1, 2)
  if arity > at.globals and at.random:chance(98) then return nil end
  return at.ast.FCall(GLOBALS[arity], arguments(at, arity))
end

local function capture(at)
  local name = at.random:pick(NAMES)
  return at.ast.Vcc(name, at:with("to " .. at.type, name):part())
end

local function escape(at)
  local name = at:find("^to ")
  return name and at.ast.App(at.ast.Id(name), at:part(at.scope[name]:match("^to (.*)")))
end

local function returning(at)
  if at.in_function or at.random:chance(2) then return at.ast.Return(at:part("int")) end
end

local function throwing(at)
  if at.in_try or at.random:chance(5) then return at.ast.Throw(at:part("int")) end
end

local function saving(at)
  if not at.can_save then return nil end
  local keep = at.ast.SetBox(at.ast.Id("saved"), at.ast.Id("k"))
  return at.ast.Vcc("k", at.ast.Seqn { keep, at:part() })
end

local function catching(at)
  local inside = at:but { in_try = true }
  local body = at.random:chance(60) and at.random:pick { call, saving }(inside) or inside:part()
  return at.ast.Try(at.random:chance(30) and at.ast.Throw(body) or body, at:suspect("fun1"))
end

---Parameters and a body. It is often a call or a jump, as those differ in tail position. Many
---bodies count the first parameter down, so that recursion ends.
local function abstraction(at, arity)
  local ast, names = at.ast, at.random:sample(NAMES, arity)
  local inside = at:with("int", table.unpack(names)):but { type = "int", in_function = true }
  local ending = at.random:pick { call, call, capture, catching, catching, returning, throwing }
  local body = at.depth > 0 and at.random:chance(60) and ending(inside) or inside:part()
  if arity == 0 or at.random:chance(50) then return names, body end
  local counted = ast.Val(names[1], ast.Sub(ast.Id(names[1]), ast.Num(1)), body)
  return names, ast.If(ast.Le(ast.Id(names[1]), ast.Num(0)), ast.Log(ast.Id(names[arity])), counted)
end

local function lambda(at)
  return at.ast.Fun(abstraction(at, tonumber(at.type:match("%d"))))
end

---A unary function and perhaps a binary one, and calls of them, of which one may be a memo hit.
local function group(at)
  local ast, names = at.ast, at.random:sample(NAMES, at.random:between(1, 2))
  local inner, defs = at:with("fun1", names[1]):with("fun2", names[2]), {}
  for arity, name in ipairs(names) do
    defs[arity] = ast[at.random:pick { "Def", "MemoDef" }](name, abstraction(inner, arity))
  end
  local function use(arity)
    local first = ast.Num(at.random:between(1, 2))
    return ast.Log(ast.App(ast.Id(names[arity]), { first, arity == 2 and number(at) or nil }))
  end
  return ast.LetFun(defs, ast.Seqn { use(1), use(#names), use(1), inner:part() })
end

---Runs a part and then, once, goes back into it at the last continuation that `saving` kept.
local function reentering(at)
  local ast, Id, inner = at.ast, at.ast.Id, at:but { can_save = true, depth = at.depth + 1 }
  local wanted = ast.And(ast.OpenBox(Id("first")), ast.IsFunction(ast.OpenBox(Id("saved"))))
  local resume = ast.App(ast.OpenBox(Id("saved")), number(at))
  local finish = ast.If(wanted, ast.Seqn { ast.SetBox(Id("first"), ast.False()), resume }, Id("v"))
  local body = ast.Val("v", at.random:chance(60) and catching(inner) or inner:part(), finish)
  return ast.Val("saved", ast.NewBox(ast.Nil()), ast.Val("first", ast.NewBox(ast.True()), body))
end

local function multi(at)
  return at.ast.Multi(at.random:sample({ -1, 0, 1, 2 }, at.random:between(0, 2)))
end

local function field_name(at)
  return at.random:chance(15) and "missing" or at.random:pick { "x", "y" }
end

local function member(at)
  if at.random:chance(50) then return at.ast.Proj(at:part("pair"), at.random:between(1, 2)) end
  return at.ast.Get(at:part("record"), field_name(at))
end

local function assignment(at)
  if at.random:chance(50) then return at.ast.SetBox(at:suspect("box"), at:part()) end
  return at.ast.Set(at:suspect("record"), field_name(at), at:part())
end

local function record(at)
  local Field, names = at.ast.Field, at.random:sample({ "x", "y" }, 2)
  return at.ast.Rec { Field(names[1], at:part("int")), Field(names[2], at:part("int")) }
end

local function list(at)
  return at.ast.Cons(at:part("int"), at.depth > 0 and at:part() or at.ast.Nil())
end

---A store into a name, whatever has bound it, and then perhaps a use of that name.
local function mutation(at)
  local ast, name = at.ast, at:find("^" .. at.type) or at.random:chance(2) and "free"
  if not name then return nil end
  if at.random:chance(50) then return ast.Assign(name, at:part()) end
  return ast.Seqn { ast.Update(name, at:part()), variable(at) or at:part() }
end

---A variable that a closure changes, between two uses.
local function sharing(at)
  local ast, name = at.ast, at.random:pick(NAMES)
  local inner = at:with("int", name)
  local change = ast.Fun({}, ast.Assign(name, inner:but({ in_function = true }):part()))
  local uses = ast.Seqn { ast.Log(ast.Id(name)), ast.App(ast.Id("change"), {}), inner:part() }
  return ast.Var(name, at:part(), ast.Val("change", change, ast.Add(uses, ast.Id(name))))
end

---A lazy variable, which may use itself, with an effect that shows how often it runs.
local function laziness(at)
  local ast, name = at.ast, at.random:pick(NAMES)
  local inner = at:with("int", name)
  local body = (at.random:chance(25) and inner or at:with("hidden", name)):part("int")
  local first = at.random:chance(60) and ast.Log(ast.Id(name)) or ast.Unit()
  return ast.LetFun(ast.LazyDef(name, ast.Log(body)), ast.Seqn { first, inner:part() })
end

local function suspension(at)
  return at.ast.Delay(at:part(at.depth > 0 and at.random:chance(25) and "delay" or "int"))
end

local VARIANTS = { None = 0, One = 1, Two = 2 } -- and how many fields each has
local TAGS = { "None", "One", "Two" }

local function variant(at)
  local ast, tag = at.ast, at.random:pick(TAGS)
  if tag == "None" then return ast.LetFun(ast.Constant(tag), ast.Id(tag)) end
  local made = ast[at.random:pick { "App", "Call" }](ast.Id(tag), arguments(at, VARIANTS[tag]))
  return ast.LetFun(ast.Constructor(tag, at.random:sample(NAMES, VARIANTS[tag])), made)
end

---Now and then a case is missing, or has a name too many.
local function matching(at)
  local cases = {}
  for i, tag in ipairs(at.random:sample(TAGS, at.random:chance(10) and 2 or 3)) do
    local names = at.random:sample(NAMES, VARIANTS[tag] + (at.random:chance(3) and 1 or 0))
    cases[i] = at.ast.Case(tag, names, at:with("int", table.unpack(names)):part())
  end
  return at.ast.Match(at:suspect("variant"), cases)
end

-- A row has a pattern for the types that it suits, its chance when it is drawn, and a production.
local PRODUCTIONS = {
  { ".", 30, variable },
  { ".", 30, binding },
  { ".", 10, unpacking },
  { ".", 20, group },
  { ".", 30, capture },
  { ".", 60, escape },
  { ".", 20, returning },
  { ".", 70, throwing },
  { ".", 50, mutation },
  { ".", 25, laziness },
  { ".", 25, matching },
  { "int", 20, sharing },
  { "int", 40, plain({ "Force" }, "delay") },
  { "int", 5, plain({ "Force" }, "int") },
  { "int", 25, reentering },
  { "int", 100, saving },
  { "int", 60, catching },
  { "int", 100, call },
  { "int", 40, global_call },
  { "int", 20, member },
  { "int", 20, assignment },
  { "int", 5, multi },
  { "int", 80, plain({ "Log" }, "int") },
  { "int", 20, plain({ "Seqn" }, "any", "int") },
  { "int", 80, plain({ "If" }, "bool", "int", "int") },
  { "int", 10, plain({ "If0" }, "int", "int", "int") },
  { "int", 50, plain({ "Add", "Sub", "Mul", "Add", "Sub", "Mul", "Div", "Mod" }, "int", "int") },
  { "int", 10, plain({ "Min", "Max" }, "int", "int", "int") },
  { "int", 10, plain({ "Neg" }, "int") },
  { "int", 10, plain({ "Head" }, "list") },
  { "int", 10, plain({ "OpenBox" }, "box") },
  { "list", 20, plain({ "Tail" }, "list") },
  { "bool", 100, plain({ "Eq", "Ne", "Lt", "Le", "Gt", "Ge" }, "int", "int") },
  { "bool", 70, plain({ "And", "Or" }, "bool", "bool") },
  { "bool", 80, plain({ "Not" }, "bool") },
  { "bool", 40, plain({ "IsEmpty", "NonEmpty" }, "list") },
  { "bool", 50, plain({ "IsInt", "IsBoolean", "IsTuple", "IsList", "IsFunction" }, "any") },
}

-- What a type other than a function's comes to when no production is drawn.
local SIMPLEST = { int = number, list = list, record = record, bool = plain { "True", "False" } }
SIMPLEST.box, SIMPLEST.pair = plain({ "NewBox" }, "int"), plain({ "Tuple" }, "int", "int")
SIMPLEST.variant, SIMPLEST.delay = variant, suspension

---An expression one level down: of this place's type, of another, or of "any".
function Place:part(type)
  local random = self.random
  if random:between(1, 1000) == 1 then return self.ast.Id("free") end
  if type == "any" or random:between(1, 300) == 1 then type = random:pick(TYPES) end
  local descent = type == "bool" and 1 or random:between(1, 2)
  local at = self:but { type = type, depth = self.depth - descent }
  local compound = at.depth > 0 and (at.type == "int" or at.type == "bool" or random:chance(40))
  while compound do
    local suits, chance, production = table.unpack(random:pick(PRODUCTIONS))
    local node = at.type:find(suits) and random:chance(chance) and production(at)
    if node then return node end
  end
  return random:chance(60) and variable(at) or (SIMPLEST[at.type] or lambda)(at)
end

local function program(at)
  local main, defs = at.random:chance(50) and catching(at) or at:part(), {}
  for arity = 1, at.globals do
    defs[arity] = at.ast.FDef(GLOBALS[arity], abstraction(at:but { depth = 4 }, arity))
  end
  return at.globals > 0 and at.ast.Prog(defs, main) or main
end

---pl.ast and `Log`, with every expression that they make passed through `wrap`.
local function constructors(log, wrap)
  local function constructor(_, kind)
    local make = kind == "Log" and log or pl.ast[kind]
    if not wrap or NOT_EXPRESSIONS[kind] then return make end
    return function(...)
      return wrap(make(...))
    end
  end
  return setmetatable({}, { __index = constructor })
end

---The same seed and index give the same tree, with or without `wrap`.
---@param wrap? function gets each expression as it is built, and gives the one to use instead
---@return userdata tree, table language, table effects to which each run appends what it logs
return function(seed, index, wrap)
  local random, effects = new_random(seed, index), {}
  local parent, integers, extremes = table.unpack(random:pick(MODELS))
  local log = pl.kit.primitive("log", function(value)
    local shown = type(value) == "table" and value[1] or value -- in MVAE, 7 arrives as { 7 }
    table.insert(effects, type(shown) == "table" and "a table" or tostring(shown))
    return value
  end)
  local root = Place:but { random = random, extremes = extremes, ast = constructors(log, wrap) }
  root.depth, root.globals = random:between(5, 8), random:pick { 0, 0, 1, 2 }
  return program(root), pl.language { extends = parent, integers = integers }, effects
end
