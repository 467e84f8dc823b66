-- TFAE: FVAE with simple types.
--
--   A = "(" id ":" T ")" "=>" E / …      T = T1 "=>" T / T1      T1 = "(" T ")" / "Number"

local kit = require("plkit.kit")
local ast, form = kit.ast, kit.form

return kit.language {
  name = "ku-tfae",
  rule_file = "ku/tfae",
  extends = require("plkit.languages.ku.fvae"),
  example = "((f: Number => Number) => f(1))((x: Number) => x + 1)",
  keywords = { "Number" },
  error_words = { ["type error"] = { "type mismatch", "not a function type", "free identifier" } },
  hints = require("plkit.languages.scala-habits")("Number"),
  types = { prefix = "τ-", mismatch = "type mismatch: $1 != $2", result = "$value: $type" },
  rules = {
    product = {
      form("fun", "($name: $type) => $expr", { means = kit.pick(ast.Fun, 1, 3), binds = "1 in 3" }),
    },
    type = {
      kit.infix("arrow", "=>", 1, {}, "right"),
      form("number", "Number", {}),
      form("type-group", "($type)"),
    },
  },
}
