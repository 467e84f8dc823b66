-- FVAE: VAE with functions of one parameter.
--
--   e ::= … | { x => e } | e(e)

local pl = require("plkit")
local ast, form, postfix = pl.ast, pl.kit.form, pl.kit.postfix

return pl.language {
  name = "fvae",
  extends = "vae",
  rules = {
    expr = {
      form("fun", "{ $name => $expr }", ast.Fun),
      postfix("app", "($expr)", ast.App),
    },
  },
}
