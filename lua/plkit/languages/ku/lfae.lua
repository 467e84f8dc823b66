-- LFAE: FAE with calls by name. An argument is suspended, and a callee or an operand is forced.
-- Its rules are in lfae.rules. The meanings here are what the VM runs for them.

local kit = require("plkit.kit")
local ast = kit.ast

local function by_name(callee, argument)
  return ast.App(ast.Force(callee), ast.Delay(argument))
end

---Both operands run before either is forced.
local function strict(operator)
  return function(a, b)
    local left, right = kit.fresh("left"), kit.fresh("right")
    local forced = operator(ast.Force(ast.Id(left)), ast.Force(ast.Id(right)))
    return ast.Val(left, a, ast.Val(right, b, forced))
  end
end

return kit.language {
  name = "ku-lfae",
  rule_file = "ku/lfae",
  extends = require("plkit.languages.ku.fae"),
  example = "(x => y => x * 2)(1 + 2)(unbound)",
  keywords = { "val", "Box" },
  rules = {
    sum = { kit.infix("add", "+", 3, { rule = "Add", means = strict(ast.Add) }) },
    product = {
      kit.infix("mul", "*", 1, { rule = "Mul", means = strict(ast.Mul) }),
      kit.postfix("app", "($expr)", { rule = "App", means = by_name }),
      kit.form("val", "val $name = $expr; $expr", kit.SUGAR),
    },
  },
}
