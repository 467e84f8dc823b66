-- Source lines with spans underlined.

local display = require("plkit.text.display")
local source = require("plkit.text.source")

-- A long line is shown from a little before its first mark, for this many columns.
local COLUMNS, LEAD = 90, 30

---@param text string
---@return string
local function shown(text)
  return (display.clean(text):gsub("\t", "    "))
end

---@class plkit.Mark: plkit.Span
---@field primary boolean?

---@param text string
---@param line_start integer
---@param marks plkit.Mark[] on this line, in order
---@param paint plkit.Paint
---@return string[] rows the line, then an underline for each mark
local function underline(text, line_start, marks, paint)
  local line_end = text:find("\n", line_start, true) or #text + 1
  local start, prefix = line_start, ""
  local last = math.min(marks[#marks].from, line_end)
  if
    last - start > 4 * COLUMNS or display.width(shown(text:sub(start, last))) > COLUMNS - LEAD / 2
  then
    start = math.max(marks[1].from - LEAD, line_start)
    while start > line_start and text:find("^[\x80-\xBF]", start) do
      start = start - 1
    end
    prefix = start > line_start and "…" or ""
  end
  local function upto(stop)
    return prefix .. shown(text:sub(start, math.min(stop, line_end, start + 8 * COLUMNS) - 1))
  end

  local rows = { display.clip(upto(line_end), COLUMNS) }
  for _, mark in ipairs(marks) do
    local left = display.width(upto(mark.from))
    local width = math.max(math.min(display.width(upto(mark.to)), COLUMNS) - left, 1)
    local row = (mark.primary and "^" or "-"):rep(width) .. (mark.to > line_end + 1 and "…" or "")
    row = mark.label and row .. " " .. mark.label or row
    rows[#rows + 1] = (" "):rep(left) .. paint(mark.primary and "red" or "blue", row)
  end
  return rows
end

---@param text string
---@param marks plkit.Mark[] in order
---@param gutter integer the width of the line numbers
---@param paint plkit.Paint
---@return string[] lines
return function(text, marks, gutter, paint)
  local function margin(number)
    return paint("blue", ("%" .. gutter .. "s |"):format(number))
  end
  local lines, previous, i = { margin("") }, nil, 1
  while marks[i] do
    local line, _, line_start = source.locate(text, marks[i].from)
    local together = { marks[i] }
    local following = marks[i + 1]
    if following and source.locate(text, following.from) == line then
      local near = following.from - marks[i].from < LEAD
        or following.from - line_start < COLUMNS - LEAD
      together[2] = near and following or nil
    end
    if previous and line > previous + 1 then lines[#lines + 1] = paint("blue", "...") end
    for row, content in ipairs(underline(text, line_start, together, paint)) do
      lines[#lines + 1] = (margin(row == 1 and line or "") .. " " .. content):gsub(" +$", "")
    end
    previous, i = line, i + #together
  end
  return lines
end
