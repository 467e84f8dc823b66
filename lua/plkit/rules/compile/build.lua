-- Code that builds the term for a phrase.

local core = require("plkit.core")
local fault = require("plkit.rules.compile.fault")
local loop = require("plkit.rules.compile.loop")
local mistake = require("plkit.rules.mistake")
local phrase = require("plkit.rules.phrase")
local range = require("plkit.rules.range")
local variables = require("plkit.rules.compile.variables")

local build = {}

local CLASSES = core.numbering.classes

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
  local bare = fault.during(
    code,
    fault.of_sort(code, wanted, register, root),
    code.demand_sort,
    register,
    wanted
  )
  code.site = site
  return variables.is_bare(code, wanted) and bare or register
end

---Calls `visit` on each item of a list that is being built, inside a loop where there is a range.
---@param code plkit.Code
---@param list plkit.Phrase
---@param visit fun(item: plkit.Phrase)
function build.each_item(code, list, visit)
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
  local span = #list == 3 and range.plans(list)[1].range
  local whole = span
    and span.item.key
    and not span.is_reversed
    and code.known[span[1].base .. "…"]
  local is_whole = whole
    and whole.start == span[1].first
    and whole.sort == "v"
    and list.part.sort == "v"
  if is_whole and whole.count == code.identity[loop.count(code, span)] then
    return whole.register
  end
  local items, has_range = {}, false
  for _, item in ipairs(list) do
    has_range = has_range or item.type == "range"
  end
  local chain = has_range and loop.chain(code)
  build.each_item(code, list, function(item)
    items[#items + 1] = build.term(code, item, list.part.sort)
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
function build.compound(code, own, holes)
  local fields = {}
  for i, hole in ipairs(own.holes) do
    local index, is_single = code.classes.field(own, i)
    fields[index] = build.term(code, holes[i], hole.sort)
    if is_single then fields[index] = code:construct(CLASSES.list, { fields[index] }) end
  end
  local class = code.classes[code.classes.numbers[own.constructor]]
  for index = #fields + 1, class.arity do -- a first-order function is a closure over ∅
    fields[index] = code:constant("empty")
  end
  if own.view then
    local target = code:register(code:identify("build", class.number, code:identities_of(fields)))
    local instruction = { k = class.number, operands = fields, target = target }
    local blame = own.constructor == "cons"
      and fault.new(code, "not a list", { fields[2] }, { holes[2] })
    fault.during(
      code,
      blame,
      code.test,
      "make",
      instruction,
      nil,
      code:new_site("undefined", holes)
    )
    return target
  end
  local term = code:construct(class.number, fields)
  code[#code].has_place = own.sort == "outcome"
  local known = code.is_typer and holes[1] and code.known[holes[1].key]
  code[#code].source = known and (known.blame and known.blame.register or known.register) or nil
  return term
end

---@param code plkit.Code
---@param root plkit.Phrase a literal or a name
---@param sort string
---@return integer number of its constant
---@return integer class
function build.constant_of(code, root, sort)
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
function build.term(code, root, sort)
  root = phrase.ungrouped(root)
  local type, own = root.type, root.production
  if type == "variable" and code.sorts.named[root.sort].built_in == "function" then
    return code:constant("empty") -- Λ is the same for a whole run
  end
  if type == "variable" then
    local known = variables.value_of(code, root)
    local keeps_place = known.leaf
      and (code.survey.subjects[sort] or code.sorts:only(root.sort, "name"))
    return keeps_place and not variables.is_bare(code, sort) and known.leaf
      or coerce(code, root, known.register, sort)
  end
  if type == "unknown" then
    mistake.raise(root, "`?` may stand only for what the judgement gives")
  end
  if type == "program" then return code:constant("node", root.value) end
  if type == "literal" and root.sort == "a" then return address_of(code, root.value) end
  if not own and type ~= "list" then
    local register =
      code:constant(table.unpack(code.constants[build.constant_of(code, root, sort) + 1]))
    return type ~= "literal"
        and not variables.is_bare(code, sort)
        and code:compute("wrap", { register })
      or register
  end
  local matched = code.made[range.signature(root)]
  if matched then return matched end
  if type == "list" then return build_list(code, root) end
  if own.role == "term" then return build.compound(code, own, root) end
  local register = code.operate(code, root, sort)
  return own.map == "Γ°" and own.operation == "lookup" and register -- which gives what is wanted
    or coerce(code, root, register, sort)
end

return build
