-- A check of types as a figure: Γ ⊢ e : τ, with the judgements that its rules ask for.

local core = require("plkit.core")
local display = require("plkit.text.display")
local evaluation = require("plkit.derive.evaluation")
local failure = require("plkit.failure")
local figure = require("plkit.derive.figure")
local new_notation = require("plkit.derive.type-notation")
local printer = require("plkit.syntax.printer")
local rich = require("plkit.derive.rich")
local types = require("plkit.types")

---A judgement as the checker told of it.
---@class plkit.TypeJudgement
---@field context plkit.Context? none for a relation between types
---@field subject plkit.Node|plkit.Node[] an expression, a part that must be well formed, or types
---@field relation string?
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

function Recorder:enter(G, subject, relation)
  local parent = self.current
  if #self.all >= self.limit then
    self.unkept, self.is_cut, parent.cut = self.unkept + 1, true, true
    return
  end
  local j =
    { context = G, subject = subject, relation = relation, conditions = {}, parent = parent }
  j.before = #self.J.solution.changes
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

---@param n plkit.TypeNotation
---@param j plkit.TypeJudgement
---@return plkit.Judgement
local function state(n, j)
  local stated = {
    rule = display.excerpt(j.rule, figure.RULE_COLUMNS),
    conditions = {},
    premises = {},
    cut = j.cut,
  }
  if j.relation then
    stated.subject, stated.relation, stated.outcome = n:relation(j)
  else
    stated.context, stated.subject, stated.node = n:context(j), n:subject(j.subject), j.subject
    stated.relation, stated.outcome, stated.value = n:outcome(j)
  end
  for i, condition in ipairs(j.conditions) do
    stated.conditions[i] = n:condition(condition)
  end
  return stated
end

---@param recorder plkit.Recorder
---@param err plkit.Failure?
---@return string[]
local function remarks_on(recorder, err)
  if not recorder.is_cut then return {} end
  local remarks = { ("Cut after %d judgements; --limit raises that."):format(#recorder.all) }
  if err and not stuck_at(recorder) then
    remarks[2] = "Past the cut, the check fails: " .. evaluation.reason(err)
  end
  return remarks
end

---@param program plkit.Program
---@param opts plkit.DeriveOptions checked, and with its limit
---@return plkit.Figure
return function(program, opts)
  local recorder = setmetatable({ limit = opts.limit, all = {}, unkept = 0 }, Recorder)
  local shown, err = types.check(program, opts, recorder)
  if err and (failure.is_fatal(err) or #recorder.all == 0) then error(err) end

  local drawn = figure.shown(recorder.all, opts)
  local n, stated = new_notation(recorder.J, drawn), {}
  for _, j in ipairs(drawn) do
    stated[j] = state(n, j)
    if opts.format == "quiz" and core.is_expression(j.subject) then
      stated[j].answers = n:answers(j)
    end
  end
  local root, stuck = stated[drawn[1]], err and stated[stuck_at(recorder)]
  if stuck then stuck.stuck = evaluation.reason(err) end
  local is_inferred = shown and recorder.J.solution.count > 0
  root.value = shown
  if root.answers and shown then table.insert(root.answers, rich.code(shown)) end
  local drawing = figure.new(recorder.all, stated, opts.depth, {
    program = program,
    title = "typing derivation",
    is_typing = true,
    whole = printer.print(program.language, program.tree),
    answer = is_inferred and n.answer(shown) or nil,
    remarks = remarks_on(recorder, err),
    error = err,
    cut = recorder.is_cut,
  })
  drawing.legend = n.names:entries(figure.texts(drawing))
  return drawing
end
