-- Unbounded integers by school arithmetic. They have + - * == < <= and tostring.
-- Long operands cost fuel, or repeated squaring would fill the memory in a few steps.

local fuel = require("spec.support.coursework.fuel")

local integer = {}

---Limbs in base BASE, least significant first and without leading zeros. Zero has none.
---@class Integer
---@field kind "integer"
---@field negative boolean
local Integer = {}

local DIGITS, BASE = 7, 10000000

local function make(limbs, negative)
  while limbs[#limbs] == 0 do
    limbs[#limbs] = nil
  end
  fuel.spend(#limbs // 4)
  limbs.kind, limbs.negative = "integer", negative and #limbs > 0
  return setmetatable(limbs, Integer)
end

local function with_sign(a, negative)
  return make(table.move(a, 1, #a, 1, {}), negative)
end

---@param text string|integer decimal digits, perhaps after a minus sign
---@return Integer
function integer.of(text)
  local sign, digits = tostring(text):match("^(%-?)(%d+)$")
  local limbs = {}
  for last = #digits, 1, -DIGITS do
    limbs[#limbs + 1] = tonumber(digits:sub(math.max(1, last - DIGITS + 1), last))
  end
  return make(limbs, sign == "-")
end

integer.ZERO, integer.ONE = integer.of(0), integer.of(1)

function Integer.__tostring(a)
  local parts = { a.negative and "-" or "", a[#a] or 0 }
  for i = #a - 1, 1, -1 do
    parts[#parts + 1] = ("%07d"):format(a[i])
  end
  return table.concat(parts)
end

local function smaller_magnitude(a, b)
  if #a ~= #b then return #a < #b end
  for i = #a, 1, -1 do
    if a[i] ~= b[i] then return a[i] < b[i] end
  end
  return false
end

function Integer.__lt(a, b)
  if a.negative ~= b.negative then return a.negative end
  if a.negative then return smaller_magnitude(b, a) end
  return smaller_magnitude(a, b)
end

function Integer.__eq(a, b)
  return not (a < b or b < a)
end

function Integer.__le(a, b)
  return a < b or a == b
end

function Integer.__unm(a)
  return with_sign(a, not a.negative)
end

function Integer.__add(a, b)
  if smaller_magnitude(a, b) then
    a, b = b, a
  end
  local direction, limbs, carry = a.negative == b.negative and 1 or -1, {}, 0
  for i = 1, #a + 1 do
    local sum = (a[i] or 0) + direction * (b[i] or 0) + carry
    limbs[i], carry = sum % BASE, sum // BASE
  end
  return make(limbs, a.negative)
end

function Integer.__sub(a, b)
  return a + -b
end

function Integer.__mul(a, b)
  fuel.spend(#a * #b // 4)
  local limbs = {}
  for i = 1, #a do
    local carry = 0
    for j = 1, #b + 1 do
      local sum = (limbs[i + j - 1] or 0) + a[i] * (b[j] or 0) + carry
      limbs[i + j - 1], carry = sum % BASE, sum // BASE
    end
  end
  return make(limbs, a.negative ~= b.negative)
end

-- The greatest limb whose product with `divisor` is at most `rest`.
local function quotient_limb(rest, divisor)
  local low, high = 0, BASE - 1
  while low < high do
    local middle = (low + high + 1) // 2
    if rest < divisor * make({ middle }, false) then
      high = middle - 1
    else
      low = middle
    end
  end
  return low
end

---@param a Integer
---@param b Integer not zero
---@return Integer quotient rounded toward zero
---@return Integer remainder with the sign of `a`
function integer.divide(a, b)
  local divisor, limbs, rest = with_sign(b, false), with_sign(a, false), integer.ZERO
  for i = #a, 1, -1 do
    rest = make(table.move(rest, 1, #rest, 2, { a[i] }), false)
    limbs[i] = quotient_limb(rest, divisor)
    rest = rest - divisor * make({ limbs[i] }, false)
  end
  return make(limbs, a.negative ~= b.negative), with_sign(rest, a.negative)
end

---@param a Integer
---@param b Integer not zero
---@return Integer quotient rounded down
---@return Integer remainder with the sign of `b`
function integer.floor_divide(a, b)
  local quotient, rest = integer.divide(a, b)
  if rest == integer.ZERO or a.negative == b.negative then return quotient, rest end
  return quotient - integer.ONE, rest + b
end

local HALF_RANGE = integer.of(1 << 31)

---@param a Integer
---@return Integer wrapped what a Scala `Int` would hold
function integer.wrap(a)
  local _, rest = integer.floor_divide(a + HALF_RANGE, HALF_RANGE + HALF_RANGE)
  return rest - HALF_RANGE
end

return integer
