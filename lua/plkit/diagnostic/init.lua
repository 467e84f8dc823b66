-- A failure in full: its place, its source line, a hint and the pending calls.

local advice = require("plkit.diagnostic.advice")
local display = require("plkit.text.display")
local failure = require("plkit.failure")
local lexicon = require("plkit.syntax.lexicon")
local snippet = require("plkit.diagnostic.snippet")
local source = require("plkit.text.source")

local diagnostic = {}

---One note for each pending call, or for each run of calls from the same place.
---@param context plkit.FailureContext
---@return string[]
local function call_notes(context)
  local calls, notes, repeats = context.raw and context.raw.calls or {}, {}, 1
  for i, call in ipairs(calls) do
    local outer = calls[i + 1]
    if outer and outer.from == call.from and outer.to == call.to then
      repeats = repeats + 1
    elseif call.from then
      local text = context.text
      local written =
        text:sub(call.from, lexicon.trim(context.language, text, call.from, call.to) - 1)
      local line, column = source.locate(text, call.from)
      local note = ("in the call `%s` at %d:%d"):format(display.excerpt(written, 40), line, column)
      notes[#notes + 1], repeats =
        repeats > 1 and ("%s (%d times)"):format(note, repeats) or note, 1
    end
  end
  if #notes > 0 and context.raw.more then notes[#notes + 1] = "and in more calls further out" end
  return notes
end

---@param err plkit.Failure
---@param color boolean?
---@return string text with a newline after each line
function diagnostic.render(err, color)
  local context, paint = failure.context(err), display.painter(color)
  local label, hint = advice(context)
  local headline = display.clean(context.headline or err.message)
  local lines = { paint("red", "error") .. paint("bold", ": " .. headline) }
  local gutter, name = #tostring(err.line or 1), err.name and display.clean(err.name)
  local function add(sign, text)
    lines[#lines + 1] = (" "):rep(gutter) .. paint("blue", sign) .. " " .. text
  end

  if err.line and context.text then
    local to = lexicon.trim(context.language, context.text, context.from, context.to)
    local marks =
      { { from = context.from, to = to, label = context.label or label, primary = true } }
    if context.related then table.insert(marks, 1, context.related) end
    add("-->", ("%s%d:%d"):format(name and name .. ":" or "", err.line, err.column))
    local rows = snippet(context.text, marks, gutter, paint)
    table.move(rows, 1, #rows, #lines + 1, lines)
  elseif name then
    add("-->", name)
  end
  hint = context.hint or hint
  if hint then add(" =", paint("bold", "help") .. ": " .. display.clean(hint)) end
  for _, note in ipairs(context.text and call_notes(context) or {}) do
    add(" =", paint("bold", "note") .. ": " .. note)
  end
  return table.concat(lines, "\n") .. "\n"
end

return diagnostic
