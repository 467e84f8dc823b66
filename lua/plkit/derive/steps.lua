-- A trace as a run of steps, each with the whole state of the machine.

local core = require("plkit.core")
local display = require("plkit.text.display")
local evaluation = require("plkit.derive.evaluation")
local new_notation = require("plkit.derive.notation")
local rich = require("plkit.derive.rich")
local tree = require("plkit.tree")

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
---@field legend {name: string, definition: string}[]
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

---Which of its parent's operands a premise is, where one node stands in several places.
---@param j plkit.TracedJudgement
---@param kids plkit.Node[] of its parent's node
---@return integer occurrence
---@return integer occurrences
local function occurrence_of(j, kids)
  local own, all = 1, 0
  for place, kid in ipairs(j.place and kids or {}) do
    if not core.is_expression(kid) then kid = core.kids(kid)[1] end -- the one inside a field
    if rawequal(kid, j.node) then all = all + 1 end
    if place == j.place then own = all end
  end
  return own, all
end

---Sugar shows as it was written only if that has a place for just this premise.
---@param j plkit.TracedJudgement
---@param kids plkit.Node[]
---@return plkit.Node
local function frame_of(j, kids)
  local node, is_hole = j.parent.node, false
  tree.each_kid(select(2, tree.open(node)), function(hole)
    is_hole = is_hole or rawequal(hole, j.node)
  end)
  local fits = not j.place or is_hole and select(2, occurrence_of(j, kids)) == 1
  return fits and node or tree.meaning(node)
end

---A rule that evaluates an operand again, or goes on with itself, does not keep its operands' values.
---@param j plkit.TracedJudgement
---@return boolean
local function is_loop(j)
  local seen = { [j.node] = true }
  for i = 1, math.min(#j.premises, COLUMNS) do
    local premise = j.premises[i]
    if not (premise.claim or premise.place) then
      if seen[premise.node] then return true end
      seen[premise.node] = true
    end
  end
  return false
end

---What a judgement's parent will do with its value: the parent's expression, with the values so
---far filled in and a hole for this one.
---@param n plkit.Notation
---@param j plkit.TracedJudgement
---@return plkit.Row
local function waiting_for(n, j)
  local parent, replaced = j.parent, {}
  local function shortened(words)
    return { text = n:subject(parent, COLUMNS // 2) .. rich.words(words) .. rich.code("□") }
  end
  local out_of_sight = (" waits for premise %d: "):format(j.position)
  if j.position > COLUMNS // 3 or j.claim or parent.claim then return shortened(out_of_sight) end
  local kids = core.kids(parent.node)
  for i = is_loop(parent) and j.position or 1, j.position do
    local premise = parent.premises[i]
    local text = premise == j and "□" or premise.sketch and rich.plain(n:value(premise.sketch))
    if not premise.claim then
      replaced[premise.node] = replaced[premise.node] or {}
      replaced[premise.node][occurrence_of(premise, kids)] = text
    end
  end
  local whole = n.print(frame_of(j, kids), function(operand, occurrence)
    return replaced[operand] and replaced[operand][occurrence]
  end)
  local text = display.clip(whole, COLUMNS)
  if text:find("□", 1, true) then return { text = rich.code(text) } end
  if whole:find("□", 1, true) or whole:find("…$") then return shortened(out_of_sight) end
  return { text = rich.code(text) .. rich.words(" gives ") .. rich.code("□") } -- a function's body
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
  local recent, reached, addresses = {}, 0, 0
  return function(version)
    local changed = {}
    for i = reached + 1, version do
      local write = n.trace.writes[i]
      local row = entry_row(n, rich.indexed("a", write.address), write.sketch)
      row.address, addresses = write.address, math.max(addresses, write.address)
      for at = #recent, 1, -1 do
        if recent[at].address == row.address then table.remove(recent, at) end
      end
      recent[#recent + 1], changed[row] = row, true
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
  if moment.action == "begin" and j.claim then
    return "evaluate", rich.words("prove ") .. ("%s %s ?"):format(expr, n.relation(j))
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
    return "conclude",
      ("%s %s %s %s"):format(expr, n.relation(j), n:value(j.sketch), rich.words(" " .. how))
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
  local n = new_notation(trace)
  local pending_rows = cache(function(j)
    return waiting_for(n, j)
  end)
  local handler_rows = cache(function(handler)
    return { text = n:expression(handler.node, COLUMNS) }
  end)
  local binding_rows = cache(function(scope)
    return entry_row(n, rich.code(trace.bindings[scope].name), trace.bindings[scope].sketch)
  end)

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
    newest = math.max(newest, j.scope)
  end

  local legend = n:legend() -- each step shows the store in full, so the legend need not
  local remarks = evaluation.remarks(trace)
  return {
    trace = trace,
    notation = n,
    steps = drawn,
    panels = {
      { key = "pending", title = "Pending work" },
      { key = "handlers", title = "Handlers" },
      { key = "env", title = "Environment", empty = "∅" },
      { key = "store", title = "Store", empty = n.has_store and "∅" or nil },
    },
    legend = legend,
    remarks = remarks,
  }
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
      value = step.action == "conclude" and step.traced.text or nil,
    }
    for _, part in ipairs { "pending", "handlers", "env", "store", step.stack and "stack" } do
      list[i][part] = {}
      for at, row in ipairs(step[part] or {}) do
        list[i][part][at] = plain_rows[row]
      end
    end
  end
  list[#list].cut, list[#list].output = run.trace.cut, run.trace.output
  return list
end

return steps
