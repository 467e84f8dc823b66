-- Expressions that fail, one production for each way to. They stand where any type is wanted,
-- also in code that never runs. For the order of checks, see experiment.lua.

local ast = require("plkit.core").ast
local types = require("plkit.generate.types")

local INT = types.INT

---@type plkit.Production[]
local faults = {}

---@param weight integer
---@param kinds string[] of which the language must have one; `build` gets one that it has
---@param build fun(g: plkit.Maker, kind: string, scope: plkit.Scope?): plkit.Node?
local function fault(weight, kinds, build)
  faults[#faults + 1] = {
    weight = weight,
    needs = function(g)
      return #g:having(kinds) > 0
    end,
    build = function(g, _, scope)
      return build(g, g.random:pick(g:having(kinds)), scope)
    end,
  }
end

---A name that is not in scope, though the program may well bind it elsewhere.
---@param g plkit.Maker
---@param scope plkit.Scope?
---@return plkit.Node
local function free_name(g, scope)
  local name = g:name()
  while scope do
    name, scope = scope.name == name and "u" or name, scope.outer
  end
  return ast.Id(name)
end

---An operand that is fine or, now and then, fails too.
---@param g plkit.Maker
---@param scope plkit.Scope?
---@return plkit.Node
local function operand(g, scope)
  return g:has("Id") and g.random:chance(20) and free_name(g, scope) or g:make(INT, scope, 0)
end

---@param g plkit.Maker
---@param count integer
---@param scope plkit.Scope?
---@return plkit.Node[]
local function operands(g, count, scope)
  local nodes = {}
  for i = 1, count do
    nodes[i] = operand(g, scope)
  end
  return nodes
end

---A value of any kind but one.
---@param g plkit.Maker
---@param kind string
---@param scope plkit.Scope?
---@return plkit.Node?
local function other_than(g, kind, scope)
  for _ = 1, 8 do
    local t = g:type(1)
    if t.kind ~= kind then return g:make(t, scope, 0) end
  end
  return nil
end

fault(4, { "Id" }, function(g, _, scope)
  return free_name(g, scope)
end)

-- A name is used after its scope has ended.
fault(2, { "Id" }, function(g, _, scope)
  local name = free_name(g, scope)
  return g:can_bind() and g:combine(g:let(name[1], g:make(INT, scope, 0), name), name) or nil
end)

-- A fault whose value nothing needs still happens, unless it is in code that is skipped.
fault(6, { "Id" }, function(g, _, scope)
  local wrong, fine, r = free_name(g, scope), g:make(INT, scope, 0), g.random
  local ways = {}
  local function offer(way)
    ways[#ways + 1] = way or nil
  end
  local record = ast.Rec { ast.Field("a", fine), ast.Field("w", wrong) }
  offer(g:can_bind() and g:let("w", wrong, fine))
  offer(g:has("Fun", 1) and g:call(g:lambda({ "w" }, fine), wrong))
  offer(g:has("Fun", 1) and g:let("w", g:lambda({ "w" }, wrong), fine))
  offer(g:has("Seqn", 2) and ast.Seqn { wrong, fine })
  offer(g:has("Rec", 2) and g:has("Get") and ast.Get(record, "a"))
  offer(g:has("If0") and ast.If0(ast.Num(r:between(0, 1)), wrong, fine))
  offer(g:has("Mul") and ast.Mul(ast.Num(0), wrong))
  offer(g:has("Multi", 0) and g:combine(ast.Multi {}, wrong))
  return #ways > 0 and r:pick(ways) or nil
end)

fault(9, { "App", "Call" }, function(g, _, scope)
  if not g:has_functions() then return nil end
  local t, count = g:compound("fun", 0), g.random:pick(g.arities)
  return count ~= #t and g:call(g:make(t, scope, 0), table.unpack(operands(g, count, scope))) or nil
end)

fault(9, { "FCall" }, function(g, _, scope)
  local callee = #g.functions > 0 and g.random:chance(65) and g.random:pick(g.functions)
  local count = callee and math.abs(callee.arity + g.random:pick { -1, 1 })
    or g.random:between(0, 2)
  return ast.FCall(callee and callee.name or "u", operands(g, count, scope))
end)

fault(5, { "Get", "Set" }, function(g, kind, scope)
  local t = g:compound("record", 0)
  local record = g.random:chance(50) and g:make(t, scope, 0) or other_than(g, "record", scope)
  if not record then return nil end
  return kind == "Get" and ast.Get(record, "w") or ast.Set(record, "w", operand(g, scope))
end)

fault(3, { "Div", "Mod" }, function(g, kind, scope)
  return ast[kind](g.random:chance(25) and ast.Num(0) or operand(g, scope), ast.Num(0))
end)

-- Only a model that traps makes this a failure; the others must wrap.
fault(3, { "Add", "Sub", "Mul", "Div" }, function(g, kind)
  local least = -(1 << (g.language.integers.bits or 64) - 1)
  local greatest = -(least + 1)
  if kind == "Add" then return ast.Add(g:number(greatest), g:number(1)) end
  if kind == "Sub" then return ast.Sub(g:number(least), g:number(1)) end
  return ast[kind](g:number(least), g:number(-1))
end)

fault(3, { "Proj" }, function(g, _, scope)
  return ast.Proj(g:make(g.random:chance(50) and g:compound("tuple", 0) or g:type(1), scope, 0), 4)
end)

fault(4, { "Head", "Tail", "IsEmpty", "Cons" }, function(g, kind, scope)
  local list = g:has("Nil") and g.random:chance(50) and ast.Nil() or other_than(g, "list", scope)
  return list and (kind == "Cons" and ast.Cons(operand(g, scope), list) or ast[kind](list))
end)

fault(3, { "Throw", "Return" }, function(g, kind, scope)
  return ast[kind](operand(g, scope))
end)

return faults
