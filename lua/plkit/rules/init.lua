-- Gives a language the rules that it states in text, and those that it inherits so.
--
--   text ─ outline ─ definition ─ compile ─▶ a rulebook for the core
--                        └─ forms ─▶ the kit's grammar for programs

local Terms = require("plkit.rules.terms")
local check_complete = require("plkit.rules.completeness")
local compile = require("plkit.rules.compile")
local core = require("plkit.core")
local define_form = require("plkit.kit.form").define
local inherited = require("plkit.rules.inherited")
local install_forms = require("plkit.rules.forms")
local library = require("plkit.rules.library")
local lineage = require("plkit.rules.lineage")
local mistake = require("plkit.rules.mistake")
local new_survey = require("plkit.rules.survey")
local outline = require("plkit.rules.outline")
local phrase = require("plkit.rules.phrase")
local program_in = require("plkit.rules.compile.rule").program_in
local spelling = require("plkit.text.spelling")
local symbols = require("plkit.rules.symbols")
local tables = require("plkit.kit.tables")
local typed = require("plkit.rules.typed")

local rules = {}

local LEAF_KINDS = { number = "Num", name = "Id" }

---@param stated plkit.Definition
---@param language plkit.Language
---@return string sort of programs
local function program_sort(stated, language)
  local run, checked =
    stated.goals.run and program_in(stated.goals.run),
    stated.goals.type and program_in(stated.goals.type)
  if run and checked and not stated.sorts:is_subsort(run.sort, checked.sort) then
    mistake.raise(
      checked,
      ("`run` takes a program of sort `%s`, so this must too"):format(run.sort)
    )
  end
  local program = run or checked
  if program and not stated.sorts:is_readable(program.sort) then
    mistake.raise(
      program,
      ("this stands for the program, which cannot be of sort `%s`"):format(program.sort)
    )
  end
  if program then return program.sort end
  for _, sort in ipairs(next(language.rules) and {} or stated.sorts) do
    if sort.kind == "terms" and stated.sorts:is_readable(sort.name) then return sort.name end
  end
  local start = inherited.sorts_of_rules(stated, language)[language.start]
  return stated.sorts.named[start] and start or "n"
end

---@param stated plkit.Definition
---@param functions table<string, function>
---@return table<integer, function> by the number of their judgement
local function functions_in_lua(stated, functions)
  local numbers, supplied = {}, {}
  for _, judgement in ipairs(stated.judgements) do
    for at = judgement.call and #judgement.call.parts or 0, 1, -1 do
      judgement.word = judgement.call.parts[at].token or judgement.word
    end
    numbers[judgement.word or ""] = judgement.call and judgement.number
  end
  for _, name in ipairs(spelling.sorted_keys(functions)) do
    tables.demand_known("declared function", name, numbers)
    if type(functions[name]) ~= "function" then
      tables.refuse("`functions.%s` must be a function", name)
    end
    supplied[numbers[name]] = functions[name]
  end
  return supplied
end

---@param language plkit.Language
---@param whole plkit.Definition
---@param settings {store: boolean, addressed: boolean}?
---@param closed plkit.Phrase?
---@return plkit.Terms
local function terms_of(language, whole, settings, closed)
  local stated = tables.copy(whole)
  if whole.inherits then
    stated.rules = typed.for_run(whole, library.in_force(whole.rules, settings or whole.settings))
  end
  local survey = new_survey(stated, program_sort(stated, language), closed)
  survey.is_pure = not (language.store or language.addressed or survey.mentions("M"))
  survey.is_addressed, survey.has_lists =
    whole.inherits and whole.settings.addressed, language.multi
  survey.in_lua = functions_in_lua(stated, language.functions or {})
  local terms = Terms.new(compile(stated, survey, inherited.rule_names(language), closed))
  local own = language.semantics
  terms.whole, terms.text_sorts = whole, own and own.text_sorts or {}
  terms.forms, terms.names =
    own and tables.copy(own.forms) or {}, own and tables.copy(own.names) or {}
  return terms
end

---@param whole plkit.Definition
---@param rules_in_force plkit.StatedRule[]
---@return boolean idle does it leave evaluation as the built-in rules have it?
local function is_idle(whole, rules_in_force)
  if not whole.inherits or not whole.goals.run.source.is_built_in then return false end
  for _, span in pairs(whole.dropped) do
    if not span.source.is_built_in then return false end
  end
  for _, rule in ipairs(rules_in_force) do
    if whole.judgements[rule.judgement].is_library and not rule.is_built_in then return false end
  end
  return true
end

---A form of the parent's text that a child in Lua has taken out stays out.
---@param stated plkit.Definition
---@param language plkit.Language
---@param parent plkit.Terms
local function follow_removals(stated, language, parent)
  local is_listed = {}
  for _, rule in pairs(language.rules) do
    for _, form in ipairs(rule) do
      is_listed[form] = true
    end
  end
  for own, form in pairs(parent.forms) do
    stated.removed[own] = stated.removed[own] or not is_listed[form] or nil
  end
end

---A form in Lua whose meaning is `{}` is an expression, if rules are about its sort.
---@param book plkit.Rulebook
local function adopt_plain_forms(book)
  for form, own in pairs(book.definition.of_form) do
    if form.is_tree and book.survey.subjects[own.sort] and not (form.well_formed or form.owner) then
      form.is_tree, form.is_stated = nil, true
    end
  end
end

---One that is just a number or a name is that, as a production `n` or `x` would be.
---@param language plkit.Language
local function adopt_plain_leaves(language)
  for _, own in ipairs(language.rules.expr or {}) do
    local kind = own.is_tree
      and own.role == "form"
      and #own.pieces == 1
      and LEAF_KINDS[own.pieces[1].name]
    if kind then
      define_form(own, core.ast[kind])
      own.meaning = core.ast[kind]
    end
  end
end

-- The part of a language's `show` for each of the built-in rules' values that has just one text.
-- stylua: ignore
local SHOWN_AS = {
  closure = "closure", suspension = "suspension", record = "record", ["nil"] = "empty_list", unit = "unit",
  ["kind Nil"] = "empty_list", ["kind Unit"] = "unit", a = "box", [true] = "yes", [false] = "no",
}

---The core writes those values, so it is told what `show` says of them.
---@param stated plkit.Definition
---@param language plkit.Language
local function show_built_in_values(stated, language)
  for at = stated.inherits and #stated.shows or 0, 1, -1 do
    local root, text = stated.shows[at].pattern, stated.shows[at].text
    local own = root.production
    local part = SHOWN_AS[own and own.constructor or root.key and root.sort or root.value]
    if not part and (not own or own.view) then
      mistake.raise(root, "the built-in rules' values of this kind cannot be shown in another way")
    end
    for _, token in ipairs(part and symbols.tokens(text, stated.sorts.named) or {}) do
      phrase.walk(root, function(inner)
        if token.variable and inner.key == token.variable.key then
          mistake.raise(token, "the built-in rules' values can only be shown as a fixed text")
        end
      end)
    end
    if part then
      language.show = tables.override("part", language.show, { [part] = outline.text(text) })
    end
  end
end

---@param language plkit.Language with all but its rules in text
---@param text plkit.Outline? its own
---@return plkit.Terms semantics
function rules.define(language, text)
  local parent = language.semantics
  local starts_anew = not next(language.rules) or inherited.is_left_behind(text)
  local before = parent and parent.whole or not starts_anew and lineage.before(language) or nil
  if text then adopt_plain_leaves(language) end
  local whole = lineage.extend(language, before, text)
  if parent then follow_removals(whole, language, parent) end
  language.semantics = nil
  local semantics = terms_of(language, whole)
  semantics.is_idle = is_idle(whole, semantics.book.definition.rules)
  adopt_plain_forms(semantics.book)
  check_complete(semantics.book, whole.rules)
  show_built_in_values(whole, language)
  install_forms(language, semantics, parent)
  typed.note_names(whole, language)
  return semantics
end

---A language's rules where the store and the variables are so, which its own settings may not be.
---@param language plkit.Language
---@param settings {store: boolean, addressed: boolean}?
---@return plkit.Terms
function rules.with_settings(language, settings)
  return terms_of(language, lineage.of(language), settings)
end

local machines = setmetatable({}, { __mode = "k" })

---@param language plkit.Language with a `machine`
---@return plkit.Terms
function rules.of_machine(language)
  machines[language] = machines[language]
    or terms_of(language, require("plkit.rules.machine").define(language))
  return machines[language]
end

---A language's rules with one more goal, "prove".
---@param language plkit.Language
---@param closed plkit.Phrase
---@param settings {store: boolean, addressed: boolean}?
---@return plkit.Terms
function rules.with_goal(language, closed, settings)
  return terms_of(language, lineage.of(language), settings, closed)
end

return rules
