-- The run of a small-step language, as its reductions: each state, with the rule that led to it.

local evaluation = require("plkit.derive.evaluation")
local new_notation = require("plkit.derive.notation")
local rich = require("plkit.derive.rich")
local stacks = require("plkit.derive.stacks")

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

---@param trace plkit.Trace by `→*`, or else in a language with a `machine`
---@param opts plkit.DeriveOptions
---@return plkit.Stepping? nil if that machine cannot run the program
return function(trace, opts)
  local is_on_machine = not trace.judgements[1].stated
  if is_on_machine then trace = stacks.trace(trace, opts) end
  if not trace then return nil end
  local n, root = new_notation(trace, trace.judgements), trace.judgements[1]
  local drawn = { { action = "evaluate", traced = root, pending = {} } }
  local show_stacks = is_on_machine and stacks.follower(n)
  drawn[1].summary = show_stacks and show_stacks(drawn[1], root.inputs[1]) or state_before(n, root)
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
      local own = { action = "evaluate", traced = innermost, rule = rule, pending = rows }
      local state = show_stacks and show_stacks(own, step.outputs[1], step.inputs[1])
        or n:outcome(step)
      own.summary = ("%s %s%s"):format(
        show_stacks and "→" or n:relation(step),
        rich.words("[" .. label .. "] "),
        state
      )
      drawn[#drawn + 1] = own
    end
  end
  if evaluation.stuck(trace) then
    local reason = "stuck: " .. evaluation.reason(trace.error)
    local last = { action = "stuck", traced = root, summary = rich.words(reason), pending = {} }
    if show_stacks then show_stacks(last, nil, drawn[#drawn].state) end
    drawn[#drawn + 1] = last
  elseif root.text and not trace.cut then
    drawn[#drawn].action, drawn[#drawn].value = "conclude", root.text
  end
  return {
    trace = trace,
    notation = n,
    steps = drawn,
    panels = is_on_machine and stacks.PANELS or PANELS,
    remarks = evaluation.remarks(trace),
  }
end
