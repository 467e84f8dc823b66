-- Ranges such as `v₁, …, vₙ`: which of their metavariables run with the index, and how far.

local mistake = require("plkit.rules.mistake")
local phrase = require("plkit.rules.phrase")

local range = {}

---A metavariable that differs between a range's two ends. It is number `first` of the sequence `base`
---at one, and number `letter` + `offset` at the other.
---@class plkit.Running
---@field variable plkit.Phrase at the first end
---@field last plkit.Phrase
---@field base string
---@field first integer
---@field offset integer
---@field is_reversed boolean? as its range is
---@field follows plkit.Running? the one whose previous item it is, as Mᵢ₋₁ is for Mᵢ

---@class plkit.Range: plkit.RuleSpan
---@field item plkit.Phrase its first end, which stands for all
---@field letter string
---@field first integer
---@field offset integer it has `letter` + `offset` - `first` + 1 items
---@field is_reversed boolean? is it written `vₙ, …, v₁`? Its "first end" is then the last
---@field least integer
---@field [integer] plkit.Running

---@param index string
---@return string? letter
---@return integer? offset
function range.split_index(index)
  local letter, offset = index:match("^(%a)([-+]%d%d?)$")
  return letter or index:match("^%a$"), tonumber(offset or "0")
end

---@param a plkit.Phrase
---@param b plkit.Phrase
---@param pairs plkit.Phrase[][] gets the metavariables that differ
---@return boolean alike
local function compare(a, b, pairs)
  if a.type ~= b.type or a.production ~= b.production or a.value ~= b.value or #a ~= #b then
    return false
  end
  if a.key ~= b.key then pairs[#pairs + 1] = { a, b } end
  for i = 1, #a do
    if not compare(a[i], b[i], pairs) then return false end
  end
  return true
end

---@param self plkit.Range
---@param running plkit.Running
local function place(self, running)
  local variable, last = running.variable, running.last
  for _, other in ipairs(self) do
    if other.base == running.base and other.offset == running.offset + 1 then
      running.follows = other
    end
  end
  if running.follows then return end
  if variable.base ~= last.base or not running.first then
    mistake.raise(
      variable,
      ("expected `%s₁` here, as the range ends in `%s`"):format(last.base, last.key)
    )
  end
  self.first, self.offset = self.first or running.first, self.offset or running.offset
  if running.offset - running.first ~= self.offset - self.first then
    mistake.raise(last, "this runs over more or fewer items than the rest of its range")
  end
end

---@param first plkit.Phrase
---@param last plkit.Phrase
---@return plkit.Range
function range.new(first, last)
  local self, pairs, seen = mistake.between(first, last), {}, {}
  if not compare(first, last, pairs) or #pairs == 0 then
    mistake.raise(
      self,
      "the two ends of a range must differ just in their indices",
      "write it as in `v₁, …, vₙ`"
    )
  end
  if tonumber(pairs[1][2].index) and range.split_index(pairs[1][1].index) then
    local forward = range.new(last, first)
    for _, running in ipairs(forward) do
      running.is_reversed = true
      if running.follows then
        mistake.raise(self, "a range with neighbouring indices must count up")
      end
    end
    forward.from, forward.to, forward.is_reversed = self.from, self.to, true
    return forward
  end
  for _, pair in ipairs(pairs) do
    local variable, ending = pair[1], pair[2]
    local letter, offset = range.split_index(ending.index)
    self.letter = self.letter or letter
    if not letter or letter ~= self.letter then
      mistake.raise(
        ending,
        ("expected `%s` with the index `%s` here, where the range ends"):format(
          ending.base,
          self.letter or "n"
        )
      )
    end
    if not seen[variable.key] then
      local number = variable.index:find("^%d%d?$") and tonumber(variable.index) or nil
      self[#self + 1] =
        { variable = variable, last = ending, base = ending.base, first = number, offset = offset }
    end
    seen[variable.key] = true
  end
  for _, running in ipairs(self) do
    place(self, running)
  end
  self.item, self.least = first, math.max(self.offset - self.first + 1, 0) -- as n is at least 0
  return self
end

---Is an item the one that comes just before or after a range?
---@param self plkit.Range
---@param item plkit.Phrase
---@param side -1|1
---@return boolean
local function adjoins(self, item, side)
  local pairs = {}
  if item.type == "range" or not compare(self.item, item, pairs) or #pairs < #self then
    return false
  end
  for _, pair in ipairs(pairs) do
    local letter, offset = range.split_index(pair[2].index)
    local is_next = side < 0 and tonumber(pair[2].index) == self.first - 1 and self.first > 1
      or side > 0 and letter == self.letter and offset == self.offset + 1
    if pair[1].base ~= pair[2].base or not is_next then return false end
  end
  return true
end

---The parts of a list. With a `sought` item, it is `…, item, …`.
---@class plkit.ListPlan
---@field before plkit.Phrase[] single items
---@field range plkit.Range?
---@field skips boolean? does a `…` stand for any items, in place of a range?
---@field after plkit.Phrase[]
---@field sought plkit.Phrase?

---`v₁, v₂, …, vₙ` is one range, of at least one item.
---@param plan plkit.ListPlan
local function absorb_neighbours(plan)
  local self = plan.range
  while plan.before[1] and adjoins(self, plan.before[#plan.before], -1) do
    local least = self.least
    self = range.new(table.remove(plan.before), plan.last)
    self.least = least + 1
  end
  while plan.after[1] and adjoins(self, plan.after[1], 1) do
    local least = self.least
    self = range.new(self.item, table.remove(plan.after, 1))
    self.least = least + 1
  end
  plan.range = self
end

---Splits a list at its ranges. To match it may have one; to build, each plan's `after` leads to the next.
---@param list plkit.Phrase
---@return plkit.ListPlan[]
function range.plans(list)
  if
    #list == 3
    and list[1].type == "range"
    and list[3].type == "range"
    and list[2].type ~= "range"
  then
    return { { before = {}, after = {}, sought = list[2] } }
  end
  local plans, at = { { before = {}, after = {} } }, 1
  while list[at] do
    local plan, item, following = plans[#plans], list[at], list[at + 1]
    local is_range = following
      and following.type == "range"
      and list[at + 2]
      and item.type ~= "range"
    if (is_range or item.type == "range") and (plan.range or plan.skips) then
      plans[#plans + 1] = { before = {}, after = {} }
    elseif is_range then
      plan.range, plan.last, at = range.new(item, list[at + 2]), list[at + 2], at + 3
    elseif item.type == "range" then
      plan.skips, at = true, at + 1
    else
      table.insert((plan.range or plan.skips) and plan.after or plan.before, item)
      at = at + 1
    end
  end
  for _, plan in ipairs(plans) do
    if plan.range and not plan.range.is_reversed then absorb_neighbours(plan) end
  end
  return plans
end

---Is it `item, …`, as a production writes a list?
---@param list plkit.Phrase
---@return boolean
function range.is_schematic(list)
  return #list == 2 and list[2].type == "range" and list[1].type ~= "range"
end

---The metavariables of a phrase, in order. One that runs in a range is given once, by its first end.
---@param root plkit.Phrase
---@param visit fun(variable: plkit.Phrase, running: plkit.Running?)
function range.each_variable(root, visit)
  if root.type == "variable" then return visit(root) end
  if root.type ~= "list" then
    for _, inner in ipairs(root) do
      range.each_variable(inner, visit)
    end
    return
  end
  for _, plan in ipairs(range.plans(root)) do
    range.each_variable(plan.before, visit)
    range.each_variable(plan.sought or {}, visit)
    range.each_variable(plan.range and plan.range.item or {}, function(variable, inner)
      for _, running in ipairs(plan.range) do
        if running.variable.key == variable.key then inner = running end
      end
      visit(variable, inner)
    end)
    range.each_variable(plan.after, visit)
  end
end

---The same text for phrases that are written alike.
---@param root plkit.Phrase
---@return string
function range.signature(root)
  root = phrase.ungrouped(root)
  local words = {
    root.key or tostring(root.value),
    root.production and (root.production.constructor or tostring(root.production)) or root.type,
  }
  for i, inner in ipairs(root) do
    words[i + 2] = range.signature(inner)
  end
  return "(" .. table.concat(words, " ") .. ")"
end

return range
