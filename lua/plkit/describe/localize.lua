-- A rule in a language's own syntax. The library's are written over constructors, as in
-- `App(e₀, [e₁, …, eₙ])`, and an ancestor's over forms that may since have been given another syntax.

local display = require("plkit.text.display")
local phrase = require("plkit.rules.phrase")
local range = require("plkit.rules.range")

---@class plkit.Localizer
---@field definition plkit.Definition
---@field live table<string, plkit.Production[]> those that a program can hold, by their constructor
---@field named table<string, plkit.Production> and by the name of their form
local Localizer = {}
Localizer.__index = Localizer

---@param own plkit.Production
---@param i integer
---@return boolean does that hole stand for a list of just one item?
local function is_single(own, i)
  return own.fields and own.fields[i].is_single or own.holes[i].max == 1
end

---@param own plkit.Production
---@return boolean
local function has_single(own)
  for i in ipairs(own.holes) do
    if is_single(own, i) then return true end
  end
  return false
end

---@param constructor string
---@return plkit.Production? main of the language's with that constructor, the most general
function Localizer:main(constructor)
  local best, least = nil, math.huge
  for _, own in ipairs(self.live[constructor] or {}) do
    local cost = (has_single(own) and 2 or 0) + ((own.form.like or own.form.alias) and 1 or 0)
    if cost < least then
      best, least = own, cost
    end
  end
  return best
end

---The production to write in place of one.
---@param own plkit.Production
---@return plkit.Production? nil if programs have none
function Localizer:successor(own)
  if not (own.kind or own.form and self.definition.removed[own]) then return own end
  local best = self:main(own.constructor)
  local namesake = own.form and self.named[own.form.name]
  return best or namesake and #namesake.holes == #own.holes and namesake or nil
end

---@param root plkit.Phrase
---@param changes table
---@return plkit.Phrase copy that has no text of its own
local function changed(root, changes)
  for key, value in pairs(root) do
    if changes[key] == nil and type(key) == "string" then changes[key] = value end
  end
  changes.source = nil
  return changes
end

---@param root plkit.Phrase
---@param change fun(inner: plkit.Phrase): plkit.Phrase for each phrase, from the inside out
---@return plkit.Phrase
local function map(root, change)
  local inner, differs = {}, false
  for i, item in ipairs(root) do
    inner[i] = map(item, change)
    differs = differs or inner[i] ~= item
  end
  return change(differs and changed(root, inner) or root)
end

---@param list plkit.Phrase
---@return string? letter that counts its items, if it is just a range
local function letter_of(list)
  local is_range = list.type == "list" and #list == 3 and list[2].type == "range"
  return is_range and range.plans(list)[1].range.letter or nil
end

---@param variable plkit.Phrase
---@param index string
---@return plkit.Phrase
local function reindexed(variable, index)
  local letter, primes = variable.base:match("^(.-)%f[\xE2%z](.*)$")
  local key = (index == "" and letter or display.indexed(letter, tonumber(index))) .. primes
  return changed(variable, { key = key, index = index })
end

---The counts that are 1 in this language, as those of the arguments and parameters are in FAE.
---@param rule plkit.StatedRule
---@return table<string, true> letters
function Localizer:ones(rule)
  local ones = {}
  phrase.walk({ rule.conclusion, rule.premises }, function(inner)
    local own = inner.production and inner.production.kind and self:successor(inner.production)
    for i in ipairs(own and own.holes or {}) do
      ones[is_single(own, i) and letter_of(inner[own.fields[i].index]) or false] = true
    end
  end)
  local is_unary = true
  for _, kind in ipairs { "Fun", "Def", "MemoDef", "FDef" } do
    local own = self:successor { kind = kind, constructor = "kind " .. kind }
    is_unary = is_unary and (not own or has_single(own))
  end
  phrase.walk({ rule.conclusion, rule.premises }, function(inner)
    local is_closure = inner.production and inner.production.constructor == "closure"
    local letter = is_unary and is_closure and letter_of(inner[1])
    if letter and ones.n then ones[letter] = true end
  end)
  ones[false] = nil
  return ones
end

---@param root plkit.Phrase
---@param ones table<string, true>
---@return plkit.Phrase with each range of those letters as its one item
local function specialized(root, ones)
  if ones[letter_of(root) or false] then return changed(root, { specialized(root[1], ones) }) end
  if phrase.operation(root) == "range" and ones[range.new(root[1], root[2]).letter] then
    return specialized(root[1], ones)
  end
  if ones[root.key or false] then return { type = "literal", sort = "n", value = 1 } end
  local letter, offset = range.split_index(root.key and root.index or "")
  if ones[letter or false] then return reindexed(root, tostring(1 + offset)) end
  local inner = {}
  for i, item in ipairs(root) do
    inner[i] = specialized(item, ones)
  end
  return root[1] and changed(root, inner) or root
end

---@param root plkit.Phrase
---@param other plkit.Production? to write it with, if not its successor
---@return plkit.Phrase
function Localizer:rewritten(root, other)
  local own = root.production
  local is_unary = own and own.view and own.constructor == "closure" and root[1].type == "list"
  if is_unary and #root[1] == 1 then
    local production = self.definition.sorts.named[own.sort].productions
    for _, unary in ipairs(production) do
      if unary.fields then
        return changed(root, { root[1][1], root[2], root[3], production = unary })
      end
    end
  end
  other = other or own and self:successor(own)
  if not other or other == own then return root end
  local by_field, inner = {}, { production = other }
  for i in ipairs(own.holes) do
    by_field[own.fields and own.fields[i].index or i] = root[i]
  end
  for i, hole in ipairs(other.holes) do
    inner[i] = by_field[other.fields[i].index]
    local is_list = inner[i] and inner[i].type == "list"
    if not inner[i] or is_list and not hole.separator and #inner[i] ~= 1 then return root end
    if is_list ~= (hole.separator ~= nil) then
      inner[i] = is_list and inner[i][1] or { type = "list", inner[i] }
    end
  end
  return changed(root, inner)
end

---@param root plkit.Phrase
---@return plkit.Phrase
function Localizer:phrase(root)
  return map(root, function(inner)
    return self:rewritten(inner)
  end)
end

---`x₁` is `x`, where a rule has no other.
---@param parts plkit.Phrase
---@return plkit.Phrase
local function without_lone_indices(parts)
  local keys = {}
  phrase.walk(parts, function(inner)
    if inner.key then
      keys[inner.base] = (keys[inner.base] or inner.key) == inner.key and inner.key or ""
    end
  end)
  return map(parts, function(inner)
    return inner.index == "1" and keys[inner.base] == inner.key and reindexed(inner, "") or inner
  end)
end

---@param premise plkit.Phrase of the library
---@return boolean does it always hold in this language?
function Localizer:is_idle(premise)
  local bare = phrase.operation(premise) == "named" and premise[1] or premise
  local own = phrase.operation(bare) == "unequal" and bare[2].production
  return own and self.definition.hidden[own]
    or bare[2] and tostring(bare[1].value) == "1" and bare[2].value == 1
end

---@param rule plkit.StatedRule
---@return plkit.Phrase conclusion
---@return plkit.Phrase[] premises
function Localizer:rule(rule)
  local parts, ones = { rule.conclusion, rule.premises }, rule.is_library and self:ones(rule) or {}
  if next(ones) then parts = without_lone_indices(specialized(parts, ones)) end
  parts = self:phrase(parts)
  local premises = {}
  for _, premise in ipairs(parts[2]) do
    premises[#premises + 1] = not (rule.is_library and self:is_idle(premise)) and premise or nil
  end
  return parts[1], premises
end

---What a form stands for, if that is another with its parts, or a constructor with some of them.
---@param own plkit.Production
---@return {pattern: plkit.Phrase, meaning: plkit.Phrase}?
function Localizer:pick(own)
  local picks, pattern, parts = own.form.picks or {}, { production = own }, {}
  local counts, seen = {}, {}
  for _, hole in ipairs(own.holes) do
    counts[hole.sort] = (counts[hole.sort] or 0) + 1
  end
  for _, piece in ipairs(own.form.pieces) do
    if piece.type == "pattern" then return nil end -- it has no metavariable
  end
  for i, hole in ipairs(own.holes) do
    local letter = self.definition.sorts.named[hole.sort].letter or hole.sort
    seen[letter] = (seen[letter] or 0) + 1
    local variable =
      { key = counts[hole.sort] > 1 and display.indexed(letter, seen[letter]) or letter }
    pattern[i] = hole.separator
        and { type = "list", variable, hole.max ~= 1 and { type = "range" } or nil }
      or variable
    parts[own.fields[i].index] = pattern[i]
  end
  local main = self:main(own.constructor)
  if main ~= own then
    local meaning = self:rewritten(pattern, main)
    return meaning ~= pattern and { pattern = pattern, meaning = meaning } or nil
  end
  local kind, meaning = picks.kind or own.form.kind, nil
  for _, other in ipairs(self.definition.sorts:productions(own.sort)) do
    meaning = other.kind == kind and { production = other } or meaning
  end
  if not meaning then
    return parts[picks[1] or 1] and { pattern = pattern, meaning = parts[picks[1] or 1] }
  end
  for i, hole in ipairs(meaning.production.holes) do
    local part = parts[picks[i] or i]
    if not part then return nil end
    meaning[i] = hole.separator and part.type ~= "list" and { type = "list", part } or part
  end
  return { pattern = pattern, meaning = meaning }
end

---@param definition plkit.Definition
---@return plkit.Localizer
return function(definition)
  local self = setmetatable({ definition = definition, live = {}, named = {} }, Localizer)
  for _, sort in ipairs(definition.sorts) do
    for _, own in ipairs(sort.productions) do
      if own.form and not definition.removed[own] then
        self.live[own.constructor], self.named[own.form.name] =
          self.live[own.constructor] or {}, own
        table.insert(self.live[own.constructor], own)
      end
    end
  end
  return self
end
