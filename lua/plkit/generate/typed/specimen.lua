-- A well-typed program taken apart, and made smaller while it still shows what it is kept for.

local core = require("plkit.core")
local sample = require("plkit.generate.sample")
local survey = require("plkit.generate.typed.survey")
local tree = require("plkit.tree")

local specimen = {}

local SMALL, PATIENCE = 7, 14

---@class plkit.Specimen
---@field root plkit.Node as it was parsed, so with places
---@field survey plkit.Survey
---@field sites plkit.Site[]
---@field donors {node: plkit.Node, type: plkit.Node}[] its small expressions
---@field names string[] all that it has, of values and of types

---@param garden plkit.Garden
---@param root plkit.Node
---@return plkit.Specimen
function specimen.of(garden, root)
  local known, sites = garden:survey(root), garden.g.grower:sites(root)
  local self, seen = { root = root, survey = known, sites = sites, donors = {}, names = {} }, {}
  for _, site in ipairs(sites) do
    local fact = known.facts[site.node]
    if fact and fact.type and site.node.size <= 12 then
      table.insert(self.donors, { node = site.node, type = known.J.solution:head(fact.type) })
    end
    for _, part in ipairs(select(2, tree.open(site.node))) do
      for _, name in ipairs(type(part) == "table" and part or { part }) do
        if type(name) == "string" and not seen[name] then table.insert(self.names, name) end
        seen[name] = true
      end
    end
  end
  self.names[1] = self.names[1] or garden.g.grower.names[1]
  return self
end

---The site of the expression whose rule checks a premise, or of the sugar that made that.
---@param self plkit.Specimen
---@param checked plkit.Checked
---@return plkit.Site
function specimen.site_of(self, checked)
  local from, to = core.span(checked.node)
  local found = self.sites[1]
  for _, site in ipairs(self.sites) do
    local own_from, own_to = core.span(site.node)
    if own_from == from and own_to == to and core.is_expression(site.node) then found = site end
  end
  return found
end

---Drops an item of a list, or puts a literal or a part of an expression in its place. It may raise.
---@param garden plkit.Garden
---@param sites plkit.Site[]
---@return plkit.Node root
local function prune(garden, sites)
  local r, grower = garden.g.random, garden.g.grower
  local site = sites[math.min(r:between(1, #sites), r:between(1, #sites))]
  if site.item and r:chance(70) then
    local head, parts = tree.open(site.parent.node)
    table.remove(parts[site.position], site.item)
    return grower.replace(site.parent, tree.close(head, parts))
  end
  local inner = r:pick(grower:below(site))
  local is_hoisted = core.is_expression(inner.node) and r:chance(60)
  assert(core.is_expression(site.node))
  return grower.replace(site, is_hoisted and inner.node or garden.literal)
end

---@param garden plkit.Garden
---@param self plkit.Specimen
---@param is_wanted fun(checked: plkit.Checked): boolean
---@return plkit.Specimen smaller one in which a wanted premise is still checked
function specimen.reduce(garden, self, is_wanted)
  local language, root, sites, failures = garden.g.language, self.root, self.sites, 0
  while #sites > SMALL and failures < PATIENCE + #sites // 3 do
    local pruned, keeps = sample.attempt(prune, garden, sites), false
    if pruned and not survey.failures(language, pruned) then
      for _, checked in ipairs(garden:survey(pruned).premises) do
        keeps = keeps or is_wanted(checked)
      end
    end
    failures = keeps and 0 or failures + 1
    if keeps then
      root, sites = pruned, garden.g.grower:sites(pruned)
    end
  end
  local made = sample.of(language, root)
  return made and made.type and specimen.of(garden, made.tree) or self
end

return specimen
