-- Runs a language's grammar on decoded text. Each grammar is compiled when it is first needed.

local builder = require("plkit.syntax.builder")
local failure = require("plkit.failure")
local grammar = require("plkit.syntax.grammar")

local reader = {}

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

---A grammar is kept only once a match has shown it to be whole: see lexicon.compiled.
---@param cache table<plkit.Language, table<string, userdata>>
---@param language plkit.Language
---@param text string
---@param start string
---@param expect function?
---@return boolean ran
---@return any result
local function match(cache, language, text, start, expect)
  cache[language] = cache[language] or {}
  local pattern = cache[language][start] or grammar.compile(language, start, builder, expect)
  local ran, result, form = builder.match(pattern, text)
  if ran or type(result) == "table" then cache[language][start] = pattern end
  if ran then return true, result end
  return false, attribute(language, result, form)
end

---@param language plkit.Language
---@param text string
---@param start string? a rule other than the language's own start
---@return boolean ran
---@return any result the tree, nil if the text does not match, or the error
function reader.read(language, text, start)
  return match(plain, language, text, start or language.start)
end

local farthest, expected

---@param at integer
---@param label string
local function expect(at, label)
  if at > farthest then
    farthest, expected = at, {}
  end
  if at == farthest and not expected[label] then
    expected[label], expected[#expected + 1] = true, label
  end
end

---Reads again, more slowly, to learn why the text does not match.
---@param language plkit.Language
---@param text string
---@return number at the farthest position that a token was tried at; infinite if all is well
---@return string[]|table<string, boolean> expected the tokens that were tried there
function reader.probe(language, text)
  local outer_farthest, outer_expected = farthest, expected
  farthest, expected = 1, {}
  local ran, result = match(watched, language, text, language.start, expect)
  local at, labels = farthest, expected
  farthest, expected = outer_farthest, outer_expected
  if not ran and (not failure.is(result) or failure.is_fatal(result)) then error(result, 0) end
  return (not ran or result ~= nil) and math.huge or at, labels
end

return reader
