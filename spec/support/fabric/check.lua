-- FABRIC's type checker. Γ is one scope of variables, type variables and types' definitions.

local scope = require("spec.support.coursework.scope")
local types = require("spec.support.fabric.types")

local INT, BOOLEAN, UNIT = types.INT, types.BOOLEAN, types.UNIT
local ARITHMETIC = { ["+"] = true, ["-"] = true, ["*"] = true, ["/"] = true, ["%"] = true }

local bug
local rules = {}

-- A premise of a rule. The bug named `waiver` leaves it out.
local function premise(holds, message, waiver)
  if not holds and not (waiver and bug == waiver) then error("type error: " .. message, 0) end
end

local function same(found, expected, waiver)
  premise(types.equal(found, expected, bug), "expected " .. types.show(expected), waiver)
end

local function well_formed(t, env, waiver)
  premise(types.well_formed(t, env, bug), types.show(t) .. " is ill formed", waiver)
end

local function type_of(node, env)
  return rules[node[1]](env, table.unpack(node, 2))
end

-- `binder` is "var", "val", "parameter", "lazy variable", "case name" or "function".
local function declare(env, binder, name, t, type_parameters)
  local hidden = scope.find(env, name)
  local mutable = binder == "var"
    or bug == ("a %s is mutable"):format(binder)
    or bug == ("a %s that shadows a var is mutable"):format(binder) and hidden and hidden.mutable
  return scope.bind(env, name, { type = t, over = type_parameters or {}, mutable = mutable })
end

-- Gives Γ with the parameters added, and their types.
local function with_parameters(env, parameters)
  local written = {}
  for i, parameter in ipairs(parameters) do
    env, written[i] = declare(env, "parameter", parameter.name, parameter.type), parameter.type
  end
  return env, written
end

function rules.integer()
  return INT
end

function rules.boolean()
  return BOOLEAN
end

function rules.unit()
  return UNIT
end

function rules.id(env, name, arguments)
  for _, argument in ipairs(arguments) do
    well_formed(argument, env, "an instantiation may be ill formed")
  end
  local scheme = scope.find(env, name)
  premise(scheme, "free identifier " .. name, "a free identifier is an Int")
  if not scheme then return INT end
  premise(#arguments <= #scheme.over, "too many type arguments", "extra type arguments are allowed")
  premise(#arguments >= #scheme.over, "too few type arguments", "fewer type arguments are allowed")
  return types.substitute(scheme.type, scheme.over, arguments, bug)
end

function rules.binary(env, left, operator, right)
  local a, b = type_of(left, env), type_of(right, env)
  local wanted = (operator == "&&" or operator == "||") and BOOLEAN or INT
  if operator == "==" and bug == "== takes any two of one type" then wanted = a end
  same(a, wanted, "the left operand may have any type")
  same(b, wanted, "the right operand may have any type")
  return ARITHMETIC[operator] and INT or BOOLEAN
end

function rules.sequence(env, parts)
  for i = 1, bug == "only the end of a sequence is checked" and 0 or #parts - 1 do
    type_of(parts[i], env)
  end
  return type_of(parts[#parts], env)
end

function rules.branch(env, condition, yes, no)
  same(type_of(condition, env), BOOLEAN, "a condition may have any type")
  local t = type_of(yes, env)
  same(type_of(no, env), t, "branches may differ")
  return t
end

function rules.let(env, keyword, name, annotation, initializer, body)
  local t = type_of(initializer, env)
  if annotation then
    well_formed(annotation, env)
    same(t, annotation, "an annotation is trusted")
  end
  return type_of(body, declare(env, keyword, name, annotation or t))
end

function rules.fun(env, parameters, body)
  local inner, written = with_parameters(env, parameters)
  for _, t in ipairs(written) do
    well_formed(t, env, "a function's parameter may be ill formed")
  end
  return types.arrow(written, type_of(body, inner))
end

function rules.assign(env, name, value)
  local variable = scope.find(env, name)
  premise(variable and variable.mutable, name .. " is not a var")
  same(type_of(value, env), variable.type, "any type may be assigned")
  return bug == "an assignment has its value's type" and variable.type or UNIT
end

local function result_of(callee, arguments)
  premise(callee.kind == "arrow", "not a function", "anything may be called")
  if callee.kind ~= "arrow" then return callee end
  premise(#arguments <= #callee.parts, "too many arguments", "extra arguments are allowed")
  premise(#arguments >= #callee.parts, "too few arguments", "fewer arguments are allowed")
  for i = 1, math.min(#arguments, #callee.parts) do
    same(arguments[i], callee.parts[i], i > 1 and "only the first argument is checked")
  end
  return callee.result
end

function rules.call(env, callee, arguments)
  local t, found = type_of(callee, env), {}
  for i, argument in ipairs(arguments) do
    found[i] = type_of(argument, env)
  end
  return result_of(t, found)
end

function rules.fold(env, codes, step, start)
  local callee, t = type_of(step, env), type_of(start, env)
  for _ = 1, #codes do
    t = result_of(callee, { INT, t })
  end
  return t
end

local function find_named(items, name)
  for _, item in ipairs(items) do
    if item.name == name then return item end
  end
end

local function type_of_case(env, case, subject, definition)
  local variant = definition and find_named(definition.variants, case.name)
  premise(variant or not definition, "unknown case " .. case.name, "extra cases are allowed")
  local fields = variant and variant.fields or {}
  premise(
    not variant or #fields == #case.names,
    "wrong arity",
    "a case may bind any number of names"
  )
  for i, name in ipairs(case.names) do
    local t = fields[i] or INT -- only a bug lets a name without a field come this far
    if variant and bug ~= "a match does not substitute" then
      t = types.substitute(t, definition.type_parameters, subject.parts, bug)
    end
    env = declare(env, "case name", name, t)
  end
  return type_of(case.body, env)
end

function rules.match(env, subject, cases)
  local t = type_of(subject, env)
  local definition = t.kind == "defined" and scope.find(env, types.key(t.name))
  premise(definition, "not a defined type", "anything may be matched")
  for _, variant in ipairs(definition and definition.variants or {}) do
    premise(find_named(cases, variant.name), "no case " .. variant.name, "fewer cases are allowed")
  end
  local result = type_of_case(env, cases[1], t, definition)
  for i = 2, #cases do
    same(type_of_case(env, cases[i], t, definition), result, "the bodies of cases may differ")
  end
  return result
end

local function add_definition(env, d)
  if d.kind == "lazy" then return declare(env, "lazy variable", d.name, d.type) end
  if d.kind == "def" then
    local _, written = with_parameters(env, d.parameters)
    return declare(env, "function", d.name, types.arrow(written, d.type), d.type_parameters)
  end
  local variables = {}
  for i, name in ipairs(d.type_parameters) do
    variables[i] = types.variable(name)
  end
  local made = types.defined(d.name, variables)
  for _, variant in ipairs(d.variants) do
    local t = #variant.fields == 0 and made or types.arrow(variant.fields, made)
    env = declare(env, "function", variant.name, t, d.type_parameters)
  end
  return scope.bind(env, types.key(d.name), d)
end

local function check_definition(env, d)
  for _, name in ipairs(d.type_parameters or {}) do
    local waiver = ("a %s may redefine a type parameter"):format(d.kind)
    premise(not scope.find(env, name), name .. " is already defined", waiver)
    env = scope.bind(env, name, true)
  end
  for _, variant in ipairs(d.variants or {}) do
    for _, field in ipairs(variant.fields) do
      well_formed(field, env, "a field may be ill formed")
    end
  end
  if d.kind == "type" then return end
  local inner, written = with_parameters(env, d.parameters or {})
  for _, t in ipairs(written) do
    well_formed(t, env, "a def's parameter may be ill formed")
  end
  local what = d.kind == "def" and "a def's" or "a lazy variable's"
  well_formed(d.type, env, what .. " result may be ill formed")
  same(type_of(d.body, inner), d.type, what .. " body may have any type")
end

function rules.group(env, definitions, body)
  local inner, so_far = env, {}
  for i, d in ipairs(definitions) do
    local is_new = d.kind ~= "type" or not scope.find(env, types.key(d.name))
    premise(is_new, d.name .. " is already defined", "a type may be redefined")
    inner = add_definition(inner, d)
    so_far[i] = inner
  end
  for i, d in ipairs(definitions) do
    check_definition(bug == "definitions do not see later ones" and so_far[i] or inner, d)
  end
  local t = type_of(body, inner)
  if t.kind == "arrow" and bug == "a type may escape inside a function type" then return t end
  well_formed(t, env, "a type may escape its group")
  return t
end

---@param tree table
---@param planted string?
---@return FabricType
return function(tree, planted)
  bug = planted
  return type_of(tree, nil)
end
