-- F1VAE with dynamic scope: the course's evalDS.

local kit = require("plkit.kit")

return kit.language {
  name = "ku-f1vae-ds",
  rule_file = "ku/f1vae-ds",
  extends = require("plkit.languages.ku.f1vae"),
  example = "def add(x) = x + y; val y = 1; add(2)",
  entries = { evalDS = "ku-f1vae-ds" },
  rules = { product = { kit.form("app", "$name($expr)", kit.STATED) } },
}
