-- Breaks generated programs by one token, and counts the repairs that are offered for them.

local edits = require("plkit.diagnostic.edits")
local failure = require("plkit.failure")
local lexicon = require("plkit.syntax.lexicon")
local pl = require("plkit")
local registry = require("plkit.registry")
local spelling = require("plkit.text.spelling")
local tokens = require("plkit.diagnostic.tokens")

---Drops a token, adds one, or replaces one, each a third of the time.
local function slip(language, text)
  local list = tokens.split(language, text, 1)
  local words = spelling.sorted_keys(lexicon.of(language).tokens)
  table.move({ "x", "1" }, 1, 2, #words + 1, words)
  local token, way = list[math.random(#list - 1)], math.random(3)
  local written = way == 1 and " " or " " .. words[math.random(#words)] .. " "
  return text:sub(1, token.from - 1) .. written .. text:sub(way == 2 and token.from or token.to)
end

---@return integer mistakes that the grammar refused
---@return string[] repaired the text after each repair that was offered
return function(name, count, seed)
  local language, mistakes, repaired = registry.find(name), 0, {}
  local programs = pl.generate(name, { count = count, seed = seed })
  math.randomseed(seed)
  for _, case in ipairs(programs) do
    local text = slip(language, case.src)
    local parsed, err = pcall(pl.parse, name, text)
    assert(parsed or failure.is(err), err)
    local context = not parsed and failure.context(err)
    if context and context.headline then
      mistakes = mistakes + 1
      repaired[#repaired + 1] = context.edits and edits.apply(context.text, context.edits)
      assert(pl.diagnose(err):find("^error: "))
    end
  end
  return mistakes, repaired
end
