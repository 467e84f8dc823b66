-- The part of a trace that rules in text make. The core tells of every rule that it tries, and of
-- premises that fail; what is left at the end is the instances of the rules that were taken.
--
-- A judgement that text declares has `stated`, its `inputs`, and once it holds, its `outputs`.

local instances = {}

---The premises and conditions that one rule has got through.
---@alias plkit.TriedRule {rule: string, premises: plkit.TracedJudgement[], conditions: plkit.Condition[]}

local NO_RULE = "no rule"

-- A choice that ends in its test has taken neither of its rules, though it has tried the first.
local UNDECIDED = { ["If-True"] = "If", ["If0-Zero"] = "If0" }

---@param j plkit.TracedJudgement
---@param rule plkit.StatedRule|false
---@return string name a primitive's rule has that of the primitive
local function name_of(j, rule)
  return rule and not (rule.is_library and rule.name == "Prim") and rule.name
    or j.own_rule
    or j.rule
end

---@param j plkit.TracedJudgement
---@param rule plkit.StatedRule|false that is tried next; false for one in Lua
---@param goes_on boolean? from where the one before it was?
local function try(j, rule, goes_on)
  goes_on = goes_on or j.is_revisited
  j.tried, j.own_rule = j.tried or {}, j.own_rule or j.rule
  j.rule, j.last_place = name_of(j, rule), goes_on and j.last_place or nil
  j.premises = table.move(j.premises, 1, goes_on and #j.premises or 0, 1, {})
  j.conditions = table.move(j.conditions, 1, goes_on and #j.conditions or 0, 1, {})
  j.tried[rule] = { rule = j.rule, premises = j.premises, conditions = j.conditions }
end

---@param event table
---@return string
local function key_of(event)
  return event.id .. " " .. event.scope
end

---@param open fun(trace: plkit.Trace, j: plkit.TracedJudgement): boolean
---@param note fun(trace: plkit.Trace, action: string)
---@param close fun(trace: plkit.Trace, event: table, sketch: any): plkit.TracedJudgement?
---@return table<string, fun(trace: plkit.Trace, event: table)> one for each event of rules in text
function instances.hears(open, note, close)
  local on = {}

  function on.prove(trace, event)
    local book = trace.semantics.book
    local stated = book.judgements[event.place + 1]
    local subject = event[book.survey.subject_of(stated)]
    local j = {
      id = event.id,
      scope = trace.current and trace.current.scope or 0,
      claim = event,
      stated = stated,
      inputs = event,
      rule = NO_RULE,
    }
    j.node = type(subject) == "table" and (subject.node or subject.place) or nil
    j.rule = stated.steps and "Steps" or j.rule
    if open(trace, j) then note(trace, "begin") end
  end

  function on.proved(trace, event)
    local j = close(trace, event, { kind = "term", term = event[1] })
    if j then j.outputs = event end
  end

  function on.fail(trace, event)
    local j = close(trace, event)
    if j then j.has_failed = true end
  end

  function on.tell(trace, event)
    local told, j = trace.semantics.book.code[event.place + 1].note, trace.current
    if trace.cut then
      j = told.condition == nil and trace.latest[event.id]
      if j then j.rule = name_of(j, told.rule or false) end
    elseif told.condition and j then -- a goal has no judgement of its own
      local values = {}
      for i, key in ipairs(told.keys) do
        values[key] = event[i]
      end
      table.insert(
        j.conditions,
        { phrase = told.condition, values = values, store = #trace.writes }
      )
    elseif j and j.shown == j then
      try(j, told.rule or false, told.goes_on)
    end
  end

  function on.choose(trace, event)
    local site, j = trace.semantics.book.code[event.place + 1].site, trace.current
    local tried = j and j.tried and j.tried[site.rule or false]
    if tried and not j.is_revisited then
      j.rule, j.premises, j.conditions = tried.rule, tried.premises, tried.conditions
    end
    if j and site.kind == "passing" then table.insert(j.conditions, { text = "passed on" }) end
  end

  function on.keep(trace, event)
    local j = trace.current.shown
    j.kept = j.kept or {}
    j.kept[key_of(event)] = j.premises[#j.premises]
  end

  function on.recall(trace, event)
    local j = trace.current.shown
    table.insert(j.premises, j.kept and j.kept[key_of(event)] or nil)
  end

  function on.map(trace, event)
    trace.maps[event.id] = event
  end

  return on
end

---A function is no premise, and neither is one that failed, unless that is why its rule did.
---@param j plkit.TracedJudgement
---@return plkit.TracedJudgement[]
local function premises_of(j)
  local kept = {}
  for i, premise in ipairs(j.premises) do
    local is_cause = j.has_failed and i == #j.premises
    if not (premise.stated and premise.stated.call) and (is_cause or not premise.has_failed) then
      kept[#kept + 1] = premise
      premise.parent, premise.position = j, #kept
    end
  end
  return kept
end

---Drops all that is not part of the derivation, and finds the judgement at which it is stuck.
---@param trace plkit.Trace
function instances.prune(trace)
  local root
  for _, j in ipairs(trace.judgements) do -- a goal may call functions first
    root = root or not (j.parent or j.stated and j.stated.call) and j
  end
  local kept, is_kept, pending, moments = {}, {}, { root or trace.judgements[1] }, {}
  while pending[1] do
    local j = table.remove(pending)
    kept[#kept + 1], is_kept[j], j.premises = j, true, premises_of(j)
    if not (j.sketch or j.cut or j.premises[2]) then j.rule = UNDECIDED[j.rule] or j.rule end
    for i = #j.premises, 1, -1 do
      pending[#pending + 1] = j.premises[i]
    end
  end
  for _, moment in ipairs(trace.moments) do
    moments[#moments + 1] = is_kept[moment.judgement] and moment or nil
  end
  local stuck = trace.current and trace.current.shown or kept[1]
  while not is_kept[stuck] do
    stuck = stuck.parent or kept[1]
  end
  while not trace.current and stuck.premises[1] and stuck.premises[#stuck.premises].has_failed do
    stuck = stuck.premises[#stuck.premises]
  end
  trace.judgements, trace.moments, trace.current = kept, moments, stuck
end

return instances
