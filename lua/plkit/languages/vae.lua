-- VAE: AE with variables.
--
--   e ::= … | x | { val x = e; e }

local pl = require("plkit")
local ast, form = pl.ast, pl.kit.form

return pl.language {
  name = "vae",
  extends = "ae",
  keywords = { "val" },
  rules = {
    expr = {
      form("id", "$name", ast.Id),
      form("val", "{ val $name = $expr; $expr }", ast.Val),
    },
  },
}
