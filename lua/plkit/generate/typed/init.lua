-- Random programs of a typed language: well-typed ones, and near misses.
--
-- A well-typed program is grown from nothing (grow.lua), or is an earlier one or an example with one
-- expression grown anew. A near miss (misses.lua) is one of those with a premise broken.

local Dialect = require("plkit.generate.dialect")
local SEEDS = require("plkit.generate.typed.seeds")
local dissect = require("plkit.generate.typed.specimen").of
local new_garden = require("plkit.generate.typed.grow")
local new_misses = require("plkit.generate.typed.misses")
local new_random = require("plkit.generate.random")
local new_typer = require("plkit.types.typer")
local sample = require("plkit.generate.sample")
local survey = require("plkit.generate.typed.survey")

local ATTEMPTS, POOL, MAX_SITES = 300, 150, 60

-- The first programs are the smallest, so that a plain bug is met on a plain program.
local PLAIN_PROGRAMS = 25

---@class plkit.TypedSampler
---@field g plkit.Dialect
---@field seed integer
---@field count integer of programs so far
---@field garden plkit.Garden
---@field misses plkit.Misses
---@field texts string[] the examples that are still to be given out, the last first
---@field examples plkit.Specimen[] those that have been, and are well typed
---@field pool plkit.Specimen[]
---@field seen table<string, boolean> the texts of small programs
---@field mistake string? the first that a rule raised; such programs are left out
local Sampler = {}
Sampler.__index = Sampler

---@param made plkit.Sample well typed
---@param is_example boolean?
function Sampler:learn(made, is_example)
  local r, is_full = self.g.random, #self.pool == POOL
  if not is_example and (is_full and r:chance(85) or #made.src > 5 * MAX_SITES) then return end
  local specimen = dissect(self.garden, made.tree)
  if #specimen.sites > MAX_SITES and not is_example then return end
  if is_example then
    table.insert(self.examples, specimen)
  elseif is_full then
    self.pool[r:between(1, POOL)] = specimen
  else
    table.insert(self.pool, specimen)
  end
  self.garden:learn(made.tree, specimen.survey, specimen.sites)
  self.misses:learn(specimen)
end

---@return plkit.Specimen
function Sampler:specimen()
  local r = self.g.random
  return r:pick(self.examples[1] and r:chance(55) and self.examples or self.pool)
end

---@return plkit.Node root
function Sampler:regrow()
  local r, specimen = self.g.random, self:specimen()
  local site = r:pick(specimen.sites)
  local fact = assert(specimen.survey.facts[site.node])
  local around = { donors = specimen.donors, spare = r:chance(75) and site.node or nil }
  local wanted = (site.parent or r:chance(50)) and r:chance(90) and fact.type or nil
  local node = self.garden:grow(
    specimen.survey.J,
    fact.context,
    wanted,
    r:pick { 0, 0, 1, 1, 1, 2, 3 },
    around
  )
  return self.g.grower.replace(site, node)
end

---An expression takes the place of one around it, so that its own value and type may be the answer.
---@return plkit.Node root
function Sampler:expose()
  local r, specimen = self.g.random, self:specimen()
  local site = r:pick(specimen.sites)
  local outer = site.parent
  while outer.parent and (r:chance(35) or not specimen.survey.facts[outer.node]) do
    outer = outer.parent
  end
  return self.g.grower.replace(outer, site.node)
end

---@param misses boolean should it be a near miss?
---@return plkit.Sample?
---@return any mistake
function Sampler:attempt(misses)
  local r, language = self.g.random, self.g.language
  local is_early = self.count <= PLAIN_PROGRAMS or not self.pool[1]
  if not is_early and misses then
    return self.misses:next(function()
      return self:specimen()
    end)
  end
  local root
  if is_early or r:chance(15) then
    local J, fuel = new_typer(language, 0), r:between(0, math.min(self.count // 6, 4))
    root = self.garden:grow(J, J:empty(), nil, fuel, {})
  else
    root = r:chance(20) and self:expose() or self:regrow()
  end
  if survey.failures(language, root) then return nil end
  local made, mistake = sample.of(language, root)
  return made and made.type and made or nil, mistake
end

---@return plkit.Sample? sample of the next example that the language can read
function Sampler:next_example()
  while self.texts[1] do
    local made, mistake = sample.of(self.g.language, nil, table.remove(self.texts))
    self.mistake = self.mistake or mistake
    if made then return made end
  end
  return nil
end

---@return plkit.Sample
function Sampler:next()
  self.count = self.count + 1
  self.g:use_random(new_random(self.seed, self.count))
  local example = self.count > PLAIN_PROGRAMS and self.count % 3 == 0 and self:next_example()
  if example then
    if example.type then
      self:learn(example, true)
    else
      self.misses:note(example)
    end
    return example
  end
  local misses = self.g.random:chance(35)
  for attempt = 1, ATTEMPTS do
    local found = sample.attempt(function()
      return { self:attempt(misses and attempt <= 3) }
    end)
    local made, mistake = table.unpack(found or {}, 1, 2)
    self.mistake = self.mistake or mistake
    if made and (attempt > 20 or not self.seen[made.src]) then
      self.seen[made.src] = true
      if made.type then self:learn(made) end
      return made
    end
  end
  error(self.mistake or "no program of " .. self.g.language.name .. " could be generated", 0)
end

---@return string[] labels of the premises that no program has broken
function Sampler:unexercised()
  local labels = self.misses:unbroken()
  for i, key in ipairs(labels) do
    labels[i] = "a failure of " .. key
  end
  return labels
end

---@param language plkit.Language
---@param seed integer
---@return plkit.TypedSampler
return function(language, seed)
  local g = Dialect.of(language)
  local self = { g = g, seed = seed, count = 0, garden = new_garden(g), examples = {}, pool = {} }
  self.misses = new_misses(self.garden)
  local texts =
    table.move(language.examples, 1, #language.examples, #SEEDS + 1, { table.unpack(SEEDS) })
  self.texts, self.seen = new_random(seed, 0):sample(texts, #texts), {}
  return setmetatable(self, Sampler)
end
