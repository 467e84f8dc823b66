-- What FABRIC's forms mean without their types, and the duplicates that are syntax errors.

local kit = require("plkit.kit")
local ast = kit.ast

local erase = {}

function erase.fun(parameters, body)
  return ast.Fun(kit.distinct("parameter", parameters), body)
end

function erase.instance(x)
  return ast.Id(x)
end

function erase.val(x, _, initializer, body)
  return ast.Val(x, initializer, body)
end

function erase.var(x, _, initializer, body)
  return ast.Var(x, initializer, body)
end

function erase.when(condition, body)
  return ast.If(condition, body, ast.Unit())
end

function erase.match(subject, cases)
  kit.distinct("case", cases)
  return ast.Match(subject, cases)
end

local BUILT_IN = { Int = true, Boolean = true, Unit = true }

---@param named plkit.Node a lazy variable, a function or a variant
---@return plkit.Node definition
local function value_of(named)
  local name = named[1]
  if named.kind == "lazy" then return ast.LazyDef(name, named[3]) end
  if named.kind == "def" then
    return ast.Def(name, kit.distinct("parameter", named[3]), named[5])
  end
  return #named[2] > 0 and kit.constructor(name, #named[2]) or ast.Constant(name)
end

function erase.group(definitions, body)
  local types, values = {}, {}
  for _, d in ipairs(definitions) do
    if d.kind ~= "lazy" then kit.distinct("type parameter", d[2]) end
    if d.kind == "type" then
      if BUILT_IN[d[1]] then
        kit.fail("syntax error", ("`%s` cannot name a new type"):format(d[1]))
      end
      table.insert(types, d)
      table.move(d[3], 1, #d[3], #values + 1, values)
    else
      table.insert(values, d)
    end
  end
  kit.distinct("type", types)
  kit.distinct("name", values)
  for i, named in ipairs(values) do
    values[i] = value_of(named)
  end
  return ast.LetFun(values, body)
end

local ESCAPES = { b = "\b", f = "\f", n = "\n", r = "\r", t = "\t" }

---@param written string between a literal's quotes
---@return integer[] codes in UTF-16, as Scala has them
function erase.character_codes(written)
  local codes, text =
    {}, written:gsub("\\(.)", function(escaped)
      return ESCAPES[escaped] or escaped
    end)
  if not utf8.len(text) then kit.fail("syntax error", "this string is not UTF-8") end
  for _, code in utf8.codes(text) do
    if code > 0xFFFF then
      table.insert(codes, 0xD800 + (code - 0x10000 >> 10))
      code = 0xDC00 + (code & 0x3FF)
    end
    table.insert(codes, code)
  end
  return codes
end

return erase
