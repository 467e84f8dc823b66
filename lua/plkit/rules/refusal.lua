-- Says why a text is no phrase: what was expected where the furthest reading stopped, and what is there.

local advice = require("plkit.rules.advice")
local display = require("plkit.text.display")
local mistake = require("plkit.rules.mistake")
local symbols = require("plkit.rules.symbols")

local MOST_EXPECTED = 6

local PSEUDO_SORTS = {
  any = "a term",
  premise = "a premise",
  words = "words in double quotes",
  replacement = "`x ← …`",
}

---@param reader plkit.PhraseReader
---@param wanted string a sort, or a token in backquotes
---@return string
local function described(reader, wanted)
  local sort = reader.grammar.sorts.named[wanted]
  if wanted:find("^entry ") then return "`key ↦ value`" end
  if sort and sort.kind == "item" then return "an item of the list" end
  return sort and ("a term of sort `%s`"):format(sort.letter or wanted)
    or PSEUDO_SORTS[wanted]
    or wanted
end

---Says what stands where the furthest reading stopped.
---@param reader plkit.PhraseReader
---@return plkit.RuleSpan
---@return string found
---@return string? help
local function found_instead(reader)
  local stuck, text = reader.stuck, reader.text
  if stuck.found then
    return stuck.found,
      ("%s, which is of sort `%s`"):format(
        mistake.quote(stuck.found),
        (stuck.found.sort:gsub("°$", ""))
      )
  end
  if stuck.at > #text then return reader:new("group", stuck.at, stuck.at), "the end" end
  local variable = symbols.variable(text, stuck.at)
  local span = reader:new("group", stuck.at, #text + 1)
  span = symbols.tokens(
    span,
    setmetatable({}, {
      __index = function()
        return {}
      end,
    })
  )[1]
  local is_letter = variable
    and (variable.sort:find("^%a$") or variable.sort:find("^[\xCE\xCF]") or variable.index ~= "")
  if is_letter and reader.mode ~= "closed" and not reader.grammar.sorts.named[variable.sort] then
    local format = variable.sort:find("^%l$")
        and "`%s` is not the letter of a sort; to make it another letter for names, declare `%s ::= x`"
      or "`%s` is not the letter of a sort; declare one with `%s ::=`"
    return span, mistake.quote(span), format:format(variable.sort, variable.sort)
  end
  return span, mistake.quote(span)
end

---@param reader plkit.PhraseReader
---@return string? help if a whole premise is followed by what may be another
local function gap_advice(reader)
  for _, first in ipairs(reader.mode == "rule" and reader:phrases(1) or {}) do
    local at = reader.text:match("^,? ()", first.stop)
    for _, second in ipairs(at and reader:fit(first, "premise") and reader:phrases(at) or {}) do
      if second.production and reader:fit(second, "premise") then
        return "two spaces part premises"
      end
    end
  end
  return nil
end

---@param reader plkit.PhraseReader
---@param general string? help for a text that is not what Reader:whole wanted
return function(reader, general)
  local wanted, span, found, about_letter = {}, found_instead(reader)
  local stuck = reader.stuck
  reader.stuck = { rank = math.huge, at = 0, expected = {} } -- reading on must not move that
  general = (stuck.expected[reader.what or ""] or stuck.at == 1) and general
  local help = advice.for_phrase(reader.text, stuck.at, stuck.expected)
    or gap_advice(reader)
    or stuck.at > 1 and about_letter
    or general
    or about_letter
  for _, expected in ipairs(stuck.expected) do
    local text = #wanted < MOST_EXPECTED and described(reader, expected) or "others"
    wanted[#wanted + 1], wanted[text] = not wanted[text] and text or nil, true
  end
  mistake.raise(
    span,
    ("expected %s, found %s"):format(display.enumerate(wanted, "or"), found),
    help
  )
end
