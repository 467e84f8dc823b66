-- The values of Scala expressions, and what may be done with them. A few bytes of Scala can ask for
-- any amount of text, so its size is worked out and paid for before it is made.

local source = require("plkit.text.source")

local values = {}

---@alias plkit.ScalaValue string|integer|boolean|plkit.ScalaCollection

---A `List` and a `Set` have items. A range and a `List.fill` are only described.
---@class plkit.ScalaCollection
---@field kind "List"|"Set"|"range"|"fill"
---@field items (string|integer|boolean)[]?
---@field size integer? the bytes of those as text, and one more for each
---@field count integer?
---@field first integer? of a range
---@field item string? that a `fill` repeats

---@class plkit.ScalaBudget
---@field left integer the bytes that a file's expressions may still make or reuse

local TOTAL_BYTES = 4 * source.MAX_BYTES
local INT_MIN, INT_MAX = -(1 << 31), (1 << 31) - 1

local Refusal = {}

---Gives up on an expression.
---@param reason string? nil if it simply has a form that is not read
function values.refuse(reason)
  error(setmetatable({ reason = reason }, Refusal))
end

---@generic T
---@param read fun(...): T
---@param ... any
---@return T? result nil if it gave up
---@return string? reason
function values.attempt(read, ...)
  local ran, result = pcall(read, ...)
  if ran then return result end
  if getmetatable(result) ~= Refusal then error(result, 0) end
  return nil, result.reason
end

---@return plkit.ScalaBudget
function values.budget()
  return { left = TOTAL_BYTES }
end

---@param budget plkit.ScalaBudget
---@param bytes integer
local function spend(budget, bytes)
  if bytes > source.MAX_BYTES then
    values.refuse(("a string would be longer than %d MiB"):format(source.MAX_BYTES >> 20))
  elseif bytes > budget.left then
    values.refuse(("the file's strings come to more than %d MiB"):format(TOTAL_BYTES >> 20))
  end
  budget.left = budget.left - bytes
end

---Pays for another use of a `val`, since each test of it has to parse it again.
---@param budget plkit.ScalaBudget
---@param value plkit.ScalaValue
---@return plkit.ScalaValue value
function values.reuse(budget, value)
  if type(value) == "string" then spend(budget, #value) end
  if type(value) == "table" then spend(budget, value.size or 0) end
  return value
end

---@param value plkit.ScalaValue?
---@return string
local function text_of(value)
  if value == nil or type(value) == "table" then values.refuse() end
  return tostring(value)
end

---@param value plkit.ScalaValue?
---@return integer
local function int_of(value)
  if not math.type(value) then values.refuse() end
  if value < INT_MIN or value > INT_MAX then values.refuse("a number does not fit in an Int") end
  return value --[[@as integer]]
end

---@param budget plkit.ScalaBudget
---@param parts plkit.ScalaValue[]
---@param separator string?
---@return string
function values.join(budget, parts, separator)
  local texts, size = {}, #(separator or "") * math.max(#parts - 1, 0)
  for i, part in ipairs(parts) do
    texts[i] = text_of(part)
    size = size + #texts[i]
  end
  spend(budget, size)
  return table.concat(texts, separator)
end

---@param budget plkit.ScalaBudget
---@param text string
---@param count integer
---@param separator string
---@return string
local function repeated(budget, text, count, separator)
  if count <= 0 or text == "" and separator == "" then return "" end
  spend(budget, count * #text + (count - 1) * #separator)
  return text:rep(count, separator)
end

---@param first integer
---@param last integer
---@return integer bytes of all the numbers between them, in decimal
local function digits_between(first, last)
  local function count(low, high)
    return math.max(math.min(last, high) - math.max(first, low) + 1, 0)
  end
  local bytes, power = count(first, last) + count(first, -1), 10
  while power <= INT_MAX do
    bytes, power = bytes + count(power, last) + count(first, -power), power * 10
  end
  return bytes
end

local ENDINGS = {}
for n = 0, 999 do
  ENDINGS[n] = ("%03d"):format(n)
end

---Writing millions of numbers one by one takes seconds, so those of one thousand share their start.
---@param from integer
---@param to integer in the same thousand
---@param separator string
---@return string
local function join_thousand(from, to, separator)
  if from < 1000 then
    local numbers = {}
    for n = from, to do
      numbers[#numbers + 1] = n
    end
    return table.concat(numbers, separator)
  end
  local start = tostring(from // 1000)
  return start .. table.concat(ENDINGS, separator .. start, from % 1000, to % 1000)
end

---@param budget plkit.ScalaBudget
---@param range plkit.ScalaCollection
---@param separator string
---@return string
local function join_range(budget, range, separator)
  if range.count <= 0 then return "" end
  local last, chunks = range.first + range.count - 1, {}
  spend(budget, digits_between(range.first, last) + (range.count - 1) * #separator)
  local from = range.first
  while from <= last do
    local to = math.min(from // 1000 * 1000 + 999, last)
    chunks[#chunks + 1], from = join_thousand(from, to, separator), to + 1
  end
  return table.concat(chunks, separator)
end

---@param budget plkit.ScalaBudget
---@param operator "+"|"-"|"*"|"/"|"%"
---@param left plkit.ScalaValue an integer, or a string before `*`
---@param right plkit.ScalaValue
---@return string|integer
function values.operate(budget, operator, left, right)
  if operator == "*" and type(left) == "string" then
    return repeated(budget, left, int_of(right), "")
  end
  local a, b = int_of(left), int_of(right)
  if operator == "+" then return int_of(a + b) end
  if operator == "-" then return int_of(a - b) end
  if operator == "*" then return int_of(a * b) end
  if b == 0 then values.refuse("a number is divided by zero") end
  local remainder = math.fmod(a, b) -- Scala rounds toward zero
  return int_of(operator == "%" and remainder or (a - remainder) // b)
end

---@param word "to"|"until"
---@param first plkit.ScalaValue
---@param limit plkit.ScalaValue
---@return plkit.ScalaCollection
function values.range(word, first, limit)
  local count = int_of(limit) - int_of(first)
  return { kind = "range", first = first, count = word == "to" and count + 1 or count }
end

---@param count plkit.ScalaValue
---@param item plkit.ScalaValue
---@return plkit.ScalaCollection
function values.fill(count, item)
  return { kind = "fill", count = int_of(count), item = text_of(item) }
end

---@param kind "List"|"Set"
---@param items plkit.ScalaValue[]
---@return plkit.ScalaCollection
function values.collection(kind, items)
  local size = 0
  for _, item in ipairs(items) do
    size = size + #text_of(item) + 1
  end
  return { kind = kind, items = items, size = size }
end

---@param budget plkit.ScalaBudget
---@param collection plkit.ScalaCollection
---@param separator string
---@return string
local function make_string(budget, collection, separator)
  if collection.kind == "range" then return join_range(budget, collection, separator) end
  if collection.kind == "List" then return values.join(budget, collection.items, separator) end
  if collection.kind == "Set" then values.refuse() end -- its order is the JVM's
  return repeated(budget, collection.item, collection.count, separator)
end

local STRING_METHODS = {
  stripMargin = function(text)
    return (("\n" .. text):gsub("\n[ \t]*|", "\n"):sub(2))
  end,
  trim = function(text)
    local from = text:find("%S")
    return from and text:match("^.*%S", from) or ""
  end,
}

---@param budget plkit.ScalaBudget
---@param receiver plkit.ScalaValue
---@param method string
---@param arguments plkit.ScalaValue[]
---@return string
function values.send(budget, receiver, method, arguments)
  if method == "mkString" and type(receiver) == "table" and #arguments <= 1 then
    return make_string(budget, receiver, text_of(arguments[1] or ""))
  end
  if #arguments > 0 then values.refuse() end
  if method == "toString" then return text_of(receiver) end
  if type(receiver) ~= "string" or not STRING_METHODS[method] then values.refuse() end
  spend(budget, #receiver)
  return STRING_METHODS[method](receiver)
end

---@param value plkit.ScalaValue
---@return string|integer|boolean|table expected as a case holds it
function values.as_data(value)
  if type(value) ~= "table" then return value end
  if value.kind == "List" then return value.items end
  if value.kind ~= "Set" then values.refuse() end
  local set = {}
  for _, item in ipairs(value.items) do
    set[item] = true
  end
  return set
end

return values
