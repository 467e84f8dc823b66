-- MRFVAE: FVAE with any number of parameters, and immutable records.
--
--   e ::= … | { (x, …, x) => e } | e(e, …, e) | { f = e, …, f = e } | e.f

local kit = require("plkit.kit")
local ast, form, list, postfix = kit.ast, kit.form, kit.list, kit.postfix

return kit.language {
  name = "mrfvae",
  extends = require("plkit.languages.fvae"),
  example = "{ (r, n) => (r.a + n) }({ a = 1, b = 2 }, 3)",
  rules = {
    expr = {
      form("fun", "{ ", list("$name", "", 1, 1), " => $expr }", ast.Fun),
      form("funs", "{ (", list("$name", ", "), ") => $expr }", ast.Fun),
      postfix("app", "(", list("$expr", ", "), ")", ast.App),
      form("record", "{ ", list("$field", ", "), " }", ast.Rec),
      postfix("field", ".$name", ast.Get),
    },
    field = { label = "a name", form("field", "$name = $expr", ast.Field) },
  },
}
