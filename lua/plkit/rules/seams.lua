-- Refuses rule text that would silently disagree with the built-in rules beside it.

local core = require("plkit.core")
local inherited = require("plkit.rules.inherited")
local mistake = require("plkit.rules.mistake")
local template = require("plkit.syntax.template")
local tree = require("plkit.tree")

local FORCING = { StrictNum = true, StrictClo = true, StrictExpr = true }

---@param form plkit.Form
---@return boolean forces is it sugar with a rule, which uses the built-in `⇓`?
local function forces(form)
  local parts, found = {}, false
  for i = 1, template.OPERANDS[form.role] + #(template.holes(form.pieces) or {}) do
    parts[i] = core.ast.Num(i)
  end
  local ran, node = pcall(form.rule and form.action or error, table.unpack(parts))
  if ran and core.is_node(node) then
    tree.walk(node, function(inner)
      found = found or inner.kind == "Force"
    end, true)
  end
  return found
end

---@param stated plkit.Definition
---@param language plkit.Language
local function check_forcing(stated, language)
  for _, rule in ipairs(stated.rules) do
    for _, own in ipairs(FORCING[rule.name] and stated.sorts:productions("e") or {}) do
      local name = own.form and (language.rule_names[own.form.rule] or own.form.rule)
      if name and not (stated.dropped[name] or stated.removed[own]) and forces(own.form) then
        local format = "the built-in rule %s would not use this, but its own %s"
        mistake.raise(rule.head, format:format(name, rule.name), ("restate %s too"):format(name))
      end
    end
  end
end

---@param stated plkit.Definition
---@param language plkit.Language
local function check_catching(stated, language)
  local function dropped(kind)
    return inherited.has_kind(language, kind) and stated.dropped[language.rule_names[kind] or kind]
  end
  if dropped("Try") and inherited.has_kind(language, "Throw") and not dropped("Throw") then
    local help = "restate the rule for `throw` too, with an `abrupt` outcome"
    mistake.raise(
      dropped("Try"),
      "only the built-in rule catches what the built-in `throw` throws",
      help
    )
  end
end

---@param stated plkit.Definition
---@param language plkit.Language
return function(stated, language)
  if not stated.inherits then return end
  check_forcing(stated, language)
  check_catching(stated, language)
end
