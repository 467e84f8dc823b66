-- The rules of the built-in kinds, in languages/kinds/, and the part of them that a language has.
--
-- Any tree runs in any language, so every definition holds all of them. What a language has no form
-- for is hidden: its text cannot see that, and may use the same letters and notation for its own.

local copy = require("plkit.kit.tables").copy
local core = require("plkit.core")
local outline = require("plkit.rules.outline")
local phrase = require("plkit.rules.phrase")
local production = require("plkit.rules.production")
local symbols = require("plkit.rules.symbols")

local library = {}

-- Each file, and the field of a language that makes its rules replace the usual ones.
-- stylua: ignore
library.FILES = {
  { "basics" }, { "functions" }, { "data" }, { "control" },
  { "store", only = "store" }, { "addresses", only = "addressed" },
}

-- Each sort, with those that it includes. The first five are in every language's text.
-- stylua: ignore
local SORTS = {
  { "e", "n", "b", "x" }, { "v", "n", "b", "a", "g", "r", "l" }, { "f", "x" },
  { "σ", key = "x", value = "v", built_in = "variable" }, { "M", key = "a", value = "v", built_in = "read" },
  { "Λ", key = "x", value = "function", built_in = "function" },
  { "m", "n" }, { "k", "n" }, { "i", "n" }, { "numbers", "n" },
  { "g", "κ" }, { "κ" }, { "r" }, { "l" }, { "function" }, { "d" }, { "c" }, { "field" }, { "p" },
}
local ALWAYS_SEEN = 5

-- The values that the VM has too, by class and sort: see core/rules/view.c.
-- stylua: ignore
local VIEWS = {
  { "closure", "g", "⟨λx.e, σ⟩" }, { "closure", "g", "⟨λ(x, …).e, σ⟩" }, { "suspension", "g", "⟨⟨e, σ⟩⟩" },
  { "constructor", "g", "⟨x/n⟩" }, { "lazy", "v", "lazy ⟨⟨e, σ⟩⟩" }, { "variant", "v", "x(v, …)" },
  { "record", "r", "{x = v, …}" }, { "tuple", "v", "(v, …)" }, { "unit", "v", "()" },
  { "nil", "l", "Nil" }, { "cons", "l", "v :: v" },
  { "closure", "function", "λx.e" }, { "closure", "function", "λ(x, …).e" },
}

-- The classes that have no notation, by the sort that holds them.
library.UNWRITTEN = { continuation = "κ", numbers = "numbers", other = "p" }

-- How each letter of a kind's signature is written, and the sort of each kind that is no expression.
-- stylua: ignore
local ARGUMENTS = {
  e = "e", x = "x", n = "n", p = "p",
  E = "[e, …]", X = "[x, …]", N = "[n, …]", F = "[field, …]", D = "[d, …]", C = "[c, …]",
}
-- stylua: ignore
library.PARTS = {
  Def = "d", FDef = "d", MemoDef = "d", LazyDef = "d", Constructor = "d", Constant = "d", Case = "c", Field = "field",
}

-- The kinds that are a bare metavariable in rules.
library.LEAVES = { Num = "n", Id = "x", True = "b", False = "b" }

-- These rules are for a value that only some languages can make.
local NEEDS = { Resume = "κ", Construct = "constructor", ["Id-Lazy"] = "lazy" }

---@param sorts plkit.Sorts
---@param letter string
---@param text string
---@param constructor string
---@return plkit.Production
local function add_production(sorts, letter, text, constructor)
  local sort = sorts.named[letter]
  local tokens = symbols.tokens(outline.whole(text, constructor), sorts.named)
  local made = production.new("term", sort.name, production.parts(sorts, tokens))
  production.name_constructors(sorts, made, constructor)
  table.insert(sort.productions, made)
  return made
end

---@param sorts plkit.Sorts
local function add_views(sorts)
  for _, row in ipairs(VIEWS) do
    local class = row[1]
    local view = add_production(sorts, row[2], row[3], class)
    view.view = true
    if class == "closure" and not view.holes[1].separator then
      view.fields = { { index = 1, is_single = true }, { index = 2 }, { index = 3 } }
    elseif class == "tuple" then
      view.holes[1].min = 1
    elseif class == "record" then
      sorts.named[view.holes[1].sort].productions[1].constructor = "list"
    end
  end
end

---@param sorts plkit.Sorts
---@param only table<string, any>? the kinds to give a constructor, if not all
function library.add_kinds(sorts, only)
  local kinds = {}
  for kind, number in pairs(core.numbering.kinds) do
    kinds[number + 1] = kind
  end
  for _, kind in ipairs(kinds) do
    local about = core.ast[kind] and core.kinds[kind]
    local sort = about and (library.PARTS[kind] or not about.is_part and "e")
    if sort and not library.LEAVES[kind] and (not only or only[kind]) then
      local arguments = about.signature:gsub(".", function(letter)
        return ", " .. ARGUMENTS[letter]
      end)
      local text = ("%s(%s)"):format(kind, arguments:sub(3))
      add_production(sorts, sort, text, "kind " .. kind).kind = kind
    end
  end
end

---@param sorts plkit.Sorts
function library.add_sorts(sorts)
  for i, row in ipairs(SORTS) do
    sorts:add(row[1], row.key and "map" or "terms", i > ALWAYS_SEEN)
  end
  for _, row in ipairs(SORTS) do
    local sort = sorts.named[row[1]]
    sort.built_in, sort.key = row.built_in, row.key
    sort.value = row.value and sorts.named[row.value].name
    for i = 2, #row do
      sort.includes[i - 1] = sorts.named[row[i]].name
    end
  end
  for class, letter in pairs(library.UNWRITTEN) do
    sorts.named[letter].unwritten = class
  end
  add_views(sorts)
  library.add_kinds(sorts)
  sorts:forget()
end

---What a rule of evaluation or an equation is about.
---@param rule plkit.StatedRule
---@return plkit.Phrase
function library.subject(rule)
  for i, hole in ipairs(rule.conclusion.production.holes) do
    if hole.slot and hole.slot.role == "takes" and hole.sort == "e" then
      return phrase.ungrouped(rule.conclusion[i])
    end
  end
  return phrase.ungrouped(rule.conclusion[1])
end

---@param rule plkit.StatedRule
---@return string? kind of node that it is about
function library.kind_of(rule)
  local subject = library.subject(rule)
  if subject.production then return (subject.production.constructor or ""):match("^kind (.*)") end
  return rule.judgement == 1
      and (({ n = "Num", x = "Id" })[subject.key] or ({ [true] = "True", [false] = "False" })[subject.value])
    or nil
end

---The rules that are in force, where the store and the variables are so.
---@param rules plkit.StatedRule[]
---@param settings {store: boolean, addressed: boolean}
---@return plkit.StatedRule[]
function library.in_force(rules, settings)
  local function key_of(rule)
    return rule.is_library and rule.judgement == 1 and rule.name .. " " .. library.kind_of(rule)
  end
  local others, kept, is_kept = {}, {}, {}
  for _, rule in ipairs(rules) do
    if settings[rule.only] and key_of(rule) then others[key_of(rule)] = rule end
  end
  for _, rule in ipairs(rules) do
    local taken = others[key_of(rule)] or (not rule.only or settings[rule.only]) and rule
    if taken and not is_kept[taken] then
      kept[#kept + 1], is_kept[taken] = taken, true
    end
  end
  return kept
end

---@param rule plkit.StatedRule
---@param seen table<any, true> gets the sorts, values, judgements and outcomes that it mentions
local function note_mentions(rule, seen)
  local function note(inner)
    local own = inner.production
    if inner.key then seen[inner.base:gsub("′", "")] = true end
    if own then
      seen[own], seen[own.constructor or own], seen[own.judgement or own] = true, true, true
      seen[own.outcome or own], seen[own.sort:gsub("°$", "")] = true, true
    end
  end
  phrase.walk(rule.conclusion, note)
  for _, premise in ipairs(rule.premises) do
    if phrase.operation(premise) ~= "unequal" then phrase.walk(premise, note) end
  end
end

---Finds which of the library's rules a language has, and what those and its own mention.
---@param self plkit.Definition
---@param kinds table<string, true> that its programs can hold
---@return table<any, true> seen
local function find_present(self, kinds)
  local seen, grown = { true, closure = true, suspension = true }, true
  if self.typer then
    seen[self.typer], seen[self.typer + 1], seen["Γ"] = true, true, true
  end
  self.present = {}
  while grown do
    grown = false
    for _, rule in ipairs(library.in_force(self.rules, self.settings)) do
      local kind = rule.is_library and library.kind_of(rule)
      local is_present = not rule.is_library
          and (not rule.is_built_in or seen[NEEDS[rule.name] or 1])
        or rule.is_library
          and seen[rule.judgement]
          and (not kind or kinds[kind])
          and seen[NEEDS[rule.name] or 1]
      if is_present and not self.present[rule.head] then
        self.present[rule.head], grown = true, true
        note_mentions(rule, seen)
      end
    end
  end
  return seen
end

---Shows a language's text the part of the library that it has, and hides the rest.
---@param self plkit.Definition
---@param kinds table<string, true> that its programs can hold
---@param is_written table<string, true> those that it has a form for
---@param shows_all boolean? of the values and primitives, as a built-in language's text may use any
function library.reveal(self, kinds, is_written, shows_all)
  local seen, sorts = find_present(self, kinds), self.sorts
  self.hidden = copy(self.hidden)
  for _, sort in ipairs(sorts) do
    local named = sort.letter and sorts.named[sort.letter]
    if sort.letter and (not named or named == sort) then
      sorts.named[sort.letter] = (shows_all or seen[sort.letter]) and sort or nil
    end
    for _, own in ipairs(sort.productions) do
      if own.kind then self.hidden[own] = not kinds[own.kind] or is_written[own.kind] end
      if sort.letter == "s" then self.hidden[own] = not (shows_all or seen[own]) end
      if own.view then
        self.hidden[own] = not (
          shows_all or seen[sort.letter == "function" and "Λ" or own.constructor]
        )
      end
    end
  end
  for _, own in ipairs(self.judgements) do
    if own.is_library then self.hidden[own.number] = not (shows_all or seen[own.number]) end
    if self.retired and self.retired[own.number] then self.hidden[own.number] = true end
  end
  local thrown = self.judgements[1].shapes[2].outcome
  self.hidden[thrown] = not seen[thrown]
end

return library
