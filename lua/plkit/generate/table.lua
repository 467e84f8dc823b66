-- The experiments that leave nothing to chance: each plain value, each escape and each kind of
-- error in a form's first operands. Each card is dealt just once.

local spelling = require("plkit.text.spelling")

---@class plkit.CardTable
---@field g plkit.Maker
---@field signals plkit.Signals
---@field cards plkit.Card[] those that are still to be dealt
---@field rules_apart plkit.Form[] the forms that are no operators
---@field ordered plkit.Form[] those with several operands that have no card yet where all fail
---@field met table<string, boolean> the kinds of error that have cards
local Table = {}
Table.__index = Table

---@param form plkit.Form
---@param operands integer
---@param is_operator boolean?
function Table:add(form, operands, is_operator)
  for at = 1, math.min(operands, 2) do
    for _, value in ipairs(self.signals.values) do
      table.insert(self.cards, { form = form, puts = value, at = at })
      if at == 2 and is_operator then table.insert(self.cards, { form = form, puts = value }) end
    end
    if not is_operator then
      for _, escape in ipairs(self.signals.escapes) do
        table.insert(self.cards, { form = form, puts = escape, at = at })
      end
    end
  end
  if operands > 0 and not is_operator then table.insert(self.rules_apart, form) end
  if operands > 1 then table.insert(self.ordered, form) end
end

---An interpreter may let a form swallow just one kind of error, as `try` a division by zero.
---And with two kinds, it shows which operand comes first even in a language without effects.
function Table:add_failures()
  while next(self.signals.failures) and self.ordered[1] do
    table.insert(self.cards, { form = table.remove(self.ordered), puts = self.signals.failure })
  end
  for _, kind in ipairs(spelling.sorted_keys(self.signals.failures)) do
    local function failure()
      return self.signals.failures[kind]
    end
    if not self.met[kind] then
      self.met[kind] = true
      for _, form in ipairs(self.rules_apart) do
        table.insert(self.cards, { form = form, puts = failure, at = 1 })
      end
    end
  end
end

---@return plkit.Card? card nil once the table is used up
function Table:deal()
  self:add_failures()
  return self.cards[1] and table.remove(self.cards, self.g.random:between(1, #self.cards))
end

---@param g plkit.Maker
---@param signals plkit.Signals
---@return plkit.CardTable
return function(g, signals)
  local self = { g = g, signals = signals, cards = {}, rules_apart = {}, ordered = {}, met = {} }
  return setmetatable(self, Table)
end
