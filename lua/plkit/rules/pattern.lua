-- The patterns of `sugar` and `show`, which are matched before a run and after it, and so in Lua.

local core = require("plkit.core")
local failure = require("plkit.failure")
local fresh = require("plkit.syntax.fresh")
local phrase = require("plkit.rules.phrase")
local range = require("plkit.rules.range")

local pattern = {}

local CLASSES = core.numbering.classes

local MAX_REWRITES = 5000 -- one inside another

---Terms by their metavariable's key; lists of them by a sequence's base and `…`, each with its `start`;
---and the value of each range's letter.
---@alias plkit.Bindings table<string, any>

---@param terms plkit.Terms
---@param term plkit.Term
---@param sort string
---@return boolean
local function belongs(terms, term, sort)
  local bit = terms.classes:bit(sort)
  if type(term) == "table" and term.sorts then return term.sorts & bit ~= 0 end
  term = terms:open(term)
  local class =
    terms.classes[type(term) == "table" and term.class or CLASSES[type(term) == "number" and "integer" or "boolean"]]
  local holds = class.sorts & bit ~= 0
  for i = 1, class.number == CLASSES.list and #term or 0 do
    if not belongs(terms, term[i], sort) then return false end
  end
  for _, own in ipairs(class.productions) do
    local fits = not holds and terms.sorts:within(sort)[own.sort]
    for i, hole in ipairs(fits and own.holes or {}) do
      fits = fits and belongs(terms, term[terms.classes.field(own, i)], hole.sort)
    end
    holds = holds or fits
  end
  return class.number == CLASSES.list or holds or false
end

---@param terms plkit.Terms
---@param a plkit.Term
---@param b plkit.Term
---@return boolean
local function is_same(terms, a, b)
  a, b = terms:open(a), terms:open(b)
  if type(a) ~= "table" or type(b) ~= "table" then return a == b end
  local same = a.class == b.class
    and #a == #b
    and a.name == b.name
    and a.digits == b.digits
    and a.address == b.address
  for i = 1, a.class == CLASSES.map and 0 or #a do
    same = same and is_same(terms, a[i], b[i])
  end
  return same and (a.class ~= CLASSES.map or a == b)
end

local match

---@param terms plkit.Terms
---@param span plkit.Range
---@param items plkit.Term[]
---@param bound plkit.Bindings
---@param sort string
---@return boolean
local function match_range(terms, span, items, bound, sort)
  local length = #items + span.first - 1 - span.offset
  if #items < span.least or (bound[span.letter .. "…length"] or length) ~= length then
    return false
  end
  bound[span.letter .. "…length"] = length
  for _, running in ipairs(span) do
    bound[running.base .. "…"] = { start = running.first }
  end
  for i = 1, #items do
    if not match(terms, span.item, items[i], bound, sort) then return false end
    for _, running in ipairs(span) do
      bound[running.base .. "…"][i], bound[running.variable.key] =
        bound[running.variable.key], nil
    end
  end
  return true
end

---@param terms plkit.Terms
---@param list plkit.Phrase
---@param items plkit.Term[]
---@param bound plkit.Bindings
---@return boolean
local function match_list(terms, list, items, bound)
  local plan, sort = range.plans(list)[1], list.part.sort
  for i = 1, plan.sought and #items or 0 do
    local own = setmetatable({}, { __index = bound })
    if match(terms, plan.sought, items[i], own, sort) then
      return match(terms, plan.sought, items[i], bound, sort)
    end
  end
  local rest = #items - #plan.before - #plan.after
  if range.is_schematic(list) and rest < 0 then return true end
  if plan.sought or rest < 0 or rest > 0 and not (plan.range or plan.skips) then return false end
  for i, item in ipairs(plan.before) do
    if not match(terms, item, items[i], bound, sort) then return false end
  end
  for i, item in ipairs(plan.after) do
    if not match(terms, item, items[#plan.before + rest + i], bound, sort) then return false end
  end
  local middle = table.move(items, #plan.before + 1, #plan.before + rest, 1, {})
  return not plan.range or match_range(terms, plan.range, middle, bound, sort)
end

---@param terms plkit.Terms
---@param root plkit.Phrase
---@param term plkit.Term
---@param bound plkit.Bindings
---@param sort string? of the hole that holds it
---@return boolean
function match(terms, root, term, bound, sort)
  root = phrase.ungrouped(root)
  if root.type == "variable" then
    if bound[root.key] ~= nil then return is_same(terms, bound[root.key], term) end
    bound[root.key] = term
    local is_implied = sort
      and type(term) == "table"
      and not term.sorts
      and terms.sorts:is_subsort(sort, root.sort)
    return is_implied or belongs(terms, term, root.sort)
  end
  term = terms:open(term)
  if type(term) ~= "table" then
    return root.type == "literal" and tostring(root.value) == tostring(term)
  end
  if not root.production and root.type ~= "list" then
    return root.value == (term.name or term.digits)
  end
  if term.is_cut or term.shown then return false end
  if root.type == "list" then return match_list(terms, root, term, bound) end
  local own = root.production
  local holds = term.class == terms.classes.numbers[own.constructor]
  for i, hole in ipairs(own.holes) do
    local index, is_single = terms.classes.field(own, i)
    local field = holds and term[index]
    if holds and is_single then
      holds, field = #field == 1, field[1]
    end
    holds = holds and match(terms, root[i], field, bound, hole.sort)
  end
  return holds
end

---@param terms plkit.Terms
---@param root plkit.Phrase
---@param term plkit.Term
---@return plkit.Bindings?
function pattern.match(terms, root, term)
  local bound = {}
  return match(terms, root, term, bound) and bound or nil
end

---What a metavariable stands for, which may be an item of a sequence.
---@param bound plkit.Bindings
---@param variable plkit.Variable|plkit.Phrase
---@return plkit.Term?
function pattern.value(bound, variable)
  local sequence, letter, offset = bound[variable.base .. "…"], range.split_index(variable.index)
  if bound[variable.key] ~= nil or not sequence then return bound[variable.key] end
  local length = letter and bound[letter .. "…length"]
  return sequence[(length and length + offset or tonumber(variable.index) or 0) - sequence.start + 1]
end

local fill

---@param terms plkit.Terms
---@param list plkit.Phrase
---@param bound plkit.Bindings
---@return plkit.Term?
local function fill_list(terms, list, bound)
  local items, count = { class = CLASSES.list }, 0
  local function add(item, own)
    count = count + 1
    items[count] = fill(terms, item, own, list.part.sort)
  end
  for _, plan in ipairs(range.plans(list)) do
    local span = plan.range
    for _, item in ipairs(plan.before) do
      add(item, bound)
    end
    for index = span and span.first or 1, span and (bound[span.letter .. "…length"] or 0) + span.offset or 0 do
      local own = setmetatable({}, { __index = bound })
      for _, running in ipairs(span) do
        local sequence = bound[running.base .. "…"]
        own[running.variable.key] =
          sequence[index - span.first + running.first - sequence.start + 1]
      end
      add(span.item, own)
    end
    for _, item in ipairs(plan.after) do
      add(item, bound)
    end
  end
  for i = 1, count do
    if items[i] == nil then return nil end
  end
  return items
end

---A name that the pattern does not have is a fresh one.
---@param terms plkit.Terms
---@param root plkit.Phrase
---@param bound plkit.Bindings
---@param sort string
---@return plkit.Term? term nil if it needs an item of an empty range
function fill(terms, root, bound, sort)
  root = phrase.ungrouped(root)
  local own, space = root.production, terms.sorts:leaf_in(root.key and root.sort or sort, "name")
  if root.type == "list" then return fill_list(terms, root, bound) end
  if root.type == "literal" then
    return root.sort == "b" and root.value or root.sort == "n" and terms:of_part(root.value, "n")
  end
  if root.type == "variable" then
    if pattern.value(bound, root) == nil and not bound[root.base .. "…"] then
      bound[root.key] = terms:of_part(fresh.name(root.sort), space)
    end
    return pattern.value(bound, root)
  end
  if not own then return terms:of_part(root.value, space) end
  local term = { class = terms.classes.numbers[own.constructor], production = own }
  for i, hole in ipairs(own.holes) do
    local index, is_single = terms.classes.field(own, i)
    local field = fill(terms, root[i], bound, hole.sort)
    if field == nil then return nil end
    term[index] = is_single and { class = CLASSES.list, field } or field
  end
  return term
end

local rewrites = 0

-- Closing this ends a rewrite, however it ends.
local REWRITING = setmetatable({}, {
  __close = function()
    rewrites = rewrites - 1
  end,
})

---What the first sugar that fits a term makes of it.
---@param terms plkit.Terms
---@param term table
---@return plkit.Node?
function pattern.desugar(terms, term)
  local _ <close> = REWRITING
  rewrites = rewrites + 1
  if rewrites > MAX_REWRITES then
    error(
      failure.new(
        "input limit",
        ("this sugar is rewritten more than %d times over"):format(MAX_REWRITES)
      )
    )
  end
  for _, sugar in ipairs(terms.book.definition.sugar) do
    local bound, meaning = pattern.match(terms, sugar.pattern, term), nil
    if bound then meaning = fill(terms, sugar.meaning, bound, sugar.pattern.sort) end
    if meaning ~= nil then return terms:maker():node(meaning, term.production.sort) end
  end
  return nil
end

return pattern
