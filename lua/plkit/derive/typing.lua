-- A check of types as a trace: Γ ⊢ e : τ, with the judgements that its rules ask for.

local core = require("plkit.core")
local display = require("plkit.text.display")
local failure = require("plkit.failure")
local types = require("plkit.types")

local COLUMNS = 1000

---A judgement as the checker told of it.
---@class plkit.TypeJudgement
---@field context plkit.Context? none for a relation between types
---@field subject plkit.Node|plkit.Node[] an expression, a part that must be well formed, or types
---@field relation string?
---@field template string? how it is written, unless that is `τ <: τ′`: see rules/functions.lua
---@field rule string?
---@field outcome plkit.Node|boolean|nil
---@field conditions {text: string, [integer]: any}[]
---@field before integer how many changes ψ had at its start
---@field after integer? and at its end
---@field parent plkit.TypeJudgement?
---@field last plkit.TypeJudgement? its latest premise
---@field cut boolean?

---Keeps the first `limit` judgements of a check.
---@class plkit.Recorder: plkit.TypeObserver
---@field J plkit.Typer
---@field limit integer
---@field all plkit.TypeJudgement[]
---@field current plkit.TypeJudgement?
---@field unkept integer how many open judgements are past the limit
---@field is_cut boolean?
local Recorder = {}
Recorder.__index = Recorder

function Recorder:enter(G, subject, relation, template)
  local parent = self.current
  if #self.all >= self.limit then
    self.unkept, self.is_cut, parent.cut = self.unkept + 1, true, true
    return
  end
  local j =
    { context = G, subject = subject, relation = relation, conditions = {}, parent = parent }
  j.template, j.before, j.node =
    template, #self.J.solution.changes, core.is_node(subject) and subject or nil
  if parent then parent.last = j end
  self.all[#self.all + 1], self.current = j, j
end

function Recorder:named()
  if self.unkept == 0 then self.current.rule = self.J:rule_name() end
end

function Recorder:leave(outcome)
  if self.unkept > 0 then
    self.unkept = self.unkept - 1
    return
  end
  local j = self.current
  j.outcome, j.after, self.current = outcome or false, #self.J.solution.changes, j.parent
end

function Recorder:where(text, ...)
  if self.unkept == 0 and self.current then
    table.insert(self.current.conditions, { text = text, ... })
  end
end

function Recorder.check() end

function Recorder:mark()
  local j = self.current
  return {
    j = j,
    count = #self.all,
    unkept = self.unkept,
    last = j and j.last,
    conditions = j and #j.conditions,
  }
end

function Recorder:rewind(mark)
  table.move({}, 1, #self.all - mark.count, mark.count + 1, self.all)
  if not mark.j then return end
  mark.j.last = mark.last
  local conditions = mark.j.conditions
  table.move({}, 1, #conditions - mark.conditions, mark.conditions + 1, conditions)
end

function Recorder:abandon(mark)
  self.current, self.unkept = mark.j, mark.unkept
end

---The judgement where a check failed: the innermost open one, or the relation below it that did not hold.
---@param self plkit.Recorder
---@return plkit.TypeJudgement?
local function stuck_at(self)
  local j = self.unkept == 0 and self.current or nil
  while j and j.last and j.last.relation and not j.last.outcome do
    j = j.last
  end
  return j
end

---@param program plkit.Program
---@param opts plkit.DeriveOptions checked, and with its limit
---@return plkit.Trace
return function(program, opts)
  local recorder = setmetatable({ limit = opts.limit, all = {}, unkept = 0 }, Recorder)
  local shown, err = types.check(program, opts, recorder)
  if err and (failure.is_fatal(err) or #recorder.all == 0) then error(err) end

  local trace = {
    language = program.language,
    tree = program.tree,
    text = program.text,
    prelude = program.prelude,
  }
  trace.typer, trace.judgements, trace.cut = recorder.J, recorder.all, recorder.is_cut
  trace.error, trace.stuck = err, err and stuck_at(recorder)
  recorder.all[1].text = not program.prove and shown or nil
  trace.inferred = recorder.all[1].text
      and recorder.J.solution.count > 0
      and display.clip(display.clean(shown), COLUMNS)
    or nil
  return trace
end
