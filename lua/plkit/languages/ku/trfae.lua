-- TRFAE: TFAE with RFAE's booleans and recursion. RFAE's sugar is typed by what it means.
--
--   A = … / "def" id "(" id ":" T ")" ":" T "=" E ";" E      T1 = … / "Boolean"

local kit = require("plkit.kit")
local ast, form = kit.ast, kit.form

local function rec(f, x, _, _, body, scope)
  return ast.LetFun(ast.Def(f, x, body), scope)
end

return kit.language {
  name = "ku-trfae",
  rule_file = "ku/trfae",
  extends = require("plkit.languages.ku.tfae"),
  with = require("plkit.languages.ku.rfae"),
  example = "def f(n: Number): Number = if (n < 1) 1 else n * f(n - 1); f(5)",
  keywords = { "Boolean" },
  rules = {
    expr = { form("rest", "$disjunction") },
    product = {
      form(
        "rec",
        "def $name($name: $type): $type = $expr; $expr",
        { means = rec, binds = "1 in 5 6, 2 in 5" }
      ),
    },
    definition = false,
    type = { form("boolean", "Boolean", {}) },
  },
}
