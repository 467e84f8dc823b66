-- F1VAE with dynamic scope: the course's evalDS.

local kit = require("plkit.kit")

local function app(J, env, name, argument)
  local f = J:global(name)
  return J:eval(env:bind(f.parameter, J:eval(env, argument)), f.body)
end

return kit.language {
  name = "ku-f1vae-ds",
  extends = require("plkit.languages.ku.f1vae"),
  example = "def add(x) = x + y; val y = 1; add(2)",
  entries = { evalDS = "ku-f1vae-ds" },
  rules = { product = { kit.form("app", "$name($expr)", { rule = "App", eval = app }) } },
}
