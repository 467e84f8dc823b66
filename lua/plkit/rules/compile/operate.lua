-- Code for operations and for calls of functions, as values and as side conditions.

local build = require("plkit.rules.compile.build")
local fault = require("plkit.rules.compile.fault")
local mistake = require("plkit.rules.mistake")
local phrase = require("plkit.rules.phrase")
local premise = require("plkit.rules.compile.premise")
local variables = require("plkit.rules.compile.variables")

local operate = {}

-- How each comparison comes from a primitive: which one, are its operands exchanged, and is it negated?
-- stylua: ignore
local COMPARISONS = {
  less = { "less" }, greater = { "less", is_swapped = true }, ["at least"] = { "less", is_negated = true },
  ["at most"] = { "less", is_swapped = true, is_negated = true },
  equal = { "equal" }, match = { "equal" }, unequal = { "equal", is_negated = true },
}

-- The primitive that adds to a map of the machine's own, by the one that looks in it.
local EXTENDS = { variable = "bind", read = "write", context = "bind" }

-- The sorts of the names that Γ has types for.
local TYPE_NAMES = { ["α°"] = true, ["t°"] = true }

---@param code plkit.Code
---@param root plkit.Phrase
---@return integer[] registers
local function operands_of(code, root)
  local registers = {}
  for i, hole in ipairs(root.production.holes) do
    local own = phrase.ungrouped(root[i]).sort
    local sort = hole.sort ~= "any" and hole.sort or code.sorts.named[own] and own or root.compared
    local is_checked = not code.is_typer and code.definition.inherits and own == "v" and sort == "n" -- with the other operand
    registers[i] = build.term(code, root[i], is_checked and own or sort)
  end
  return registers
end

---Does a rule take σ(x) for the address of x, and not for what is stored there?
---@param code plkit.Code
---@return boolean
local function shows_addresses(code)
  return code.survey.is_addressed or code.rule ~= nil and code.rule.only == "addressed"
end

---@param code plkit.Code
---@param root plkit.Phrase a comparison
---@return integer register
---@return boolean holds what that is when the comparison holds
---@return integer[] operands
local function compare(code, root)
  local how, operands = COMPARISONS[root.production.operation], operands_of(code, root)
  local blame, site = fault.of_operation(code, root, operands), code:new_site("undefined", root)
  local ordered = how.is_swapped and { operands[2], operands[1] } or operands
  return fault.during(code, blame, code.compute, how[1], ordered, site),
    not how.is_negated,
    operands
end

---@param code plkit.Code
---@param root plkit.Phrase
---@param map integer
---@param key integer
---@param wanted string? the sort of what is looked for, unless only its being there counts
---@return integer register
local function look_up(code, root, map, key, wanted)
  local sort = code.sorts.named[root.production.map]
  local site = code:new_site("lookup", root, { found = key, map = map })
  site.is_scope = code.sorts:only(sort.key, "name")
    and (code.known[root[1].key] or code.known[root[2].key] or {}).blame == nil
  local is_location = sort.built_in == "variable" and (wanted == "a" or shows_addresses(code))
  local primitive = is_location and "location" or sort.built_in or "lookup"
  if sort.built_in == "context" then
    local name = phrase.ungrouped(root[root.production.operation == "lookup" and 2 or 1])
    primitive = TYPE_NAMES[name.sort] and "declared" or wanted == "s°" and "scheme_of" or "type_of"
  end
  local blame = fault.of_lookup(code, root, key, site.is_scope)
  return fault.during(code, blame, code.compute, primitive, { map, key }, site)
end

---Adds each of a list's entries to a map.
---@param code plkit.Code
---@param map integer
---@param list plkit.Phrase
---@param primitive string
---@return integer register
local function with_entries(code, map, list, primitive)
  local is_single = #list == 1
  local changing = not is_single
    and code:emit("move", { operands = { map }, target = code:register() }).target
  local parts = { map }
  build.each_item(code, list, function(item)
    local own, signs = phrase.ungrouped(item).production, code.survey.entry_signs
    local entry = operands_of(code, phrase.ungrouped(item))
    if own.map then
      signs[own.map] = signs[own.map] or own.parts[2].token
    else
      code.survey.substituted[own.holes[1].sort] = true
    end
    table.move(entry, 1, 2, #parts + 1, parts)
    if changing then
      code.identity[changing] = code:identify("entries", code:identities_of(parts))
    end
    local is_alias = primitive == "bind"
      and not code.is_typer
      and shows_addresses(code)
      and phrase.ungrouped(item)[2].sort == "a"
    local blame = primitive == "write"
      and fault.new(code, "not a box", { entry[1] }, { phrase.ungrouped(item)[1] })
    local operands = { changing or map, entry[1], entry[2] }
    map = fault.during(code, blame, code.compute, is_alias and "alias" or primitive, operands)
    if changing then code:emit("move", { operands = { map }, target = changing }) end
  end)
  if changing then
    code.identity[changing] = code:identify("all entries", code:identities_of(parts))
  end
  return changing or map
end

---@param code plkit.Code
---@param root plkit.Phrase
---@param sort plkit.Sort
---@return integer register
local function empty(code, root, sort)
  if sort.built_in == "context" then return code:compute("empty_context", {}) end
  if sort.built_in ~= "read" then return code:constant("empty") end
  if not code.is_goal then
    mistake.raise(root, "the store of a built-in language cannot be emptied")
  end
  return code:compute("store", {})
end

---@param code plkit.Code
---@param root plkit.Phrase `A ∧ B` or `A ∨ B`, which looks at B only if it has to
---@return integer register
local function connect(code, root)
  local left, done = build.term(code, root[1], "b"), {}
  local result = code:emit("move", { operands = { left }, target = code:register() }).target
  code:emit("is", {
    k = code:constant_number("boolean", root.production.operation == "and"),
    operands = { left },
    label = done,
  })
  code:perhaps(nil, function()
    local right = build.term(code, root[2], "b")
    code:emit("move", { operands = { right }, target = result })
    code.identity[result] =
      code:identify(root.production.operation, code:identities_of { left, right })
  end)
  code:place(done)
  return result
end

---@param code plkit.Code
---@param root plkit.Phrase `k ∈ dom(σ)` or its opposite
---@return integer register
local function membership(code, root)
  local operands, holds, done = operands_of(code, root), root.production.operation == "has", {}
  local result = code:variable_from(code:constant_number("boolean", not holds))
  code:perhaps(done, function()
    look_up(code, root, operands[2], operands[1])
    code:emit("constant", { k = code:constant_number("boolean", holds), target = result })
  end)
  code:place(done)
  return result
end

---@param code plkit.Code
---@param root plkit.Phrase
---@return integer register
local function call(code, root)
  local judgement, operands =
    code.definition.judgements[root.production.judgement], operands_of(code, root)
  local site = code:new_site("undefined", root)
  if root.production.primitive then
    code.fault = fault.of_operation(code, root, operands)
    local name = root.production.primitive
    local register = code:compute(name, operands, site)
    code.refusal, code.fault = code.fault, nil
    return register
  end
  if code.survey.in_lua[judgement.number] then
    return code:compute(
      "host",
      { code:constant("index", judgement.number), table.unpack(operands) },
      site
    )
  end
  return premise.call(code, judgement, operands, site).target
end

---@param code plkit.Code
---@param root plkit.Phrase an operation that gives a map
---@param name string
---@return integer register
local function make_map(code, root, name)
  local sort = code.sorts.named[root.sort]
  if name == "empty" then return empty(code, root, sort) end
  if sort.built_in and (name == "without" or not EXTENDS[sort.built_in]) then
    mistake.raise(
      root,
      ("the `%s` of a built-in language cannot be changed in this way"):format(
        sort.letter or sort.name
      )
    )
  end
  if code.knots and variables.is_pattern(code, root) then -- it holds what is being defined
    local knot =
      { phrase = root, register = code:compute(sort.built_in and "environment_knot" or "knot", {}) }
    table.insert(code.knots, knot)
    return knot.register
  end
  if name == "without" then return code:compute(name, operands_of(code, root)) end
  local map = root[2] and build.term(code, root[1], sort.name) or empty(code, root, sort)
  return with_entries(code, map, root[#root], EXTENDS[sort.built_in] or "extend")
end

---@param code plkit.Code
---@param root plkit.Phrase
---@param wanted string
---@return integer register
function operate.value(code, root, wanted)
  local name = root.production.operation
  if not name then return call(code, root) end
  if name == "empty" or name == "extend" or name == "without" then
    return make_map(code, root, name)
  end
  if name == "and" or name == "or" then return connect(code, root) end
  if name == "has" or name == "lacks" then return membership(code, root) end
  if name == "substitute" then
    local term = build.term(code, root[1], root.sort)
    return code:compute(
      name,
      { term, with_entries(code, code:constant("empty"), root[2], "extend") }
    )
  end
  if COMPARISONS[name] then
    local register, holds = compare(code, root)
    return holds and register or code:compute("not", { register })
  end
  local operands = operands_of(code, root)
  if name == "lookup" then return look_up(code, root, operands[1], operands[2], wanted) end
  local blame = fault.of_operation(code, root, operands)
  if name == "negate" then
    name, operands = "subtract", { code:constant("integer", 0), operands[1] }
  end
  local site =
    code:new_site((name == "divide" or name == "remainder") and "division" or "undefined", root)
  return fault.during(code, blame, code.compute, name, operands, site)
end

---Fails the rule unless a boolean is true.
---@param code plkit.Code
---@param whole plkit.Phrase
function operate.demand(code, whole)
  local root, holds = phrase.ungrouped(whole), true
  while phrase.operation(root) == "not" do
    root, holds = phrase.ungrouped(root[1]), not holds
  end
  local name = phrase.operation(root)
  if name == "and" and holds then
    operate.demand(code, root[1])
    return operate.demand(code, root[2])
  end
  if name == "has" or name == "lacks" then
    local key, map = table.unpack(operands_of(code, root))
    if holds == (name == "has") then return look_up(code, root, map, key) end
    return code:refute(function()
      return code:identify("defined", code.identity[look_up(code, root, map, key)])
    end, code:new_site("condition", whole))
  end
  local is_direct = true
  local register
  if COMPARISONS[name] then
    local operands
    register, is_direct, operands = compare(code, root)
    code.refusal = fault.of_comparison(code, root, operands)
  else
    code.refusal = nil
    register = build.term(code, root, "b")
  end
  local answer = holds == is_direct
  local instruction =
    { k = code:constant_number("boolean", answer), operands = { register }, is_condition = true }
  local fact, site =
    { question = code.identity[register], answer = answer }, code:new_site("condition", whole)
  fault.during(code, code.refusal, code.test, "is", instruction, fact, site)
end

return operate
