-- FABRIC's interpreter. σ maps a name to a cell, which stands for an address. Operands are checked
-- as they are used, because a checker with a bug lets ill-typed programs through.

local fuel = require("spec.support.coursework.fuel")
local integer = require("spec.support.coursework.integer")
local scope = require("spec.support.coursework.scope")

local TRUE, FALSE, UNIT = { kind = "boolean" }, { kind = "boolean" }, { kind = "unit" }

local bug
local rules = {}

local function fail(message)
  error("run-time error: " .. message, 0)
end

local function demand(value, kind)
  if value.kind ~= kind then fail("expected a value of kind " .. kind) end
  return value
end

local eval = fuel.metered(function(node, env)
  return rules[node[1]](env, table.unpack(node, 2))
end)

local function holds(node, env)
  return demand(eval(node, env), "boolean") == TRUE
end

local function cell_of(env, name)
  return scope.find(env, name) or fail("free identifier " .. name)
end

-- A fresh cell with the value of `node`. The bug named `aliasing` reuses a variable's own.
local function new_cell(node, env, aliasing)
  local value = eval(node, env)
  return bug == aliasing and node[1] == "id" and cell_of(env, node[2]) or { value = value }
end

function rules.integer(_, n)
  return n
end

function rules.boolean(_, truth)
  return truth and TRUE or FALSE
end

function rules.unit()
  return UNIT
end

-- A lazy variable's cell has a body and an environment, and no value until it is used.
local function read(cell, env)
  if cell.value then return cell.value end
  local value =
    eval(cell.body, bug == "a lazy variable runs in its user's scope" and env or cell.env)
  if bug == "a lazy variable is never cached" then return value end
  cell.value = bug == "a lazy variable keeps its innermost result" and cell.value or value
  return value
end

function rules.id(env, name)
  return read(cell_of(env, name), env)
end

local function divide(a, operator, b)
  if b == integer.ZERO then
    return bug == "division by zero gives 0" and b or fail("division by zero")
  end
  local floors = bug == (operator == "/" and "division floors" or "% takes the divisor's sign")
  local quotient, remainder = (floors and integer.floor_divide or integer.divide)(a, b)
  return operator == "/" and quotient or remainder
end

local function operate(a, operator, b)
  if operator == "+" then return a + b end
  if operator == "-" then return a - b end
  if operator == "*" then
    return bug == "products wrap at 32 bits" and integer.wrap(a * b) or a * b
  end
  if operator == "/" or operator == "%" then return divide(a, operator, b) end
  local outcomes = {
    ["=="] = a == b,
    ["!="] = a ~= b,
    ["<"] = a < b,
    ["<="] = a <= b,
    [">"] = a > b,
    [">="] = a >= b,
  }
  return outcomes[operator] and TRUE or FALSE
end

local function logical(env, left, operator, right)
  local decisive = operator == "||" and TRUE or FALSE
  if demand(eval(left, env), "boolean") ~= decisive then return eval(right, env) end
  if bug == operator .. " does not short-circuit" then eval(right, env) end
  return decisive
end

function rules.binary(env, left, operator, right)
  if operator == "&&" or operator == "||" then return logical(env, left, operator, right) end
  if operator == "<=" and bug == "<= runs its operands twice" then
    return logical(env, { "binary", left, "==", right }, "||", { "binary", left, "<", right })
  end
  local early = bug == "operands run right to left" and eval(right, env)
  local a, b = eval(left, env), early or eval(right, env)
  return operate(demand(a, "integer"), operator, demand(b, "integer"))
end

function rules.sequence(env, parts)
  local value
  for _, part in ipairs(parts) do
    value = eval(part, env)
  end
  return value
end

function rules.branch(env, condition, yes, no)
  return eval(holds(condition, env) and yes or no, env)
end

function rules.let(env, keyword, name, _, initializer, body)
  local cell = new_cell(initializer, env, ("%s y = x aliases"):format(keyword))
  return eval(body, scope.bind(env, name, cell))
end

local function copied(env)
  if not env then return nil end
  fuel.spend(1)
  local cell = env.value
  return scope.bind(copied(env.outer), env.name, cell.value and { value = cell.value } or cell)
end

function rules.fun(env, parameters, body)
  if bug == "closures copy variables" then env = copied(env) end
  return { kind = "closure", parameters = parameters, body = body, env = env }
end

function rules.assign(env, name, operand)
  local value = eval(operand, env)
  cell_of(env, name).value = value
  return bug == "an assignment gives its value" and value or UNIT
end

local function apply(callee, cells, env)
  if callee.kind == "constructor" then
    local fields = {}
    for i, cell in ipairs(cells) do
      fields[i] = cell.value
    end
    return { kind = "variant", name = callee.name, position = callee.position, fields = fields }
  end
  if #demand(callee, "closure").parameters ~= #cells then fail("wrong arity") end
  if bug ~= "dynamic scope" then env = callee.env end
  for i, parameter in ipairs(callee.parameters) do
    env = scope.bind(env, parameter.name, cells[i])
  end
  return eval(callee.body, env)
end

function rules.call(env, callee, arguments)
  local value, cells = bug ~= "the callee runs after its arguments" and eval(callee, env), {}
  for i = 1, #arguments do
    local at = bug == "arguments run right to left" and #arguments + 1 - i or i
    cells[at] = new_cell(arguments[at], env, "variables are passed by reference")
  end
  return apply(value or eval(callee, env), cells, env)
end

function rules.fold(env, codes, step, start)
  -- All the callees of f(97, f(98, z)) run before z does.
  local each_time, callees = bug == "a string fold runs f each time", {}
  for i = 1, each_time and #codes or 1 do
    callees[i] = eval(step, env)
  end
  local value = eval(start, env)
  for i = #codes, 1, -1 do
    local code = codes[bug == "a string folds from the left" and #codes + 1 - i or i]
    value =
      apply(callees[i] or callees[1], { { value = integer.of(code) }, { value = value } }, env)
  end
  return value
end

local function case_for(variant, cases)
  if bug == "cases are taken by position" then return cases[variant.position] end
  for _, case in ipairs(cases) do
    if case.name == variant.name then return case end
  end
end

function rules.match(env, subject, cases)
  local variant = demand(eval(subject, env), "variant")
  local case = case_for(variant, cases) or fail("no case for " .. variant.name)
  if #case.names ~= #variant.fields then fail("wrong arity") end
  for i, name in ipairs(case.names) do
    local at = bug == "fields are bound in reverse" and #case.names + 1 - i or i
    env = scope.bind(env, name, { value = variant.fields[at] })
  end
  return eval(case.body, env)
end

function rules.group(env, definitions, body)
  for _, d in ipairs(definitions) do
    for position, variant in ipairs(d.variants or {}) do
      local kind = #variant.fields == 0 and "variant" or "constructor"
      local value = { kind = kind, name = variant.name, position = position, fields = {} }
      env = scope.bind(env, variant.name, { value = value })
    end
    if d.kind ~= "type" then env = scope.bind(env, d.name, { body = d.body }) end
  end
  -- The cells are filled once all are bound, so that the definitions see each other.
  for _, d in ipairs(definitions) do
    if d.kind == "lazy" then cell_of(env, d.name).env = env end
    if d.kind == "def" then cell_of(env, d.name).value = rules.fun(env, d.parameters, d.body) end
  end
  for _, d in ipairs(bug == "a lazy variable is eager" and definitions or {}) do
    if d.kind == "lazy" then rules.id(env, d.name) end
  end
  return eval(body, env)
end

local function show(value)
  if value.kind == "integer" then return tostring(value) end
  if value.kind == "boolean" then return tostring(value == TRUE) end
  if value.kind == "unit" then return "()" end
  return value.kind == "closure" and "<function>" or ("<%s %s>"):format(value.kind, value.name)
end

---@param tree table
---@param planted string?
---@return string value
return function(tree, planted)
  bug = planted
  return show(eval(tree, nil))
end
