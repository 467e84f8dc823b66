-- The run of a small-step language in text, as its reductions: each state, with the rule that led to it.

local evaluation = require("plkit.derive.evaluation")
local new_notation = require("plkit.derive.notation")
local rich = require("plkit.derive.rich")

local PANELS = { { key = "pending", title = "Rules, from the outside in", is_in_summary = true } }

---The rules of a step, from the one for the whole state to the one that does the work.
---@param n plkit.Notation
---@param step plkit.TracedJudgement
---@return string[] names
---@return plkit.TracedJudgement innermost
local function rules_of(n, step)
  local names, innermost = {}, nil
  while step do
    names[#names + 1], innermost, step = n:rule(step), step, nil
    for _, premise in ipairs(innermost.premises) do
      local is_step = premise.stated
        and n.trace.semantics.book.survey.is_step[premise.stated.number]
      if is_step or premise.stated and premise.stated.number == innermost.stated.number then
        step = premise
      end
    end
  end
  return names, innermost
end

---@param n plkit.Notation
---@param j plkit.TracedJudgement
---@return string what it takes
local function state_before(n, j)
  return (n:context(j) and n:context(j) .. " ⊢ " or "") .. n:subject(j)
end

---@param trace plkit.Trace
---@return plkit.Stepping
return function(trace)
  local n, root = new_notation(trace, trace.judgements), trace.judgements[1]
  local drawn =
    { { action = "evaluate", traced = root, summary = state_before(n, root), pending = {} } }
  for _, step in ipairs(root.premises) do
    if step.outputs then
      local names, innermost = rules_of(n, step)
      local rows = {}
      for i, name in ipairs(names) do
        rows[i] = { text = rich.words(name) }
      end
      local rule = table.remove(names)
      local label = names[1]
          and ("%s, in %s"):format(rule, table.concat(names, ", ", math.max(#names - 3, 1)))
        or rule
      local summary = ("%s %s%s"):format(
        n:relation(step),
        rich.words("[" .. label .. "] "),
        n:outcome(step)
      )
      drawn[#drawn + 1] =
        { action = "evaluate", traced = innermost, rule = rule, summary = summary, pending = rows }
    end
  end
  if evaluation.stuck(trace) then
    local reason = "stuck: " .. evaluation.reason(trace.error)
    drawn[#drawn + 1] =
      { action = "stuck", traced = root, summary = rich.words(reason), pending = {} }
  elseif root.text and not trace.cut then
    drawn[#drawn].action, drawn[#drawn].value = "conclude", root.text
  end
  return {
    trace = trace,
    notation = n,
    steps = drawn,
    panels = PANELS,
    remarks = evaluation.remarks(trace),
  }
end
