-- Decides whether a text names a failure. The failure's kind and message count, in any letter case,
-- and any of the language's `error_words` may stand for the kind. Its place and its hint count only
-- for a test that quotes a phrase, as a digit or a word could be in them by chance.

local core = require("plkit.core")
local failure = require("plkit.failure")

local wording = {}

local SYNTAX, TYPES = "syntax error", "type error"

-- What shows that a text which names no kind is about a syntax error, or about a run-time error.
-- stylua: ignore
local SYNTAX_SIGNS = {
  "syntax", "parse", "parsing",
  "duplicate field", "duplicate function", "duplicate name", "duplicate parameter",
}
local RUN_TIME_SIGNS = { "run-time", "run time", "runtime" }
-- A type checker may catch any other kind of run-time error before the run.
local UNCHECKED_SIGNS = { "division by zero", table.unpack(RUN_TIME_SIGNS) }

---As string.lower, whatever the locale.
---@param text string
---@return string
local function lower(text)
  return (text:gsub("[A-Z]", function(letter)
    return string.char(letter:byte() + 32)
  end))
end

---@param text string
---@param part string
---@return boolean
local function holds(text, part)
  return lower(text):find(lower(part), 1, true) ~= nil
end

---@param text string
---@param parts string[]
---@return boolean
local function holds_any(text, parts)
  for _, part in ipairs(parts) do
    if holds(text, part) then return true end
  end
  return false
end

---@param language plkit.Language
---@param kind string as a failure has it, so after any renaming
---@param cause string? the kind before that, which tells apart kinds that share a new name
---@return string[] names the kind itself, then the language's words for it
local function names_of(language, kind, cause)
  local names = { kind }
  for original, words in pairs(language.error_words) do
    if (language.error_kinds[original] or original) == kind and (cause or original) == original then
      table.move(words, 1, #words, #names + 1, names)
    end
  end
  return names
end

---@param language plkit.Language
---@return string? kind of its type checker's failures, if it has one
local function checker_kind(language)
  return language.is_typed and (language.error_kinds[TYPES] or TYPES) or nil
end

---@param language plkit.Language
---@param err plkit.Failure
---@return boolean
function wording.is_type_error(language, err)
  return err.kind == checker_kind(language)
end

---Does another interpreter's error text name this kind of failure?
---@param language plkit.Language
---@param kind string the `kind` of a failure in that language
---@param text string
---@return boolean
function wording.names_kind(language, kind, text)
  return holds_any(text, names_of(language, kind))
end

---Is a test's text part of what this failure says? No text names an exceeded limit.
---@param language plkit.Language
---@param err plkit.Failure
---@param text string "" stands for any run-time error
---@return boolean
function wording.names_failure(language, err, text)
  if failure.LIMITS[err.kind] then return false end
  if text == "" then return err.kind ~= SYNTAX end
  local is_phrase = text:find("%a%a") and text:find("%S +%S")
  if is_phrase and tostring(err):find(text, 1, true) then return true end
  local context = failure.context(err)
  local details = (context.headline or err.message):sub(#err.kind + 1)
  for _, name in ipairs(names_of(language, err.kind, context.cause)) do
    if holds(name .. details, text) then return true end
  end
  return false
end

---Does the text hold a name of some kind of run-time error, or is it part of one?
---@param language plkit.Language
---@param text string
---@return boolean
local function names_run_time_kind(language, text)
  for _, originals in ipairs { core.failures, language.error_kinds, language.error_words } do
    for original in pairs(originals) do
      local kind = language.error_kinds[original] or original
      if kind ~= SYNTAX then
        for _, name in ipairs(names_of(language, kind)) do
          if holds(text, name) or holds(name, text) then return true end
        end
      end
    end
  end
  return false
end

---When does a test expect its error?
---@param language plkit.Language
---@param text string
---@return "syntax"|"types"|"run time"|nil phase nil if the text does not tell
function wording.phase(language, text)
  if wording.names_kind(language, SYNTAX, text) then return "syntax" end
  local checked = checker_kind(language)
  if checked and wording.names_kind(language, checked, text) then return "types" end
  if names_run_time_kind(language, text) then return "run time" end
  if holds_any(text, SYNTAX_SIGNS) then return "syntax" end
  if holds_any(text, RUN_TIME_SIGNS) then return "run time" end
  return nil
end

---As names_failure, for a test whose wording is ignored but for the phase that it tells.
---@param language plkit.Language
---@param err plkit.Failure
---@param text string
---@return boolean
function wording.allows_failure(language, err, text)
  if failure.LIMITS[err.kind] then return false end
  if wording.names_failure(language, err, text) then return true end
  local phase = wording.phase(language, text)
  if phase == nil then return true end
  if err.kind == SYNTAX then return phase == "syntax" end
  if not wording.is_type_error(language, err) then return phase == "run time" end
  return phase == "types" or phase == "run time" and not holds_any(text, UNCHECKED_SIGNS)
end

---Of a text that does not name the failure: does it look like other words for it? It does not if
---it names another kind, or if the failure may be a slip in the test's own program.
---@param language plkit.Language
---@param err plkit.Failure
---@param text string
---@return boolean
function wording.rewords_failure(language, err, text)
  if not wording.allows_failure(language, err, text) then return false end
  if err.kind == SYNTAX then return wording.phase(language, text) == "syntax" end
  return wording.names_kind(language, err.kind, text) or not names_run_time_kind(language, text)
end

return wording
