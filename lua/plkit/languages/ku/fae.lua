-- FAE: FVAE in which `val x = a; b` is sugar for (x => b)(a), and `val` is not reserved.

local kit = require("plkit.kit")

return kit.language {
  name = "ku-fae",
  rule_file = "ku/fae",
  extends = require("plkit.languages.ku.fvae"),
  example = "(f => f(f(1)))(x => x + x)",
  keywords = { val = false },
  entries = { evalDS = "ku-fae-ds" },
  rules = { product = { kit.form("val", "val $name = $expr; $expr", kit.SUGAR) } },
}
