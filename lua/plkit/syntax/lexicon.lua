-- A language's tokens as LPeg patterns. None of them skips blanks.

local lpeg = require("lpeg")
local source = require("plkit.text.source")
local template = require("plkit.syntax.template")

local B, C, Cs, P, R, S = lpeg.B, lpeg.C, lpeg.Cs, lpeg.P, lpeg.R, lpeg.S

local lexicon = {}

local letter = R("az", "AZ", "09") + "_"

lexicon.DEFAULTS = {
  name = (letter - R("09")) * letter ^ 0,
  letter = letter, -- what may not come right after a word
  generated = P(true), -- how the names in generated programs must start
  comment = "//" * (1 - P("\n")) ^ 0 + "/*" * ((1 - P("*")) ^ 1 + "*" * -P("/")) ^ 0 * "*/",
}

lexicon.SPACE = S(" \t\n\v\f")

-- What word processors and PDFs put in place of ASCII.
lexicon.WIDE_SPACE = P("\u{A0}") + "\u{3000}" + "\u{202F}" + "\xE2\x80" * R("\x80\x8A") + "\u{FEFF}"
local MINUS, ARROW = "−", "⇒"

-- A template's `$_`: a blank, a comment or a bracket is right behind this place, or a bracket ahead.
local BRACKET = S("(){}[]")
lexicon.GAP = #BRACKET
  + B(lexicon.SPACE + BRACKET)
  + B(P("*/") + "\u{A0}")
  + B(P("\u{3000}") + "\u{202F}" + "\xE2\x80" * R("\x80\x8A") + "\u{FEFF}")

local ESCAPES = { ['\\"'] = '"', ["\\\\"] = "\\", ["\\n"] = "\n", ["\\t"] = "\t" }
local ESCAPED = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\t"] = "\\t" }

lexicon.STRING = '"'
  * C(((1 - S('"\\\n')) ^ 1 + "\\" * S('"\\nt')) ^ 0)
  * '"'
  / function(text)
    return (text:gsub("\\.", ESCAPES))
  end

---@param text string
---@return string literal that lexicon.STRING reads
function lexicon.quote(text)
  return '"' .. text:gsub('["\\\n\t]', ESCAPED) .. '"'
end

---@class plkit.Lexicon
---@field gap userdata a comment or an unusual space
---@field blank userdata any run of spaces and comments
---@field name userdata captures the name
---@field whole_name userdata matches a text that is one name
---@field word userdata matches a name or a keyword
---@field number userdata captures the sign and digits
---@field tokens table<string, boolean> the text of every token in the grammar
---@field token fun(text: string): userdata

---@param text string
---@return userdata
local function spellings(text)
  if text == "=>" then return P(text) + ARROW end
  if text:find("-", 1, true) then return P(text) + text:gsub("%-", MINUS) end
  return P(text)
end

---@param language plkit.Language
---@return table<string, boolean>
local function collect_tokens(language)
  local tokens = {}
  for _, rule in pairs(language.rules) do
    for _, form in ipairs(rule) do
      template.each(form.pieces, function(piece)
        if piece.type == "token" then tokens[piece.text] = true end
      end)
    end
  end
  return tokens
end

---LPeg compiles a pattern at its first match, and if memory runs out then, it leaves the pattern
---half compiled and unsafe. So every pattern that is kept goes through here first.
---@param pattern userdata
---@return userdata pattern
function lexicon.compiled(pattern)
  pattern:match("")
  return pattern
end

---@param language plkit.Language
---@return plkit.Lexicon
local function build(language)
  local own, tokens = language.lexicon, collect_tokens(language)

  -- A word ends at a boundary, and a symbol never matches the start of a longer one.
  local function token(text)
    if letter:match(text) then return P(text) * -own.letter end
    local pattern = spellings(text)
    if text == "/" and own.comment == lexicon.DEFAULTS.comment then pattern = pattern - "/*" end -- an unclosed one
    for other in pairs(tokens) do
      if #other > #text and other:sub(1, #text) == text then
        pattern = pattern - spellings(other)
      end
    end
    return pattern
  end

  local keyword = P(false)
  for word in pairs(language.keywords) do
    keyword = keyword + token(word)
  end
  local gap, digits = lexicon.WIDE_SPACE + own.comment, R("09") ^ 1
  return {
    gap = gap,
    blank = lexicon.compiled((lexicon.SPACE ^ 1 + gap) ^ 0),
    name = (own.name - keyword) / 1,
    whole_name = (own.name - keyword) / 0 * -1,
    word = lexicon.compiled(own.name / 0),
    number = C(P("-") ^ -1 * digits) + Cs(P(MINUS) / "-" * digits),
    tokens = tokens,
    token = token,
  }
end

local built = setmetatable({}, { __mode = "k" })

---@param language plkit.Language
---@return plkit.Lexicon
function lexicon.of(language)
  built[language] = built[language] or build(language)
  return built[language]
end

---Does a comment start here that is never closed?
---@param text string
---@param at integer
---@return boolean
function lexicon.opens_comment(text, at)
  return text:find("^/%*", at) ~= nil and not text:find("*/", at + 2, true)
end

---Where a span really ends. As parsed, it includes the blanks after its last token.
---@param language plkit.Language
---@param text string
---@param from integer the start of a token in the span
---@param to integer
---@return integer to
function lexicon.trim(language, text, from, to)
  if to - from > source.MAX_EXPLAINED then return to end
  local solid = (lexicon.of(language).blank * 1) ^ 0
  return from - 1 + solid:match(text:sub(from, to - 1))
end

return lexicon
