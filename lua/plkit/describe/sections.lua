-- A language's sugar and rules as schemas, in sections, with notes on what they leave unsaid.

local judgement_of = require("plkit.rules.judgement")
local listing = require("plkit.describe.listing")
local new_describer = require("plkit.describe.productions")
local outline = require("plkit.rules.outline")
local phrase = require("plkit.rules.phrase")
local rich = require("plkit.derive.rich")

local WORDS = { named = true, at = true, as = true, because = true, near = true }

-- stylua: ignore
local LETTERS = { { "r", "a record" }, { "l", "a list" }, { "g", "any function" }, { "κ", "a continuation" } }

local IN_LUA = "A rule in Lua may call functions and relations that are not shown here."

---@param section {notes: string[]|table<string, true>}
---@param text string|false|nil
local function note(section, text)
  if not text or section.is_noted[text] then return end
  section.notes[#section.notes + 1], section.is_noted[text] = text, true
end

---A built-in premise without what it says of its failure, which no handout has.
---@param root plkit.Phrase
---@return plkit.Phrase
local function wordless(root)
  local name = phrase.operation(root)
  if WORDS[name] then return wordless(phrase.ungrouped(root)[1]) end
  if name ~= "range" and name ~= "both" then return root end
  root = phrase.ungrouped(root)
  return setmetatable({ wordless(root[1]), wordless(root[2]) }, { __index = root })
end

---@param own plkit.Production
---@return string
local function first_token(own)
  for _, part in ipairs(own.parts) do
    if part.token then return part.token end
  end
  return "function"
end

---@param writer plkit.TermWriter
---@param rule plkit.ShownRule
---@param called table<integer, true> gets the numbers of the judgements that it shows
---@return plkit.Schema
local function schema_of(writer, rule, called)
  local function write(root)
    phrase.walk(root, function(inner)
      called[inner.production and inner.production.judgement or 0] = true
    end)
    return writer:phrase(root)
  end
  local premises, conclusion = {}, write(rule.conclusion)
  for i, premise in ipairs(rule.premises) do
    premises[i] = write(rule.stated.is_built_in and wordless(premise) or premise)
  end
  if not rule.judgement.call then
    return {
      name = rule.name,
      premises = premises,
      conclusion = conclusion,
      forms = rule.forms,
      rule = rule,
    }
  end
  local guard = premises[1] and rich.words(" if ") .. table.concat(premises, ", ") or ""
  local name = first_token(rule.judgement.call)
  return { name = name, equation = conclusion .. guard, is_function = true, rule = rule }
end

---@param handout plkit.Handout
---@param describer plkit.Describer
---@param section table
---@param judgement plkit.RuleJudgement
local function note_judgement(handout, describer, section, judgement)
  local function plain(own)
    return rich.plain(describer:production(own))
  end
  if judgement.meaning then
    return note(section, ("%s %s."):format(plain(judgement.call), judgement.meaning))
  end
  if handout.survey.in_lua and handout.survey.in_lua[judgement.number] then
    return note(section, ("The function %s is written in Lua."):format(outline.text(judgement)))
  end
  local forms = judgement.call and {} or judgement_of.forms(judgement)
  local chosen = 0 -- a bit for each thing that is threaded, unless it is the library's and never comes up
  for i, thread in ipairs(judgement.threads) do
    local is_idle = judgement.is_library and thread.sort == "M" and not handout.mentions.M
    chosen = is_idle and chosen or chosen | 1 << i - 1
  end
  local format =
    "In full it is %s. A rule in the short form passes the rest along, from left to right."
  note(section, forms[1] and chosen > 0 and format:format(plain(forms[chosen + 1])))
  for i = 2, judgement.call and 0 or #judgement.shapes do
    local outcome = judgement.shapes[i].outcome
    format =
      "If a premise has the outcome %s, and no rule asks for that there, the conclusion has it too."
    note(section, not handout.definition.hidden[outcome] and format:format(plain(outcome)))
  end
end

---What the built-in rules of evaluation take for granted.
---@param handout plkit.Handout
---@param section table
local function note_settings(handout, section)
  local language, has = handout.language, {}
  local integers = language.integers
  for _, form in ipairs(handout.forms) do
    has[form.kind or false] = true
  end
  local letters = {}
  for _, row in ipairs(LETTERS) do
    letters[#letters + 1] = handout.mentions[row[1] .. "°"] and table.concat(row, " is ") or nil
  end
  note(section, letters[1] and table.concat(letters, "; ") .. ".")
  local overflow = integers.overflow == "wrap" and "wrap around" or "overflow is an error"
  note(
    section,
    integers.bits and ("Integers have %s bits, and %s."):format(integers.bits, overflow)
  )
  note(
    section,
    language.multi and "Each n is a list of integers, and an operator takes every combination."
  )
  note(
    section,
    (has.Div or has.Mod)
      and "Division rounds toward zero, and a remainder has the sign of the dividend."
  )
  note(section, has.Prog and "A program's expression runs in ∅, with its functions in Λ.")
  note(
    section,
    handout.definition.settings.addressed
      and "Where a rule has σ[x ↦ v], x gets a fresh address that holds v."
  )
  for _, text in ipairs(handout.definition.notes) do
    note(section, text)
  end
end

---@param handout plkit.Handout
---@param sections table<string, table>
local function add_listings(handout, sections)
  local language, definition = handout.language, handout.definition
  for _, form in ipairs(handout.forms) do
    local is_in_text = form.production
      or form.owner and not form.like
      or handout.is_ruled[form]
      or form.is_sugar
    local is_dropped =
      definition.dropped[language.rule_names[form.rule or false] or form.rule or form.name]
    if
      (form.eval or form.action and (form.rule or not form.kind))
      and not (is_in_text or is_dropped or form.is_tree)
    then
      local section = sections[(form.eval or form.rule) and "Evaluation" or "Sugar"]
      listing.add_meaning(section.schemas, language, form)
      note(section, IN_LUA)
    end
    if language.is_typed and not definition.goals.type then
      listing.add_typing(sections.Typing.schemas, language, form)
    end
  end
  if language.is_typed and language.types.fits then
    listing.add_relation(sections.Typing.schemas, language.types.fits)
  end
  note(sections.Typing, (sections.Typing.schemas[#sections.Typing.schemas] or {}).source and IN_LUA)
end

---@param handout plkit.Handout
---@param section table
local function note_typer(handout, section)
  local language = handout.language
  note(
    section,
    next(language.well_formed)
      and "Γ ⊢ τ says that τ is well formed. Without a rule, it is if its parts are."
  )
  note(section, handout.sugar[1] and "Sugar with no typing rule takes that of what it stands for.")
  local fits = language.types.fits
  local format =
    "Where the τ of a premise Γ ⊢ e : τ is known, e may have any τ′ with τ′ %s τ."
  note(section, fits and format:format(fits.relation))
end

---@param handout plkit.Handout
---@return {title: string, schemas: plkit.Schema[], notes: string[]}[]
return function(handout)
  local definition, all, sections = handout.definition, {}, {}
  local describer = new_describer(handout.language, handout.terms, definition)
  local writer, called = describer.writer, {}
  for i, title in ipairs { "Sugar", "Typing", "Evaluation", "Other judgements" } do
    all[i] = { title = title, schemas = {}, notes = {}, is_noted = {} }
    all[title] = all[i]
  end
  for _, sugar in ipairs(handout.sugar) do
    local equation = writer:phrase(sugar.pattern) .. " ≡ " .. writer:phrase(sugar.meaning)
    local section = sugar.rule and all.Evaluation or all.Sugar
    local name = sugar.rule and (handout.language.rule_names[sugar.rule] or sugar.rule)
      or sugar.name
    table.insert(
      section.schemas,
      { name = name, equation = equation, sugar = sugar, forms = { [sugar.name] = true } }
    )
  end
  note(all.Sugar, "Each of these runs as what it stands for.")
  for name, title in pairs { type = "Typing", run = "Evaluation" } do
    local goal = definition.goals[name]
    local is_own = goal and not (definition.inherits and goal.source.is_built_in)
    note(
      all[title],
      is_own and ("Of a program, plkit proves %s."):format(rich.plain(writer:phrase(goal)))
    )
    note(all[title], "Rules are tried in this order, and their premises from left to right.")
  end
  for _, judgement in ipairs(definition.judgements) do
    local title = handout.titles[judgement.number]
    local section = all[title or "Other judgements"]
    for _, rule in ipairs(handout.rules) do
      if rule.judgement.number == judgement.number then
        table.insert(section.schemas, schema_of(writer, rule, called))
      end
    end
  end
  for _, judgement in ipairs(definition.judgements) do
    local title = handout.titles[judgement.number]
    if called[judgement.number] or not (judgement.is_library or judgement.meaning) then
      note_judgement(handout, describer, all[title or "Other judgements"], judgement)
    end
  end
  if definition.typer then note_typer(handout, all.Typing) end
  if definition.inherits then note_settings(handout, all.Evaluation) end
  if not definition.kinds then add_listings(handout, all) end
  for _, section in ipairs(all) do
    sections[#sections + 1] = section.schemas[1] and section or nil
  end
  return sections
end
