-- The Lua functions that come of a language's text: its typing rules, and a built-in language's sugar.

local compile = require("plkit.rules.compile.rule")
local inherited = require("plkit.rules.inherited")
local merge = require("plkit.rules.compile.merge")
local mistake = require("plkit.rules.mistake")
local new_classes = require("plkit.rules.classes")
local new_survey = require("plkit.rules.survey")
local new_translator = require("plkit.rules.translate")
local phrase = require("plkit.rules.phrase")
local reach_of = require("plkit.rules.compile.reach")
local tables = require("plkit.kit.tables")
local typed = require("plkit.rules.typed")

local functions = {}

---@class plkit.StatedFunctions
---@field typing table<string, function> by the name of a form, as are the next three
---@field well_formed table<string, function>
---@field sugar table<string, function>
---@field is_own table<function, true> those with a rule that the language does not just inherit
---@field fits plkit.OtherJudgement?
---@field goal (fun(J: plkit.Typer): any)? that proves a closed judgement

local START = [=[
local S, forms, nodes = ...
local ast, K, relations, sugar = S.ast, {}, {}, {}
local made = { typing = {}, well_formed = {}, sugar = sugar, is_own = {} }
local function set(list) for i = 1, #list do list[list[i]] = true end return list end
local function reversed(list) local own = {} for i = #list, 1, -1 do own[#own + 1] = list[i] end return own end
]=]

---@param root plkit.Phrase without ranges
---@param holes table<string, string> by the keys of the sugar's pattern
---@return string
local function building(root, holes)
  root = phrase.ungrouped(root)
  if root.key then return holes[root.key] end
  if root.sort == "b" then return root.value and "ast.True()" or "ast.False()" end
  if root.sort == "n" then return ("ast.Num(%d)"):format(root.value) end
  local own, parts = root.production, {}
  for i, hole in ipairs(own.holes) do
    local is_name = hole.sort == "e" and phrase.ungrouped(root[i]).sort == "x"
    parts[own.fields[i].index] = (is_name and "ast.Id(%s)" or "%s"):format(building(root[i], holes))
  end
  local form = inherited.original(own.form)
  local format = form.is_sugar and "sugar[%q](%s)"
    or form.direct and "ast[%q](%s)"
    or "forms(%q)(%s)"
  return format:format(form.direct or form.name, table.concat(parts, ", "))
end

---@param stated plkit.Definition
---@param lines string[]
local function add_sugar(stated, lines)
  for at = #stated.sugar, 1, -1 do
    local sugar, holes, names = stated.sugar[at], {}, {}
    local own = sugar.pattern.production
    for i, hole in ipairs(sugar.is_built_in and sugar.pattern or {}) do
      holes[hole.key], names[i] = "h" .. own.fields[i].index, "h" .. i
    end
    lines[#lines + 1] = names[1]
      and ("sugar[%q] = function(%s) return %s end"):format(
        inherited.original(own.form).name,
        table.concat(names, ", "),
        building(sugar.meaning, holes)
      )
  end
end

---@param compilation plkit.Compilation
---@param codes plkit.Code[]
---@return plkit.Code[] codes
local function merged(compilation, codes)
  merge.rules(codes, function()
    return false
  end)
  for rank, code in ipairs(codes) do
    for _, instruction in ipairs(code) do
      instruction.reach = instruction.site and reach_of(instruction.site, false, rank)
      local own = instruction.judgement
      if
        own
        and (
          own.shapes[2]
          or own.steps
          or own.threads[1] and typed.role(compilation.definition, own)
        )
      then
        local message =
          "among typing rules that Lua can extend, this cannot be `abrupt`, `threaded` or repeated"
        mistake.raise(
          code.rule and code.rule.head or own,
          message,
          "declare `Γ` anew, with a `type` line and all the rules"
        )
      end
    end
  end
  return codes
end

---How a derivation writes a judgement: its template, with `$1` and so on for what it takes and then gives.
---@param judgement plkit.RuleJudgement
---@return string relation its one token, if it is written as `τ <: τ′` is
---@return string? template otherwise
local function notation_of(judgement)
  local shape, parts = judgement.shapes[1], {}
  if #shape == 3 and shape[2].token and #judgement.takes == 2 then return shape[2].spellings[1] end
  for i, part in ipairs(shape) do
    local slot = part.slot
    local inputs = #judgement.takes + #judgement.threads
    local first = slot
      and ({
        takes = 0,
        before = #judgement.takes,
        gives = inputs,
        after = inputs + #judgement.gives,
      })[slot.role]
    parts[i] = (part.spaced and " " or "")
      .. (slot and "$" .. first + slot.index or part.spellings[1])
  end
  return "no rule", table.concat(parts)
end

---@param language plkit.Language
---@param terms {forms: table<plkit.Production, plkit.Form>}
---@param whole plkit.Definition
---@param closed plkit.Phrase?
---@param lines string[]
---@return plkit.Translator
local function add_typing(language, terms, whole, closed, lines)
  local stated, of_typer, numbers = tables.copy(whole), typed.rules(whole)
  stated.rules = of_typer
  local compilation = { definition = stated, sorts = stated.sorts, classes = new_classes(stated) }
  compilation.survey, compilation.is_typer = new_survey(stated, "e", closed, true), true
  compilation.constants, compilation.identities = {}, { count = 0 }
  local translator = new_translator(terms, compilation, function(rule)
    return not rule.usual_for and rule.name or nil
  end)
  local function translated(rules, judgement, form)
    local codes = {}
    for i, rule in ipairs(rules) do
      codes[i] = compile.rule(compilation, rule)
    end
    return translator:rules(merged(compilation, codes), judgement, form)
  end
  local known = {}
  for _, form in ipairs(typed.forms(language)) do
    local field, rules, is_own = form.is_tree and "well_formed" or "typing", {}, false
    for _, rule in ipairs(form.passes and {} or stated.rules) do
      local role = typed.role(stated, stated.judgements[rule.judgement])
      if role == (form.is_tree and "formed" or "type") and typed.is_for(rule, form, stated) then
        rules[#rules + 1], is_own = rule, is_own or not rule.is_inherited
      end
    end
    local place = ("made.%s[%q]"):format(field, form.name)
    local text = rules[1] and translated(rules, stated.judgements[rules[1].judgement], form)
    if text then -- rules that are alike share a function, so that the generator gives them one turn
      local key = tostring(is_own) .. text
      lines[#lines + 1] = ("%s = %s"):format(place, known[key] or text)
      lines[#lines + 1] = is_own and ("made.is_own[%s] = true"):format(place) or ""
      known[key] = known[key] or place
    end
  end
  for number, judgement in ipairs(stated.judgements) do
    local rules = {}
    for _, rule in ipairs(stated.rules) do
      rules[#rules + 1] = rule.judgement == number and rule or nil
    end
    if numbers[number] and not (judgement.meaning or typed.role(stated, judgement)) then
      local relation, template = notation_of(judgement)
      local format =
        "relations[%d] = { relation = %q, template = %q, is_stated = true, prove = %s }"
      local prove = rules[1] and translated(rules, judgement) or "function() return false end"
      lines[#lines + 1] = format:format(number, relation, template, prove)
    end
  end
  if stated.fits then lines[#lines + 1] = ("made.fits = relations[%d]"):format(stated.fits) end
  if closed then
    local code = compile.goal(compilation, closed, true)
    lines[#lines + 1] = "made.goal = "
      .. translator:rules(merged(compilation, { code }), { takes = { {} }, threads = {} })
  end
  return translator
end

---@param language plkit.Language
---@param whole plkit.Definition
---@param closed plkit.Phrase? a judgement of the typer's, to make a goal of
---@return function chunk that takes rules/runtime.lua, a function from names to forms, and the next result
---@return table<integer, plkit.Node> nodes that the goal holds
function functions.chunk(language, whole, closed)
  local lines, nodes, shared = {}, {}, {}
  add_sugar(whole, lines)
  if whole.typer then
    local translator =
      add_typing(language, language.semantics or { forms = {} }, whole, closed, lines)
    for i, expression in ipairs(translator.shared) do
      shared[i] = ("K[%d] = %s;"):format(i, expression)
    end
    for i, constant in ipairs(translator.compilation.constants) do
      nodes[i] = constant[1] == "node" and constant[2] or nil
    end
  end
  local text = START
    .. table.concat(shared, " ")
    .. "\n"
    .. table.concat(lines, "\n")
    .. "\nreturn made"
  return assert(load(text, "=the rule text of " .. language.name, "t")), nodes
end

return functions
