-- A failure in full: its place, its source line, a hint and the pending calls.

local advise = require("plkit.diagnostic.advice")
local core = require("plkit.core")
local display = require("plkit.text.display")
local failure = require("plkit.failure")
local lexicon = require("plkit.syntax.lexicon")
local snippet = require("plkit.text.snippet")
local source = require("plkit.text.source")
local suggestion = require("plkit.diagnostic.suggestion")
local tree = require("plkit.tree")

local diagnostic = {}

local CALLS = { App = true, Call = true, FCall = true }

---The spans of what is forced, such as a lazy variable: it is pending like a call, but is none.
---@param root plkit.Node
---@return table<string, boolean>
local function forced_spans(root)
  local spans = {}
  tree.walk(root, function(node)
    local from, to = core.span(node)
    local key = ("%s-%s"):format(from, to)
    if CALLS[node.kind] then
      spans[key] = false
    elseif spans[key] == nil and (node.kind == "Force" or node.kind == "Id") then
      spans[key] = true
    end
  end, true)
  return spans
end

---One note for each pending call, or for each run of calls from the same place.
---@param context plkit.FailureContext
---@return string[]
local function call_notes(context)
  local calls, notes, repeats = context.raw and context.raw.calls or {}, {}, 1
  local forced = calls[1] and forced_spans(context.tree)
  for i, call in ipairs(calls) do
    local outer = calls[i + 1]
    if outer and outer.from == call.from and outer.to == call.to then
      repeats = repeats + 1
    elseif call.from then
      local text = context.text
      local written =
        text:sub(call.from, lexicon.trim(context.language, text, call.from, call.to) - 1)
      local place = display.clean(failure.mention(context, call.from))
      local what = forced[call.from .. "-" .. call.to] and "while evaluating" or "in the call"
      local note = ("%s `%s` at %s"):format(what, display.excerpt(written, 40), place)
      if repeats > 1 then note = ("%s (%d times)"):format(note, repeats) end
      notes[#notes + 1], repeats = note, 1
    end
  end
  if #notes > 0 and context.raw.more then notes[#notes + 1] = "and in more calls further out" end
  return notes
end

---A span as a mark in the source that it is in.
---@param context plkit.FailureContext
---@param span plkit.Span
---@param label string?
---@return plkit.Mark|{text: string, offset: integer, line: integer, place: string}
local function mark_of(context, span, label)
  local text, offset = failure.source_at(context, span.from)
  local line, column, name = failure.locate(context, span.from)
  return {
    from = span.from - offset,
    to = lexicon.trim(context.language, context.text, span.from, span.to) - offset,
    label = label and display.clean(label),
    primary = span == context,
    text = text,
    offset = offset,
    line = line,
    place = ("%s%d:%d"):format(name and display.clean(name) .. ":" or "", line, column),
  }
end

---@param err plkit.Failure
---@param color boolean?
---@return string text with a newline after each line
function diagnostic.render(err, color)
  local context = setmetatable({}, { __index = failure.context(err) })
  local paint = display.painter(color)
  local is_long = context.text and #context.text > source.MAX_EXPLAINED
  if not is_long then advise(context, err) end
  local headline = display.clean(context.headline or err.message)
  local lines = { paint("red", "error") .. paint("bold", ": " .. headline) }
  local main = err.line and context.text and mark_of(context, context, context.label)
  local related = main
    and context.related
    and mark_of(context, context.related, context.related.label)
  local edited = context.edits and failure.locate(context, context.edits[#context.edits].from)
  local gutter = #tostring(math.max(err.line or 1, related and related.line or 1, edited or 1))
  local function add(sign, text)
    lines[#lines + 1] = (" "):rep(gutter) .. paint("blue", sign) .. " " .. text
  end
  local function quote(...)
    local rows = snippet((...).text, { ... }, gutter, paint)
    table.move(rows, 1, #rows, #lines + 1, lines)
  end

  if main or err.name then add("-->", main and main.place or display.clean(err.name)) end
  if related and related.offset ~= main.offset then
    quote(main)
    add(":::", related.place)
    quote(related)
  elseif related and related.from <= main.from then
    quote(related, main)
  elseif main then
    quote(main, related or nil)
  end
  if context.note then add(" =", paint("bold", "note") .. ": " .. display.clean(context.note)) end
  local help = context.hint and paint("bold", "help") .. ": " .. display.clean(context.hint)
  if help and not context.edits then add(" =", help) end
  if context.text and not is_long then
    for _, note in ipairs(call_notes(context)) do
      add(" =", paint("bold", "note") .. ": " .. note)
    end
  end
  if context.edits then
    lines[#lines + 1] = help .. "\n" .. table.concat(suggestion(context, gutter, paint), "\n")
  end
  return table.concat(lines, "\n") .. "\n"
end

return diagnostic
