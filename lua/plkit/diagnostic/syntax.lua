-- Words the syntax error for a text that does not parse: what was expected, and what was found.

local display = require("plkit.text.display")
local failure = require("plkit.failure")
local hint = require("plkit.diagnostic.hints")
local lexicon = require("plkit.syntax.lexicon")
local reader = require("plkit.syntax.reader")

local CHARACTER_NAMES = {
  [0x0000] = "a NUL",
  [0x001A] = "Ctrl-Z",
  [0x001B] = "an escape",
  [0x00AD] = "a soft hyphen",
  [0x00D7] = "a multiplication sign",
  [0x200B] = "a zero-width space",
  [0x2010] = "a hyphen",
  [0x2013] = "an en dash",
  [0x2014] = "an em dash",
  [0x2018] = "a curly quote",
  [0x2019] = "a curly quote",
  [0x201C] = "a curly quote",
  [0x201D] = "a curly quote",
  [0x2026] = "an ellipsis",
}

---@param text string
---@param at integer
---@return string description
---@return integer length
local function describe_character(text, at)
  if not utf8.len(text, at, at) then
    return ("the byte 0x%02X, which is not UTF-8"):format(text:byte(at)), 1
  end
  local code = utf8.codepoint(text, at)
  local character, name = utf8.char(code), CHARACTER_NAMES[code]
  if code > 0x20 and code < 0x7F then return "`" .. character .. "`", 1 end
  if code >= 0xFF01 and code <= 0xFF5E then
    name = ("a full-width `%s`"):format(string.char(code - 0xFEE0))
  end
  local number = ("U+%04X%s"):format(code, name and ", " .. name or "")
  if not display.is_safe(code) then return number, #character end
  return ("`%s` (%s)"):format(character, number), #character
end

---The word, number or symbol at a position.
---@param words plkit.Lexicon
---@param text string
---@param at integer
---@return string? token
---@return integer? length as it is spelt there
local function token_at(words, text, at)
  local stop = words.word:match(text, at) or text:match("^%d+()", at)
  if stop then return text:sub(at, stop - 1), stop - at end
  for token in pairs(words.tokens) do
    stop = words.token(token):match(text, at)
    if stop then return token, stop - at end
  end
  local symbols = text:match("^[=<>!&|:*/%%+]+", at)
  return symbols, symbols and #symbols
end

---@param context plkit.FailureContext with its language and text
---@return plkit.Failure
return function(context)
  local language, text = context.language, context.text
  local stuck = context.stuck
    or reader.probe(language, text)
    or { at = #text + 1, expected = {}, forms = {} }
  local at, expected = stuck.at, stuck.expected
  local token, length = token_at(lexicon.of(language), text, at)
  local found
  if at > #text then
    found, length = "the end", 0
  elseif token then
    found = (language.keywords[token] and "the keyword `%s`" or "`%s`"):format(
      display.excerpt(token, 30)
    )
  else
    found, length = describe_character(text, at)
  end

  table.sort(expected)
  local wanted = display.enumerate(expected, "or")
  local detail = wanted == "" and "unexpected " .. found
    or ("expected %s, found %s"):format(wanted, found)
  context.label = wanted ~= "" and "expected " .. wanted or nil
  context.headline = "syntax error: " .. detail
  context.from, context.to = at, at + length
  -- The end of the text is shown right after the last token, not on a line of its own.
  if at > #text then
    context.from = lexicon.trim(language, text, 1, at)
    context.to = context.from
  end
  hint(context, stuck)
  local message = { detail }
  message[#message + 1] = context.hint
  message[#message + 1] = context.note
  return failure.new("syntax error", table.concat(message, "; "), context)
end
