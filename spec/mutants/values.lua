-- Values, their arithmetic and their text. An integer is a Lua integer, or its digits if it is too
-- big for one. A boolean is itself. Any other value is a table with a `sort`.

local pl = require("plkit")

local values = {}

-- What stands in for a value that is missing because a check was dropped.
values.DEFAULT = 0
values.NIL = { sort = "list" }

-- A wrong interpreter may double a value again and again.
local MAX_LENGTH = 10000

---@param v any
---@return string
function values.sort(v)
  if type(v) == "table" then return v.sort end
  return type(v) == "boolean" and "boolean" or "number"
end

---@param v any
---@return any
function values.or_default(v)
  if v == nil then return values.DEFAULT end
  return v
end

---@param text string
---@return integer|string|boolean
local function read(text)
  if text == "true" or text == "false" then return text == "true" end
  assert(#text <= MAX_LENGTH, "too big")
  local n = tonumber(text)
  return math.type(n) == "integer" and n or text
end

local function quotient(a, b)
  return (a - math.fmod(a, b)) // b
end

-- stylua: ignore
local ON_SMALL = {
  Add = function(a, b) return a + b end,
  Sub = function(a, b) return a - b end,
  Mul = function(a, b) return a * b end,
  Div = quotient,
  Mod = math.fmod,
  Min = math.min,
  Max = math.max,
  Eq = function(a, b) return a == b end,
  Ne = function(a, b) return a ~= b end,
  Lt = function(a, b) return a < b end,
  Le = function(a, b) return a <= b end,
  Gt = function(a, b) return a > b end,
  Ge = function(a, b) return a >= b end,
}

local function is_small(n)
  return math.type(n) == "integer" and -(1 << 31) <= n and n <= 1 << 31
end

---The exact result, wrapped if the language's integers wrap. Dividing by zero gives the default.
local function on_integers(language, operator, a, b)
  if b == 0 and (operator == "Div" or operator == "Mod") then return values.DEFAULT end
  local result
  if is_small(a) and is_small(b) then
    result = ON_SMALL[operator](a, b)
  else
    result = read(pl.run("fiber", pl.ast[operator](pl.ast.Num(a), pl.ast.Num(b))))
  end
  if language.integers.overflow ~= "wrap" or type(result) == "boolean" then return result end
  local half = 1 << language.integers.bits - 1
  return ((result + half) & (2 * half - 1)) - half
end

---The integers in a number. Any other value counts as the default.
local function members(v)
  if values.sort(v) ~= "number" then return { values.DEFAULT } end
  return type(v) == "table" and v.members or { v }
end

---@param list any[]
---@return any
function values.multi(list)
  if #list == 1 then return list[1] end
  return { sort = "number", members = list }
end

---Applies an operator to every way to pick one member from each operand.
---@param language mutants.Language
---@param operator string a node kind
---@param left any
---@param right any
---@return any
function values.compute(language, operator, left, right)
  local results = {}
  for _, a in ipairs(members(left)) do
    for _, b in ipairs(members(right)) do
      results[#results + 1] = on_integers(language, operator, a, b)
    end
    assert(#results <= MAX_LENGTH, "too big")
  end
  return values.multi(results)
end

local OPAQUE = { closure = "<function>", continuation = "<continuation>", box = "<box>" }

---@param language mutants.Language
---@param v any
---@return string
function values.show(language, v)
  local function show(part)
    local text = values.show(language, part)
    assert(#text <= MAX_LENGTH, "too big")
    return text
  end
  local sort, parts = values.sort(v), {}
  if sort == "number" and language.multi then
    return "(" .. table.concat(members(v), ", ") .. ")"
  elseif sort == "tuple" then
    for i, member in ipairs(v.members) do
      parts[i] = show(member)
    end
    return "(" .. table.concat(parts, ", ") .. ")"
  elseif sort == "list" then
    return v == values.NIL and "Nil" or ("(%s :: %s)"):format(show(v.head), show(v.tail))
  elseif sort == "record" then
    if language.opaque_record then return language.opaque_record end
    for name, field in pairs(v.fields) do
      parts[#parts + 1] = name .. " = " .. show(field)
    end
    table.sort(parts)
    return "{ " .. table.concat(parts, ", ") .. " }"
  end
  return OPAQUE[sort] or tostring(v)
end

return values
