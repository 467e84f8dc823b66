-- Near misses: programs that would be well typed but for one premise. The premises take turns.

local core = require("plkit.core")
local damage = require("plkit.generate.typed.damage")
local sample = require("plkit.generate.sample")
local specimens = require("plkit.generate.typed.specimen")
local survey = require("plkit.generate.typed.survey")
local tree = require("plkit.tree")

local KEPT, TRIES, PATIENCE = 2, 7, 8

-- It stands for the body while a function's form is sought.
local BODY = core.ast.Id("body")

---A program in which a premise holds.
---@class plkit.Use
---@field specimen plkit.Specimen
---@field class string
---@field site plkit.Site? where it does, once the program has been made small

---@class plkit.Premise
---@field key string see survey.lua
---@field line string
---@field asker string
---@field uses plkit.Use[]
---@field classes table<string, integer> how many of those are of each class
---@field turns integer that it has had
---@field waiting plkit.Node? a program that breaks it, which was found while aiming at another
---@field is_broken boolean? by a program that has been given out

---@class plkit.Misses
---@field garden plkit.Garden
---@field premises plkit.Premise[]|table<string, plkit.Premise> in order, and by key
---@field lines {turn: integer, [integer]: plkit.Premise}[] those of each line, in order and by line
---@field turn integer
---@field shelter (fun(node: plkit.Node): plkit.Node)|false|nil puts a program where it does not run
local Misses = {}
Misses.__index = Misses

---@param checked plkit.Checked
---@return plkit.Premise
function Misses:premise(checked)
  local key, line = checked.key, checked.line
  if not self.lines[line] then
    self.lines[line] = { turn = 0 }
    table.insert(self.lines, self.lines[line])
  end
  if not self.premises[key] then
    self.premises[key] =
      { key = key, line = line, asker = checked.asker, uses = {}, classes = {}, turns = 0 }
    table.insert(self.premises, self.premises[key])
    table.insert(self.lines[line], self.premises[key])
  end
  return self.premises[key]
end

---Some premises cannot fail, so those that have resisted for long get no more than their share.
---@param premise plkit.Premise
---@return boolean
local function is_pressing(premise)
  return not premise.is_broken and premise.turns < PATIENCE
end

---Many operators share one line, and together they get no more turns than any other line does.
---@return plkit.Premise
function Misses:next_premise()
  self.turn = self.turn % #self.lines + 1
  local line = self.lines[self.turn]
  for _ = 1, self.garden.g.random:chance(60) and #line or 1 do -- mostly, one that is still unbroken
    line.turn = line.turn % #line + 1
    if is_pressing(line[line.turn]) then break end
  end
  return line[line.turn]
end

---@param specimen plkit.Specimen
function Misses:learn(specimen)
  local seen = {}
  for _, checked in ipairs(specimen.survey.premises) do
    local premise, class = self:premise(checked), checked.class
    local count = premise.classes[class] or 0
    if count < KEPT and not seen[checked.key .. class] then
      premise.classes[class], seen[checked.key .. class] = count + 1, true
      table.insert(premise.uses, { specimen = specimen, class = class })
    end
  end
end

---In a small program, a change is likely to break the premise, and little else.
---@param premise plkit.Premise
---@return plkit.Use
function Misses:small_use(premise)
  local use = self.garden.g.random:pick(premise.uses)
  if use.site then return use end
  local function is_wanted(checked)
    return checked.key == premise.key and checked.class == use.class
  end
  use.specimen = specimens.reduce(self.garden, use.specimen, is_wanted)
  use.site = use.specimen.sites[1]
  for _, checked in ipairs(use.specimen.survey.premises) do
    if is_wanted(checked) then use.site = specimens.site_of(use.specimen, checked) end
  end
  return use
end

---Grows a form in any context, with failures at one line forgiven, and then an expression around it
---that fits there. That reaches what no small change does, such as an assignment to a parameter.
---@param form plkit.Form
---@param line string
---@param specimen plkit.Specimen
---@return plkit.Node root
function Misses:graft(form, line, specimen)
  local garden, r = self.garden, self.garden.g.random
  local site = r:pick(specimen.sites)
  local J, fact = specimen.survey.J, assert(specimen.survey.facts[site.node])
  local node = garden:grow(J, fact.context, nil, 0, { form = form, forgiven = line })
  if site.parent then
    node =
      garden:grow(J, fact.context, fact.type, 1, { spare = node, forgiven = line, keeps = true })
  end
  return garden.g.grower.replace(site, node)
end

---@param premise plkit.Premise
---@param any fun(): plkit.Specimen
---@return plkit.Node? root of a program that breaks it, and if possible nothing else
function Misses:aim_at(premise, any)
  local g, second_best = self.garden.g, premise.waiting
  premise.waiting, premise.turns = nil, premise.turns + 1
  if second_best or not premise.uses[1] then return second_best end
  local grafts, use = g.random:chance(30), self:small_use(premise)
  for try = 1, is_pressing(premise) and 2 * TRIES or TRIES do
    local site = use.site
    local root
    if grafts and try <= TRIES // 2 then
      root = sample.attempt(self.graft, self, g.grower:form_of(site.node), premise.line, any())
    else
      root = sample.attempt(damage, self.garden, use.specimen, site)
    end
    local line, has_more
    if root then
      line, has_more = survey.failures(g.language, root)
    end
    local broken = line == premise.line
      and not (has_more and second_best)
      and self.garden:survey(root).broken
    if broken and broken.key == premise.key then
      if not has_more then return root end
      second_best = root
    elseif broken and not has_more then
      self:premise(broken).waiting = root
    end
  end
  return second_best
end

---Finds a function that is well typed around a program, and so gives a value without running it.
---@param well_typed plkit.Node
---@return (fun(node: plkit.Node): plkit.Node)|false
function Misses:find_shelter(well_typed)
  local g = self.garden.g
  for _ = 1, 300 do
    local sites = sample.attempt(function()
      local node = g.grower:instance(g.random:pick(self.garden.branches), 2, {}, BODY)
      local _, body = tree.function_parts(node)
      return body and rawequal(body, BODY) and g.grower:sites(node)
    end)
    for _, site in ipairs(sites or {}) do
      local around = rawequal(site.node, BODY)
        and sample.attempt(g.grower.replace, site, well_typed)
      if around and not survey.failures(g.language, around) then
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

---@param any fun(): plkit.Specimen gives a well-typed program
---@return plkit.Sample?
function Misses:next(any)
  local g, specimen = self.garden.g, any()
  local root
  if self.premises[1] and g.random:chance(80) then
    root = self:aim_at(self:next_premise(), any)
  else
    root = damage(self.garden, specimen, g.random:pick(specimen.sites))
  end
  local made = root and sample.of(g.language, self:sheltered(root, specimen.root))
  if made and not made.type then self:note(made) end
  return made
end

---@param made plkit.Sample that is ill typed, and is given out
function Misses:note(made)
  local first = self.garden:survey(made.tree).broken
  if first then self:premise(first).is_broken = true end
end

---@return string[] names of the premises that have held in some program, and failed in none
function Misses:unbroken()
  local names, settled = {}, {}
  for _, premise in ipairs(self.premises) do
    settled[premise.asker] = settled[premise.asker] or premise.is_broken
  end
  for _, premise in ipairs(self.premises) do
    names[#names + 1] = not settled[premise.asker] and premise.asker:gsub("%S*/", "") or nil
    settled[premise.asker] = true
  end
  return names
end

---@param garden plkit.Garden
---@return plkit.Misses
return function(garden)
  return setmetatable({ garden = garden, premises = {}, lines = {}, turn = 0 }, Misses)
end
