-- Text that mixes mathematics with code. Code stands between two control characters, which
-- cleaned text never holds, so a user's text cannot pass for notation.

local display = require("plkit.text.display")

local rich = {}

---@param text string
---@return string
local function one_line(text)
  local plain = text:match("^[ -~]*") -- as nearly all of a long expression is
  return plain .. display.clean(text:sub(#plain + 1)):gsub("[\t\n]", " ")
end

---@param text string
---@return string
function rich.code(text)
  return "\1" .. one_line(text) .. "\2"
end

---@param text string mathematics
---@return string that can stand in the middle of code
function rich.outside_code(text)
  return "\2" .. text .. "\1"
end

---@param text string English
---@return string
function rich.words(text)
  return "\3" .. one_line(text) .. "\2"
end

---Notation that a language's author wrote. What is between backquotes is code, and a run of words
---is English.
---@param text string
---@return string
function rich.notation(text)
  local function prose(run, following)
    local is_english = run:find("%a%a") and following ~= "("
    return (is_english and rich.words(run) or run) .. following
  end
  local out, is_code = {}, false
  for stretch in (display.clean(text):gsub("[\t\n]", " ") .. "`"):gmatch("([^`]*)`") do
    out[#out + 1] = is_code and rich.code(stretch) or stretch:gsub("( ?%a[%a ]*)(%(?)", prose)
    is_code = not is_code
  end
  return table.concat(out)
end

---@param text string
---@return boolean prose does it start with words?
function rich.is_prose(text)
  return text:find("^\3") ~= nil
end

---@param text string
---@return string
function rich.plain(text)
  return (text:gsub("[\1-\3]", ""))
end

---@param text string
---@return integer
function rich.width(text)
  return display.width(rich.plain(text))
end

---Calls `visit` on each stretch in turn.
---@param text string
---@param visit fun(style: "math"|"code"|"words", content: string)
function rich.each(text, visit)
  for before, marker, inside in text:gmatch("([^\1\3]*)([\1\3]?)([^\2]*)\2?") do
    if before ~= "" then visit("math", before) end
    if inside ~= "" then visit(marker == "\1" and "code" or "words", inside) end
  end
end

---Breaks text into lines at spaces, or inside a word that is longer than a line.
---@param text string
---@param columns integer
---@return string[]
function rich.wrap(text, columns)
  if rich.width(text) <= columns then return { text } end
  local lines, width = { "" }, 0
  local function put(style, word)
    local size = display.width(word)
    if width > 0 and width + size > columns + (word:find(" $") and 1 or 0) then
      lines[#lines + 1], width = "", 0
    end
    local marked = style == "math" and word or rich[style](word)
    lines[#lines], width = lines[#lines] .. marked, width + size
  end
  rich.each(text, function(style, content)
    for word in content:gmatch("[^ ]* ?") do
      while display.width(word) > columns do
        local start = display.clip(word, columns):sub(1, -#"…" - 1)
        put(style, start)
        word = word:sub(#start + 1)
      end
      if word ~= "" then put(style, word) end
    end
  end)
  return lines
end

rich.indexed = display.indexed

local DIGIT = "\xE2\x82[\x80-\x89]" -- a subscript

-- A Latin or Greek letter and a subscript, with the run of symbols that holds any further digits.
local NAME_AND_SYMBOLS = "([%a\xCE\xCF][\x80-\xBF]?" .. DIGIT .. ")([\xE2\x80-\xBF]*)"

---Replaces each name such as σ₁₂ in one stretch of text.
---@param stretch string
---@param replace fun(name: string): string? nil keeps it
---@return string
function rich.replace_names(stretch, replace)
  return (
    stretch:gsub(NAME_AND_SYMBOLS, function(name, rest)
      while rest:find("^" .. DIGIT) do
        name, rest = name .. rest:sub(1, #"₁"), rest:sub(#"₁" + 1)
      end
      return (replace(name) or name) .. rest
    end)
  )
end

---Calls `visit` on each name such as σ₁₂ in the mathematics. What is in code is the user's own.
---@param text string
---@param visit fun(name: string)
function rich.each_name(text, visit)
  rich.replace_names(text:gsub("[\1\3][^\2]*", " "), visit)
end

---Fills in an author's notation, where `$` and one character stand for something.
---@param text string
---@param fill fun(key: string): string? rich
---@return string
function rich.fill(text, fill)
  local out = { rich.notation(text:match("^[^$]*")) }
  for key, rest in text:gmatch("%$([^$]?[\x80-\xBF]*)([^$]*)") do
    out[#out + 1] = fill(key) or rich.notation("$" .. key)
    out[#out + 1] = rich.notation(rest)
  end
  return table.concat(out)
end

return rich
