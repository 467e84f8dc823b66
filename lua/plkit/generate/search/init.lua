-- Random programs of a language whose rules are text, where no form is a built-in kind.
--
-- It starts from tiny programs, and edits those that work. Where the rules say that an edited one
-- fails, it edits again. A program that shows something new is kept, to be edited in turn.
--
-- That seldom comes upon a program in which the order of effects shows. So where forms have the roles
-- of built-in kinds, the generator for those takes turns with it.

local Dialect = require("plkit.generate.dialect")
local new_corpus = require("plkit.generate.search.corpus")
local new_mutator = require("plkit.generate.search.mutator")
local new_random = require("plkit.generate.random")
local sample = require("plkit.generate.sample")

local ATTEMPTS, FUSSY_ATTEMPTS, REPAIRS, REMEMBERED = 300, 12, 4, 20000

-- The first programs are the smallest, so that a plain bug is met on a plain program.
local PLAIN_PROGRAMS = 12

---@class plkit.SearchSampler
---@field g plkit.Dialect
---@field seed integer
---@field count integer of programs so far
---@field corpus plkit.Corpus
---@field mutator plkit.Mutator
---@field guest plkit.Sampler? that gives every second program
---@field examples string[] those of the language that are still to be given out
---@field seen table<string, boolean> the texts of recent programs
---@field mistake string? the first that a rule raised; such programs are left out
local Sampler = {}
Sampler.__index = Sampler

---@param may_fail boolean
---@param is_fussy boolean is no program better than one that fails?
---@return plkit.Node? root
function Sampler:attempt(may_fail, is_fussy)
  local r, language, base = self.g.random, self.g.language, self.corpus:pick()
  if not base or self.count <= PLAIN_PROGRAMS then
    return self.g.grower:node(language.start, r:between(1, base and 2 or 3), {})
  end
  local root = self.mutator:mutate(base.sites)
  if may_fail then return root end
  for _ = 1, REPAIRS do
    local works, blamed = sample.works(language, root)
    if works then return root end
    root = self.mutator:repair(root, blamed)
  end
  return (not is_fussy or sample.works(language, root)) and root or nil
end

---@param made plkit.Sample
---@return plkit.Sample
function Sampler:give(made)
  if self.count % REMEMBERED == 0 then self.seen = {} end
  self.seen[made.src] = true
  if made.value then
    self.corpus:offer(made)
  else
    self.corpus:offer_failure(made)
  end
  return made
end

---@return plkit.Sample
function Sampler:next()
  local g, language = self.g, self.g.language
  self.count = self.count + 1
  g:use_random(new_random(self.seed, self.count))
  while self.count > PLAIN_PROGRAMS and self.examples[1] do
    local example = sample.of(language, nil, table.remove(self.examples, 1))
    if example then return self:give(example) end
  end
  if self.guest and self.count > PLAIN_PROGRAMS and self.count % 2 == 0 then
    return self:give(self.guest:next())
  end
  local may_fail = g.random:chance(language.is_typed and 40 or 25)
  for attempt = 1, ATTEMPTS do
    local is_fussy = attempt <= FUSSY_ATTEMPTS
    local root = sample.attempt(self.attempt, self, may_fail, is_fussy)
    local src = root and sample.text(language, root)
    if src and not (is_fussy and self.seen[src]) then
      local made, mistake = sample.of(language, root, src)
      self.mistake = self.mistake or mistake
      if made then return self:give(made) end
    end
  end
  error(self.mistake or "no program of " .. language.name .. " could be generated", 0)
end

---@param language plkit.Language
---@param seed integer
---@param guest plkit.Sampler?
---@return plkit.SearchSampler
return function(language, seed, guest)
  local g = Dialect.of(language)
  local self =
    { g = g, seed = seed, count = 0, corpus = new_corpus(g.grower), seen = {}, guest = guest }
  self.mutator, self.examples = new_mutator(g, self.corpus), { table.unpack(language.examples) }
  return setmetatable(self, Sampler)
end
