-- Type inference for tifae. The solution ψ is kept in the variables themselves. The order in which
-- variables are made and the direction of `unify` both show in the printed type.
--
-- Every walk over a type is metered, because without the occurs check a type can be cyclic.

local fuel = require("spec.support.coursework.fuel")
local scope = require("spec.support.coursework.scope")
local types = require("spec.support.ku.types")

local NUMBER, BOOLEAN = types.NUMBER, types.BOOLEAN

local bug, made
local rules = {}

local function fresh()
  made = made + 1
  return { kind = "unknown", number = made, name = "?" .. made }
end

local function arrow(parameter, result)
  return types.arrow({ parameter }, result)
end

local function resolve(t)
  while t.solution do
    t = t.solution
  end
  return t
end

-- Gives the set of everything that `t` reaches, with `reached` added.
local function reach(t, reached)
  fuel.spend(1)
  t = resolve(t)
  if reached[t] then return reached end
  reached[t] = true
  return t.kind == "arrow" and reach(t.result, reach(t.parameters[1], reached)) or reached
end

-- The unsolved variables of `t` that are not in the set `except`, oldest first.
local function unsolved(t, except)
  local variables = {}
  for part in pairs(reach(t, {})) do
    if part.kind == "unknown" and not except[part] then variables[#variables + 1] = part end
  end
  table.sort(variables, function(a, b)
    return a.number < b.number
  end)
  return variables
end

local replace
replace = fuel.metered(function(t, replacements)
  t = resolve(t)
  if t.kind ~= "arrow" then return replacements[t] or t end
  return arrow(replace(t.parameters[1], replacements), replace(t.result, replacements))
end)

local function can_solve(variable, t)
  return variable.kind == "unknown" and (bug == "no occurs check" or not reach(t, {})[variable])
end

local unify
unify = fuel.metered(function(a, b)
  a, b = resolve(a), resolve(b)
  if a == b then return end
  if a.kind == "arrow" and b.kind == "arrow" then
    unify(a.parameters[1], b.parameters[1])
    unify(a.result, b.result)
  elseif can_solve(a, b) then
    a.solution = b
  elseif can_solve(b, a) then
    b.solution = a
  else
    local left, right = types.show(replace(a, {})), types.show(replace(b, {}))
    error(("type error: Cannot unify %s and %s"):format(left, right), 0)
  end
end)

local function monomorphic(t)
  return { type = t, over = {} }
end

local function generalized(t, env)
  local free = {}
  while env and bug ~= "variables free in the environment are generalized" do
    local scheme, bound = env.value, {}
    for _, variable in ipairs(scheme.over) do
      bound[variable] = true
    end
    for _, variable in ipairs(unsolved(scheme.type, bound)) do
      free[variable] = true
    end
    env = env.outer
  end
  return { type = t, over = unsolved(t, free) }
end

local infer = fuel.metered(function(node, env)
  return rules[node[1]](env, table.unpack(node, 2))
end)

function rules.number()
  return NUMBER
end

function rules.boolean()
  return BOOLEAN
end

function rules.id(env, name)
  local scheme = scope.find(env, name) or error("type error: free identifier: " .. name, 0)
  if #scheme.over == 0 or bug == "no renaming at instantiation" then return scheme.type end
  local replacements = {}
  for _, variable in ipairs(scheme.over) do
    replacements[variable] = fresh()
  end
  return replace(scheme.type, replacements)
end

function rules.binary(env, left, operator, right)
  local a, b = infer(left, env), infer(right, env)
  unify(a, NUMBER)
  unify(b, NUMBER)
  return (operator == "==" or operator == "<") and BOOLEAN or NUMBER
end

function rules.branch(env, condition, yes, no)
  local test, a, b = infer(condition, env), infer(yes, env), infer(no, env)
  unify(test, BOOLEAN)
  if bug ~= "branches are not unified" then unify(a, b) end
  return a
end

function rules.fun(env, parameters, body)
  local parameter = fresh()
  return arrow(parameter, infer(body, scope.bind(env, parameters[1][1], monomorphic(parameter))))
end

function rules.call(env, callee, arguments)
  local t, argument = infer(callee, env), infer(arguments[1], env)
  local result = fresh()
  unify(arrow(argument, result), t)
  return result
end

function rules.def(env, name, parameters, _, body, rest)
  local parameter, result = fresh(), fresh()
  local t = arrow(parameter, result)
  local outer = scope.bind(env, name, monomorphic(t))
  local found = infer(body, scope.bind(outer, parameters[1][1], monomorphic(parameter)))
  if bug ~= "a def's result is not unified" then unify(found, result) end
  if bug == "a def is generalized" then outer = scope.bind(env, name, generalized(t, env)) end
  return infer(rest, outer)
end

function rules.val(env, name, _, initializer, body)
  local t = infer(initializer, env)
  local restricted = bug == "only a function literal is generalized" and initializer[1] ~= "fun"
  return infer(body, scope.bind(env, name, restricted and monomorphic(t) or generalized(t, env)))
end

---@param tree table
---@param planted string?
---@return string type
return function(tree, planted)
  bug, made = planted, 0
  local t, names, replacements = infer(tree, nil), {}, {}
  for i, variable in ipairs(unsolved(t, {})) do
    names[i] = "T" .. i
    replacements[variable] = types.named(names[i])
  end
  local text = types.show(replace(t, replacements))
  return #names == 0 and text or ("[%s] { %s }"):format(table.concat(names, ", "), text)
end
