-- The rules for functions, continuations and exceptions. `memo:` changes no answer, so a MemoDef is
-- read as a Def.

local bindings = require("spec.mutants.bindings")
local common = require("spec.mutants.rules.common")
local steps = require("spec.mutants.steps")
local values = require("spec.mutants.values")

local case, check, conclude, expect = steps.case, steps.check, steps.conclude, steps.expect
local extend, jump, let, let_in = steps.extend, steps.jump, steps.let, steps.let_in
local premise, premises, with = steps.premise, steps.premises, steps.with
local BODY, OPERAND, bind_each = common.BODY, common.OPERAND, common.bind_each

local rules, rule = common.new_list()

-- Functions.

local RETURN = {} -- the key of a call's continuation, which no name can shadow

local function closure(env, parameters, body)
  return { sort = "closure", env = env, parameters = parameters, body = body }
end

local function has_other_arities(language)
  return language.has("Fun", 2) or language.has("FDef", 2)
end

local ARITY = check("arity", "wrong arity", { "closure", "es" }, function(callee, expressions)
  return #callee.parameters == #expressions
end)
ARITY.can_fail = has_other_arities

local RESUME_ARITY = check(
  "continuation's arity",
  "wrong arity",
  { "continuation", "es" },
  function(_, es)
    return #es == 1
  end
)
RESUME_ARITY.can_fail = function(language)
  return language.has("Vcc")
end

---Tells the cases of a callee apart.
local function cases_of(callee)
  local captured = let("captured", { "closure" }, function(f)
    return f.env
  end)
  return {
    case("closure", callee),
    case("continuation", callee),
    with(captured, { gives_env = true }),
  }
end

local function callable(callee)
  return expect("closure", "not a closure", callee, "closure", "continuation")
end

---Runs the body of `closure` on `arguments`, in an extension of `env`.
local function enter(env)
  return {
    extend(env, { "closure", "arguments", "next" }, function(scope, f, arguments, next)
      return bind_each(bindings.add(scope, RETURN, next), f.parameters, arguments)
    end),
    let("code", { "closure" }, function(f)
      return f.body
    end),
    premise("body", "scope", "code"),
    conclude { "body" },
  }
end

local RESUME = {
  jump({ "continuation", "arguments" }, function(k, arguments)
    return k.resume(values.or_default(arguments[1]))
  end),
}

local CALLEE = { premise("callee", "current", "e") }
local ARGUMENTS = premises("arguments", "current", "es")

rule("Fun", { "xs", "e" }, {
  let_in("closure", "current", { "xs", "e" }, closure),
  conclude { "closure" },
})

rule("App", { "e", "es" }, CALLEE, cases_of("callee"), {
  callable("callee"),
  ARGUMENTS,
  ARITY,
  RESUME_ARITY,
}, enter("captured"), RESUME)

rule("Call", { "e", "es" }, CALLEE, cases_of("callee"), {
  ARGUMENTS,
  callable("callee"),
  ARITY,
  RESUME_ARITY,
}, enter("captured"), RESUME)

-- The closures are made without an environment, as theirs is the one that will hold them.
rule("LetFun", { "definitions", "e" }, {
  let("closures", { "definitions" }, function(definitions)
    local made = {}
    for _, definition in ipairs(definitions) do
      made[definition[1]] = closure(nil, definition[2], definition[3])
    end
    return made
  end),
  extend("current", { "closures" }, function(scope, closures)
    for name, f in pairs(closures) do
      scope = bindings.add(scope, name, f)
    end
    return scope
  end),
  let_in("recursion", "scope", { "closures" }, function(env, closures)
    for _, f in pairs(closures) do
      f.env = env
    end
  end),
}, BODY)

rule("Prog", { "definitions", "e" }, { premise("main", "current", "e"), conclude { "main" } })

rule("FCall", { "f", "es" }, {
  let("callee", { "program", "f" }, function(program, f)
    local found = values.DEFAULT
    for _, definition in ipairs(program[1]) do
      if definition[1] == f then found = closure(nil, definition[2], definition[3]) end
    end
    return found
  end),
  case("closure", "callee"),
  expect("defined", "undefined function", "callee", "closure"),
  ARGUMENTS,
  ARITY,
}, enter("empty"))

-- Continuations and exceptions.

rule("Vcc", { "x", "e" }, {
  extend("current", { "x", "next" }, function(scope, x, next)
    return bindings.add(scope, x, { sort = "continuation", resume = next })
  end),
}, BODY)

rule(
  "Return",
  { "e" },
  {
    let_in("lookup", "current", {}, function(env)
      return bindings.find(env.bindings, RETURN) or false
    end),
    check("inside a function", "return outside a function", { "lookup" }, function(exit)
      return exit
    end),
  },
  OPERAND,
  {
    jump({ "lookup", "next", "operand" }, function(exit, next, v)
      return (exit or next)(v)
    end),
  }
)

rule("Throw", { "e" }, OPERAND, {
  check("caught", "uncaught exception", { "catcher" }, function(catcher)
    return catcher
  end),
  jump({ "catcher", "next", "operand", "current" }, function(catcher, next, v, env)
    return (catcher or next)(v, env)
  end),
})

-- A premise that catches gives either its value, or `thrown` and the environment `thrower`.
rule(
  "Try",
  { "e1", "e2" },
  {
    with(premise("attempt", "current", "e1"), { catches = true }),
    conclude { "attempt" },
    premise("handler", "current", "e2", "thrown"),
    let("arguments", { "thrown" }, table.pack),
  },
  cases_of("handler"),
  { callable("handler"), with(ARITY, { needs = { "closure", "arguments" } }) },
  enter("captured"),
  RESUME
)

return rules
