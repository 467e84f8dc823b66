-- What the type checker says of each part of a program: its context and type, and the premises that
-- its rule checks. A premise is known by its rule's name and the lines of Lua that ask for it.

local core = require("plkit.core")
local sample = require("plkit.generate.sample")
local types = require("plkit.types")

local survey = {}

---@class plkit.Checked
---@field key string
---@field line string the innermost of its lines
---@field asker string its rule and the outermost of its lines, which is all that a report tells apart
---@field class string what sort of type it is about, as a bug may show with just one
---@field node plkit.Node the expression whose rule asks for it

---@class plkit.Survey: plkit.TypeObserver
---@field J plkit.Typer
---@field is_type fun(node: plkit.Node): boolean
---@field facts table<plkit.Node, {context: plkit.Context, type: plkit.Node?}>
---@field premises plkit.Checked[]
---@field broken plkit.Checked? the one that failed
---@field open table? the innermost open judgement
local Survey = {}
Survey.__index = Survey

-- Ends a check that has told enough, at far less cost than a type error with its message.
local ENOUGH = {}

---@param J plkit.Typer
---@return string
function survey.line(J)
  return types.rule_line(J) or "the end of " .. (J.form.name or J.form.relation)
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
  self.open = { outer = outer, node = subject }
  if core.is_expression(subject) then
    self.facts[subject] = { context = G }
    return
  end
  self.open.node, self.open.rule = outer.node, outer.rule
  self.open.is_part = true
  if relation or outer.asked or self.is_type(subject) then
    -- A premise inside a type is one more for each place that asks about a type.
    self.open.asked = outer.asked or nth(outer, survey.line(self.J))
    self.open.class = outer.class and not relation and "inner" or ""
  end
end

function Survey:named()
  if not self.open.asked then self.open.rule = self.J:rule_name() end
end

function Survey:leave(outcome)
  if not self.open.is_part then self.facts[self.open.node].type = outcome end
  self.open = self.open.outer
end

function Survey.where() end

function Survey:check(holds, expected)
  local j, line = self.open, survey.line(self.J)
  local place = j.asked and j.asked .. ", " .. line or nth(j, line)
  local checked = { key = j.rule .. " at " .. place, line = line, node = j.node }
  checked.asker = ("%s at %s"):format(j.rule, (j.asked or line):gsub(" again$", ""))
  checked.class = expected and expected.kind or j.class or ""
  table.insert(self.premises, checked)
  if holds then return end
  self.broken = checked
  error(ENOUGH)
end

---@param language plkit.Language
---@param root plkit.Node
---@param is_type fun(node: plkit.Node): boolean
---@return plkit.Survey survey up to the first failure
function survey.of(language, root, is_type)
  local self = setmetatable({ facts = {}, premises = {}, is_type = is_type }, Survey)
  sample.attempt(types.check, { language = language, tree = root }, nil, self)
  return self
end

local function nothing() end

---Forgives one failure, and any more at the same line of the same rule.
local Forgiver = { enter = nothing, named = nothing, leave = nothing, where = nothing }
Forgiver.__index = Forgiver

function Forgiver:check(holds)
  if holds then return end
  local line = survey.line(self.J)
  if self.line and not (line == self.line and rawequal(self.node, self.J.node)) then
    self.has_more = true
    error(ENOUGH)
  end
  self.line, self.node = line, self.J.node
  return true
end

---Much quicker than a survey. A rule need not survive a forgiven failure, so its mistakes count as none.
---@param language plkit.Language
---@param root plkit.Node
---@return string? line of the first failure, if there is one
---@return boolean? has_more would the program be ill typed even without that premise?
function survey.failures(language, root)
  local forgiver = setmetatable({}, Forgiver)
  sample.attempt(types.check, { language = language, tree = root }, nil, forgiver)
  return forgiver.line, forgiver.has_more
end

return survey
