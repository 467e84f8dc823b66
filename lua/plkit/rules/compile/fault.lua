-- Which of the VM's failures a test stands for, in a language that starts from the library. The core
-- then raises that one, as the VM would: see core/rules/fault.c.

local phrase = require("plkit.rules.phrase")

local fault = {}

---@class plkit.Fault
---@field kind string? of failure
---@field operator string? or else the kind of node that would refuse the values
---@field culprits integer[] registers: the values, and then the expression that gave each

local NO_PLACE = 0 -- a register that never holds an expression

-- stylua: ignore
local OF_SORTS = {
  n = "not a number", b = "not a boolean", a = "not a box",
  ["r°"] = "not a record", ["l°"] = "not a list", ["κ°"] = "not a closure",
}
-- stylua: ignore
local OF_CLASSES = {
  closure = "not a closure", constructor = "not a closure", record = "not a record",
  tuple = "not a tuple", cons = "empty list", ["nil"] = "not a list", variant = "not a variant",
}
-- stylua: ignore
local OPERATORS = {
  add = "Add", subtract = "Sub", multiply = "Mul", divide = "Div", remainder = "Mod", negate = "Neg",
  less = "Lt", ["at most"] = "Le", greater = "Gt", ["at least"] = "Ge",
  min = "Min", max = "Max", equals = "Eq",
}

-- These may follow `else`, and are about what the latest premise gave.
local OF_LATEST = { ["tuple too short"] = true, ["no matching case"] = true }

---@param code plkit.Code
---@param root plkit.Phrase?
---@return integer register of the expression that gave it
local function place_of(code, root)
  local known = root and code.known[phrase.ungrouped(root).key]
  return known and known.blame and known.blame.register or NO_PLACE
end

---A premise's own `else` comes before any other name for its failure.
---@param code plkit.Code
---@param kind string?
---@param values integer[]
---@param roots plkit.Phrase[]? that stand for those
---@return plkit.Fault?
function fault.new(code, kind, values, roots)
  if code.is_typer or not code.definition.inherits or code.words and code.words ~= kind then
    return nil
  end
  local culprits = table.move(values, 1, #values, 1, {})
  for i = 1, #values do
    culprits[#values + i] = place_of(code, roots and roots[i])
  end
  return { kind = kind, culprits = culprits }
end

---Calls `write(code, ...)`, whose tests have this fault.
---@param code plkit.Code
---@param own plkit.Fault|false|nil
---@param write function
---@return any
function fault.during(code, own, write, ...)
  local outer = code.fault
  code.fault = own or outer
  local result = write(code, ...)
  code.fault = outer
  return result
end

---@param code plkit.Code
---@param kind string?
---@param register integer
---@param root plkit.Phrase? if it is not being matched
---@return plkit.Fault?
local function of_value(code, kind, register, root)
  local made = kind and code.progress > 0 and fault.new(code, kind, { register }, { root })
  if made and code.blame then made.culprits[2] = code.blame.register end
  return made or nil
end

---@param code plkit.Code
---@param sort string that a value is not of
---@param register integer
---@param root plkit.Phrase?
---@return plkit.Fault?
function fault.of_sort(code, sort, register, root)
  return of_value(code, OF_SORTS[sort], register, root)
end

---@param code plkit.Code
---@param class string that a value is not of
---@param register integer
---@return plkit.Fault?
function fault.of_class(code, class, register)
  return of_value(code, OF_CLASSES[class], register)
end

---@param code plkit.Code
---@param root plkit.Phrase an operation, or the call of a primitive
---@param operands integer[]
---@return plkit.Fault?
function fault.of_operation(code, root, operands)
  local name = root.production.operation or root.production.primitive
  if name == "has_field" then
    return fault.new(code, "no such field", { operands[2], operands[1] }, { root[2] })
  elseif name == "field" or name == "set_field" then
    return fault.new(code, "no such field", { operands[1], operands[2] }, root)
  elseif name == "caller" then
    return fault.new(code, "return outside a function", operands)
  end
  local made = OPERATORS[name] and fault.new(code, nil, operands, root)
  if made then made.operator = OPERATORS[name] end
  return made or nil
end

---@param code plkit.Code
---@param root plkit.Phrase
---@param key integer
---@param is_scope boolean? is that a name of the program?
---@return plkit.Fault?
function fault.of_lookup(code, root, key, is_scope)
  local built_in = code.sorts.named[root.production.map].built_in
  if built_in == "read" then
    return fault.new(
      code,
      "not a box",
      { key },
      { root[root.production.operation == "lookup" and 2 or 1] }
    )
  end
  local kind = built_in == "function" and "undefined function" or "free identifier"
  return built_in and is_scope and fault.new(code, kind, { key, key }) or nil
end

---@param code plkit.Code
---@return plkit.Fault?
function fault.of_words(code)
  local latest = OF_LATEST[code.words] and code.latest
  local made = latest and fault.new(code, code.words, { latest.register })
  if made then made.culprits[2] = latest.blamed or NO_PLACE end
  return made or nil
end

---`v ≠ 0` fails as the division does that it guards.
---@param code plkit.Code
---@param root plkit.Phrase a comparison that is a side condition
---@param operands integer[]
---@return plkit.Fault?
function fault.of_comparison(code, root, operands)
  if code.words == "wrong arity" then return fault.new(code, code.words, operands) end
  local made = fault.of_words(code)
  local divisor = root.production.operation == "unequal" and root[2].value == "0" and root[1].key
  phrase.walk(divisor and code.rule and code.rule.conclusion or {}, function(inner)
    local name = phrase.operation(inner)
    local dividend = (name == "divide" or name == "remainder") and code.known[inner[1].key]
    if dividend and inner.production and inner[2].key == divisor then
      made = fault.of_operation(code, inner, { dividend.register, operands[1] })
    end
  end)
  return made
end

return fault
