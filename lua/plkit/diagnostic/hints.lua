-- Advice for the syntax errors that students make most. Each hint is worked out from the grammar,
-- so a teacher's language gets them too.

local display = require("plkit.text.display")
local failure = require("plkit.failure")
local lexicon = require("plkit.syntax.lexicon")
local lpeg = require("lpeg")
local reader = require("plkit.syntax.reader")
local registry = require("plkit.registry")
local spelling = require("plkit.text.spelling")

local hints = {}

---@class plkit.Mistake
---@field language plkit.Language
---@field text string
---@field at integer where the parse got stuck
---@field token string what stands there, or "" at the end
---@field expected table<string, boolean>

-- Some hints parse the text again, which is only worth it for a text of modest size.
local MAX_RETRIED = 1 << 16

---@param test fun(language: plkit.Language): any
---@return string[] names of the built-in languages that pass
local function built_in_where(test)
  local names = {}
  for _, name in ipairs(registry.BUILT_IN) do
    if test(registry.find(name)) then names[#names + 1] = name end
  end
  return names
end

---Says so if a keyword or a symbol belongs to other languages only.
---@param language plkit.Language
---@param token string
---@return string?
function hints.foreign(language, token)
  if token == "" or lexicon.of(language).tokens[token] then return nil end
  local owners = built_in_where(function(other)
    return lexicon.of(other).tokens[token] and (other.keywords[token] or not token:find("^[%w_]"))
  end)
  if #owners == 0 then return nil end
  return ("`%s` is not in %s, only in %s"):format(
    token,
    language.name,
    display.enumerate(owners, "and")
  )
end

---The word where the parse got stuck, and the word right before that place.
---@param mistake plkit.Mistake
---@return {word: string, at: integer}[]
local function nearby_words(mistake)
  local words, start = {}, math.max(mistake.at - 200, 1)
  if mistake.token:find("^[%a_]") then words[1] = { word = mistake.token, at = mistake.at } end
  local at, before = mistake.text:sub(start, mistake.at - 1):match("%f[%w_]()([%a_][%w_]*)%s*$")
  if before then table.insert(words, 1, { word = before, at = start + at - 1 }) end
  return words
end

---Does the parse get further with one word replaced by another?
---@param mistake plkit.Mistake
---@param near {word: string, at: integer}
---@param replacement string
---@return boolean
local function repairs(mistake, near, replacement)
  local text = mistake.text
  if #text > MAX_RETRIED then return false end
  local mended = text:sub(1, near.at - 1) .. replacement .. text:sub(near.at + #near.word)
  local stuck_after = math.max(mistake.at, near.at) + #replacement - #near.word
  return reader.probe(mistake.language, mended) > math.max(stuck_after, near.at)
end

---Whether the language has the form `(e <symbol> e)`, and whether it has `(e)`.
---@param language plkit.Language
---@return table<string, boolean> symbols
---@return boolean groups
local function bracketed_operators(language)
  local symbols, groups = {}, false
  for _, rule in pairs(language.rules) do
    for _, form in ipairs(rule) do
      local shape = {}
      for _, piece in ipairs(form.pieces) do
        shape[#shape + 1] = piece.type == "hole" and "e" or piece.text or "?"
      end
      local written = form.role == "form" and table.concat(shape) or ""
      symbols[written:match("^%(e ?(%p+) ?e%)$") or false] = true
      groups = groups or written == "(e)"
    end
  end
  symbols[false] = nil
  return symbols, groups
end

---Returns a hint or nil, and may add to the context. The first hint wins.
---@alias plkit.Adviser fun(mistake: plkit.Mistake, context: plkit.FailureContext): string?

---@type plkit.Adviser
local function unclosed_comment(mistake, context)
  if not mistake.text:find("^/%*", mistake.at) then return nil end
  context.incomplete = true
  return "this `/*` comment is never closed"
end

---@type plkit.Adviser
local function foreign_word(mistake)
  for _, near in ipairs(nearby_words(mistake)) do
    local hint = hints.foreign(mistake.language, near.word)
    if hint then return hint end
  end
  return hints.foreign(mistake.language, mistake.token)
end

---@type plkit.Adviser
local function missing_parentheses(mistake)
  local symbols, groups = bracketed_operators(mistake.language)
  local symbol = mistake.token
  local after_operand = false
  for _, ending in ipairs { "the end", "`)`", "`}`", "`;`", "`,`" } do
    after_operand = after_operand
      or mistake.expected[ending] and not mistake.expected["an expression"]
  end
  if symbols[symbol] and after_operand then
    return (
      ("every `@` needs its own parentheses, as in `(1 @ 2)` and `((1 @ 2) @ 3)`"):gsub(
        "@",
        { ["@"] = symbol }
      )
    )
  end
  for operator in pairs(symbols) do
    if symbol == ")" and not groups and mistake.expected["`" .. operator .. "`"] then
      return "parentheses do not group, so drop the pair that has no operator of its own"
    end
  end
  return nil
end

---@type plkit.Adviser
local function misused_keyword(mistake)
  local keywords = mistake.language.keywords
  for _, near in ipairs(nearby_words(mistake)) do
    if keywords[near.word] and repairs(mistake, near, ("z"):rep(#near.word)) then
      return ("`%s` is a keyword, so it cannot be a name"):format(near.word)
    end
    local words = spelling.sorted_keys(lexicon.of(mistake.language).tokens)
    local meant = not keywords[near.word] and spelling.nearest(near.word, words)
    if meant and repairs(mistake, near, meant) then
      return ("did you mean `%s` for `%s`?"):format(meant, near.word)
    end
  end
  return nil
end

local CLOSERS = { ["("] = ")", ["{"] = "}", ["["] = "]" }

---@param mistake plkit.Mistake
---@return integer[] positions of the brackets that are open at the mistake
---@return integer surplus how many more openers than closers the whole text has
local function open_brackets(mistake)
  local bracket = lpeg.S("(){}[]")
  local next_bracket = (lexicon.of(mistake.language).gap + (1 - bracket)) ^ 0 * lpeg.Cp() * bracket
  local open, surplus, at = {}, 0, next_bracket:match(mistake.text)
  while at do
    local opens = CLOSERS[mistake.text:sub(at, at)]
    surplus = surplus + (opens and 1 or -1)
    if at < mistake.at then open[opens and #open + 1 or #open] = opens and at or nil end
    at = next_bracket:match(mistake.text, at + 1)
  end
  return open, surplus
end

---@type plkit.Adviser
local function unbalanced_bracket(mistake, context)
  local open, surplus = open_brackets(mistake)
  local at, is_closer = open[#open], mistake.token:find("^[)}%]]$")
  if not at then return is_closer and ("this `%s` closes nothing"):format(mistake.token) or nil end
  local opener = mistake.text:sub(at, at)
  local wanted = mistake.expected["`" .. CLOSERS[opener] .. "`"] and surplus > 0
  if not (mistake.token == "" or wanted or is_closer and mistake.token ~= CLOSERS[opener]) then
    return nil
  end
  context.related = { from = at, to = at + 1, label = ("unclosed `%s`"):format(opener) }
  return ("the `%s` at %s is never closed"):format(opener, failure.mention(context, at))
end

---@type plkit.Adviser
local function trailing_separator(mistake)
  local before = mistake.text:sub(math.max(mistake.at - 200, 1), mistake.at - 1):match("([,;])%s*$")
  return before and mistake.token:find("^[)}]$") and ("drop the last `%s`"):format(before) or nil
end

---@type plkit.Adviser
local function other_language(mistake)
  if #mistake.text > MAX_RETRIED then return nil end
  local names = built_in_where(function(other)
    local ran, tree = reader.read(other, mistake.text)
    return ran and tree
  end)
  if #names == 0 then return nil end
  local others = display.enumerate(names, "and")
  return ("this form is not in %s, but the program is valid in %s"):format(
    mistake.language.name,
    others
  )
end

local ADVISERS = {
  unclosed_comment,
  foreign_word,
  misused_keyword,
  missing_parentheses,
  unbalanced_bracket,
  trailing_separator,
  other_language,
}

---Sets the context's hint, if there is one to give.
---@param mistake plkit.Mistake
---@param context plkit.FailureContext
function hints.advise(mistake, context)
  for _, adviser in ipairs(ADVISERS) do
    context.hint = context.hint or adviser(mistake, context)
  end
end

return hints
