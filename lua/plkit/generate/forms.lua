-- The ordinary productions: one for each family of node kinds.

local ast = require("plkit.core").ast
local types = require("plkit.generate.types")

local INT, BOOL = types.INT, types.BOOL

---@type plkit.Production[]
local forms = {}

---@param weight integer
---@param needs string[]|fun(g: plkit.Maker): any node kinds of which the language must have one
---@param only string|false
---@param build function
local function production(weight, needs, only, build)
  local function has_one(g)
    return #g:having(needs) > 0
  end
  local test = type(needs) == "table" and has_one or needs
  forms[#forms + 1] = { weight = weight, needs = test, only = only or nil, build = build }
end

---A production that applies one of `kinds` to `count` operands of one type.
---@param weight integer
---@param kinds string[]
---@param count integer
---@param operand plkit.Type?
---@param result string
local function operators(weight, kinds, count, operand, result)
  production(weight, kinds, result, function(g, _, scope, size)
    local t = operand or g:type(1)
    local operands = g:all(table.move({ t, t, t }, 1, count, 1, {}), scope, size)
    return ast[g.random:pick(g:having(kinds))](table.unpack(operands))
  end)
end

operators(8, { "Add", "Sub" }, 2, INT, "int")
operators(5, { "Mul", "Div", "Mod" }, 2, INT, "int")
operators(6, { "Min", "Max" }, 3, INT, "int")
operators(1, { "Neg" }, 1, INT, "int")
operators(14, { "Eq", "Ne", "Lt", "Le", "Gt", "Ge" }, 2, INT, "bool")
operators(8, { "And", "Or" }, 2, BOOL, "bool")
operators(3, { "Not" }, 1, BOOL, "bool")
operators(8, { "IsInt", "IsBoolean", "IsTuple", "IsList", "IsFunction" }, 1, nil, "bool")

-- Signs and remainders are where divisions differ.
production(2, { "Div", "Mod" }, "int", function(g)
  local r = g.random
  local dividend, divisor = g:number(r:between(-20, 20)), g:number(r:pick { 2, 3, 7, -2, -3, -1 })
  return ast[r:pick(g:having { "Div", "Mod" })](dividend, divisor)
end)

production(6, { "IsEmpty", "NonEmpty" }, "bool", function(g, _, scope, size)
  local list = g:make(types.new("list", { INT }), scope, size)
  return ast[g.random:pick(g:having { "IsEmpty", "NonEmpty" })](
    g:has("Tail") and g.random:chance(60) and ast.Tail(list) or list
  )
end)

production(6, { "Tail" }, "list", function(g, t, scope, size)
  return ast.Tail(ast.Cons(g:make(t[1], scope, 0), g:make(t, scope, size)))
end)

production(3, { "Num" }, false, function(g, t, scope, size)
  return t ~= INT and g:introduce(t, scope, size)
end)

production(5, { "Id" }, false, function(g, t, scope, size)
  return g:use(t, scope, size)
end)

production(
  8,
  function(g)
    return g:can_bind()
  end,
  false,
  function(g, t, scope, size)
    local name, bound = g:name(), g:type(2)
    local value = g:make(bound, scope, size // 3)
    return g:let(name, value, g:showing(t, types.bind(scope, name, bound), size - size // 3, 2))
  end
)

production(2, { "Unpack" }, false, function(g, t, scope, size)
  local tuple = g:compound("tuple", 1)
  local value, names = g:make(tuple, scope, size // 2), g.random:sample(g.names, 2)
  scope = types.bind(types.bind(scope, names[1], tuple[1]), names[2], tuple[2])
  return ast.Unpack(names, value, g:showing(t, scope, size // 2, 2))
end)

-- Builds something compound and takes it apart again.
production(
  6,
  function(g)
    return #g.compounds > 0
  end,
  false,
  function(g, t, scope, size)
    local whole = g:compound(g.random:pick(g.compounds), 1, t)
    return g:eliminate(g:make(whole, scope, size - size // 3), whole, t, scope, size // 2)
  end
)

production(4, { "If0" }, false, function(g, t, scope, size)
  local r = g.random
  local test = r:chance(50) and g:number(r:pick { 0, 0, 1, -1, 2 }) or g:make(INT, scope, size // 3)
  return ast.If0(test, g:make(t, scope, size // 3), g:make(t, scope, size // 3))
end)

production(5, { "If" }, false, function(g, t, scope, size)
  if not g.has_booleans and #g:having { "Eq", "Ne", "Lt", "Le", "Gt", "Ge" } == 0 then
    return nil
  end
  return ast.If(
    g:make(BOOL, scope, size // 3 + 1),
    g:make(t, scope, size // 3),
    g:make(t, scope, size // 3)
  )
end)

-- Functions of one group that do not call each other. For recursion, see scenarios.lua.
production(
  3,
  function(g)
    return g:has("LetFun") and g:has_functions()
  end,
  false,
  function(g, t, scope, size)
    local names, definitions, hidden =
      g.random:sample(g.names, g.random:pick { 1, 1, 2 }), {}, scope
    for _, name in ipairs(names) do
      hidden = types.bind(hidden, name, nil)
    end
    for i, name in ipairs(names) do
      local signature = g:compound("fun", 1)
      definitions[i] = g:definition(name, g:function_parts(signature, hidden, size // 3))
      scope = types.bind(scope, name, signature)
    end
    return ast.LetFun(definitions, g:showing(t, scope, size // 2, #names))
  end
)

production(8, { "FCall" }, "int", function(g, _, scope, size)
  if #g.functions == 0 then return nil end
  local callee = g.random:pick(g.functions)
  return ast.FCall(callee.name, g:all(g:types(callee.arity, 0), scope, size))
end)

---Writes a `t` into a box or a record: one that a variable leads to, or else a new one.
---@param g plkit.Maker
---@param t plkit.Type?
---@param scope plkit.Scope?
---@param size integer
---@return plkit.Node
local function assignment(g, t, scope, size)
  local r, cells = g.random, {}
  local function add_cells(whole)
    if not g.mutable[whole.kind] then return end
    for i, part in ipairs(whole) do
      if not t or part.key == t.key then cells[#cells + 1] = { whole = whole, i = i } end
    end
  end
  for _, binding in ipairs(types.visible(scope)) do
    add_cells(binding.type)
  end
  if #cells == 0 then add_cells(g:compound(r:pick(g.mutable), 1, t or INT)) end
  local cell = r:pick(cells)
  local place = r:chance(70) and g:use(cell.whole, scope, 0) or g:make(cell.whole, scope, size // 2)
  local value = g:make(cell.whole[cell.i], scope, size // 2)
  if cell.whole.kind == "box" then return ast.SetBox(place, value) end
  return ast.Set(place, cell.whole.names[cell.i], value)
end

production(3, function(g)
  return #g.mutable > 0
end, false, assignment)

production(6, { "Seqn" }, false, function(g, t, scope, size)
  local parts, count = {}, g.random:pick { 1, 2, 2, 2, 3, 3, 4 }
  for i = 1, count - 1 do
    local assigns = #g.mutable > 0 and g.random:chance(75)
    parts[i] = assigns and assignment(g, nil, scope, size // count)
      or g:make(g:type(1), scope, size // count)
  end
  parts[count] = g:showing(t, scope, size // count, 2)
  return g:sequence(parts)
end)

production(4, { "Vcc" }, false, function(g, t, scope, size)
  local name = g:name()
  return ast.Vcc(name, g:make(t, types.bind(scope, name, types.new("cont", { t })), size))
end)

production(5, { "Return" }, false, function(g, _, scope, size)
  return g.in_function and ast.Return(g:make(g.in_function, scope, size))
end)

production(6, { "Throw" }, false, function(g, _, scope, size)
  return g.in_try and ast.Throw(g:make(INT, scope, size))
end)

production(4, { "Try" }, false, function(g, t, scope, size)
  local outer = g.in_try
  g.in_try = true
  local body = g:make(t, scope, size - size // 3 + 1)
  g.in_try = outer
  return ast.Try(body, g:make(types.new("fun", { INT }, t), scope, size // 3))
end)

-- An assignment to a variable, of a value of the type that it has. It may well give that value.
production(8, { "Assign" }, false, function(g, t, scope, size)
  local visible = types.visible(scope)
  local binding = visible[1] and g.random:pick(visible)
  if not binding or binding.type.kind == "cont" then return nil end
  local assigned = ast.Assign(binding.name, g:make(binding.type, scope, size // 3))
  if binding.type.key == t.key and g.random:chance(30) then return assigned end
  return g:sequence { assigned, g:showing(t, scope, size // 2, 2) }
end)

return forms
