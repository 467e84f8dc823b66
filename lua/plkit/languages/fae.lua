-- FAE: AE with functions of one parameter. `val` stays reserved, though it has no form.
--
--   e ::= … | x | { x => e } | e(e)

local pl = require("plkit")
local ast, form, postfix = pl.ast, pl.kit.form, pl.kit.postfix

return pl.language {
  name = "fae",
  extends = "ae",
  keywords = { "val" },
  rules = {
    expr = {
      form("id", "$name", ast.Id),
      form("fun", "{ $name => $expr }", ast.Fun),
      postfix("app", "($expr)", ast.App),
    },
  },
}
