-- The name of a form's typing rule, or of its rule for being well formed.

-- For the name of a form, such as "type-app", the name in a rule's: "TypeApp".
local capitalized = setmetatable({}, {
  __index = function(known, name)
    known[name] = ("-" .. name):gsub("[-_](%w)", string.upper)
    return known[name]
  end,
})

---@param language plkit.Language
---@param form plkit.Form|plkit.OtherJudgement
---@param own string? that the rule has given itself
---@return string
return function(language, form, own)
  local name = own
    or form.relation
    or (form.is_tree and "WF-" or language.types.prefix) .. capitalized[form.name]
  return language.rule_names[name] or name
end
