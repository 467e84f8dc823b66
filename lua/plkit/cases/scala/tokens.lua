-- Scala's tokens, read one at a time. Any text can be read: what is not closed is a `broken` token,
-- and reading goes on after it, so that no test is lost.

local lexicon = require("plkit.syntax.lexicon")
local lpeg = require("lpeg")

local C, Cc, Cp, P, R, S = lpeg.C, lpeg.Cc, lpeg.Cp, lpeg.P, lpeg.R, lpeg.S

local tokens = {}

local space = lexicon.SPACE ^ 1 + lexicon.WIDE_SPACE
local blank = (space + "//" * (1 - P("\n")) ^ 0) ^ 0 * Cp()
local comment_mark = (1 - (P("/*") + "*/")) ^ 0 * C(2) * Cp()

local minus = P("−") -- as a handout prints it
local initial = R("az", "AZ") + "_" + (R("\x80\xFF") - lexicon.WIDE_SPACE - minus)
local letter = initial + R("09") + "$"
local name = (initial + "$") * letter ^ 0

local three = P('"""')
local raw_end = three * -P('"')
local raw = three * (1 - raw_end) ^ 0 * three
local quoted = -three * '"' * ("\\" * (1 - P("\n")) + (1 - S('"\\\n'))) ^ 0 * '"'

-- What follows a `$` in an interpolated string. The captures are an expression's text.
tokens.HOLE = "{" * C((raw + quoted + (1 - S('{}"\\'))) ^ 0) * "}"
  + C(initial * (initial + R("09")) ^ 0)

local dollar = "$" * (P("$") + tokens.HOLE / 0)
local interpolated = three * (dollar + (1 - raw_end)) ^ 0 * three
  + -three * '"' * (dollar + '$"' + "\\" * (1 - P("\n")) + (1 - S('"\\\n'))) ^ 0 * '"'

local token = Cc("interpolated") * C(name * interpolated)
  + Cc("name") * (C(name) + "`" * C(letter ^ 1) * "`")
  + Cc("string") * C(raw + quoted)
  + Cc("broken") * C(three + '"' * (1 - P("\n")) ^ 0)
  + Cc("number") * C(R("09") * letter ^ 0)
  + Cc("character") * C("'" * P("\\") ^ -1 * 1 * "'")
  + Cc("operator") * (minus / "-" + C((S("+-*/%<>=!&|^~:#?@\\") - "//" - "/*") ^ 1))
  + Cc("mark") * C(1)
  + Cc("end", "")
token = token * Cp()

---A place in a text, and the token that stands there.
---@class plkit.ScalaCursor
---@field kind "name"|"string"|"interpolated"|"number"|"character"|"operator"|"mark"|"broken"|"end"
---@field text string the token as it is written
---@field line integer
---@field starts_line boolean is it the first token on its line?
---@field indent integer the bytes before the last token that started a line
---@field private file {text: string, has_open_comment: boolean?} shared with its copies
---@field private after integer the position after the token
---@field private line_start integer
---@field private line_end integer
local Cursor = {}
Cursor.__index = Cursor

---Block comments nest. Counting keeps LPeg's stack out of it.
---@param text string
---@param at integer where the comment starts
---@return integer? after nil if it is never closed
local function skip_comment(text, at)
  local depth = 0
  repeat
    local mark, after = comment_mark:match(text, at)
    if not mark then return nil end
    depth, at = depth + (mark == "/*" and 1 or -1), after
  until depth == 0
  return at
end

---After a comment that is never closed, `/*` starts no other, as each could cost the whole text.
---@param file {text: string, has_open_comment: boolean?}
---@param at integer
---@return integer
local function skip_blanks(file, at)
  at = blank:match(file.text, at)
  while file.text:sub(at, at + 1) == "/*" and not file.has_open_comment do
    local after = skip_comment(file.text, at)
    file.has_open_comment = after == nil
    at = blank:match(file.text, after or at)
  end
  return at
end

---@private
---@param at integer
function Cursor:count_lines(at)
  local text = self.file.text
  while self.line_end < at do
    self.line, self.line_start = self.line + 1, self.line_end + 1
    self.line_end = text:find("\n", self.line_start, true) or #text + 1
  end
end

---@return string text of the token that it leaves
function Cursor:advance()
  self:count_lines(self.after)
  local left, line, from = self.text, self.line, skip_blanks(self.file, self.after)
  self:count_lines(from)
  self.starts_line = self.line > line or left == nil
  if self.starts_line then self.indent = from - self.line_start end
  self.kind, self.text, self.after = token:match(self.file.text, from)
  return left
end

---@param text string
---@return boolean passed it, because it was the token
function Cursor:accept(text)
  if self.text ~= text then return false end
  self:advance()
  return true
end

---@return plkit.ScalaCursor copy for looking ahead
function Cursor:copy()
  local copy = setmetatable({}, Cursor)
  for key, value in pairs(self) do
    copy[key] = value
  end
  return copy
end

---@param text string decoded
---@return plkit.ScalaCursor cursor at the first token
function tokens.cursor(text)
  local cursor = setmetatable({ file = { text = text }, after = 1, line = 0, line_end = 0 }, Cursor)
  cursor:advance()
  return cursor
end

return tokens
