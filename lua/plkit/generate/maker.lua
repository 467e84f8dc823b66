-- Builds random expressions of a given type, out of whichever node kinds a language can write.
-- The productions themselves are in forms.lua, scenarios.lua and faults.lua.

local Dialect = require("plkit.generate.dialect")
local ast = require("plkit.core").ast
local types = require("plkit.generate.types")

local INT = types.INT

local TRIES = 6 -- to pick a production that applies

---One way to build an expression. It returns nil where it does not apply.
---@class plkit.Production
---@field weight integer
---@field needs fun(g: plkit.Maker): any
---@field only string? the one kind of type that it builds
---@field build fun(g: plkit.Maker, t: plkit.Type, scope: plkit.Scope?, size: integer): plkit.Node?

---@class plkit.Maker: plkit.Dialect
---@field productions plkit.Production[] each as many times as its weight
---@field faults plkit.Production[]
---@field faults_left integer in this program
---@field fault_rate integer percent of subexpressions
---@field functions {name: string, arity: integer}[] of the Prog that may be called here
---@field in_function plkit.Type? the result type of the enclosing function
---@field in_try boolean?
local Maker = setmetatable({}, Dialect)
Maker.__index = Maker

-- Types.

---@param count integer
---@param depth integer
---@return plkit.Type[]
function Maker:types(count, depth)
  local list = {}
  for i = 1, count do
    list[i] = self:type(depth)
  end
  return list
end

---@param kind string
---@param depth integer
---@param part plkit.Type? one that it must lead to
---@return plkit.Type
function Maker:compound(kind, depth, part)
  local r = self.random
  if kind == "fun" then
    return types.new(kind, self:types(r:pick(self.arities), depth), part or self:type(depth))
  end
  local count = 1
  if kind == "record" then
    count = r:pick { part and 1 or 0, 1, 1, 2, 2, 2, 3 }
  elseif kind == "tuple" then
    local is_long = depth == 0 and r:chance(12)
    count = is_long and r:pick { 4, 5, 10 } or r:between(2, 3)
  end
  local parts = self:types(count, depth)
  if part then parts[r:between(1, count)] = part end
  return types.new(kind, parts, nil, kind == "record" and r:sample(self.fields, count) or nil)
end

---@param depth integer
---@return plkit.Type
function Maker:type(depth)
  if depth <= 0 or #self.compounds == 0 or self.random:chance(55) then
    return self.has_booleans and self.random:chance(15) and types.BOOL or INT
  end
  return self:compound(self.random:pick(self.compounds), depth - 1)
end

-- Expressions.

---@param list plkit.Type[]
---@param scope plkit.Scope?
---@param size integer to share among them
---@return plkit.Node[]
function Maker:all(list, scope, size)
  local nodes = {}
  for i, t in ipairs(list) do
    nodes[i] = self:make(t, scope, size // #list)
  end
  return nodes
end

---The body of a function, which is outside any `try` and whose `return`s are its own.
---@param t plkit.Type
---@param build fun(): plkit.Node
---@return plkit.Node
function Maker:body(t, build)
  local in_function, in_try = self.in_function, self.in_try
  self.in_function, self.in_try = t, in_try and self.random:chance(50)
  local node = build()
  self.in_function, self.in_try = in_function, in_try
  return node
end

---@param t plkit.Type a function type
---@param scope plkit.Scope?
---@param size integer
---@return string[] parameters
---@return plkit.Node body
function Maker:function_parts(t, scope, size)
  local parameters = self.random:sample({ table.unpack(self.names, 1, math.max(#t, 3)) }, #t)
  for i, name in ipairs(parameters) do
    scope = types.bind(scope, name, t[i])
  end
  return parameters,
    self:body(t.result, function()
      return self:showing(t.result, scope, size, #t)
    end)
end

---The type's own constructor.
---@param t plkit.Type
---@param scope plkit.Scope?
---@param size integer
---@return plkit.Node
function Maker:introduce(t, scope, size)
  local r, kind = self.random, t.kind
  if kind == "bool" and not self.has_booleans then
    local comparisons = self:having { "Eq", "Lt", "Le", "Ne", "Gt", "Ge" }
    return ast[r:pick(comparisons)](self:number(self:integer()), self:number(self:integer()))
  end
  if kind == "bool" then return r:chance(50) and ast.True() or ast.False() end
  if kind == "fun" then return self:lambda(self:function_parts(t, scope, size)) end
  if kind == "int" then
    local members = {}
    for i = 1, r:pick { 2, 2, 2, 2, 2, 2, 2, 3, 3, 3, 1, 0 } do
      members[i] = self:has("Multi") and self:integer() or nil
    end
    return self:has("Multi", #members) and r:chance(35) and ast.Multi(members)
      or self:number(self:integer())
  end
  local parts = self:all(t, scope, size)
  if kind == "box" then return ast.NewBox(parts[1]) end
  if kind == "tuple" then return ast.Tuple(parts) end
  if kind == "list" then
    return ast.Cons(parts[1], r:chance(60) and ast.Nil() or self:make(t, scope, size // 2))
  end
  for i, name in ipairs(t.names) do
    parts[i] = ast.Field(name, parts[i])
  end
  return ast.Rec(parts)
end

---Calls, opens or projects a value of type `from` until it is a `to`.
---@param node plkit.Node
---@param from plkit.Type
---@param to plkit.Type
---@param scope plkit.Scope?
---@param size integer
---@return plkit.Node
function Maker:eliminate(node, from, to, scope, size)
  if from.key == to.key then return node end
  if from.result or from.kind == "cont" then
    node = self:call(node, table.unpack(self:all(from, scope, size // 2)))
    return from.result and self:eliminate(node, from.result, to, scope, size // 2) or node
  end
  local ways = {}
  for i, part in ipairs(from) do
    ways[#ways + 1] = types.leads_to(part, to) and i or nil
  end
  local i, kind = self.random:pick(ways), from.kind
  if kind == "box" then
    node = ast.OpenBox(node)
  elseif kind == "record" then
    node = ast.Get(node, from.names[i])
  elseif kind == "tuple" then
    node = ast.Proj(node, i)
  else
    node = ast.Head(node)
  end
  return self:eliminate(node, from[i], to, scope, size)
end

---A use of a variable, most often a recent one.
---@param t plkit.Type
---@param scope plkit.Scope?
---@param size integer
---@return plkit.Node?
function Maker:use(t, scope, size)
  local found = types.visible(scope, t)
  if #found == 0 then return nil end
  local binding = found[math.min(self.random:between(1, #found), self.random:between(1, #found))]
  if size < 0 and binding.type.key ~= t.key then return nil end
  return self:eliminate(ast.Id(binding.name), binding.type, t, scope, size - 1)
end

---An expression whose value depends, if it can, on the `count` innermost names.
---@param t plkit.Type
---@param scope plkit.Scope?
---@param size integer
---@param count integer
---@return plkit.Node
function Maker:showing(t, scope, size, count)
  local uses, visible = {}, types.visible(scope)
  local can_show = t == INT and size >= 0
  local shown = can_show and math.min(count, #visible) or 0
  for i = 1, shown do
    local binding = visible[i]
    if
      types.leads_to(binding.type, INT)
      and binding.type.kind ~= "cont"
      and self.random:chance(65)
    then
      uses[#uses + 1] =
        self:eliminate(ast.Id(binding.name), binding.type, INT, scope, size // 3 - 1)
    end
  end
  if #uses == 0 or size > 0 or self.random:chance(50) then
    table.insert(uses, self.random:chance(70) and 1 or #uses + 1, self:make(t, scope, size - #uses))
  end
  return self:combine(table.unpack(uses))
end

---@param productions plkit.Production[]
---@param t plkit.Type
---@param scope plkit.Scope?
---@param size integer
---@return plkit.Node?
function Maker:produce(productions, t, scope, size)
  if #productions == 0 then return nil end
  for _ = 1, TRIES do
    local production = self.random:pick(productions)
    if not production.only or production.only == t.kind then
      local node = production.build(self, t, scope, size - 1)
      if node then return node end
    end
  end
  return nil
end

---@param t plkit.Type
---@param scope plkit.Scope?
---@param size integer about how many operators it may have
---@return plkit.Node
function Maker:make(t, scope, size)
  local r, node = self.random, nil
  if self.faults_left > 0 and r:chance(self.fault_rate) then
    self.faults_left = self.faults_left - 1
    node = self:produce(self.faults, t, scope, math.min(size, 2))
  end
  if not node and size > 0 then node = self:produce(self.productions, t, scope, size) end
  if not node and r:chance(65) then node = self:use(t, scope, size) end
  return node or self:introduce(t, scope, size - 1)
end

---@param self plkit.Maker
---@param ... plkit.Production[]
---@return plkit.Production[]
local function usable(self, ...)
  local weighted = {}
  for _, group in ipairs { ... } do
    for _, production in ipairs(group) do
      if production.needs(self) then
        for _ = 1, production.weight do
          weighted[#weighted + 1] = production
        end
      end
    end
  end
  return weighted
end

---@param language plkit.Language
---@return plkit.Maker
return function(language)
  local self = setmetatable(Dialect.of(language), Maker)
  self.productions =
    usable(self, require("plkit.generate.forms"), (require("plkit.generate.scenarios")))
  self.faults = usable(self, (require("plkit.generate.faults")))
  return self
end
