-- Grows programs around forms of which nothing is known. It grafts a form into a program that
-- works, and runs the result. What still works, and has been changed where that counts, is grafted
-- into in turn, so programs come to bind, assign, call and loop in whatever way the language has.

local core = require("plkit.core")
local sample = require("plkit.generate.sample")
local tree = require("plkit.tree")

local ATTEMPTS, MAX_NODES, MAX_STOCK = 12, 32, 40

-- It fails under any language, so a program that still works with it in a site never goes there.
local TRIPWIRE = core.ast.Head(core.ast.Nil())

---@class plkit.Nursery
---@field g plkit.Maker
---@field stock table<plkit.Form, plkit.Sample[]> programs that give values, by a form that they hold
---@field stocked plkit.Form[] those forms
local Nursery = {}
Nursery.__index = Nursery

---@param made plkit.Sample
function Nursery:keep(made)
  if not made.value or #made.src > 6 * MAX_NODES or #self.g.grower:sites(made.tree) > MAX_NODES then
    return
  end
  local seen = {}
  tree.walk(made.tree, function(node)
    local form = self.g.grower:form_of(node)
    if not form or seen[form] then return end
    if not self.stock[form] then
      self.stock[form], self.stocked[#self.stocked + 1] = {}, form
    end
    local stock = self.stock[form]
    stock[#stock < MAX_STOCK and #stock + 1 or self.g.random:between(1, MAX_STOCK)] = made
    seen[form] = true
  end)
end

---Every form is as likely as any other to be in it, however seldom one works.
---@return plkit.Sample?
function Nursery:pick()
  local r, own = self.g.random, self.g.own_forms
  local stock = own[1] and r:chance(70) and self.stock[r:pick(own)]
    or self.stocked[1] and self.stock[r:pick(self.stocked)]
  return stock and r:pick(stock)
end

---@param site plkit.Site
---@return boolean
function Nursery:is_reached(site)
  local grower = self.g.grower
  while not core.is_expression(site.node) and site.parent do
    site = site.parent
  end
  local tripped = sample.attempt(grower.replace, site, TRIPWIRE)
  local answer = tripped and sample.answer(grower.language, tripped)
  return not (answer and answer.value)
end

---@param sites plkit.Site[]
---@param form plkit.Form
---@return plkit.Site? one where the form can stand
function Nursery:site_for(sites, form)
  local fitting = {}
  for _, site in ipairs(sites) do
    fitting[#fitting + 1] = self.g.grower:fits(form, site.rule) and site or nil
  end
  return fitting[1] and self.g.random:pick(fitting)
end

---What to put in a site: the form around what is there, or by itself, or a part of another program.
---@param site plkit.Site
---@param form plkit.Form
---@return plkit.Node
function Nursery:scion(site, form)
  local r, grower = self.g.random, self.g.grower
  if r:chance(15) then
    local donor = r:pick(grower:sites(self:pick().tree)).node
    return r:chance(50) and donor or grower:instance(form, 2, site.names, donor)
  end
  return grower:instance(form, r:pick { 2, 2, 3 }, site.names, r:chance(65) and site.node or nil)
end

---@param a plkit.Sample
---@param b plkit.Sample
---@return boolean
local function same_answer(a, b)
  return a.value == b.value and a.output == b.output
end

---A program with the form in it, if one can be found. Most give values.
---@param form plkit.Form
---@return plkit.Node?
function Nursery:graft(form)
  local r, grower = self.g.random, self.g.grower
  local language, may_fail, last = grower.language, r:chance(10), nil
  local base, sites
  for attempt = 1, ATTEMPTS do
    if attempt % 4 == 1 then
      base = self:pick()
      sites = base and grower:sites(base.tree)
    end
    local site = base and self:site_for(sites, form)
    local root = sample.attempt(function()
      if site then return grower.replace(site, self:scion(site, form)) end
      return grower:node(language.start, r:between(2, 4), {})
    end)
    local answer = root and sample.answer(language, root)
    last = root or last
    if answer and (may_fail or answer.value and not (site and same_answer(answer, base))) then
      return root
    end
    if answer and answer.value and r:chance(50) and self:is_reached(site) then return root end
  end
  return last
end

---@param g plkit.Maker
---@return plkit.Nursery
return function(g)
  return setmetatable({ g = g, stock = {}, stocked = {} }, Nursery)
end
