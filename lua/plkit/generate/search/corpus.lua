-- The programs that the search goes on from: for each feature, the smallest that has it and gives a value.

local core = require("plkit.core")
local each_feature = require("plkit.generate.search.features")
local sample = require("plkit.generate.sample")

local MAX_SITES, TINY, SHORT_TYPE = 24, 4, 24

local UNHANDLED = { stuck = true, ["free identifier"] = true, ["type error"] = true }

-- No rule is for this, so a program that still works with it in a site never goes there.
local TRIPWIRE = core.ast.Head(core.ast.Nil())

---@alias plkit.Kept {tree: plkit.Node, sites: plkit.Site[], shape: string?, is_kept: boolean?}

---@class plkit.Corpus
---@field grower plkit.Grower
---@field families string[][] the features that have been seen, in lists of a kind
---@field failures string[] the features of those that are kept although they fail
---@field alike table<string, plkit.Kept[]> all that have been kept, by the shape of their value
---@field kept table<string, plkit.Kept> by feature
local Corpus = {}
Corpus.__index = Corpus

---@param site plkit.Site
---@return boolean
function Corpus:is_reached(site)
  if not site.parent then return true end
  if not core.is_expression(site.node) then return self:is_reached(site.parent) end
  if site.is_reached == nil then
    local tripped = sample.attempt(self.grower.replace, site, TRIPWIRE)
    local answer = tripped and sample.answer(self.grower.language, tripped)
    site.is_reached = not (answer and answer.value)
  end
  return site.is_reached
end

---@param family string
---@param feature string
---@param program plkit.Kept
function Corpus:file(family, feature, program)
  local families = self.families
  if not families[family] then
    families[family] = {}
    table.insert(families, families[family])
  end
  if not self.kept[feature] then table.insert(families[family], feature) end
  if not program.is_kept then
    self.alike[program.shape] = self.alike[program.shape] or {}
    table.insert(self.alike[program.shape], program)
    program.is_kept = true
  end
  self.kept[feature] = program
end

---@param made plkit.Sample with a value
---@return string shape the same for all values of a kind, as far as their text tells
local function shape_of(made)
  return (made.value:gsub("%-?%d+", "0"):gsub("true", "false"))
end

---@param made plkit.Sample with a value
function Corpus:offer(made)
  local program = { tree = made.tree, sites = self.grower:sites(made.tree), shape = shape_of(made) }
  if #program.sites > MAX_SITES then return end
  local function note(family, key, site, other)
    local feature = family .. key
    local rival = self.kept[feature]
    if rival and #rival.sites <= #program.sites then return end
    if self:is_reached(site) and self:is_reached(other or site) then
      self:file(family, feature, program)
    end
  end
  each_feature(program.sites, self.grower, note)
  local answer = made.type or program.shape
  if #answer <= SHORT_TYPE then note("answer", answer, program.sites[1]) end
end

---A tiny program that fails may work inside another, as `throw 1` does.
---@param made plkit.Sample
function Corpus:offer_failure(made)
  local sites = self.grower:sites(made.tree)
  if #sites > TINY or UNHANDLED[made.error] then return end
  local feature = "failure " .. made.error
  local rival = self.kept[feature]
  if not rival then table.insert(self.failures, feature) end
  if not rival or #sites <= #rival.sites then
    self.kept[feature] = { tree = made.tree, sites = sites }
  end
end

---Every family is as likely as any other, however few features it has. Small programs are likelier.
---@param family string? the one to pick from
---@return plkit.Kept?
function Corpus:pick(family)
  local r, families = self.grower.random, self.families
  local features = families[family or ""] or families[1] and r:pick(families)
  if not features then return nil end
  local a, b = self.kept[r:pick(features)], self.kept[r:pick(features)]
  return #a.sites < #b.sites and a or b
end

---@param node plkit.Node
---@return plkit.Kept? program whose value is like the node's, if that has one by itself
function Corpus:pick_alike(node)
  local answer = core.is_expression(node) and sample.answer(self.grower.language, node)
  local alike = answer and answer.value and self.alike[shape_of(answer)]
  return alike and self.grower.random:pick(alike)
end

---@return plkit.Kept?
function Corpus:pick_failure()
  return self.failures[1] and self.kept[self.grower.random:pick(self.failures)]
end

---@param grower plkit.Grower
---@return plkit.Corpus
return function(grower)
  return setmetatable(
    { grower = grower, families = {}, failures = {}, alike = {}, kept = {} },
    Corpus
  )
end
