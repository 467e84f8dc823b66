-- The evaluation rules as data, to be read beside core/rules/rules.c. Each names the fields of its
-- node and lists its steps in order. Only checks fail: every other step carries on as best it can,
-- as it must when a mutant has dropped a check.

local SUBJECTS = {
  (require("spec.mutants.rules.basic")),
  (require("spec.mutants.rules.control")),
  (require("spec.mutants.rules.data")),
}

---@param language mutants.Language
---@return mutants.Rule[] rules those that the language has, sorted by kind
return function(language)
  local rules = {}
  for _, subject in ipairs(SUBJECTS) do
    for _, rule in ipairs(subject) do
      local fits = rule.store == nil or rule.store == language.store
      if fits and language.has(rule.kind) then rules[#rules + 1] = rule end
    end
  end
  table.sort(rules, function(a, b)
    return a.kind < b.kind
  end)
  return rules
end
