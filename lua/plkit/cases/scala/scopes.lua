-- Which `val` a name means at a place in a Scala file. It follows the file's tokens without parsing
-- them, and in doubt it hides a name, so that a test is skipped and never misread.

local display = require("plkit.text.display")
local values = require("plkit.cases.scala.values")

---A pair of brackets, or else the lines that are indented more than some line.
---@class plkit.ScalaScope
---@field outer plkit.ScalaScope?
---@field depth integer
---@field indent integer? of that line
---@field header plkit.ScalaScope? the innermost that a word of HEADERS opened; perhaps itself
---@field word string? that opened it, if it is a header
---@field is_closed boolean?

---@class plkit.ScalaBinding
---@field scope plkit.ScalaScope
---@field hidden plkit.ScalaBinding? the one that it hides
---@field line integer
---@field value plkit.ScalaValue? nil if it is not known
---@field reason string? why not

---@class plkit.ScalaScopes
---@field private top plkit.ScalaScope
---@field private bindings table<string, plkit.ScalaBinding>
---@field private excess integer open brackets beyond MAX_DEPTH, which are only counted
---@field private recent table<string, true> the names that a `=>` or a `<-` would bind
---@field private declaring {reason: string?, scope: plkit.ScalaScope}? set between an unread `val` and its `=`
---@field private previous string? the last token
---@field private first string? the token that starts its line
---@field private indent integer of its line
local Scopes = {}
Scopes.__index = Scopes

local MAX_DEPTH = 1000

---@param words string
---@return table<string, true>
local function set_of(words)
  local set = {}
  for word in words:gmatch("%S+") do
    set[word] = true
  end
  return set
end

-- Words whose statement binds names for the rest of itself.
local HEADERS = set_of("def for case class extension")
-- A line that starts with one of these belongs to the statement above it.
local BEFORE_BODY = set_of("{ do yield")
-- In Scala 3, the lines that are indented after one of these make a block.
local BEFORE_BLOCK = set_of(": = => do then else yield try catch finally match with")
local CONDITIONS = set_of("if else while")
-- No pattern reaches back over one of these.
local BEFORE_PATTERN = set_of("{ } ; = => <-")

---@private
---@param indent integer? nil for brackets
---@return plkit.ScalaScope
function Scopes:open(indent)
  local outer = self.top
  if outer.depth < MAX_DEPTH then
    self.top = { outer = outer, depth = outer.depth + 1, indent = indent, header = outer.header }
  elseif not indent then
    self.excess = self.excess + 1
  end
  return self.top
end

---@private
function Scopes:close()
  self.top.is_closed, self.top = true, self.top.outer
end

---@private
function Scopes:close_bracket()
  if self.excess > 0 then
    self.excess = self.excess - 1
    return
  end
  while self.top.indent do
    self:close()
  end
  if self.top.outer then self:close() end
end

---@private
---@param name string
---@return plkit.ScalaBinding?
function Scopes:find(name)
  local binding = self.bindings[name]
  while binding and binding.scope.is_closed do
    binding = binding.hidden
  end
  self.bindings[name] = binding
  return binding
end

---@param name string
---@param binding {line: integer, value: plkit.ScalaValue?, reason: string?, scope: plkit.ScalaScope?}
function Scopes:bind(name, binding)
  local hidden = self:find(name)
  binding.scope = binding.scope or self.top
  if binding.scope.depth >= MAX_DEPTH then binding.value = nil end -- its end is not known
  if hidden and hidden.scope == binding.scope then hidden = hidden.hidden end
  binding.hidden, self.bindings[name] = hidden, binding
end

---Hides the names from here to the next `=`, which a `var` or an unread `val` declares.
---@param reason string?
function Scopes:hide_declared(reason)
  self.declaring = { reason = reason, scope = self.top }
end

---@param name string
---@return plkit.ScalaValue
function Scopes:value_of(name)
  local binding = self:find(name) or values.refuse()
  if binding.value ~= nil then return binding.value end
  local unknown = "`%s`, from line %d, has a value that cannot be read"
  return values.refuse(binding.reason or unknown:format(display.excerpt(name, 40), binding.line))
end

---Opens and closes the blocks of indentation before a token.
---@param cursor plkit.ScalaCursor
function Scopes:arrive(cursor)
  if not cursor.starts_line then return end
  while self.top.indent and cursor.indent <= self.top.indent and not BEFORE_BODY[cursor.text] do
    self:close()
  end
  local opens = BEFORE_BLOCK[self.previous] or self.previous == ")" and CONDITIONS[self.first]
  if opens and cursor.indent > self.indent then self:open(self.indent) end
  if self.previous ~= "," and self.previous ~= "(" and cursor.text ~= ")" then
    self.recent, self.declaring = {}, nil
  end
  self.first, self.indent = cursor.text, cursor.indent
end

---@private
---@param name string
---@param line integer
function Scopes:pass_name(name, line)
  if HEADERS[name] then
    local header = self:open(self.indent)
    header.header, header.word = header, name
  elseif self.previous == "def" then
    self:bind(name, { line = line, scope = self.top.outer })
  elseif self.declaring then
    self:bind(name, { line = line, reason = self.declaring.reason, scope = self.declaring.scope })
  else
    self.recent[name] = true
  end
end

---Notes a token that is no part of a statement that was read.
---@param cursor plkit.ScalaCursor
function Scopes:pass(cursor)
  local text, line, header = cursor.text, cursor.line, self.top.header
  if cursor.kind == "name" then
    self:pass_name(text, line)
  elseif text == "(" or text == "{" then
    self:open()
  elseif text == ")" or text == "}" then
    self:close_bracket()
  elseif text == ";" and header == self.top and header.word ~= "case" then
    self:close()
  elseif text == ":" and header and self.recent[self.previous] then -- a parameter
    self:bind(self.previous, { line = line, scope = header })
  elseif text == "=>" or text == "<-" then
    for name in pairs(self.recent) do
      self:bind(name, { line = line, scope = text == "<-" and header or nil })
    end
  end
  if BEFORE_PATTERN[text] then
    self.recent, self.declaring = {}, nil
  end
  self.previous = text
end

---Notes that a whole statement was read.
function Scopes:pass_statement()
  self.previous = nil
end

---@return plkit.ScalaScopes
return function()
  local scopes = { top = { depth = 0 }, bindings = {}, excess = 0, recent = {}, indent = 0 }
  return setmetatable(scopes, Scopes)
end
