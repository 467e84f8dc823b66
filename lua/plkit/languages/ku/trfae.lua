-- TRFAE: TFAE with RFAE's booleans and recursion. RFAE's sugar is typed by what it means.
--
--   A = … / "def" id "(" id ":" T ")" ":" T "=" E ";" E      T1 = … / "Boolean"

local kit = require("plkit.kit")
local tfae = require("plkit.languages.ku.tfae")
local ast, form, T = kit.ast, kit.form, kit.trees

local BOOLEAN = T.boolean()
local typing = { div = tfae.typing.add, mod = tfae.typing.add }

typing["true"] = function(J)
  J:rule("τ-Bool")
  return BOOLEAN
end

function typing.eq(J, G, left, right)
  tfae.typing.add(J, G, left, right)
  return BOOLEAN
end

typing["false"] = typing["true"]
typing.lt = typing.eq

typing["if"] = function(J, G, condition, yes, no)
  J:expect(G, condition, BOOLEAN)
  local t, other = J:type(G, yes), J:type(G, no)
  return J:because(yes, "this branch has type `$2`"):fit(no, other, t, "type mismatch: $2 != $1")
end

function typing.rec(J, G, f, x, parameter, result, body, scope)
  local inner = G:bind(f, T.arrow(parameter, result))
  J:expect(inner:bind(x, parameter), body, result)
  return J:type(inner, scope)
end

local function rec(f, x, _, _, body, scope)
  return ast.LetFun(ast.Def(f, x, body), scope)
end

return kit.language {
  name = "ku-trfae",
  extends = tfae,
  with = require("plkit.languages.ku.rfae"),
  example = "def f(n: Number): Number = if (n < 1) 1 else n * f(n - 1); f(5)",
  keywords = { "Boolean" },
  typing = typing,
  rules = {
    expr = { form("rest", "$disjunction") },
    product = {
      form(
        "rec",
        "def $name($name: $type): $type = $expr; $expr",
        { means = rec, binds = "1 in 5 6, 2 in 5" }
      ),
    },
    definition = false,
    type = { form("boolean", "Boolean", {}) },
  },
}
