-- Languages as values: defining one from its parent.

local check = require("plkit.syntax.check")
local core = require("plkit.core")
local failure = require("plkit.failure")
local lexicon = require("plkit.syntax.lexicon")
local lpeg = require("lpeg")
local spelling = require("plkit.text.spelling")

local language = {}

---@class plkit.Rule
---@field label string what "expected …" errors call it
---@field [integer] plkit.Form

---@class plkit.Language
---@field name string
---@field where string the file and line that define it
---@field integers {bits: integer?, overflow: "wrap"|"trap"|"grow"}
---@field multi boolean is every number a list of integers?
---@field store boolean do its judgements carry a store, in which record fields have addresses?
---@field parenthesize boolean is every compound expression printed in brackets?
---@field start string the rule for a whole program
---@field rules table<string, plkit.Rule>
---@field keywords table<string, boolean>
---@field lexicon {name: userdata, letter: userdata, comment: userdata}
---@field show table<string, string>
---@field rule_names table<string, string> its own name for each rule that it renames
---@field error_kinds table<string, string> likewise for each kind of failure
---@field error_words table<string, string[]> its course's other words, by the kind before renaming
---@field shape plkit.GrammarShape
---@field model userdata for the core

-- What a language that extends nothing starts from.
-- stylua: ignore
local ROOT = {
  integers = { overflow = "grow" }, multi = false, store = false, parenthesize = false,
  start = "expr", rules = {}, keywords = {}, lexicon = lexicon.DEFAULTS,
  rule_names = {}, error_kinds = {}, error_words = {},
  show = {
    multi_open = "(", multi_between = ", ", multi_close = ")",
    tuple_open = "(", tuple_between = ", ", tuple_close = ")",
    cons_open = "(", cons_between = " :: ", cons_close = ")", empty_list = "Nil",
    record_open = "{ ", record_between = ", ", record_close = " }", record_assign = " = ",
    record = "", cycle = "...", yes = "true", no = "false", quote = '"',
    box = "<box>", closure = "<function>", continuation = "<continuation>",
  },
}

-- stylua: ignore
local FIELDS = {
  name = "string", extends = "string table", integers = "string table", multi = "boolean",
  store = "boolean", parenthesize = "boolean", start = "string", rules = "table",
  keywords = "table", lexicon = "table", show = "table", rule_names = "table",
  error_kinds = "table", error_words = "table",
}

---@param format string
---@param ... any
local function refuse(format, ...)
  error(format:format(...), 0)
end

---@param what string
---@param key any
---@param known table<string, any>
local function demand_known(what, key, known)
  if known[key] ~= nil then return end
  refuse(
    "unknown %s `%s`%s",
    what,
    key,
    spelling.suggestion(tostring(key), spelling.sorted_keys(known))
  )
end

---@generic T: table
---@param inherited T
---@return T
local function copy(inherited)
  local result = {}
  for key, value in pairs(inherited) do
    result[key] = value
  end
  return result
end

---@param what string
---@param inherited table
---@param changes table?
---@return table
local function override(what, inherited, changes)
  local result = copy(inherited)
  for key, value in pairs(changes or {}) do
    demand_known(what, key, inherited)
    result[key] = value
  end
  return result
end

---@param given string|table
---@return {bits: integer?, overflow: string}
local function integer_model(given)
  if given == "unbounded" then return ROOT.integers end
  if type(given) == "string" then
    refuse('`integers` must be "unbounded" or { bits =, overflow = }')
  end
  local model = override("field of `integers`", { bits = false, overflow = "wrap" }, given)
  return model.overflow == "grow" and ROOT.integers or model
end

---@param inherited table<string, boolean>
---@param changes table? words to add, and `word = false` for those to drop
---@return table<string, boolean>
local function extend_keywords(inherited, changes)
  local keywords = copy(inherited)
  for key, value in pairs(changes or {}) do
    local word = type(key) == "string" and key or value
    if type(word) ~= "string" or word == "" then refuse("a keyword must be a word") end
    if not value then demand_known("keyword", word, inherited) end
    keywords[word] = value and true or nil
  end
  return keywords
end

---A form takes the place of the inherited one of its name. New forms come before inherited ones.
---@param name string
---@param inherited plkit.Rule?
---@param changes any
---@param added table<plkit.Form, boolean>
---@return plkit.Rule
local function extend_rule(name, inherited, changes, added)
  if type(name) ~= "string" or type(changes) ~= "table" or changes.role then
    refuse("`rules` must hold a list of forms for each rule, as in { expr = { … } }")
  end
  if name == "name" or name == "number" or name == "_" then
    refuse("`$%s` is a token and cannot be a rule", name)
  end
  local label = name == "expr" and "an expression"
    or (name:find("^[aeiou]") and "an " or "a ") .. name
  local rule, old, new = { label = changes.label or inherited and inherited.label or label }, {}, {}
  for _, form in ipairs(inherited or {}) do
    old[form.name] = form
  end
  for key, form in pairs(changes) do
    if key ~= "label" and not (math.type(key) and type(form) == "table" and form.role) then
      refuse("rule `%s` must be a list of the kit's forms, but its `%s` is not one", name, key)
    end
  end
  for _, form in ipairs(changes) do
    if new[form.name] then refuse("rule `%s` has two forms named `%s`", name, form.name) end
    if form.role == "remove" then demand_known("form", form.name, old) end
    new[form.name], added[form] = form, true
    if not old[form.name] then rule[#rule + 1] = form end
  end
  for _, form in ipairs(inherited or {}) do
    form = new[form.name] or form
    if form.role ~= "remove" then rule[#rule + 1] = form end
  end
  return rule
end

---The names that a language may rename, and whether its Lua code can bring up others.
---@param self plkit.Language
---@return table<string, any> rules
---@return table<string, any> kinds of failure
---@return boolean complete
local function known_names(self)
  local rules, kinds, complete = copy(core.kinds), copy(core.failures), true
  for _, name in ipairs(core.rule_names) do
    rules[name] = true
  end
  for _, rule in pairs(self.rules) do
    for _, form in ipairs(rule) do
      if form.rule then rules[form.rule] = true end
      complete = complete and not form.eval and not (form.action and not form.kind)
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
local function rename(self, spec)
  if not (spec.rule_names or spec.error_kinds) then return end
  local rules, kinds, complete = known_names(self)
  for old, new in pairs(spec.error_kinds or {}) do
    for _, kind in ipairs { old, new } do
      if failure.LIMITS[kind] or kind == "syntax error" then
        refuse("`%s` means the same in every language, so it cannot be in `error_kinds`", kind)
      end
    end
  end
  self.rule_names =
    extend_names("rule", self.rule_names, spec.rule_names, complete and rules or nil)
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
---@param changes table
---@return table<string, string[]>
local function extend_error_words(self, changes)
  local all, _, kinds, complete = copy(self.error_words), known_names(self)
  kinds["syntax error"] = true
  for _, new in pairs(self.error_kinds) do
    kinds[new] = true
  end
  for kind, words in pairs(changes) do
    check_error_words(kind, words)
    if complete then demand_known("kind of error", kind, kinds) end
    for _, original in ipairs(original_kinds(self, kind)) do
      local known = copy(all[original] or {})
      all[original] = table.move(words, 1, #words, #known + 1, known)
    end
  end
  return all
end

local Language = { __name = "plkit.language" }

function Language:__tostring()
  return self.name
end

---The metatable is compared by name, because a host may load this module more than once.
---@param value any
---@return boolean
function language.is(value)
  local metatable = type(value) == "table" and getmetatable(value)
  return type(metatable) == "table" and metatable.__name == Language.__name
end

---@alias plkit.Finder fun(wanted: any, beside: string?): plkit.Language

---@param spec table
---@param added table<plkit.Form, boolean>
---@param file string? that defines it
---@param find plkit.Finder?
---@return plkit.Language
local function assemble(spec, added, file, find)
  for key, value in pairs(spec) do
    demand_known("field", key, FIELDS)
    if not FIELDS[key]:find(type(value)) then refuse("`%s` cannot be a %s", key, type(value)) end
  end
  local parent = spec.extends and find and find(spec.extends, file) or spec.extends or ROOT
  if parent ~= ROOT and not language.is(parent) then
    refuse("`extends` must be a language; only pl.language looks one up by its name")
  end
  local self = copy(parent)
  for _, key in ipairs { "multi", "store", "parenthesize", "start" } do
    if spec[key] ~= nil then self[key] = spec[key] end
  end
  self.name = spec.name or file and file:match("([^/]*)%.[^./]*$") or "unnamed"
  self.integers = spec.integers and integer_model(spec.integers) or parent.integers
  self.keywords = extend_keywords(parent.keywords, spec.keywords)
  self.show = override("part of `show`", parent.show, spec.show)
  self.lexicon = override("part of `lexicon`", parent.lexicon, spec.lexicon)
  for key, pattern in pairs(self.lexicon) do
    if not lpeg.type(pattern) then refuse("`lexicon.%s` must be an LPeg pattern", key) end
  end
  self.rules = copy(parent.rules)
  for name, changes in pairs(spec.rules or {}) do
    self.rules[name] = extend_rule(name, parent.rules[name], changes, added)
  end
  demand_known("start rule", self.start, self.rules)
  rename(self, spec)
  if spec.error_words then self.error_words = extend_error_words(self, spec.error_words) end
  local integers = self.integers
  self.model = core.model {
    bits = integers.bits,
    overflow = integers.overflow,
    multi = self.multi,
    addresses = self.store,
    show = self.show,
  }
  return setmetatable(self, Language)
end

---@param spec table see docs/extending.md
---@param where string for messages
---@param file string? that defines it
---@param find plkit.Finder? for a parent that is given by its name
---@return plkit.Language
function language.define(spec, where, file, find)
  if type(spec) ~= "table" then refuse("%s: a language is defined by a table", where) end
  local added = {}
  local ran, result = pcall(assemble, spec, added, file, find)
  if not ran then error(type(result) == "string" and where .. ": " .. result or result, 0) end
  result.where = where
  result.shape = check(result, added)
  return result
end

return language
