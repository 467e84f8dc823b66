-- MVAE with `*`. The core's Mul already gives one product for each combination of members.
--
--   e ::= … | (e * e)
local pl = require("plkit")
local ast, form = pl.ast, pl.kit.form

return pl.language {
  extends = "mvae",
  rules = {
    expr = {
      form("mul", "($expr * $expr)", ast.Mul),
    },
  },
}
