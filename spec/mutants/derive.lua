-- Derives the wrong versions of a rule. Nothing here knows one node kind from another.

local with = require("spec.mutants.steps").with

---@class mutants.Mutant
---@field name string
---@field change "swap"|"reverse"|"move"|"drop"|"environment"|"store"
---@field step mutants.Step the one that was changed, as it was
---@field rule mutants.Rule the wrong rule

local function is_premise(step)
  return step.type == "premise" or step.type == "premises"
end

---@param step mutants.Step
---@param name string?
---@return boolean
local function gives(step, name)
  if step.catches and (name == "thrown" or name == "thrower") then return true end
  return step.type ~= "check" and name ~= nil and step.name == name
end

---@param steps mutants.Step[]
---@param at integer
---@param found table<integer, boolean>?
---@return table<integer, boolean> places of the steps that this one needs, directly or not
local function sources(steps, at, found)
  found = found or {}
  for earlier = 1, at - 1 do
    local needed = gives(steps[earlier], steps[at].env)
    for _, name in ipairs(steps[at].needs) do
      needed = needed or gives(steps[earlier], name)
    end
    if needed then
      found[earlier] = true
      sources(steps, earlier, found)
    end
  end
  return found
end

---Does the premise run only in a case in which the check cannot fail? Then they have no order.
---@param steps mutants.Step[]
---@param check integer
---@param premise integer
---@return boolean
local function exclusive(steps, check, premise)
  for i in pairs(sources(steps, premise)) do
    local sort, subject = steps[i].sort, steps[i].needs[1]
    if sort then
      local accepts = steps[check].needs[1] == subject and steps[check].accepts
      if accepts and accepts[sort] then return true end
      for j in pairs(sources(steps, check)) do
        local other = steps[j]
        if other.sort and other.sort ~= sort and other.needs[1] == subject then return true end
      end
    end
  end
  return false
end

---@return mutants.Step[] copy with `step` in place of the one at `at`, or with that left out
local function replaced(steps, at, step)
  local copy = { table.unpack(steps) }
  table.remove(copy, at)
  if step then table.insert(copy, at, step) end
  return copy
end

---@return mutants.Step[] copy
local function moved(steps, from, to)
  local copy = replaced(steps, from, nil)
  table.insert(copy, to, steps[from])
  return copy
end

---The steps between the two that need the first one go along with it.
---@return mutants.Step[] copy
local function swapped(steps, first, second)
  local copy, late = { table.unpack(steps, 1, first - 1) }, { steps[first] }
  table.insert(copy, steps[second])
  for at = first + 1, second - 1 do
    table.insert(sources(steps, at)[first] and late or copy, steps[at])
  end
  table.move(late, 1, #late, #copy + 1, copy)
  return table.move(steps, second + 1, #steps, #copy + 1, copy)
end

-- Each of these calls `add(change, description, steps)` for its mutants of the step at `at`.

local function reorder_premises(steps, at, add)
  local step = steps[at]
  if not is_premise(step) then return end
  for later = at + 1, #steps do
    if is_premise(steps[later]) and not sources(steps, later)[at] then
      add(
        "swap",
        ("swap %s and %s"):format(step.name, steps[later].name),
        swapped(steps, at, later)
      )
    end
  end
  if step.type == "premises" then
    add("reverse", "reverse " .. step.name, replaced(steps, at, with(step, { reversed = true })))
  end
end

local function move_check(steps, at, add)
  if steps[at].type ~= "check" then return end
  local earliest = 1
  for source in pairs(sources(steps, at)) do
    earliest = math.max(earliest, source + 1)
  end
  for to = earliest, #steps do
    if is_premise(steps[to]) and not exclusive(steps, at, to) then
      local side = to < at and "before" or "after"
      add(
        "move",
        ("check %s %s %s"):format(steps[at].name, side, steps[to].name),
        moved(steps, at, to)
      )
    end
  end
end

local function drop_check(steps, at, add)
  if steps[at].type ~= "check" then return end
  add("drop", "drop check " .. steps[at].name, replaced(steps, at, nil))
end

local function change_environment(steps, at, add)
  local step = steps[at]
  if not step.env then return end
  local at_hand = { "empty", "current" }
  for earlier = 1, at - 1 do
    if steps[earlier].gives_env then table.insert(at_hand, steps[earlier].name) end
    if steps[earlier].catches then table.insert(at_hand, "thrower") end
  end
  for _, env in ipairs(at_hand) do
    if env ~= step.env then
      local description = (step.type == "extend" and "%s extends %s" or "%s in %s"):format(
        step.name,
        env
      )
      add("environment", description .. " env", replaced(steps, at, with(step, { env = env })))
    end
  end
  -- As with one mutable map, whatever else uses the environment goes on seeing the new names.
  if step.type == "extend" and step.env ~= "empty" then
    local kept = with(step, { in_place = true })
    add("environment", "keep scope for later premises", replaced(steps, at, kept))
  end
end

local function forget_store(steps, at, add)
  local step = steps[at]
  if step.type == "update" then add("store", "skip " .. step.name, replaced(steps, at, nil)) end
  if is_premise(step) then
    local forgetful = with(step, { loses_store = true })
    add("store", "lose store of " .. step.name, replaced(steps, at, forgetful))
  end
end

local MUTATIONS = { reorder_premises, move_check, drop_check, change_environment, forget_store }

---@param rules mutants.Rule[]
---@return mutants.Mutant[]
return function(rules)
  local mutants = {}
  for _, rule in ipairs(rules) do
    for _, mutate in ipairs(MUTATIONS) do
      for at, step in ipairs(rule.steps) do
        mutate(rule.steps, at, function(change, description, steps)
          mutants[#mutants + 1] = {
            name = rule.kind .. ": " .. description,
            change = change,
            step = step,
            rule = { kind = rule.kind, fields = rule.fields, steps = steps },
          }
        end)
      end
    end
  end
  return mutants
end
