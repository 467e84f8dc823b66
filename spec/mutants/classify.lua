-- Says by argument, without running anything, how far a mutant can differ from the right rules.

---"values": some program gives another value, or a value for an error, or an error for a value.
---"errors": only the kind of an error can differ. To loop counts as an error of one more kind.
---"nothing": the mutant is equivalent.
---@alias mutants.Difference "values"|"errors"|"nothing"

local function can_fail(language, check)
  return not check.can_fail or check.can_fail(language)
end

local function has_escapes(language)
  return language.has("Vcc") or language.has("Return") or language.has("Throw")
end

local function has_two_kinds_of_error(language, rules)
  local seen
  for _, rule in ipairs(rules) do
    for _, step in ipairs(rule.steps) do
      if step.type == "check" and can_fail(language, step) then
        if seen and seen ~= step.error then return true end
        seen = step.error
      end
    end
  end
  return false
end

-- One argument for each change that derive.lua makes.
local ARGUMENT = {}

-- A premise reaches another only through the store, or by escaping before the other has run.
-- Without those, each gives the same outcome in either order, and the order decides only whose
-- error is reported when both fail. That cannot be seen if all errors are of one kind.
function ARGUMENT.swap(language, rules)
  if language.store or has_escapes(language) then return "values" end
  return has_two_kinds_of_error(language, rules) and "errors" or "nothing"
end

-- Likewise, but a list that never has two items is its own reverse.
function ARGUMENT.reverse(language, rules, mutant)
  local two_premises = 2 + (mutant.step.leaves_out or 0)
  if not language.has(mutant.rule.kind, two_premises) then return "nothing" end
  return ARGUMENT.swap(language, rules)
end

-- No check reads the store, so its place matters only when it fails. Then the program fails in
-- either order, and the store is never seen again, unless the premise escapes before the check.
function ARGUMENT.move(language, rules, mutant)
  if not can_fail(language, mutant.step) then return "nothing" end
  if has_escapes(language) then return "values" end
  return has_two_kinds_of_error(language, rules) and "errors" or "nothing"
end

-- Where the check would have failed, the rule now goes on to a value.
function ARGUMENT.drop(language, _, mutant)
  return can_fail(language, mutant.step) and "values" or "nothing"
end

-- Without names no environment is ever read. A Prog is the root, so its environment is the empty
-- one. Anywhere else, some name can be bound in only one of two environments.
function ARGUMENT.environment(language, _, mutant)
  if not language.has("Id") or mutant.rule.kind == "Prog" then return "nothing" end
  return "values"
end

-- Any premise may write a cell that is read later, if the language has cells at all.
function ARGUMENT.store(language)
  return language.store and "values" or "nothing"
end

---@param language mutants.Language
---@param rules mutants.Rule[] the right ones
---@param mutant mutants.Mutant
---@return mutants.Difference
return function(language, rules, mutant)
  return ARGUMENT[mutant.change](language, rules, mutant)
end
