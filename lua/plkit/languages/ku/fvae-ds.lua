-- FVAE with dynamic scope: the course's evalDS.

local kit = require("plkit.kit")

return kit.language {
  name = "ku-fvae-ds",
  rule_file = "ku/fvae-ds",
  extends = require("plkit.languages.ku.fvae"),
  example = "val add = x => x + y; val y = 1; add(2)",
  entries = { evalDS = "ku-fvae-ds" },
  rules = { product = { kit.postfix("app", "($expr)", kit.STATED) } },
}
