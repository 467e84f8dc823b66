-- MFAE with calls by reference: the course's evalCBR.

local kit = require("plkit.kit")

return kit.language {
  name = "ku-mfae-cbr",
  rule_file = "ku/mfae-cbr",
  extends = require("plkit.languages.ku.mfae"),
  example = "var x = 1; (y => y = 5)(x); x += 2",
  entries = { evalCBR = "ku-mfae-cbr" },
  rules = { product = { kit.postfix("app", "($expr)", kit.STATED) } },
}
