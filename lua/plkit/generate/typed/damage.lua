-- Small changes to a well-typed program, each of which may well break one premise of one rule.

local core = require("plkit.core")
local tree = require("plkit.tree")

-- The courses' interpreters show a record of more fields than this in an order of their own.
local LONGEST_LIST = 4

---Gives what to put in the site, or nil if the change does not apply there.
---@alias plkit.Damage fun(garden: plkit.Garden, specimen: plkit.Specimen, site: plkit.Site): plkit.Node?

---@type plkit.Damage
local function replace(garden, specimen, site)
  local g, fact = garden.g, specimen.survey.facts[site.node]
  if fact then
    local around = { donors = specimen.donors, spare = g.random:chance(25) and site.node or nil }
    return garden:grow(specimen.survey.J, fact.context, nil, g.random:between(0, 1), around)
  end
  local other = g.random:pick(specimen.sites)
  if other.rule == site.rule and g.random:chance(70) then return other.node end
  return site.rule and g.grower:node(site.rule, g.random:between(1, 2), specimen.names)
end

---All the operands change alike, for a rule that might only compare their types.
---@type plkit.Damage
local function replace_operands(garden, specimen, site)
  local fact, head, parts = specimen.survey.facts[site.node], tree.open(site.node)
  if not fact or #parts < 2 then return nil end
  local operand = garden:grow(specimen.survey.J, fact.context, nil, 0, {})
  for position, part in ipairs(parts) do
    if core.is_expression(part) then parts[position] = operand end
  end
  return tree.close(head, parts)
end

---@param parts any[]
---@param visit fun(holder: table, key: integer)
local function each_name(parts, visit)
  for position, part in ipairs(parts) do
    if type(part) == "string" then visit(parts, position) end
    if type(part) == "table" then each_name(part, visit) end
  end
end

---One name changes, here alone or all the way down.
---@type plkit.Damage
local function rename(garden, specimen, site)
  local r, places, head, parts = garden.g.random, {}, tree.open(site.node)
  each_name(parts, function(holder, key)
    places[#places + 1] = { holder, key }
  end)
  if not places[1] then return nil end
  local holder, key = table.unpack(r:pick(places))
  local old, new = holder[key], r:pick(specimen.names)
  if r:chance(20) then new = old:match("^%W*") .. "u" end
  if r:chance(60) then
    holder[key] = new
    return tree.close(head, parts)
  end
  return tree.rewrite(site.node, function(_, inner)
    each_name(inner, function(list, at)
      if list[at] == old then list[at] = new end
    end)
  end)
end

---A list loses an item, gains one, or has two change places.
---@type plkit.Damage
local function reshape(garden, specimen, site)
  local r, grower, head, parts = garden.g.random, garden.g.grower, tree.open(site.node)
  local position = r:between(1, math.max(#parts, 1))
  local list, slot = parts[position], (grower.slots[grower:form_of(site.node)] or {})[position]
  if type(list) ~= "table" or not (slot and slot.item) then return nil end
  local way, at = r:between(1, 5), r:between(1, math.max(#list, 1))
  if way <= 2 and #list > 0 then
    table.remove(list, at)
  elseif way == 3 and #list > 1 then
    table.insert(list, table.remove(list, 1))
  elseif #list < LONGEST_LIST then
    local new = r:chance(50) and list[at] or grower:part(slot, 2, specimen.names)[1]
    if core.is_node(new) and not core.is_expression(new) and r:chance(60) then
      new = rename(garden, specimen, { node = new }) or new
    end
    table.insert(list, r:between(1, #list + 1), new)
  end
  return tree.close(head, parts)
end

---Does each slot take what its part is: a list, a name, or something else?
---@param slots plkit.Piece[]
---@param parts any[]
---@return boolean
local function take_parts(slots, parts)
  if #slots ~= #parts then return false end
  for position, slot in ipairs(slots) do
    local part = parts[position]
    if (slot.item ~= nil) ~= (type(part) == "table") then return false end
    if (slot.name == "name") ~= (type(part) == "string") then return false end
  end
  return true
end

---The same parts go into another form that takes as many.
---@type plkit.Damage
local function recast(garden, _, site)
  local grower, _, parts = garden.g.grower, tree.open(site.node)
  local alike = {}
  for _, form in ipairs(grower.standing[site.rule] or {}) do
    if take_parts(grower.slots[form], parts) then alike[#alike + 1] = form end
  end
  return alike[1] and grower:build(garden.g.random:pick(alike), parts)
end

---@type plkit.Damage[]
local DAMAGES =
  { replace, replace, replace, rename, rename, reshape, reshape, reshape, recast, replace_operands }

---A program with one change in the site, or not far below it. It may raise.
---@param garden plkit.Garden
---@param specimen plkit.Specimen
---@param site plkit.Site
---@return plkit.Node? root
return function(garden, specimen, site)
  local r, grower = garden.g.random, garden.g.grower
  local below = grower:below(site)
  while below[1] and r:chance(site.parent and core.is_expression(site.node) and 55 or 70) do
    site = r:pick(below)
    below = core.is_expression(site.node) and r:chance(60) and {} or grower:below(site)
  end
  local is_operator = core.kinds[site.node.kind] and core.kinds[site.node.kind].is_operator
  for _ = 1, 4 do
    local damage = is_operator and r:chance(50) and replace_operands or r:pick(DAMAGES)
    local node = damage(garden, specimen, site)
    if node then return grower.replace(site, node) end
  end
  return nil
end
