-- The typing side of a definition whose forms are in Lua. Its typing rules are proved by the typer of
-- types/, where rules in text and rules in Lua can be each other's premises.

local definition = require("plkit.rules.definition")
local inherited = require("plkit.rules.inherited")
local library = require("plkit.rules.library")
local outline = require("plkit.rules.outline")
local phrase = require("plkit.rules.phrase")
local rule_name = require("plkit.kit.rule-name")
local spelling = require("plkit.text.spelling")

local typed = {}

-- The forms whose rules are about a bare metavariable, even once a child has given them another meaning.
local LEAF_NAMES = { num = "n", id = "x" }

-- Each sort, with those that it includes. A name of sort α or t is one of a type.
local SORTS = { { "α", "x" }, { "t", "x" }, { "s", "τ" }, { "Γ" } }

---@param text plkit.Outline?
---@return boolean does it bring a whole type system of its own?
local function has_own_system(text)
  for _, span in ipairs(text and text.type[1] and text["::="] or {}) do
    local letter = outline.text(span.head)
    if letter == "Γ" or letter == "Gamma" then return true end
  end
  return false
end

---Gives a definition the sorts of typing rules, or takes the typer away if its text has no use for that.
---@param self plkit.Definition
---@param language plkit.Language
---@param text plkit.Outline?
---@return boolean is_new
function typed.prepare(self, language, text)
  local sorts = self.sorts
  if has_own_system(text) and self.typer then
    local _, numbers = typed.rules(self)
    for at = #self.rules, 1, -1 do
      if numbers[self.rules[at].judgement] then table.remove(self.rules, at) end
    end
    self.typer, self.fits, self.retired = nil, nil, numbers
  end
  if not (self.inherits and language.is_typed) then return false end
  if self.typer or self.goals.type or has_own_system(text) then return false end
  if not sorts.named["τ"] then sorts:add("τ", "terms") end
  for _, row in ipairs(SORTS) do
    local taken = sorts.named[row[1]]
    sorts:add(row[1], row[2] and "terms" or "map", true).includes = { row[2] }
    sorts.named[row[1]] = taken or sorts.named[row[1]]
  end
  local context = sorts.named["Γ°"]
  context.key, context.value, context.built_in = "x", "s°", "context"
  return true
end

---@param self plkit.Definition
---@param prelude plkit.Outline
---@param names plkit.RuleNames
function typed.add_prelude(self, prelude, names)
  local first, named, letters = #self.judgements + 1, self.sorts.named, {}
  for _, row in ipairs(SORTS) do
    letters[row[1]], named[row[1]] = named[row[1]] or false, named[row[1] .. "°"]
  end
  definition.apply(self, prelude, names)
  for letter, sort in pairs(letters) do
    named[letter] = sort or nil
  end
  for number = first, #self.judgements do
    self.judgements[number].is_library = true
  end
  self.typer = first
end

---@param self plkit.Definition
---@param judgement plkit.RuleJudgement
---@return "type"|"formed"|nil role whether it is Γ ⊢ e : τ, or says that some part is well formed
function typed.role(self, judgement)
  if judgement.number == self.typer then return "type" end
  local shape = self.typer and not judgement.call and judgement.shapes[1] or {}
  local is_formed = #shape == 3
    and shape[1].sort == "Γ°"
    and shape[2].spellings
    and shape[2].spellings[1] == "⊢"
  return is_formed and not judgement.gives[1] and "formed" or nil
end

---@param self plkit.Definition
---@param numbers table<integer, true> gets the judgements that its rules use
---@param excluded integer
local function close_under_use(self, numbers, excluded)
  local has_grown = true
  local function note(inner)
    local number = inner.production and inner.production.judgement
    if number and number ~= excluded and not numbers[number] then
      numbers[number], has_grown = true, true
    end
  end
  while has_grown do
    has_grown = false
    for _, rule in ipairs(self.rules) do
      if numbers[rule.judgement] then phrase.walk({ rule.conclusion, rule.premises }, note) end
    end
  end
end

---@param self plkit.Definition
---@return plkit.StatedRule[] rules that the typer may come to
---@return table<integer, true> numbers of their judgements
function typed.rules(self)
  local numbers, rules = { [self.fits or self.typer] = true }, {}
  for _, judgement in ipairs(self.judgements) do
    for _, part in ipairs(judgement.takes) do
      if part.sort == "Γ°" or part.sort == "τ" then numbers[judgement.number] = true end
    end
  end
  close_under_use(self, numbers, 1)
  for _, rule in ipairs(self.rules) do
    rules[#rules + 1] = numbers[rule.judgement] and rule or nil
  end
  return rules, numbers
end

---@param self plkit.Definition
---@param rules plkit.StatedRule[]
---@return plkit.StatedRule[] rules without those that only the typer comes to
function typed.for_run(self, rules)
  if not self.typer then return rules end
  local _, of_typer = typed.rules(self)
  local of_run, kept = { true, [self.goals.run.production.judgement] = true }, {}
  close_under_use(self, of_run, self.typer)
  for _, rule in ipairs(rules) do
    kept[#kept + 1] = (of_run[rule.judgement] or not of_typer[rule.judgement]) and rule or nil
  end
  return kept
end

---@param rule plkit.StatedRule of typing, or for being well formed
---@return plkit.Phrase
function typed.subject(rule)
  return phrase.ungrouped(rule.conclusion[2])
end

---Is a rule for a form? A form's typing rules go by its name, so they outlast a new syntax.
---@param rule plkit.StatedRule
---@param form plkit.Form
---@param self plkit.Definition
---@return boolean
function typed.is_for(rule, form, self)
  local subject = typed.subject(rule)
  local own = subject.production
  if own and own.form then
    local is_alike = (own.form.is_tree or false) == (form.is_tree or false)
    return is_alike
      and (own.form.name == form.name or own.form.name == inherited.original(form).name)
  elseif own then
    return form.production == own
  end
  local leaf = library.LEAVES[form.kind] or not form.kind and LEAF_NAMES[form.name]
  if subject.sort == "b" and subject.value ~= nil then
    return leaf == "b" and (form.kind == "True") == subject.value
  end
  if subject.sort == "n" or subject.sort == "b" or self.sorts:only(subject.sort, "name") then
    return leaf == (self.sorts:only(subject.sort, "name") or subject.sort)
  end
  local own_form = self.of_form[form] or form.production
  local sort = leaf or own_form and own_form.sort
  return sort ~= nil
    and self.sorts:within(subject.sort)[sort] == true
    and not (form.action and not form.rule)
end

---@param language plkit.Language
---@return plkit.Form[] forms all of them
function typed.forms(language)
  local forms = {}
  for _, name in ipairs(spelling.sorted_keys(language.rules)) do
    table.move(language.rules[name], 1, #language.rules[name], #forms + 1, forms)
  end
  return forms
end

---Notes which typing rules have the name that the typer gives their form's by itself, so that a child's
---`types.prefix` can change that.
---@param self plkit.Definition
---@param language plkit.Language
function typed.note_names(self, language)
  local usual = setmetatable({ rule_names = {} }, { __index = language })
  for _, rule in ipairs(self.rules) do
    local is_new = not rule.is_inherited and typed.role(self, self.judgements[rule.judgement])
    for _, form in ipairs(is_new and typed.forms(language) or {}) do
      if typed.is_for(rule, form, self) and rule_name(usual, form) == rule.name then
        rule.usual_for = form
      end
    end
  end
end

return typed
