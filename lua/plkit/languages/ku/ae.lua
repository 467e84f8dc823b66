-- AE, the first language of Korea University's COSE212: arithmetic.
--
--   E = P ("+" P)*      P = A ("*" A)*      A = num / "(" E ")"
--
-- Later languages take apart the levels of operators, so each is a rule: `expr` is the course's E,
-- `sum` is its S, and `product` is its P, with the forms of A.

local analyses = require("plkit.languages.ku.analyses")
local kit = require("plkit.kit")
local ast, form, infix = kit.ast, kit.form, kit.infix

local function eval(P, src)
  return P.run(src)
end

return kit.language {
  name = "ku-ae",
  example = "1 + 2 * (3 + -4)",
  error_words = { ["syntax error"] = { "parse error" } },
  entries = { eval = eval, countNums = analyses.count_numbers },
  rules = {
    expr = { form("rest", "$sum") },
    sum = { label = "an expression", infix("add", "+", 3, ast.Add), form("rest", "$product") },
    product = {
      label = "an expression",
      infix("mul", "*", 1, ast.Mul),
      form("num", "$number", ast.Num),
      form("group", "($expr)"),
    },
  },
}
