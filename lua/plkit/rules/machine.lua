-- The definition of a language's machine: languages/kinds/machine.rules, under the names in its `machine`.

local core = require("plkit.core")
local definition = require("plkit.rules.definition")
local inherited = require("plkit.rules.inherited")
local library = require("plkit.rules.library")
local lineage = require("plkit.rules.lineage")
local phrase = require("plkit.rules.phrase")
local production = require("plkit.rules.production")
local tree = require("plkit.tree")

local machine = {}

local KINDS = {}
for kind in ("Fun Vcc App Call Add Sub Mul Div Mod Eq Ne Lt Le Gt Ge"):gmatch("%a+") do
  KINDS[kind] = true
end

---@param language plkit.Language
---@param rule plkit.StatedRule
---@return string? name nil if the language's machine has no such reduction
---@return string? task that it pushes
local function name_in(language, rule)
  local kind, half = rule.name:match("^(%a+)(%d?)$")
  if rule.name == "Call2" and not language.machine.Call then kind = "App" end
  local names = language.machine[kind] or {}
  local name = (half == "1" and names.push or half ~= "1" and names.pop)
    or language.rule_names[kind]
    or kind
  local is_there = half == "" and inherited.has_kind(language, kind == "Resume" and "Vcc" or kind)
  return (names.task or is_there) and name or nil, half == "1" and names.task or nil
end

---@param language plkit.Language
---@return plkit.Definition
function machine.define(language)
  local base = definition.new()
  base.sorts:add("e", "terms").includes = { "n", "b", "x" }
  library.add_kinds(base.sorts, KINDS)
  definition.apply(
    base,
    lineage.built_in_text("kinds/machine"),
    inherited.rule_names { rule_names = {}, rules = {} }
  )
  local all, used, kinds = base.rules, {}, {}
  base.rules = {}
  for _, rule in ipairs(all) do
    local name, task = name_in(language, rule)
    phrase.walk(name and { rule.conclusion, rule.premises } or {}, function(inner)
      local own = inner.production or {}
      used[own], used[inner.sort or own] = true, true
      if task and own.sort == "k" and not own.holes[1] then
        own.parts[2] = production.token(task)
      end
    end)
    local kind = rule.name:match("^%a+")
    kinds[kind] = kinds[kind] or name and core.kinds[kind] ~= nil
    base.rules[#base.rules + 1], rule.name = name and rule or nil, name
  end
  for _, letter in ipairs { "k", "v" } do
    for _, own in ipairs(base.sorts.named[letter].productions) do
      base.removed[own] = not used[own] or nil
    end
  end
  base.sorts.named.v.includes = { "n", (used.b or kinds.Eq or kinds.Lt) and "b" or nil }
  base.sorts.named.e.includes = {}
  local self = lineage.extend(language, base, nil)
  self.kinds = kinds
  return self
end

---@param self plkit.Definition of a machine
---@param node plkit.Node
---@return "value"|"capture"|"call"|"operator"|nil role nil if it has no reduction for the node
function machine.role(self, node)
  local kind = node.kind
  if not self.kinds[kind] then return nil end
  if kind == "Fun" then return #tree.function_parts(node) == 1 and "value" or nil end
  if kind == "App" or kind == "Call" then return #core.kids(node) == 2 and "call" or nil end
  return kind == "Vcc" and "capture" or KINDS[kind] and "operator" or "value"
end

return machine
