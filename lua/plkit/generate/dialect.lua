-- What a language can write, and its way to spell the pieces that generated programs share.

local Grower = require("plkit.generate.grammar")
local Roles = require("plkit.generate.roles")
local ast = require("plkit.core").ast
local new_random = require("plkit.generate.random")

---@class plkit.Dialect
---@field language plkit.Language
---@field grower plkit.Grower
---@field roles plkit.Roles
---@field known table<string, table<integer, boolean>> the answers of Dialect:has
---@field own_forms plkit.Form[] those that are no built-in kind, and have no role
---@field is_typed boolean can it write typed expressions as whole programs?
---@field statement_forms plkit.Form[]? if it declares variables in statements: its other statements
---@field has_booleans boolean
---@field can_tick boolean? can a whole program be given a cell to write to,
---@field can_jump boolean? a continuation to escape by,
---@field can_throw boolean? or a handler?
---@field is_pure boolean is it known to have no effects and no escapes?
---@field random plkit.Random
---@field names string[]
---@field fields string[]
---@field anonymous string the name for a function that needs one
---@field sums string[] those of Add and Sub that it has, with Mul in place of a missing Sub
---@field arities integer[] that a function may have
---@field compounds string[] the kinds of type that it can build and take apart
---@field mutable string[]|table<string, boolean> those that it can also write
local Dialect = {}
Dialect.__index = Dialect

---@param kind string
---@param count integer? of items in its list
---@return string? kind if the language can write it
function Dialect:has(kind, count)
  local known, key = self.known[kind] or {}, count or -1
  if known[key] == nil then
    self.known[kind], known[key] = known, self.roles:has(kind, count)
  end
  return known[key] and kind or nil
end

---@param random plkit.Random
function Dialect:use_random(random)
  self.random, self.grower.random = random, random
end

---@param kinds string[]
---@return string[] those that the language has
function Dialect:having(kinds)
  local found = {}
  for _, kind in ipairs(kinds) do
    found[#found + 1] = self:has(kind)
  end
  return found
end

---@param n integer|string
---@return plkit.Node
function Dialect:number(n)
  local magnitude = tostring(n):match("^%-(.*)")
  return magnitude and self:has("Neg") and ast.Neg(ast.Num(magnitude)) or ast.Num(n)
end

---@return integer|string
function Dialect:integer()
  local r, bits = self.random, self.language.integers.bits
  if r:chance(95) then
    local n = r:chance(80) and r:between(1, 9) or r:between(-9, 20)
    return bits and bits < 6 and n % (1 << bits - 1) or n
  end
  if not bits then
    return r:pick {
      "2147483647",
      "9223372036854775807",
      "-9223372036854775808",
      "100000000000000000000",
    }
  end
  local greatest = (1 << bits - 1) - 1
  return r:pick { greatest, greatest, -greatest - 1, greatest // 2 + 1, (1 << bits // 2) - 1 }
end

---@return string
function Dialect:name()
  return self.names[self.random:between(1, self.random:chance(85) and 3 or #self.names)]
end

---@return boolean
function Dialect:has_functions()
  return #self.arities > 0
end

---@param parameters string[]
---@param body plkit.Node
---@return plkit.Node
function Dialect:lambda(parameters, body)
  if self:has("Fun", #parameters) then return ast.Fun(parameters, body) end
  return ast.LetFun({ self:definition(self.anonymous, parameters, body) }, ast.Id(self.anonymous))
end

---@param name string
---@param parameters string[]
---@param body plkit.Node
---@return plkit.Node
function Dialect:definition(name, parameters, body)
  local memo = self:has("MemoDef", #parameters) and self.random:chance(60)
  return (memo and ast.MemoDef or ast.Def)(name, parameters, body)
end

---@param callee plkit.Node|string
---@param ... plkit.Node
---@return plkit.Node
function Dialect:call(callee, ...)
  return ast[self:has("App") or "Call"](
    type(callee) == "string" and ast.Id(callee) or callee,
    { ... }
  )
end

---@return string? kind the one that binds a name to a value
function Dialect:binder()
  return self:has("Val") or self:has("LetIn") or self:has("Var")
end

---@return any
function Dialect:can_bind()
  return self:has("Id") and (self:binder() or self:has_functions())
end

---@param name string
---@param bound plkit.Node
---@param body plkit.Node
---@return plkit.Node
function Dialect:let(name, bound, body)
  local kind = self:binder()
  if kind and not (self:has("Fun", 1) and self.random:chance(15)) then
    return ast[kind](name, bound, body)
  end
  return self:call(self:lambda({ name }, body), bound)
end

---@param parts plkit.Node[]
---@return plkit.Node
function Dialect:sequence(parts)
  if self:has("Seqn", #parts) then return ast.Seqn(parts) end
  if #parts == 1 then return parts[1] end
  local rest = self:sequence(table.move(parts, 2, #parts, 1, {}))
  return self:has("Seqn", 2) and ast.Seqn { parts[1], rest } or self:let("w", parts[1], rest)
end

---An integer that depends on all of these.
---@param first plkit.Node
---@param second plkit.Node?
---@param ... plkit.Node
---@return plkit.Node
function Dialect:combine(first, second, ...)
  if not second or #self.sums == 0 then return first end
  return self:combine(ast[self.random:pick(self.sums)](first, second), ...)
end

---An integer that shows which of these is which: a - b, or else a + b * 10.
---@param a plkit.Node
---@param b plkit.Node
---@return plkit.Node
function Dialect:contrast(a, b)
  return self:has("Sub") and ast.Sub(a, b) or ast.Add(a, ast.Mul(b, ast.Num(10)))
end

---@param counter plkit.Node
---@param done plkit.Node if the counter is 0
---@param otherwise plkit.Node
---@return plkit.Node
function Dialect:if_zero(counter, done, otherwise)
  if self:has("If0") then return ast.If0(counter, done, otherwise) end
  return ast.If(ast.Eq(counter, ast.Num(0)), done, otherwise)
end

---@param cell plkit.Node
---@param t plkit.Type a box or a record whose first part is an integer
---@param value plkit.Node? to write; without one, this reads
---@return plkit.Node
function Dialect.access(_, cell, t, value)
  if t.kind == "box" then return value and ast.SetBox(cell, value) or ast.OpenBox(cell) end
  return value and ast.Set(cell, t.names[1], value) or ast.Get(cell, t.names[1])
end

---A place that holds an integer, under a name.
---@class plkit.Cell
---@field initial plkit.Node what to bind the name to
---@field read plkit.Node
---@field write fun(value: plkit.Node): plkit.Node

---@param name string
---@return plkit.Cell a variable, a box or a field
function Dialect:cell(name)
  local id, zero, field = ast.Id(name), ast.Num(0), self.fields[1]
  if self:has("Assign") and (#self.mutable == 0 or self.random:chance(50)) then
    return {
      initial = zero,
      read = id,
      write = function(value)
        return ast.Assign(name, value)
      end,
    }
  end
  local t = { kind = self.random:pick(self.mutable), names = { field } }
  return {
    initial = t.kind == "box" and ast.NewBox(zero) or ast.Rec { ast.Field(field, zero) },
    read = self:access(id, t),
    write = function(value)
      return self:access(id, t, value)
    end,
  }
end

-- The node kinds that build, take apart and write each compound type.
local COMPOUNDS = {
  { "box", "NewBox", "OpenBox", "SetBox" },
  { "record", "Rec", "Get", "Set" },
  { "tuple", "Tuple", "Proj" },
  { "list", "Cons", "Head" },
}

local STRUCTURE = { Val = true, Seqn = true, Assign = true }

---@return plkit.Form[]?
function Dialect:find_statements()
  local roles, grower, forms = self.roles, self.grower, {}
  local declares = roles:has_anywhere("Val") and roles:has_anywhere("Seqn") and not self:has("Val")
  if not (declares and self:has("Id") and self:has("Num") and self:has("Add")) then return nil end
  for _, form in ipairs(grower.forms) do
    local rule = grower.layouts.rule_of[form]
    local is_statement = roles:is_runnable(rule) and not roles:is_expression_rule(rule)
    if is_statement and grower.height[form] and not STRUCTURE[roles.kind_of[form] or form.kind] then
      forms[#forms + 1] = form
    end
  end
  return forms
end

---Works out what can be done with whole programs.
function Dialect:survey()
  local roles, layouts = self.roles, self.grower.layouts
  self.own_forms = {}
  for _, form in ipairs(self.grower.forms) do
    local is_spare = form.kind and layouts:form_for(form.kind) ~= form and not layouts.list_of[form]
    local is_own = is_spare or not form.kind and not roles.kind_of[form]
    if is_own and self.grower.height[form] then table.insert(self.own_forms, form) end
  end
  self.is_typed = self:has("Num") ~= nil
    and #self.names > 0
    and (self:has("Prog") or layouts:route(self.language.start, roles.rule)) ~= nil
  self.statement_forms = self:find_statements()
  self.has_booleans = self:has("True") ~= nil and self:has("False") ~= nil
  if self.is_typed and self:can_bind() then
    self.can_tick = (#self.mutable > 0 or self:has("Assign")) and #self.sums == 2
    self.can_jump = self:has("Vcc") and (self:has("App", 1) or self:has("Call", 1)) ~= nil
    self.can_throw = self:has("Try") and self:has("Throw") and self:has("Fun", 1) ~= nil
  end
  self.is_pure = #self.own_forms == 0 and not (self.can_tick or self.can_jump or self.can_throw)
end

---@param language plkit.Language
---@return plkit.Dialect
function Dialect.of(language)
  local self =
    setmetatable({ language = language, grower = Grower.of(language), known = {} }, Dialect)
  self:use_random(new_random(0, 0))
  self.roles = Roles.find(self.grower)
  self.names =
    Grower.names_among(language, { "x", "y", "f", "z", "g", "n", "acc", "X", "n1", "x'" })
  self.fields = Grower.names_among(language, { "a", "b", "c", "x", "B", "_d" })
  self.anonymous = Grower.names_among(language, { "⋆", "fn" })[1]
  self.sums, self.arities, self.compounds = self:having { "Add", "Sub" }, {}, {}
  if not self:has("Sub") then self.sums[#self.sums + 1] = self:has("Mul") end
  for _, arity in ipairs { 1, 1, 1, 2, 2, 0, 3 } do
    local makes = self:has("Fun", arity) or self:has("LetFun", 1) and self:has("Def", arity)
    local calls = self:has("App", arity) or self:has("Call", arity)
    self.arities[#self.arities + 1] = makes and calls and self:has("Id") and arity or nil
  end
  self.compounds[1] = self:has_functions() and "fun" or nil
  self.mutable = {}
  for _, compound in ipairs(COMPOUNDS) do
    local kind, build, take, write = table.unpack(compound)
    if self:has(build) and self:has(take) then
      table.insert(self.compounds, kind)
      if write and self:has(write) then
        self.mutable[#self.mutable + 1], self.mutable[kind] = kind, true
      end
    end
  end
  self:survey()
  return self
end

return Dialect
