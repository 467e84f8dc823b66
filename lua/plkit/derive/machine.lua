-- A trace as the reductions of a course's machine, whose state ⟨κ || s⟩ is a list of tasks and a stack
-- of values. The rule machine has done the work. This only retells it: starting a judgement pushes
-- tasks for its operands, and ending it pops their values.

local core = require("plkit.core")
local evaluation = require("plkit.derive.evaluation")
local new_notation = require("plkit.derive.notation")
local rich = require("plkit.derive.rich")
local steps = require("plkit.derive.steps")

local ROWS, COLUMNS = 8, 40

local PANELS = {
  { key = "pending", title = "Continuation κ", is_in_summary = true },
  { key = "stack", title = "Stack s", is_in_summary = true },
}

---A link of κ or of s. Both are immutable lists, as continuations share them.
---@class plkit.Link: plkit.Row
---@field rest plkit.Link?
---@field owner integer? of a task: the judgement that has started, and waits for it
---@field operands integer? how many values it pops
---@field rule string? the reduction that performs it

---@class plkit.Retelling
---@field n plkit.Notation
---@field names plkit.MachineNames
---@field tasks plkit.Link?
---@field values plkit.Link?
---@field saved table<integer, {tasks: plkit.Link?, values: plkit.Link?}> each judgement's continuation
---@field drawn plkit.DrawnStep[]
local Retelling = {}
Retelling.__index = Retelling

---@param link plkit.Link?
---@return plkit.Rows
local function rows_of(link)
  local rows = {}
  while link and #rows < ROWS do
    rows[#rows + 1], link = link, link.rest
  end
  rows.more = link and true or nil
  return rows
end

---@param link plkit.Link?
---@param ending string
---@return string
local function list_text(link, ending)
  local texts, rows = {}, rows_of(link)
  for i, row in ipairs(rows) do
    texts[i] = row.text
  end
  texts[#texts + 1] = rows.more and "…" or ending
  return table.concat(texts, " :: ")
end

---@param state {tasks: plkit.Link?, values: plkit.Link?}
---@return string
local function state_text(state)
  return ("⟨%s || %s⟩"):format(list_text(state.tasks, "□"), list_text(state.values, "■"))
end

---@param action string
---@param j plkit.TracedJudgement
---@param rule string? that led to the present state
---@param summary string? in place of that state
function Retelling:show(action, j, rule, summary)
  local arrow = rule and "→ " .. rich.words("[" .. rule .. "] ") or ""
  table.insert(self.drawn, {
    action = action,
    traced = j,
    rule = rule,
    summary = summary or arrow .. state_text(self),
    pending = rows_of(self.tasks),
    stack = rows_of(self.values),
  })
end

---@param scope integer
---@param node plkit.Node
function Retelling:push_task(scope, node)
  local text = ("(%s ⊢ %s)"):format(self.n:environment(scope), self.n:expression(node, COLUMNS))
  self.tasks = { text = text, rest = self.tasks }
end

---@param sketch any
function Retelling:push_value(sketch)
  local is_answer = not self.tasks
  local text = is_answer and self.n:answer(sketch) or self.n:value(sketch)
  self.values = { text = text, rest = self.values }
end

---Takes off the first task, and the values that it needs.
---@return string rule
function Retelling:perform()
  local task = assert(self.tasks)
  self.tasks = task.rest
  for _ = 1, task.operands do
    self.values = self.values.rest
  end
  return task.rule
end

---@param j plkit.TracedJudgement
function Retelling:begin(j)
  if not j.parent then
    self:push_task(j.scope, j.node)
    self:show("evaluate", j)
  elseif self.tasks.owner then -- it is a body, which takes the place of what waited for it
    local rule = self:perform()
    self:push_task(j.scope, j.node)
    self:show("evaluate", j.parent, rule)
  end
  local names, task = self.names[j.node.kind], self.tasks
  self.saved[j.id] = { tasks = task.rest, values = self.values }
  if not (names and names.task) then
    self.tasks =
      { text = task.text, rest = task.rest, owner = j.id, operands = 0, rule = self.n:rule(j) }
    return
  end
  local operands, text = core.kids(j.node), "(" .. rich.code(names.task) .. ")"
  self.tasks = {
    text = text,
    rest = task.rest,
    owner = j.id,
    operands = #operands,
    rule = names.pop or self.n:rule(j),
  }
  for i = #operands, 1, -1 do
    self:push_task(j.scope, operands[i])
  end
  self:show("evaluate", j, names.push or self.n:rule(j))
end

---@param j plkit.TracedJudgement
function Retelling:finish(j)
  if not (self.tasks and self.tasks.owner == j.id) then return end -- its body has given the value
  local rule = self:perform()
  self:push_value(j.sketch)
  self:show("conclude", j, rule)
end

---@param j plkit.TracedJudgement
---@param moment plkit.Moment
function Retelling:jump(j, moment)
  local names, saved = self.names[j.rule], self.saved[moment.target.id]
  self.tasks, self.values = saved.tasks, saved.values
  self:push_value(moment.sketch)
  self:show("jump", j, names and names.pop or self.n:rule(j))
end

---The machine can retell a rule that has a task and proves its operands in order, and one with at
---most a body. A language that extends the machine's may have others.
---@param trace plkit.Trace
---@return boolean
local function fits(trace)
  for _, moment in ipairs(trace.moments) do
    if not Retelling[moment.action] then return false end
  end
  for _, j in ipairs(trace.judgements) do
    local names, first = trace.language.machine[j.node.kind], j.premises[1]
    if j.claim or j.hides or core.written(j.node) and not core.kinds[j.node.kind] then
      return false
    end
    local has_operand = first and not j.resumed and first.scope == j.scope
    if has_operand and not (names and names.task) then return false end
  end
  return #trace.writes == 0
end

---@param trace plkit.Trace
---@return plkit.Stepping
return function(trace)
  if not fits(trace) then return steps.of(trace) end
  local saved = {}
  local n = new_notation(trace, trace.judgements, function(_, id)
    return state_text(saved[id])
  end)
  local self =
    setmetatable({ n = n, names = trace.language.machine, saved = saved, drawn = {} }, Retelling)
  for _, moment in ipairs(trace.moments) do
    self[moment.action](self, moment.judgement, moment)
  end
  local stuck = evaluation.stuck(trace)
  if stuck then
    self:show("stuck", stuck, nil, rich.words("stuck: " .. evaluation.reason(trace.error)))
  end
  return {
    trace = trace,
    notation = n,
    steps = self.drawn,
    panels = PANELS,
    remarks = evaluation.remarks(trace),
  }
end
