-- Refuses a mistake in rule text. Like any mistake of a language's author, it is a plain string.

local display = require("plkit.text.display")
local snippet = require("plkit.text.snippet")
local source = require("plkit.text.source")

local mistake = {}

---@class plkit.RuleSource
---@field name string
---@field text string as it is shown
---@field code string the same bytes, with blanks in place of comments
---@field is_built_in boolean? is it one of plkit's own files?

---@class plkit.RuleSpan
---@field source plkit.RuleSource
---@field from integer
---@field to integer the byte after the last

---@param span plkit.RuleSpan
---@return string "name:line:column"
function mistake.place(span)
  return ("%s:%d:%d"):format(span.source.name, source.locate(span.source.text, span.from))
end

---@param span plkit.RuleSpan
---@return string text in backquotes, cut short if it is long
function mistake.quote(span)
  return "`" .. display.excerpt(span.source.code:sub(span.from, span.to - 1), 60) .. "`"
end

---@param first plkit.RuleSpan
---@param last plkit.RuleSpan
---@return plkit.RuleSpan
function mistake.between(first, last)
  return { source = first.source, from = first.from, to = last.to }
end

-- What mistake.raise has last raised, so that callers add no place of their own to that.
local latest

---@param problem any
---@return boolean
function mistake.has_place(problem)
  return problem == latest
end

---@param span plkit.RuleSpan
---@param message string
---@param help string?
function mistake.raise(span, message, help)
  local text = span.source.text
  local gutter = #tostring((source.locate(text, span.from)))
  local lines =
    snippet(text, { { from = span.from, to = span.to, primary = true } }, gutter, display.painter())
  table.insert(lines, 1, display.clean(mistake.place(span) .. ": " .. message))
  lines[#lines + 1] = help and (" "):rep(gutter) .. " = help: " .. display.clean(help)
  latest = table.concat(lines, "\n")
  error(latest, 0)
end

---Refuses more of something than a language may have.
---@param span plkit.RuleSpan
---@param count integer
---@param most integer
---@param what string
function mistake.limit(span, count, most, what)
  if count > most then
    mistake.raise(span, ("rule text may have at most %d %s"):format(most, what))
  end
end

return mistake
