-- Languages as values: defining one from its parent.

local check = require("plkit.syntax.check")
local core = require("plkit.core")
local failure = require("plkit.failure")
local lexicon = require("plkit.syntax.lexicon")
local lpeg = require("lpeg")
local source = require("plkit.text.source")
local tables = require("plkit.kit.tables")

local copy, demand_known, override, refuse =
  tables.copy, tables.demand_known, tables.override, tables.refuse

local language = {}

---@class plkit.Rule
---@field label string what "expected …" errors call it
---@field [integer] plkit.Form

---@class plkit.Language
---@field name string
---@field where string the file and line that define it
---@field parent plkit.Language? all that it inherits, which with two parents is their merger
---@field parents plkit.Language[] those of `extends` and `with`
---@field integers {bits: integer?, overflow: "wrap"|"trap"|"grow"}
---@field multi boolean is every number a list of integers?
---@field store boolean do its judgements carry a store, in which record fields have addresses?
---@field addressed boolean does each variable have an address?
---@field sorts_fields boolean do records show their fields by name, and not as they were written?
---@field parenthesize boolean is every compound expression printed in brackets?
---@field start string the rule for a whole program
---@field rules table<string, plkit.Rule>
---@field keywords table<string, boolean>
---@field lexicon {name: userdata, letter: userdata, generated: userdata, comment: userdata}
---@field show table<string, string>
---@field rule_names table<string, string> its own name for each rule that it renames
---@field error_kinds table<string, string> likewise for each kind of failure
---@field error_words table<string, string[]> its course's other words, by the kind before renaming
---@field operand_error string? how a binary operator words its failure
---@field is_typed boolean? then it has the next six: see kit/typing.lua
---@field typing table<string, function>
---@field well_formed table<string, function>
---@field types plkit.TypeSettings
---@field type_forms table<string, plkit.Form> by name
---@field is_type_form table<string, true> those of them that are whole types
---@field typed_kinds table<string, plkit.Form>
---@field machine plkit.MachineNames? its steps are those of a machine with a continuation and a stack
---@field entries table<string, function|string> what its course's tests call besides `run`
---@field examples string[] programs that generated ones may start from
---@field example string? the program that its description shows
---@field hints plkit.Habit[]
---@field semantics plkit.Terms? its rules in text, compiled
---@field rule_file string? in languages/, with the rule text of a built-in language
---@field functions_of_text (fun(self: plkit.Language): plkit.StatedFunctions)? if it has that
---@field owner plkit.Language? the nearest of it and its ancestors that has such rules
---@field functions table<string, function>? that those declare
---@field shape plkit.GrammarShape
---@field model userdata for the core

-- What a language that extends nothing starts from.
-- stylua: ignore
local ROOT = {
  integers = { overflow = "grow" }, multi = false, store = false, parenthesize = false,
  start = "expr", rules = {}, keywords = {}, lexicon = lexicon.DEFAULTS,
  rule_names = {}, error_kinds = {}, error_words = {}, entries = {}, examples = {}, hints = {},
  addressed = false, sorts_fields = true,
  show = {
    multi_open = "(", multi_between = ", ", multi_close = ")",
    tuple_open = "(", tuple_between = ", ", tuple_close = ")",
    cons_open = "(", cons_between = " :: ", cons_close = ")", empty_list = "Nil",
    record_open = "{ ", record_between = ", ", record_close = " }", record_assign = " = ",
    record = "", cycle = "...", yes = "true", no = "false", quote = '"',
    box = "<box>", closure = "<function>", continuation = "<continuation>", unit = "()",
    suspension = "<expr>",
  },
}

-- stylua: ignore
local FIELDS = {
  name = "string", extends = "string table", with = "string table", integers = "string table", multi = "boolean",
  store = "boolean", parenthesize = "boolean", start = "string", rules = "table",
  keywords = "table", lexicon = "table", show = "table", rule_names = "table",
  error_kinds = "table", error_words = "table", addressed = "boolean", sorts_fields = "boolean",
  operand_error = "string", typing = "table", well_formed = "table", types = "table",
  entries = "table", examples = "table", machine = "table", hints = "table",
  example = "string", semantics = "string", functions = "table", rule_file = "string",
}

-- The fields that simply replace the parent's.
local INHERITED =
  { "multi", "store", "addressed", "sorts_fields", "parenthesize", "start", "operand_error" }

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

---@param spec table
---@param added table<plkit.Form, boolean>
---@return boolean
local function has_typing(spec, added)
  for form in pairs(added) do
    if form.typing then return true end
  end
  return (spec.typing or spec.types or spec.well_formed) ~= nil
end

---An entry that names another language is about this one alone, so it is not inherited.
---@param inherited table<string, function|string>
---@param changes table?
---@return table<string, function|string>
local function extend_entries(inherited, changes)
  local entries = {}
  for name, entry in pairs(inherited) do
    entries[name] = type(entry) == "function" and entry or nil
  end
  for name, entry in pairs(changes or {}) do
    if
      type(name) ~= "string"
      or not (entry == false or type(entry) == "function" or type(entry) == "string")
    then
      refuse("each of `entries` must have a name, and be a function, a language's name or false")
    end
    entries[name] = entry or nil
  end
  return entries
end

---@param inherited string[]
---@param own table?
---@return string[] examples its own first
local function extend_examples(inherited, own)
  for key, text in pairs(own or {}) do
    if not (math.type(key) and type(text) == "string") then
      refuse("`examples` must be a list of programs")
    end
  end
  return own and table.move(inherited, 1, #inherited, #own + 1, copy(own)) or inherited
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

---@param field string
---@param wanted any
---@param file string?
---@param find plkit.Finder?
---@return plkit.Language
local function find_parent(field, wanted, file, find)
  local parent = find and find(wanted, file) or wanted
  if not language.is(parent) then
    refuse("`%s` must be a language; only pl.language looks one up by its name", field)
  end
  return parent
end

---A parent, with the forms, keywords and names that only a second one has.
---@param parent plkit.Language
---@param second plkit.Language
---@return plkit.Language
local function merge(parent, second)
  local merged = copy(parent)
  for _, key in ipairs { "rules", "keywords", "rule_names", "error_kinds", "typing", "well_formed" } do
    merged[key] = copy(second[key] or {})
    for name, value in pairs(parent[key] or {}) do
      merged[key][name] = value
    end
  end
  for name, rule in pairs(parent.rules) do
    local has, more = {}, {}
    for _, form in ipairs(rule) do
      has[form.name] = true
    end
    for _, form in ipairs(second.rules[name] or {}) do
      more[#more + 1] = not has[form.name] and form or nil
    end
    merged.rules[name] = extend_rule(name, rule, more, {})
  end
  return merged
end

---@param self plkit.Language
---@return plkit.StatedFunctions
local function functions_of_text(self)
  return require("plkit.kit.stated")(self)
end

---A built-in language's text is read only when it is needed. A language that takes a form from one that
---is not its ancestor needs rules that its ancestors lack, so it has its own too.
---@param self plkit.Language
---@param spec table
---@param added table<plkit.Form, boolean>
local function find_owner(self, spec, added)
  local is_ancestor, ancestor = {}, self.owner
  while ancestor do
    is_ancestor[ancestor], ancestor = true, ancestor.parent and ancestor.parent.owner
  end
  self.rule_file, self.functions_of_text = spec.rule_file, spec.rule_file and functions_of_text
  if spec.rule_file or spec.with then self.owner = self end
  for form in pairs(added) do
    local owner = (form.like or form).owner
    form.owner = owner or spec.rule_file and self or nil
    if owner and not is_ancestor[owner] then self.owner = self end
  end
end

---@param spec table
---@param added table<plkit.Form, boolean>
---@param file string? that defines it
---@param find plkit.Finder?
---@param text plkit.Outline? its rule text
---@return plkit.Language
local function assemble(spec, added, file, find, text)
  for key, value in pairs(spec) do
    demand_known("field", key, FIELDS)
    if not FIELDS[key]:find(type(value)) then refuse("`%s` cannot be a %s", key, type(value)) end
  end
  local first = spec.extends and find_parent("extends", spec.extends, file, find)
  local second = spec.with and find_parent("with", spec.with, file, find)
  local parent = second and merge(first or ROOT, second) or first or ROOT
  local self = copy(parent)
  for _, key in ipairs(INHERITED) do
    if spec[key] ~= nil then self[key] = spec[key] end
  end
  self.parent = first and parent
  self.parents = first and { first, second } or { second }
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
    if not changes then demand_known("rule", name, parent.rules) end
    self.rules[name] = changes and extend_rule(name, parent.rules[name], changes, added) or nil
  end
  find_owner(self, spec, added)
  if second and second.semantics then
    refuse("a language with rules in text can be a first parent only")
  end
  if spec.functions then
    self.functions = copy(parent.functions or {})
    for name, supplied in pairs(spec.functions) do
      self.functions[name] = supplied
    end
  end
  if spec.functions and not (text or self.semantics) then
    refuse("`functions` needs `semantics` to declare them")
  end
  self.is_typed = parent.is_typed or has_typing(spec, added) or nil
  if spec.rule_names or spec.error_kinds or spec.error_words then
    require("plkit.kit.naming")(self, spec, not find)
  end
  local typing = self.is_typed and require("plkit.kit.typing")
  if typing then typing.settle(self, spec) end
  if text or self.semantics then self.semantics = require("plkit.rules").define(self, text) end
  demand_known("start rule", self.start, self.rules)
  if typing or self.semantics and self.semantics.book.goals.type then
    require("plkit.kit.typing").extend(self, spec, added)
  end
  self.entries = extend_entries(parent.entries, spec.entries)
  local stated = {}
  for i, line in ipairs(text and text.example or {}) do
    stated[i] = line.source.text:sub(line.from, line.to - 1)
  end
  self.example = spec.example or stated[1]
  self.examples = extend_examples(extend_examples(parent.examples, stated), spec.examples)
  self.hints = spec.hints and require("plkit.kit.habits")(parent.hints, spec.hints) or parent.hints
  self.machine = spec.machine and require("plkit.kit.machine")(parent.machine, spec.machine)
    or parent.machine
  local integers = self.integers
  self.model = core.model {
    bits = integers.bits,
    overflow = integers.overflow,
    multi = self.multi,
    addresses = self.store,
    addressed = self.addressed,
    sorts_fields = self.sorts_fields,
    show = self.show,
  }
  return setmetatable(self, Language)
end

---Reads a language's rule text, which may name its parent.
---@param spec table
---@param where string
---@param file string?
---@param find plkit.Finder?
---@return table spec
---@return plkit.Outline
local function read_semantics(spec, where, file, find)
  local outline, mistake = require("plkit.rules.outline"), require("plkit.rules.mistake")
  local around = file and source.read_file(file)
  local whole = outline.whole(spec.semantics, file or where, around)
  if whole.source.text ~= (around and source.decode(around)) then
    whole.source.name = where .. ": semantics"
  end
  local text = outline.read(whole)
  local line = text.extends[1]
  if not line then return spec, text end
  if text.extends[2] or spec.extends then
    mistake.raise((text.extends[2] or line).head, "a language extends only one other")
  end
  if line.from == line.to then
    mistake.raise(line.head, "expected a language's name or path after this")
  end
  local ran, parent =
    pcall(find_parent, "extends", (outline.text(line):gsub('^"(.*)"$', "%1")), file, find)
  if
    not ran and (type(parent) ~= "string" or mistake.has_place(parent) or failure.from_lua(parent))
  then
    error(parent, 0)
  end
  if not ran then mistake.raise(line, parent) end
  spec = copy(spec)
  spec.extends = parent
  return spec, text
end

---@param spec table see docs/extending.md
---@param where string for messages
---@param file string? that defines it
---@param find plkit.Finder? for a parent that is given by its name
---@return plkit.Language
function language.define(spec, where, file, find)
  if type(spec) ~= "table" then refuse("%s: a language is defined by a table", where) end
  local added, text = {}, nil
  if type(spec.semantics) == "string" then
    spec, text = read_semantics(spec, where, file, find)
  end
  local ran, result = pcall(assemble, spec, added, file, find, text)
  if not ran then
    local has_place = type(result) ~= "string" or require("plkit.rules.mistake").has_place(result)
    error(has_place and result or where .. ": " .. result, 0)
  end
  result.where = where
  result.shape = check(result, added)
  return result
end

return language
