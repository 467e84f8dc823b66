-- The description of a language's `machine`, which has sorts and a judgement of its own.

local new_describer = require("plkit.describe.productions")
local new_handout = require("plkit.describe.handout")
local outline = require("plkit.rules.outline")
local registry = require("plkit.registry")
local rich = require("plkit.derive.rich")
local rules = require("plkit.rules")
local sections_of = require("plkit.describe.sections")

local machine = {}

---@param handout plkit.Handout
---@return string[] productions
local function sorts_of(handout)
  local describer, lines = new_describer(handout.language, handout.terms, handout.definition), {}
  for i, letter in ipairs { "v", "σ", "k", "κ", "s", "S" } do
    local alternatives = describer:alternatives(handout.definition.sorts.named[letter])
    lines[i] = ("%s ::= %s"):format(letter, rich.plain(table.concat(alternatives, " | ")))
  end
  return lines
end

---@param language plkit.Language
---@return {title: string, schemas: plkit.Schema[], notes: string[]}
function machine.section(language)
  local handout = new_handout(language, rules.of_machine(language))
  local section = sections_of(handout)[1]
  section.title, section.notes =
    "Machine", table.move(section.notes, 1, #section.notes, 7, sorts_of(handout))
  table.insert(
    section.notes,
    "`plkit step` shows these reductions, and `plkit derive` the big steps."
  )
  return section
end

---@param language plkit.Language
---@return string? text that a rule file needs before the reductions; nil unless the language is built in,
---as a child may have forms that they cannot run
---@return plkit.Handout?
function machine.declarations(language)
  if not language.machine or registry.origin(language) ~= language.name then return nil end
  local handout = new_handout(language, rules.of_machine(language))
  local definition, lines = handout.definition, sorts_of(handout)
  lines[#lines + 1] = "\nshow ⟨λx.e, σ⟩ as " .. language.show.closure
  lines[#lines + 1] = definition.kinds.Vcc
      and "show ⟨κ || s⟩ as " .. language.show.continuation
    or nil
  lines[#lines + 1] = "\njudgement " .. outline.text(definition.judgements[1])
  lines[#lines + 1] = "run " .. outline.text(definition.goals.run) .. "\n"
  return table.concat(lines, "\n"), handout
end

return machine
