-- The two kinds of statement that are read: a test, and a `val`. Each function starts at the
-- statement's first token, and gives up with values.refuse.

local values = require("plkit.cases.scala.values")

local statements = {}

-- They all go on Lua's stack.
local MAX_PROGRAMS = 10000

---head = ("test" | "testExc") "(" {name "."} name, before a "("
---@param reader plkit.ScalaReader
---@return string callee
function statements.head(reader)
  reader:name()
  reader:expect("(")
  local callee = reader:name()
  while reader.cursor:accept(".") do
    callee = reader:name()
  end
  if reader.cursor.text ~= "(" then values.refuse() end
  return callee
end

---rest = {"," ["weight" "="] expression} [","] ")"
---@param reader plkit.ScalaReader
---@return plkit.ScalaValue[] arguments but for a weight that is given by name
local function rest(reader)
  local cursor, arguments = reader.cursor, {}
  while cursor:accept(",") and cursor.text ~= ")" do
    local ahead = cursor.text == "weight" and cursor:copy()
    if ahead and ahead:accept("weight") and ahead:accept("=") then
      reader:expect("weight")
      reader:expect("=")
      reader:expression()
    else
      arguments[#arguments + 1] = reader:expression()
    end
  end
  reader:expect(")")
  return arguments
end

---test = head arguments rest, read from just after its head
---@param reader plkit.ScalaReader
---@param word "test"|"testExc"
---@param callee string
---@return plkit.Case case without a language
function statements.test(reader, word, callee)
  local sources = reader:arguments()
  if #sources > MAX_PROGRAMS then
    values.refuse(("it has more than %d programs"):format(MAX_PROGRAMS))
  end
  for i = 1, math.max(#sources, 1) do
    if type(sources[i]) ~= "string" then values.refuse() end
  end
  local case = { call = callee ~= "run" and callee or nil, src = table.remove(sources, 1) }
  case.more = sources[1] and sources

  local arguments = rest(reader)
  if word == "testExc" then
    case.error = type(arguments[1]) == "string" and table.remove(arguments, 1) or true
  elseif #arguments > 0 then
    case.value = values.as_data(table.remove(arguments, 1))
  else
    values.refuse()
  end
  local only_weight_is_left = #arguments == 0 or #arguments == 1 and math.type(arguments[1])
  if not only_weight_is_left then values.refuse() end
  return case
end

---@param cursor plkit.ScalaCursor just after an expression
---@return boolean
local function ends_statement(cursor)
  if cursor.kind == "end" or cursor.text == ";" or cursor.text == "}" then return true end
  return cursor.starts_line and cursor.kind ~= "operator" and cursor.text ~= "match"
end

-- Any other type might convert the value.
local TYPES = { String = true, Int = true, Boolean = true, Expr = true, List = true, Set = true }

---val = "val" name [":" name type_argument] "=" expression
---@param reader plkit.ScalaReader
---@return {name: string, value: plkit.ScalaValue}
function statements.val(reader)
  local cursor, indent = reader.cursor, reader.cursor.indent
  reader:expect("val")
  local name = reader:name()
  if cursor:accept(":") then
    if not TYPES[reader:name()] then values.refuse() end
    reader:type_argument()
  end
  reader:expect("=")
  local starts_block = cursor.starts_line -- in Scala 3, whose value is its last statement's
  local value = reader:expression()
  local block_goes_on = starts_block and cursor.indent > indent and cursor.starts_line
  if not ends_statement(cursor) or block_goes_on and cursor.kind ~= "end" then values.refuse() end
  return { name = name, value = value }
end

return statements
