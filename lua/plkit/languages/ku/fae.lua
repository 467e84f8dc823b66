-- FAE: FVAE in which `val x = a; b` is sugar for (x => b)(a), and `val` is not reserved.

local kit = require("plkit.kit")
local ast = kit.ast

local function val(x, a, b)
  return ast.App(ast.Fun(x, b), a)
end

return kit.language {
  name = "ku-fae",
  extends = require("plkit.languages.ku.fvae"),
  example = "(f => f(f(1)))(x => x + x)",
  keywords = { val = false },
  entries = { evalDS = "ku-fae-ds" },
  rules = { product = { kit.form("val", "val $name = $expr; $expr", val) } },
}
