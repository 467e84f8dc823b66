-- The useful part of what a command wrote, for showing to its author.

local display = require("plkit.text.display")

local transcript = {}

local LINES_AT_EACH_END, COLUMNS = 6, 200

---@param text string
---@return string
function transcript.trim(text)
  local from = text:find("%S")
  return from and text:match(".*%S", from) or ""
end

---@param text string
---@return string[] lines those that are not blank, without blanks at their ends
function transcript.lines(text)
  local lines = {}
  for line in text:gmatch("[^\n]+") do
    lines[#lines + 1] = line:match("^.*%S")
  end
  return lines
end

---Of each stack trace in the style of the JVM, only the innermost frame is worth its line.
---@param lines string[]
---@return string[]
local function without_outer_frames(lines)
  local kept, in_trace = {}, false
  for _, line in ipairs(lines) do
    local is_frame = line:find("^%s+at ") ~= nil or line:find("^%s+%.%.%. %d") ~= nil
    if not (is_frame and in_trace) then kept[#kept + 1] = line end
    in_trace = is_frame
  end
  return kept
end

---@param lines string[]
---@param count integer
---@return string[] lines the first and the last `count`
local function both_ends(lines, count)
  if #lines <= 2 * count + 1 then return lines end
  local kept = table.move(lines, 1, count, 1, {})
  kept[count + 1] = "…"
  return table.move(lines, #lines - count + 1, #lines, count + 2, kept)
end

---A paragraph to append to a message, or nothing if the text is blank.
---@param stream "stdout"|"stderr"
---@param text string
---@return string
function transcript.quote(stream, text)
  local lines = both_ends(without_outer_frames(transcript.lines(text)), LINES_AT_EACH_END)
  for i, line in ipairs(lines) do
    lines[i] = display.clip(display.clean(line):gsub("\t", "  "), COLUMNS)
  end
  return #lines == 0 and "" or ("\n\nIts %s:\n  %s"):format(stream, table.concat(lines, "\n  "))
end

---One line that says why a process died. Runtimes indent the details, and not the cause.
---@param errors string
---@return string
function transcript.summary(errors)
  local causes = {}
  for _, line in ipairs(transcript.lines(transcript.trim(errors))) do
    if line:find("^%S") then causes[#causes + 1] = display.excerpt(line, COLUMNS // 2) end
  end
  return table.concat(both_ends(causes, 2), " | ")
end

return transcript
