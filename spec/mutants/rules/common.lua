-- The way to write a rule, and the pieces that rules of several subjects share.

local bindings = require("spec.mutants.bindings")
local steps = require("spec.mutants.steps")
local values = require("spec.mutants.values")

local common = {}

---@class mutants.Rule
---@field kind string
---@field fields string[] names for the arguments of the node's constructor
---@field steps mutants.Step[]
---@field store boolean? if set, the rule is only for languages with a store, or only for the others

---Gives a list, and a function that adds a rule to it for each of some kinds.
---@return mutants.Rule[]
---@return fun(kinds: string, fields: string[], ...: mutants.Step[]): mutants.Rule
function common.new_list()
  local rules = {}
  local function rule(kinds, fields, ...)
    local all = {}
    for _, piece in ipairs { ... } do
      table.move(piece, 1, #piece, #all + 1, all)
    end
    for kind in kinds:gmatch("%S+") do
      rules[#rules + 1] = { kind = kind, fields = fields, steps = all }
    end
    return rules[#rules]
  end
  return rules, rule
end

common.OPERAND = { steps.premise("operand", "current", "e") }
common.OPERANDS =
  { steps.premise("left", "current", "e1"), steps.premise("right", "current", "e2") }
common.BODY = { steps.premise("body", "scope", "e"), steps.conclude { "body" } }

---@param v any
---@return mutants.Step
function common.constant(v)
  return steps.conclude({}, function()
    return v
  end)
end

---@param sort string
---@param subject string
---@return mutants.Step
function common.is(sort, subject)
  return steps.expect(subject .. " is a " .. sort, "not a " .. sort, subject, sort)
end

---Binds each key to its item of `list`, or to the default if the list is too short.
---@param rest mutants.Bindings
---@param keys any[]
---@param list any[]
---@return mutants.Bindings
function common.bind_each(rest, keys, list)
  for i, key in ipairs(keys) do
    rest = bindings.add(rest, key, values.or_default(list[i]))
  end
  return rest
end

return common
