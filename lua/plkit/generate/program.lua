-- A whole typed program, with its first-order functions if the language has them.

local ast = require("plkit.core").ast
local types = require("plkit.generate.types")

---The definitions of a Prog. Each calls only those made before it, so the program ends, and then
---they are shuffled. Some are shadowed by a later one, and some repeat a parameter.
---@param g plkit.Maker
---@param size integer
---@param outside plkit.Scope? the main expression's variables, which a body must not see
---@return plkit.Node[]
local function global_functions(g, size, outside)
  local r, definitions = g.random, {}
  for _, name in ipairs(r:sample({ table.unpack(g.names, 1, 5) }, r:pick { 0, 1, 1, 1, 2, 2, 3 })) do
    local parameters, scope =
      r:sample({ table.unpack(g.names, 1, 4) }, r:pick { 0, 1, 1, 2, 2, 3 }), outside
    if #parameters > 1 and r:chance(12) then parameters[#parameters] = parameters[1] end
    for _, parameter in ipairs(parameters) do
      scope = types.bind(scope, parameter, types.INT)
    end
    local at = r:between(1, #definitions + 1)
    table.insert(
      definitions,
      at,
      ast.FDef(name, parameters, g:showing(types.INT, scope, size // 3, #parameters))
    )
    if r:chance(12) then
      table.insert(
        definitions,
        r:between(1, at),
        ast.FDef(name, parameters, g:make(types.INT, scope, 0))
      )
    end
    table.insert(g.functions, { name = name, arity = #parameters })
  end
  return definitions
end

---@param g plkit.Maker
---@param size integer
---@return plkit.Node
return function(g, size)
  g.functions, g.fault_rate = {}, math.max(60 // size, 10)
  g.faults_left = g.random:chance(12) and g.random:pick { 1, 1, 2 } or 0
  local t = g.random:chance(70) and types.INT or g:type(2)
  if not g:has("Prog") then return g:make(t, nil, size) end
  local outside = g:can_bind() and g.random:chance(12) and types.bind(nil, g:name(), types.INT)
    or nil
  local definitions = g:has("FDef") and global_functions(g, size, outside) or {}
  local main = g:make(t, outside, size)
  return ast.Prog(
    definitions,
    outside and g:let(outside.name, g:make(types.INT, nil, 0), main) or main
  )
end
