-- Runs a language's grammar on decoded text. Each grammar is compiled when it is first needed.

local builder = require("plkit.syntax.builder")
local grammar = require("plkit.syntax.grammar")

local reader = {}

local plain = setmetatable({}, { __mode = "k" })
local watched = setmetatable({}, { __mode = "k" })

---@param language plkit.Language
---@param expect function?
---@return userdata
local function compile(language, expect)
  local ran, pattern = pcall(grammar.compile, language, builder, expect)
  if ran then return pattern end
  if type(pattern) ~= "string" or not pattern:find("rule '") then error(pattern, 0) end
  -- Only a plain LPeg pattern can hide a mistake from syntax/check.lua.
  local problem = pattern:gsub("^.-:%d+: ", ""):gsub("rule '(%S+) ?%a*'", "rule `%1`")
  error(("%s: in an LPeg pattern: %s"):format(language.where, problem), 0)
end

---A grammar is kept only once a match has shown it to be whole: see lexicon.compiled.
---@param cache table<plkit.Language, userdata>
---@param language plkit.Language
---@param text string
---@param expect function?
---@return boolean ran
---@return any result
local function match(cache, language, text, expect)
  local pattern = cache[language] or compile(language, expect)
  local ran, result = builder.match(pattern, text)
  if ran or type(result) == "table" then cache[language] = pattern end
  return ran, result
end

---As builder.match.
---@param language plkit.Language
---@param text string
---@return boolean ran
---@return any result
function reader.read(language, text)
  return match(plain, language, text)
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
  local ran, result = match(watched, language, text, expect)
  local at, labels = farthest, expected
  farthest, expected = outer_farthest, outer_expected
  if not ran and type(result) == "string" then error(result, 0) end
  return (not ran or result ~= nil) and math.huge or at, labels
end

return reader
