-- A text as tokens, whether it parses or not.

local lexicon = require("plkit.syntax.lexicon")
local lpeg = require("lpeg")
local spelling = require("plkit.text.spelling")

local tokens = {}

-- The closer of each opener, and the opener of each closer. So CLOSERS[text] says that text opens.
tokens.CLOSERS = { ["("] = ")", ["{"] = "}", ["["] = "]" }
tokens.OPENERS = { [")"] = "(", ["}"] = "{", ["]"] = "[" }

---@class plkit.Token: plkit.Span
---@field text string empty for the end
---@field partner integer? of a bracket: the index of the one that it pairs with

local QUOTED = '"' * (1 - lpeg.S('"\\\n') + "\\" * lpeg.P(1)) ^ 0 * '"'
local CHARACTER = lpeg.R("\xC2\xF4") * lpeg.R("\x80\xBF") ^ -3 + 1

local patterns = setmetatable({}, { __mode = "k" })

---@param language plkit.Language
---@return userdata pattern that matches one token
local function token_pattern(language)
  local words = lexicon.of(language)
  local pattern = words.word + lpeg.R("09") ^ 1 + QUOTED
  for _, text in ipairs(spelling.sorted_keys(words.tokens)) do
    pattern = pattern + words.token(text)
  end
  return lexicon.compiled(pattern + CHARACTER)
end

---Each closer pairs with the innermost opener, even with one of another shape.
---@param language plkit.Language
---@param text string
---@param from integer
---@param cut integer? a position where a token starts, whatever comes before it
---@return plkit.Token[] tokens the last is the end
function tokens.split(language, text, from, cut)
  patterns[language] = patterns[language] or token_pattern(language)
  local blank, list, open = lexicon.of(language).blank, {}, {}
  from = blank:match(text, from)
  while from <= #text do
    local to = math.max(patterns[language]:match(text, from), from + 1)
    if cut and from < cut and cut < to then to = cut end
    local token = { from = from, to = to, text = text:sub(from, to - 1) }
    list[#list + 1] = token
    if tokens.CLOSERS[token.text] then
      open[#open + 1] = #list
    elseif tokens.OPENERS[token.text] and open[1] then
      token.partner = table.remove(open)
      list[token.partner].partner = #list
    end
    from = blank:match(text, to)
  end
  list[#list + 1] = { from = from, to = from, text = "" }
  return list
end

return tokens
