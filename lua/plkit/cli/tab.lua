-- What Tab offers in the REPL.

local console = require("plkit.cli.console")
local lexicon = require("plkit.syntax.lexicon")
local lpeg = require("lpeg")
local paths = require("plkit.cli.paths")
local registry = require("plkit.registry")
local spelling = require("plkit.text.spelling")

---The words of a text in order, without those in comments.
---@param language plkit.Language
---@param text string
---@return string[]
local function words_in(language, text)
  local tokens = lexicon.of(language)
  return lpeg.Ct((tokens.gap + lpeg.C(tokens.word) + 1) ^ 0):match(text)
end

---@param repl plkit.Repl
---@param line string
---@return string start of the word at the line's end
---@return string[] words
local function program_words(repl, line)
  local language, opts = registry.find(repl.lang), console.run_options(repl.args)
  local last = table.remove(words_in(language, line)) or ""
  local start = line:sub(#line - #last + 1) == last and last or ""
  local before = line:sub(1, #line - #start):gsub("^%s*:%a+", "")
  local texts = { table.concat(repl.lines, "\n"):gsub("^%s*:%a+", "") .. "\n" .. before }
  if opts.prelude then texts[2] = require("plkit.text.prelude")(opts.prelude).text end
  local known = {}
  for _, set in ipairs { language.keywords, lexicon.of(language).tokens } do
    for token in pairs(set) do
      known[token] = token:find("^%a")
    end
  end
  for _, text in ipairs(texts) do
    for _, word in ipairs(words_in(language, text)) do
      known[word] = true
    end
  end
  return start, spelling.sorted_keys(known)
end

---@param repl plkit.Repl
---@param commands string[]
---@param line string
---@return string start what is typed of the word
---@return string[] words that may stand there
local function vocabulary(repl, commands, line)
  if #repl.lines > 0 then return program_words(repl, line) end
  if line:find("^%s*:%a*$") then return line:match("%a*$"), commands end
  local command, rest = line:match("^%s*:(%a+)%s+(.*)")
  if command == "lang" and not rest:find("[./~]") then return rest, registry.BUILT_IN end
  if command == "lang" or command == "load" then
    return rest:gsub("^['\"]", ""):match("[^/]*$"), paths.siblings(rest)
  end
  return program_words(repl, line)
end

---@param repl plkit.Repl
---@param commands string[] without their colons
---@param line string up to the cursor
---@return string[] endings each of which completes the line's last word
return function(repl, commands, line)
  local start, words = vocabulary(repl, commands, line)
  local endings = {}
  for _, word in ipairs(words) do
    if word:sub(1, #start) == start then endings[#endings + 1] = word:sub(#start + 1) end
  end
  return endings
end
