-- KFAE: FAE on the machine, with first-class continuations.
--
--   A = … / "vcc" id ";" E

local kit = require("plkit.kit")

return kit.language {
  name = "ku-kfae",
  extends = require("plkit.languages.ku.fae-k"),
  example = "2 * (vcc k; 1 + k(5))",
  rule_names = { Resume = "App_κ" },
  machine = { Mul = { task = "×" }, Call = { pop = "App2,λ" }, Resume = { pop = "App2,κ" } },
  rules = { product = { kit.form("vcc", "vcc $name; $expr", kit.ast.Vcc) } },
}
