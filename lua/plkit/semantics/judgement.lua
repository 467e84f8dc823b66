-- The judgement `J` that a rule in Lua is given. docs/rules.md describes each method. Most are the
-- core's own operations, from bindings/judge.c.

local core = require("plkit.core")
local failure = require("plkit.failure")
local output = require("plkit.output")
local spelling = require("plkit.text.spelling")

local judge = core.judge

---@class plkit.Judge
local J = {
  empty = judge.empty,
  allocate = judge.allocate,
  read = judge.read,
  write = judge.write,
  field = judge.field,
  global = judge.global,
  make = judge.make,
  node = judge.node,
  show = judge.show,
  rule = judge.rule,
}

-- The core looks at what lies under the frames of these two, to see whether a premise is a rule's
-- last. So each must be a Lua function that calls it directly, and not in tail position.

---@param env userdata
---@param e plkit.Node
---@return any
function J:eval(env, e)
  return (judge.eval(self, env, e))
end

---@param callee userdata
---@param ... any
---@return any
function J:apply(callee, ...)
  return (judge.apply(self, callee, ...))
end

local PLAIN_KINDS = { number = "number", string = "string", boolean = "boolean" }

---@param value any
---@return string
function J:kind(value)
  return PLAIN_KINDS[type(value)] or (judge.kind(self, value))
end

---@param holds any
---@param message string
local function demand(holds, message)
  if not holds then error(message, 0) end
end

---@param self any
---@param method string
local function demand_colon(self, method)
  if type(self) ~= "table" then error(("write `J:%s(…)`, with a colon"):format(method), 0) end
end

---@param other plkit.OtherJudgement
---@param ... any
---@return any
function J:prove(other, ...)
  demand_colon(self, "prove")
  demand(type(other) == "table" and other.relation, "J:prove takes a judgement from kit.judgement")
  local ticket = judge.claim(self, other.relation, ...)
  local value = other.prove(self, ...)
  demand(value ~= nil, ("the rule for `%s` returned nothing"):format(other.relation))
  judge.settle(self, ticket, value)
  return value
end

---@param text string
---@param ... any
function J:where(text, ...)
  for index in (type(text) == "string" and text or ""):gmatch("%$(%d)") do
    local given = tonumber(index) >= 1 and tonumber(index) <= select("#", ...)
    demand(given, ("J:where has no value for `$%s`"):format(index))
  end
  judge.where(self, text, ...)
end

---@param text string
function J:emit(text)
  demand_colon(self, "emit")
  demand(type(text) == "string", "J:emit takes a string; J:show makes one of any value")
  if judge.is_live() then output.emit(text) end
end

---@param kind string
---@param detail any
function J:fail(kind, detail)
  demand_colon(self, "fail")
  demand(type(kind) == "string", "the kind of a failure must be a string")
  if core.is_node(detail) then error(failure.new(kind, nil, { subject = detail })) end
  local text = type(detail) == "userdata" and judge.blame(self, detail) or nil
  if not text and detail ~= nil then text = tostring(detail) end
  error(failure.new(kind, text))
end

-- stylua: ignore
local KINDS = {
  number = true, boolean = true, string = true, closure = true, continuation = true, box = true,
  record = true, tuple = true, list = true, unit = true, variant = true, constructor = true,
}

---@param kind string|userdata
---@param value any
---@return any value
function J:expect(kind, value)
  if value ~= nil and KINDS[kind] and J.kind(self, value) == kind then return value end
  demand_colon(self, "expect")
  local name = tostring(kind)
  if not KINDS[kind] and getmetatable(kind) ~= "plkit.kind" then
    local kinds = table.concat(spelling.sorted_keys(KINDS), ", ")
    error("J:expect takes a kind from kit.value, or one of " .. kinds .. "; then a value", 0)
  end
  demand(value ~= nil, "argument 2 of J:expect must be a value, not nil")
  if self:kind(value) == name then return value end
  local found, source = judge.blame(self, value)
  local wanted = (name:find("^[aeioAEIO]") and "an " or "a ") .. name
  error(failure.new("not " .. wanted, found, { wanted = wanted, found = found, blamed = source }))
end

-- For each body, the Fun for each list of parameters. A run keeps every node that it is given, so
-- making one for each closure would not take constant space.
local functions = setmetatable({}, { __mode = "k" })

---@param env userdata
---@param parameters string|string[]
---@param body plkit.Node
---@return userdata
function J:closure(env, parameters, body)
  demand_colon(self, "closure")
  demand(
    (type(parameters) == "string" or type(parameters) == "table") and core.is_expression(body),
    "J:closure takes an environment, a name or a list of names, and an expression"
  )
  local key = type(parameters) == "table" and table.concat(parameters, "\0") or parameters
  functions[body] = functions[body] or {}
  functions[body][key] = functions[body][key] or core.ast.Fun(parameters, body)
  return (judge.closure(self, env, functions[body][key]))
end

-- For each operator's constructor, its signature, and the nodes that stand for it.
local operators = {}
for kind, description in pairs(core.kinds) do
  if description.is_operator and kind ~= "Prim" then
    operators[core.ast[kind]] = { kind = kind, signature = description.signature }
  end
end

---@param operator table
---@param constructor function
---@param count integer of its operands, or the position that a Proj takes
---@return plkit.Node
local function stand_in(operator, constructor, count)
  local any, signature = core.ast.Nil(), operator.signature
  if signature == "en" then return constructor(any, count) end
  local operands = {}
  for i = 1, count do
    operands[i] = any
  end
  return signature == "E" and constructor(operands) or constructor(table.unpack(operands))
end

---@param constructor function
---@param ... any
---@return any
function J:compute(constructor, ...)
  demand_colon(self, "compute")
  local operator = operators[constructor]
  demand(
    operator,
    "J:compute takes the constructor of an operator that needs all its operands, such as ast.Add"
  )
  local projects = operator.signature == "en"
  local key = projects and (select(2, ...) or 0) or select("#", ...)
  operator[key] = operator[key] or stand_in(operator, constructor, key)
  if projects then return (judge.compute(self, operator[key], (...))) end
  return (judge.compute(self, operator[key], ...))
end

local METHODS = spelling.sorted_keys(J)

return setmetatable(J, {
  __index = function(_, name)
    error(("J has no `%s`%s"):format(name, spelling.suggestion(tostring(name), METHODS)), 0)
  end,
  __newindex = function()
    error("J cannot be changed", 0)
  end,
})
