-- The steps that rules are made of. A step reads the names in `needs`, and may give one more.
--
-- A step is skipped if something that it needs was not given, which is how a rule has cases. The
-- first conclusion that is not skipped ends the rule. Besides the fields of its node, every rule
-- starts with `language`, `program`, `store`, `next` (its continuation), `catcher` (the handler in
-- force, or false), and the environments `current` and `empty`.

local values = require("spec.mutants.values")

local steps = {}

---@class mutants.Step
---@field type string the entry of the interpreter's STEP that runs it
---@field name string? what mutants call it, and the name of what it gives
---@field needs string[]
---@field env string? the environment that it works in
---@field action function? takes that environment, if there is one, and then what the step needs
---@field gives_env boolean?
---@field error string? the kind of error that a check raises
---@field can_fail (fun(language: mutants.Language): boolean)? for a check; it always can by default
---@field accepts table<string, boolean>? the sorts that pass a check
---@field sort string? that a case is for
---@field catches boolean? is the premise the body of a `try`?
---@field leaves_out integer? how many items of the node's list are not in this list of premises
---@field in_place boolean? set by mutants: the extension changes the environment that it extends
---@field reversed boolean? set by mutants: the list of premises runs from its end
---@field loses_store boolean? set by mutants: the store is put back after each premise

---Adds fields to a step.
---@param step mutants.Step
---@param fields table
---@return mutants.Step copy
function steps.with(step, fields)
  local copy = {}
  for _, source in ipairs { step, fields } do
    for key, value in pairs(source) do
      copy[key] = value
    end
  end
  return copy
end

---env ⊢ expression ⇒ name. Any further arguments are what else it waits for.
---@return mutants.Step
function steps.premise(name, env, expression, ...)
  return { type = "premise", name = name, env = env, needs = { expression, ... } }
end

---A premise for each of a list of expressions, from the left. It gives the list of their values.
---@return mutants.Step
function steps.premises(name, env, expressions)
  return { type = "premises", name = name, env = env, needs = { expressions } }
end

---Raises `error` unless `holds` says yes.
---@return mutants.Step
function steps.check(name, error, needs, holds)
  return { type = "check", name = name, error = error, needs = needs, action = holds }
end

---A check that `subject` has one of the sorts given last.
---@return mutants.Step
function steps.expect(name, error, subject, ...)
  local accepts = {}
  for _, sort in ipairs { ... } do
    accepts[sort] = true
  end
  local function can_fail(language)
    for sort in pairs(language.sorts) do
      if not accepts[sort] then return true end
    end
    return false
  end
  local check = steps.check(name, error, { subject }, function(v)
    return accepts[values.sort(v)]
  end)
  return steps.with(check, { accepts = accepts, can_fail = can_fail })
end

---Names what `compute` gives, which has no effect and cannot fail.
---@return mutants.Step
function steps.let(name, needs, compute)
  return { type = "let", name = name, needs = needs, action = compute }
end

---Like `let`, but `compute` first takes the environment `env`.
---@return mutants.Step
function steps.let_in(name, env, needs, compute)
  return steps.with(steps.let(name, needs, compute), { env = env })
end

---Gives `subject` again under the name of a sort, but only if it has that sort.
---@return mutants.Step
function steps.case(sort, subject)
  local step = steps.let(sort, { subject }, function(v)
    if values.sort(v) == sort then return v end
  end)
  return steps.with(step, { sort = sort })
end

---Gives the environment `scope`: `env` with more bindings. `bind` takes and returns the bindings.
---@return mutants.Step
function steps.extend(env, needs, bind)
  return {
    type = "extend",
    name = "scope",
    env = env,
    needs = needs,
    action = bind,
    gives_env = true,
  }
end

---Changes the store, which `change` takes first and returns.
---@return mutants.Step
function steps.update(name, needs, change)
  return { type = "update", name = name, needs = needs, action = change }
end

---Ends the rule with what `compute` gives, or without it with the one thing that it needs.
---@return mutants.Step
function steps.conclude(needs, compute)
  return { type = "conclude", needs = needs, action = compute }
end

---Ends the rule by calling `go`, which calls another continuation than the rule's own.
---@return mutants.Step
function steps.jump(needs, go)
  return { type = "jump", needs = needs, action = go }
end

return steps
