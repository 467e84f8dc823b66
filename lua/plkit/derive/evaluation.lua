-- The trace of a run as a figure: its judgements in the handouts' notation.

local failure = require("plkit.failure")
local figure = require("plkit.derive.figure")
local new_notation = require("plkit.derive.notation")
local printer = require("plkit.syntax.printer")
local rich = require("plkit.derive.rich")

local evaluation = {}

---@param err plkit.Failure
---@return string
function evaluation.reason(err)
  return ((failure.context(err).headline or err.message):gsub("^stuck: ", ""))
end

---@param trace plkit.Trace
---@return string[]
function evaluation.remarks(trace)
  if not trace.cut then return {} end
  local remarks = { ("Cut after %d judgements; --limit raises that."):format(#trace.judgements) }
  if trace.error and not trace.stuck then
    remarks[2] = ("Past the cut, the %s fails: "):format(trace.typer and "check" or "program")
      .. evaluation.reason(trace.error)
  elseif not (trace.judgements[1].sketch or trace.typer) then
    remarks[2] = "The run had not ended long after the cut; --steps lets it go on."
  end
  return remarks
end

---The judgement at which the run failed, if the trace goes that far.
---@param trace plkit.Trace
---@return plkit.TracedJudgement?
function evaluation.stuck(trace)
  if trace.typer then return trace.stuck end
  return trace.error and not trace.cut and trace.current and trace.current.shown or nil
end

---@param n plkit.Notation
---@param j plkit.TracedJudgement
---@return plkit.Judgement
local function state(n, j)
  local conditions = { j.resumed and rich.words("resumed") or nil }
  local stated = {
    rule = n:rule(j),
    context = n:context(j),
    subject = n:subject(j) .. (j.claim and not j.stated and n:with_store(j.before) or ""),
    relation = n:relation(j),
    outcome = n:outcome(j),
    conditions = conditions,
    premises = {},
    node = j.node,
    value = n:text(j),
    abandoned = j.abandoned,
    leaps = j.leaps,
    resumed = j.resumed,
    memo = j.remembered,
    cut = j.cut,
  }
  local said = {}
  for _, condition in ipairs(j.conditions) do
    local text = n:condition(condition)
    if condition.is_output or n.trace.typer or not said[text] then
      conditions[#conditions + 1] = text
    end
    said[text] = true
  end
  return stated
end

---@param trace plkit.Trace
---@param opts plkit.DeriveOptions
---@param is_typing boolean? is it a proof of a type?
---@return plkit.Figure
function evaluation.figure(trace, opts, is_typing)
  local shown = figure.shown(trace.judgements, opts)
  local n, stated = new_notation(trace, shown, true), {}
  for _, j in ipairs(shown) do
    stated[j] = state(n, j)
    if opts.format == "quiz" then stated[j].answers = n:answers(j) end
  end
  local stuck = stated[evaluation.stuck(trace)]
  if stuck then stuck.stuck = evaluation.reason(trace.error) end
  local drawing = figure.new(trace.judgements, stated, opts.depth, {
    program = trace,
    title = is_typing and "typing derivation" or "derivation",
    is_typing = is_typing,
    whole = printer.print(trace.language, trace.judgements[1].node or trace.tree),
    answer = trace.inferred and rich.words("The type is ") .. rich.code(trace.inferred),
    remarks = evaluation.remarks(trace),
    error = trace.error,
    output = trace.output,
    cut = trace.cut,
    gist = function(name)
      return n:gist(name)
    end,
  })
  drawing.legend = n:legend(figure.texts(drawing))
  return drawing
end

return evaluation
