-- Finds the tests in a course's Spec.scala. It steps over whole tokens, so a test inside a string
-- or a comment is not one, and it looks ahead at each `test`, `testExc` and `val`.

local display = require("plkit.text.display")
local new_reader = require("plkit.cases.scala.expression")
local new_scopes = require("plkit.cases.scala.scopes")
local statements = require("plkit.cases.scala.statements")
local tokens = require("plkit.cases.scala.tokens")
local values = require("plkit.cases.scala.values")

local scala = {}

---@param cursor plkit.ScalaCursor
---@param previous string? the token before
---@return boolean
local function starts_test(cursor, previous)
  if cursor.text ~= "test" and cursor.text ~= "testExc" or previous == "def" then return false end
  local ahead = cursor:copy()
  ahead:advance()
  return ahead.text == "(" or ahead.text == "{"
end

---@param reader plkit.ScalaReader
---@return plkit.Entry
local function read_test(reader)
  local word, entry = reader.cursor.text, { line = reader.cursor.line }
  entry.callee = values.attempt(statements.head, reader)
  if entry.callee then
    entry.case, entry.problem = values.attempt(statements.test, reader, word, entry.callee)
  end
  if not entry.case and not entry.problem then
    local form = 'it is not of the form test(%s("…"), …) with literal arguments'
    entry.problem = form:format(display.excerpt(entry.callee or "run", 40))
  end
  return entry
end

---@param reader plkit.ScalaReader
---@return boolean is_read
local function read_val(reader)
  local line = reader.cursor.line
  local val, reason = values.attempt(statements.val, reader)
  if val then
    reader.scopes:bind(val.name, { line = line, value = val.value })
  else
    reader.scopes:hide_declared(reason)
  end
  return val ~= nil
end

---@param text string decoded
---@return plkit.Entry[]
---@return string? package the first name in its `package` clause
function scala.read(text)
  local cursor, scopes, budget = tokens.cursor(text), new_scopes(), values.budget()
  local entries, package, previous = {}, nil, nil
  while cursor.kind ~= "end" do
    scopes:arrive(cursor)
    local reader, is_read
    if cursor.text == "val" or cursor.text == "var" then
      reader = new_reader(cursor:copy(), scopes, budget)
      is_read = read_val(reader)
    elseif starts_test(cursor, previous) then
      reader = new_reader(cursor:copy(), scopes, budget)
      entries[#entries + 1] = read_test(reader)
      is_read = entries[#entries].case ~= nil
    elseif previous == "package" then
      package = package or cursor.text
    end
    if is_read then
      scopes:pass_statement()
      cursor, previous = reader.cursor, nil
    else
      scopes:pass(cursor)
      previous = cursor:advance()
    end
  end
  return entries, package
end

---@param text string a decoded build.sbt
---@return string[] names each `name := "…"` in it
function scala.project_names(text)
  local cursor, names = tokens.cursor(text), {}
  while cursor.kind ~= "end" do
    if cursor:advance() == "name" and cursor:accept(":=") and cursor.kind == "string" then
      names[#names + 1] = cursor.text:match('^"+([^"]*)')
    end
  end
  return names
end

return scala
