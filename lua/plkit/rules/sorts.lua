-- The sorts of a language, and how they relate.

local sorts = {}

---A token, a hole or a list in a production.
---@class plkit.Part
---@field token string? as it is written
---@field spellings string[]? that rule text may use for it
---@field sort string? of a hole, or of a list's items
---@field separator plkit.Part[]? of a list
---@field min integer? of its items, as is `max`
---@field max number?
---@field before plkit.Part[]? the tokens around a list that may be left out, as is `after`
---@field after plkit.Part[]?
---@field gap boolean? does a space follow that?
---@field spaced boolean? does one come before the part?
---@field slot plkit.JudgementSlot? of a judgement's hole

---One way to write a term, or anything else that rule text can say.
---@class plkit.Production: plkit.RuleSpan
---@field role "term"|"operation"|"call"|"judgement"|"premise"
---@field sort string
---@field parts plkit.Part[]
---@field holes plkit.Part[] those that are not tokens
---@field constructor string? of a term: the same for all that differ only in their letters
---@field fields {index: integer, is_single: boolean?}[]? for each hole, unless that is its own place
---@field form plkit.Form? in Lua, that it comes from
---@field view boolean? is it a value that the VM has too, whose class is its constructor?
---@field kind string? of node, if it is just that kind's constructor
---@field level number? of an operation

---@class plkit.Sort
---@field name string
---@field letter string? by which text knows it, if that is not its name: see library.lua
---@field unwritten string? a class of values that it holds, and that have no notation
---@field number integer from 0
---@field kind "integer"|"boolean"|"address"|"name"|"map"|"terms"|"item"
---@field includes string[] the sorts that are productions of it
---@field productions plkit.Production[]
---@field key string? of a map, as is `value`
---@field value string?
---@field may_be_repeated boolean? does it come from this very language's forms in Lua?
---@field built_in "variable"|"read"|"function"|nil the primitive that looks in such a map of the machine's own

---@class plkit.Sorts
---@field [integer] plkit.Sort in order
---@field named table<string, plkit.Sort>
---@field levels table<plkit.Production, number> a higher one binds tighter
---@field to_right table<plkit.Production, boolean>
---@field known table answers that hold until a sort changes
local Sorts = {}
Sorts.__index = Sorts

---@param list any[]
---@return any[]
local function copied(list)
  return table.move(list, 1, #list, 1, {})
end

---@param name string
---@param kind string
---@param may_hide boolean? then that is only its letter, which another sort may take
---@return plkit.Sort
function Sorts:add(name, kind, may_hide)
  local sort = { name = name, kind = kind, includes = {}, productions = {}, number = #self }
  if may_hide then
    sort.letter, sort.name = name, name .. "°"
  end
  self[#self + 1], self.named[name], self.named[sort.name] = sort, sort, sort
  self:forget()
  return sort
end

function Sorts:forget()
  self.known = { within = {}, productions = {}, subsort = {}, overlaps = {}, only = {} }
end

---@param name string
---@return string[]|table<string, true> sorts it, and all that it includes
function Sorts:within(name)
  local within = self.known.within[name]
  if within then return within end
  within = { name, [name] = true }
  for _, outer in ipairs(within) do
    for _, inner in ipairs(self.named[outer].includes) do
      if not within[inner] then
        within[inner], within[#within + 1] = true, inner
      end
    end
  end
  self.known.within[name] = within
  return within
end

---@param name string
---@return plkit.Production[] productions its own, and those of the sorts that it includes
function Sorts:productions(name)
  local all = self.known.productions[name]
  if all then return all end
  all = {}
  for _, inner in ipairs(self:within(name)) do
    local own = self.named[inner].productions
    table.move(own, 1, #own, #all + 1, all)
  end
  self.known.productions[name] = all
  return all
end

---@param name string
---@return boolean leaf are its terms integers, booleans, addresses, names or maps?
function Sorts:is_leaf(name)
  local kind = self.named[name].kind
  return kind ~= "terms" and kind ~= "item"
end

---@param name string
---@param kind string
---@return string? sort the first of that kind that it includes
function Sorts:leaf_in(name, kind)
  for _, inner in ipairs(self:within(name)) do
    if self.named[inner].kind == kind then return inner end
  end
  return nil
end

---@param name string
---@param kind string
---@return string? sort the one of that kind that it is, or that it is another letter for
function Sorts:only(name, kind)
  local known = self.known.only[kind] or {}
  self.known.only[kind] = known
  if self.named[name] and known[name] == nil then
    local leaf = self:leaf_in(name, kind)
    known[name] = leaf and self:is_subsort(name, leaf) and leaf or false
  end
  return known[name] or nil
end

---@param production plkit.Production
---@param others plkit.Production[]
---@param holds fun(inner: string, outer: string): boolean
---@return boolean covered does one of the others allow all that it does?
local function is_covered(production, others, holds)
  for _, other in ipairs(others) do
    local fits = other.constructor == production.constructor
    for i, hole in ipairs(fits and other ~= production and production.holes or {}) do
      fits = fits and other.holes[i] ~= nil and holds(hole.sort, other.holes[i].sort)
    end
    if fits then return true end
  end
  return false
end

---Does `outer` allow every term of `inner`? What is being asked is assumed meanwhile, as sorts recur.
---@param inner string
---@param outer string
---@return boolean
function Sorts:is_subsort(inner, outer)
  if self:within(outer)[inner] then return true end
  local known, assumed = self.known.subsort, {}
  local answer = known[inner .. " " .. outer]
  if answer ~= nil then return answer end
  local function holds(a, b)
    local pair = a .. " " .. b
    if self:within(b)[a] or assumed[pair] then return true end
    if known[pair] ~= nil then return known[pair] end
    local fits = true
    assumed[pair] = true
    for _, sort in ipairs(self:within(a)) do
      fits = fits
        and (self:within(b)[sort] or not (self:is_leaf(sort) or self.named[sort].unwritten))
    end
    for _, production in ipairs(self:productions(a)) do
      fits = fits and is_covered(production, self:productions(b), holds)
    end
    if not fits then
      known[pair], assumed[pair] = false, nil
    end
    return fits
  end
  known[inner .. " " .. outer] = holds(inner, outer)
  return known[inner .. " " .. outer]
end

---@param name string
---@return table<string, true> heads its leaf sorts and its constructors
function Sorts:heads(name)
  local heads = self.known.overlaps[name]
  if heads then return heads end
  heads = {}
  for _, inner in ipairs(self:within(name)) do
    heads[inner] = self:is_leaf(inner) or nil
    if self.named[inner].unwritten then heads[self.named[inner].unwritten] = true end
  end
  for _, production in ipairs(self:productions(name)) do
    heads[production.constructor] = true
  end
  self.known.overlaps[name] = heads
  return heads
end

---Might a term be of both?
---@param a string
---@param b string
---@return boolean
function Sorts:overlap(a, b)
  local others = self:heads(b)
  for head in pairs(self:heads(a)) do
    if others[head] then return true end
  end
  return false
end

---Does a term's production start or end with a hole that could hold another like it?
---@param production plkit.Production
---@param side "left"|"right"
---@return boolean
function Sorts:is_open(production, side)
  local part = production.parts[side == "left" and 1 or #production.parts]
  if not part.sort or part.separator then return false end
  return production.role ~= "term" or self:within(part.sort)[production.sort] == true
end

-- The level of a form that `precedence` does not list, unless it ends in a token or a name.
sorts.LOOSEST = -1e6

---@param production plkit.Production
---@return number level
---@return boolean to_right does it group to the right?
function Sorts:level(production)
  local level = production.level or self.levels[production]
  if level then return level, self.to_right[production] == true end
  for _, sort in ipairs(self) do -- `v :: v` is written as `e :: e` is
    for _, other in ipairs(sort.productions) do
      local is_alike = other.constructor == production.constructor and self.levels[other]
      if is_alike and self:overlap(production.sort, sort.name) then return self:level(other) end
    end
  end
  if self:is_open(production, "right") then return sorts.LOOSEST, true end
  return math.huge, false
end

---@param name string
---@return string[]|table<string, true> sorts those whose terms may be parts of one of its terms
function Sorts:reachable(name)
  local found = { name, [name] = true }
  local function reach(other)
    if not found[other] then
      found[other], found[#found + 1] = true, other
    end
  end
  for _, outer in ipairs(found) do
    for _, inner in ipairs(self.named[outer].includes) do
      if self:is_readable(inner) then reach(inner) end
    end
    for _, production in ipairs(self.named[outer].productions) do
      for _, hole in ipairs(self:can_write(production) and production.holes or {}) do
        reach(hole.sort)
      end
    end
  end
  return found
end

---@param name string
---@return boolean readable false for addresses and maps, which only a run makes
function Sorts:is_readable(name)
  return not (self:only(name, "address") or self:only(name, "map"))
end

---Can a program hold it?
---@param production plkit.Production
---@return boolean
function Sorts:can_write(production)
  for _, hole in ipairs(production.holes) do
    if not self:is_readable(hole.sort) then return false end
  end
  return not (production.view or production.kind)
end

---@param parent plkit.Sorts? to start from
---@return plkit.Sorts
function sorts.new(parent)
  local self = setmetatable({ named = {}, levels = {}, to_right = {} }, Sorts)
  if not parent then
    self:add("n", "integer")
    self:add("b", "boolean")
    self:add("x", "name")
    self:add("a", "address")
    return self
  end
  for _, old in ipairs(parent) do
    local sort = self:add(old.name, old.kind)
    sort.includes, sort.productions = copied(old.includes), copied(old.productions)
    sort.key, sort.value, sort.built_in = old.key, old.value, old.built_in
    sort.letter, sort.unwritten = old.letter, old.unwritten
  end
  for letter, old in pairs(parent.named) do
    self.named[letter] = self.named[old.name]
  end
  for production, level in pairs(parent.levels) do
    self.levels[production], self.to_right[production] = level, parent.to_right[production]
  end
  return self
end

return sorts
