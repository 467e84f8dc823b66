-- What Scala's literals stand for.

local lpeg = require("lpeg")
local tokens = require("plkit.cases.scala.tokens")
local values = require("plkit.cases.scala.values")

local C, Cp, Cs, P, R, S = lpeg.C, lpeg.Cp, lpeg.Cs, lpeg.P, lpeg.R, lpeg.S

local literals = {}

---@param digits string
---@return string
local function code_point(digits)
  return utf8.char(tonumber(digits, 16))
end

local ESCAPES =
  { n = "\n", t = "\t", r = "\r", b = "\b", f = "\f", ['"'] = '"', ["'"] = "'", ["\\"] = "\\" }
local hex = R("09", "af", "AF")
local escape = "\\" * C(S("ntrbf\"'\\")) / ESCAPES
  + "\\" * P("u") ^ 1 * C(hex * hex * hex * hex) / code_point

local escaped = Cs((escape + (1 - P("\\"))) ^ 0) * -1
local up_to_hole = Cs((escape + "$" * C(S('$"')) / 1 + (1 - S("\\$"))) ^ 0) * Cp()
local hole = "$" * tokens.HOLE * Cp()

---@param written string with its quotes
---@return string body
---@return boolean is_triple
local function unquote(written)
  if written:find('^"""') then return written:sub(4, -4), true end
  return written:sub(2, -2), false
end

---@param written string
---@return integer
function literals.number(written)
  local digits = written:match("^([%d_]+)[Ll]?$")
  local number = digits and tonumber((digits:gsub("_", "")))
  return math.type(number) == "integer" and number or values.refuse()
end

---@param written string
---@return string
function literals.string(written)
  local body, is_triple = unquote(written)
  if is_triple then return body end
  return escaped:match(body) or values.refuse("a string has an escape that Scala does not know")
end

---Unlike a plain string, an interpolated one has escapes between triple quotes too.
---@param written string
---@param evaluate fun(expression: string): plkit.ScalaValue
---@return plkit.ScalaValue[] parts
function literals.interpolated(written, evaluate)
  if not written:find('^s"') then values.refuse('of the interpolators, only s"…" is read') end
  local body, parts, at = unquote(written:sub(2)), {}, 1
  while true do
    parts[#parts + 1], at = up_to_hole:match(body, at)
    if at > #body then return parts end
    local expression, after = hole:match(body, at)
    if not expression then values.refuse("a string has a `\\` or a `$` that cannot be read") end
    parts[#parts + 1], at = evaluate(expression), after
  end
end

return literals
