-- A student's interpreter for the five main languages, right or with one named bug.

local parse = require("spec.support.student.parse")

local lang, bug, functions, shared_memo, fresh_cells
local rules = {}

local function fail(kind)
  error(kind, 0)
end

-- An environment is a list of { name, value, outer }.
local function bind(env, name, value)
  return { name, value, env }
end

local function eval(node, env)
  return rules[node[1]](env, table.unpack(node, 2))
end

local function eval_all(nodes, env, backwards)
  local values = {}
  for i = 1, #nodes do
    local at = backwards and #nodes + 1 - i or i
    values[at] = eval(nodes[at], env)
  end
  return values
end

local function demand(value, kind)
  if type(value) ~= "table" or value.kind ~= kind then fail("not a " .. kind) end
  return value
end

-- Runs `action` and then undoes its writes, as forgetting to pass the store along would.
local function losing_effects(when, action)
  if bug ~= when then return action() end
  local saved = {}
  for cell in pairs(fresh_cells) do
    saved[cell] = cell.value
  end
  local result = action()
  for cell, value in pairs(saved) do
    cell.value = value
  end
  return result
end

local function new_cell(value)
  local cell = { kind = "box", value = value }
  fresh_cells[cell] = true
  return cell
end

local function checked_64(op, a, b)
  local result = op == "+" and a + b or op == "-" and a - b or a * b
  local exact = op == "+" and a + 0.0 + b or op == "-" and a + 0.0 - b or a * 1.0 * b
  if math.abs(exact - result) > 2 ^ 63 and bug ~= "overflow wraps" then fail("integer overflow") end
  return result
end

local function divide(a, b)
  if b == 0 then return bug == "division by zero gives 0" and 0 or fail("division by zero") end
  if b == -1 then return bug == "least over -1 wraps" and -a or checked_64("-", 0, a) end
  return bug == "division floors" and a // b or (a - math.fmod(a, b)) // b
end

local function arithmetic(op, a, b)
  if type(a) ~= "number" or type(b) ~= "number" then fail("not a number") end
  if lang == "e" then return op == "/" and divide(a, b) or checked_64(op, a, b) end
  local result, spare = op == "+" and a + b or a - b, lang == "f1vae" and 1 or 32
  return bug == "no wrapping" and result or (result << spare) // (1 << spare)
end

local function combinations(left, right, combine)
  if bug == "empty operand is ignored" and (#left == 0 or #right == 0) then
    return #left == 0 and right or left
  end
  local results, seen = {}, {}
  for k = 0, #left * #right - 1 do
    local i, j = k // #right + 1, k % #right + 1
    if bug == "right operand varies slowest" then
      i, j = k % #left + 1, k // #left + 1
    end
    local result = combine(left[i], right[j])
    local dropped = bug == "duplicates are dropped" and seen[result]
      or bug == "lists are zipped" and i ~= j
    results[#results + 1], seen[result] = not dropped and result or nil, true
  end
  if bug == "results are sorted" then table.sort(results) end
  return results
end

function rules.num(_, n)
  return lang == "mvae" and { n } or n
end

function rules.multi(_, numbers)
  return numbers
end

function rules.id(env, name)
  local found
  while env and not (found and bug ~= "outermost binding wins") do
    found, env = env[1] == name and env or found, env[3]
  end
  if not found then
    return bug == "free identifier is 0" and rules.num(nil, 0) or fail("free identifier")
  end
  return type(found[2]) == "function" and found[2]() or found[2]
end

function rules.binary(env, left, op, right)
  local a = losing_effects("left operand's store is lost", function()
    return bug ~= "operands right to left" and eval(left, env)
  end)
  if bug == "zero times anything" and op == "*" and a == 0 then return 0 end
  local b = eval(right, env)
  a = a or eval(left, env)
  if lang ~= "mvae" then return arithmetic(op, a, b) end
  return combinations(a, b, function(x, y)
    return arithmetic(op, x, y)
  end)
end

function rules.extreme(env, operands, which)
  local values, pick = eval_all(operands, env), math[bug == "max is min" and "min" or which]
  local result = combinations(values[1], values[2], pick)
  if bug == "third operand is ignored" then return result end
  result = combinations(result, values[3], pick)
  return bug == "one extreme of all" and #result > 0 and { pick(table.unpack(result)) } or result
end

function rules.let(env, name, bound, body)
  if bug == "bindings are lazy" then
    return eval(
      body,
      bind(env, name, function()
        return eval(bound, env)
      end)
    )
  end
  local value, shadowed = eval(bound, env), env
  while bug == "shadowing overwrites" and shadowed do
    shadowed[2], shadowed = shadowed[1] == name and value or shadowed[2], shadowed[3]
  end
  return eval(body, bind(env, name, value))
end

function rules.fun(env, parameters, body)
  return { kind = "closure", parameters = parameters, body = body, env = env }
end

local function enter(callee, arguments, env)
  local parameters, scope = callee.parameters, bug == "dynamic scope" and env or callee.env
  local values = {}
  for i, argument in ipairs(arguments) do
    values[i] = losing_effects("argument's store is lost", function()
      return eval(argument, bug == "arguments in the callee's scope" and scope or env)
    end)
    if bug == "arguments see earlier parameters" and parameters[i] then
      env = bind(env, parameters[i], values[i])
    end
    if bug == "records are passed by copy" and type(values[i]) == "table" and values[i].fields then
      local fields = {}
      for name, cell in pairs(values[i].fields) do
        fields[name] = new_cell(cell.value)
      end
      values[i] = { kind = "record", fields = fields }
    end
  end
  if #values < #parameters or #values > #parameters and bug ~= "extra arguments are ignored" then
    fail("wrong arity")
  end
  for i = 1, #parameters do
    local at = bug == "first repeated parameter wins" and #parameters + 1 - i or i
    scope = bind(
      scope,
      parameters[at],
      values[bug == "arguments are reversed" and #values + 1 - at or at]
    )
  end

  local key = callee.memo
    and (
      type(values[1]) == "number" and values[1]
      or bug == "memo ignores function arguments" and "f"
    )
  local result = key and callee.memo[key]
    or losing_effects("body's store is lost", function()
      return eval(callee.body, scope)
    end)
  if key and type(result) == "number" then callee.memo[key] = result end
  return result
end

function rules.app(env, callee, arguments)
  local closure = losing_effects("callee's store is lost", function()
    return eval(callee, env)
  end)
  if bug == "callee is checked last" then eval_all(arguments, env) end
  return enter(demand(closure, "closure"), arguments, env)
end

function rules.program(env, definitions, main)
  for _, definition in ipairs(definitions) do
    definition.earlier = setmetatable({ [definition.name] = definition }, { __index = functions })
    if not (functions[definition.name] and bug == "first definition wins") then
      functions = definition.earlier
    end
  end
  return eval(main, env)
end

function rules.call(env, name, arguments)
  local callee, all = functions[name] or fail("undefined function"), functions
  if bug == "variables hide functions" and pcall(rules.id, env, name) then
    fail("not a function")
  end
  if bug ~= "only earlier functions are visible" then return enter(callee, arguments, env) end
  local values = eval_all(arguments, env)
  for i, value in ipairs(values) do
    values[i] = { "num", value }
  end
  functions = callee.earlier
  local result = enter(callee, values, env)
  functions = all
  return result
end

function rules.if0(env, test, zero, otherwise)
  local n = eval(test, env)
  if type(n) ~= "number" and bug ~= "a closure is not zero" then fail("not a number") end
  if bug == "both branches run" then eval_all({ zero, otherwise }, env) end
  return eval((n == 0 or bug == "negatives count as zero" and n < 0) and zero or otherwise, env)
end

function rules.letfun(env, definitions, body)
  local closures, group = {}, {}
  for i, definition in ipairs(definitions) do
    closures[i] = rules.fun(env, definition.parameters, definition.body)
    env = bind(env, definition.name, closures[i])
    local owner = bug == "one memo table for a definition" and definition
      or bug == "one memo table for a name" and definition.name
      or bug == "one memo table for a letfun" and group
      or closures[i]
    shared_memo[owner] = shared_memo[owner] or {}
    closures[i].memo = definition.memo and shared_memo[owner]
    if bug == "no mutual recursion" then closures[i].env = env end
  end
  for _, closure in ipairs(bug ~= "no mutual recursion" and closures or {}) do
    closure.env = env
  end
  return eval(body, env)
end

function rules.record(env, fields)
  local record, order =
    { kind = "record", fields = {}, written = {} }, table.move(fields, 1, #fields, 1, {})
  if bug == "fields run in sorted order" then
    table.sort(order, function(a, b)
      return a[1] < b[1]
    end)
  end
  for i, field in ipairs(order) do
    local value = losing_effects("field's store is lost", function()
      return eval(field[2], env)
    end)
    local previous = bug == "fields share an address" and record.fields[record.written[1]]
    record.fields[field[1]], record.written[i] = previous or new_cell(value), field[1]
    record.fields[field[1]].value = value
    if bug == "fields see earlier fields" then env = bind(env, field[1], value) end
  end
  return record
end

local function field_of(record, name)
  local fields = demand(record, "record").fields
  if bug == "missing field is created" then fields[name] = fields[name] or new_cell(0) end
  return fields[name] or fail("no such field")
end

function rules.get(env, record, name)
  return field_of(eval(record, env), name).value
end

local function write(find_cell, value, env, early_bug)
  local early = bug == early_bug and eval(value, env)
  local cell = find_cell()
  local old, new = cell.value, early or eval(value, env)
  cell.value = new
  return bug == "assignment gives the old value" and old or new
end

function rules.assign(env, record, name, value)
  return write(function()
    return field_of(eval(record, env), name)
  end, value, env, "field value runs first")
end

function rules.set(env, box, value)
  return write(function()
    return demand(eval(box, env), "box")
  end, value, env, "box value runs first")
end

function rules.box(env, operands)
  local value = losing_effects("box operand's store is lost", function()
    return eval(operands[1], env)
  end)
  return new_cell(value)
end

function rules.open(env, box)
  return demand(eval(box, env), "box").value
end

function rules.seq(env, parts)
  if bug == "middle of a sequence is skipped" and #parts > 2 then
    parts = { parts[1], parts[#parts] }
  end
  local values = eval_all(parts, env, bug == "sequence runs backwards")
  return values[bug == "sequence gives its first value" and 1 or #values]
end

local function show(value)
  if type(value) == "number" then return tostring(value) end
  if not value.kind then return "(" .. table.concat(value, ", ") .. ")" end
  if value.kind ~= "record" or lang ~= "mrfvae" then
    return value.kind == "closure" and "<function>" or "<" .. value.kind .. ">"
  end
  local names = table.move(value.written, 1, #value.written, 1, {})
  if bug ~= "fields show as written" then
    table.sort(names, function(a, b)
      if bug == "fields sort ignoring case" and a:lower() ~= b:lower() then
        return a:lower() < b:lower()
      end
      return a < b
    end)
  end
  for i, name in ipairs(names) do
    names[i] = name .. " = " .. show(value.fields[name].value)
  end
  return "{ " .. table.concat(names, ", ") .. " }"
end

return function(language, planted)
  return function(src)
    lang, bug, functions, shared_memo, fresh_cells = language, planted, {}, {}, {}
    return show(eval(parse(lang, src, bug)))
  end
end
