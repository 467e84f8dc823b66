-- FAE: AE with functions of one parameter. `val` stays reserved, though it has no form.
--
--   e ::= … | x | { x => e } | e(e)

local kit = require("plkit.kit")
local ast, form, postfix = kit.ast, kit.form, kit.postfix

return kit.language {
  name = "fae",
  extends = require("plkit.languages.ae"),
  example = "{ f => f(f(1)) }({ x => (x + x) })",
  keywords = { "val" },
  rules = {
    expr = {
      form("id", "$name", ast.Id),
      form("fun", "{ $name => $expr }", ast.Fun),
      postfix("app", "($expr)", ast.App),
    },
  },
}
