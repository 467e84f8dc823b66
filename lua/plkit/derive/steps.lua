-- A trace as a run of steps, each with the whole state of the machine.

local evaluation = require("plkit.derive.evaluation")
local legend = require("plkit.derive.legend")
local new_notation = require("plkit.derive.notation")
local rich = require("plkit.derive.rich")
local versions = require("plkit.derive.versions")

local steps = {}

-- How much of each part of the state one step shows.
local PENDING_ROWS, ENV_ROWS, STORE_ROWS, SEARCHED_BINDINGS, COLUMNS = 8, 12, 16, 200, 60

---@class plkit.Row
---@field text string rich
---@field name string? of a variable or an address
---@field sketch any of its value
---@field address integer?
---@field changed boolean? since the step before

---@class plkit.Rows
---@field more boolean? are rows left out?
---@field [integer] plkit.Row

---@class plkit.DrawnStep
---@field action "evaluate"|"conclude"|"jump"|"throw"|"emit"|"stuck"
---@field traced plkit.TracedJudgement
---@field rule string? that it is a reduction by
---@field value string? that it concludes the run with, if that is not its judgement's
---@field summary string rich
---@field [string] plkit.Rows for each panel

---One part of the state that each step shows.
---@class plkit.Panel
---@field key string
---@field title string
---@field empty string? what stands for no rows; without this, it is then left out
---@field is_in_summary boolean? so that text need not repeat it

---@class plkit.Stepping
---@field trace plkit.Trace
---@field notation plkit.Notation
---@field steps plkit.DrawnStep[]
---@field panels plkit.Panel[]
---@field remarks string[]

---@generic K, V
---@param compute fun(key: K): V
---@return table<K, V>
local function cache(compute)
  return setmetatable({}, {
    __index = function(known, key)
      known[key] = compute(key)
      return known[key]
    end,
  })
end

---@param first table?
---@param link string the field that leads to the next
---@param row_for table<table, plkit.Row>
---@param stop plkit.TracedJudgement?
---@return plkit.Rows
local function chain_rows(first, link, row_for, stop)
  local rows = {}
  while first ~= stop and #rows < PENDING_ROWS do
    rows[#rows + 1], first = row_for[first], first[link]
  end
  rows.more = first ~= stop or nil
  return rows
end

---@param n plkit.Notation
---@param name string rich
---@param sketch any
---@return plkit.Row
local function entry_row(n, name, sketch)
  return { text = name .. " ↦ " .. n:value(sketch), name = name, sketch = sketch }
end

---@param row plkit.Row
---@return plkit.Row
local function marked(row)
  return {
    text = row.text,
    name = row.name,
    sketch = row.sketch,
    address = row.address,
    changed = true,
  }
end

---The visible bindings, oldest first. Those made after `newest` are changes.
---@param n plkit.Notation
---@param row_for table<integer, plkit.Row>
---@param scope integer
---@param newest integer
---@return plkit.Rows
local function env_rows(n, row_for, scope, newest)
  local rows, seen = {}, {}
  scope = n:visible(scope)
  for _ = 1, SEARCHED_BINDINGS do
    if scope == 0 or #rows == ENV_ROWS then break end
    local binding = n.trace.bindings[scope]
    if not seen[binding.name] then
      table.insert(rows, 1, scope > newest and marked(row_for[scope]) or row_for[scope])
    end
    seen[binding.name], scope = true, n:visible(binding.outer)
  end
  rows.more = scope ~= 0 or nil
  return rows
end

---Returns a function that moves the store on to a later version and gives its rows: the cells
---that were written last, by address.
---@param n plkit.Notation
---@return fun(version: integer): plkit.Rows
local function store_follower(n)
  local recent, held, reached, addresses = {}, {}, 0, 0
  return function(version)
    local changed = {}
    for i = reached + 1, version do
      local write = n.trace.writes[i]
      local row = entry_row(n, rich.indexed("a", write.address), write.sketch)
      local is_held = not (n.trace.semantics.book.plan.rewinds and versions.frees(write))
      addresses = addresses + (is_held and 1 or 0) - (held[write.address] and 1 or 0)
      row.address, held[write.address] = write.address, is_held
      for at = #recent, 1, -1 do
        if recent[at].address == row.address then table.remove(recent, at) end
      end
      recent[#recent + 1], changed[row] = is_held and row or nil, true
      if #recent > STORE_ROWS then table.remove(recent, 1) end
    end
    reached = version
    local rows = { more = addresses > #recent or nil }
    for i, row in ipairs(recent) do
      rows[i] = changed[row] and marked(row) or row
    end
    table.sort(rows, function(a, b)
      return a.address < b.address
    end)
    return rows
  end
end

---@param n plkit.Notation
---@param moment plkit.Moment
---@return string action
---@return string summary
local function describe(n, moment)
  local j = moment.judgement
  local expr = n:subject(j, COLUMNS)
  local relation = n:relation(j)
  if moment.action == "begin" and j.claim then
    return "evaluate", rich.words("prove ") .. expr .. (relation and " " .. relation .. " ?" or "")
  end
  if moment.action == "begin" then return "evaluate", rich.words("evaluate ") .. expr end
  if moment.action == "stuck" then
    return "stuck", expr .. rich.words(" is stuck: " .. evaluation.reason(n.trace.error))
  end
  if moment.action == "emit" then
    return "emit", expr .. rich.words(" emits ") .. rich.code(moment.sketch)
  end
  if moment.action == "finish" then
    local how = j.remembered and "from the memo table" or "by " .. n:rule(j)
    local result = relation and (" %s %s"):format(relation, n:result(j)) or ""
    return "conclude", ("%s%s %s"):format(expr, result, rich.words(" " .. how))
  end
  local verb = moment.action == "jump" and " jumps with " or " throws "
  local target = n:subject(moment.target, COLUMNS)
  return moment.action,
    expr .. rich.words(verb) .. n:value(moment.sketch) .. rich.words(" to ") .. target
end

---The moments worth a step. A judgement without premises begins and ends in one.
---@param trace plkit.Trace
---@return plkit.Moment[]
local function moments_of(trace)
  local all, kept = table.move(trace.moments, 1, #trace.moments, 1, {}), {}
  local stuck = evaluation.stuck(trace)
  if stuck then all[#all + 1] = { action = "stuck", judgement = stuck, store = #trace.writes } end
  for i, moment in ipairs(all) do
    local following = all[i + 1]
    if not (moment.action == "begin" and following and following.judgement == moment.judgement) then
      kept[#kept + 1] = moment
    end
  end
  return kept
end

---@param trace plkit.Trace
---@return plkit.Stepping
function steps.of(trace)
  local n = new_notation(trace, trace.judgements)
  local pending_rows = cache(function(j)
    return n.frames:waiting_for(j)
  end)
  local handler_rows = cache(function(handler)
    return { text = n:expression(handler.node, COLUMNS) }
  end)
  local binding_rows = cache(function(scope)
    return entry_row(n, rich.code(trace.bindings[scope].name), trace.bindings[scope].sketch)
  end)

  local is_all_text = not trace.semantics.book.definition.inherits
  local drawn, store_at, newest = {}, store_follower(n), 0
  for i, moment in ipairs(moments_of(trace)) do
    local j, action, summary = moment.judgement, describe(n, moment)
    drawn[i] = {
      action = action,
      traced = j,
      summary = summary,
      pending = chain_rows(j, "parent", pending_rows, trace.judgements[1]),
      handlers = chain_rows(j.handler, "outer", handler_rows),
      env = env_rows(n, binding_rows, j.scope, newest),
      store = store_at(moment.store),
    }
    if is_all_text then
      drawn[i].env, drawn[i].store = n.instances:rows(j, action == "conclude")
    end
    newest = math.max(newest, j.scope, (trace.bindings[j.scope] or {}).outer or 0) -- as a cycle is made first
  end

  return {
    trace = trace,
    notation = n,
    steps = drawn,
    panels = {
      { key = "pending", title = "Pending work" },
      { key = "handlers", title = "Handlers" },
      { key = "env", title = "Environment", empty = not is_all_text and "∅" or nil },
      { key = "store", title = "Store", empty = n.has_store and "∅" or nil },
    },
    remarks = evaluation.remarks(trace),
  }
end

---Defines the names that the steps use.
---@param run plkit.Stepping
---@return plkit.LegendEntry[]
function steps.legend(run)
  local texts, seen = {}, {}
  for _, step in ipairs(run.steps) do
    texts[#texts + 1] = step.summary
    for _, panel in ipairs(run.panels) do
      for _, row in ipairs(step[panel.key]) do
        if not seen[row] then texts[#texts + 1] = row.text end
        seen[row] = true
      end
    end
  end
  return run.notation:legend(texts)
end

---@class plkit.Step
---@field action "evaluate"|"conclude"|"jump"|"throw"|"emit"|"stuck"
---@field rule string? in a language with a machine, as is `stack`
---@field stack string[]?
---@field summary string
---@field expr string
---@field value string? when it concludes
---@field pending string[]
---@field handlers string[]
---@field env {name: string, value: string, changed: boolean?}[]
---@field store {name: string, value: string, changed: boolean?}[]
---@field cut boolean? on the last step, if the limit ended the trace there
---@field output string? on the last step: all that the program emitted
---@field legend {name: string, definition: string}[]? on the last step: the names that any step uses

---@param run plkit.Stepping
---@return plkit.Step[]
function steps.plain(run)
  local plain_rows = cache(function(row)
    if not row.name then return rich.plain(row.text) end
    return {
      name = rich.plain(row.name),
      value = rich.plain(run.notation:value(row.sketch)),
      changed = row.changed,
    }
  end)
  local list = {}
  for i, step in ipairs(run.steps) do
    list[i] = {
      action = step.action,
      rule = step.rule,
      summary = rich.plain(step.summary),
      expr = rich.plain(run.notation:subject(step.traced)),
      value = step.value or step.action == "conclude" and run.notation:text(step.traced) or nil,
    }
    for _, part in ipairs { "pending", "handlers", "env", "store", step.stack and "stack" } do
      list[i][part] = {}
      for at, row in ipairs(step[part] or {}) do
        list[i][part][at] = plain_rows[row]
      end
    end
  end
  list[#list].cut, list[#list].output = run.trace.cut, run.trace.output
  list[#list].legend = legend.plain(steps.legend(run))
  return list
end

return steps
