-- Finds the tests in a course's Spec.scala. It knows Scala's tokens, and of its grammar only
--
--   test(run(string), string | integer | List(integer, …) | Nil)
--   testExc(run(string), string)

local lexicon = require("plkit.syntax.lexicon")
local lpeg = require("lpeg")

local C, Cc, Cp, Cs, Ct, P, R, S, V =
  lpeg.C, lpeg.Cc, lpeg.Cp, lpeg.Cs, lpeg.Ct, lpeg.P, lpeg.R, lpeg.S, lpeg.V

local scala = {}

---Block comments nest. Counting keeps LPeg's stack out of it.
---@param text string
---@param at integer just inside the comment
---@return integer|false
local function skip_block_comment(text, at)
  local depth, marker = 1, (1 - (P("/*") + "*/")) ^ 0 * C(2) * Cp()
  while depth > 0 do
    local found, after = marker:match(text, at)
    if not found then return false end
    depth, at = depth + (found == "/*" and 1 or -1), after
  end
  return at
end

local comment = "//" * (1 - P("\n")) ^ 0 + lpeg.Cmt("/*", skip_block_comment)
local blank = (lexicon.SPACE ^ 1 + lexicon.WIDE_SPACE + comment) ^ 0
local letter = R("az", "AZ", "09") + S("_$")

---@param text string
---@return userdata
local function token(text)
  return P(text) * (text:find("^%a") and -letter or true) * blank
end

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
local raw_string = '"""' * C((1 - P('"""') * -P('"')) ^ 0) * '"""'
local quoted = -P('"""') * '"' * Cs((escape + (1 - S('"\\\n'))) ^ 0) * '"'

-- What may follow a string literal.
local METHODS = {
  stripMargin = function(text)
    return (("\n" .. text):gsub("\n[ \t]*|", "\n"):sub(2))
  end,
  trim = function(text)
    return text:match("^%s*(.*%S)") or ""
  end,
}

---@param parts string[] a literal, then the names of methods
---@return string
local function apply_methods(parts)
  local text = parts[1]
  for i = 2, #parts do
    text = METHODS[parts[i]](text)
  end
  return text
end

local method = token(".")
  * C(P("stripMargin") + "trim")
  * -letter
  * blank
  * (token("(") * token(")")) ^ -1
local literal = Ct((raw_string + quoted) * blank * method ^ 0) / apply_methods
local comma, close = token(","), token(",") ^ -1 * token(")")

-- From a test's name to the first argument of the function that it tests, whose name is captured.
local head = letter ^ 1
  * blank
  * token("(")
  * (letter ^ 1 * token(".")) ^ 0
  * C(letter ^ 1)
  * blank
  * token("(")

local call = P {
  Ct(V("test") + V("testExc")),
  test = #token("test") * V("program") * Cc("value") * V("value") * close,
  testExc = #token("testExc") * V("program") * Cc("error") * V("string") * close,
  program = head / 0 * V("string") * close * comma,
  string = Ct(literal * (token("+") * literal) ^ 0) / table.concat,
  value = V("string") + V("integer") + V("list") + token("true") * Cc(true) + token("false") * Cc(
    false
  ),
  integer = Cs((P("-") + P("−") / "-") ^ -1 * R("09") ^ 1) / tonumber * P("L") ^ -1 * blank,
  list = Ct(token("Nil") + token("List") * V("type") ^ -1 * V("members")),
  type = token("[") * token("Int") * token("]"),
  members = token("(") * (V("integer") * (comma * V("integer")) ^ 0) ^ -1 * close,
}

-- The search steps over whole tokens, so a test inside a string or a comment is not one. After an
-- unclosed string or comment it goes on, so that no test is lost.
local any_string = raw_string + '"' * ("\\" * P(1) + (1 - S('"\n'))) ^ 0 * '"'
local character = "'" * P("\\") ^ -1 * 1 * "'"
local definition = token("def") * letter ^ 1
local test_start = (token("test") + token("testExc")) * S("({")
local other = comment + any_string / 0 + character + definition + letter ^ 1 + 1
local next_test = (other - test_start) ^ 0 * Cp() * test_start

---@param text string
---@param at integer where a test starts
---@param line integer
---@return plkit.Entry
local function read_test(text, at, line)
  local callee, parts = head:match(text, at), call:match(text, at)
  local case = parts and { src = parts[1], [parts[2]] = parts[3] }
  if case and callee == "run" then return { line = line, case = case } end
  return {
    line = line,
    problem = 'it is not of the form test(run("…"), …) with literal arguments',
    callee = callee ~= "run" and callee or nil,
    case_if_run = case,
  }
end

---@param text string decoded
---@return plkit.Entry[]
function scala.read(text)
  local entries, line, counted = {}, 1, 1
  local at = next_test:match(text)
  while at do
    line, counted = line + select(2, text:sub(counted, at):gsub("\n", "")), at
    entries[#entries + 1] = read_test(text, at, line)
    at = next_test:match(text, text:match("^%a+()", at))
  end
  return entries
end

return scala
