-- FVAE: VAE with functions of one parameter.
--
--   e ::= … | { x => e } | e(e)

local kit = require("plkit.kit")
local ast, form, postfix = kit.ast, kit.form, kit.postfix

return kit.language {
  name = "fvae",
  extends = require("plkit.languages.vae"),
  example = "{ val twice = { x => (x + x) }; twice(21) }",
  rules = {
    expr = {
      form("fun", "{ $name => $expr }", ast.Fun),
      postfix("app", "($expr)", ast.App),
    },
  },
}
