-- What a user's program raises when it fails. A mistake in the Lua code that calls plkit raises
-- a plain string instead.

local core = require("plkit.core")
local source = require("plkit.text.source")

local failure = {}

---@class plkit.Failure
---@field kind string
---@field message string the kind, then the details
---@field name string? of the source, from the `name` option
---@field line integer?
---@field column integer?
---@field output string? what the program had emitted

---@class plkit.Span
---@field from integer? the first byte
---@field to integer? the byte after the last, or after the blanks that follow it
---@field label string?

---What a diagnostic needs besides. It is kept apart, so that a failure is plain data.
---@class plkit.FailureContext: plkit.Span
---@field text string? the decoded source
---@field name string?
---@field prelude plkit.Prelude? with which the text starts
---@field language plkit.Language?
---@field headline string? the message without its hint
---@field hint string?
---@field stuck plkit.Stuck? where a parse got stuck, if that is known already
---@field edits plkit.Edit[]? that make the text parse
---@field unbound plkit.Unbound? the name that a typing rule did not find
---@field related plkit.Span? a second place to point at
---@field note string?
---@field cause string? its kind, before the language renamed that
---@field wanted string? what a value should have been, such as "a number"
---@field found string? the start of that value
---@field subject plkit.Node? a tree that is the failure's detail, to be written in the run's language
---@field blamed plkit.Node? the expression that gave it, if a rule in Lua says so
---@field by_system boolean? was it the system that refused memory?
---@field tree plkit.Node?
---@field raw table? as core.evaluate reported it

local contexts = setmetatable({}, { __mode = "k" })

-- Failures that say nothing about what the program means.
failure.LIMITS = {
  ["step limit"] = true,
  ["memory limit"] = true,
  ["stack overflow"] = true,
  ["input limit"] = true,
  interrupted = true,
}

---@param kind string
---@param detail string?
---@param context plkit.FailureContext?
---@return plkit.Failure
function failure.new(kind, detail, context)
  local message = detail and detail ~= "" and kind .. ": " .. detail or kind
  return failure.place(
    setmetatable({ kind = kind, message = message }, core.Failure),
    context or {}
  )
end

---A failure at a limit, which says how to raise that.
---@param kind string
---@param detail string
---@param option string
---@param context plkit.FailureContext
---@param name string? the language's own for the kind
---@return plkit.Failure
function failure.limit(kind, detail, option, context, name)
  context.headline = kind .. ": " .. detail
  context.hint = ("raise the limit with --%s, or the `%s` option"):format(option, option)
  return failure.new(name or kind, detail .. "; " .. context.hint, context)
end

---The source that a position is in: the prelude, or the program after it.
---@param context plkit.FailureContext
---@param at integer
---@return string text
---@return integer offset how many bytes come before that text
---@return string? name
function failure.source_at(context, at)
  local prelude = context.prelude
  if not prelude then return context.text, 0, context.name end
  if at <= #prelude.text then return prelude.text, 0, prelude.name end
  return context.text:sub(#prelude.text + 1), #prelude.text, context.name
end

---@param context plkit.FailureContext
---@param at integer
---@return integer line
---@return integer column
---@return string? name
function failure.locate(context, at)
  local text, offset, name = failure.source_at(context, at)
  local line, column = source.locate(text, at - offset)
  return line, column, name
end

---A position in words, with the name of its source if the failure itself is in another.
---@param context plkit.FailureContext
---@param at integer
---@return string
function failure.mention(context, at)
  local line, column, name = failure.locate(context, at)
  local is_apart = select(2, failure.source_at(context, at))
    ~= select(2, failure.source_at(context, context.from or at))
  return ("%s%d:%d"):format(is_apart and (name or "the program") .. ":" or "", line, column)
end

---@param err plkit.Failure
---@param context plkit.FailureContext
---@return plkit.Failure err
function failure.place(err, context)
  err.name, err.line, err.column = context.name, nil, nil
  if context.text and context.from then
    err.line, err.column, err.name = failure.locate(context, context.from)
  end
  contexts[err] = context
  return err
end

---@param value any
---@return boolean
function failure.is(value)
  return getmetatable(value) == core.Failure
end

---@param err plkit.Failure
---@return plkit.FailureContext
function failure.context(err)
  return contexts[err] or {}
end

---Did it strike from outside the program, and so perhaps in the middle of plkit's own work?
---@param err plkit.Failure
---@return boolean
function failure.is_fatal(err)
  return err.kind == "interrupted" or failure.context(err).by_system == true
end

---The failure that a Lua error stands for, if it is Ctrl-C, a lack of memory or LPeg's full stack.
---Lua and LPeg tell of those only in words, so this is the one place that reads an error's text.
---@param problem any
---@param context plkit.FailureContext?
---@return plkit.Failure?
function failure.from_lua(problem, context)
  if type(problem) ~= "string" then return nil end
  if problem:find("interrupted!$") and core.terminal.has_fired() then
    return failure.new("interrupted", nil, context)
  end
  if problem:find("^backtrack stack overflow") then
    return failure.new("input limit", "the brackets are nested too deeply", context)
  end
  if not problem:find("not enough memory$") and not problem:find("^not enough memory") then
    return nil
  end
  context = context or {}
  context.by_system = true
  return failure.new("memory limit", "the system has no more memory", context)
end

return failure
