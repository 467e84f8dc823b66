-- Refuses a language in which a form has no rule, or a function no equation.

local core = require("plkit.core")
local mistake = require("plkit.rules.mistake")
local phrase = require("plkit.rules.phrase")

---The judgements that proving a goal may come to, in order.
---@param book plkit.Rulebook
---@param goal plkit.Phrase
---@return plkit.RuleJudgement[]
local function reached_from(book, goal)
  local judgements, reached, seen = book.definition.judgements, {}, {}
  local function reach(inner)
    local number = inner.production and inner.production.judgement
    if judgements[number] and not seen[number] then
      seen[number], reached[#reached + 1] = true, judgements[number]
    end
  end
  reach(goal)
  for _, judgement in ipairs(reached) do
    for _, rule in ipairs(book.definition.rules) do
      if rule.judgement == judgement.number then phrase.walk(rule.premises, reach) end
    end
  end
  return reached
end

---@param book plkit.Rulebook
---@param judgements plkit.RuleJudgement[]
---@param class integer
---@return boolean
local function is_covered(book, judgements, class)
  for _, judgement in ipairs(judgements) do
    local is_offered = judgement.number == 1 and book.offered[class]
    if is_offered or book.covered[judgement.number][class] then return true end
  end
  return false
end

local LEAF_NAMES = { integer = "an integer", boolean = "a boolean", name = "a name" }

---@param book plkit.Rulebook
---@param sort string
---@param judgements plkit.RuleJudgement[] all that are about that sort
local function check_sort(book, sort, judgements)
  local stated, sorts, is_sugar = book.definition, book.definition.sorts, {}
  for _, sugar in ipairs(stated.sugar) do
    is_sugar[sugar.pattern.production.constructor] = true
  end
  local function refuse(span, what)
    local message = ("%s has no rule for %s"):format(
      mistake.quote(judgements[1]):gsub(" gives .*`", "`"),
      what
    )
    mistake.raise(span, message, "give it a rule, make it `sugar`, or `remove` the form")
  end
  for _, own in ipairs(sorts:productions(sort)) do
    local class = book.classes.numbers[own.constructor]
    local is_lua_sugar = own.form and own.form.action and not (own.form.rule or own.form.kind)
    local is_part = own.form and own.form.kind and core.kinds[own.form.kind].is_part
    local needs_none = stated.removed[own]
      or is_sugar[own.constructor]
      or is_lua_sugar
      or is_part
      or not sorts:can_write(own)
    if not (needs_none or is_covered(book, judgements, class)) then
      refuse(
        own.form and (stated.last_removal or judgements[1]) or own,
        own.form and ("the form `%s`"):format(own.form.name) or "this form"
      )
    end
  end
  for _, inner in ipairs(sorts:within(sort)) do
    local what = LEAF_NAMES[sorts.named[inner].kind]
    if
      what
      and not (book.survey.substituted[inner] or stated.removed[inner])
      and not is_covered(book, judgements, book.classes:of_leaf(inner))
    then
      refuse(stated.last_removal or judgements[1], ("`%s`, %s"):format(inner, what))
    end
  end
end

---A form needs a rule in some judgement about its sort, as checking and inferring may share the work.
---A judgement that gives nothing, such as `e is a value`, is meant to hold of only some.
---@param book plkit.Rulebook
---@param goal plkit.Phrase
local function check_goal(book, goal)
  local survey, by_sort, order = book.survey, {}, {}
  local reached = reached_from(book, goal)
  for i, judgement in ipairs(reached) do
    local sort = survey.is_about_program(judgement)
      and judgement.takes[survey.subject_of(judgement)].sort
    if sort then
      by_sort[sort] = by_sort[sort] or {}
      table.insert(by_sort[sort], judgement)
      if not order[sort] and (i == 1 or judgement.gives[1]) then
        order[sort], order[#order + 1] = true, sort
      end
    end
  end
  for _, sort in ipairs(order) do
    local takes_steps = false
    for _, judgement in ipairs(by_sort[sort]) do
      takes_steps = takes_steps or survey.is_step[judgement.number]
    end
    if not takes_steps then check_sort(book, sort, by_sort[sort]) end
  end
end

---@param book plkit.Rulebook
---@param rules plkit.StatedRule[] all of them, and not just those of a run
return function(book, rules)
  local stated, has_rule = book.definition, {}
  for _, rule in ipairs(rules) do
    has_rule[rule.judgement] = true
  end
  for _, judgement in ipairs(stated.judgements) do
    if
      judgement.call
      and not (
        judgement.is_library
        or judgement.meaning
        or has_rule[judgement.number]
        or book.survey.in_lua[judgement.number]
      )
    then
      mistake.raise(judgement, "this function has no equations")
    end
  end
  for _, name in ipairs { "run", "type" } do
    if stated.goals[name] then check_goal(book, stated.goals[name]) end
  end
end
