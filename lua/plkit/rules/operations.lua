-- What rule text can write in every language: operations, and the kinds of premise.

local production = require("plkit.rules.production")

-- Other ways to write an operator, besides those that any symbol has in ASCII.
-- stylua: ignore
local ALSO = {
  ["−"] = { "-" }, ["×"] = { "*", "·" }, ["÷"] = { "/" }, ["%"] = { "mod" }, ["≤"] = { "<=" },
  ["≥"] = { ">=" }, ["≠"] = { "!=", "/=" }, ["="] = { "==" }, ["∧"] = { "/\\", "&&" },
  ["∨"] = { "\\/", "||" }, ["¬"] = { "~", "!" },
}

-- Levels. A function that is written between its operands has that of `\`.
local OR, AND, NOT, EQUAL, ORDER, WITHOUT, SUM, PRODUCT, NEGATION = 1, 2, 3, 4, 5, 6, 7, 8, 9
local ENTRY = 0

-- Each has a name for the compiler, its sort, how it is written, and its level. `$n` is a hole, and
-- an underscore is a space that shows.
-- stylua: ignore
local ANYWHERE = {
  { "add", "n", "$n _+ _$n", SUM },             { "subtract", "n", "$n _− _$n", SUM },
  { "multiply", "n", "$n _× _$n", PRODUCT },    { "divide", "n", "$n _÷ _$n", PRODUCT },
  { "remainder", "n", "$n _% _$n", PRODUCT },   { "negate", "n", "− $n", NEGATION },
  { "less", "b", "$n _< _$n", ORDER },          { "at most", "b", "$n _≤ _$n", ORDER },
  { "greater", "b", "$n _> _$n", ORDER },       { "at least", "b", "$n _≥ _$n", ORDER },
  { "equal", "b", "$any _= _$any", EQUAL },     { "unequal", "b", "$any _≠ _$any", EQUAL },
  { "and", "b", "$b _∧ _$b", AND },             { "or", "b", "$b _∨ _$b", OR },
  { "not", "b", "¬ $b", NOT },
  { "substitute", "any", "$any [ $replacement… ]" },
  { "match", "premise", "$any _= _$any" },      { "undefined", "premise", "$any _undefined" },
  { "bracket", "premise", "[ $premise ]" },     { "named", "premise", "$premise _else _$words" },
  { "range", "premise", "$conjunct _… _$conjunct" },
  { "both", "conjunction", "$conjunct _and _$premise" },
  { "range", "premise", "$premise , _… , _$premise" },
  { "guard", "equation", "$equation _if _$premise" },
  { "guard", "equation", "$equation _and _$premise" },
  { "guard", "equation", "$equation , _$premise" },
}

-- The same in typing rules that the typer proves: see compile/aim.lua.
-- stylua: ignore
local OF_TYPER = {
  { "at", "premise", "$premise _at _$any _$words" },  { "at", "premise", "$premise _at _$any" },
  { "as", "premise", "$premise _as _$words" },
  { "because", "premise", "$premise _because _$any _$words" },  { "because", "premise", "$premise _because _$words" },
  { "near", "premise", "$premise _near _$any _among _$any" },   { "found", "τ", "found" },
  { "entry", "replacement", "$x _← _$type", ENTRY },
}

-- The same for each sort of map, where `$map`, `$key` and `$value` are its sorts.
-- stylua: ignore
local OF_MAPS = {
  { "empty", "map", "∅" },                      { "lookup", "value", "$map ( $key )" },
  { "extend", "map", "$map [ $entry… ]" },      { "extend", "map", "[ $entry… ]" },
  { "extend", "map", "$map , _$entry…" },
  { "entry", "entry", "$key _↦ _$value", ENTRY },
  { "entry", "entry", "$key _: _$value", ENTRY },
  { "without", "map", "$map _\\ _$key", WITHOUT },
  { "has", "b", "$key _∈ _dom ( $map )", ORDER },
  { "lacks", "b", "$key _∉ _dom ( $map )", ORDER },
}

---@param row table
---@param sorts table<string, string> what the row's own words stand for
---@return plkit.Production
local function operation_of(row, sorts)
  local name, sort, text, level = table.unpack(row)
  local parts = {}
  for space, word in text:gmatch("(_?)(%S+)") do
    local hole, dots = word:match("^%$(%a+)(.*)")
    local part = hole and { sort = sorts[hole] or hole } or production.token(word)
    if dots == "…" then
      part.separator, part.gap, part.min = { production.token(",") }, true, 1
    end
    if word == "\\" then part.spellings = { word } end
    if ALSO[word] then part.spellings = { word, table.unpack(ALSO[word]) } end
    part.spaced, parts[#parts + 1] = space ~= "", part
  end
  local is_premise = sort == "premise" or sort == "equation" or sort == "conjunction"
  local self = production.new(is_premise and "premise" or "operation", sorts[sort] or sort, parts)
  self.operation, self.level, self.map = name, level or math.huge, sorts.map
  return self
end

local GENERAL = {}
for i, row in ipairs(ANYWHERE) do
  GENERAL[i] = operation_of(row, {})
end

---@param call plkit.Production
---@return plkit.Production
local function equation_of(call)
  local parts = table.move(call.parts, 1, #call.parts, 1, {})
  table.insert(parts, production.token("=", true))
  table.insert(parts, { sort = call.sort, spaced = true })
  local equation = production.new("premise", "equation", parts)
  equation.operation, equation.judgement = "equation", call.judgement
  return equation
end

---@param sorts plkit.Sorts
---@param calls plkit.Production[] of the language's functions
---@return plkit.Production[]
return function(sorts, calls)
  local all = table.move(GENERAL, 1, #GENERAL, 1, {})
  for _, row in ipairs(sorts.named["Γ°"] and OF_TYPER or {}) do
    all[#all + 1] = operation_of(row, { type = "τ" })
  end
  for _, sort in ipairs(sorts) do
    local own =
      { map = sort.name, key = sort.key, value = sort.value, entry = "entry " .. sort.name }
    local is_seen = sorts.named[sort.letter or sort.name] == sort
    for _, row in ipairs(sort.kind == "map" and is_seen and OF_MAPS or {}) do
      all[#all + 1] = operation_of(row, own)
    end
    for _, space in ipairs(is_seen and sorts:within(sort.name) or {}) do
      if sorts.named[space].kind == "name" and not sorts:only(sort.name, "name") then
        local row = { "entry", "replacement", "$key _← _$value", ENTRY }
        all[#all + 1] = operation_of(row, { key = space, value = sort.name })
      end
    end
  end
  for _, call in ipairs(calls) do
    call.level = sorts:is_open(call, "right") and WITHOUT or math.huge
    all[#all + 1] = not call.primitive and equation_of(call) or nil
  end
  return all
end
