-- The typing rules that ATFAE adds to TRFAE's, or replaces.

local kit = require("plkit.kit")
local T = kit.trees

local typing, well_formed, show = {}, {}, {}

---Of two variants with one name, the last counts.
local function in_force(variants)
  local kept, last = {}, kit.by_name(variants)
  for _, variant in ipairs(variants) do
    if rawequal(last[variant[1]], variant) then table.insert(kept, variant) end
  end
  return kept
end

function typing.fun(J, G, parameters, body)
  local types = J:well_formed(G, kit.parts(parameters, 2))
  return T.arrow(types, J:type(G:bind_all(kit.names(parameters), types), body))
end

function typing.rec(J, G, f, parameters, result, body, scope)
  local types = J:well_formed(G, kit.parts(parameters, 2))
  local inner = G:bind(f, T.arrow(types, J:well_formed(G, result)))
  J:expect(inner:bind_all(kit.names(parameters), types), body, result)
  return J:type(inner, scope)
end

function typing.app(J, G, callee, arguments)
  local parameters, result = J:shape(G, callee, "arrow", "not a function type: $1")
  J:require(#parameters == #arguments, "arity mismatch: $1 != $2", #parameters, #arguments)
  for i = 1, math.min(#arguments, #parameters) do
    J:expect(G, arguments[i], parameters[i])
  end
  return result
end

typing["type-def"] = function(J, G, t, variants, scope)
  J:require(not G:declared(t), "already defined type: $1", t)
  J:where("$1 ∉ dom($2)", t, G)
  local inner = G:declare(t, in_force(variants))
  for _, variant in ipairs(variants) do
    inner = inner:bind(variant[1], T.arrow(J:well_formed(inner, variant[2]), T.named(t)))
  end
  return J:at(scope, "this has type `$1`"):well_formed(G, J:type(inner, scope))
end

local function check_cases(J, t, defined, cases)
  local variants, seen = kit.by_name(defined), {}
  for _, case in ipairs(cases) do
    J:at(case):require(not seen[case[1]], "duplicate case $1 for $2", case[1], t)
    seen[case[1]] = true
  end
  for _, case in ipairs(cases) do
    J:at(case)
      :near(case[1], defined)
      :require(variants[case[1]], "unknown case $1 for $2", case[1], t)
  end
  for _, variant in ipairs(defined) do
    J:because(variant, "not covered")
      :require(seen[variant[1]], "missing case $1 for $2", variant[1], t)
  end
  for _, case in ipairs(cases) do
    local variant = variants[case[1]]
    local format = "arity mismatch ($1 != $2) in case $3 for $4"
    J:at(case)
      :because(variant, "defined here")
      :require(#variant[2] == #case[2], format, #variant[2], #case[2], case[1], t)
  end
  J:where("each variant of $1 has one case, with a name for each field", t)
  return variants
end

function typing.match(J, G, subject, cases)
  local t = J:shape(G, subject, "named", "not a variant")
  local variants = check_cases(J, t, G:declared(t), cases)
  local types = {}
  for i, case in ipairs(cases) do
    local variant, names, body = variants[case[1]], case[2], case[3]
    types[i] = J:type(G:bind_all(names, variant[2]), body)
  end
  local first = J:because(cases[1][3], "the first case has type `$2`")
  for i = 2, #cases do
    first:fit(cases[i][3], types[i], types[1], "type mismatch: $2 != $1")
  end
  return types[1]
end

function well_formed.named(J, G, t)
  J:near(t, G):require(G:declared(t), "invalid type name: $1", t)
  J:where("$1 ∈ dom($2)", t, G)
end

function show.arrow(text, parameters, result)
  local is_bare = #parameters == 1 and parameters[1].kind ~= "arrow"
  return (is_bare and "%s => %s" or "(%s) => %s"):format(text(parameters), text(result))
end

return { typing = typing, well_formed = well_formed, show = show, in_force = in_force }
