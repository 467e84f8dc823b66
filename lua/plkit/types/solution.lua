-- ψ: the unknown types of one check, and what has been found out about them.

local terms = require("plkit.types.terms")
local tree = require("plkit.tree")

-- No form can have this name.
local UNKNOWN = { name = "?", is_tree = true }

---@class plkit.Solution
---@field count integer of unknowns, which are numbered from 1
---@field solved table<integer, plkit.Node>
---@field oldest table<integer, integer> the first unknown whose solution leads to each, or itself
---@field changes integer[] each unknown when it was made, and again, negated, when it was solved
local Solution = {}
Solution.__index = Solution

---@return plkit.Node
function Solution:fresh()
  local number = self.count + 1
  self.count, self.oldest[number], self.changes[#self.changes + 1] = number, number, number
  return tree.close(UNKNOWN, { number })
end

---Follows solved unknowns at the root only.
---@param t plkit.Node
---@return plkit.Node
---@return integer? number if it is an unknown
function Solution:head(t)
  while t.kind == UNKNOWN.name do
    local number = t[1]
    if not self.solved[number] then return t, number end
    t = self.solved[number]
  end
  return t, nil
end

---The type with all that is known filled in.
---@param root plkit.Node
---@param others table<integer, plkit.Node>? to put in place of some unsolved unknowns
---@return plkit.Node
function Solution:resolve(root, others)
  local done = {}
  local function resolve(given, depth)
    local t, number = self:head(given)
    if number then return others and others[number] or t end
    terms.check_measures(0, depth)
    done[t] = done[t] or terms.map(t, function(kid)
      return resolve(kid, depth + 1)
    end)
    return done[t]
  end
  return self.count > 0 and resolve(root, 1) or root
end

---The type with its unknowns numbered anew, from the left. It is only for showing.
---@param root plkit.Node
---@return plkit.Node
function Solution:renumbered(root)
  local new, count = {}, 0
  local function renumber(t)
    if t.kind ~= UNKNOWN.name then return terms.map(t, renumber) end
    if not new[t[1]] then
      count = count + 1
      new[t[1]] = tree.close(UNKNOWN, { count })
    end
    return new[t[1]]
  end
  return self.count > 0 and renumber(self:resolve(root)) or root
end

---@param root plkit.Node
---@return table<integer, plkit.Node> unsolved the unknowns that it leads to, by number
function Solution:unknowns_in(root)
  local found, seen, pending = {}, {}, { root }
  local function reach(kid)
    pending[#pending + 1] = kid
  end
  while #pending > 0 do
    local t, number = self:head(table.remove(pending))
    if number then
      found[number] = t
    elseif not seen[t] then
      seen[t] = true
      tree.each_kid(select(2, terms.open(t)), reach)
    end
  end
  return found
end

---@param number integer
---@param t plkit.Node
---@return boolean solved false if the unknown occurs in the type
function Solution:solve(number, t)
  local inside = self:unknowns_in(t)
  if inside[number] then return false end
  for other in pairs(inside) do
    self.oldest[other] = math.min(self.oldest[other], self.oldest[number])
  end
  self.solved[number], self.changes[#self.changes + 1] = t, -number
  return true
end

---Makes two types the same. Of two unknowns, it is the first that is solved.
---@param first plkit.Node
---@param second plkit.Node
---@return plkit.Node? left unless it succeeds: the parts that cannot be the same
---@return plkit.Node? right
function Solution:unify(first, second)
  local pending, visits = { { first, second } }, 0
  while #pending > 0 do
    local pair = table.remove(pending)
    local a, a_number = self:head(pair[1])
    local b, b_number = self:head(pair[2])
    visits = visits + 1
    terms.check_measures(visits, 0)
    if a_number or b_number then
      local is_same = a_number == b_number
      if not (is_same or self:solve(a_number or b_number, a_number and b or a)) then return a, b end
    elseif not rawequal(a, b) then
      local kids = terms.zip(a, b)
      if not kids then return a, b end
      for i = #kids, 1, -1 do
        pending[#pending + 1] = kids[i]
      end
    end
  end
  return nil
end

---The unknowns of a type that are not free in a context, in order of their numbers. A type can share
---an unknown with the context only by way of one that is as old as that, so no search of it is needed.
---@param t plkit.Node
---@param made integer how many unknowns there were when the context was made
---@return plkit.Node[]
function Solution:newer_than(t, made)
  local found = {}
  for number, unknown in pairs(self:unknowns_in(t)) do
    if self.oldest[number] > made then found[#found + 1] = unknown end
  end
  table.sort(found, function(a, b)
    return a[1] < b[1]
  end)
  return found
end

---Forgets the solutions that have been found since there were so many changes.
---@param count integer
function Solution:undo(count)
  while #self.changes > count do
    self.solved[-table.remove(self.changes)] = nil
  end
end

---@return plkit.Solution
return function()
  return setmetatable({ count = 0, solved = {}, oldest = {}, changes = {} }, Solution)
end
