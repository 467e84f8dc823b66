-- Grows an expression of a wanted type, by running the language's own typing rules.
--
-- It writes a form with placeholders for its expressions, and checks that. When the form's rule asks
-- for a placeholder's type, the context and the expected type are known, so an expression is grown
-- for just those. Nothing here knows what a form means.

local core = require("plkit.core")
local sample = require("plkit.generate.sample")
local survey = require("plkit.generate.typed.survey")
local template = require("plkit.syntax.template")
local tree = require("plkit.tree")

local ATTEMPTS = 5 -- candidates for one expression, and a few more if its type is given
local WORK = 90 -- candidates in all, for an expression and those inside it
local MAX_STOCK = 30 -- programs for each form of type
local MAX_STOCK_SITES = 25 -- in each of those

-- Raised for a candidate that is ill typed. It costs far less than a type error with its message.
local REJECTED = {}

local function nothing() end

---Rejects a candidate at its first failed premise, unless that is at the line which it forgives.
---@class plkit.Rejecter: plkit.TypeObserver
---@field J plkit.Typer
---@field forgiven string?
local Rejecter = { enter = nothing, named = nothing, leave = nothing, where = nothing }
Rejecter.__index = Rejecter

function Rejecter:check(holds)
  if not holds and not (self.forgiven and survey.line(self.J) == self.forgiven) then
    error(REJECTED)
  end
  return true
end

---@param holds boolean
local function demand(holds)
  if not holds then error(REJECTED) end
end

---What has been learnt about a typed language.
---@class plkit.Garden
---@field g plkit.Dialect
---@field sort string? the rule of its types
---@field leaves plkit.Form[] the forms of expressions that have no others inside
---@field branches plkit.Form[] the rest
---@field gives table<plkit.Form, string|true> the one form of type that each has had, or true for many
---@field makers table<string, plkit.Form[]> for each form of type, the forms that have had it
---@field simple table<string, boolean> the forms of type that a literal has
---@field literal plkit.Node? a number if the language has them
---@field plainest plkit.Node? its type
---@field kinds table<string, boolean> the answers of Garden:is_type
---@field stock table<string, plkit.Node[]> whole programs, by the form of their type
local Garden = {}
Garden.__index = Garden

---One expression in the making.
---@class plkit.Growth
---@field garden plkit.Garden
---@field J plkit.Typer
---@field random plkit.Random
---@field donors {node: plkit.Node, type: plkit.Node}[] from the program that it is for
---@field spare plkit.Node? the expression that it replaces, until that has been used in it
---@field keeps boolean? should that be used wherever it can?
---@field form plkit.Form? that it must have
---@field work integer how many more candidates it may try
local Growth = {}
Growth.__index = Growth

---@param node plkit.Node
---@return boolean
function Garden:is_type(node)
  local kind, grower = node.kind, self.g.grower
  if self.kinds[kind] == nil then
    local form = self.g.language.type_forms[kind]
    self.kinds[kind] = kind == "?"
      or form ~= nil and grower.layouts.rule_of[form] ~= nil and grower:fits(form, self.sort)
  end
  return self.kinds[kind]
end

---@param root plkit.Node
---@return plkit.Survey
function Garden:survey(root)
  return survey.of(self.g.language, root, function(node)
    return self:is_type(node)
  end)
end

---@param form plkit.Form
---@param t plkit.Node that it has just had
function Garden:note(form, t)
  local makers = self.makers[t.kind] or {}
  if not self.gives[form] then
    self.gives[form] = t.kind
  elseif self.gives[form] ~= t.kind then
    self.gives[form] = true
  end
  if not makers[form] then
    self.makers[t.kind], makers[#makers + 1], makers[form] = makers, form, true
  end
end

---The parts of a type, in the order in which the form that makes one is likely to need them.
---@class plkit.Plan
---@field types plkit.Node[]
---@field names string[]
---@field length integer? of its first list

---@param t plkit.Node
---@param plan plkit.Plan
---@return plkit.Plan
function Growth:plan(t, plan)
  for _, part in ipairs { core.fields(t) } do
    if not plan.length and type(part) == "table" then plan.length = #part end
    for _, item in ipairs(type(part) == "table" and part or { part }) do
      if type(item) == "string" then
        table.insert(plan.names, item)
      elseif core.is_node(item) and self.garden:is_type(item) then
        table.insert(plan.types, item)
      elseif core.is_node(item) then
        self:plan(item, plan)
      end
    end
  end
  return plan
end

---The parts of one candidate, as they are being chosen.
---@class plkit.Draft
---@field G plkit.Context
---@field plan plkit.Plan
---@field names string[] to prefer
---@field variables string[] the names of types in scope
---@field placeholders plkit.Node[]

---@param G plkit.Context
---@return plkit.Node type one that is likely to be well formed there
function Growth:some_type(G)
  local r, grower, variables = self.random, self.garden.g.grower, G:names("values")
  if variables[1] and r:chance(25) then return (G:lookup(r:pick(variables))) end
  if r:chance(35) and self.garden.plainest then return self.garden.plainest end
  return grower:node(self.garden.sort, r:pick { 1, 1, 1, 2, 2, 3 }, G:names("types"))
end

---@param hole plkit.Piece
---@param draft plkit.Draft
---@return any
function Growth:hole(hole, draft)
  local r, grower, rule = self.random, self.garden.g.grower, template.rule_of(hole)
  if hole.name == "name" then
    local planned = table.remove(draft.plan.names, 1)
    return planned or r:pick(draft.names[1] and r:chance(85) and draft.names or grower.names)
  elseif hole.pattern and draft.variables[1] and r:chance(40) then
    return r:pick(draft.variables) -- if the token cannot be that, the program will not parse
  elseif not rule then
    return hole.name == "number" and r:chance(70) and self.garden.g:integer()
      or grower:hole(hole, 1, {})
  elseif self.garden.g.roles:is_runnable(rule) then
    table.insert(draft.placeholders, core.ast.Id("%"))
    return draft.placeholders[#draft.placeholders]
  elseif grower:fits(grower.standing[rule][1], self.garden.sort) then
    return table.remove(draft.plan.types, 1) or self:some_type(draft.G)
  end
  return self:sketch(r:pick(grower.standing[rule]), draft)
end

---A form with random names and types in it, and placeholders for its expressions.
---@param form plkit.Form
---@param draft plkit.Draft
---@return plkit.Node
function Growth:sketch(form, draft)
  local grower, parts = self.garden.g.grower, {}
  for position, slot in ipairs(grower.slots[form]) do
    if slot.item then
      local count = draft.plan.length
        or self.random:pick { 0, 1, 1, 1, 2, 2, slot.before and 0 or 3 }
      parts[position], draft.plan.length = {}, nil
      for _ = 1, math.min(math.max(count, slot.min), slot.max) do
        for _, hole in ipairs(template.holes(slot.item)) do
          table.insert(parts[position], self:hole(hole, draft))
        end
      end
    else
      parts[position] = self:hole(slot, draft)
    end
  end
  return grower:build(form, parts)
end

---@param G plkit.Context
---@param kind string?
---@return string[] names of the variables whose types have that form, or else of all
function Growth:variables(G, kind)
  local all, fitting = G:names("values"), {}
  for _, name in ipairs(all) do
    local found = self.J.solution:head((G:lookup(name))).kind
    fitting[#fitting + 1] = (found == kind or found == "?") and name or nil
  end
  return fitting[1] and fitting or all
end

---@param form plkit.Form
---@param G plkit.Context
---@param goal plkit.Node|string|nil
---@param fuel integer
---@return plkit.Node
---@return plkit.Node type
function Growth:instance(form, G, goal, fuel)
  local J, garden, r = self.J, self.garden, self.random
  local kind, whole =
    type(goal) == "string" and goal or goal and goal.kind, core.is_node(goal) and goal
  local draft = { G = G, plan = { types = {}, names = {} }, placeholders = {}, names = {} }
  if whole and (garden.gives[form] == kind or garden.leaves[form]) then
    self:plan(whole, draft.plan)
  end
  if garden.leaves[form] then
    draft.plan.names, draft.names = {}, self:variables(G, kind)
  elseif r:chance(60) then
    draft.names = self:variables(G, nil)
  else
    draft.names = G:names("types")
  end
  draft.variables = G:names("types")
  local node, grown, left = self:sketch(form, draft), {}, draft.plan.types
  for i, placeholder in ipairs(draft.placeholders) do
    local hint = left[#left - #draft.placeholders + i] or r:chance(60) and whole or nil
    J.holes[placeholder] = function(inner, wanted)
      if grown[placeholder] then return J:type(inner, grown[placeholder]) end
      local t
      grown[placeholder], t = self:expression(inner, wanted, fuel - r:between(1, 2), hint)
      return t
    end
  end
  local t = J:type(G, node)
  garden:note(form, J.solution:head(t))
  return tree.rewrite(node, nothing, grown), t
end

---@param kind string?
---@param fuel integer
---@return plkit.Form
function Growth:choose_form(kind, fuel)
  local garden, r, makers = self.garden, self.random, {}
  if fuel > 0 and r:chance(kind and 35 or 85) then return r:pick(garden.branches) end
  if fuel <= 0 and r:chance(55) then return r:pick(garden.leaves) end
  for _, form in ipairs(garden.makers[kind] or {}) do
    local is_needed = garden.gives[form] == kind and (fuel > -3 and not garden.simple[kind])
    makers[#makers + 1] = (fuel > 0 or garden.leaves[form] or is_needed) and form or nil
  end
  return r:pick(makers[1] and makers or garden.leaves)
end

---An expression that is there already, and may have a type of this form.
---@param kind string?
---@return plkit.Node?
function Growth:borrowed(kind)
  local r, spare = self.random, self.spare
  if spare and (self.keeps or r:chance(45)) then
    self.spare = nil
    return spare
  end
  local stock = self.garden.stock[kind]
  if r:chance(8) then return stock and r:pick(stock) end
  if not (self.donors[1] and r:chance(30)) then return nil end
  for _ = 1, 6 do
    local donor = r:pick(self.donors)
    if not kind or donor.type.kind == kind then return donor.node end
  end
  return nil
end

---@param G plkit.Context
---@param wanted plkit.Node|string|nil a type, or the form of one
---@param fuel integer about how deep it may be
---@param hint plkit.Node? a type to aim for, where any will do
---@param is_root boolean?
---@return plkit.Node
---@return plkit.Node type
function Growth:expression(G, wanted, fuel, hint, is_root)
  local J = self.J
  local goal = wanted or hint or self.random:chance(50) and self.garden.plainest or nil
  goal = core.is_node(goal) and J:resolve(goal) or goal
  if core.is_node(goal) and goal.kind == "?" then goal = nil end
  local kind = type(goal) == "string" and goal or goal and goal.kind
  local function candidate(attempt)
    local form = is_root and self.form
    local must_be_new = form or is_root and attempt == 1 and fuel > 0
    local node = not must_be_new and self:borrowed(kind)
    local t
    if node then
      t = J:type(G, node)
    else
      local left = attempt > 3 and math.min(fuel, 0) or fuel
      node, t = self:instance(form or self:choose_form(kind, left), G, goal, left)
    end
    if type(wanted) == "string" then
      demand(J.solution:head(t).kind == wanted)
    elseif wanted and J.solution.count > 0 then
      J:unify(t, wanted)
    elseif wanted or hint and attempt <= 2 and J.solution.count == 0 then
      demand(J:fits(t, wanted or hint))
    end
    return { node, t }
  end
  for attempt = 1, math.min(ATTEMPTS + (wanted and 3 or 0), self.work) do
    local changes, depth, spare = #J.solution.changes, J.depth, self.spare
    self.work = self.work - 1
    local found = sample.attempt(candidate, attempt)
    if found then return found[1], found[2] end
    J.solution:undo(changes)
    J.depth, J.implied = depth, nil
    if spare and (self.keeps or is_root) and attempt < 3 then self.spare = spare end
  end
  error(REJECTED)
end

---Raises if it finds none. Inference makes even one that it finds only likely to fit.
---@param J plkit.Typer whose context `G` is
---@param G plkit.Context
---@param wanted plkit.Node?
---@param fuel integer
---@param around {donors: table?, spare: plkit.Node?, forgiven: string?, form: plkit.Form?, keeps: boolean?}
---@return plkit.Node
function Garden:grow(J, G, wanted, fuel, around)
  local growth = { garden = self, J = J, random = self.g.random, work = WORK, form = around.form }
  growth.keeps = around.keeps
  growth.donors, growth.spare = around.donors or {}, around.spare
  J.observer, J.holes = setmetatable({ J = J, forgiven = around.forgiven }, Rejecter), {}
  local changes = #J.solution.changes
  local node =
    sample.attempt(Growth.expression, setmetatable(growth, Growth), G, wanted, fuel, nil, true)
  J.solution:undo(changes)
  J.holes = nil
  return node or error(REJECTED)
end

---Learns from a well-typed program.
---@param root plkit.Node
---@param known plkit.Survey
---@param sites plkit.Site[]
function Garden:learn(root, known, sites)
  for _, site in ipairs(sites) do
    local fact, form = known.facts[site.node], self.g.grower:form_of(site.node)
    local t = fact and fact.type and known.J.solution:head(fact.type)
    if t and self.g.grower.slots[form] then self:note(form, t) end
    if t and self.leaves[form] and t.size == 1 and site.node.kind ~= "Id" then
      self.simple[t.kind] = true
      if site.node.kind == "Num" or not self.plainest then
        self.literal, self.plainest = site.node, t
      end
    end
  end
  local kind = known.J.solution:head(known.facts[root].type).kind
  local stock = self.stock[kind] or {}
  if #sites > MAX_STOCK_SITES then return end
  local place = #stock < MAX_STOCK and #stock + 1 or self.g.random:between(1, MAX_STOCK)
  self.stock[kind], stock[place] = stock, root
end

---@param g plkit.Dialect
---@param form plkit.Form
---@return boolean
local function has_operands(g, form)
  for _, slot in ipairs(g.grower.slots[form]) do
    for _, hole in ipairs(slot.item and template.holes(slot.item) or { slot }) do
      local rule = template.rule_of(hole)
      local is_type = rule
        and not g.roles:is_runnable(rule)
        and g.grower:fits(g.grower.standing[rule][1], "type")
      if rule and not is_type then return true end
    end
  end
  return false
end

---@param g plkit.Dialect
---@return plkit.Garden
return function(g)
  local self = {
    g = g,
    leaves = {},
    branches = {},
    gives = {},
    makers = {},
    stock = {},
    simple = {},
    kinds = {},
  }
  self.sort = g.language.rules.type and "type" or nil
  for _, form in ipairs(g.grower.standing[g.roles.rule]) do
    local is_leaf = not has_operands(g, form)
    if g.grower.height[form] then table.insert(is_leaf and self.leaves or self.branches, form) end
    self.leaves[form] = is_leaf or nil
  end
  if not self.branches[1] then self.branches = self.leaves end
  return setmetatable(self, Garden)
end
