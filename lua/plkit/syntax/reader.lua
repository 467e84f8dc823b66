-- Runs a language's grammar on decoded text. Each grammar is compiled when it is first needed.

local builder = require("plkit.syntax.builder")
local failure = require("plkit.failure")
local grammar = require("plkit.syntax.grammar")
local template = require("plkit.syntax.template")

local reader = {}

-- If a longer text does not match, only its end is read again, to learn why.
local LONG_TEXT = 1 << 16

-- For each language, its grammar for each start rule.
local plain = setmetatable({}, { __mode = "k" })
local watched = setmetatable({}, { __mode = "k" })

---An error that is not the program's is a mistake in its language, and is worded for the author.
---@param language plkit.Language
---@param problem any
---@param form plkit.Form? whose action raised it
---@return any
local function attribute(language, problem, form)
  if failure.is(problem) then return problem end
  local known = failure.from_lua(problem)
  if known then return known end
  if form then
    local text, place = tostring(problem), form.where .. ": "
    return ("%sin form `%s`: %s"):format(
      place,
      form.name,
      text:sub(1, #place) == place and text:sub(#place + 1) or text
    )
  end
  if type(problem) ~= "string" then return problem end
  return ("%s: in language `%s`: %s"):format(language.where, language.name, problem)
end

---Where a parse got stuck.
---@class plkit.Stuck
---@field at integer the farthest position that a token was tried at
---@field expected string[]|table<string, boolean> the tokens that were tried there
---@field forms plkit.Form[]|table<plkit.Form, string> that had got there, each with its keyword

---@type plkit.Stuck
local stuck

---@type plkit.Listener
local function expect(at, label, form, piece)
  if at < stuck.at then return end
  if at > stuck.at then
    stuck.at, stuck.expected, stuck.forms = at, {}, {}
  end
  local expected, forms = stuck.expected, stuck.forms
  if label and not expected[label] then
    expected[label], expected[#expected + 1] = true, label
  elseif form and not forms[form] then
    forms[form], forms[#forms + 1] = template.keyword_before(form, piece), form
  end
end

---@param cache table<plkit.Language, table<string, userdata>>
---@param language plkit.Language
---@param start string
---@return userdata
local function compiled(cache, language, start)
  cache[language] = cache[language] or {}
  return cache[language][start]
    or grammar.compile(language, start, cache == watched and expect or nil)
end

---Matches with each cache's grammar in turn. A grammar is kept only once a match has shown it to be
---whole: see lexicon.compiled.
---@param caches table[]
---@param language plkit.Language
---@param text string
---@param start string
---@param memory integer?
---@return boolean ran
---@return any result
---@return plkit.Stuck? stuck
local function match(caches, language, text, start, memory)
  local pattern = compiled(caches[1], language, start)
  local second = caches[2] and compiled(caches[2], language, start)
  local outer, own = stuck, nil
  if caches[#caches] == watched then own = { at = 1, expected = {}, forms = {} } end
  stuck = own
  local ran, result, form = builder.match(language, pattern, text, memory, second)
  stuck = outer
  local is_whole = ran or failure.is(result) and not failure.LIMITS[result.kind]
  if is_whole then caches[1][language][start] = pattern end
  if second and ran and result == nil then caches[2][language][start] = second end
  if not ran then return false, attribute(language, result, form) end
  return true, result, result == nil and own or nil
end

local PLAIN, WATCHED, BOTH = { plain }, { watched }, { plain, watched }

---@param language plkit.Language
---@param text string
---@param start string? a rule other than the language's own start
---@param memory integer? the run's option
---@return boolean ran
---@return any result the tree, nil if the text does not match, or the error
---@return plkit.Stuck? stuck for a long text that does not match
function reader.read(language, text, start, memory)
  return match(#text > LONG_TEXT and BOTH or PLAIN, language, text, start or language.start, memory)
end

---Reads again, more slowly, to learn why the text does not match.
---@param language plkit.Language
---@param text string
---@return plkit.Stuck? stuck nil if the grammar has nothing against it
function reader.probe(language, text)
  local ran, result, found = match(WATCHED, language, text, language.start)
  if not ran and (not failure.is(result) or failure.is_fatal(result)) then error(result, 0) end
  return found
end

return reader
