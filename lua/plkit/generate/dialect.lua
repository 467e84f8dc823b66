-- What a language can write, and its way to spell the pieces that generated programs share.

local ast = require("plkit.core").ast
local layouts_of = require("plkit.syntax.layout")
local lexicon = require("plkit.syntax.lexicon")

---@class plkit.Dialect
---@field language plkit.Language
---@field layouts plkit.Layouts
---@field random plkit.Random
---@field names string[]
---@field fields string[]
---@field anonymous string the name for a function that needs one
---@field sums string[] those of Add and Sub that it has
---@field arities integer[] that a function may have
---@field compounds string[] the kinds of type that it can build and take apart
---@field mutable string[]|table<string, boolean> those that it can also write
local Dialect = {}
Dialect.__index = Dialect

---@param kind string
---@param count integer? of items in its list
---@return string? kind if the language can write it
function Dialect:has(kind, count)
  return self.layouts:form_for(kind, count) and kind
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

---@return any
function Dialect:can_bind()
  return self:has("Id") and (self:has("Val") or self:has("LetIn") or self:has_functions())
end

---@param name string
---@param bound plkit.Node
---@param body plkit.Node
---@return plkit.Node
function Dialect:let(name, bound, body)
  local kind = self:has("Val") or self:has("LetIn")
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
  return ast.Seqn { parts[1], self:sequence(table.move(parts, 2, #parts, 1, {})) }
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

---@param self plkit.Dialect
---@param candidates string[]
---@return string[] those that are names in the language
local function valid_names(self, candidates)
  local valid, name = {}, lexicon.of(self.language).whole_name
  for _, candidate in ipairs(candidates) do
    valid[#valid + 1] = name:match(candidate) and candidate or nil
  end
  return valid
end

-- The node kinds that build, take apart and write each compound type.
local COMPOUNDS = {
  { "box", "NewBox", "OpenBox", "SetBox" },
  { "record", "Rec", "Get", "Set" },
  { "tuple", "Tuple", "Proj" },
  { "list", "Cons", "Head" },
}

---@param language plkit.Language
---@return plkit.Dialect
function Dialect.of(language)
  local self = setmetatable({ language = language, layouts = layouts_of(language) }, Dialect)
  self.names = valid_names(self, { "x", "y", "f", "z", "g", "n", "acc", "X", "n1", "x'" })
  self.fields = valid_names(self, { "a", "b", "c", "x", "B", "_d" })
  self.anonymous = valid_names(self, { "⋆", "fn" })[1]
  self.sums, self.arities, self.compounds = self:having { "Add", "Sub" }, {}, {}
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
  return self
end

return Dialect
