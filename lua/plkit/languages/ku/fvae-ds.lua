-- FVAE with dynamic scope: the course's evalDS.

local kit = require("plkit.kit")

local function app(J, env, callee, argument)
  local f = J:expect("closure", J:eval(env, callee))
  return J:eval(env:bind(f.parameter, J:eval(env, argument)), f.body)
end

return kit.language {
  name = "ku-fvae-ds",
  extends = require("plkit.languages.ku.fvae"),
  example = "val add = x => x + y; val y = 1; add(2)",
  entries = { evalDS = "ku-fvae-ds" },
  rules = { product = { kit.postfix("app", "($expr)", { rule = "App", eval = app }) } },
}
