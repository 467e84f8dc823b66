-- What the type checker says of each part of a program: its context and type, and the premises that
-- its rule checks. A premise is known by its rule's name and the lines of Lua that ask for it.

local core = require("plkit.core")
local sample = require("plkit.generate.sample")
local types = require("plkit.types")

---@class plkit.Survey: plkit.TypeObserver
---@field J plkit.Typer
---@field type string? as it shows, if the program is well typed
---@field facts table<plkit.Node, {context: plkit.Context, type: plkit.Node?}>
---@field premises {key: string, node: plkit.Node}[] that were checked, each with its expression
---@field broken string[] the keys of those that failed
---@field is_whole boolean? did the check go on to its end?
---@field open table? the innermost open judgement
---@field tolerance integer how many failures to forgive
local Survey = {}
Survey.__index = Survey

---@return string line the one in a language's file that is running, without its folder
local function current_line()
  return (types.rule_line(2) or "?"):match("[^/]*$")
end

---In a loop, the first round is one premise, and all later ones are another.
---@param judgement table
---@param line string
---@return string
local function nth(judgement, line)
  local is_again = judgement[line]
  judgement[line] = true
  return is_again and line .. " again" or line
end

function Survey:enter(G, subject, relation)
  local outer = self.open
  if core.is_expression(subject) then
    self.facts[subject] = { context = G }
    self.open = { outer = outer, node = subject, is_expression = true }
  else
    -- A premise inside a type is one more for each place that asks whether a type is well formed.
    local is_nested = relation or outer.is_type
    local asked = is_nested and outer.asked or nth(outer, current_line())
    self.open = { outer = outer, node = outer.node, rule = outer.rule, asked = asked }
    self.open.is_type = relation or self.is_type(subject)
  end
end

function Survey:named(rule)
  if self.open.is_expression then self.open.rule = rule end
end

function Survey:leave(outcome)
  if self.open.is_expression then self.facts[self.open.node].type = outcome or nil end
  self.open = self.open.outer
end

function Survey.where() end

function Survey:check(holds)
  local j, line = self.open, current_line()
  local place = j.is_type and j.asked .. ", " .. line or nth(j, line)
  local key = ("%s at %s"):format(j.rule, place)
  table.insert(self.premises, { key = key, node = j.node })
  if not holds then table.insert(self.broken, key) end
  return #self.broken <= self.tolerance
end

---@param language plkit.Language
---@param root plkit.Node
---@param is_type fun(node: plkit.Node): boolean
---@param tolerance integer
---@return plkit.Survey
return function(language, root, is_type, tolerance)
  local self = { facts = {}, premises = {}, broken = {}, tolerance = tolerance, is_type = is_type }
  setmetatable(self, Survey)
  -- A rule need not survive a premise that is forgiven, so its mistakes are passed over here.
  local shown = sample.attempt(types.check, { language = language, tree = root }, nil, self)
  self.is_whole, self.type = shown ~= nil, #self.broken == 0 and shown or nil
  return self
end
