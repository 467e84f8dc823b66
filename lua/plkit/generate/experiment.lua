-- Makes the order of a rule's premises and checks show in a program's answer.
--
-- It takes one use of one form from a program that works, and disturbs its operands. One may get
-- a value of another kind, or a list another length, so that a check fails. The others may get a
-- signal: an effect, an escape or a failure, which tells whether they ran, and when.

local core = require("plkit.core")
local sample = require("plkit.generate.sample")
local tree = require("plkit.tree")
local types = require("plkit.generate.types")

local ast, INT = core.ast, types.INT

local SPARE = "r" -- a name that typed programs do not use
local TRIES = 4 -- to make a check fail

---@class plkit.Laboratory
---@field g plkit.Maker
---@field deck plkit.Deck
---@field signals plkit.Signals
local Laboratory = {}
Laboratory.__index = Laboratory

---A value of any kind, or one like the operand but of another length.
---@param operand plkit.Site
---@param needs plkit.Needs
---@return plkit.Node
function Laboratory:odd_value(operand, needs)
  local g = self.g
  local resized = g.random:chance(40) and self:resized(operand.node)
  if resized and resized ~= operand.node then return resized end
  if g.can_jump and g.random:chance(30) then return self.signals:continuation(operand, needs) end
  if not g:has("Num") or #g.own_forms > 0 and g.random:chance(40) then
    return g.grower:node(operand.rule, 1, operand.names)
  end
  local t = #g.compounds > 0 and g.random:chance(60) and g:compound(g.random:pick(g.compounds), 0)
  if g:has("Nil") and g.random:chance(10) then return ast.Nil() end
  if not t and g.has_booleans and g.random:chance(50) then t = types.BOOL end
  return g:introduce(t or INT, nil, -1)
end

---Adds or drops an item of the node's list, if it has one.
---@param node plkit.Node
---@return plkit.Node
function Laboratory:resized(node)
  local head, parts = tree.open(node)
  for _, part in ipairs(parts) do
    local first = type(part) == "table" and (part[1] or ast.Nil())
    if first and #part > 0 and self.g.random:chance(35) then
      table.remove(part)
    elseif type(first) == "string" then
      table.insert(part, SPARE)
    elseif core.is_expression(first) then
      table.insert(part, ast.Num(self.g.random:between(1, 9)))
    end
  end
  return tree.close(head, parts)
end

---The expressions right below a site, those in its fields too.
---@param site plkit.Site
---@return plkit.Site[]
function Laboratory:operands(site)
  local operands = {}
  for _, kid in ipairs(self.g.grower:below(site)) do
    local found = core.is_expression(kid.node) and { kid } or self:operands(kid)
    table.move(found, 1, #found, #operands + 1, operands)
  end
  return operands
end

---Takes a use of the card's form, and does what the card says to make a check of it fail.
---@param card plkit.Card
---@return plkit.Site site
---@return plkit.Node node to put there
---@return plkit.Needs needs
function Laboratory:broken(card)
  local g = self.g
  for try = 1, TRIES do
    local site, needs = self.deck:subject(card.form), {}
    if not (card.odd or card.resizes) then return site, site.node, needs end
    local node = card.resizes and self:resized(site.node) or site.node
    local operand = card.odd and self:operands({ node = node, names = site.names })[card.odd]
    if operand then node = g.grower.replace(operand, self:odd_value(operand, needs)) end
    local root = self.signals:observed(g.grower.replace(site, node), needs)
    local answer = sample.answer(g.language, g.roles:translate(root))
    if answer and answer.fails_at_root and not site.parent then
      self.signals.failures[answer.error] = node
    end
    if answer and answer.error or try == TRIES then return site, node, needs end
  end
end

---Puts a signal in an operand, or in its body if it is a function.
---@param operand plkit.Site
---@param needs plkit.Needs
---@param inside boolean must it be in the body?
---@return plkit.Node node that the operand is in
function Laboratory:signalled(operand, needs, inside)
  local r = self.g.random
  if tree.function_parts(operand.node) and (inside or r:chance(50)) then
    operand = self:operands(operand)[1]
  end
  return self.g.grower.replace(operand, r:pick(self.signals.weighted)(self.signals, operand, needs))
end

---The order of two premises shows when both have signals. That of a premise and a check may need
---the premise to be the only one, as an earlier escape would hide both.
---@param card plkit.Card
---@param site plkit.Site
---@param needs plkit.Needs
---@return plkit.Node
function Laboratory:with_signals(card, site, needs)
  local r, node = self.g.random, site.node
  local function operands()
    return self:operands { node = node, names = site.names }
  end
  local places = {}
  for i, operand in ipairs(operands()) do
    -- An odd function is there to fail a check, which its body must not come before.
    if i == card.odd and tree.function_parts(operand.node) and r:chance(60) then
      return self:signalled(operand, needs, true)
    end
    places[#places + 1] = i ~= card.odd and i or nil
  end
  local few = (card.odd or card.resizes) and 1 or 2
  for _, i in ipairs(r:sample(places, r:chance(70) and few or #places)) do
    node = self:signalled(operands()[i], needs, false)
  end
  return node
end

---Puts what the card says into the operand that it names, or into all.
---@param card plkit.Card
---@param site plkit.Site
---@param needs plkit.Needs
---@return plkit.Node
function Laboratory:filled(card, site, needs)
  local node = site.node
  for i = card.at or 1, card.at or #self:operands(site) do
    local operand = self:operands({ node = node, names = site.names })[i]
    node = self.g.grower.replace(operand, card.puts(self.signals, operand, needs))
  end
  return node
end

---It may raise, as a form may refuse its new operands.
---@param card plkit.Card
---@return plkit.Node
function Laboratory:experiment(card)
  local site, node, needs = self:broken(card)
  local alone = { node = node, names = site.names }
  if card.signals then node = self:with_signals(card, alone, needs) end
  if card.puts then node = self:filled(card, alone, needs) end
  local root = self.signals:observed(self.g.grower.replace(site, node), needs)
  return self.g:has("Prog") and root.kind ~= "Prog" and ast.Prog({}, root) or root
end

---@param g plkit.Maker
---@param deck plkit.Deck
---@return plkit.Laboratory
return function(g, deck)
  return setmetatable({ g = g, deck = deck, signals = deck.signals }, Laboratory)
end
