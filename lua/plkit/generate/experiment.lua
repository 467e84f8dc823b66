-- Makes the order of a rule's premises and checks show in a program's answer.
--
-- It takes one use of one form from a program that works, and disturbs its operands. One may get
-- a value of another kind, or a list another length, so that a check fails. The others may get a
-- signal: an effect, an escape or a failure, which tells whether they ran, and when. Each way to
-- disturb each form is a card in a deck, which is dealt out before any card comes again.

local core = require("plkit.core")
local sample = require("plkit.generate.sample")
local template = require("plkit.syntax.template")
local tree = require("plkit.tree")
local types = require("plkit.generate.types")

local ast, INT = core.ast, types.INT

-- Typed programs use none of these names.
local CLOCK, EXIT, FREE, SPARE = "t", "k", "u", "s"

local KEPT, SMALL, TRIES = 12, 8, 4

---@class plkit.Card
---@field form plkit.Form
---@field odd integer? the operand that gets a value of another kind; a list's items count as two
---@field resizes boolean?
---@field signals boolean?

---@class plkit.Laboratory
---@field g plkit.Maker
---@field subjects table<plkit.Form, plkit.Node[]> programs that use each form
---@field alone table<plkit.Form, plkit.Node[]> and uses of it that are programs by themselves
---@field cards plkit.Card[]
---@field deck plkit.Card[] those that are still to be dealt
---@field signals (fun(self: plkit.Laboratory, operand: plkit.Site, needs: table): plkit.Node)[]
local Laboratory = {}
Laboratory.__index = Laboratory

---@param form plkit.Form
function Laboratory:add_cards(form)
  local operands, has_list = 0, false
  for _, slot in ipairs(self.g.grower.slots[form]) do
    local hole = slot.item and slot.item[1] or slot
    has_list = has_list or slot.item ~= nil and slot.max > slot.min
    if template.rule_of(hole) then operands = operands + (slot.item and 2 or 1) end
  end
  -- An operator's checks and premises are simple. Any other rule has more that can go wrong.
  local is_operator = form.kind and core.kinds[form.kind].is_operator
  for _ = 1, operands == 0 and 0 or is_operator and 1 or 2 do
    for odd = 0, math.min(operands, 3) do
      for _, resizes in ipairs(has_list and { false, true } or { false }) do
        local card = { form = form, odd = odd > 0 and odd or nil, resizes = resizes }
        table.insert(self.cards, setmetatable({ signals = true }, { __index = card }))
        if odd > 0 or resizes then table.insert(self.cards, card) end
      end
    end
  end
end

---A node says most as a program of its own, where nothing can skip it or hide its result.
---@param node plkit.Node
---@return boolean
function Laboratory:stands_alone(node)
  local g = self.g
  local fits = g.is_typed and g.grower:fits(g.grower:form_of(node), g.roles.rule)
  local answer = fits and sample.answer(g.language, node)
  return answer and (answer.value or answer.fails_at_root and node.kind ~= "FCall") and true
    or false
end

---Notes a program that gives a value as a subject for the forms in it.
---@param made plkit.Sample
function Laboratory:keep(made)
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
    local is_alone = node.size <= 3 * SMALL and self:stands_alone(node)
    local subjects, subject =
      is_alone and self.alone[form] or self.subjects[form], is_alone and node or made.tree
    local place = #subjects < KEPT and #subjects + 1 or r:between(1, KEPT)
    if not subjects[place] or subject.size <= math.max(SMALL, subjects[place].size) then
      subjects[place] = subject
    end
  end)
end

---@param form plkit.Form
---@return plkit.Site site of a use of the form, in a program that works
function Laboratory:subject(form)
  local r, grower, found = self.g.random, self.g.grower, {}
  if self.alone[form][1] and r:chance(85) then
    return { node = r:pick(self.alone[form]), names = {} }
  end
  for _, site in ipairs(grower:sites(r:pick(self.subjects[form]))) do
    found[#found + 1] = grower:form_of(site.node) == form and site or nil
  end
  return r:pick(found)
end

-- Signals. Each notes in `needs` what the whole program must be put inside.

---Two ticks do not commute, so their order shows, and so does one that is lost or repeated.
---@param operand plkit.Site
---@param needs table
---@return plkit.Node
function Laboratory:effect(operand, needs)
  local g = self.g
  needs.clock = needs.clock or g:cell(CLOCK)
  local next_time = ast.Sub(ast.Num(g.random:between(1, 9)), needs.clock.read)
  return g:sequence { needs.clock.write(next_time), operand.node }
end

---@param needs table
---@return plkit.Node
function Laboratory:jump(_, needs)
  needs.exit = true
  return self.g:call(EXIT, ast.Num(self.g.random:between(10, 99)))
end

---@param needs table
---@return plkit.Node
function Laboratory:throw(_, needs)
  needs.handler = true
  return ast.Throw(ast.Num(self.g.random:between(10, 99)))
end

---Only one operand gets a free name, so that two failures differ in kind.
---@param needs table
---@return plkit.Node
function Laboratory:failure(_, needs)
  local g = self.g
  if g:has("Id") and not needs.free then
    needs.free = true
    return ast.Id(FREE)
  end
  return g:fault() or ast.Id(FREE)
end

---One of the language's own forms, around the operand if it can be. It may print, say.
---@param operand plkit.Site
---@return plkit.Node
function Laboratory:own(operand)
  local g = self.g
  return g.grower:instance(g.random:pick(g.own_forms), 2, operand.names, operand.node)
end

---A value of any kind, or one like the operand but of another length.
---@param operand plkit.Site
---@param needs table
---@return plkit.Node
function Laboratory:odd_value(operand, needs)
  local g = self.g
  local resized = g.random:chance(40) and self:resized(operand.node)
  if resized and resized ~= operand.node then return resized end
  if g.can_jump and g.random:chance(30) then
    needs.exit = true
    return ast.Id(EXIT)
  end
  if not g:has("Num") or #g.own_forms > 0 and g.random:chance(40) then
    return g.grower:node(operand.rule, 1, operand.names)
  end
  local t = #g.compounds > 0 and g.random:chance(60) and g:compound(g.random:pick(g.compounds), 0)
  if g:has("Nil") and g.random:chance(10) then return ast.Nil() end
  return g:introduce(t or g.has_booleans and g.random:chance(50) and types.BOOL or INT, nil, -1)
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
---@return table needs
function Laboratory:broken(card)
  local g = self.g
  for try = 1, TRIES do
    local site, needs = self:subject(card.form), {}
    if not (card.odd or card.resizes) then return site, site.node, needs end
    local node = card.resizes and self:resized(site.node) or site.node
    local operand = card.odd and self:operands({ node = node, names = site.names })[card.odd]
    if operand then node = g.grower.replace(operand, self:odd_value(operand, needs)) end
    local root = self:observed(g.grower.replace(site, node), needs)
    local answer = sample.answer(g.language, g.roles:translate(root))
    if answer and answer.error or try == TRIES then return site, node, needs end
  end
end

---Puts a signal in an operand, or in its body if it is a function.
---@param operand plkit.Site
---@param needs table
---@return plkit.Node node that the operand is in
function Laboratory:signalled(operand, needs)
  local r = self.g.random
  if tree.function_parts(operand.node) and r:chance(50) then operand = self:operands(operand)[1] end
  return self.g.grower.replace(operand, r:pick(self.signals)(self, operand, needs))
end

---The order of two premises shows when both have signals. That of a premise and a check may need
---the premise to be the only one, as an earlier escape would hide both.
---@param card plkit.Card
---@param site plkit.Site
---@param needs table
---@return plkit.Node
function Laboratory:with_signals(card, site, needs)
  local r, node = self.g.random, site.node
  local function operands()
    return self:operands { node = node, names = site.names }
  end
  local places = {}
  for i, operand in ipairs(operands()) do
    places[#places + 1] = (i ~= card.odd or tree.function_parts(operand.node)) and i or nil
  end
  local few = (card.odd or card.resizes) and 1 or 2
  for _, i in ipairs(r:sample(places, r:chance(70) and few or #places)) do
    node = self:signalled(operands()[i], needs)
  end
  return node
end

---Puts a program inside what its signals need, and makes its answer tell of them.
---@param root plkit.Node
---@param needs table
---@return plkit.Node
function Laboratory:observed(root, needs)
  local g = self.g
  if root.kind == "Prog" then return ast.Prog(root[1], self:observed(root[2], needs)) end
  if needs.handler then root = ast.Try(root, g:lambda({ FREE }, ast.Id(FREE))) end
  if needs.exit then root = ast.Vcc(EXIT, root) end
  if not needs.clock then return root end
  local read = needs.clock.read
  local answer = g.random:chance(65) and g:sequence { root, read } or ast.Add(root, read)
  return g:let(CLOCK, needs.clock.initial, answer)
end

---It may raise, as a form may refuse its new operands.
---@return plkit.Node?
function Laboratory:experiment()
  local r, grower = self.g.random, self.g.grower
  if #self.deck == 0 then self.deck = r:sample(self.cards, #self.cards) end
  local card = table.remove(self.deck)
  if not card then return nil end
  local site, node, needs = self:broken(card)
  if card.signals then
    node = self:with_signals(card, { node = node, names = site.names }, needs)
  end
  local root = self:observed(grower.replace(site, node), needs)
  return self.g:has("Prog") and root.kind ~= "Prog" and ast.Prog({}, root) or root
end

---@param g plkit.Maker
---@return plkit.Laboratory
return function(g)
  local self = setmetatable(
    { g = g, subjects = {}, alone = {}, cards = {}, deck = {}, signals = {} },
    Laboratory
  )
  local function offer(weight, signal)
    for _ = 1, weight or 0 do
      table.insert(self.signals, signal)
    end
  end
  offer(1, self.failure)
  offer(g.can_tick and 7 or 0, self.effect)
  offer(g.can_jump and 4 or 0, self.jump)
  offer(g.can_throw and 3 or 0, self.throw)
  offer(#g.own_forms > 0 and 3 or 0, self.own)
  return self
end
