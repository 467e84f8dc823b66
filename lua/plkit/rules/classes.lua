-- The classes of a language's terms, as the core numbers them: see core/rules/rulebook.h.

local core = require("plkit.core")
local tree = require("plkit.tree")

local BUILT_IN = core.numbering.classes

local ARITIES, KINDS = core.numbering.arities, core.numbering.kinds

-- Any tree runs by the library, so these are expressions even where no form gives them.
local IS_EXPRESSION = { n = true, b = true, x = true }

local ANY, NO_COLUMN = -1, -1

---@class plkit.Class
---@field number integer
---@field constructor string?
---@field space string? the sort of its names, if it is a name space
---@field productions plkit.Production[]
---@field arity integer
---@field sorts integer the mask of those that allow all its terms

---@class plkit.Classes
---@field [integer] plkit.Class by number
---@field count integer
---@field foreign plkit.Class
---@field sorts plkit.Sorts
---@field numbers table<string, integer> by constructor, and by "space x" for the names of sort x
local Classes = {}
Classes.__index = Classes

---@param sort string
---@return integer
function Classes:of_space(sort)
  return self.numbers["space " .. sort]
end

---@param sort string
---@return integer mask
function Classes:bit(sort)
  return 1 << self.sorts.named[sort].number
end

---@param inner string
---@return integer mask of the sorts that include it
function Classes:including(inner)
  local mask = 0
  for _, sort in ipairs(self.sorts) do
    if self.sorts:within(sort.name)[inner] then mask = mask | 1 << sort.number end
  end
  return mask
end

---@param sort string that is a leaf
---@return integer
function Classes:of_leaf(sort)
  return BUILT_IN[self.sorts.named[sort].kind] or self:of_space(sort)
end

---@param sort string
---@return table<integer, true> numbers of the classes that its terms may have
function Classes:of_sort(sort)
  local numbers = self.by_sort[sort]
  if numbers then return numbers end
  numbers = {}
  self.by_sort[sort] = numbers
  for head in pairs(self.sorts:heads(sort)) do
    local is_leaf = self.sorts.named[head]
      and self.sorts:is_leaf(head)
      and self.sorts:within(sort)[head]
    numbers[is_leaf and self:of_leaf(head) or self.numbers[head]] = true
  end
  for number = 0, self.count - 1 do
    if self[number].sorts & self:bit(sort) ~= 0 then numbers[number] = true end
  end
  return numbers
end

---The field that holds a production's i-th hole.
---@param own plkit.Production
---@param i integer
---@return integer index
---@return boolean? is_single is the field a list of just that?
function Classes.field(own, i)
  local field = own.fields and own.fields[i]
  if field then return field.index, field.is_single end
  return i
end

---@param key string
---@return plkit.Class
function Classes:add(key)
  if not self.numbers[key] then
    self[self.count] =
      { number = self.count, constructor = key, productions = {}, arity = 0, sorts = 0 }
    self.numbers[key], self.count = self.count, self.count + 1
  end
  return self[self.numbers[key]]
end

---@param own plkit.Production
---@param is_removed boolean? then a form of the same name may have taken its place
function Classes:add_production(own, is_removed)
  local class = self:add(own.constructor)
  if class.number == BUILT_IN.list then return end
  table.insert(
    class.productions,
    (own.form and not is_removed) and 1 or #class.productions + 1,
    own
  )
  class.arity = ARITIES[class.number] or #class.productions[1].holes
  if own.form or own.view or own.kind then class.sorts = class.sorts | self:including(own.sort) end
end

---@param own plkit.Production
---@return table
function Classes:production_plan(own)
  local fields = {}
  for i = 1, self[self.numbers[own.constructor]].arity do
    fields[i] = ANY
  end
  for i, hole in ipairs(own.holes) do
    fields[Classes.field(own, i)] = self:bit(hole.sort)
  end
  return { sorts = self:including(own.sort), fields = fields }
end

---@param binder plkit.StatedBinder
---@return table
function Classes:binder_plan(binder)
  local own, scope = binder.production, 0
  for _, hole in ipairs(binder.scope) do
    scope = scope | 1 << Classes.field(own, hole) - 1
  end
  return {
    sorts = self:bit(own.sort),
    scope = scope,
    names = Classes.field(own, binder.names) - 1,
    column = binder.column and binder.column - 1 or NO_COLUMN,
    is_pattern = binder.is_pattern,
  }
end

---What a form in Lua binds, by its kind or its `binds`.
---@param own plkit.Production
---@return table[]
local function inherited_binders(own)
  local plans = {}
  for i, binder in ipairs(tree.binders(own.form or own.kind)) do
    plans[i] = { sorts = ANY, scope = 0, names = binder.names - 1, column = 0 }
    for position in pairs(binder.scope) do
      plans[i].scope = plans[i].scope | 1 << position - 1
    end
  end
  return plans
end

---A name that comes before any other part and any bracket is a use, as in `x := e`, unless it is
---being bound. Any other is a label, as in `e.x` and `{x = e}`.
---@param own plkit.Production
---@param binders plkit.StatedBinder[]
---@return integer fields
function Classes:uses_in(own, binders)
  for _, binder in ipairs(binders) do
    if binder.production.constructor == own.constructor and binder.names == 1 then return 0 end
  end
  for _, part in ipairs(self.sorts.named[own.sort].kind == "terms" and own.parts or {}) do
    if part.sort then
      return not part.separator and self.sorts:only(part.sort, "name") and 1 or 0
    end
    if part.token:find("^[%[({<]") or part.token == "⟨" then return 0 end
  end
  return 0
end

---@param binders plkit.StatedBinder[]
---@return table[] classes for core.rulebook
function Classes:plan(binders)
  local plans = {}
  for number = 0, self.count - 1 do
    local class = self[number]
    local plan = {
      sorts = class.sorts,
      arity = class.arity,
      is_name = class.space ~= nil,
      productions = {},
      binders = {},
    }
    for _, own in ipairs(class.productions) do
      if own.form or own.kind then
        plan.binders = own == class.productions[1] and inherited_binders(own) or plan.binders
      elseif not own.view and own.sort ~= "outcome" and #own.holes == class.arity then
        table.insert(plan.productions, self:production_plan(own))
        plan.uses = self:uses_in(own, binders)
      end
    end
    plans[number + 1] = plan
  end
  for _, binder in ipairs(binders) do
    table.insert(
      plans[self.numbers[binder.production.constructor] + 1].binders,
      self:binder_plan(binder)
    )
  end
  return plans
end

---@return integer[] classes of the kinds of node, for core.rulebook
function Classes:of_kinds()
  local classes = {}
  for kind, number in pairs(KINDS) do
    classes[number + 1] = self.numbers["kind " .. kind] or self.foreign.number
  end
  return classes
end

---@param definition plkit.Definition
---@return plkit.Classes
return function(definition)
  local sorts = definition.sorts
  local self = setmetatable({ sorts = sorts, numbers = {}, by_sort = {}, count = 0 }, Classes)
  for name, number in pairs(BUILT_IN) do
    local is_value = definition.inherits and number >= BUILT_IN.closure
    self[number] =
      { number = number, constructor = name, productions = {}, arity = ARITIES[number] }
    self[number].sorts, self.count = is_value and self:including("v") or 0, self.count + 1
    self.numbers[name] = (name == "list" or is_value) and number or nil
  end
  for _, sort in ipairs(sorts) do
    if sort.kind == "name" then self:add("space " .. sort.name).space = sort.name end
    local leaf = sorts:is_leaf(sort.name) and self[self:of_leaf(sort.name)]
    leaf = leaf or self[BUILT_IN[sort.unwritten]]
    if leaf then leaf.sorts = leaf.sorts | self:including(sort.name) end
    if definition.inherits and IS_EXPRESSION[sort.name] then
      leaf.sorts = leaf.sorts | self:including("e")
    end
  end
  for _, sort in ipairs(sorts) do
    for _, own in ipairs(sort.productions) do
      self:add_production(own, definition.removed[own])
    end
  end
  for _, judgement in ipairs(definition.judgements) do
    for _, shape in ipairs(judgement.shapes) do
      if shape.outcome then self:add_production(shape.outcome) end
    end
  end
  -- Any node that rule text has no way to write is of this class, and has no fields.
  self.foreign = self:add("a foreign node")
  self.foreign.sorts = (definition.inherits or next(definition.of_form))
      and sorts.named.e
      and self:including("e")
    or 0
  return self
end
