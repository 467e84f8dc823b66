-- TFAE: FVAE with simple types.
--
--   A = "(" id ":" T ")" "=>" E / …      T = T1 "=>" T / T1      T1 = "(" T ")" / "Number"

local kit = require("plkit.kit")
local ast, form, T = kit.ast, kit.form, kit.trees

local NUMBER = T.number()
local typing = {}

function typing.num()
  return NUMBER
end

function typing.add(J, G, left, right)
  J:expect(G, left, NUMBER)
  J:expect(G, right, NUMBER)
  return NUMBER
end

typing.mul = typing.add

function typing.val(J, G, x, initializer, body)
  return J:type(G:bind(x, J:type(G, initializer)), body)
end

function typing.id(_, G, x)
  return G:lookup(x)
end

function typing.fun(J, G, x, t, body)
  return T.arrow(t, J:type(G:bind(x, t), body))
end

function typing.app(J, G, callee, argument)
  local parameter, result = J:shape(G, callee, "arrow", "not a function type: $1")
  J:expect(G, argument, parameter)
  return result
end

return kit.language {
  name = "ku-tfae",
  extends = require("plkit.languages.ku.fvae"),
  example = "((f: Number => Number) => f(1))((x: Number) => x + 1)",
  keywords = { "Number" },
  error_words = { ["type error"] = { "type mismatch", "not a function type", "free identifier" } },
  hints = require("plkit.languages.scala-habits")("Number"),
  typing = typing,
  types = { prefix = "τ-", mismatch = "type mismatch: $1 != $2", result = "$value: $type" },
  rules = {
    product = {
      form("fun", "($name: $type) => $expr", { means = kit.pick(ast.Fun, 1, 3), binds = "1 in 3" }),
    },
    type = {
      kit.infix("arrow", "=>", 1, {}, "right"),
      form("number", "Number", {}),
      form("type-group", "($type)"),
    },
  },
}
