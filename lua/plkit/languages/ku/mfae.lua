-- MFAE: FAE with mutable variables, and without `val`.
--
--   E = X (";" X)*
--   X = id "=" X / id "+=" X / id "*=" X / id "=>" X / "var" id "=" X ";" E / S

local kit = require("plkit.kit")
local ast, form = kit.ast, kit.form

return kit.language {
  name = "ku-mfae",
  rule_file = "ku/mfae",
  extends = require("plkit.languages.ku.fae"),
  example = "var x = 1; (y => y = 5)(x); x += 2",
  addressed = true,
  keywords = { "var" },
  rule_names = { Seqn = "Seq" },
  entries = { evalCBR = "ku-mfae-cbr" },
  rules = {
    expr = { kit.form_of(require("plkit.languages.ku.bfae"), "seq"), form("rest", "$simple") },
    simple = {
      label = "an expression",
      form("assign", "$name = $simple", ast.Assign),
      form("add-assign", "$name += $simple", kit.SUGAR),
      form("mul-assign", "$name *= $simple", kit.SUGAR),
      form("fun", "$name => $simple", ast.Fun),
      form("var", "var $name = $simple; $expr", ast.Var),
      form("rest", "$sum"),
    },
    product = { kit.remove("val"), kit.remove("fun") },
  },
}
