-- RFAE: FAE with booleans and recursion.
--
--   E = And ("||" And)*      And, Eq, Rel and S are the levels of `sum`      U = "-" U / "!" U / C
--   A = … / "true" / "false" / "def" id "(" id ")" "=" E ";" E / "if" "(" E ")" E "else" E
--         / "val" id "=" And ";" E

local fae = require("plkit.languages.ku.fae")
local kit = require("plkit.kit")
local ast, form, infix, prefix = kit.ast, kit.form, kit.infix, kit.prefix

-- stylua: ignore start
local function neg(a) return ast.Mul(a, ast.Num(-1)) end
local function sub(a, b) return ast.Add(a, neg(b)) end
local function not_(a) return ast.If(a, ast.False(), ast.True()) end
local function and_(a, b) return ast.If(a, b, ast.False()) end
local function or_(a, b) return ast.If(a, ast.True(), b) end
local function ne(a, b) return not_(ast.Eq(a, b)) end
local function le(a, b) return or_(ast.Lt(a, b), ast.Eq(a, b)) end
local function gt(a, b) return not_(le(a, b)) end
local function ge(a, b) return not_(ast.Lt(a, b)) end
-- stylua: ignore end

return kit.language {
  name = "ku-rfae",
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
    disjunction = { label = "an expression", infix("or", "||", 1, or_), form("rest", "$sum") },
    sum = {
      infix("and", "&&", 0, and_),
      infix("eq", "==", 1, ast.Eq),
      infix("ne", "!=", 1, ne),
      infix("le", "<=", 2, le),
      infix("lt", "<", 2, ast.Lt),
      infix("ge", ">=", 2, ge),
      infix("gt", ">", 2, gt),
      infix("sub", "-", 3, sub),
    },
    product = {
      infix("div", "/", 1, ast.Div),
      infix("mod", "%", 1, ast.Mod),
      prefix("neg", "-", neg),
      prefix("not", "!", not_),
      form("true", "true", ast.True),
      form("false", "false", ast.False),
      form("rec", kit.list("$definition", "", 1, 1), " $expr", ast.LetFun),
      form("if", "if ($expr) $expr else $expr", ast.If),
      form("val", "val $name = $sum; $expr", kit.form_of(fae, "val")),
    },
    definition = { label = "an expression", form("def", "def $name($name) = $expr;", ast.Def) },
  },
}
