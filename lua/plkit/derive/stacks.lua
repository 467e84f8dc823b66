-- The states ⟨κ || s⟩ of a language's `machine`, as rows of tasks and of values.

local rich = require("plkit.derive.rich")
local role_of = require("plkit.rules.machine").role
local rules = require("plkit.rules")
local trace_of = require("plkit.semantics.trace")

local stacks = {}

local ROWS, COLUMNS = 8, 40

stacks.PANELS = {
  { key = "pending", title = "Continuation κ", is_in_summary = true },
  { key = "stack", title = "Stack s", is_in_summary = true },
}

---Runs a program again on the machine, which has no words of its own for the answer or a failure.
---@param big plkit.Trace of big steps
---@param opts plkit.DeriveOptions
---@return plkit.Trace? nil if a child's form is one that the machine cannot reduce
function stacks.trace(big, opts)
  local language = big.language
  if language.semantics then return nil end
  local machine = rules.of_machine(language)
  for _, j in ipairs(big.judgements) do
    if j.claim or j.hides or not role_of(machine.whole, j.node) then return nil end
  end
  if big.writes[1] then return nil end
  local program = { language = language, tree = big.tree, text = big.text, prelude = big.prelude }
  program.semantics = machine
  local trace = trace_of(program, { limit = opts.limit, memory = opts.memory, name = opts.name })
  trace.error, trace.judgements[1].text = big.error, big.judgements[1].text
  return trace
end

---@param list table a term of sort κ or s
---@param text_of fun(term: plkit.Term): string
---@param ending string
---@return plkit.Rows
---@return string
local function rows_of(list, text_of, ending)
  local rows, texts = {}, {}
  while list[2] and #rows < ROWS do
    texts[#rows + 1] = text_of(list[1])
    rows[#rows + 1], list = { text = texts[#rows + 1] }, list[2]
  end
  rows.more = (list[2] or list.is_cut) and true or nil
  texts[#texts + 1] = rows.more and "…" or ending
  return rows, table.concat(texts, " :: ")
end

---@param n plkit.Notation
---@return fun(step: plkit.DrawnStep, after: table?, before: table?): string? that fills in a step
function stacks.follower(n)
  local instances, sorts = n.instances, n.trace.semantics.whole.sorts
  local CONTINUATION = instances.terms.classes.numbers[sorts.named.S.productions[1].constructor]
  local function task_text(task)
    if not task[2] then return instances:term(task, "k") end
    return ("(%s ⊢ %s)"):format(
      instances:term(task[1], "σ"),
      n:expression(task[2].node, COLUMNS)
    )
  end
  local function value_text(term)
    return instances:value(term, "v")
  end
  local function answer_text(term)
    return instances:term(term, "v")
  end
  local function spell(state, step)
    local pending, tasks = rows_of(state[1], task_text, "□")
    local stack, values =
      rows_of(state[2], (pending[1] or not step.action) and value_text or answer_text, "■")
    step.pending, step.stack = pending, stack
    return ("⟨%s || %s⟩"):format(tasks, values)
  end
  function instances.name_for(term, sort)
    return sort == "v" and term.class == CONTINUATION and instances:name("κ", spell(term, {}))
      or nil
  end
  for _, letter in ipairs { "σ", "v", "κ" } do
    instances:add_letter(letter)
  end

  local waiting, saved = nil, {} -- the expressions of the tasks such as (+), now and in each continuation
  return function(step, after, before)
    local task = (before or after)[1][1]
    local node = task[2] and task[2].node or waiting.node
    local role = role_of(instances.terms.whole, node)
    local callee = not task[2] and role == "call" and before[2][2][1]
    if before and after and task[2] then
      if role == "capture" then saved[spell({ before[1][2], before[2] }, {})] = waiting end
      if role == "call" or role == "operator" then waiting = { node = node, rest = waiting } end
      step.action = role == "value" and "conclude" or "evaluate"
    elseif after and type(callee) == "table" and callee.class == CONTINUATION then
      step.action, waiting = "jump", saved[spell(callee, {})]
    elseif before and after then
      step.action, waiting = role == "call" and "evaluate" or "conclude", waiting.rest
    end
    step.traced, step.state = { node = node }, after
    if step.action == "conclude" then
      local term, show = after[2][1], n.trace.language.show
      local is_compound = type(term) == "table" and not term.digits
      step.traced.text = is_compound
          and (term.class == CONTINUATION and show.continuation or show.closure)
        or rich.plain(instances:term(term, "v"))
    end
    return spell(after or before, step)
  end
end

return stacks
