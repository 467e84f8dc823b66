-- FABRIC, KAIST CS320's third project: algebraic data types, and mutable and lazy variables. Here
-- are its forms, and what the VM runs for them once the types are erased. Its rules are in fabric.rules.
--
--   e       ::= (x: T, …) => e | operation
--   primary ::= x = e | x | x[T, …] | n | true | false | () | (e) | { e; …; e } | "text"<e, e>
--             | if (e) e | if (e) e else e | val x: T = e; e | var x: T = e; e | d … d e
--   d       ::= lazy val x: T = e; | def x['a, …](x: T, …): T = e; | type t['a, …] { case … }
--   T       ::= (T, …) => T | T => T | Int | Boolean | Unit | 'a | t | t[T, …] | (T)

local kit = require("plkit.kit")
local lpeg = require("lpeg")
local scala_habits = require("plkit.languages.scala-habits")
local ast, form, infix, list, optional = kit.ast, kit.form, kit.infix, kit.list, kit.optional

-- What the forms mean without their types, and the duplicates that are syntax errors.
local erase = {}

function erase.fun(parameters, body)
  return ast.Fun(kit.distinct("parameter", parameters), body)
end

local match = { means = ast.Match }

function match.check(_, cases)
  kit.distinct("case", cases)
end

local BUILT_IN = { Int = true, Boolean = true, Unit = true }

---@param named plkit.Node a lazy variable, a function or a variant
---@return plkit.Node definition
local function value_of(named)
  local name = named[1]
  if named.kind == "lazy" then
    local initializer = named[3]
    return ast.LazyDef(name, initializer)
  elseif named.kind == "def" then
    local parameters, body = named[3], named[5]
    return ast.Def(name, kit.distinct("parameter", parameters), body)
  end
  local fields = named[2]
  return #fields > 0 and kit.constructor(name, #fields) or ast.Constant(name)
end

function erase.group(definitions, body)
  local types, values = {}, {}
  for _, d in ipairs(definitions) do
    if d.kind ~= "lazy" then kit.distinct("type parameter", d[2]) end
    if d.kind == "type" then
      if BUILT_IN[d[1]] then
        kit.fail("syntax error", ("`%s` cannot name a new type"):format(d[1]))
      end
      table.insert(types, d)
      local variants = d[3]
      table.move(variants, 1, #variants, #values + 1, values)
    else
      table.insert(values, d)
    end
  end
  kit.distinct("type", types)
  kit.distinct("name", values)
  for i, named in ipairs(values) do
    values[i] = value_of(named)
  end
  return ast.LetFun(values, body)
end

local ESCAPES = { b = "\b", f = "\f", n = "\n", r = "\r", t = "\t" }

---@param written string between a literal's quotes
---@return integer[] codes in UTF-16, as Scala has them
local function character_codes(written)
  local text = written:gsub("\\(.)", function(escaped)
    return ESCAPES[escaped] or escaped
  end)
  if not utf8.len(text) then kit.fail("syntax error", "this string is not UTF-8") end
  local codes = {}
  for _, code in utf8.codes(text) do
    if code > 0xFFFF then -- it takes a surrogate pair
      table.insert(codes, 0xD800 + ((code - 0x10000) >> 10))
      code = 0xDC00 + (code & 0x3FF)
    end
    table.insert(codes, code)
  end
  return codes
end

local quoted_name = "'" * (lpeg.R("az", "AZ") + "_") * (lpeg.R("az", "AZ", "09") + "_") ^ 0
local variable = kit.token("a type variable", lpeg.C(quoted_name), "%s", { "'a", "'b" })
local characters = ((1 - lpeg.S('"\\\n')) ^ 1 + "\\" * lpeg.S("\\'\"bfnrt")) ^ 0
local text = kit.token("a string", '"' * lpeg.C(characters) * '"', '"%s"', { "", "a", "ab", "\\n" })

local parameters = list("$parameter", ", ")
local type_parameters = optional("[", list(variable, ", ", 1), "]")
local annotation = optional(": $type")

local val = form("val", "val $name", annotation, " = $expr; $expr", kit.pick(ast.Val, 1, 3, 4))

---"ab"<f, z> is val g = f; g(97, g(98, z)).
local function fold(written, f, z)
  local g, codes = kit.fresh("f"), character_codes(written)
  for i = #codes, 1, -1 do
    z = ast.Call(ast.Id(g), { ast.Num(codes[i]), z })
  end
  return val(g, {}, f, z)
end

local function show_arrow(show, types, result)
  return (#types == 1 and "(%s => %s)" or "((%s) => %s)"):format(show(types), show(result))
end

---The course's check(s) and check(s1, s2, …).
local function check(P, ...)
  local answers = {}
  for i, src in ipairs { ... } do
    answers[i] = P.typeof(src) or "Type error"
  end
  return #answers == 1 and answers[1] or answers
end

return kit.language {
  name = "fabric",
  rule_file = "fabric",
  example = "def twice['a](f: 'a => 'a, x: 'a): 'a = f(f(x)); twice[Int]((n: Int) => n * 2, 3)",
  addressed = true,
  keywords = { "true", "false", "val", "var", "lazy", "def", "if", "else", "type", "case", "match" },
  rule_names = { Call = "App", LetFun = "RecBinds", Seqn = "Sequence", Update = "Assign" },
  types = { show = { arrow = show_arrow } },
  -- stylua: ignore
  hints = {
    { find = "case%s+_%s", error = "type error", say = "there is no wildcard; each variant needs a case" },
    { find = '%b""%s*<', error = "type error", say = '"ab"<f, z> stands for f(97, f(98, z))' },
    { find = "(case%s+[%w_]+)%s*%(%s*%)", expected = "a type", write = "%1", say = "a variant without fields has no `()`" },
    table.unpack(scala_habits("Int")),
  },
  entries = {
    check = check,
    interp = function(P, src)
      return P.run(src, { typecheck = false })
    end,
    lib = function(P, src)
      local value = P.library.run(src)
      return ("Type: %s, Value: %s"):format(P.library.typeof(src), value)
    end,
  },
  rules = {
    expr = {
      form("fun", "(", parameters, ") => $expr", erase.fun),
      form("operation", "$operation"),
    },
    operation = {
      label = "an expression",
      infix("or", "||", 1, ast.Or),
      infix("and", "&&", 2, ast.And),
      infix("eq", "==", 3, ast.Eq),
      infix("ne", "!=", 3, ast.Ne),
      infix("lt", "<", 3, ast.Lt),
      infix("le", "<=", 3, ast.Le),
      infix("gt", ">", 3, ast.Gt),
      infix("ge", ">=", 3, ast.Ge),
      infix("add", "+", 4, ast.Add),
      infix("sub", "-", 4, ast.Sub),
      infix("mul", "*", 5, ast.Mul),
      infix("div", "/", 5, ast.Div),
      infix("mod", "%", 5, ast.Mod),
      kit.prefix("neg", "-", ast.Neg),
      kit.prefix("not", "!", ast.Not),
      kit.postfix("app", "(", list("$expr", ", "), ")", ast.Call),
      kit.postfix("match", " match { ", list("$case", " ", 1), " }", match),

      form("assign", "$name = $expr", ast.Update),
      form("instance", "$name[", list("$type", ", ", 1), "]", kit.pick(ast.Id, 1)),
      form("id", "$name", ast.Id),
      form("num", "$number", ast.Num),
      form("true", "true", ast.True),
      form("false", "false", ast.False),
      form("unit", "()", ast.Unit),
      form("group", "($expr)"),
      form("block", "{ $expr }"),
      form("sequence", "{ ", list("$expr", "; ", 2), " }", ast.Seqn),
      form("fold", text, "<$expr, $expr>", fold),
      form("if", "if ($expr) $expr else $expr", ast.If),
      form("when", "if ($expr) $expr", kit.SUGAR),
      val,
      form("var", "var $name", annotation, " = $expr; $expr", kit.pick(ast.Var, 1, 3, 4)),
      form("rec-binds", list("$definition", " ", 1), " $expr", erase.group),
    },
    definition = {
      label = "an expression", -- as it can only stand where one starts
      form("lazy", "lazy val $name: $type = $expr;", {}),
      form("def", "def $name", type_parameters, "(", parameters, "): $type = $expr;", {}),
      form("type", "type $name", type_parameters, " { ", list("$variant", " ", 1), " }", {}),
    },
    parameter = { form("parameter", "$name: $type", {}) },
    variant = {
      label = "`case`",
      form("variant", "case $name", optional("(", list("$type", ", ", 1), ")"), {}),
    },
    case = {
      label = "`case`",
      form("case", "case $name", optional("(", list("$name", ", "), ")"), " => $expr", ast.Case),
    },
    type = {
      form("arrow", "(", list("$type", ", "), ") => $type", {}),
      form("short-arrow", list("$simple", "", 1, 1), " => $type", kit.trees.arrow),
      form("simple", "$simple"),
    },
    simple = {
      label = "a type",
      form("int", "Int", {}),
      form("boolean", "Boolean", {}),
      form("unit-type", "Unit", {}),
      form("variable", variable, {}),
      form("named", "$name", optional("[", list("$type", ", ", 1), "]"), {}),
      form("type-group", "($type)"),
    },
  },
}
