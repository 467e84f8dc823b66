-- VAE: AE with variables.
--
--   e ::= … | x | { val x = e; e }

local kit = require("plkit.kit")
local ast, form = kit.ast, kit.form

return kit.language {
  name = "vae",
  extends = require("plkit.languages.ae"),
  example = "{ val x = 3; (x + { val x = 4; x }) }",
  keywords = { "val" },
  rules = {
    expr = {
      form("id", "$name", ast.Id),
      form("val", "{ val $name = $expr; $expr }", ast.Val),
    },
  },
}
