-- PTFAE: TFAE with parametric polymorphism.
--
--   C = A ("(" E ")" / "[" T "]")*      A = … / "forall" "[" id "]" E / "val" id "=" E ";"? E
--   T1 = … / "[" id "]" T / id

local kit = require("plkit.kit")
local ast, form = kit.ast, kit.form

local show = {}

function show.arrow(text, parameter, result)
  local is_compound = parameter.kind == "arrow" or parameter.kind == "forall"
  return (is_compound and "(%s) => %s" or "%s => %s"):format(text(parameter), text(result))
end

function show.forall(text, a, body)
  return (body.kind == "forall" and "[%s]%s" or "[%s](%s)"):format(a, text(body))
end

-- On the VM, a type abstraction is a suspension, and a type application runs it.
local abstraction = kit.pick(ast.Delay, 2)

local function application(e)
  return ast.App(e, {})
end

return kit.language {
  name = "ku-ptfae",
  rule_file = "ku/ptfae",
  extends = require("plkit.languages.ku.tfae"),
  example = "val id = forall[T] (x: T) => x; id[Number](1)",
  keywords = { "forall" },
  show = { suspension = "<type-abs>" },
  error_words = {
    ["type error"] = { "already defined type", "unknown type", "not a polymorphic type" },
  },
  types = { show = show },
  rules = {
    product = {
      form("type-abs", "forall[$name] $expr", { rule = "TypeAbs", means = abstraction }),
      kit.postfix("type-app", "[$type]", { rule = "TypeApp", means = application }),
      form("val", "val $name = $expr", kit.optional(";"), " $expr", ast.Val),
    },
    type = {
      form("forall", "[$name] $type", { binds = "1 in 2" }),
      form("variable", "$name", {}),
    },
  },
}
