-- The type checker of the five languages with annotations. Each parser admits only its own forms,
-- so one set of rules serves them all.

local fuel = require("spec.support.coursework.fuel")
local scope = require("spec.support.coursework.scope")
local types = require("spec.support.ku.types")

local NUMBER, BOOLEAN = types.NUMBER, types.BOOLEAN

local lang, bug
local rules = {}

-- A premise of a rule. The bug named `waiver` leaves it out.
local function premise(holds, message, waiver)
  if not holds and not (waiver and bug == waiver) then error("type error: " .. message, 0) end
end

local function fits(found, expected, waiver)
  local relation, sign = types.equivalent, "!="
  if lang == "ku-stfae" then
    relation, sign = types.subtype, "</:"
  end
  local message = ("type mismatch: %s %s %s"):format(types.show(found), sign, types.show(expected))
  premise(relation(found, expected, bug), message, waiver)
end

local function well_formed(t, env, waiver)
  local name = types.undefined_name(t, env)
  local words = lang == "ku-ptfae" and "unknown type: " or "invalid type name: "
  if name then premise(false, words .. name, waiver) end
end

local type_of = fuel.metered(function(node, env)
  return rules[node[1]](env, table.unpack(node, 2))
end)

function rules.number()
  return NUMBER
end

function rules.boolean()
  return BOOLEAN
end

function rules.exit()
  return types.BOT
end

function rules.id(env, name)
  local t = scope.find(env, name)
  premise(t, "free identifier: " .. name, "a free identifier is a Number")
  return t or NUMBER
end

function rules.binary(env, left, operator, right)
  local a = type_of(left, env)
  local wanted = operator == "==" and bug == "== takes any two of one type" and a or NUMBER
  fits(a, wanted)
  fits(type_of(right, env), wanted, "the right operand may have any type")
  return (operator == "==" or operator == "<") and BOOLEAN or NUMBER
end

function rules.branch(env, condition, yes, no)
  fits(type_of(condition, env), BOOLEAN, "a condition may have any type")
  local t = type_of(yes, env)
  fits(t, type_of(no, env), "branches may differ")
  return t
end

function rules.val(env, name, annotation, initializer, body)
  local t = type_of(initializer, env)
  if annotation then fits(t, annotation) end
  if annotation and bug ~= "a val keeps its initializer's type" then t = annotation end
  if bug == "a val does not shadow" then t = scope.find(env, name) or t end
  return type_of(body, scope.bind(env, name, t))
end

local function parameter_types(env, parameters)
  local written = {}
  for i, parameter in ipairs(parameters) do
    written[i] = parameter[2]
    well_formed(written[i], env, "a parameter may be ill formed")
  end
  return written
end

local function with_parameters(env, parameters)
  for _, parameter in ipairs(parameters) do
    env = scope.bind(env, parameter[1], parameter[2])
  end
  return env
end

function rules.fun(env, parameters, body)
  return types.arrow(
    parameter_types(env, parameters),
    type_of(body, with_parameters(env, parameters))
  )
end

function rules.def(env, name, parameters, result, body, rest)
  local t = types.arrow(parameter_types(env, parameters), result)
  well_formed(result, env)
  local outer = scope.bind(env, name, t)
  local inner = with_parameters(outer, parameters)
  if bug == "a def hides its parameter" then inner = scope.bind(inner, name, t) end
  fits(type_of(body, inner), result, "a def's body may have any type")
  return type_of(rest, bug == "a def's parameter stays in scope" and inner or outer)
end

function rules.call(env, callee, arguments)
  local t = type_of(callee, env)
  if t == types.BOT and bug == "Bot may be called" then return t end
  premise(t.kind == "arrow", "not a function type: " .. types.show(t))
  local message = ("arity mismatch: %d != %d"):format(#t.parameters, #arguments)
  premise(#t.parameters == #arguments, message, "a call may have any number of arguments")
  for i = 1, math.min(#t.parameters, #arguments) do
    fits(type_of(arguments[i], env), t.parameters[i], "an argument may have any type")
  end
  return t.result
end

-- Γ maps an enum to its variants' field types, by the variants' names.
function rules.enum(env, name, variants, body)
  local key, fields_of = types.key(name), {}
  premise(not scope.find(env, key), "already defined type: " .. name, "an enum may be redefined")
  local inner = scope.bind(env, key, fields_of)
  for _, variant in ipairs(variants) do
    local constructor = types.arrow(variant[2], types.named(name))
    well_formed(constructor, inner, "a field may be ill formed")
    inner, fields_of[variant[1]] = scope.bind(inner, variant[1], constructor), variant[2]
  end
  local t = type_of(body, inner)
  well_formed(t, env, "an enum may escape")
  return t
end

local function check_cases(cases, fields_of, enum)
  local seen, tail = {}, " for " .. enum
  for _, case in ipairs(cases) do
    premise(not seen[case[1]], "duplicate case " .. case[1] .. tail, "a case may be repeated")
    seen[case[1]] = true
  end
  for _, case in ipairs(cases) do
    premise(fields_of[case[1]], "unknown case " .. case[1] .. tail)
  end
  for name in pairs(fields_of) do
    premise(seen[name], "missing case " .. name .. tail, "a case may be missing")
  end
  for _, case in ipairs(cases) do
    local fields, names = #fields_of[case[1]], #case[2]
    local message = ("arity mismatch (%d != %d) in case %s"):format(fields, names, case[1] .. tail)
    premise(fields == names, message, "no arity check in a case")
  end
end

function rules.match(env, subject, cases)
  local t = type_of(subject, env)
  local fields_of = t.kind == "name" and scope.find(env, types.key(t.name))
  premise(fields_of, "not a variant")
  check_cases(cases, fields_of, t.name)
  premise(#cases > 0, "no cases")
  local results = {}
  for i, case in ipairs(cases) do
    local inner = env
    for j, field in ipairs(fields_of[case[1]]) do
      if case[2][j] then inner = scope.bind(inner, case[2][j], field) end
    end
    results[i] = type_of(case[3], inner)
  end
  for _, result in ipairs(results) do
    fits(results[1], result, "the bodies of cases may differ")
  end
  return results[1]
end

function rules.forall(env, name, body)
  local is_new = not scope.find(env, types.key(name))
  premise(is_new, "already defined type: " .. name, "a type variable may be redefined")
  return types.forall(name, type_of(body, scope.bind(env, types.key(name), true)))
end

function rules.instantiate(env, operand, argument)
  local t = type_of(operand, env)
  premise(t.kind == "forall", "not a polymorphic type: " .. types.show(t))
  well_formed(argument, env, "a type argument may be ill formed")
  return types.substitute(t.body, t.name, argument, bug)
end

function rules.record(env, fields)
  local found = {}
  for i, field in ipairs(fields) do
    found[i] = { field[1], type_of(field[2], env) }
  end
  return types.record(found)
end

function rules.access(env, record, name)
  local t = type_of(record, env)
  premise(t.kind == "record", "not a record type: " .. types.show(t))
  local field = types.field(t, name)
  premise(field, "no such field: " .. name)
  return field
end

---@param tree table
---@param language string
---@param planted string?
---@return string type
return function(tree, language, planted)
  lang, bug = language, planted
  return types.show(type_of(tree, nil))
end
