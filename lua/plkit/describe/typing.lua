-- The typing rules of a language, as schemas.

local explore = require("plkit.describe.explore")
local listing = require("plkit.describe.listing")
local new_draft = require("plkit.describe.draft")
local new_typer = require("plkit.describe.typer")
local notation = require("plkit.syntax.notation")
local rich = require("plkit.derive.rich")
local rule_name = require("plkit.types.rule-name")
local samples = require("plkit.describe.samples")

---@param language plkit.Language
---@param form plkit.Form
---@param rule function
---@param relations plkit.OtherJudgement[]
---@return plkit.Schema[]
local function schemas_of(language, form, rule, relations)
  local name = rule_name(language, form)
  return explore.paths(function(path)
    local draft = new_draft(language, path)
    local J, holes = new_typer(draft, relations), samples.holes(draft, form)
    local subject = "Γ ⊢ " .. draft:written(form, holes)
    draft.name = name
    local t = rule(J, J:context("Γ", {}), table.unpack(holes))
    return draft:finish(form.is_tree and subject or subject .. " : " .. J:text(assert(t)))
  end) or { listing.new(name, rich.code(notation.shape(language, form)), rule) }
end

---@param language plkit.Language
---@param forms plkit.Form[]
---@return plkit.Schema[]
return function(language, forms)
  local schemas, relations = {}, { language.types.fits or nil }
  for _, of_trees in ipairs { false, true } do
    for _, form in ipairs(forms) do
      local rule = language[of_trees and "well_formed" or "typing"][form.name]
      if rule and not form.passes and (form.is_tree or false) == of_trees then
        listing.add(
          schemas,
          schemas_of(language, form, rule, relations),
          not of_trees and form or nil
        )
      end
    end
  end
  for _, other in ipairs(relations) do
    listing.add(schemas, { listing.of_relation(other) })
  end
  return schemas
end
