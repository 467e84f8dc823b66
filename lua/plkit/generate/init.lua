-- Random programs with their answers. Program n of a seed is always the same.
--
-- They come from three sources. Typed programs (program.lua, statements.lua) use what is known
-- about the built-in kinds, and about the forms that have their roles. Grafts (graft.lua) use any
-- other form. Experiments (experiment.lua) disturb the operands of a form in a program of either
-- source. A language with typing rules has a generator of its own, in typed/, and so has one
-- that is all rule text, in search/.

local new_deck = require("plkit.generate.deck")
local new_laboratory = require("plkit.generate.experiment")
local new_maker = require("plkit.generate.maker")
local new_nursery = require("plkit.generate.graft")
local new_random = require("plkit.generate.random")
local options = require("plkit.options")
local registry = require("plkit.registry")
local sample = require("plkit.generate.sample")
local statements = require("plkit.generate.statements")
local whole_program = require("plkit.generate.program")

local generate = {}

generate.DEFAULT_SEED, generate.DEFAULT_COUNT = 1, 100

local MAX_SIZE, ATTEMPTS = 12, 1000

-- The first programs are the smallest, so that a plain bug is met on a plain program. A form that
-- none of so many typed programs had is grafted, whatever it is.
local PLAIN_PROGRAMS, TYPED_TRIAL = 12, 300

-- Many of the table's programs fail, so it is dealt slowly at first, when a run may be short.
local FIRST_PROGRAMS = 1000

---@class plkit.Sampler
---@field g plkit.Maker
---@field seed integer
---@field count integer of programs so far
---@field nursery plkit.Nursery
---@field deck plkit.Deck
---@field laboratory plkit.Laboratory
---@field mistake string? the first that a rule in Lua raised; such programs are left out
local Sampler = {}
Sampler.__index = Sampler

---@return plkit.Form? form one that typed programs do not use, or perhaps any
function Sampler:form_to_graft()
  local g, r = self.g, self.g.random
  if not g.is_typed then return r:pick(g.grower.forms) end
  if self.count > TYPED_TRIAL then
    local form = r:pick(g.grower.forms)
    if g.grower.height[form] and not self.deck.subjects[form] then return form end
  end
  if #g.own_forms == 0 or self.count < PLAIN_PROGRAMS or r:chance(55) then return nil end
  return r:pick(r:chance(60) and g.own_forms or g.grower.forms)
end

---@return plkit.Node? root
---@return boolean is_experiment
function Sampler:attempt()
  local g, r = self.g, self.g.random
  if self.count > PLAIN_PROGRAMS then
    local card
    local table_percent = self.count > FIRST_PROGRAMS and 22 or 10
    if self.count > TYPED_TRIAL // 2 and r:chance(table_percent) then
      card = self.deck.table:deal()
    end
    if not card and r:chance(g.is_pure and 18 or 32) then card = self.deck:deal() end
    if card then return self.laboratory:experiment(card), true end
  end
  local size = r:between(1, math.min(1 + self.count // 8, MAX_SIZE))
  if g.statement_forms and r:chance(45) then return statements(g, size), false end
  local form = self:form_to_graft()
  if form then return g.grower.height[form] and self.nursery:graft(form), false end
  return whole_program(g, size), false
end

---Small programs are what grafts and experiments start from.
---@param made plkit.Sample
function Sampler:learn(made)
  local g = self.g
  local is_early = self.count <= TYPED_TRIAL
  if is_early or g.random:chance(made.tree.size <= 16 and 20 or 4) then self.deck:keep(made) end
  if #g.own_forms > 0 or not g.is_typed or is_early and self.count % 4 == 0 then
    self.nursery:keep(made)
  end
end

---@return plkit.Sample
function Sampler:next()
  local g, language = self.g, self.g.language
  self.count = self.count + 1
  g:use_random(new_random(self.seed, self.count))
  for _ = 1, ATTEMPTS do
    local is_experiment
    local root = sample.attempt(function()
      local built
      built, is_experiment = self:attempt()
      return built and g.roles:translate(built)
    end)
    local made, mistake
    if root then
      made, mistake = sample.of(language, root)
    end
    self.mistake = self.mistake or mistake
    if made and made.value and not is_experiment then self:learn(made) end
    if made and made.error then self.deck:keep_failure(made) end
    if made then return made end
  end
  error(self.mistake or "no program of " .. language.name .. " could be generated", 0)
end

---@param language plkit.Language
---@param seed integer
---@return plkit.Sampler|plkit.TypedSampler|plkit.SearchSampler
local function new_sampler(language, seed)
  local stated = language.semantics and language.semantics.book.definition
  if stated and stated.goals.type then return require("plkit.generate.search")(language, seed) end
  if language.is_typed then return require("plkit.generate.typed")(language, seed) end
  local g = new_maker(language)
  local self = { g = g, seed = seed, count = 0, deck = new_deck(g) }
  self.nursery, self.laboratory = new_nursery(g), new_laboratory(g, self.deck)
  setmetatable(self, Sampler)
  if not stated or stated.inherits then return self end
  return require("plkit.generate.search")(language, seed, next(g.roles.of) and self)
end

---@param language plkit.Language
---@param seed integer
---@return plkit.Sampler|plkit.TypedSampler|plkit.SearchSampler
function generate.sampler(language, seed)
  local sampler = sample.guarded(language, new_sampler, language, seed)
  local unguarded = sampler.next
  function sampler.next()
    return sample.guarded(language, unguarded, sampler)
  end
  return sampler
end

local OPTIONS = { seed = options.integer, count = options.count(0) }

---@param lang plkit.Lang
---@param given {seed: integer?, count: integer?}?
---@param visit fun(case: plkit.Case)
---@return string? mistake see plkit.Sampler
function generate.each(lang, given, visit)
  local opts, language = options.check(given, OPTIONS), registry.find(lang)
  local sampler = generate.sampler(language, opts.seed or generate.DEFAULT_SEED)
  local name = registry.reference(lang)
  for _ = 1, opts.count or generate.DEFAULT_COUNT do
    local made = sampler:next()
    visit {
      lang = name,
      src = made.src,
      value = made.value,
      error = made.error,
      type = made.type,
      output = made.output,
    }
  end
  return sampler.mistake
end

---@param lang plkit.Lang
---@param opts {seed: integer?, count: integer?}?
---@return plkit.Case[]
function generate.cases(lang, opts)
  local cases = {}
  generate.each(lang, opts, function(case)
    cases[#cases + 1] = case
  end)
  return cases
end

return generate
