-- MFAE with calls by reference: the course's evalCBR.

local kit = require("plkit.kit")

local function app(J, env, callee, argument)
  local f = J:expect("closure", J:eval(env, callee))
  if argument.kind ~= "Id" then return J:apply(f, J:eval(env, argument)) end
  J:rule("App_x")
  return J:eval(f.env:alias(f.parameter, env:address(argument[1])), f.body)
end

return kit.language {
  name = "ku-mfae-cbr",
  extends = require("plkit.languages.ku.mfae"),
  example = "var x = 1; (y => y = 5)(x); x += 2",
  entries = { evalCBR = "ku-mfae-cbr" },
  rules = { product = { kit.postfix("app", "($expr)", { rule = "App", eval = app }) } },
}
