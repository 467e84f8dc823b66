-- TIFAE: TRFAE with types that are inferred. They are shown as in TRFAE, but never written.
--
--   E = "val" id "=" E ";"? E / "def" id "(" id ")" "=" E ";"? E / "if" "(" E ")" E "else" E
--     / id "=>" E / Or

local kit = require("plkit.kit")
local ast, form, remove, T = kit.ast, kit.form, kit.remove, kit.trees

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
  rule_file = "ku/tifae",
  extends = require("plkit.languages.ku.trfae"),
  example = "val id = x => x; if (id(true)) id(1) else 2",
  keywords = { Number = false, Boolean = false },
  error_words = { ["type error"] = { "cannot unify" } },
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
