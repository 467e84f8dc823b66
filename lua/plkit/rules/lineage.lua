-- Puts a language's definition together: the library, the text of each ancestor that has any, its forms
-- in Lua, and its own text.

local definition = require("plkit.rules.definition")
local inherited = require("plkit.rules.inherited")
local library = require("plkit.rules.library")
local outline = require("plkit.rules.outline")
local phrase = require("plkit.rules.phrase")
local stored = require("plkit.rules.stored")
local typed = require("plkit.rules.typed")

local lineage = {}

---@param name string of a file in languages/, without its extension
---@return plkit.Outline
local function built_in_text(name)
  local text, path = stored.source(name .. ".rules")
  local whole = outline.whole(text or error("cannot read " .. path, 0), name .. ".rules")
  whole.source.is_built_in = true
  return outline.read(whole)
end

lineage.built_in_text = built_in_text

---@return plkit.Definition
function lineage.read_library()
  local self, names = definition.new(), inherited.rule_names { rule_names = {}, rules = {} }
  local order = {}
  self.inherits = true
  library.add_sorts(self.sorts)
  for _, file in ipairs(library.FILES) do
    self.rules = {}
    definition.apply(self, built_in_text("kinds/" .. file[1]), names)
    for _, rule in ipairs(self.rules) do
      rule.is_library, rule.only, order[#order + 1] = true, file.only, rule
    end
  end
  for _, own in ipairs(self.judgements) do
    own.is_library = true
  end
  self.rules, self.grammar, self.sorts.known = order, nil, nil
  self.sorts.named.e.includes = {} -- each language says which it has
  return self
end

local the_library

---@return plkit.Definition
function lineage.library()
  the_library = the_library or (stored.load("kinds") or lineage.read_library)()
  return the_library
end

---Takes over the rules and the sugar of a form that has come from another built-in language.
---@param self plkit.Definition
---@param form plkit.Form
local function adopt(self, form)
  local other = lineage.of(form.owner)
  local constructor = other.of_form[form] and other.of_form[form].constructor
  for _, rule in ipairs(other.rules) do
    local subject = rule.judgement == 1 and not rule.is_library and library.subject(rule).production
    if subject and subject.constructor == constructor then
      table.insert(self.rules, 1, setmetatable({ is_inherited = true }, { __index = rule }))
    end
  end
  for _, sugar in ipairs(other.sugar) do
    if sugar.pattern.production.constructor == constructor then table.insert(self.sugar, sugar) end
  end
end

---A form's rules go when one with another meaning takes its name.
---@param self plkit.Definition
---@param constructor string
local function forget(self, constructor)
  for at = #self.rules, 1, -1 do
    local subject = self.rules[at].judgement == 1 and library.subject(self.rules[at]).production
    if subject and subject.constructor == constructor then table.remove(self.rules, at) end
  end
  for at = #self.sugar, 1, -1 do
    if self.sugar[at].pattern.production.constructor == constructor then
      table.remove(self.sugar, at)
    end
  end
end

---@param self plkit.Definition
---@param language plkit.Language
local function add_forms(self, language)
  local had, fresh = {}, {}
  for form in pairs(self.of_form) do
    had[inherited.original(form)] = true
  end
  for form in inherited.forms(language) do
    local original = inherited.original(form)
    fresh[#fresh + 1] = not had[original] and original or nil
    had[original] = true
  end
  inherited.add_forms(self, language)
  for _, form in ipairs(self.inherits and fresh or {}) do
    if form.eval or form.action or form.owner then forget(self, "form " .. form.name) end
    if form.owner and form.owner ~= language then adopt(self, form) end
  end
end

---Shows the text the part of the library that the language's forms and its sugar come to.
---@param self plkit.Definition
---@param language plkit.Language
---@param shows_all boolean?
local function reveal(self, language, shows_all)
  local kinds, is_written, is_live, is_ruled = {}, {}, {}, {}
  for _, rule in ipairs(self.rules) do
    local subject = rule.judgement == 1 and not rule.is_library and library.subject(rule).production
    if subject and subject.constructor and (rule.is_built_in or rule.replaces) then
      is_ruled[subject.constructor] = true
    end
  end
  for form in inherited.forms(language) do
    local own = self.of_form[form] or {}
    if not self.removed[own] then
      is_live[own.constructor or form], is_live[form.name] = true, true
      local kind = form.kind or form.picks and form.picks.kind
      if kind and not is_ruled["form " .. form.name] then kinds[kind] = true end
      if form.kind and not form.rule then is_written[form.kind] = true end
    end
  end
  for _, sugar in ipairs(self.sugar) do
    local own = sugar.pattern.production
    phrase.walk((not own.form or is_live[own.constructor]) and sugar.meaning or {}, function(inner)
      local used = inner.production
      local kind = used and used.constructor:match("^kind (.*)")
      if kind and not (used.form and is_live[used.form.name]) then kinds[kind] = true end
    end)
  end
  for kind, leaf in pairs(library.LEAVES) do -- text may add those
    kinds[kind] = kinds[kind] or self.sorts:within("e")[leaf]
  end
  library.reveal(self, kinds, is_written, shows_all)
end

---@param language plkit.Language
---@param parent plkit.Definition?
---@param text plkit.Outline?
---@return plkit.Definition
function lineage.extend(language, parent, text)
  local self = definition.new(parent)
  local names = inherited.rule_names(language)
  if self.inherits then
    local changes = inherited.has_kind(language, "Assign", "Update", "LazyDef")
    self.settings = { store = language.store, addressed = language.addressed or changes }
  end
  local is_newly_typed = typed.prepare(self, language, text)
  add_forms(self, language)
  if self.inherits then
    reveal(self, language, true)
    if inherited.has_kind(language, "Prog") then
      definition.apply(
        self,
        outline.read(outline.whole("threaded σ, Λ ⊢ e ⇒ v", language.name)),
        names
      )
    end
    if is_newly_typed then typed.add_prelude(self, built_in_text("kinds/typing"), names) end
    reveal(self, language, text and language.owner == language)
  end
  if text then definition.apply(self, text, names) end
  if self.inherits then reveal(self, language) end
  self.grammar = definition.grammar(self)
  return self
end

local known = setmetatable({}, { __mode = "k" })

---The definition that a language starts from: that of its nearest ancestor with any text.
---@param language plkit.Language
---@return plkit.Definition
function lineage.before(language)
  local owner = language.owner ~= language and language.owner or (language.parent or {}).owner
  return owner and lineage.of(owner) or lineage.library()
end

---@param language plkit.Language
---@return plkit.Definition
function lineage.of(language)
  if language.semantics then return language.semantics.whole end
  if not known[language] then
    local text = language.owner == language
      and language.rule_file
      and built_in_text(language.rule_file)
    known[language] = lineage.extend(language, lineage.before(language), text or nil)
    typed.note_names(known[language], language)
  end
  return known[language]
end

return lineage
