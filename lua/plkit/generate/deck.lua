-- What to experiment on next. For each form, it keeps small programs that use it, and a card for
-- each way to disturb it. All cards are dealt before any comes again, so none is left to luck.

local core = require("plkit.core")
local new_signals = require("plkit.generate.signals")
local new_table = require("plkit.generate.table")
local sample = require("plkit.generate.sample")
local template = require("plkit.syntax.template")
local tree = require("plkit.tree")

local KEPT = 12 -- programs in each of a form's two lists
local SMALL = 8 -- nodes

---@class plkit.Card
---@field form plkit.Form
---@field odd integer? the operand that gets a value of another kind; a list's items count as two
---@field resizes boolean?
---@field signals boolean?
---@field puts plkit.Signal? what goes into an operand
---@field at integer? which one; all by default

---@class plkit.Deck
---@field g plkit.Maker
---@field subjects table<plkit.Form, plkit.Node[]> programs that use each form
---@field alone table<plkit.Form, plkit.Node[]> and uses of it that are programs by themselves
---@field cards plkit.Card[]
---@field signals plkit.Signals
---@field table plkit.CardTable
---@field left plkit.Card[] those that are still to be dealt
local Deck = {}
Deck.__index = Deck

---@param form plkit.Form
function Deck:add_cards(form)
  local operands, has_list = 0, false
  for _, slot in ipairs(self.g.grower.slots[form]) do
    local hole = slot.item and slot.item[1] or slot
    has_list = has_list or slot.item ~= nil and slot.max > slot.min
    if template.rule_of(hole) then operands = operands + (slot.item and 2 or 1) end
  end
  -- An operator's checks and premises are simple. Any other rule has more that can go wrong.
  local is_operator = form.kind and core.kinds[form.kind].is_operator
  self.table:add(form, operands, is_operator)
  if operands == 0 then return end
  local copies = is_operator and 1 or 2
  for _ = 1, copies do
    if self.g.is_typed and self.g:can_bind() then
      table.insert(self.cards, { form = form, puts = self.signals.scoped })
    end
    for odd = 0, math.min(operands, 3) do
      for _, resizes in ipairs(has_list and { false, true } or { false }) do
        local card = { form = form, odd = odd > 0 and odd or nil, resizes = resizes }
        table.insert(self.cards, setmetatable({ signals = true }, { __index = card }))
        if odd > 0 or resizes then table.insert(self.cards, card) end
      end
    end
  end
end

---@param node plkit.Node
---@return plkit.Sample? answer to the node as a program of its own, if it can be one
function Deck:answer_alone(node)
  local g = self.g
  local fits = g.is_typed and g.grower:fits(g.grower:form_of(node), g.roles.rule)
  return fits and sample.answer(g.language, node) or nil
end

---A node says most as a program of its own, where nothing can skip it or hide its result.
---@param node plkit.Node
---@return boolean
function Deck:stands_alone(node)
  local answer = self:answer_alone(node)
  if not answer then return false end
  if answer.value then return true end
  return answer.fails_at_root == true and node.kind ~= "FCall"
end

---Notes a program that gives a value as a subject for the forms in it.
---@param made plkit.Sample
function Deck:keep(made)
  local grower, r = self.g.grower, self.g.random
  tree.walk(made.tree, function(node)
    local form = grower:form_of(node)
    if not grower.slots[form] then return end
    if not self.subjects[form] then
      self.subjects[form], self.alone[form] = { made.tree }, {}
      if core.is_expression(node) then self:add_cards(form) end
    end
    local is_full = #self.alone[form] == KEPT
    if #grower.slots[form] == 0 or not core.is_expression(node) or is_full and r:chance(80) then
      return
    end
    local subjects, subject = self.subjects[form], made.tree
    if node.size <= 3 * SMALL and self:stands_alone(node) then
      subjects, subject = self.alone[form], node
    end
    local place = #subjects < KEPT and #subjects + 1 or r:between(1, KEPT)
    if not subjects[place] or subject.size <= math.max(SMALL, subjects[place].size) then
      subjects[place] = subject
    end
  end)
end

---Notes a program that fails by itself, if it is the first of its kind, as a signal.
---@param made plkit.Sample
function Deck:keep_failure(made)
  local failures, node =
    self.signals.failures, made.tree.kind == "Prog" and made.tree[2] or made.tree
  if failures[made.error] or made.error == "free identifier" or node.size > SMALL then return end
  local answer = self:answer_alone(node)
  if answer and answer.fails_at_root and answer.error == made.error then
    failures[made.error] = node
  end
end

---@param form plkit.Form
---@return plkit.Site site of a use of the form, in a program that works
function Deck:subject(form)
  local r, grower, found = self.g.random, self.g.grower, {}
  if self.alone[form][1] and r:chance(85) then
    return { node = r:pick(self.alone[form]), names = {} }
  end
  for _, site in ipairs(grower:sites(r:pick(self.subjects[form]))) do
    found[#found + 1] = grower:form_of(site.node) == form and site or nil
  end
  return r:pick(found)
end

---@return plkit.Card?
function Deck:deal()
  if #self.left == 0 then self.left = self.g.random:sample(self.cards, #self.cards) end
  return table.remove(self.left)
end

---@param g plkit.Maker
---@return plkit.Deck
return function(g)
  local self = { g = g, signals = new_signals(g), subjects = {}, alone = {}, cards = {}, left = {} }
  self.table = new_table(g, self.signals)
  return setmetatable(self, Deck)
end
