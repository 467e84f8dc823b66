-- PTFAE: TFAE with parametric polymorphism.
--
--   C = A ("(" E ")" / "[" T "]")*      A = … / "forall" "[" id "]" E / "val" id "=" E ";"? E
--   T1 = … / "[" id "]" T / id

local kit = require("plkit.kit")
local ast, form, T = kit.ast, kit.form, kit.trees

local typing, show = {}, {}

function typing.fun(J, G, x, t, body)
  return T.arrow(J:well_formed(G, t), J:type(G:bind(x, t), body))
end

typing["type-abs"] = function(J, G, a, body)
  J:require(not G:declared(a), "already defined type: $1", a)
  J:where("$1 ∉ dom($2)", a, G)
  return T.forall(a, J:type(G:declare(a), body))
end

typing["type-app"] = function(J, G, e, t)
  local a, body = J:shape(G, e, "forall", "not a polymorphic type: $1")
  return J:substitute(body, a, J:well_formed(G, t))
end

local function variable(J, G, a)
  J:near(a, G):require(G:declared(a), "unknown type: $1", a)
  J:where("$1 ∈ dom($2)", a, G)
end

local equivalent
equivalent = kit.judgement("≡", function(J, found, expected)
  if found.kind ~= expected.kind then return false end
  if found.kind == "arrow" then
    return J:prove(equivalent, found[1], expected[1]) and J:prove(equivalent, found[2], expected[2])
  end
  if found.kind ~= "forall" then return found == expected end
  if J:free(expected)[found[1]] then J:dispute() end -- the course's rule then captures it
  return J:prove(equivalent, found[2], J:substitute(expected[2], expected[1], T.variable(found[1])))
end)

function show.arrow(text, parameter, result)
  local is_compound = parameter.kind == "arrow" or parameter.kind == "forall"
  return (is_compound and "(%s) => %s" or "%s => %s"):format(text(parameter), text(result))
end

function show.forall(text, a, body)
  return (body.kind == "forall" and "[%s]%s" or "[%s](%s)"):format(a, text(body))
end

-- A type abstraction is a suspension, and a type application runs it.
local abstraction = kit.pick(ast.Delay, 2)

local function application(e)
  return ast.App(e, {})
end

return kit.language {
  name = "ku-ptfae",
  extends = require("plkit.languages.ku.tfae"),
  example = "val id = forall[T] (x: T) => x; id[Number](1)",
  keywords = { "forall" },
  show = { suspension = "<type-abs>" },
  error_words = {
    ["type error"] = { "already defined type", "unknown type", "not a polymorphic type" },
  },
  typing = typing,
  types = { fits = equivalent, show = show },
  rules = {
    product = {
      form("type-abs", "forall[$name] $expr", { rule = "TypeAbs", means = abstraction }),
      kit.postfix("type-app", "[$type]", { rule = "TypeApp", means = application }),
      form("val", "val $name = $expr", kit.optional(";"), " $expr", ast.Val),
    },
    type = {
      form("forall", "[$name] $type", { binds = "1 in 2" }),
      form("variable", "$name", { well_formed = variable }),
    },
  },
}
