-- RFAE: FAE with booleans and recursion.
--
--   E = And ("||" And)*      And, Eq, Rel and S are the levels of `sum`      U = "-" U / "!" U / C
--   A = … / "true" / "false" / "def" id "(" id ")" "=" E ";" E / "if" "(" E ")" E "else" E
--         / "val" id "=" And ";" E

local fae = require("plkit.languages.ku.fae")
local kit = require("plkit.kit")
local ast, form, infix, prefix = kit.ast, kit.form, kit.infix, kit.prefix
local SUGAR = kit.SUGAR

return kit.language {
  name = "ku-rfae",
  rule_file = "ku/rfae",
  extends = fae,
  example = "def f(n) = if (n < 1) 1 else n * f(n - 1); f(5)",
  keywords = { "true", "false", "def", "if", "else" },
  rule_names = {
    True = "Bool",
    False = "Bool",
    LetFun = "Rec",
    ["If-True"] = "If_T",
    ["If-False"] = "If_F",
  },
  error_kinds = { ["division by zero"] = "invalid operation" },
  rules = {
    expr = { form("rest", "$disjunction") },
    disjunction = { label = "an expression", infix("or", "||", 1, SUGAR), form("rest", "$sum") },
    sum = {
      infix("and", "&&", 0, SUGAR),
      infix("eq", "==", 1, ast.Eq),
      infix("ne", "!=", 1, SUGAR),
      infix("le", "<=", 2, SUGAR),
      infix("lt", "<", 2, ast.Lt),
      infix("ge", ">=", 2, SUGAR),
      infix("gt", ">", 2, SUGAR),
      infix("sub", "-", 3, SUGAR),
    },
    product = {
      infix("div", "/", 1, ast.Div),
      infix("mod", "%", 1, ast.Mod),
      prefix("neg", "-", SUGAR),
      prefix("not", "!", SUGAR),
      form("true", "true", ast.True),
      form("false", "false", ast.False),
      form("rec", kit.list("$definition", "", 1, 1), " $expr", ast.LetFun),
      form("if", "if ($expr) $expr else $expr", ast.If),
      form("val", "val $name = $sum; $expr", kit.form_of(fae, "val")),
    },
    definition = { label = "an expression", form("def", "def $name($name) = $expr;", ast.Def) },
  },
}
