-- Random trees straight from a language's templates, and the places in a tree where one can go.
-- Nothing here knows what a form means, so it serves every form of every language.

local core = require("plkit.core")
local layouts_of = require("plkit.syntax.layout")
local lexicon = require("plkit.syntax.lexicon")
local spelling = require("plkit.text.spelling")
local template = require("plkit.syntax.template")
local tree = require("plkit.tree")

---@class plkit.Grower
---@field language plkit.Language
---@field layouts plkit.Layouts
---@field random plkit.Random
---@field names string[]
---@field forms plkit.Form[] all that it can write
---@field slots table<plkit.Form, plkit.Piece[]> for each, what its operands and holes take
---@field standing table<string, plkit.Form[]> those that can stand where each rule is wanted
---@field height table<plkit.Form, integer> of the lowest tree with that form at its root
---@field examples table<plkit.Piece, any[]> for each token
local Grower = {}
Grower.__index = Grower

---A node in a tree, with the way to it from the root.
---@class plkit.Site
---@field node plkit.Node
---@field rule string? that is wanted there
---@field names string[] that are known to be in scope there
---@field parent plkit.Site?
---@field position integer? among its parent's parts
---@field item integer? in that part, if it is a list

-- What to try for a token that gives no examples.
local GUESSES = { 1, 2, 0, 3, 10, 101, "a", "b", "x", "A", "ff", "", "true", "1.5" }

---@param token plkit.Piece
---@return any[] values that it reads back
local function examples_of(token)
  local found = {}
  for _, guess in ipairs(token.examples or GUESSES) do
    local ran, value = pcall(function()
      return (token.pattern * -1):match(token.write(guess))
    end)
    found[#found + 1] = ran and value or nil
  end
  return found
end

---@param piece plkit.Piece
---@return plkit.Piece[] holes one item's, if it is a list
local function holes_in(piece)
  return piece.type == "list" and template.holes(piece.item) or { piece }
end

---@param piece plkit.Piece
---@return number
function Grower:least_height(piece)
  if piece.min == 0 then return 0 end -- the list may be empty
  local height = 0
  for _, hole in ipairs(holes_in(piece)) do
    local lowest = template.rule_of(hole) and math.huge or 0
    for _, form in ipairs(self.standing[template.rule_of(hole)] or {}) do
      lowest = math.min(lowest, self.height[form] or math.huge)
    end
    if hole.type == "pattern" and #self.examples[hole] == 0 then lowest = math.huge end
    height = math.max(height, lowest)
  end
  return height
end

---Finds the height of each form that has a tree at all.
function Grower:measure()
  repeat
    local changed = false
    for _, form in ipairs(self.forms) do
      local height = 1
      for _, slot in ipairs(self.slots[form]) do
        height = math.max(height, self:least_height(slot) + 1)
      end
      if height < (self.height[form] or math.huge) then
        self.height[form], changed = height, true
      end
    end
  until not changed
end

---Can a form be written where a rule is wanted?
---@param form plkit.Form
---@param rule string?
---@return boolean
function Grower:fits(form, rule)
  return rule ~= nil and self.layouts:route(rule, self.layouts.rule_of[form]) ~= nil
end

---@param rule string
---@param height integer
---@param names string[]
---@return plkit.Node
function Grower:node(rule, height, names)
  local low, lowest = {}, nil
  for _, form in ipairs(self.standing[rule]) do
    local own = self.height[form]
    if own and own <= height then low[#low + 1] = form end
    if own and (not lowest or own < self.height[lowest]) then lowest = form end
  end
  return self:instance(low[1] and self.random:pick(low) or lowest, height, names)
end

---@param hole plkit.Piece
---@param height integer
---@param names string[]
---@return any
function Grower:hole(hole, height, names)
  local r = self.random
  if hole.type == "pattern" then return r:pick(self.examples[hole]) end
  if hole.name == "name" then return r:pick(#names > 0 and r:chance(70) and names or self.names) end
  if hole.name ~= "number" then return self:node(hole.name, height, names) end
  local bits = self.language.integers.bits or 64
  if bits < 5 then return r:between(0, (1 << bits - 1) - 1) end -- 9 would not fit
  return r:between(0, r:chance(50) and 3 or 9)
end

---What goes into one of a form's slots.
---@param slot plkit.Piece
---@param height integer
---@param names string[]
---@return any
function Grower:part(slot, height, names)
  if slot.type ~= "list" then return self:hole(slot, height, names) end
  local items, count = {}, slot.min + self.random:pick { 0, 1, 1, 1, 2, 2, 3 }
  if self:least_height { type = "list", item = slot.item } == math.huge then return items end
  if height < 0 then count = slot.min end -- or lists of lists might never end
  for _ = 1, math.min(count, slot.max, math.max(slot.min, 3)) do
    for _, hole in ipairs(holes_in(slot)) do
      items[#items + 1] = self:hole(hole, height, names)
    end
  end
  return items
end

---It raises if the form refuses its parts.
---@param form plkit.Form
---@param parts any[]
---@return plkit.Node
function Grower:build(form, parts)
  local plain = form.direct and tree.close(form.direct, parts)
  if plain and self.layouts:choose(plain) == form then return plain end
  return tree.close(form, parts)
end

---@param form plkit.Form
---@param height integer
---@param names string[]
---@param inner plkit.Node? to put into one of its holes, if any can take it
---@return plkit.Node
function Grower:instance(form, height, names, inner)
  local slots, parts, homes = self.slots[form], {}, {}
  local inner_form = inner and self.layouts:choose(inner)
  for position, slot in ipairs(slots) do
    local bound = tree.bound_in(form, parts, position)
    local seen = table.move(names, 1, #names, #bound + 1, bound)
    parts[position] = self:part(slot, height - 1, seen)
    local is_plain = #holes_in(slot) == 1 and (slot.type ~= "list" or #parts[position] > 0)
    if inner_form and is_plain and self:fits(inner_form, template.rule_of(holes_in(slot)[1])) then
      homes[#homes + 1] = position
    end
  end
  local home = homes[1] and self.random:pick(homes)
  if home and slots[home].type == "list" then
    parts[home][self.random:between(1, #parts[home])] = inner
  elseif home then
    parts[home] = inner
  end
  return self:build(form, parts)
end

---The sites right below one.
---@param site plkit.Site
---@return plkit.Site[]
function Grower:below(site)
  local head, parts = tree.open(site.node)
  local slots, sites = self.slots[self.layouts:choose(site.node, site.rule)] or {}, {}
  tree.each_kid(parts, function(kid, position, item)
    local holes = slots[position] and holes_in(slots[position]) or {}
    local names = tree.bound_in(head, parts, position)
    sites[#sites + 1] = {
      node = kid,
      rule = template.rule_of(holes[((item or 1) - 1) % math.max(#holes, 1) + 1]),
      names = table.move(site.names, 1, #site.names, #names + 1, names),
      parent = site,
      position = position,
      item = item,
    }
  end)
  return sites
end

---@param root plkit.Node
---@return plkit.Site[] sites parents first
function Grower:sites(root)
  local sites = { { node = root, rule = self.language.start, names = {} } }
  for _, site in ipairs(sites) do
    local below = self:below(site)
    table.move(below, 1, #below, #sites + 1, sites)
  end
  return sites
end

---@param site plkit.Site
---@param node plkit.Node
---@return plkit.Node root with the node in that site
function Grower.replace(site, node)
  while site.parent do
    local head, parts = tree.open(site.parent.node)
    if site.item then
      parts[site.position][site.item] = node
    else
      parts[site.position] = node
    end
    site, node = site.parent, tree.close(head, parts)
  end
  return node
end

---The form that writes a node, as far as the node tells.
---@param node plkit.Node
---@return plkit.Form?
function Grower:form_of(node)
  return core.written(node) or self.layouts:choose(node)
end

---@param form plkit.Form
---@param rule string
function Grower:add(form, rule)
  local slots = {}
  for position = 1, template.OPERANDS[form.role] do
    slots[position] = { type = "hole", name = rule }
  end
  local holes = template.holes(form.pieces)
  self.slots[form] = table.move(holes, 1, #holes, #slots + 1, slots)
  template.each(form.pieces, function(piece)
    if piece.type == "pattern" then self.examples[piece] = examples_of(piece) end
  end)
  if not form.alias then table.insert(self.forms, form) end
end

---@param language plkit.Language
---@param candidates string[]
---@return string[] those that generated programs may use as names
function Grower.names_among(language, candidates)
  local valid, name = {}, lexicon.of(language).whole_name
  for _, candidate in ipairs(candidates) do
    local usable = name:match(candidate) and language.lexicon.generated:match(candidate)
    valid[#valid + 1] = usable and candidate or nil
  end
  return valid
end

---@param language plkit.Language
---@return plkit.Grower
function Grower.of(language)
  local self = setmetatable({ language = language, layouts = layouts_of(language) }, Grower)
  self.forms, self.slots, self.standing, self.height, self.examples = {}, {}, {}, {}, {}
  local names =
    Grower.names_among(language, { "x", "y", "f", "X", "Y", "F", "$x", "$y", "'a", "'b" })
  self.names = table.move(names, 1, 3, 1, {})
  local rules = spelling.sorted_keys(language.rules)
  for _, rule in ipairs(rules) do
    for _, form in ipairs(language.rules[rule]) do
      if self.layouts.rule_of[form] and not form.passes then self:add(form, rule) end
    end
  end
  for _, rule in ipairs(rules) do
    self.standing[rule] = {}
    for _, form in ipairs(self.forms) do
      if self:fits(form, rule) then table.insert(self.standing[rule], form) end
    end
  end
  self:measure()
  return self
end

return Grower
