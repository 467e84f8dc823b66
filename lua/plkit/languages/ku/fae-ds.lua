-- FAE with dynamic scope: the course's evalDS. A `val` calls a function where it is made, so it
-- means the same under either scope.

local kit = require("plkit.kit")

return kit.language {
  name = "ku-fae-ds",
  extends = require("plkit.languages.ku.fae"),
  example = "(f => (y => f(2))(1))(x => x + y)",
  entries = { evalDS = "ku-fae-ds" },
  rules = { product = { kit.form_of(require("plkit.languages.ku.fvae-ds"), "app") } },
}
