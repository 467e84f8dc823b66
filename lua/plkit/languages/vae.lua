-- VAE: AE with variables.
--
--   e ::= … | x | { val x = e; e }

local kit = require("plkit.kit")
local ast, form = kit.ast, kit.form

return kit.language {
  name = "vae",
  extends = require("plkit.languages.ae"),
  keywords = { "val" },
  rules = {
    expr = {
      form("id", "$name", ast.Id),
      form("val", "{ val $name = $expr; $expr }", ast.Val),
    },
  },
}
