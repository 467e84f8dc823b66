-- MVAE: VAE in which every value is a list of integers.
--
--   e ::= … | () | (n, …, n) | min(e, e, e) | max(e, e, e)

local kit = require("plkit.kit")
local ast, form, list = kit.ast, kit.form, kit.list

return kit.language {
  name = "mvae",
  extends = require("plkit.languages.vae"),
  multi = true,
  keywords = { "min", "max" },
  rules = {
    expr = {
      form("numbers", "(", list("$number", ", "), ")", ast.Multi),
      form("min", "min($expr, $expr, $expr)", ast.Min),
      form("max", "max($expr, $expr, $expr)", ast.Max),
    },
  },
}
