-- FAE with dynamic scope: a body runs in the environment of its call, not that of its closure.
local pl = require("plkit")

local function app(J, env, callee, argument)
  local f = J:expect("closure", J:eval(env, callee))
  local v = J:eval(env, argument)
  return J:eval(env:bind(f.parameter, v), f.body)
end

local call = pl.kit.postfix("app", "($expr)", { rule = "App", eval = app })
return pl.language { extends = "fae", rules = { expr = { call } } }
