-- MVAE: VAE in which every value is a list of integers.
--
--   e ::= … | () | (n, …, n) | min(e, e, e) | max(e, e, e)

local pl = require("plkit")
local ast, form, list = pl.ast, pl.kit.form, pl.kit.list

return pl.language {
  name = "mvae",
  extends = "vae",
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
