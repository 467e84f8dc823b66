-- Runs a table of rules, in continuation-passing style. Every call that goes on is a tail call.

local bindings = require("spec.mutants.bindings")
local values = require("spec.mutants.values")
local with = require("spec.mutants.steps").with

-- Far more nodes than a generated program evaluates, so only a mutant that loops gets here.
local MAX_NODES = 20000

---One run of a program.
---@class mutants.Run
---@field language mutants.Language
---@field program plkit.Node
---@field store mutants.Bindings
---@field rules table<string, mutants.Rule> by kind
---@field nodes integer evaluated so far
---@field used table<string, boolean> their kinds

---All that one use of a rule has been given so far, by name.
---@alias mutants.Frame table<string, any>

---@class mutants.Outcome
---@field value string?
---@field error string? its kind, or the text of any error of Lua's
---@field used table<string, boolean> the kinds whose rules ran

local evaluate, proceed

---@param run mutants.Run
---@param frame mutants.Frame
---@param step mutants.Step
---@param from integer?
---@return any ... what the step needs
local function inputs(run, frame, step, from)
  from = from or 1
  local name = step.needs[from]
  if not name then return end
  return run[name] or frame[name], inputs(run, frame, step, from + 1)
end

---A mutant may name an environment that only another case of the rule gives.
---@return { bindings: mutants.Bindings }
local function environment(frame, step)
  if step.env == "empty" then return { bindings = bindings.NONE } end
  return frame[step.env] or frame.current
end

---Adds to a table that a continuation holds. Once Vcc has run, that continuation may be resumed
---again, so the addition goes to a copy.
local function adding(run, held, key, value)
  if run.used.Vcc then return with(held, { [key] = value }) end
  held[key] = value
  return held
end

---Proves one premise of a step, and passes its value to `next`.
local function prove(run, frame, step, expression, catcher, next)
  local before = run.store
  return evaluate(run, expression, environment(frame, step), catcher, function(v)
    if step.loses_store then run.store = before end
    return next(v)
  end)
end

-- What each type of step does. `at` is its place among the rule's `steps`.
local STEP = {}

function STEP.premise(run, frame, steps, at)
  local step, catcher = steps[at], frame.catcher
  if step.catches then
    catcher = function(v, env)
      return proceed(run, with(frame, { thrown = v, thrower = env }), steps, at + 1)
    end
  end
  return prove(run, frame, step, frame[step.needs[1]], catcher, function(v)
    return proceed(run, adding(run, frame, step.name, v), steps, at + 1)
  end)
end

function STEP.premises(run, frame, steps, at)
  local step = steps[at]
  local expressions = frame[step.needs[1]]
  local function go_on(done, results)
    if done == #expressions then
      return proceed(run, adding(run, frame, step.name, results), steps, at + 1)
    end
    local i = step.reversed and #expressions - done or done + 1
    return prove(run, frame, step, expressions[i], frame.catcher, function(v)
      return go_on(done + 1, adding(run, results, i, v))
    end)
  end
  return go_on(0, {})
end

function STEP.check(run, frame, steps, at)
  local step = steps[at]
  if not step.action(inputs(run, frame, step)) then error(step.error, 0) end
  return proceed(run, frame, steps, at + 1)
end

function STEP.let(run, frame, steps, at)
  local step = steps[at]
  if step.env then
    frame[step.name] = step.action(environment(frame, step), inputs(run, frame, step))
  else
    frame[step.name] = step.action(inputs(run, frame, step))
  end
  return proceed(run, frame, steps, at + 1)
end

function STEP.extend(run, frame, steps, at)
  local step = steps[at]
  local base = environment(frame, step)
  local extended = step.in_place and base or {}
  extended.bindings = step.action(base.bindings, inputs(run, frame, step))
  frame[step.name] = extended
  return proceed(run, frame, steps, at + 1)
end

function STEP.update(run, frame, steps, at)
  run.store = steps[at].action(run.store, inputs(run, frame, steps[at]))
  return proceed(run, frame, steps, at + 1)
end

function STEP.conclude(run, frame, steps, at)
  local step = steps[at]
  if not step.action then return frame.next(frame[step.needs[1]]) end
  return frame.next(values.or_default(step.action(inputs(run, frame, step))))
end

function STEP.jump(run, frame, steps, at)
  return steps[at].action(inputs(run, frame, steps[at]))
end

---Goes on with the first step from `at` that has all that it needs.
function proceed(run, frame, steps, at)
  local step = steps[at]
  if not step then return frame.next(values.DEFAULT) end -- no case fits, and no check said so
  for i = 1, #step.needs do
    local name = step.needs[i]
    if frame[name] == nil and run[name] == nil then return proceed(run, frame, steps, at + 1) end
  end
  return STEP[step.type](run, frame, steps, at)
end

function evaluate(run, node, env, catcher, next)
  run.nodes = run.nodes + 1
  if run.nodes > MAX_NODES then error("too many steps", 0) end
  local rule = run.rules[node.kind]
  run.used[rule.kind] = true
  local frame = { current = env, catcher = catcher, next = next }
  for i = 1, #rule.fields do
    frame[rule.fields[i]] = node[i]
  end
  return proceed(run, frame, rule.steps, 1)
end

---@param language mutants.Language
---@param rules mutants.Rule[]
---@param changed mutants.Rule? takes the place of the rule for its kind
---@return fun(tree: plkit.Node): mutants.Outcome
return function(language, rules, changed)
  local by_kind = {}
  for _, rule in ipairs(rules) do
    by_kind[rule.kind] = changed and changed.kind == rule.kind and changed or rule
  end
  local function show(v)
    return values.show(language, v)
  end
  return function(tree)
    local run = {
      language = language,
      program = tree,
      store = bindings.NONE,
      rules = by_kind,
      nodes = 0,
      used = {},
    }
    local ran, text = pcall(evaluate, run, tree, { bindings = bindings.NONE }, false, show)
    if ran then return { value = text, used = run.used } end
    return { error = tostring(text), used = run.used }
  end
end
