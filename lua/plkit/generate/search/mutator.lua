-- Edits a program at random. Any of its methods may raise, as a form may refuse its new parts.

local core = require("plkit.core")
local tree = require("plkit.tree")

local TRIES = 8 -- to find something that fits a site

---@class plkit.Mutator
---@field dialect plkit.Dialect
---@field grower plkit.Grower
---@field corpus plkit.Corpus
local Mutator = {}
Mutator.__index = Mutator

---@param site plkit.Site
---@param candidate fun(): plkit.Node
---@return plkit.Node
function Mutator:fitting(site, candidate)
  for _ = 1, TRIES do
    local node = candidate()
    if self.grower:fits(self.grower:form_of(node), site.rule) then return node end
  end
  return self.grower:node(site.rule, 2, site.names)
end

---A name that is in scope, or any small term.
---@param site plkit.Site
---@return plkit.Node
function Mutator:leaf(site)
  local r, grower = self.grower.random, self.grower
  return self:fitting(site, function()
    if site.names[1] and self.dialect:has("Id") and r:chance(60) then
      return core.ast.Id(r:pick(site.names))
    end
    if self.dialect:has("Num") and r:chance(25) then
      return self.dialect:number(self.dialect:integer())
    end
    return grower:node(site.rule, r:between(1, 2), site.names)
  end)
end

---A program that works, or a part of one.
---@param site plkit.Site
---@return plkit.Node
function Mutator:donor(site)
  local r = self.grower.random
  return self:fitting(site, function()
    local program = r:chance(15) and self.corpus:pick_failure()
      or self.corpus:pick(r:chance(50) and "answer" or nil)
    return r:chance(65) and program.tree or r:pick(program.sites).node
  end)
end

---A program that gives a value of the same kind.
---@param site plkit.Site
---@return plkit.Node
function Mutator:alike(site)
  local program = self.corpus:pick_alike(site.node)
  return program and program.tree or self:wrap(site)
end

---Another part of the same program, which is likely to use the same names.
---@param site plkit.Site
---@param sites plkit.Site[]
---@return plkit.Node
function Mutator:copy(site, sites)
  if not sites[1] then return self:leaf(site) end
  return self:fitting(site, function()
    return self.grower.random:pick(sites).node
  end)
end

---Any form, mostly with what was in the site as one of its parts.
---@param site plkit.Site
---@return plkit.Node
function Mutator:wrap(site)
  local r, grower = self.grower.random, self.grower
  local forms = grower.standing[site.rule]
  return grower:instance(r:pick(forms), 2, site.names, r:chance(80) and site.node or nil)
end

---A program that works, with what was in the site in place of one of its parts.
---@param site plkit.Site
---@return plkit.Node
function Mutator:surround(site)
  return self:fitting(site, function()
    return self.grower.replace(self.grower.random:pick(self.corpus:pick().sites), site.node)
  end)
end

---Any form, made of what was in and below the site.
---@param site plkit.Site
---@return plkit.Node
function Mutator:regroup(site)
  local r, grower = self.grower.random, self.grower
  local inside, node = grower:sites(site.node), self:wrap(site)
  for i = 1, #grower:below { node = node, names = {} } do
    local hole = grower:below({ node = node, names = {} })[i]
    node = grower.replace(hole, self:copy(hole, r:chance(50) and grower:below(inside[1]) or inside))
  end
  return node
end

---The same form, with another name or with one more or one less in a list.
---@param site plkit.Site
---@return plkit.Node
function Mutator:vary(site)
  local r, grower = self.grower.random, self.grower
  local head, parts = tree.open(site.node)
  local position = r:between(1, math.max(#parts, 1))
  local slot = grower.slots[grower:form_of(site.node)][position]
  if not slot then return self:leaf(site) end
  local part, fresh = parts[position], grower:part(slot, 1, site.names)
  if type(part) ~= "table" then
    parts[position] = fresh
  elseif part[1] and r:chance(40) then
    table.insert(part, r:between(1, #part), table.remove(part))
    if r:chance(60) then table.remove(part) end
  else
    table.insert(part, r:between(1, #part + 1), fresh[1] or part[1])
  end
  return tree.close(head, parts)
end

-- Each is as likely as it is often here.
local EDITS = {
  "wrap",
  "wrap",
  "wrap",
  "surround",
  "surround",
  "donor",
  "leaf",
  "leaf",
  "copy",
  "vary",
  "regroup",
  "alike",
  "alike",
}
local USES = { "wrap", "surround" } -- of a whole program, to look into its value
local REPAIRS = { "leaf", "leaf", "donor", "donor", "copy" }

---@param edits string[]
---@param site plkit.Site
---@param sites plkit.Site[]
---@return plkit.Node root
function Mutator:edit(edits, site, sites)
  local edit = self[self.grower.random:pick(edits)]
  return self.grower.replace(site, edit(self, site, sites))
end

---@param sites plkit.Site[] of a program
---@return plkit.Node root of another
function Mutator:mutate(sites)
  local r = self.grower.random
  if r:chance(20) then return self:edit(USES, sites[1], sites) end
  return self:edit(EDITS, r:pick(sites), sites)
end

---Puts something else where a program has failed.
---@param root plkit.Node
---@param blamed plkit.Node?
---@return plkit.Node root
function Mutator:repair(root, blamed)
  local r, sites, suspects = self.grower.random, self.grower:sites(root), {}
  for _, site in ipairs(sites) do
    suspects[#suspects + 1] = rawequal(site.node, blamed) and site or nil
  end
  local site = r:pick(suspects[1] and suspects or sites)
  local below = self.grower:below(site)
  if below[1] and (not site.parent or r:chance(40)) then
    if r:chance(30) then return self:edit({ "vary" }, site, sites) end
    site = r:pick(below)
  end
  return self:edit(REPAIRS, site, sites)
end

---@param dialect plkit.Dialect
---@param corpus plkit.Corpus
---@return plkit.Mutator
return function(dialect, corpus)
  return setmetatable({ dialect = dialect, grower = dialect.grower, corpus = corpus }, Mutator)
end
