-- FVAE: VAE with first-class functions.
--
--   C = A ("(" E ")")*      A = … / id "=>" E

local kit = require("plkit.kit")
local ast = kit.ast

return kit.language {
  name = "ku-fvae",
  extends = require("plkit.languages.ku.vae"),
  example = "val add = x => y => x + y; add(1)(2)",
  error_kinds = { ["not a number"] = "invalid operation", ["not a closure"] = "not a function" },
  operand_error = "$left $operator $right",
  entries = { evalDS = "ku-fvae-ds" },
  rules = {
    product = {
      kit.form("fun", "$name => $expr", ast.Fun),
      kit.postfix("app", "($expr)", ast.App),
    },
  },
}
