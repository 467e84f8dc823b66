-- A language's grammar and rules as data, from the definitions that run.

local grammar = require("plkit.describe.grammar")
local new_describer = require("plkit.describe.productions")
local new_handout = require("plkit.describe.handout")
local program = require("plkit.program")
local sections_of = require("plkit.describe.sections")

---A rule in one of three shapes: with a conclusion, with an equation, or with a heading and a source.
---All its texts but the name and the source are rich.
---@class plkit.Schema
---@field name string
---@field premises string[]?
---@field conclusion string?
---@field equation string?
---@field is_function boolean? is that one of a declared function?
---@field heading string?
---@field source string?
---@field forms table<string, true>? the names of the forms of expression whose rule it is
---@field also string[]? the other names that the source gives its rule
---@field rule plkit.ShownRule? that it is written from, or else
---@field sugar table?

---@class plkit.Description
---@field language plkit.Language
---@field grammar {rule: string, alternatives: string[]}[]
---@field notes string[]
---@field sections {title: string, schemas: plkit.Schema[], notes: string[]}[]
---@field example {src: string, result: string}?

local EXAMPLE_TRIES, EXAMPLE_BYTES, EXAMPLE_STEPS = 60, 60, 100000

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

---@param language plkit.Language
---@param rules_only boolean? leave out the example, which takes a run
---@return plkit.Description
return function(language, rules_only)
  local handout, terms = new_handout(language), language.semantics
  local text = terms and new_describer(language, terms, handout.definition)
  local has_lua = not (terms and terms.text_sorts[handout.survey.program])
  local productions = has_lua and grammar.productions(language) or {}
  local notes = has_lua and grammar.notes(language, productions) or text:grammar_notes()
  for _, production in ipairs(text and text:grammar() or {}) do
    productions[#productions + 1] = production
  end
  local sections = sections_of(handout)
  if language.machine and not terms then
    sections[#sections + 1] = require("plkit.describe.machine").section(language)
  end
  local can_run = not rules_only and next(handout.definition.goals)
  return {
    language = language,
    grammar = productions,
    notes = notes,
    sections = sections,
    example = can_run and example_of(language) or nil,
  }
end
