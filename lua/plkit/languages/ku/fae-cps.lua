-- FAE-cps: FAE as the course's evalCPS runs it, where an initializer cannot be a sum.
--
--   A = … / "val" id "=" P ";" E

local fae = require("plkit.languages.ku.fae")
local kit = require("plkit.kit")

return kit.language {
  name = "ku-fae-cps",
  extends = fae,
  example = "(x => x * 2)(1 + 2)",
  entries = { evalCPS = "ku-fae-cps", evalK = "ku-fae-k" },
  rules = { product = { kit.form("val", "val $name = $product; $expr", kit.form_of(fae, "val")) } },
}
