-- Productions that make scope and sharing show in the result. Type-directed generation alone rarely
-- rebinds a captured name or reads through an alias, so each such situation is set up on purpose,
-- with random expressions in its holes. All of them give integers.

local ast = require("plkit.core").ast
local types = require("plkit.generate.types")

local INT, Id, bind = types.INT, ast.Id, types.bind

---@type plkit.Production[]
local scenarios = {}

---@param weight integer
---@param needs fun(g: plkit.Maker): any
---@param build fun(g: plkit.Maker, int: fun(...: string): plkit.Node, a: string, b: string, c: string, d: string): plkit.Node?
local function scenario(weight, needs, build)
  scenarios[#scenarios + 1] = {
    weight = weight,
    only = "int",
    needs = function(g)
      return g:can_bind() and #g.sums == 2 and #g.names >= 5 and needs(g)
    end,
    -- A scenario gets four different names, and `int`, which makes an integer in which those of
    -- the names that it is given are integers and the others are not used.
    build = function(g, _, scope, size)
      local names = g.random:sample({ table.unpack(g.names, 1, 5) }, 4)
      for _, name in ipairs(names) do
        scope = bind(scope, name, nil)
      end
      local function int(...)
        local inner = scope
        for _, name in ipairs { ... } do
          inner = bind(inner, name, INT)
        end
        return g:make(INT, inner, size // 5 - 1)
      end
      return size >= 1 and build(g, int, table.unpack(names)) or nil
    end,
  }
end

local function always()
  return true
end

---@param g plkit.Maker
local function has_closures(g)
  return g:has("Fun", 1) or g:has("Def", 1)
end

---@param g plkit.Maker
local function has_cells(g)
  return g:has("Seqn", 2) and g.mutable.box
end

-- A shadowed name comes back when the inner scope ends, and a binding does not see itself.
scenario(2, always, function(g, int, x)
  local inner = g:let(x, g:combine(Id(x), int(x)), g:combine(Id(x), int(x)))
  return g:let(x, int(), g.random:chance(70) and g:combine(inner, Id(x)) or g:combine(Id(x), inner))
end)

-- A closure is called where its free name means something else, or where alone it means anything.
scenario(3, has_closures, function(g, int, x, y, f)
  local closure = g:lambda({ y }, g:combine(Id(x), int(y)))
  if g.random:chance(15) then return g:let(f, closure, g:let(x, int(), g:call(f, int(x)))) end
  return g:let(x, int(), g:let(f, closure, g:let(x, int(x), g:combine(g:call(f, int(x)), int(x)))))
end)

-- Closures from one definition outlive their scope, and get the same argument.
scenario(3, has_closures, function(g, int, x, y, f, h)
  local maker, argument = g:lambda({ x }, g:lambda({ y }, g:combine(Id(x), int(y)))), int()
  local first, second = g:call(f, int()), g:call(f, int())
  if g.random:chance(50) then
    return g:let(f, maker, g:combine(g:call(first, argument), g:call(second, argument)))
  end
  return g:let(f, maker, g:let(h, first, g:combine(g:call(second, argument), g:call(h, argument))))
end)

-- One function meets the same argument twice, and others; or two functions meet the same one.
scenario(3, function(g)
  return g:has("MemoDef", 1)
end, function(g, int, x, f, h)
  local r, argument = g.random, g:number(g.random:between(-2, 3))
  local definitions =
    { g:definition(f, { x }, g:combine(Id(x), int(x))), g:definition(h, { x }, int(x)) }
  local calls = {}
  for i = 1, 3 do
    calls[i] =
      g:call(r:chance(70) and f or h, r:chance(50) and argument or g:number(r:between(-2, 3)))
  end
  return ast.LetFun(definitions, g:combine(table.unpack(calls)))
end)

-- A function gets two different functions.
scenario(2, has_closures, function(g, int, x, f, h)
  local function operand()
    return g:lambda({ x }, int(x))
  end
  return g:let(
    f,
    g:lambda({ h }, g:call(h, int())),
    g:combine(g:call(f, operand()), g:call(f, operand()))
  )
end)

-- Arguments mention the names of the parameters, in another order.
scenario(2, function(g)
  return g:has("Fun", 2)
end, function(g, int, x, y)
  local callee = g:lambda({ x, y }, g:contrast(Id(y), int(x, y)))
  return g:let(x, int(), g:call(callee, int(x), g:combine(Id(x), int(x))))
end)

-- A field has the name of a variable that a later field uses.
scenario(1, function(g)
  return g:has("Rec", 2) and g:has("Get")
end, function(g, int, x, y)
  return g:let(x, int(), ast.Get(ast.Rec { ast.Field(x, int(x)), ast.Field(y, Id(x)) }, y))
end)

-- Recursion on a counter, in which any function of the group may call any other.
scenario(3, function(g)
  return g:has("Def", 1) and (g:has("If0") or g:has("If") and g:has("Eq"))
end, function(g, int, n, ...)
  local names, definitions = { table.unpack({ ... }, 1, g.random:pick { 1, 2, 2, 3 }) }, {}
  for i, name in ipairs(names) do
    local function again()
      return g:call(g.random:pick(names), ast.Sub(Id(n), ast.Num(1)))
    end
    local body = g:body(INT, function()
      return g:if_zero(Id(n), int(n), g:combine(again(), g.random:chance(25) and again() or int(n)))
    end)
    definitions[i] = g:definition(name, { n }, body)
  end
  return ast.LetFun(definitions, g:call(g.random:pick(names), ast.Num(g.random:between(1, 4))))
end)

---A new box or mutable record, whose first part is an integer.
---@param g plkit.Maker
---@param int fun(): plkit.Node
---@return plkit.Node
---@return plkit.Type
local function new_cell(g, int)
  if not (g.mutable.record and g.random:chance(50)) then
    return ast.NewBox(int()), types.new("box", { INT })
  end
  local names, fields = g.random:sample(g.fields, g.random:between(1, 2)), {}
  for i, name in ipairs(names) do
    fields[i] = ast.Field(name, int())
  end
  return ast.Rec(g.random:sample(fields, #fields)),
    types.new("record", { INT, names[2] and INT }, nil, names)
end

---The same cell, after a trip through something that must not copy it.
---@param g plkit.Maker
---@param cell plkit.Node
---@param x string
---@param y string
---@return plkit.Node
local function alias(g, cell, x, y)
  local way = g.random:between(1, g:has("Get") and 6 or 5)
  if way == 1 then return g:call(g:lambda({ y }, Id(y)), cell) end
  if way == 2 then return ast.OpenBox(ast.NewBox(cell)) end
  if way == 3 then
    return g:call(g:call(g:lambda({ x }, g:lambda({ y }, Id(x))), cell), ast.Num(0))
  end
  if way == 4 then return ast.SetBox(ast.NewBox(ast.Num(0)), cell) end
  if way == 5 then return cell end
  return ast.Get(ast.Rec { ast.Field(y, cell) }, y)
end

-- One cell under two names.
scenario(4, has_cells, function(g, int, a, b, x, y)
  local cell, t = new_cell(g, int)
  local written, read = table.unpack(g.random:sample({ a, b }, 2))
  local body = g:sequence { g:access(Id(written), t, int()), g:access(Id(read), t) }
  return g:let(a, cell, g:let(b, alias(g, Id(a), x, y), body))
end)

-- Two cells that must stay apart: from one expression run twice, or with equal contents.
scenario(2, has_cells, function(g, int, a, b, f, x)
  local cell, t = new_cell(g, int)
  local body =
    g:sequence { g:access(Id(a), t, int()), g:combine(g:access(Id(b), t), g:access(Id(a), t)) }
  if g.random:chance(50) then return g:let(a, cell, g:let(b, cell, body)) end
  return g:let(
    f,
    g:lambda({ x }, cell),
    g:let(a, g:call(f, int()), g:let(b, g:call(f, int()), body))
  )
end)

-- A closure sees a write made after it, and its own write outlasts its call.
scenario(2, has_cells, function(g, int, a, f, x)
  local cell, t = new_cell(g, int)
  local bump = g:lambda({ x }, g:access(Id(a), t, g:combine(g:access(Id(a), t), Id(x))))
  local body = g:sequence { g:access(Id(a), t, int()), g:call(f, int()), g:access(Id(a), t) }
  return g:let(a, cell, g:let(f, bump, body))
end)

-- A variable is written under a second name, or by a closure. Then both are read.
scenario(6, function(g)
  return g:has("Assign")
end, function(g, int, a, b, f)
  local r = g.random
  local write = g:sequence { ast.Assign(r:pick { a, b, b }, int(b)), Id(r:pick { a, b }) }
  local use = g:let(b, Id(a), write)
  if g:has("Fun", 1) and r:chance(70) then
    local call = g:call(f, r:chance(70) and Id(a) or int(a))
    use = g:let(f, g:lambda({ b }, write), g:sequence { ast.Assign(a, int()), call })
  end
  return g:let(a, int(), g:combine(use, Id(a)))
end)

-- A continuation is resumed twice or more after its `vcc` has returned.
scenario(3, function(g)
  return #g:having { "Vcc", "Tuple", "Proj", "If", "Lt" } == 5
end, function(g, int, s, k)
  local state = ast.Vcc(k, ast.Tuple { Id(k), ast.Num(0), int() })
  if g:has("Try") and g.random:chance(30) then state = ast.Try(state, g:lambda({ k }, Id(k))) end
  local again, count, total = ast.Proj(Id(s), 1), ast.Proj(Id(s), 2), ast.Proj(Id(s), 3)
  local resume =
    g:call(again, ast.Tuple { again, ast.Add(count, ast.Num(1)), g:combine(total, int()) })
  return g:let(
    s,
    state,
    ast.If(ast.Lt(count, ast.Num(g.random:between(2, 3))), g:combine(int(), resume), total)
  )
end)

-- The handler is the one in force at the throw, or at the capture of a resumed continuation.
scenario(3, function(g)
  return g:has("Try") and g:has("Throw") and g:has("Vcc") and g:has("Fun", 1)
end, function(g, int, f, x, k)
  local function try(body)
    return ast.Try(body, g:lambda({ x }, g:combine(Id(x), int())))
  end
  local way = g.random:between(1, 5)
  if way > 3 then -- its name means one thing in the handler, one at the `try`, and one at the throw
    local handler = g:lambda({ k }, g:combine(Id(x), Id(k)))
    local body = g:let(x, int(x), ast.Throw(int(x)))
    if way == 4 then return g:let(x, int(), ast.Try(body, handler)) end
    return g:let(x, int(), g:let(f, handler, g:let(x, int(x), ast.Try(body, Id(f)))))
  end
  if way == 1 then
    return g:let(f, try(g:lambda({ x }, ast.Throw(Id(x)))), try(g:call(f, int())))
  end
  if way == 2 then return try(ast.Throw(ast.Vcc(k, try(g:call(k, int()))))) end
  return try(ast.Try(ast.Throw(int()), g:lambda({ x }, ast.Throw(g:combine(Id(x), int())))))
end)

return scenarios
