-- Makes the order of a rule's premises and checks show in a program's answer.
--
-- It takes one use of one form from a program that works, and disturbs its operands. One may get
-- a value of another kind, or a list another length, so that a check fails. The others get an
-- effect, an escape or a failure, which tells whether they ran, and when. That serves every form
-- alike, so there is no scenario for any one bug.

local core = require("plkit.core")
local tree = require("plkit.tree")
local types = require("plkit.generate.types")

local ast, INT = core.ast, types.INT

-- Typed programs use none of these names.
local CLOCK, EXIT, FREE = "t", "k", "u"

local KEPT, SMALL = 12, 16

---@class plkit.Laboratory
---@field g plkit.Maker
---@field subjects table<plkit.Form, plkit.Sample[]> programs that use each form
---@field lottery plkit.Form[] those forms, each as many times as its weight
---@field signals (fun(self: plkit.Laboratory, operand: plkit.Site, needs: table): plkit.Node)[]
---@field clock plkit.Cell? what effects write to
local Laboratory = {}
Laboratory.__index = Laboratory

---All operators share one rule, and the more operands a form has, the more orders there are.
---@param form plkit.Form
---@param slots plkit.Piece[]
---@return integer
local function weight_of(form, slots)
  local operands = 0
  for _, slot in ipairs(slots) do
    operands = operands
      + (slot.item and 2 or (slot.name == "name" or slot.name == "number") and 0 or 1)
  end
  local is_operator = form.kind and core.kinds[form.kind].is_operator
  return is_operator and math.min(operands, 2) or math.min(operands, 3) ^ 2 // 1 | 0
end

---Notes a program that gives a value as a subject for the forms in it.
---@param made plkit.Sample
function Laboratory:keep(made)
  local grower, r = self.g.grower, self.g.random
  tree.walk(made.tree, function(node)
    local form = grower:form_of(node)
    if not grower.slots[form] then return end
    if not self.subjects[form] then
      self.subjects[form] = {}
      for _ = 1, core.is_expression(node) and weight_of(form, grower.slots[form]) or 0 do
        table.insert(self.lottery, form)
      end
    end
    local subjects = self.subjects[form]
    local slot = #subjects < KEPT and #subjects + 1 or r:between(1, KEPT)
    local is_better = not subjects[slot]
      or made.tree.size <= math.max(SMALL, subjects[slot].tree.size)
    if is_better then subjects[slot] = made end
  end)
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

---@return plkit.Node
function Laboratory:failure()
  local g = self.g
  return g:has("Id") and g.random:chance(50) and ast.Id(FREE) or g:fault() or ast.Id(FREE)
end

---One of the language's own forms, around the operand if it can be. It may print, say.
---@param operand plkit.Site
---@return plkit.Node
function Laboratory:own(operand)
  local g = self.g
  return g.grower:instance(g.random:pick(g.own_forms), 2, operand.names, operand.node)
end

---A value of any kind.
---@param operand plkit.Site
---@param needs table
---@return plkit.Node
function Laboratory:odd_value(operand, needs)
  local g = self.g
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

---Repeats or drops an item of the node's list, if it has one.
---@param node plkit.Node
---@return plkit.Node
function Laboratory:resized(node)
  local head, parts = tree.open(node)
  for _, part in ipairs(parts) do
    if type(part) == "table" and #part > 0 and self.g.random:chance(35) then
      table.remove(part)
    elseif type(part) == "table" and (#part == 0 or core.is_expression(part[1])) then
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

---@param node plkit.Node
---@param names string[]
---@param needs table
---@return plkit.Node
function Laboratory:disturbed(node, names, needs)
  local r, grower = self.g.random, self.g.grower
  local function operands()
    return self:operands { node = node, names = names }
  end
  local breaks_a_check = r:chance(self.g.is_pure and 75 or 60)
  if breaks_a_check and r:chance(40) then node = self:resized(node) end
  local count = #operands()
  local odd = breaks_a_check
    and r:chance(80)
    and math.min(r:between(1, count + 1), r:between(1, count + 1))
  for i = 1, count do
    if i == odd then node = grower.replace(operands()[i], self:odd_value(operands()[i], needs)) end
    if r:chance(i == odd and 15 or 70) then
      local operand = operands()[i]
      node = grower.replace(operand, r:pick(self.signals)(self, operand, needs))
    end
  end
  return node
end

---Puts a program inside what its signals need, and makes its answer tell of them.
---@param root plkit.Node
---@param needs table
---@return plkit.Node
function Laboratory:observed(root, needs)
  local g = self.g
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
  if #self.lottery == 0 then return nil end
  local form, found, needs = r:pick(self.lottery), {}, {}
  for _, site in ipairs(grower:sites(r:pick(self.subjects[form]).tree)) do
    found[#found + 1] = grower:form_of(site.node) == form and site or nil
  end
  local site = r:pick(found)
  local root = grower.replace(site, self:disturbed(site.node, site.names, needs))
  if root.kind ~= "Prog" then return self:observed(root, needs) end
  return ast.Prog(root[1], self:observed(root[2], needs))
end

---@param g plkit.Maker
---@return plkit.Laboratory
return function(g)
  local self = setmetatable({ g = g, subjects = {}, lottery = {}, signals = {} }, Laboratory)
  local function offer(weight, signal)
    for _ = 1, weight or 0 do
      table.insert(self.signals, signal)
    end
  end
  offer(1, self.failure)
  offer(g.can_tick and 5 or 0, self.effect)
  offer(g.can_jump and 2 or 0, self.jump)
  offer(g.can_throw and 2 or 0, self.throw)
  offer(#g.own_forms > 0 and 3 or 0, self.own)
  return self
end
