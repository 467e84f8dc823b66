-- What a language's rule text says, together with all that it inherits.

local display = require("plkit.text.display")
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
---@field name string plkit's own, where the language has another for that: see plkit.Language
---@field head plkit.RuleSpan
---@field judgement integer
---@field premises plkit.Phrase[]
---@field conclusion plkit.Phrase
---@field is_inherited boolean?
---@field is_built_in boolean? is it one of plkit's own, which the VM agrees with?
---@field is_library boolean? and one of those for the kinds of node?
---@field only "store"|"addressed"|nil the setting that it is for
---@field usual_for plkit.Form? whose typing rule has this name by itself
---@field replaces boolean? has it taken the place of another?

---@class plkit.Definition
---@field sorts plkit.Sorts
---@field judgements plkit.RuleJudgement[]
---@field rules plkit.StatedRule[] in the order in which they are tried
---@field goals {run: plkit.Phrase?, type: plkit.Phrase?}
---@field sugar {pattern: plkit.Phrase, meaning: plkit.Phrase}[]
---@field shows {pattern: plkit.Phrase, text: plkit.RuleSpan}[]
---@field binders plkit.StatedBinder[]
---@field removed table<plkit.Production|string, true> forms; a sort's letter stands for its terms in programs
---@field dropped table<string, plkit.RuleSpan> the rules that are replaced or removed, by name
---@field last_removal plkit.RuleSpan? the latest place in its own text that did that
---@field notes string[] that a built-in language has on its rules
---@field inherits boolean? does it start from the library? Then it has the next three
---@field typer integer? the number of Γ ⊢ e : τ, if the typer proves that: see typed.lua
---@field fits integer? and that of the relation by which one type stands for another
---@field declares_fits boolean? does its own text say so?
---@field retired table<integer, true>? the typer's judgements, if text has put its own in their place
---@field settings {store: boolean, addressed: boolean}
---@field present table<plkit.RuleSpan, true> the heads of the rules that its programs can use
---@field hidden table<any, boolean> the library's productions and judgements that its text cannot see
---@field of_form table<plkit.Form, plkit.Production> for the forms in Lua
---@field homes table<plkit.Production, string> the kit's rule for an operator among forms in Lua
---@field kinds table<string, true>? for a machine: the kinds of node that it can reduce
---@field count integer of the rules that have been read
---@field grammar plkit.PhraseGrammar

local LISTS = { "judgements", "sugar", "shows", "binders", "notes" }
local TABLES = { "goals", "removed", "dropped", "of_form", "homes", "hidden", "present" }

---@param parent plkit.Definition?
---@return plkit.Definition
local function start_from(parent)
  local self = { sorts = new_sorts(parent and parent.sorts), rules = {} }
  parent = parent or { rules = {} }
  self.inherits, self.count = parent.inherits, parent.count or 0
  self.typer, self.fits, self.retired = parent.typer, parent.fits, parent.retired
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
      if
        not (self.removed[own] or self.hidden[own] or is_closed and own.form and own.sort == "e")
      then
        all[#all + 1] = own
      end
    end
  end
  for _, sort in ipairs(self.sorts) do
    add(sort.productions)
  end
  for _, own in ipairs(self.judgements) do
    local repeated = judgement.repeated(own, own.number + definition.REPEATED)
    add(judgement.forms(own, self.hidden))
    add(repeated and not self.hidden[own.number] and judgement.forms(repeated) or {})
    calls[#calls + 1] = not self.hidden[own.number] and own.call or nil
  end
  add(operations(self.sorts, calls))
  return phrase_reader.grammar(self.sorts, all)
end

---@param self plkit.Definition
---@return string
local function judgements_advice(self)
  local texts = {}
  for _, own in ipairs(self.judgements) do
    texts[#texts + 1] = not (own.call or self.hidden[own.number])
        and mistake.quote(own):gsub("%s+gives%s.*", "`")
      or nil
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
  local found = reader:whole("premise", 1, "a judgement") or reader:refuse(judgements_advice(self))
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
    premises[#premises + 1], at = found or first:refuse(judgements_advice(self)), last + 1
  end
  return premises
end

---@param self plkit.Definition
---@param rule plkit.StatedRule
---@param at integer where it goes
local function insert_rule(self, rule, at)
  self.count = self.count + 1
  mistake.limit(rule.head, self.count, MAX_RULES, "rules and equations")
  rule.is_built_in = rule.head.source.is_built_in
  table.insert(self.rules, at, rule)
end

---@param self plkit.Definition
---@param texts plkit.RuleText[]
---@param names plkit.RuleNames
---@return integer new how many come before the inherited ones
local function add_rules(self, texts, names)
  local new, replacing = 0, {}
  for _, text in ipairs(texts) do
    local removal_line = self.dropped[text.name]
    if removal_line and removal_line.head and removal_line.source == text.head.source then
      mistake.raise(
        text.head,
        ("this file has `remove %s` too"):format(text.name),
        "delete this rule, or that line"
      )
    end
    local premises, conclusion =
      read_premises(self, text.premises), read_judgement(self, text.conclusion)
    local number = conclusion.production.judgement
    if number > definition.REPEATED then
      mistake.raise(conclusion, "a rule can conclude only one step")
    end
    local rule = { name = names.own(text.name), head = text.head, judgement = number }
    rule.premises, rule.conclusion = premises, conclusion
    local at = removal.take_out(self, text.name, names, number, text.head.source.is_built_in)
    for i, other in ipairs(at and {} or self.rules) do
      if other == replacing[text.name] then at = i + 1 end
    end
    if number == 1 and names.in_lua[text.name] then at = at or #self.rules + 1 end
    if at then
      replacing[text.name], self.dropped[text.name], rule.replaces = rule, text.head, true
      self.last_removal = text.head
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
  local form = pattern.production.form
  if form and not form.is_sugar and not form.picks then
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
      and not (
        inner.production.kind
        or inner.production.role == "term" and self.sorts:can_write(inner.production)
      )
    then
      mistake.raise(inner, "sugar must stand for something that a program could hold")
    end
  end)
  return { pattern = pattern, meaning = meaning, is_built_in = span.source.is_built_in }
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

---Adds what a text says.
---@param self plkit.Definition
---@param text plkit.Outline
---@param names plkit.RuleNames
function definition.apply(self, text, names)
  local sorts, judgements = self.sorts, self.judgements
  for _, span in ipairs { text.primitive[1] or text.note[1] } do
    if not span.source.is_built_in then
      mistake.raise(span.head, "only plkit's own languages have such lines")
    end
  end
  if text.remove[1] then self.grammar = definition.grammar(self) end
  removal.apply(self, text.remove, names)
  local unusable = setmetatable({}, { __newindex = self.removed })
  getmetatable(unusable).__index = function(_, own)
    return self.removed[own] or self.hidden[own]
  end
  production.declare(sorts, text["::="], unusable)
  judgements.hidden = self.hidden
  for _, step in ipairs {
    { "judgement", judgement.declare },
    { "function", judgement.declare_function },
    { "primitive", judgement.declare_primitive },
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
  if self.goals.type and self.goals.type.production.judgement == self.typer then
    self.goals.type = nil
  end
  for _, span in ipairs(text.fits) do
    local own = self.judgements[read_judgement(self, span).production.judgement]
    if
      not (
        self.typer
        and #own.takes == 2
        and own.takes[1].sort == "τ"
        and own.takes[2].sort == "τ"
        and not own.gives[1]
      )
    then
      mistake.raise(
        span,
        "this must be a relation between two types, in a child of a typed language"
      )
    end
    self.fits, self.declares_fits = own.number, true
  end
  for _, span in ipairs(text.note) do
    table.insert(self.notes, (outline.text(span):gsub("%s*\n%s*|", "")))
  end
  local new = add_rules(self, text.rules, names)
  for i, span in ipairs(text.equations) do
    add_equation(self, span, new + i)
  end
end

definition.new = start_from

return definition
