-- SRBFAE: BFAE with sequences of any length, and mutable records.
--
--   e ::= … | { e; …; e } | {} | { f = e, …, f = e } | e.f | { e.f = e }

local kit = require("plkit.kit")
local ast = kit.ast
local form, list, postfix = kit.form, kit.list, kit.postfix

return kit.language {
  name = "srbfae",
  extends = require("plkit.languages.bfae"),
  example = "{ r => { { r.a = 2 }; r.a } }({ a = 1 })",
  show = { record = "<record>" },
  rules = {
    expr = {
      form("sequence", "{ ", list("$expr", "; ", 1), " }", ast.Seqn),
      form("record", "{ ", list("$field", ", "), " }", ast.Rec),
      -- The last `.f` before an `=` is left for the assignment.
      postfix("field", ".$name", kit.unless("="), ast.Get),
      form("assign", "{ $expr.$name = $expr }", ast.Set),
    },
    field = { label = "a name", form("field", "$name = $expr", ast.Field) },
  },
}
