-- Shows edits as rustc does: the lines as they should be, with `+` under what is added and `~` under
-- what is replaced. Where something is only taken out, the line is shown before and after.

local display = require("plkit.text.display")
local edits = require("plkit.diagnostic.edits")
local failure = require("plkit.failure")

-- A long line is shown from a little before its first edit, for this many columns.
local COLUMNS, LEAD, MAX_HUNKS = 90, 30, 4

---@param text string
---@return string
local function shown(text)
  return (display.clean((text:gsub("\n", " "))):gsub("\t", "    "))
end

---Edits that are shown in one line, with the span of that line.
---@class plkit.Hunk: plkit.Span
---@field [integer] plkit.Edit
---@field line integer
---@field lead string

---@param context plkit.FailureContext
---@return plkit.Hunk[]
local function hunks_of(context)
  local text, hunks, hunk = context.text, {}, nil
  for _, edit in ipairs(context.edits) do
    local line = failure.locate(context, edit.from)
    if not (hunk and hunk.line == line and edit.from - hunk.from < COLUMNS - LEAD / 2) then
      local _, offset = failure.source_at(context, edit.from)
      local earliest = math.max(edit.from - COLUMNS + LEAD, offset + 1)
      local back = text:sub(earliest, edit.from - 1):match(".*\n()")
      hunk = { line = line, from = earliest + (back or 1) - 1, lead = "" }
      if not back and earliest > offset + 1 then
        hunk.from, hunk.lead = text:find("[^\x80-\xBF]", edit.from - LEAD) or edit.from, "…"
      end
      hunks[#hunks + 1] = hunk
    end
    local line_end = text:find("\n", edit.to, true) or #text + 1
    hunk[#hunk + 1], hunk.to = edit, math.min(line_end, edit.to + 4 * COLUMNS)
  end
  return hunks
end

---@param hunk plkit.Hunk
---@param new string
---@param spans plkit.Span[]
---@return string? marks nil if an edit leaves nothing to mark
local function marks_under(hunk, new, spans)
  local marks = ""
  for i, edit in ipairs(hunk) do
    local start, written = edit.text:match("^%s*()(.-)%s*$")
    if written == "" then return nil end
    local left = display.width(hunk.lead .. shown(new:sub(1, spans[i].from + start - 2)))
    local sign = edit.to > edit.from and "~" or "+"
    marks = marks .. (" "):rep(left - #marks) .. sign:rep(display.width(shown(written)))
  end
  return marks:sub(1, COLUMNS)
end

---@param context plkit.FailureContext with its edits
---@param gutter integer the width of the line numbers
---@param paint plkit.Paint
---@return string[] lines
return function(context, gutter, paint)
  local hunks, rows = hunks_of(context), {}
  local function add(number, sign, color, text)
    local margin = paint("blue", ("%" .. gutter .. "s "):format(number)) .. paint(color, sign)
    rows[#rows + 1] = (margin .. " " .. text):gsub(" +$", "")
  end
  add("", "|", "blue", "")
  for i = 1, math.min(#hunks, MAX_HUNKS) do
    local hunk = hunks[i]
    local function clipped(text)
      return display.clip(hunk.lead .. shown(text), COLUMNS)
    end
    local new, spans = edits.apply(context.text, hunk, hunk.from, hunk.to)
    local marks = marks_under(hunk, new, spans)
    if marks then
      add(hunk.line, "|", "blue", clipped(new))
      add("", "|", "blue", paint("green", marks))
    else
      add(hunk.line, "-", "red", clipped(context.text:sub(hunk.from, hunk.to - 1)))
      add(hunk.line, "+", "green", clipped(new))
    end
  end
  if #hunks > MAX_HUNKS then add("", "=", "blue", ("and %d more"):format(#hunks - MAX_HUNKS)) end
  return rows
end
