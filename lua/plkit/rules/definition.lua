-- What a language's rule text says, together with all that it inherits.

local display = require("plkit.text.display")
local hoist = require("plkit.rules.hoist")
local inherited = require("plkit.rules.inherited")
local judgement = require("plkit.rules.judgement")
local mistake = require("plkit.rules.mistake")
local new_sorts = require("plkit.rules.sorts").new
local operations = require("plkit.rules.operations")
local outline = require("plkit.rules.outline")
local phrase = require("plkit.rules.phrase")
local phrase_reader = require("plkit.rules.reader")
local placement = require("plkit.rules.placement")
local production = require("plkit.rules.production")
local range = require("plkit.rules.range")
local removal = require("plkit.rules.removal")
local symbols = require("plkit.rules.symbols")

local definition = {}

local MAX_RULES, MAX_PREMISES = 1000, 50

-- The judgement `S →* S′` has the number of its step, plus this.
definition.REPEATED = 1000

---A rule, or an equation of a function.
---@class plkit.StatedRule
---@field name string
---@field head plkit.RuleSpan
---@field judgement integer
---@field premises plkit.Phrase[]
---@field conclusion plkit.Phrase
---@field is_inherited boolean?

---@class plkit.Definition
---@field sorts plkit.Sorts
---@field judgements plkit.RuleJudgement[]
---@field rules plkit.StatedRule[] in the order in which they are tried
---@field goals {run: plkit.Phrase?, type: plkit.Phrase?}
---@field sugar {pattern: plkit.Phrase, meaning: plkit.Phrase}[]
---@field shows {pattern: plkit.Phrase, text: plkit.RuleSpan}[]
---@field binders plkit.StatedBinder[]
---@field removed table<plkit.Production|string, true> forms; a sort's letter stands for its terms in programs
---@field dropped table<string, plkit.RuleSpan> the built-in rules that are replaced or removed, by name
---@field inherits boolean? is its first judgement the one that built-in rules and those in Lua prove?
---@field usual_run plkit.Phrase? the goal that comes with that
---@field has_lua_types boolean?
---@field of_form table<plkit.Form, plkit.Production> for the forms in Lua
---@field homes table<plkit.Production, string> the kit's rule for an operator among forms in Lua
---@field count integer of the rules that have been read
---@field grammar plkit.PhraseGrammar

local LISTS = { "judgements", "sugar", "shows", "binders" }
local TABLES = { "goals", "removed", "dropped", "of_form", "homes" }

---@param parent plkit.Definition?
---@return plkit.Definition
local function start_from(parent)
  local self = { sorts = new_sorts(parent and parent.sorts), rules = {} }
  parent = parent or { rules = {} }
  self.inherits, self.usual_run, self.count = parent.inherits, parent.usual_run, parent.count or 0
  for _, key in ipairs(LISTS) do
    self[key] = table.move(parent[key] or {}, 1, #(parent[key] or {}), 1, {})
  end
  for _, key in ipairs(TABLES) do
    self[key] = {}
    for name, value in pairs(parent[key] or {}) do
      self[key][name] = value
    end
  end
  for i, rule in ipairs(parent.rules) do
    self.rules[i] = setmetatable({ is_inherited = true }, { __index = rule })
  end
  return self
end

---@param self plkit.Definition
---@param number integer
---@return plkit.RuleJudgement
function definition.judgement(self, number)
  return self.judgements[number]
    or judgement.repeated(self.judgements[number - definition.REPEATED], number)
end

---@param self plkit.Definition
---@param is_closed boolean? for a text without metavariables, whose programs the language's parser reads
---@return plkit.PhraseGrammar
function definition.grammar(self, is_closed)
  local all, calls = {}, {}
  local function add(productions)
    for _, own in ipairs(productions) do
      if not (self.removed[own] or is_closed and own.form and own.sort == "e") then
        all[#all + 1] = own
      end
    end
  end
  for _, sort in ipairs(self.sorts) do
    add(sort.productions)
  end
  for _, own in ipairs(self.judgements) do
    local repeated = judgement.repeated(own, own.number + definition.REPEATED)
    add(judgement.forms(own))
    add(repeated and judgement.forms(repeated) or {})
    calls[#calls + 1] = own.call
  end
  add(operations(self.sorts, calls))
  return phrase_reader.grammar(self.sorts, all)
end

---@param self plkit.Definition
---@param span plkit.RuleSpan that is no judgement
---@return string
local function judgements_advice(self, span)
  local texts, text = {}, outline.text(span)
  if
    self.has_lua_types
    and (text:find("^Γ") or text:find("^Gamma"))
    and not self.sorts.named["Γ"]
  then
    return "the typing rules that this language inherits are Lua functions, which text cannot change"
  end
  for _, own in ipairs(self.judgements) do
    texts[#texts + 1] = not own.call and mistake.quote(own):gsub("%s+gives%s.*", "`") or nil
  end
  if not texts[1] then
    return "there is no judgement yet; declare one with `judgement`, or start from a language with `extends`"
  end
  return ("the declared judgements are %s"):format(display.enumerate(texts, "and"))
end

---@param self plkit.Definition
---@param span plkit.RuleSpan
---@return plkit.Phrase
local function read_judgement(self, span)
  local reader = phrase_reader.new(self.grammar, span)
  local found = reader:whole("premise", 1, "a judgement")
    or reader:refuse(judgements_advice(self, span))
  found = phrase.ungrouped(found)
  if not (found.production and found.production.role == "judgement") then
    mistake.raise(span, "expected a judgement, found a side condition")
  end
  return found
end

---Two spaces part premises, unless what is before them is not yet one.
---@param self plkit.Definition
---@param spans plkit.RuleSpan[]
---@return plkit.Phrase[]
local function read_premises(self, spans)
  local premises, at = {}, 1
  while spans[at] do
    mistake.limit(spans[at], #premises + 1, MAX_PREMISES, "premises in a rule")
    local last = at - 1
    local first, found
    repeat
      last = last + 1
      local reader = phrase_reader.new(self.grammar, mistake.between(spans[at], spans[last]))
      first, found =
        first or reader, reader:whole("premise", 1, "the rest of a judgement or a side condition")
    until found or not spans[last + 1] or reader.stuck.rank <= #reader.text
    premises[#premises + 1], at =
      found or first:refuse(judgements_advice(self, spans[at])), last + 1
  end
  return premises
end

---@param self plkit.Definition
---@param rule plkit.StatedRule
---@param at integer where it goes
local function insert_rule(self, rule, at)
  self.count = self.count + 1
  mistake.limit(rule.head, self.count, MAX_RULES, "rules and equations")
  table.insert(self.rules, at, rule)
end

---@param self plkit.Definition
---@param texts plkit.RuleText[]
---@param built_in table<string, any> the names of the rules that are not text
---@return integer new how many come before the inherited ones
local function add_rules(self, texts, built_in)
  local new, replacing = 0, {}
  for _, text in ipairs(texts) do
    local premises, conclusion =
      read_premises(self, text.premises), read_judgement(self, text.conclusion)
    local number = conclusion.production.judgement
    if number > definition.REPEATED then
      mistake.raise(conclusion, "a rule can conclude only one step")
    end
    local rule = {
      name = text.name,
      head = text.head,
      judgement = number,
      premises = self.inherits and hoist(premises, conclusion) or premises,
      conclusion = conclusion,
    }
    local at = removal.take_out(self, text.name, number)
    for i, other in ipairs(at and {} or self.rules) do
      if other == replacing[text.name] then at = i + 1 end
    end
    if self.inherits and number == 1 and built_in[text.name] then
      self.dropped[text.name], at = text.head, at or #self.rules + 1
    end
    if at then
      replacing[text.name] = rule
    else
      new = new + 1
    end
    insert_rule(self, rule, at or new)
  end
  return new
end

---@param self plkit.Definition
---@param span plkit.RuleSpan
---@param at integer where it goes
local function add_equation(self, span, at)
  local reader = phrase_reader.new(self.grammar, span)
  local found, premises =
    reader:whole("equation", 1, "the rest of an equation of a declared function") or reader:refuse(),
    {}
  while phrase.operation(found) ~= "equation" do
    found = phrase.ungrouped(found)
    table.insert(premises, 1, found[2])
    found = found[1]
  end
  found = phrase.ungrouped(found)
  local number = found.production.judgement
  local name = outline.text(self.judgements[number]):match("^(.*%S)%s*=")
  insert_rule(
    self,
    { name = name, head = span, judgement = number, premises = premises, conclusion = found },
    at
  )
end

---Reads a pattern, and the token after it.
---@param self plkit.Definition
---@param reader plkit.PhraseReader
---@param word string
---@return plkit.Phrase pattern
---@return integer rest
local function read_pattern(self, reader, word)
  local token, best, rest = production.token(word), nil, nil
  reader:each_fitting("any", 1, true, function(found)
    local at = symbols.skip(reader.text, found.stop)
    local stop, is_term = reader:token(at, token), true
    phrase.walk(found, function(inner)
      is_term = is_term and (not inner.production or inner.production.role == "term")
    end)
    if not stop then reader:expect(at, "`" .. word .. "`") end
    local is_better = not best
      or found.stop > best.stop
      or found.cost < best.cost
      or found.cost == best.cost and self.sorts:is_subsort(best.sort, found.sort)
    if stop and is_term and is_better then
      best, rest = found, stop
    end
  end)
  if not best then reader:expect(1, "a pattern") end
  return best or reader:refuse(), rest
end

---@param variable plkit.Phrase
---@param running plkit.Running?
local function refuse_reversed(variable, running)
  if running and running.is_reversed then
    mistake.raise(variable, "only in a rule may a range count down")
  end
end

---@param self plkit.Definition
---@param span plkit.Declaration
---@return table
local function read_sugar(self, span)
  local reader = phrase_reader.new(self.grammar, span, "sugar")
  local pattern, rest = read_pattern(self, reader, "≝")
  local meaning = reader:whole(pattern.sort, rest) or reader:refuse()
  pattern = phrase.ungrouped(pattern)
  if not pattern.production then
    mistake.raise(pattern, "sugar must be for a form, and not for any term")
  end
  if pattern.production.form then
    mistake.raise(
      pattern,
      "this form has its meaning in Lua",
      "`remove` it, and declare its production here"
    )
  end
  range.each_variable({ pattern, meaning }, refuse_reversed)
  local known = {}
  range.each_variable(pattern, function(variable, running)
    known[running and running.base .. "…" or variable.key] = true
  end)
  range.each_variable(meaning, function(variable, running)
    local is_known = known[variable.base .. "…"] and variable.index ~= ""
      or not running and known[variable.key]
    if not (is_known or not running and self.sorts:only(variable.sort, "name")) then
      mistake.raise(variable, ("`%s` is not in the sugar's pattern"):format(variable.key))
    end
  end)
  phrase.walk(meaning, function(inner)
    if
      inner.production
      and not (inner.production.role == "term" and self.sorts:can_write(inner.production))
    then
      mistake.raise(inner, "sugar must stand for something that a program could hold")
    end
  end)
  return { pattern = pattern, meaning = meaning }
end

---@param self plkit.Definition
---@param span plkit.Declaration
---@return table
local function read_show(self, span)
  local reader = phrase_reader.new(self.grammar, span)
  local pattern, rest = read_pattern(self, reader, "as")
  local text =
    { source = span.source, from = span.from + symbols.skip(reader.text, rest) - 1, to = span.to }
  if text.from >= text.to then mistake.raise(text, "expected the text to show, found the end") end
  range.each_variable(pattern, refuse_reversed)
  return { pattern = phrase.ungrouped(pattern), text = text }
end

---Puts a file's own before those that it inherits.
---@param list table[]
---@param self plkit.Definition
---@param spans plkit.Declaration[]
---@param read fun(self: plkit.Definition, span: plkit.Declaration): table
local function prepend(list, self, spans, read)
  for i, span in ipairs(spans) do
    table.insert(list, i, read(self, span))
  end
end

---@param self plkit.Definition
---@param text plkit.Outline
---@param built_in table<string, any>
local function apply(self, text, built_in)
  local sorts, judgements = self.sorts, self.judgements
  if text.remove[1] then self.grammar = definition.grammar(self) end
  removal.apply(self, text.remove, built_in)
  production.declare(sorts, text["::="], self.removed)
  for _, step in ipairs {
    { "judgement", judgement.declare },
    { "function", judgement.declare_function },
    { "threaded", judgement.thread },
    { "abrupt", judgement.add_outcome },
  } do
    for _, span in ipairs(text[step[1]]) do
      step[2](judgements, sorts, span)
    end
  end
  self.grammar = definition.grammar(self)
  placement.read(self, text)
  prepend(self.sugar, self, text.sugar, read_sugar)
  prepend(self.shows, self, text.show, read_show)
  for _, goal in ipairs { "run", "type" } do
    if text[goal][2] then
      mistake.raise(text[goal][2].head, ("there is a `%s` line already"):format(goal))
    end
    if text[goal][1] then self.goals[goal] = read_judgement(self, text[goal][1]) end
  end
  local new = add_rules(self, text.rules, built_in)
  for i, span in ipairs(text.equations) do
    add_equation(self, span, new + i)
  end
end

---Adds to what a language inherits its own forms in Lua, and then its own text.
---@param parent plkit.Definition?
---@param language plkit.Language so far
---@param text plkit.Outline?
---@return plkit.Definition
function definition.new(parent, language, text)
  local self = start_from(parent)
  self.has_lua_types = language.is_typed and not self.goals.type
  if not parent and next(language.rules) and not inherited.is_left_behind(text) then
    self.inherits = true
    inherited.add_sorts(self, language)
    apply(self, outline.read(inherited.declarations(language)), {})
    inherited.add_values(self, language)
    self.usual_run = self.goals.run
  end
  inherited.add_forms(self, language)
  self.grammar = text == nil and definition.grammar(self) or nil
  if text then apply(self, text, self.inherits and inherited.rule_names(language) or {}) end
  return self
end

return definition
