-- MRFVAE with `let` for `val`.
local pl = require("plkit")

return pl.language {
  extends = "mrfvae",
  keywords = { "let", val = false },
  rules = {
    expr = { pl.kit.form("val", "{ let $name = $expr; $expr }", pl.ast.Val) },
  },
}
