-- MVAE: VAE in which every value is a list of integers.
--
--   e ::= … | () | (n, …, n) | min(e, e, e) | max(e, e, e)

local kit = require("plkit.kit")
local ast, form, list = kit.ast, kit.form, kit.list

local LITERALS = "the members of a list must be integer literals"

return kit.language {
  name = "mvae",
  extends = require("plkit.languages.vae"),
  example = "{ val x = (1, 2); (x + max(3, 10, 5)) }",
  multi = true,
  keywords = { "min", "max" },
  hints = {
    { find = ",%s*[%a_][%w_]*", expected = "a number", write = ", 0", say = LITERALS },
    { find = ",%s*%b()", expected = "a number", write = ", 0", say = LITERALS },
    { find = "%(%s*[%a_][%w_]*%s*,", write = "(0,", say = LITERALS },
  },
  rules = {
    expr = {
      form("numbers", "(", list("$number", ", "), ")", ast.Multi),
      form("min", "min($expr, $expr, $expr)", ast.Min),
      form("max", "max($expr, $expr, $expr)", ast.Max),
    },
  },
}
