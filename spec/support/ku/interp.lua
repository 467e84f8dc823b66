-- The interpreter of all six languages. Operands are checked as they are used, because a checker
-- with a bug lets ill-typed programs through.

local fuel = require("spec.support.coursework.fuel")
local integer = require("spec.support.coursework.integer")
local scope = require("spec.support.coursework.scope")
local types = require("spec.support.ku.types")

local TRUE, FALSE = { kind = "boolean" }, { kind = "boolean" }

local bug
local rules = {}

local function show(value)
  fuel.spend(1)
  if value.kind == "integer" then return tostring(value) end
  if value.kind == "boolean" then return tostring(value == TRUE) end
  if value.kind == "constructor" then return ("<constructor: %s>"):format(value.name) end
  if not value.fields then return ("<%s>"):format(value.kind) end
  local parts = {}
  for i, field in ipairs(value.fields) do
    parts[i] = value.kind == "record" and field[1] .. "=" .. show(field[2]) or show(field)
  end
  if bug == "fields show sorted" then table.sort(parts) end
  local inside = table.concat(parts, ", ")
  return value.kind == "record" and "{" .. inside .. "}" or ("%s(%s)"):format(value.name, inside)
end

local function fail(message)
  error("run-time error: " .. message, 0)
end

local function demand(value, kind)
  if value.kind ~= kind then fail(("not a %s: %s"):format(kind, show(value))) end
  return value
end

local eval = fuel.metered(function(node, env)
  return rules[node[1]](env, table.unpack(node, 2))
end)

function rules.number(_, n)
  return n
end

function rules.boolean(_, truth)
  return truth and TRUE or FALSE
end

function rules.exit()
  return bug == "exit gives 0" and integer.ZERO or fail("exit")
end

function rules.id(env, name)
  return scope.find(env, name) or fail("free identifier: " .. name)
end

function rules.binary(env, left, operator, right)
  local a, b = eval(left, env), eval(right, env)
  local divides = operator == "/" or operator == "%"
  if a.kind ~= "integer" or b.kind ~= "integer" or divides and b == integer.ZERO then
    fail(("invalid operation: %s %s %s"):format(show(a), operator, show(b)))
  end
  if operator == "+" then return a + b end
  if operator == "*" then
    return bug == "products wrap at 32 bits" and integer.wrap(a * b) or a * b
  end
  if operator == "==" then return a == b and TRUE or FALSE end
  if operator == "<" then return a < b and TRUE or FALSE end
  local floors = bug == (operator == "/" and "division floors" or "% takes the divisor's sign")
  local quotient, remainder = (floors and integer.floor_divide or integer.divide)(a, b)
  return operator == "/" and quotient or remainder
end

function rules.branch(env, condition, yes, no)
  local holds = demand(eval(condition, env), "boolean") == TRUE
  if bug == "both branches run" then eval(holds and no or yes, env) end
  return eval(holds and yes or no, env)
end

function rules.val(env, name, _, initializer, body)
  return eval(body, scope.bind(env, name, eval(initializer, env)))
end

function rules.fun(env, parameters, body)
  return { kind = "function", parameters = parameters, body = body, env = env }
end

function rules.def(env, name, parameters, _, body, rest)
  local closure = rules.fun(env, parameters, body)
  env = scope.bind(env, name, closure)
  if bug ~= "a def does not see itself" then closure.env = env end
  return eval(rest, env)
end

function rules.call(env, callee, arguments)
  local target, values = eval(callee, env), {}
  if target.kind ~= "constructor" then demand(target, "function") end
  for i, argument in ipairs(arguments) do
    values[i] = eval(argument, env)
  end
  if target.kind == "constructor" then
    return { kind = "variant", name = target.name, position = target.position, fields = values }
  end
  if #values ~= #target.parameters then fail("arity mismatch") end
  if bug ~= "dynamic scope" then env = target.env end
  for i, parameter in ipairs(target.parameters) do
    env = scope.bind(env, parameter[1], values[i])
  end
  return eval(target.body, env)
end

function rules.enum(env, _, variants, body)
  for i, variant in ipairs(variants) do
    env = scope.bind(env, variant[1], { kind = "constructor", name = variant[1], position = i })
  end
  return eval(body, env)
end

local function case_for(variant, cases)
  if bug == "cases are taken by position" then return cases[variant.position] end
  for _, case in ipairs(cases) do
    if case[1] == variant.name then return case end
  end
end

function rules.match(env, subject, cases)
  local variant = demand(eval(subject, env), "variant")
  local _, names, body = table.unpack(case_for(variant, cases) or fail("no such case"))
  if #names ~= #variant.fields then fail("arity mismatch") end
  for i, name in ipairs(names) do
    local at = bug == "fields are bound in reverse" and #names + 1 - i or i
    env = scope.bind(env, name, variant.fields[at])
  end
  return eval(body, env)
end

function rules.forall(env, _, body)
  if bug == "a type abstraction is erased" then return eval(body, env) end
  return { kind = "type-abs", body = body, env = env }
end

function rules.instantiate(env, operand)
  local value = eval(operand, env)
  if bug == "a type abstraction is erased" then return value end
  demand(value, "type-abs")
  return eval(value.body, bug == "a type abstraction has dynamic scope" and env or value.env)
end

function rules.record(env, fields)
  local values = {}
  for i, field in ipairs(fields) do
    values[i] = { field[1], eval(field[2], env) }
  end
  return { kind = "record", fields = values }
end

function rules.access(env, record, name)
  return types.field(demand(eval(record, env), "record"), name) or fail("no such field: " .. name)
end

---@param tree table
---@param planted string?
---@return string value
return function(tree, planted)
  bug = planted
  return show(eval(tree, nil))
end
