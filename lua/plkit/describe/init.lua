-- A language's grammar and rules as data, worked out from the definitions that run.

local evaluation = require("plkit.describe.evaluation")
local grammar = require("plkit.describe.grammar")
local program = require("plkit.program")

---A rule in one of three shapes: with a conclusion, with an equation, or with a heading and a source.
---All its texts but the name and the source are rich.
---@class plkit.Schema
---@field name string
---@field premises string[]?
---@field conditions string[]?
---@field conclusion string?
---@field equation string?
---@field is_function boolean? is that one of a declared function?
---@field heading string?
---@field source string?
---@field forms table<string, true>? the names of the forms of expression whose rule it is
---@field also string[]? the other names that the source gives its rule

---@class plkit.Description
---@field language plkit.Language
---@field grammar {rule: string, alternatives: string[]}[]
---@field notes string[]
---@field sections {title: string, schemas: plkit.Schema[], notes: string[]}[]
---@field example {src: string, result: string}?

local EXAMPLE_TRIES, EXAMPLE_BYTES, EXAMPLE_STEPS = 60, 60, 100000

local LISTS =
  "In the rules, a list has a fixed number of items. They are alike for any other number."

---Where a language lists its forms, those of its parent come last. A reader wants them first.
---@param language plkit.Language
---@return plkit.Form[]|table<plkit.Form, string> forms each with its rule
local function forms_of(language)
  local forms, age = {}, {}
  for _, name in ipairs(grammar.rules(language)) do
    for _, form in ipairs(language.rules[name]) do
      forms[#forms + 1], forms[form], age[form] = form, name, -#forms
    end
  end
  local ancestor = language.parent
  while ancestor do
    for _, form in ipairs(forms) do
      for _, other in ipairs(ancestor.rules[forms[form]] or {}) do
        if other.name == form.name then age[form] = age[form] + #forms end
      end
    end
    ancestor = ancestor.parent
  end
  table.sort(forms, function(a, b)
    return age[a] > age[b]
  end)
  return forms
end

---@param language plkit.Language
---@param features table<string, boolean>
---@return string[]
local function evaluation_notes(language, features)
  local integers, notes = language.integers, { "Premises are proved from left to right." }
  local function note(holds, text)
    notes[#notes + 1] = holds and text or nil
  end
  local overflow = integers.overflow == "wrap" and "wrap around" or "overflow is an error"
  note(integers.bits, ("Integers have %s bits, and %s."):format(integers.bits, overflow))
  note(language.multi, "Each n is a list of integers, and an operator takes every combination.")
  note(
    features.Div or features.Mod,
    "Division rounds toward zero, and a remainder has the sign of the dividend."
  )
  note(features.Prog, "A program's expression runs in ∅, with its functions in Λ.")
  local is_restated = language.semantics and language.semantics.book.definition.dropped.App
  note(
    features.MemoDef and not is_restated,
    "Memo: a memoized function's body is not proved again for an argument."
  )
  note(features.Vcc or features.Throw, "↑ says that a judgement is abandoned by a jump.")
  note(language.machine, "These are big steps; `plkit step` shows the course's machine.")
  return notes
end

---@param language plkit.Language
---@param schemas plkit.Schema[]
---@param sugar plkit.Schema[]
---@return string[]
local function typing_notes(language, schemas, sugar)
  local notes, conditions = {}, ""
  local function note(holds, text)
    notes[#notes + 1] = holds and text or nil
  end
  for _, schema in ipairs(schemas) do
    conditions = conditions .. table.concat(schema.conditions or {})
  end
  note(
    next(language.well_formed),
    "Γ ⊢ τ says that τ is well formed. Without a rule, it is if its parts are."
  )
  note(
    conditions:find("unify"),
    "unify extends the solution ψ, which goes from each premise to the next."
  )
  note(sugar[1], "Sugar with no typing rule takes that of what it stands for.")
  return notes
end

---The language's own example, or else the longest of some short random programs.
---@param language plkit.Language
---@return {src: string, result: string}?
local function example_of(language)
  local src = language.example
  if not src then
    local attempt, opts =
      require("plkit.generate.sample").attempt, { seed = 1, count = EXAMPLE_TRIES }
    local cases = attempt(require("plkit.generate").cases, language, opts)
    for _, case in ipairs(cases or {}) do
      if not case.error and #case.src <= EXAMPLE_BYTES and #case.src > #(src or "") then
        src = case.src
      end
    end
  end
  if not src then return nil end
  local value, output = program.run(language, src, { steps = EXAMPLE_STEPS, name = "example" })
  return { src = src, result = (output or "") .. value }
end

---The sections for the forms whose meaning is in Lua or built in.
---@param language plkit.Language
---@return table[] sections
local function sections_in_lua(language)
  local forms = forms_of(language)
  local rules, sugar, features = evaluation(language, forms)
  local sections = {
    { title = "Sugar", schemas = sugar, notes = { "Each of these runs as what it stands for." } },
  }
  if language.is_typed and not require("plkit.types").are_stated(language) then
    local schemas = require("plkit.describe.typing")(language, forms)
    table.insert(
      sections,
      { title = "Typing", schemas = schemas, notes = typing_notes(language, schemas, sugar) }
    )
  end
  table.insert(
    sections,
    { title = "Evaluation", schemas = rules, notes = evaluation_notes(language, features) }
  )
  return sections
end

---Adds to the sections of the rule text those rules that it has left as they were.
---@param sections table<string, table>
---@param inherited table[]
---@param dropped table<string, any>
local function add_inherited(sections, inherited, dropped)
  for _, section in ipairs(inherited) do
    local own = sections[section.title]
    for _, schema in ipairs(section.schemas) do
      if section.title ~= "Evaluation" or not dropped[schema.name] then
        table.insert(own.schemas, schema)
      end
    end
    if section.title ~= "Sugar" then
      table.move(section.notes, 1, #section.notes, #own.notes + 1, own.notes)
    end
  end
end

---@param language plkit.Language
---@param rules_only boolean? leave out the example, which takes a run
---@return plkit.Description
return function(language, rules_only)
  local text = language.semantics and require("plkit.describe.stated").of(language)
  local has_lua = not (text and text.terms.text_sorts[text.terms.book.survey.program])
  local productions = has_lua and grammar.productions(language) or {}
  local notes = has_lua and grammar.notes(language, productions) or text:grammar_notes()
  local all = text and text:sections() or sections_in_lua(language)
  if not text or text.definition.inherits then
    notes[#notes + 1] = table.concat(notes):find("…") and LISTS or nil
  end
  if text then
    local own = text:grammar()
    table.move(own, 1, #own, #productions + 1, productions)
    add_inherited(
      all,
      text.definition.inherits and sections_in_lua(language) or {},
      text.definition.dropped
    )
  end
  local sections = {}
  for _, section in ipairs(all) do
    sections[#sections + 1] = section.schemas[1] and section or nil
  end
  local can_run = not (rules_only or text and not next(text.definition.goals))
  return {
    language = language,
    grammar = productions,
    notes = notes,
    sections = sections,
    example = can_run and example_of(language) or nil,
  }
end
