-- TIFAE: TRFAE with types that are inferred. They are shown as in TRFAE, but never written.
--
--   E = "val" id "=" E ";"? E / "def" id "(" id ")" "=" E ";"? E / "if" "(" E ")" E "else" E
--     / id "=>" E / Or

local kit = require("plkit.kit")
local ast, form, remove, T = kit.ast, kit.form, kit.remove, kit.trees

local NUMBER, BOOLEAN = T.number(), T.boolean()
local EXPECTED = "expected `$2`, found `$1`"

local typing = {}

local function operator(result)
  return function(J, G, left, right)
    local l, r = J:type(G, left), J:type(G, right)
    J:at(left, EXPECTED):unify(l, NUMBER)
    J:at(right, EXPECTED):unify(r, NUMBER)
    return result
  end
end

typing.add = operator(NUMBER)
typing.mul = operator(NUMBER)
typing.div = operator(NUMBER)
typing.mod = operator(NUMBER)
typing.eq = operator(BOOLEAN)
typing.lt = operator(BOOLEAN)

typing["if"] = function(J, G, condition, yes, no)
  local c, t, e = J:type(G, condition), J:type(G, yes), J:type(G, no)
  J:at(condition, EXPECTED):unify(c, BOOLEAN)
  J:at(no, "this has type `$2`"):because(yes, "this branch has type `$1`"):unify(t, e)
  return t
end

function typing.fun(J, G, x, body)
  local p = J:fresh()
  return T.arrow(p, J:type(G:bind(x, p), body))
end

function typing.app(J, G, callee, argument)
  local f, a = J:type(G, callee), J:type(G, argument)
  local r = J:fresh()
  J:at(nil, "this call needs `$1`"):because(callee, "this has type `$2`"):unify(T.arrow(a, r), f)
  return r
end

function typing.rec(J, G, f, x, body, scope)
  local p, r = J:fresh(), J:fresh()
  local inner = G:bind(f, T.arrow(p, r))
  J:at(body, "its own calls need `$2`, but this has type `$1`")
    :unify(J:type(inner:bind(x, p), body), r)
  return J:type(inner, scope)
end

function typing.val(J, G, x, initializer, body)
  local t = J:type(G, initializer)
  return J:type(G:bind(x, t, J:generalize(G, t)), body)
end

function typing.id(J, G, x)
  return J:instantiate(G:lookup(x))
end

---What is still unknown in the end is called T1, T2, …, in the order in which it was made.
local function conclude(J, t)
  local scheme, variables = J:generalize(J:empty(), t), {}
  for i in ipairs(scheme.forall) do
    variables[i] = T.variable("T" .. i)
  end
  if #variables == 0 then return t end
  return T.scheme(variables, J:instantiate(t, scheme, variables))
end

local function rec(f, x, body, scope)
  return ast.LetFun(ast.Def(f, x, body), scope)
end

local semicolon = kit.optional(";")

return kit.language {
  name = "ku-tifae",
  extends = require("plkit.languages.ku.trfae"),
  example = "val id = x => x; if (id(true)) id(1) else 2",
  keywords = { Number = false, Boolean = false },
  error_words = { ["type error"] = { "cannot unify" } },
  typing = typing,
  types = { mismatch = "Cannot unify $1 and $2", conclude = conclude },
  rules = {
    expr = {
      form("val", "val $name = $expr", semicolon, " $expr", ast.Val),
      form(
        "rec",
        "def $name($name) = $expr",
        semicolon,
        " $expr",
        { means = rec, binds = "1 in 3 4, 2 in 3" }
      ),
      form("if", "if ($expr) $expr else $expr", ast.If),
      form("fun", "$name => $expr", ast.Fun),
    },
    product = { remove("val"), remove("rec"), remove("if"), remove("fun") },
    type = {
      form("variable", "$name", {}),
      form("scheme", "[", kit.list("$type", ", ", 1), "] { $type }", {}),
    },
  },
}
