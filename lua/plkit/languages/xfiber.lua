-- X-FIBER, the second project: FIBER with first-class continuations and exceptions.
--
--   primary ::= … | vcc x; e | return e | throw e | try e catch e

local kit = require("plkit.kit")
local ast, form = kit.ast, kit.form

return kit.language {
  name = "xfiber",
  extends = require("plkit.languages.fiber"),
  example = "try 1 + (throw 2) catch (x => x * 10)",
  keywords = { "vcc", "return", "throw", "try", "catch" },
  hints = {
    {
      find = "%f[%w_]try%f[^%w_].-%f[%w_]catch%f[^%w_]",
      error = "running",
      say = "an error is not a thrown value, so no `try` catches it; only `throw` throws",
    },
  },
  rules = {
    operation = {
      form("vcc", "vcc $name; $expr", ast.Vcc),
      form("return", "return $expr", ast.Return),
      form("throw", "throw $expr", ast.Throw),
      form("try", "try $expr catch $expr", ast.Try),
    },
  },
}
