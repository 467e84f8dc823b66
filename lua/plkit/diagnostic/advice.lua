-- What to write under a run-time failure's span, and how to mend it.

local display = require("plkit.text.display")
local edits = require("plkit.diagnostic.edits")
local failure = require("plkit.failure")
local habits = require("plkit.diagnostic.habits")
local lexicon = require("plkit.syntax.lexicon")
local relatives = require("plkit.diagnostic.relatives")
local scope = require("plkit.diagnostic.scope")
local search = require("plkit.diagnostic.search")
local spelling = require("plkit.text.spelling")

local MAX_LISTED = 6

---@class plkit.Unbound
---@field name string
---@field in_scope string[]

---@param context plkit.FailureContext
---@return string? text that the failure's span has
local function marked(context)
  local text, from = context.text, context.from
  return text
    and from
    and text:sub(from, lexicon.trim(context.language, text, from, context.to) - 1)
end

---Suggests an edit, if the text parses with it.
---@param context plkit.FailureContext
---@param edit plkit.Edit
---@return boolean
local function suggest(context, edit)
  local works = #context.text <= search.MAX_BYTES
    and search.parses(context.language, (edits.apply(context.text, { edit })))
  context.edits = works and { edit } or nil
  return works and true
end

---The hint of the first of the language's habits that touches the failure or a pending call.
---@param context plkit.FailureContext
---@param err plkit.Failure
---@return string?
local function habit_hint(context, err)
  local language, text = context.language, context.text
  local is_running = context.raw
    and not failure.LIMITS[err.kind]
    and context.cause ~= "uncaught exception"
  for _, habit in ipairs(language.hints) do
    local spans = {}
    if habit.error == err.kind or habit.error == "free identifier" and context.unbound then
      spans = { context }
    elseif habit.error == "running" and is_running then
      spans = { context, table.unpack(context.raw.calls or {}) }
    end
    for _, span in ipairs(spans) do
      local to = span.from and lexicon.trim(language, text, span.from, span.to)
      local edit = to and habits.match(language, habit, text, { from = span.from, to = to })
      if edit and (not edit.text or suggest(context, edit)) then return habit.say end
    end
  end
  return nil
end

---@param context plkit.FailureContext
---@return string[]
local function function_names(context)
  if context.tree.kind ~= "Prog" then return {} end
  local names = {}
  for i, definition in ipairs(context.tree[1]) do
    names[i] = definition[1]
  end
  return names
end

---@param name string
---@param candidates string[]
---@return string?
local function did_you_mean(name, candidates)
  local near = spelling.nearest(name, candidates)
  return near and ("did you mean `%s`?"):format(near)
end

---@param name string
---@param names string[]
---@return boolean
local function among(name, names)
  for _, other in ipairs(names) do
    if other == name then return true end
  end
  return false
end

---A keyword that differs from the name only in its case, as `Nil` does from `nil`.
---@param context plkit.FailureContext
---@param name string
---@return string?
local function other_case(context, name)
  local from = context.from
  if marked(context) ~= name then return nil end
  for _, word in ipairs(spelling.sorted_keys(lexicon.of(context.language).tokens)) do
    local edit = { from = from, to = from + #name, text = word }
    if word ~= name and word:lower() == name:lower() and suggest(context, edit) then
      return ("%s writes this as `%s`"):format(context.language.name, word)
    end
  end
  return nil
end

---@param context plkit.FailureContext
---@param name string
---@param candidates string[] the names that it could have been
---@return string?
local function unknown_name(context, name, candidates)
  local is_written = context.text and context.from
  return is_written and (scope.explain(context, name) or other_case(context, name))
    or did_you_mean(name, candidates)
    or relatives.foreign(context.language, name)
end

---@type table<string, fun(context: plkit.FailureContext, name: string): string?, string?>
local ADVICE = {
  ["free identifier"] = function(context, name)
    local is_function = among(name, function_names(context))
    local hint = is_function and ("`%s` is a function, which can only be called"):format(name)
    local label = "not in scope here"
    if marked(context) ~= name then
      label = ("`%s` is %s"):format(display.excerpt(name, 20), label)
    end
    return label, hint or unknown_name(context, name, scope.names(context))
  end,

  ["undefined function"] = function(context, name)
    local label = "no function has this name"
    if among(name, scope.names(context)) then
      return label, ("`%s` is a variable, and only a function can be called"):format(name)
    end
    local near = did_you_mean(name, function_names(context))
    return label, near or relatives.foreign(context.language, name)
  end,

  ["no such field"] = function(context, name)
    local fields, listed = context.raw.fields, {}
    for i = 1, math.min(#fields, MAX_LISTED) do
      listed[i] = "`" .. display.excerpt(fields[i], 20) .. "`"
    end
    if #fields > MAX_LISTED then listed[#listed + 1] = "more" end
    return "the record has " .. (#fields == 0 and "no fields" or display.enumerate(listed, "and")),
      did_you_mean(name, fields) or relatives.foreign(context.language, name)
  end,

  ["tuple too short"] = function()
    return "this tuple has too few members"
  end,

  ["empty list"] = function()
    return "this list is empty"
  end,

  ["stack overflow"] = function()
    return "the recursion may have no end"
  end,
}

---@param context plkit.FailureContext
---@return string? label
---@return string? hint
local function by_cause(context)
  local raw, unbound = context.raw, context.unbound
  if context.wanted then
    return ("expected %s, found %s"):format(context.wanted, display.clean(context.found))
  end
  if unbound then return nil, unknown_name(context, unbound.name, unbound.in_scope) end
  if raw and not raw.during and ADVICE[context.cause] then
    return ADVICE[context.cause](context, raw.name)
  end
  return nil
end

---Gives the context a label, a hint and edits, where it has none and there is one to give.
---@param context plkit.FailureContext
---@param err plkit.Failure
return function(context, err)
  local label, hint = by_cause(context)
  context.label = context.label or label
  if context.hint or err.kind == "syntax error" then return end
  -- A hint that comes with edits stands. Any other gives way to the language's own.
  if context.text and not (hint and context.edits) then hint = habit_hint(context, err) or hint end
  context.hint = hint
end
