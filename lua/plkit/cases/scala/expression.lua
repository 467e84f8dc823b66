-- Reads and evaluates the Scala expressions that test files build their programs from. It gives up
-- on anything else, with values.refuse.

local literals = require("plkit.cases.scala.literals")
local tokens = require("plkit.cases.scala.tokens")
local values = require("plkit.cases.scala.values")

local MAX_DEPTH = 100

---@class plkit.ScalaReader
---@field cursor plkit.ScalaCursor
---@field scopes plkit.ScalaScopes
---@field budget plkit.ScalaBudget
---@field depth integer how many expressions are open
local Reader = {}
Reader.__index = Reader

---@param cursor plkit.ScalaCursor
---@param scopes plkit.ScalaScopes
---@param budget plkit.ScalaBudget
---@param depth integer?
---@return plkit.ScalaReader
local function new_reader(cursor, scopes, budget, depth)
  local reader = { cursor = cursor, scopes = scopes, budget = budget, depth = depth or 0 }
  return setmetatable(reader, Reader)
end

---@param text string
function Reader:expect(text)
  if not self.cursor:accept(text) then values.refuse() end
end

---@return string
function Reader:name()
  if self.cursor.kind ~= "name" then values.refuse() end
  return self.cursor:advance()
end

---arguments = "(" [expression {"," expression} [","]] ")"
---@return plkit.ScalaValue[]
function Reader:arguments()
  local arguments = {}
  self:expect("(")
  while self.cursor.text ~= ")" do
    arguments[#arguments + 1] = self:expression()
    if not self.cursor:accept(",") then break end
  end
  self:expect(")")
  return arguments
end

---@return plkit.ScalaValue
function Reader:only_argument()
  local arguments = self:arguments()
  if #arguments ~= 1 then values.refuse() end
  return arguments[1]
end

---type_argument = ["[" name "]"]
function Reader:type_argument()
  if not self.cursor:accept("[") then return end
  self:name()
  self:expect("]")
end

---collection = type_argument arguments | "." "fill" arguments arguments | "." "empty" type_argument
---@param kind "List"|"Set"
---@return plkit.ScalaCollection
function Reader:collection(kind)
  if not self.cursor:accept(".") then
    self:type_argument()
    return values.collection(kind, self:arguments())
  elseif kind == "List" and self.cursor:accept("fill") then
    return values.fill(self:only_argument(), self:only_argument())
  end
  self:expect("empty")
  self:type_argument()
  return values.collection(kind, {})
end

---named = "true" | "false" | "Nil" | ("List" | "Set") collection | "Expr" arguments | name
---@return plkit.ScalaValue
function Reader:named()
  local name = self:name()
  if name == "true" or name == "false" then return name == "true" end
  if name == "Nil" then return values.collection("List", {}) end
  if name == "List" or name == "Set" then return self:collection(name) end
  if name == "Expr" then return self:only_argument() end -- an entry parses its source itself
  return values.reuse(self.budget, self.scopes:value_of(name))
end

---@param written string
---@return string
function Reader:interpolate(written)
  local parts = literals.interpolated(written, function(text)
    local inner = new_reader(tokens.cursor(text), self.scopes, self.budget, self.depth)
    local value = inner:expression()
    if inner.cursor.kind ~= "end" then values.refuse() end
    return value
  end)
  return values.join(self.budget, parts)
end

---primary = ["-"] number | string | interpolated | "(" expression ")" | "-" primary | named
---@return plkit.ScalaValue
function Reader:primary()
  local cursor = self.cursor
  if cursor.kind == "number" then return literals.number(cursor:advance()) end
  if cursor.kind == "string" then return literals.string(cursor:advance()) end
  if cursor.kind == "interpolated" then return self:interpolate(cursor:advance()) end
  if cursor.text == "(" then return self:only_argument() end
  if not cursor:accept("-") then return self:named() end
  if cursor.kind == "number" then return -literals.number(cursor:advance()) end
  local operand = cursor.text == "(" and self:only_argument() or self:named()
  return values.operate(self.budget, "-", 0, operand)
end

---postfix = primary {"." name [arguments]}
---@return plkit.ScalaValue
function Reader:postfix()
  local cursor, value = self.cursor, self:primary()
  while cursor:accept(".") do
    local method = self:name()
    local arguments = cursor.text == "(" and not cursor.starts_line and self:arguments() or {}
    value = values.send(self.budget, value, method, arguments)
  end
  return value
end

---product = postfix {("*" | "/" | "%") postfix}
---@return plkit.ScalaValue
function Reader:product()
  local cursor, value = self.cursor, self:postfix()
  while cursor.text == "*" or cursor.text == "/" or cursor.text == "%" do
    value = values.operate(self.budget, cursor:advance(), value, self:postfix())
  end
  return value
end

---sum = product {("+" | "-") product}
---From its first string on, a sum is a list of parts, which are joined once.
---@return plkit.ScalaValue
function Reader:sum()
  local cursor, parts = self.cursor, { self:product() }
  while cursor.text == "+" or cursor.text == "-" do
    local operator, right = cursor:advance(), self:product()
    if #parts == 1 and type(parts[1]) ~= "string" and type(right) ~= "string" then
      parts[1] = values.operate(self.budget, operator, parts[1], right)
    elseif operator == "+" then
      parts[#parts + 1] = right
    else
      values.refuse()
    end
  end
  if #parts == 1 then return parts[1] end
  return values.join(self.budget, parts)
end

---expression = sum [("to" | "until") sum]
---@return plkit.ScalaValue
function Reader:expression()
  self.depth = self.depth + 1
  if self.depth > MAX_DEPTH then
    values.refuse(("an expression is nested more than %d deep"):format(MAX_DEPTH))
  end
  local cursor, value = self.cursor, self:sum()
  if cursor.text == "to" or cursor.text == "until" then
    value = values.range(cursor:advance(), value, self:sum())
  end
  self.depth = self.depth - 1
  return value
end

return new_reader
