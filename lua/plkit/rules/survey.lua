-- What the judgements of a language are for: which are about programs, and which take small steps.

local definition = require("plkit.rules.definition")
local phrase = require("plkit.rules.phrase")

---@class plkit.Survey
---@field program string the sort of programs
---@field written table<string, true> the sorts that programs hold
---@field subjects table<string, true> those of them that rules are about, unlike types, which rules give
---@field is_step table<integer, true> the judgements that `→*` repeats, by number
---@field repeated integer[] the numbers of those `→*`
---@field in_lua table<integer, function> the functions that the language supplies in Lua, by number
---@field opaque table<string, true> the constructors that patterns have; the compiler fills this in
---@field entry_signs table<string, string> `↦` or `:`, for each sort of map; likewise
---@field substituted table<string, true> the name spaces that rules substitute for, which need no rule; likewise
---@field is_pure boolean is it sure that nothing writes to the machine's store?
---@field is_addressed boolean do the language's own rules see the addresses of variables?
---@field has_lists boolean is each number a list of integers?
---@field has_own_rules boolean any that are not plkit's?
---@field thrown plkit.Production? the outcome of the library's `Throw`
---@field mentions fun(sort: string): boolean does a rule?
---@field is_silent fun(judgement: plkit.RuleJudgement): boolean is it a function of plkit's own?
---@field has_outcome fun(judgement: plkit.RuleJudgement): boolean
---@field count_outputs fun(judgement: plkit.RuleJudgement): integer
---@field subject_of fun(judgement: plkit.RuleJudgement): integer the input by which its rules are chosen
---@field is_about_program fun(judgement: plkit.RuleJudgement): boolean

---@param self plkit.Definition
---@param program string
---@param written table<string, true>
---@return table<string, true>
local function subjects_of(self, program, written)
  local is_given, subjects = {}, {}
  for _, judgement in ipairs(self.judgements) do
    for _, part in ipairs(judgement.call and {} or judgement.gives) do
      is_given[part.sort] = true
    end
  end
  for _, sort in ipairs(self.sorts) do
    is_given[sort.value or ""] = true
  end
  for _, name in ipairs(written) do
    local is_value = is_given[name]
      or name == "τ"
      or self.sorts:only(name, "name")
      or self.sorts:is_leaf(name)
    subjects[name] = name == program or not is_value or nil
  end
  return subjects
end

---@param self plkit.Definition
---@param more plkit.Phrase? a goal besides its own
---@param visit fun(judgement: integer)
local function each_use(self, more, visit)
  local function walk(root)
    phrase.walk(root, function(inner)
      if inner.production and inner.production.judgement then visit(inner.production.judgement) end
    end)
  end
  for _, rule in ipairs(self.rules) do
    walk(rule.premises)
  end
  walk(self.goals.run or {})
  walk(self.goals.type or {})
  walk(more or {})
end

---@param self plkit.Definition
---@param program string
---@param more plkit.Phrase?
---@param is_typer boolean? are these the rules that the typer proves?
---@return plkit.Survey
return function(self, program, more, is_typer)
  local survey = {
    program = program,
    written = self.sorts:reachable(program),
    is_step = {},
    repeated = {},
    opaque = {},
    entry_signs = {},
    substituted = {},
    in_lua = {},
  }
  survey.subjects = subjects_of(self, program, survey.written)
  each_use(self, more, function(number)
    local step = number - definition.REPEATED
    if step > 0 and not survey.is_step[step] then
      survey.is_step[step], survey.repeated[#survey.repeated + 1] = true, number
    end
  end)
  for _, rule in ipairs(self.rules) do
    survey.has_own_rules = survey.has_own_rules or not rule.is_built_in
  end
  survey.thrown = self.inherits and self.judgements[1].shapes[2].outcome or nil
  local is_abrupt = false
  for _, judgement in ipairs(self.judgements) do
    is_abrupt = is_abrupt or judgement.shapes[2] ~= nil
  end

  function survey.mentions(sort)
    local found = false
    for _, rule in ipairs(self.rules) do
      local is_used = not rule.is_library or self.present[rule.head]
      phrase.walk(is_used and { rule.conclusion, rule.premises } or {}, function(inner)
        found = found or inner.sort == sort
      end)
    end
    return found
  end

  function survey.is_silent(judgement)
    for _, rule in ipairs(judgement.call and self.rules or {}) do
      if rule.judgement == judgement.number and not rule.is_built_in then return false end
    end
    return judgement.call ~= nil
  end

  function survey.has_outcome(judgement)
    return is_abrupt and not (judgement.call or is_typer)
  end

  function survey.count_outputs(judgement)
    return (survey.has_outcome(judgement) and 1 or 0)
      + #judgement.gives
      + #judgement.threads
      + (judgement.steps and 1 or 0)
  end

  function survey.subject_of(judgement)
    local first
    for i, part in ipairs(judgement.takes) do
      if survey.subjects[part.sort] and not part.separator then return i end
      first = first or not self.sorts:is_leaf(part.sort) and i
    end
    return first or 1
  end

  function survey.is_about_program(judgement)
    local part = judgement.takes[survey.subject_of(judgement)]
    return not judgement.call and survey.subjects[part.sort] == true and not part.separator
  end

  return survey
end
