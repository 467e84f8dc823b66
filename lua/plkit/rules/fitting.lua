-- Where a phrase may stand: which sorts it fits, at what cost, and beside which operators. These are
-- methods of plkit.PhraseReader.

local phrase = require("plkit.rules.phrase")

local Fitting = {}
Fitting.__index = Fitting

-- Costs: of an operation or a call; and of a term that may not be of the sort that is wanted, as it is of
-- a wider or of just an overlapping one.
local OPERATION, WIDER, OVERLAPPING = 1, 2, 4
Fitting.OPERATION = OPERATION

---What it costs to take a phrase as one of a sort, if it can be.
---@param found plkit.Phrase
---@param wanted string
---@return number?
function Fitting:fit(found, wanted)
  local sorts, own = self.grammar.sorts, found.sort
  if own == wanted then return 0 end
  found = phrase.ungrouped(found)
  if wanted == "conjunct" and (own == "premise" or own == "conjunction") then return 0 end
  if wanted == "premise" or wanted == "conjunct" then
    return sorts.named[own] and sorts:is_subsort(own, "b") and 0 or nil
  end
  if not sorts.named[wanted] and wanted ~= "any" then return nil end
  if found.type == "unknown" then return 0 end
  if found.type == "name" or found.type == "words" then
    local is_free = self.mode ~= "rule" or found.type == "words"
    if wanted == "any" then return is_free and 0 or nil end
    return (sorts:only(wanted, "name") or is_free and sorts:leaf_in(wanted, "name")) and 0 or nil
  end
  if not sorts.named[own] then return nil end
  if wanted == "any" then return sorts.named[own].kind ~= "item" and 0 or nil end
  if found.type == "literal" or found.production and found.production.role == "term" then
    return sorts:within(wanted)[own] and 0 or nil
  end
  if sorts:is_subsort(own, wanted) then return 0 end
  return sorts:is_subsort(wanted, own) and WIDER
    or sorts:overlap(own, wanted) and OVERLAPPING
    or nil
end

---The two sides of `=` must be of one sort. Where one is a metavariable, that is its sort.
---@param a plkit.Phrase
---@param b plkit.Phrase
---@return number? cost
---@return string? sort
function Fitting:agree(a, b)
  local sorts, least, chosen = self.grammar.sorts, nil, nil
  for _, pair in ipairs { { a, b }, { b, a } } do
    local own, other = phrase.ungrouped(pair[1]), phrase.ungrouped(pair[2])
    local cost = sorts.named[own.sort] and self:fit(other, own.sort)
    local is_term = own.production and own.production.role == "term"
    if cost and is_term then cost = cost + (other.production and 3 or 10) * OPERATION end
    if cost and cost < (least or math.huge) then
      least, chosen = cost, own.sort
    end
  end
  return least, chosen
end

---May an operand stand beside an operator without brackets?
---@param own plkit.Production
---@param operand plkit.Phrase
---@param side "left"|"right"
---@return boolean
function Fitting:binds(own, operand, side)
  local sorts, inner = self.grammar.sorts, operand.production
  if
    own.role == "judgement"
    or own.role == "premise"
    or not (inner and sorts:is_open(own, side))
  then
    return true
  end
  local level, to_right = sorts:level(own)
  local edge = side == "left" and operand.right or operand.left
  if (own.role == "term") ~= (inner.role == "term") and level < math.huge then return true end
  return edge == math.huge or edge > level or edge == level and to_right == (side == "right")
end

---@param own plkit.Production
---@param made plkit.Phrase with its holes
---@param side "left"|"right"
---@return number
function Fitting:edge(own, made, side)
  if not self.grammar.sorts:is_open(own, side) then return math.huge end
  local operand = made[side == "left" and 1 or #made]
  local is_kin = operand.production and (operand.production.role == "term") == (own.role == "term")
  return math.min(self.grammar.sorts:level(own), is_kin and operand[side] or math.huge)
end

return Fitting
