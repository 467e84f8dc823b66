-- AE, from KAIST CS320: arithmetic.
--
--   e ::= n | (e + e) | (e - e)

local kit = require("plkit.kit")
local ast, form = kit.ast, kit.form

return kit.language {
  name = "ae",
  example = "((1 + 2) - 4)",
  integers = { bits = 32, overflow = "wrap" },
  error_words = { ["not a number"] = { "not both numbers" }, ["syntax error"] = { "bad syntax" } },
  rules = {
    expr = {
      form("number", "$number", ast.Num),
      form("add", "($expr + $expr)", ast.Add),
      form("sub", "($expr - $expr)", ast.Sub),
    },
  },
}
