-- Words and symbols that students bring from other languages.

local choices = require("plkit.diagnostic.choices")
local relatives = require("plkit.diagnostic.relatives")
local spelling = require("plkit.text.spelling")
local steps = require("plkit.diagnostic.steps")
local wording = require("plkit.diagnostic.wording")

local foreign = {}

-- What may stand here for the same thing, the likeliest first. A symbol is never mended by its
-- spelling alone, as `+=` is no slip for `!=`. The empty word is for one that has no counterpart.
-- stylua: ignore
local SYNONYMS = {
  ["and"] = { "&&" }, ["or"] = { "||" }, ["not"] = { "!" }, mod = { "%" },
  let = { "val" }, val = { "let" }, var = { "val" }, ["in"] = { ";" }, ["then"] = { "" },
  fun = { "def", "" }, ["function"] = { "def" },
  Int = { "Number" }, Integer = { "Int", "Number" }, Number = { "Int" }, Bool = { "Boolean" },
  ["="] = { ":=", "==" }, ["=="] = { "=" }, [":="] = { "=" }, ["<-"] = { "=" }, [":"] = { "=", "::" },
  ["->"] = { "=>", ":" }, ["=>"] = { "->" }, ["&"] = { "&&" }, ["|"] = { "||" }, ["#"] = { "//" },
  ["==="] = { "==" }, ["!=="] = { "!=" }, ["<>"] = { "!=" }, ["~="] = { "!=" }, ["=<"] = { "<=" },
}

-- Where these are names, a repair could make variables or calls of them.
local KEYWORDS = {}
for word in
  ([[
  case catch class def do elif else end except finally for fun function if import in lambda let match
  new print raise rec return switch then throw try val var while with
]]):gmatch("%S+")
do
  KEYWORDS[word] = true
end

-- How many tokens from the mistake such a word may be.
local REACH = 12

---@param token string
---@return string? ascii if it is the full-width form of that, as East Asian keyboards type it
local function narrow(token)
  local code = utf8.len(token) == 1 and utf8.codepoint(token) or 0
  return code >= 0xFF01 and code <= 0xFF5E and string.char(code - 0xFEE0) or nil
end

---@type plkit.Remedy
foreign.respell = {
  repeats = 8,
  propose = function(mistake, offer)
    for _, index in ipairs(choices.suspects(mistake)) do
      local written, first, last = choices.run_at(mistake, index)
      local is_known = mistake.known[written]
      local is_word = written:find("^[%a_]") and not is_known
      local words = choices.union(choices.expected(mistake), mistake.vocabulary)
      local options = choices.union(
        (not is_known or index == mistake.index) and SYNONYMS[written] or {},
        { narrow(written) or is_word and spelling.nearest(written, words) or nil }
      )
      for _, option in ipairs(options) do
        local is_mere_name = option:find("^%a") and not mistake.known[option]
        if not is_mere_name then offer { steps.replace(mistake, first, last, option) } end
      end
    end
  end,
  say = function(first, mended)
    local old, new = wording.quote(first, mended.steps[1][1])
    return new == "``" and ("%s is written without %s"):format(first.language.name, old)
      or ("did you mean %s for %s?"):format(new, old)
  end,
}

---Does the text ever seem to bind the word, or use it as a value?
---@param mistake plkit.Mistake
---@param word string
---@return boolean
local function is_name(mistake, word)
  for i, token in ipairs(mistake.tokens) do
    if token.text == word and mistake.tokens[i + 1].text:find("^[=:,)]") then return true end
  end
  return false
end

---Another language's keyword, in the statement that the mistake is in.
---@param mistake plkit.Mistake
---@return plkit.Token?
function foreign.keyword(mistake)
  for _, way in ipairs { -1, 1 } do
    for i = mistake.index, mistake.index + way * REACH, way do
      local word = (mistake.tokens[i] or {}).text
      if not word or word == ";" and i ~= mistake.index then break end
      if KEYWORDS[word] and not mistake.known[word] and not is_name(mistake, word) then
        return mistake.tokens[i]
      end
    end
  end
  return nil
end

---Says that a word or an operator at the mistake is none of the language's.
---@type plkit.Adviser
function foreign.lacking(mistake)
  local language, keyword = mistake.language, foreign.keyword(mistake)
  local run = choices.run_at(mistake, mistake.index)
  local before = mistake.tokens[mistake.index - 1]
  local hint = before and relatives.foreign(language, before.text)
    or relatives.foreign(language, run)
  -- A plain LPeg pattern may read anything.
  if hint or language.shape.has_open_patterns then return hint end
  if keyword then
    return relatives.foreign(language, keyword.text)
      or ("`%s` is not in %s"):format(keyword.text, language.name)
  end
  local is_operator = run:find("^[-+*/%%<>!&|^][-+*/%%<>!&|^=]*$") and not mistake.known[run]
  return is_operator and ("`%s` is not in %s"):format(run, language.name) or nil
end

return foreign
