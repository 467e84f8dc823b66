-- Code that builds the term for a phrase, and code that matches a value against one.

local core = require("plkit.core")
local loop = require("plkit.rules.compile.loop")
local mistake = require("plkit.rules.mistake")
local phrase = require("plkit.rules.phrase")
local range = require("plkit.rules.range")
local spelling = require("plkit.text.spelling")

local terms = {}

local CLASSES = core.numbering.classes

local WHEN_KNOWN = "a rule matches what its conclusion takes, then proves its premises from left to right, "
  .. "and last builds what its conclusion gives"

-- Metavariables.

---@param code plkit.Code
---@param variable plkit.Phrase
---@param running plkit.Running?
---@return boolean
local function is_known(code, variable, running)
  if running then
    return code.known[running.base .. "…"]
      and code.lengths[range.split_index(running.last.index)] ~= nil
  end
  local known = code.known[variable.key]
  return known and not known.maybe
end

---Does a phrase have to be matched, as it cannot be built?
---@param code plkit.Code
---@param root plkit.Phrase
---@return boolean
function terms.is_pattern(code, root)
  local is_pattern = false
  range.each_variable(root, function(variable, running)
    local has_item = variable.index ~= "" and code.known[variable.base .. "…"] and not running
    is_pattern = is_pattern or not (is_known(code, variable, running) or has_item)
  end)
  phrase.walk(root, function(inner)
    local plan = inner.type == "list" and range.plans(inner)[1]
    is_pattern = is_pattern
      or inner.type == "unknown"
      or plan and (plan.skips or plan.sought ~= nil)
  end)
  return is_pattern or false
end

---@param code plkit.Code
---@param variable plkit.Phrase
local function refuse_unknown(code, variable)
  local others, known = {}, code.known
  while known do
    for key, entry in pairs(known) do
      others[key] = entry
          and entry.sort == variable.sort
          and not entry.is_unset
          and key ~= variable.key
        or nil
    end
    known = getmetatable(known) and getmetatable(known).__index
  end
  others = spelling.sorted_keys(others)
  local help = others[1]
    and #others <= 4
    and ("of sort `%s`, only `%s` %s known by then"):format(
      variable.sort,
      table.concat(others, "`, `"):gsub("(.*), ", "%1 and "),
      others[2] and "are" or "is"
    )
  mistake.raise(variable, ("`%s` is not known yet"):format(variable.key), help or WHEN_KNOWN)
end

---`v₁` or `vₙ` is an item of the sequence `v₁, …, vₙ`; so is `vᵢ` where `i` is an integer; and `n` is its length.
---@param code plkit.Code
---@param variable plkit.Phrase
---@return plkit.Known?
local function derived(code, variable)
  local sequence, length = code.known[variable.base .. "…"], code.lengths[variable.key]
  if length and length.bias == 0 and code.sorts:only(variable.sort, "integer") then
    return { register = code:compute("integer", { length.register }), sort = variable.sort }
  end
  local letter, offset = range.split_index(variable.index)
  local number, position = tonumber(variable.index), nil
  if sequence and number and number >= sequence.start then
    position, offset = code:constant("index", number - sequence.start + 1), sequence.start - 1
  elseif sequence and code.lengths[letter] then
    position, offset = code.lengths[letter].register, offset + code.lengths[letter].bias
  elseif
    sequence
    and code.known[letter]
    and code.sorts:only(code.known[letter].sort, "integer")
  then
    position =
      code:compute("index", { code.known[letter].register }, code:new_site("undefined", variable))
  end
  if not position then return nil end
  offset = offset - sequence.start + 1
  local operands = {
    sequence.register,
    loop.minus(code, position, math.max(-offset, 0)),
    code:constant("index", math.max(offset, 0)),
  }
  return {
    register = code:compute("item", operands, code:new_site("undefined", variable)),
    sort = sequence.sort,
  }
end

---@param code plkit.Code
---@param variable plkit.Phrase
---@return plkit.Known
local function value_of(code, variable)
  local known = code.known[variable.key] or derived(code, variable)
  if not known or known.is_unset then refuse_unknown(code, variable) end
  if known.maybe then
    code:refute(function()
      code:demand_constant(known.register, code:constant_number("none"))
    end, code:new_site("undefined", variable))
  end
  return known
end

---@param code plkit.Code
---@param sort string
---@return boolean bare are its values never in a leaf?
local function is_bare(code, sort)
  return code.sorts:only(sort, "integer")
    or code.sorts:only(sort, "boolean")
    or code.sorts:only(sort, "name")
    or false
end

-- Building.

---Makes a value of one sort stand where another is wanted.
---@param code plkit.Code
---@param root plkit.Phrase
---@param register integer
---@param wanted string
---@return integer register
local function coerce(code, root, register, wanted)
  local sorts, own = code.sorts, root.sort
  if sorts:is_subsort(own, wanted) then
    return sorts:only(own, "name")
        and not sorts:only(wanted, "name")
        and code:compute("wrap", { register })
      or register
  end
  if
    root.type == "variable" and (code.survey.subjects[own] or not sorts:is_subsort(wanted, own))
  then
    mistake.raise(
      root,
      ("expected a term of sort `%s`, found `%s`, which is of sort `%s`"):format(
        wanted,
        root.key,
        own
      )
    )
  end
  local site = code.site
  code.site = code:new_site("mismatch", nil, { found = register })
  code.site.sort = wanted
  local bare = code:demand_sort(register, wanted)
  code.site = site
  return is_bare(code, wanted) and bare or register
end

---Calls `visit` on each item of a list that is being built, inside a loop where there is a range.
---@param code plkit.Code
---@param list plkit.Phrase
---@param visit fun(item: plkit.Phrase)
function terms.each_item(code, list, visit)
  for _, plan in ipairs(range.plans(list)) do
    if plan.skips or plan.sought then
      mistake.raise(
        list,
        "a list like this can only be matched",
        "to build one, give both ends of its range, as in `v₁, …, vₙ`"
      )
    end
    for _, item in ipairs(plan.before) do
      visit(item)
    end
    if plan.range then
      loop.over(code, plan.range, loop.count(code, plan.range), function()
        visit(plan.range.item)
      end)
    end
    for _, item in ipairs(plan.after) do
      visit(item)
    end
  end
end

---@param code plkit.Code
---@param list plkit.Phrase
---@return integer register
local function build_list(code, list)
  local items, has_range = {}, false
  for _, item in ipairs(list) do
    has_range = has_range or item.type == "range"
  end
  local chain = has_range and loop.chain(code)
  terms.each_item(code, list, function(item)
    items[#items + 1] = terms.build(code, item, list.part.sort)
    if chain then loop.push(code, chain, items[#items]) end
  end)
  if not chain then return code:construct(CLASSES.list, items) end
  code.identity[chain] = code:identify("items", code:identities_of(items))
  return code:compute("list", { chain })
end

---@param code plkit.Code
---@param own plkit.Production
---@param holes plkit.Phrase[]
---@return integer register
function terms.construct(code, own, holes)
  local fields = {}
  for i, hole in ipairs(own.holes) do
    local index, is_single = code.classes.field(own, i)
    fields[index] = terms.build(code, holes[i], hole.sort)
    if is_single then fields[index] = code:construct(CLASSES.list, { fields[index] }) end
  end
  local class = code.classes[code.classes.numbers[own.constructor]]
  for index = #fields + 1, class.arity do -- a first-order function is a closure over ∅
    fields[index] = code:constant("empty")
  end
  local term = code:construct(class.number, fields)
  code[#code].has_place = own.sort == "outcome"
  return own.view and code:compute("value", { term }, code:new_site("undefined", holes)) or term
end

---@param code plkit.Code
---@param root plkit.Phrase a literal or a name
---@param sort string
---@return integer number of its constant
---@return integer class
local function constant_of(code, root, sort)
  if root.type ~= "literal" then
    local class = code.classes:of_space(code.sorts:leaf_in(sort, "name"))
    return code:constant_number("name", root.value, class), class
  end
  local what = root.sort == "n" and "integer" or "boolean"
  local value = root.sort == "n" and core.ast.Num(root.value)[1] or root.value
  return code:constant_number(what, value), CLASSES[what]
end

---In a closed text, a₃ is the third address of the run.
---@param code plkit.Code
---@param number integer
---@return integer register
local function address_of(code, number)
  code.addresses = code.addresses or {}
  for i = #code.addresses + 1, math.max(number, 1) do
    code.addresses[i] = code:compute("fresh", {})
  end
  return code.addresses[math.max(number, 1)]
end

---@param code plkit.Code
---@param root plkit.Phrase
---@param sort string that is wanted
---@return integer register
function terms.build(code, root, sort)
  root = phrase.ungrouped(root)
  local type, own = root.type, root.production
  if type == "variable" then
    local known = value_of(code, root)
    local keeps_place = known.leaf
      and (code.survey.subjects[sort] or code.sorts:only(root.sort, "name"))
    return keeps_place and not is_bare(code, sort) and known.leaf
      or coerce(code, root, known.register, sort)
  end
  if type == "unknown" then
    mistake.raise(root, "`?` may stand only for what the judgement gives")
  end
  if type == "program" then return code:constant("node", root.value) end
  if type == "literal" and root.sort == "a" then return address_of(code, root.value) end
  if not own and type ~= "list" then
    local register = code:constant(table.unpack(code.constants[constant_of(code, root, sort) + 1]))
    return type ~= "literal" and not is_bare(code, sort) and code:compute("wrap", { register })
      or register
  end
  local matched = code.made[range.signature(root)]
  if matched then return matched end
  if type == "list" then return build_list(code, root) end
  if own.role == "term" then return terms.construct(code, own, root) end
  return coerce(code, root, code.operate(code, root), sort)
end

-- Matching.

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
    local bare = code:demand_sort(register, variable.sort)
    if is_bare(code, variable.sort) then
      known.register, known.leaf = bare, register
    end
  end
  for _, sort in ipairs(known.leaf and possible or {}) do
    if is_bare(code, sort) then known.leaf = nil end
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
      terms.match(code, sought, loop.item(code, list, counter, 0), possible)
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
---@param list plkit.Phrase
---@param register integer
---@param possible string[]? for its items
local function match_list(code, list, register, possible)
  local plan, second = table.unpack(range.plans(list))
  if second then mistake.raise(list, "a list that is matched may have only one range") end
  if plan.sought then return match_sought(code, plan.sought, register, possible) end
  local length, singles = code:compute("length", { register }), #plan.before + #plan.after
  if not (plan.range or plan.skips) then
    code:demand_constant(length, code:constant_number("index", singles))
  end
  local count = (plan.range or plan.skips) and loop.minus(code, length, singles)
  for i, item in ipairs(plan.before) do
    terms.match(code, item, loop.item(code, register, code:constant("index", i), 0), possible)
  end
  if plan.range then
    loop.match_count(code, plan.range, count)
    local item = plan.range.item
    local is_whole = singles == 0 and item.type == "variable" and not code.known[item.base .. "…"]
    if is_whole and not plan.range.is_reversed and not needs_check(code, possible, item.sort) then
      code.known[item.base .. "…"] =
        { register = register, sort = item.sort, start = plan.range.first, blame = code.blame }
    else
      loop.over(code, plan.range, count, function(counter)
        terms.match(code, item, loop.item(code, register, counter, #plan.before), possible)
      end)
    end
  end
  for i, item in ipairs(plan.after) do
    terms.match(code, item, loop.item(code, register, count, #plan.before + i), possible)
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
    { k = class.number, operands = { own.view and code:compute("view", { register }) or register } }
  instruction.target = code.registers
  for index = 1, math.max(class.arity, 1) do
    code:register(code:identify("field", about, class.number, index))
  end
  local fact = {
    question = code:identify("class", about, class.number),
    answer = true,
    about = about,
    classes = { [class.number] = true },
  }
  return code:test("open", instruction, fact).target
end

---@param code plkit.Code
---@param own plkit.Production
---@param holes plkit.Phrase[]
---@param register integer
---@param possible string[]?
function terms.destructure(code, own, holes, register, possible)
  local first = open(code, own, register)
  code.survey.opaque[own.constructor] = true
  for i in ipairs(own.holes) do
    local index, is_single = code.classes.field(own, i)
    local field, sorts = first + index - 1, possible_in(code, own, index, possible)
    if is_single then
      code:demand_constant(code:compute("length", { field }), code:constant_number("index", 1))
      field = loop.item(code, field, code:constant("index", 1), 0)
    end
    terms.match(code, holes[i], field, sorts)
    local body = own.view
      and own.constructor == "closure"
      and index == 2
      and code.known[holes[i].key]
    if body then body.is_body = true end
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
  return has_variable and not has_view and not terms.is_pattern(code, root)
end

---@param code plkit.Code
---@param root plkit.Phrase
---@param register integer
---@param possible string[]? the sorts of which the value is known to be of one
function terms.match(code, root, register, possible)
  root = phrase.ungrouped(root)
  local type, own = root.type, root.production
  if type == "unknown" then
    code.answer = code.answer or register
  elseif type == "variable" then
    match_variable(code, root, register, possible)
  elseif type == "list" then
    match_list(code, root, register, possible)
  elseif own and own.role == "term" and not is_compared_whole(code, root) then
    terms.destructure(code, own, root, register, possible)
    code.made[range.signature(root)] = not own.view
        and not terms.is_pattern(code, root)
        and register
      or nil
  elseif own or type == "program" or root.sort == "a" then
    code:demand_same(register, terms.build(code, root, root.sort))
  else
    local number, class = constant_of(code, root, possible and possible[1] or "x")
    code:demand_constant(register, number, { [class] = true })
  end
end

return terms
