-- What experiments put into operands: plain values, and signals, which tell whether an operand ran,
-- and when. Each notes in `needs` what the whole program must be put inside for that.

local core = require("plkit.core")
local spelling = require("plkit.text.spelling")
local types = require("plkit.generate.types")

local ast = core.ast

-- Typed programs use none of these names.
local CLOCK, EXIT, FREE, OUTER = "t", "k", "u", "s"

---@class plkit.Needs
---@field clock plkit.Cell? a cell that effects write to
---@field exit boolean? a continuation
---@field handler boolean?
---@field call boolean? a function to return from
---@field name boolean? a binding
---@field free boolean? has a free name been used?
---@field failure string? the kind of another failure that has

---@alias plkit.Signal fun(self: plkit.Signals, operand: plkit.Site, needs: plkit.Needs): plkit.Node

---@class plkit.Signals
---@field g plkit.Maker
---@field failures table<string, plkit.Node> a small program for each kind of error that has been met
---@field escapes plkit.Signal[]
---@field weighted plkit.Signal[] all that the language has, each as many times as its weight
---@field values plkit.Signal[] one for each kind of value, and for the edges of each kind
local Signals = {}
Signals.__index = Signals

---Two ticks do not commute, so their order shows, and so does one that is lost or repeated.
---@type plkit.Signal
function Signals:effect(operand, needs)
  local g = self.g
  needs.clock = needs.clock or g:cell(CLOCK)
  local next_time = g:contrast(ast.Num(g.random:between(1, 9)), needs.clock.read)
  return g:sequence { needs.clock.write(next_time), operand.node }
end

---What an escape carries: a number to know it by, or now and then another escape.
---@type plkit.Signal
function Signals:cargo(operand, needs)
  local r = self.g.random
  return r:chance(15) and r:pick(self.escapes)(self, operand, needs) or ast.Num(r:between(10, 99))
end

---@type plkit.Signal
function Signals:jump(operand, needs)
  needs.exit = true
  return self.g:call(EXIT, self:cargo(operand, needs))
end

---@type plkit.Signal
function Signals:throw(operand, needs)
  needs.handler = true
  return ast.Throw(self:cargo(operand, needs))
end

---@type plkit.Signal
function Signals:leave(operand, needs)
  needs.call = true
  return ast.Return(self:cargo(operand, needs))
end

---Each failure in a program is of another kind, so that it shows which one came first.
---@type plkit.Signal
function Signals:failure(_, needs)
  local r, kinds = self.g.random, {}
  for _, kind in ipairs(spelling.sorted_keys(self.failures)) do
    kinds[#kinds + 1] = kind ~= needs.failure and kind or nil
  end
  if not kinds[1] or not needs.free and (needs.failure or r:chance(50)) then
    needs.free = true
    return ast.Id(FREE)
  end
  needs.failure = r:pick(kinds)
  return self.failures[needs.failure]
end

---One of the language's own forms, around the operand if it can be. It may print, say.
---@type plkit.Signal
function Signals:own(operand)
  local g = self.g
  return g.grower:instance(g.random:pick(g.own_forms), 2, operand.names, operand.node)
end

---The operand, after a use of a name from outside, which fails if its environment is lost.
---@type plkit.Signal
function Signals:scoped(operand, needs)
  needs.name = true
  return self.g:let(FREE, ast.Id(OUTER), operand.node)
end

---@type plkit.Signal
function Signals.continuation(_, _, needs)
  needs.exit = true
  return ast.Id(EXIT)
end

---Puts a program inside what its signals need, and makes its answer tell of them.
---@param root plkit.Node
---@param needs plkit.Needs
---@return plkit.Node
function Signals:observed(root, needs)
  local g = self.g
  if root.kind == "Prog" then return ast.Prog(root[1], self:observed(root[2], needs)) end
  if needs.name then root = g:let(OUTER, ast.Num(0), root) end
  -- Only a `return` that ends the right function skips the first addition and not the second.
  if needs.call then
    local body = ast.Add(ast.Num(100), root)
    root = ast.Add(ast.Num(1000), g:call(g:lambda({ FREE }, body), ast.Num(0)))
  end
  if needs.handler then root = ast.Try(root, g:lambda({ FREE }, ast.Id(FREE))) end
  if needs.exit then root = ast.Vcc(EXIT, root) end
  if not needs.clock then return root end
  local read = needs.clock.read
  local answer = g.random:chance(65) and g:sequence { root, read } or ast.Add(root, read)
  return g:let(CLOCK, needs.clock.initial, answer)
end

---@param g plkit.Maker
---@return plkit.Signal[]
local function plain_values(g)
  local values = {}
  local function offer(kind, node)
    if not g:has(kind) then return end
    values[#values + 1] = function()
      return node
    end
  end
  offer("Num", ast.Num(0))
  offer("Num", ast.Num(1))
  offer("True", ast.True())
  offer("False", ast.False())
  offer("Nil", ast.Nil())
  for _, kind in ipairs(g.compounds) do
    values[#values + 1] = function()
      return g:introduce(g:compound(kind, 0, types.INT), nil, -1)
    end
  end
  values[#values + 1] = g.can_jump and Signals.continuation or nil
  return values
end

---@param g plkit.Maker
---@return plkit.Signals
return function(g)
  local self = setmetatable({ g = g, failures = {}, escapes = {}, weighted = {} }, Signals)
  local function offer(is_possible, weight, signal)
    if not is_possible then return end
    for _ = 1, weight do
      table.insert(self.weighted, signal)
    end
  end
  local can_return = g.is_typed
    and g:has_functions()
    and g:has("Return")
    and g:has("Fun", 1)
    and g:has("Add")
  self.escapes[1] = g.can_jump and Signals.jump or nil
  self.escapes[#self.escapes + 1] = g.can_throw and Signals.throw or nil
  self.escapes[#self.escapes + 1] = can_return and Signals.leave or nil
  offer(true, g.can_tick and 3 or 1, Signals.failure)
  offer(g.can_tick, 7, Signals.effect)
  offer(g.can_jump, 4, Signals.jump)
  offer(g.can_throw, 3, Signals.throw)
  offer(can_return, 1, Signals.leave)
  offer(#g.own_forms > 0, 3, Signals.own)
  self.values = plain_values(g)
  return self
end
