-- FABRIC, KAIST CS320's third project: algebraic data types, and mutable and lazy variables. Here
-- are its forms, and what they mean once the types are erased. Its typing rules are in typing.lua.
--
--   e       ::= (x: T, …) => e | operation
--   primary ::= x = e | x | x[T, …] | n | true | false | () | (e) | { e; …; e } | "text"<e, e>
--             | if (e) e | if (e) e else e | val x: T = e; e | var x: T = e; e | d … d e
--   d       ::= lazy val x: T = e; | def x['a, …](x: T, …): T = e; | type t['a, …] { case … }
--   T       ::= (T, …) => T | T => T | Int | Boolean | Unit | 'a | t | t[T, …] | (T)

local erase = require("plkit.languages.fabric.erase")
local kit = require("plkit.kit")
local lpeg = require("lpeg")
local rules = require("plkit.languages.fabric.typing")
local ast, form, infix, list, optional = kit.ast, kit.form, kit.infix, kit.list, kit.optional

local quoted_name = "'" * (lpeg.R("az", "AZ") + "_") * (lpeg.R("az", "AZ", "09") + "_") ^ 0
local variable = kit.token("a type variable", lpeg.C(quoted_name), "%s", { "'a", "'b" })
local characters = ((1 - lpeg.S('"\\\n')) ^ 1 + "\\" * lpeg.S("\\'\"bfnrt")) ^ 0
local text = kit.token("a string", '"' * lpeg.C(characters) * '"', '"%s"', { "", "a", "ab", "\\n" })

local parameters = list("$parameter", ", ")
local type_parameters = optional("[", list(variable, ", ", 1), "]")
local annotation = optional(": $type")

local val = form("val", "val $name", annotation, " = $expr; $expr", erase.val)

---"ab"<f, z> is val g = f; g(97, g(98, z)).
local function fold(written, f, z)
  local g, codes = kit.fresh("f"), erase.character_codes(written)
  for i = #codes, 1, -1 do
    z = ast.Call(ast.Id(g), { ast.Num(codes[i]), z })
  end
  return val(g, {}, f, z)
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
  addressed = true,
  keywords = { "true", "false", "val", "var", "lazy", "def", "if", "else", "type", "case", "match" },
  rule_names = { Call = "App", LetFun = "RecBinds", Seqn = "Sequence", Update = "Assign" },
  typing = rules.typing,
  well_formed = rules.well_formed,
  types = { show = rules.show },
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
      kit.postfix("match", " match { ", list("$case", " ", 1), " }", erase.match),

      form("assign", "$name = $expr", ast.Update),
      form("instance", "$name[", list("$type", ", ", 1), "]", erase.instance),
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
      form("when", "if ($expr) $expr", erase.when),
      val,
      form("var", "var $name", annotation, " = $expr; $expr", erase.var),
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
