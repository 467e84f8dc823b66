-- The rules for numbers, booleans and names.

local bindings = require("spec.mutants.bindings")
local common = require("spec.mutants.rules.common")
local steps = require("spec.mutants.steps")
local values = require("spec.mutants.values")

local check, conclude, extend, let = steps.check, steps.conclude, steps.extend, steps.let
local let_in, premise = steps.let_in, steps.premise
local BODY, OPERAND, OPERANDS, constant =
  common.BODY, common.OPERAND, common.OPERANDS, common.constant
local is = common.is

local rules, rule = common.new_list()

-- Numbers.

local NUMBERS = { is("number", "left"), is("number", "right") }

local NOT_ZERO = check("divisor", "division by zero", { "right" }, function(right)
  return right ~= 0
end)

local FITS = check("overflow", "integer overflow", { "language", "result" }, function(language, n)
  return language.integers.overflow ~= "trap" or math.type(n) == "integer"
end)
FITS.can_fail = function(language)
  return language.integers.overflow == "trap"
end

local function result_of(operator)
  return let("result", { "language", "left", "right" }, function(language, left, right)
    return values.compute(language, operator, left, right)
  end)
end

rule("Num", { "n" }, { conclude { "n" } })
rule("Multi", { "ns" }, { conclude({ "ns" }, values.multi) })

for _, kind in ipairs { "Add", "Sub", "Mul" } do
  rule(kind, { "e1", "e2" }, OPERANDS, NUMBERS, { result_of(kind), FITS, conclude { "result" } })
end

for _, kind in ipairs { "Div", "Mod" } do
  local rest = { NOT_ZERO, result_of(kind), FITS, conclude { "result" } }
  rule(kind, { "e1", "e2" }, OPERANDS, NUMBERS, rest)
end

for _, kind in ipairs { "Eq", "Ne", "Lt", "Le", "Gt", "Ge" } do
  rule(kind, { "e1", "e2" }, OPERANDS, NUMBERS, { result_of(kind), conclude { "result" } })
end

for _, kind in ipairs { "Min", "Max" } do
  rule(kind, { "e1", "e2", "e3" }, {
    premise("first", "current", "e1"),
    premise("second", "current", "e2"),
    premise("third", "current", "e3"),
    is("number", "first"),
    is("number", "second"),
    is("number", "third"),
    conclude({ "language", "first", "second", "third" }, function(language, a, b, c)
      return values.compute(language, kind, values.compute(language, kind, a, b), c)
    end),
  })
end

rule("Neg", { "e" }, OPERAND, {
  is("number", "operand"),
  conclude({ "language", "operand" }, function(language, n)
    return values.compute(language, "Sub", 0, n)
  end),
})

-- Booleans and conditionals.

rule("True", {}, { constant(true) })
rule("False", {}, { constant(false) })

rule("Not", { "e" }, OPERAND, {
  is("boolean", "operand"),
  conclude({ "operand" }, function(v)
    return not v
  end),
})

local function conditional(kind, sort, yes)
  rule(kind, { "e1", "e2", "e3" }, {
    premise("test", "current", "e1"),
    is(sort, "test"),
    let("chosen", { "test", "e2", "e3" }, function(test, e2, e3)
      return test == yes and e2 or e3
    end),
    premise("branch", "current", "chosen"),
    conclude { "branch" },
  })
end
conditional("If", "boolean", true)
conditional("If0", "number", 0)

local function connective(kind, decisive)
  rule(kind, { "e1", "e2" }, {
    premise("left", "current", "e1"),
    is("boolean", "left"),
    let("undecided", { "left" }, function(left)
      return left ~= decisive or nil
    end),
    premise("right", "current", "e2", "undecided"),
    conclude { "right" },
    conclude { "left" },
  })
end
connective("And", false)
connective("Or", true)

-- Names.

rule("Id", { "x" }, {
  let_in("lookup", "current", { "x" }, function(env, x)
    return { value = bindings.find(env.bindings, x) }
  end),
  check("bound", "free identifier", { "lookup" }, function(found)
    return found.value ~= nil
  end),
  conclude({ "lookup" }, function(found)
    return found.value
  end),
})

rule("Val LetIn", { "x", "e1", "e" }, {
  premise("value", "current", "e1"),
  extend("current", { "x", "value" }, bindings.add),
}, BODY)

return rules
