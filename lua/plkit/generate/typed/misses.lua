-- Near misses: programs that would be well typed but for one premise. The premises take turns.

local core = require("plkit.core")
local damage = require("plkit.generate.typed.damage")
local sample = require("plkit.generate.sample")

local KEPT, TRIES = 10, 8

-- It fails under any language, so a form that gives a value around it never runs it.
local TRIPWIRE = core.ast.Head(core.ast.Nil())

---@class plkit.Premise
---@field key string see survey.lua
---@field uses {specimen: plkit.Specimen, node: plkit.Node}[] where it holds
---@field waiting plkit.Node? a program that breaks it, which was found while aiming at another
---@field is_broken boolean? by a program that has been given out

---@class plkit.Misses
---@field garden plkit.Garden
---@field survey fun(root: plkit.Node, tolerance: integer): plkit.Survey
---@field premises plkit.Premise[]|table<string, plkit.Premise> in order, and by key
---@field turn integer
---@field shelter (fun(node: plkit.Node): plkit.Node)|false|nil puts a program where it does not run
local Misses = {}
Misses.__index = Misses

---@param key string
---@return plkit.Premise
function Misses:premise(key)
  if not self.premises[key] then
    self.premises[key] = { key = key, uses = {} }
    table.insert(self.premises, self.premises[key])
  end
  return self.premises[key]
end

---Notes where each premise holds. Smaller programs have less that could hide a broken one.
---@param specimen plkit.Specimen
function Misses:learn(specimen)
  local r, seen = self.garden.g.random, {}
  for _, checked in ipairs(r:sample(specimen.survey.premises, #specimen.survey.premises)) do
    local uses = self:premise(checked.key).uses
    local place = #uses < KEPT and #uses + 1 or r:between(1, KEPT)
    local is_better = not uses[place] or #specimen.sites < #uses[place].specimen.sites + 5
    if not seen[checked.key] and is_better then
      uses[place] = { specimen = specimen, node = checked.node }
    end
    seen[checked.key] = true
  end
end

---@param use {specimen: plkit.Specimen, node: plkit.Node}
---@return plkit.Site site of the expression, or of the sugar that made it
local function site_of(use)
  local from, to = core.span(use.node)
  local found = use.specimen.sites[1]
  for _, site in ipairs(use.specimen.sites) do
    local own_from, own_to = core.span(site.node)
    if own_from == from and own_to == to and core.is_expression(site.node) then found = site end
  end
  return found
end

---@param premise plkit.Premise
---@return plkit.Node? root of a program that breaks it, and if possible nothing else
function Misses:aim_at(premise)
  local second_best = premise.waiting
  premise.waiting = nil
  if second_best or not premise.uses[1] then return second_best end
  for _ = 1, premise.is_broken and TRIES or 3 * TRIES do
    local use = self.garden.g.random:pick(premise.uses)
    local root = sample.attempt(damage, self.garden, use.specimen, site_of(use))
    local broken = root and self.survey(root, 1).broken or {}
    if broken[1] == premise.key then
      if not broken[2] then return root end
      second_best = root
    elseif #broken == 1 then
      self:premise(broken[1]).waiting = root
    end
  end
  return second_best
end

---Finds a form, such as a function, that is well typed around a program without running it.
---@param well_typed plkit.Node
---@return (fun(node: plkit.Node): plkit.Node)|false
function Misses:find_shelter(well_typed)
  local g = self.garden.g
  for _ = 1, 300 do
    local sites = sample.attempt(function()
      local node = g.grower:instance(g.random:pick(self.garden.branches), 2, {}, TRIPWIRE)
      return node.size <= 2 + TRIPWIRE.size
        and (sample.answer(g.language, node) or {}).value
        and g.grower:sites(node)
    end)
    for _, site in ipairs(sites or {}) do
      local around = rawequal(site.node, TRIPWIRE)
        and sample.attempt(g.grower.replace, site, well_typed)
      if around and self.survey(around, 0).type then
        return function(node)
          return g.grower.replace(site, node)
        end
      end
    end
  end
  return false
end

---An interpreter that lets the program pass may still fail on it, and so seem to agree. It cannot
---if the program gives a value.
---@param root plkit.Node
---@param well_typed plkit.Node
---@return plkit.Node
function Misses:sheltered(root, well_typed)
  if (sample.answer(self.garden.g.language, root) or {}).value then return root end
  if self.shelter == nil then self.shelter = self:find_shelter(well_typed) end
  return self.shelter and self.garden.g.random:chance(85) and self.shelter(root) or root
end

---@param specimen plkit.Specimen one to change anywhere, now and then
---@return plkit.Sample?
function Misses:next(specimen)
  local g, root = self.garden.g, nil
  if self.premises[1] and g.random:chance(70) then
    self.turn = self.turn % #self.premises + 1
    root = self:aim_at(self.premises[self.turn])
  else
    root = damage(self.garden, specimen, g.random:pick(specimen.sites))
  end
  local made = root and sample.of(g.language, self:sheltered(root, specimen.root))
  if made and not made.type then self:note(made) end
  return made
end

---@param made plkit.Sample that is ill typed, and is given out
function Misses:note(made)
  local key = self.survey(made.tree, 0).broken[1]
  if key then self:premise(key).is_broken = true end
end

---@return string[] keys of the premises that have held in some program, and failed in none
function Misses:unbroken()
  local keys = {}
  for _, premise in ipairs(self.premises) do
    keys[#keys + 1] = not premise.is_broken and premise.key or nil
  end
  return keys
end

---@param garden plkit.Garden
---@param survey fun(root: plkit.Node, tolerance: integer): plkit.Survey
---@return plkit.Misses
return function(garden, survey)
  return setmetatable({ garden = garden, survey = survey, premises = {}, turn = 0 }, Misses)
end
