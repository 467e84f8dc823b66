-- FAE-cps on the course's machine, ⟨κ || s⟩: its evalK. A callee is checked after its argument.

local kit = require("plkit.kit")
local ast = kit.ast

return kit.language {
  name = "ku-fae-k",
  rule_file = "ku/fae-k",
  extends = require("plkit.languages.ku.fae-cps"),
  example = "(x => x * 2)(1 + 2)",
  rule_names = { Call = "App" },
  entries = { evalK = "ku-fae-k" },
  machine = {
    Add = { task = "+", push = "Add1", pop = "Add2" },
    Mul = { task = "*", push = "Mul1", pop = "Mul2" },
    Call = { task = "@", push = "App1", pop = "App2" },
  },
  rules = {
    product = {
      kit.postfix("app", "($expr)", ast.Call),
      kit.form("val", "val $name = $product; $expr", kit.SUGAR),
    },
  },
}
