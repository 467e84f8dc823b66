-- Text as a terminal shows it.

local display = {}

-- Pairs of first and last code points.
-- stylua: ignore
local WIDE = {
  0x1100, 0x115F, 0x2E80, 0x303E, 0x3041, 0xA4CF, 0xA960, 0xA97F, 0xAC00, 0xD7A3, 0xF900, 0xFAFF,
  0xFE30, 0xFE6F, 0xFF01, 0xFF60, 0xFFE0, 0xFFE6, 0x1F300, 0x1F64F, 0x1F680, 0x1F6FF, 0x1F900,
  0x1FAFF, 0x20000, 0x3FFFD,
}
-- stylua: ignore
local COMBINING = {
  0x0300, 0x036F, 0x1160, 0x11FF, 0x1AB0, 0x1AFF, 0x20D0, 0x20FF, 0x3099, 0x309A, 0xFE00, 0xFE0F,
}
-- Controls, and marks that are invisible or that reorder text.
-- stylua: ignore
local UNSAFE = {
  0x00, 0x08, 0x0B, 0x1F, 0x7F, 0x9F, 0xAD, 0xAD, 0x200B, 0x200F, 0x2028, 0x202E, 0x2060, 0x2069,
  0xFEFF, 0xFEFF,
}

---@param ranges integer[]
---@param code integer
---@return boolean
local function within(ranges, code)
  for i = 1, #ranges, 2 do
    if code < ranges[i] then return false end
    if code <= ranges[i + 1] then return true end
  end
  return false
end

---@param code integer
---@return boolean
function display.is_safe(code)
  return not within(UNSAFE, code)
end

---@param run string a byte that is not printable ASCII, with any continuation bytes after it
---@return string
local function clean_character(run)
  local _, bad = utf8.len(run)
  if bad == 1 then return ("\u{FFFD}"):rep(#run) end
  local code = utf8.codepoint(run)
  local first = utf8.char(code)
  return (display.is_safe(code) and first or "\u{FFFD}") .. ("\u{FFFD}"):rep(#run - #first)
end

---Makes any bytes into UTF-8 that cannot steer a terminal, one character for one. Tabs and
---newlines stay.
---@param text string
---@return string
function display.clean(text)
  if text:find("^[ -~]*$") then return text end
  return (text:gsub("[^ -~\t\n][\x80-\xBF]*", clean_character))
end

---@param code integer
---@return integer columns
local function code_width(code)
  if code < 0x300 then return 1 end
  return within(COMBINING, code) and 0 or within(WIDE, code) and 2 or 1
end

---Is each character sure to take one column? Its first bytes tell, which is much quicker to ask.
---@param text string
---@return any
local function is_narrow(text)
  return text:find("^[\0-\xCB\xCE-\xE0\xE2]*$")
    and not text:find("\xE2[\x83\xBA-\xBF]", text:find("\xE2", 1, true) or #text)
end

---@param text string clean, without tabs
---@return integer columns
function display.width(text)
  local length = is_narrow(text) and utf8.len(text)
  if length then return length end
  local width = 0
  for _, code in utf8.codes(text) do
    width = width + code_width(code)
  end
  return width
end

---Shortens text to at most `columns`, ending it with an ellipsis.
---@param text string clean, without tabs
---@param columns integer
---@return string
function display.clip(text, columns)
  if #text <= columns then return text end
  local length = columns > 0 and is_narrow(text) and utf8.len(text)
  if length then
    return length <= columns and text or text:sub(1, utf8.offset(text, columns) - 1) .. "…"
  end
  local width, cut = 0, 1
  for at, code in utf8.codes(text) do
    if width < columns then cut = at end
    width = width + code_width(code)
    if width > columns then return text:sub(1, cut - 1) .. "…" end
  end
  return text
end

---Any bytes as one short, clean line.
---@param text string
---@param columns integer
---@return string
function display.excerpt(text, columns)
  local from = text:find("%S") or 1
  local start = text:sub(from, from + columns * 16) -- enough, unless it is nearly all blanks
  return display.clip(display.clean((start:gsub("%s+", " "):gsub(" $", ""))), columns)
end

---@param letter string
---@param index integer
---@return string such as σ₁₂
function display.indexed(letter, index)
  return letter
    .. tostring(index):gsub("%d", function(digit)
      return utf8.char(0x2080 + tonumber(digit))
    end)
end

---Joins words as "a, b or c".
---@param words string[]
---@param conjunction string
---@return string
function display.enumerate(words, conjunction)
  if #words < 2 then return words[1] or "" end
  return ("%s %s %s"):format(table.concat(words, ", ", 1, #words - 1), conjunction, words[#words])
end

local STYLES = { bold = "1", dim = "2", red = "1;31", green = "32", yellow = "33", blue = "1;34" }

---@alias plkit.Paint fun(style: "bold"|"dim"|"red"|"green"|"yellow"|"blue", text: string): string

---@param color boolean?
---@return plkit.Paint
function display.painter(color)
  return function(style, text)
    return color and text ~= "" and ("\27[%sm%s\27[0m"):format(STYLES[style], text) or text
  end
end

return display
