-- Code that matches a value against a phrase, and so gives its new metavariables their values.

local build = require("plkit.rules.compile.build")
local core = require("plkit.core")
local fault = require("plkit.rules.compile.fault")
local loop = require("plkit.rules.compile.loop")
local mistake = require("plkit.rules.mistake")
local phrase = require("plkit.rules.phrase")
local range = require("plkit.rules.range")
local variables = require("plkit.rules.compile.variables")

local match = {}

local CLASSES = core.numbering.classes

-- Which field of a function is its body.
local BODIES = { closure = 2, suspension = 1, lazy = 1 }

---@param code plkit.Code
---@param possible string[]? the sorts of which the value is known to be of one
---@param sort string
---@return boolean
local function needs_check(code, possible, sort)
  for _, known in ipairs(possible or {}) do
    if not code.sorts:is_subsort(known, sort) then return true end
  end
  return not (possible and possible[1])
end

---@param code plkit.Code
---@param variable plkit.Phrase
---@param register integer
---@param possible string[]?
---@return plkit.Known
local function bind(code, variable, register, possible)
  local known = { register = register, sort = variable.sort, blame = code.blame }
  if needs_check(code, possible, variable.sort) then
    local blame = fault.of_sort(code, variable.sort, register)
    local bare = fault.during(code, blame, code.demand_sort, register, variable.sort)
    if variables.is_bare(code, variable.sort) then
      known.register, known.leaf = bare, register
    end
  end
  for _, sort in ipairs(known.leaf and possible or {}) do
    if variables.is_bare(code, sort) then known.leaf = nil end
  end
  return known
end

---@param code plkit.Code
---@param variable plkit.Phrase
---@param register integer
---@param possible string[]?
local function match_variable(code, variable, register, possible)
  local known = code.known[variable.key]
  if not known then
    code.known[variable.key] = bind(code, variable, register, possible)
  elseif not known.maybe then
    code:demand_same(register, known.register)
  else
    local is_set, done = {}, {}
    code:emit(
      "is",
      { k = code:constant_number("none"), operands = { known.register }, label = is_set }
    )
    code:perhaps(nil, function()
      code:emit("move", {
        operands = { bind(code, variable, register, possible).register },
        target = known.register,
      })
      code:jump(done)
      code:place(is_set)
      code:demand_same(register, known.register)
    end)
    code:place(done)
    known.is_unset, known.maybe = nil, code.loop and true
  end
end

---`…, item, …` is the first item that matches.
---@param code plkit.Code
---@param sought plkit.Phrase
---@param list integer
---@param possible string[]?
local function match_sought(code, sought, list, possible)
  local none, found = {}, {}
  loop.repeatedly(code, code:compute("length", { list }), none, function(counter, again)
    code:perhaps(again, function()
      match.term(code, sought, loop.item(code, list, counter, 0), possible)
    end)
    code:jump(found)
  end)
  code:place(none)
  code:test("jump", {})
  code:place(found)
  range.each_variable(sought, function(variable)
    local known = code.known[variable.key]
    if known and known.register > list then
      code.identity[known.register] = code:identify("sought", code.identities.count)
    end
  end)
end

---@param code plkit.Code
---@param list integer
---@param count integer
local function demand_length(code, list, count)
  local length = code:compute("length", { list })
  local blame = code.parameters == list
    and fault.new(code, "wrong arity", { list, code:constant("index", count) })
  fault.during(code, blame, code.demand_constant, length, code:constant_number("index", count))
end

---@param code plkit.Code
---@param list plkit.Phrase
---@param register integer
---@param possible string[]? for its items
local function match_list(code, list, register, possible)
  local plan, second = table.unpack(range.plans(list))
  if second then mistake.raise(list, "a list that is matched may have only one range") end
  if plan.sought then return match_sought(code, plan.sought, register, possible) end
  local length, singles = code:compute("length", { register }), #plan.before + #plan.after
  if not (plan.range or plan.skips) then demand_length(code, register, singles) end
  local count = (plan.range or plan.skips) and loop.minus(code, length, singles)
  for i, item in ipairs(plan.before) do
    match.term(code, item, loop.item(code, register, code:constant("index", i), 0), possible)
  end
  if plan.range then
    local known = code.parameters == register and singles == 0 and code.lengths[plan.range.letter]
    local blame = known and fault.new(code, "wrong arity", { register, known.register })
    fault.during(code, blame, loop.match_count, plan.range, count)
    local item = plan.range.item
    local is_whole = singles == 0 and item.type == "variable" and not code.known[item.base .. "…"]
    if is_whole and not plan.range.is_reversed and not needs_check(code, possible, item.sort) then
      code.known[item.base .. "…"] =
        { register = register, sort = item.sort, start = plan.range.first, blame = code.blame }
    else
      loop.over(code, plan.range, count, function(counter)
        match.term(code, item, loop.item(code, register, counter, #plan.before), possible)
      end)
    end
  end
  for i, item in ipairs(plan.after) do
    match.term(code, item, loop.item(code, register, count, #plan.before + i), possible)
  end
end

---What a field may be, in a term that is of one of some sorts and has that production's constructor.
---@param code plkit.Code
---@param own plkit.Production
---@param index integer
---@param possible string[]?
---@return string[]
local function possible_in(code, own, index, possible)
  local sorts = {}
  if own.form or own.kind or own.view then -- there is only one way to make those
    for i, hole in ipairs(own.holes) do
      if code.classes.field(own, i) == index then return { hole.sort } end
    end
  end
  for _, sort in ipairs(possible or {}) do
    for _, other in ipairs(code.sorts.named[sort] and code.sorts:productions(sort) or { own }) do
      for i, hole in ipairs(other.constructor == own.constructor and other.holes or {}) do
        sorts[#sorts + 1] = code.classes.field(other, i) == index and hole.sort or nil
      end
    end
  end
  return sorts
end

---@param code plkit.Code
---@param own plkit.Production
---@param register integer
---@return integer first of the registers with its fields
local function open(code, own, register)
  local about, class = code.identity[register], code.classes[code.classes.numbers[own.constructor]]
  if class.number == CLASSES.list then -- a field of a built-in record
    local name, value = code:constant("index", 1), code:constant("index", 2)
    name, value = loop.item(code, register, name, 0), loop.item(code, register, value, 0)
    local first = code:emit("move", { operands = { name }, target = code:register() }).target
    code:emit("move", { operands = { value }, target = code:register() })
    return first
  end
  local instruction =
    { k = class.number, operands = { register }, target = code.registers, production = own }
  for index = 1, math.max(class.arity, 1) do
    code:register(code:identify("field", about, class.number, index))
  end
  local fact = {
    question = code:identify("class", about, class.number),
    answer = true,
    about = about,
    classes = { [class.number] = true },
  }
  local blame = own.view and fault.of_class(code, own.constructor, register)
  return fault.during(code, blame, code.test, "open", instruction, fact).target
end

---@param code plkit.Code
---@param own plkit.Production
---@param holes plkit.Phrase[]
---@param register integer
---@param possible string[]?
function match.compound(code, own, holes, register, possible)
  local first = open(code, own, register)
  local body = own.view and BODIES[own.constructor]
  code.survey.opaque[own.constructor] = true
  code.parameters = body == 2 and first or code.parameters
  for i in ipairs(own.holes) do
    local index, is_single = code.classes.field(own, i)
    local field, sorts = first + index - 1, possible_in(code, own, index, possible)
    if is_single then
      demand_length(code, field, 1)
      field = loop.item(code, field, code:constant("index", 1), 0)
    end
    match.term(code, holes[i], field, sorts)
    local known = index == body and code.known[holes[i].key]
    if known then known.closure = register end
  end
end

---A term that is all known is compared as a whole, which ignores the names that it binds.
---@param code plkit.Code
---@param root plkit.Phrase
---@return boolean
local function is_compared_whole(code, root)
  local has_variable, has_view = false, false
  phrase.walk(root, function(inner)
    has_variable, has_view =
      has_variable or inner.type == "variable",
      has_view or inner.production and inner.production.view
  end)
  return has_variable and not has_view and not variables.is_pattern(code, root)
end

---@param code plkit.Code
---@param root plkit.Phrase
---@param register integer
---@param possible string[]? the sorts of which the value is known to be of one
function match.term(code, root, register, possible)
  root = phrase.ungrouped(root)
  local type, own = root.type, root.production
  if type == "unknown" then
    code.answer = code.answer or register
  elseif type == "variable" then
    match_variable(code, root, register, possible)
  elseif type == "list" then
    match_list(code, root, register, possible)
  elseif own and own.role == "term" and not is_compared_whole(code, root) then
    match.compound(code, own, root, register, possible)
    code.made[range.signature(root)] = not variables.is_pattern(code, root) and register or nil
  elseif own or type == "program" or root.sort == "a" then
    code:demand_same(register, build.term(code, root, root.sort))
  else
    local number, class = build.constant_of(code, root, possible and possible[1] or "x")
    local blame = root.type == "literal" and fault.of_sort(code, root.sort, register)
    fault.during(code, blame, code.demand_constant, register, number, { [class] = true })
  end
end

return match
