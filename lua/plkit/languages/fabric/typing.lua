-- FABRIC's typing rules, by the names of its forms, in the order of the handout.

local kit = require("plkit.kit")
local T = kit.trees

local INT, BOOLEAN, UNIT = T.int(), T.boolean(), T["unit-type"]()

local typing, well_formed, show = {}, {}, {}

---@return function rule for a form without operands
local function literal(t)
  return function()
    return t
  end
end

---@return function rule for a form whose operands all have one type
local function operator(operand_type, result)
  return function(J, G, ...)
    for _, operand in ipairs { ... } do
      J:expect(G, operand, operand_type)
    end
    return result
  end
end

for names, rule in pairs {
  ["num"] = literal(INT),
  ["true false"] = literal(BOOLEAN),
  ["unit"] = literal(UNIT),
  ["add sub mul div mod neg"] = operator(INT, INT),
  ["eq ne lt le gt ge"] = operator(INT, BOOLEAN),
  ["and or not"] = operator(BOOLEAN, BOOLEAN),
} do
  for name in names:gmatch("%S+") do
    typing[name] = rule
  end
end

local function count(n, noun)
  return ("%d %s%s"):format(n, noun, n == 1 and "" or "s")
end

function typing.instance(J, G, x, arguments)
  J:well_formed(G, arguments)
  local t, scheme = G:lookup(x)
  local variables = scheme.forall or {}
  J:require(
    #variables == #arguments,
    "`$1` takes $2, but is given $3",
    x,
    count(#variables, "type argument"),
    #arguments
  )
  return J:substitute(t, variables, arguments)
end

function typing.id(J, G, x)
  local t, scheme = G:lookup(x)
  local wanted = #(scheme.forall or {})
  J:require(wanted == 0, "`$1` takes $2, as in `$1[…]`", x, count(wanted, "type argument"))
  return t
end

function typing.sequence(J, G, parts)
  local last
  for _, part in ipairs(parts) do
    last = J:type(G, part)
  end
  return last
end

typing["if"] = function(J, G, condition, yes, no)
  J:expect(G, condition, BOOLEAN)
  return J:because(yes, "this branch has type `$2`"):expect(G, no, J:type(G, yes))
end

function typing.when(J, G, condition, body)
  J:expect(G, condition, BOOLEAN)
  return J:because(nil, "an `if` without `else` has type `Unit`"):expect(G, body, UNIT)
end

local function initialized(J, G, annotation, initializer)
  if not annotation[1] then return J:type(G, initializer) end
  return J:expect(G, initializer, J:well_formed(G, annotation[1]))
end

function typing.val(J, G, x, annotation, initializer, body)
  return J:type(G:bind(x, initialized(J, G, annotation, initializer)), body)
end

function typing.var(J, G, x, annotation, initializer, body)
  local t = initialized(J, G, annotation, initializer)
  return J:type(G:bind(x, t, { mutable = true, source = annotation[1] or initializer }), body)
end

function typing.fun(J, G, parameters, body)
  local types = J:well_formed(G, kit.parts(parameters, 2))
  return T.arrow(types, J:type(G:bind_all(kit.names(parameters), types), body))
end

function typing.assign(J, G, x, e)
  local t, scheme = G:lookup(x)
  J:because(nil, "only a name that `var` binds can be assigned to")
    :require(scheme.mutable, "`$1` is not mutable", x)
  J:where("$1 is mutable", x)
  J:because(scheme.source, "the variable has type `$2` because of this"):expect(G, e, t)
  return UNIT
end

function typing.app(J, G, callee, arguments)
  local parameters, result = J:shape(G, callee, "arrow", "expected a function, found `$1`")
  J:because(callee, "this has type `$3`"):require(
    #parameters == #arguments,
    "expected $1, found $2",
    count(#parameters, "argument"),
    #arguments,
    T.arrow(parameters, result)
  )
  for i = 1, math.min(#arguments, #parameters) do
    J:expect(G, arguments[i], parameters[i])
  end
  return result
end

function typing.match(J, G, subject, cases)
  local name, arguments = J:shape(G, subject, "named", "expected a defined type, found `$1`")
  local definition = G:declared(name) or J:fail("unknown type `$1`", name)
  local variants, covered = kit.by_name(definition[3]), kit.by_name(cases)
  for _, case in ipairs(cases) do
    J:at(case)
      :because(definition, "`$1` is defined here")
      :near(case[1], definition[3])
      :require(variants[case[1]], "`$1` has no variant `$2`", name, case[1])
  end
  local missing = {}
  for _, variant in ipairs(definition[3]) do
    if not covered[variant[1]] then table.insert(missing, variant) end
  end
  J:at(subject, "this may be a `$1`"):because(missing[1], "not covered"):require(
    not missing[1],
    missing[2] and "missing cases `$3` of `$2`" or "missing case `$1` of `$2`",
    missing[1] and missing[1][1],
    name,
    table.concat(kit.names(missing), "`, `")
  )
  J:where("each variant of $1 has one case, with a name for each field", name)
  local result, first
  for _, case in ipairs(cases) do
    local variant, names, body = variants[case[1]], case[2], case[3]
    local fields = variant[2]
    J:at(case):because(variant, "defined here"):require(
      #names == #fields,
      "`$1` has $2, but the case names $3",
      case[1],
      count(#fields, "field"),
      #names
    )
    for i, field in ipairs(fields) do
      fields[i] = J:substitute(field, definition[2], arguments)
    end
    local inner = G:bind_all(names, fields)
    if first then
      J:because(first, "the first case has type `$2`"):expect(inner, body, result)
    else
      first, result = body, J:type(inner, body)
    end
  end
  return result
end

-- What each definition adds to Γ.
local adds = {}

function adds.lazy(G, d)
  local x, t = d[1], d[2]
  return G:bind(x, t)
end

function adds.def(G, d)
  local f, variables, parameters, result = d[1], d[2], d[3], d[4]
  return G:bind(f, T.arrow(kit.parts(parameters, 2), result), { forall = variables })
end

function adds.type(G, d)
  local name, variables, variants = d[1], d[2], d[3]
  local arguments = {}
  for i, variable in ipairs(variables) do
    arguments[i] = T.variable(variable)
  end
  local t = T.named(name, arguments)
  G = G:declare(name, d)
  for _, variant in ipairs(variants) do
    local x, fields = variant[1], variant[2]
    G = G:bind(x, #fields > 0 and T.arrow(fields, t) or t, { forall = variables })
  end
  return G
end

typing["rec-binds"] = function(J, G, definitions, body)
  local inner = G
  for _, d in ipairs(definitions) do
    if d.kind == "type" then
      J:at(d)
        :because(G:declared(d[1]), "first defined here")
        :require(not G:declared(d[1]), "type `$1` is already defined", d[1])
      J:where("$1 ∉ dom($2)", d[1], G)
    end
    inner = adds[d.kind](inner, d)
  end
  J:well_formed(inner, definitions)
  local t = J:type(inner, body)
  return J:at(body, "this has type `$1`"):well_formed(G, t, "type `$2` escapes its definition")
end

-- Well-formed definitions and types. Any other type is well formed if its parts are.

local function with_variables(J, G, names)
  for _, name in ipairs(names) do
    J:require(not G:declared(name), "type parameter `$1` is already in scope", name)
    J:where("$1 ∉ dom($2)", name, G)
    G = G:declare(name)
  end
  return G
end

function well_formed.lazy(J, G, _, t, body)
  J:expect(G, body, J:well_formed(G, t))
end

function well_formed.def(J, G, _, variables, parameters, result, body)
  G = with_variables(J, G, variables)
  local types = J:well_formed(G, kit.parts(parameters, 2))
  J:well_formed(G, result)
  J:expect(G:bind_all(kit.names(parameters), types), body, result)
end

function well_formed.type(J, G, _, variables, variants)
  G = with_variables(J, G, variables)
  for _, variant in ipairs(variants) do
    J:well_formed(G, variant[2])
  end
end

function well_formed.variable(J, G, name)
  J:require(G:declared(name), "unknown type variable `$1`", name)
  J:where("$1 ∈ dom($2)", name, G)
end

function well_formed.named(J, G, name, arguments)
  local definition = J:near(name, G):require(G:declared(name), "unknown type `$1`", name)
  local wanted = definition and #definition[2] or #arguments
  J:because(definition, "defined here"):require(
    wanted == #arguments,
    "`$1` takes $2, but is given $3",
    name,
    count(wanted, "type argument"),
    #arguments
  )
  J:well_formed(G, arguments)
end

function show.arrow(text, parameters, result)
  local layout = #parameters == 1 and "(%s => %s)" or "((%s) => %s)"
  return layout:format(text(parameters), text(result))
end

return { typing = typing, well_formed = well_formed, show = show }
