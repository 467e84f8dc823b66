-- A course's own names and words for rules and errors.

local core = require("plkit.core")
local failure = require("plkit.failure")
local tables = require("plkit.kit.tables")

local copy, demand_known, refuse = tables.copy, tables.demand_known, tables.refuse

---The names that a language may rename, and whether its Lua code can bring up others.
---@param self plkit.Language
---@param spec table
---@return table<string, any> rules
---@return table<string, any> kinds of failure
---@return boolean complete
local function known_names(self, spec)
  local rules, kinds = copy(core.kinds), copy(core.failures)
  local complete = not (self.semantics or spec.semantics)
  for _, rule in pairs(self.rules) do
    for _, form in ipairs(rule) do
      if form.rule then rules[form.rule] = true end
      complete = complete
        and not (form.eval or form.is_stated or form.check or self.is_typed)
        and not (form.action and not form.kind)
    end
  end
  return rules, kinds, complete
end

---@param what string
---@param inherited table<string, string>
---@param changes table?
---@param known table<string, any>?
---@return table<string, string>
local function extend_names(what, inherited, changes, known)
  local names = copy(inherited)
  for old, new in pairs(changes or {}) do
    if type(old) ~= "string" or type(new) ~= "string" or new == "" then
      refuse('each new name of a %s must be given as in { ["old name"] = "new name" }', what)
    end
    if known then demand_known(what, old, known) end
    names[old] = new
  end
  return names
end

---@param self plkit.Language with its parent's names
---@param spec table
---@param is_built_in boolean then a spec checks its names, as that takes reading the library
local function rename(self, spec, is_built_in)
  if not (spec.rule_names or spec.error_kinds) then return end
  local rules, kinds, complete = known_names(self, spec)
  for name in pairs(complete and not is_built_in and spec.rule_names or {}) do
    for _, rule in ipairs(rules[name] and {} or require("plkit.rules.lineage").before(self).rules) do
      rules[rule.name], rules.Memo = true, true
    end
  end
  for old, new in pairs(spec.error_kinds or {}) do
    for _, kind in ipairs { old, new } do
      if failure.LIMITS[kind] or kind == "syntax error" then
        refuse("`%s` means the same in every language, so it cannot be in `error_kinds`", kind)
      end
    end
  end
  self.rule_names = extend_names(
    "rule",
    self.rule_names,
    spec.rule_names,
    complete and not is_built_in and rules or nil
  )
  self.error_kinds =
    extend_names("kind of error", self.error_kinds, spec.error_kinds, complete and kinds or nil)
end

---@param kind any
---@param words any
local function check_error_words(kind, words)
  local shape = 'the words for a kind of error must be given as in { ["kind"] = { "other words" } }'
  if type(kind) ~= "string" or type(words) ~= "table" then refuse(shape) end
  local reserved = "`%s` means the same in every language, so it cannot be in `error_words`"
  if failure.LIMITS[kind] then refuse(reserved, kind) end
  for key, word in pairs(words) do
    local is_listed = math.type(key) == "integer" and key >= 1 and key <= #words
    if not (is_listed and type(word) == "string" and word:find("%S")) then refuse(shape) end
    if failure.LIMITS[word] or word == "syntax error" then refuse(reserved, word) end
  end
end

---The kinds that a name stands for, as they were called before any renaming.
---@param self plkit.Language
---@param name string old or new
---@return string[]
local function original_kinds(self, name)
  local originals = {}
  for old, new in pairs(self.error_kinds) do
    if new == name then originals[#originals + 1] = old end
  end
  if #originals == 0 or not self.error_kinds[name] then originals[#originals + 1] = name end
  return originals
end

---Words are kept under a kind's original name, so they follow it through every renaming.
---@param self plkit.Language with its own names, and its parent's words
---@param spec table
---@return table<string, string[]>
local function extend_error_words(self, spec)
  local all, _, kinds, complete = copy(self.error_words), known_names(self, spec)
  kinds["syntax error"] = true
  for _, new in pairs(self.error_kinds) do
    kinds[new] = true
  end
  for kind, words in pairs(spec.error_words) do
    check_error_words(kind, words)
    if complete then demand_known("kind of error", kind, kinds) end
    for _, original in ipairs(original_kinds(self, kind)) do
      local known = copy(all[original] or {})
      all[original] = table.move(words, 1, #words, #known + 1, known)
    end
  end
  return all
end

---@param self plkit.Language with its own rules, and its parent's names and words
---@param spec table
---@param is_built_in boolean
return function(self, spec, is_built_in)
  rename(self, spec, is_built_in)
  if spec.error_words then self.error_words = extend_error_words(self, spec) end
end
