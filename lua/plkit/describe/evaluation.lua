-- The evaluation rules and the sugar of a language, as schemas.

local built_in = require("plkit.describe.built-in")
local core = require("plkit.core")
local explore = require("plkit.describe.explore")
local layouts_of = require("plkit.syntax.layout")
local listing = require("plkit.describe.listing")
local new_draft = require("plkit.describe.draft")
local new_judge = require("plkit.describe.judge")
local rich = require("plkit.derive.rich")
local samples = require("plkit.describe.samples")
local tree = require("plkit.tree")

---What a form's action makes of metavariables. It could compute with a literal, unseen.
---@param draft plkit.Draft
---@param form plkit.Form
---@param holes any[]
---@return plkit.Node
local function meaning_of(draft, form, holes)
  assert(form.kind or form.picks or not draft.has_literal)
  return select(3, core.written(tree.close(form, holes)))
end

---The kinds of node that the language's forms give, and what its judgements carry.
---@param language plkit.Language
---@param forms plkit.Form[]
---@return table<string, boolean>
local function features_of(language, forms)
  local features = {}
  for _, form in ipairs(forms) do
    if form.kind then features[form.kind] = true end
    explore.paths(function(path)
      local draft = new_draft(language, path)
      tree.walk(meaning_of(draft, form, form.action and samples.holes(draft, form)), function(node)
        features[node.kind] = true
      end, true)
    end)
  end
  features.addresses = language.addressed or features.Assign or features.Update or features.LazyDef
  features.store = language.store or features.addresses or features.NewBox
  return features
end

---Can the language write all of a node, so that the rules for it are elsewhere?
---@param draft plkit.Draft
---@param root plkit.Node
---@return boolean
local function is_writable(draft, root)
  local layouts, writable = layouts_of(draft.language), true
  tree.walk(root, function(node)
    writable = writable and (draft.path.symbols[node] or layouts:choose(node) ~= nil)
  end)
  return writable
end

---Applies a node's rule in place, as a derivation does with what sugar has made.
---@param J plkit.SymbolicJudge
---@param env table
---@param e plkit.Node
---@return any? value nil for a metavariable, which gets a premise
local function inline(J, env, e)
  if J.draft.path.symbols[e] then return nil end
  if not J.is_hidden then J.inline = nil end -- what plain sugar makes below its root is in sight
  local head, parts = tree.open(tree.meaning(e))
  return built_in[head](J, env, table.unpack(parts))
end

---@param J plkit.SymbolicJudge
---@param form plkit.Form
---@return plkit.Schema
local function state(J, form)
  local draft, env = J.draft, J:environment("σ")
  local holes = samples.holes(draft, form)
  J.subject = draft:written(form, holes)
  local start = ("%s ⊢ %s ⇒ "):format(J:context(env), J.subject)
  local value
  if form.action or form.kind and not form.direct then
    local meaning = meaning_of(draft, form, holes)
    if not form.rule and not form.kind and is_writable(draft, meaning) then
      local sides = draft:spell { J.subject .. " ≡ " .. rich.code(draft:print(meaning)) }
      return { name = form.name, equation = sides[1] }
    end
    meaning = tree.meaning(meaning)
    draft.name = form.rule or meaning.kind == "Prim" and meaning[1].name or meaning.kind
    J.inline, J.is_hidden = inline, form.rule ~= nil
    value = J:eval(env, meaning)
  else
    draft.name = form.rule or form.direct or form.name
    value = (form.eval or built_in[form.direct])(J, env, table.unpack(holes))
  end
  assert(value ~= nil)
  local result = J:text(value)
  return draft:finish(start .. result .. (result == "↑" and "" or J:with_store()))
end

local STRICT = {
  { "StrictNum", "$1", "n" },
  { "StrictClo", "⟨λ$1.$2, σ⟩", "x", "e" },
  { "StrictExpr", "⟨⟨$1, σ⟩⟩", "e" },
}

---The rules of `v ⇓ v′`, which belong to no form.
---@param J plkit.SymbolicJudge
---@return plkit.Schema
local function state_strict(J)
  local rule, parts = STRICT[J:choose(#STRICT)], {}
  for i = 3, #rule do
    parts[i - 2] = J:fresh(rule[i])
  end
  local v = J:value(rule[2], table.unpack(parts))
  local start = v.text .. J:with_store() .. " ⇓ "
  J:rule(rule[1])
  if rule[1] == "StrictExpr" then v = built_in.Force(J, J:environment("σ"), parts[1]) end
  return J.draft:finish(start .. v.text .. J:with_store())
end

---@param language plkit.Language
---@param form plkit.Form
---@param rule string
---@return boolean
local function is_expression(language, form, rule)
  if
    form.passes
    or form.is_tree
    or form.is_stated
    or form.kind and core.kinds[form.kind].is_part
  then
    return false
  end
  return samples.gives_expressions(language, rule)
end

---@param language plkit.Language
---@param forms plkit.Form[]|table<plkit.Form, string> each with its rule
---@return plkit.Schema[] rules
---@return plkit.Schema[] sugar
---@return table<string, boolean> features
return function(language, forms)
  local features, relations, rules, sugar = features_of(language, forms), {}, {}, {}
  local function attempt(run, form, items)
    return explore.paths(function(path)
      local draft = new_draft(language, path)
      draft.items = items or draft.items
      return run(new_judge(draft, features, relations), form)
    end)
  end

  for _, form in ipairs(forms) do
    if is_expression(language, form, forms[form]) then
      local schemas = attempt(state, form) or { listing.of_form(language, form) }
      -- A continuation takes one argument, so its rule needs a shorter list.
      local is_call = features.Vcc and (form.kind == "App" or form.kind == "Call")
      local resume = is_call and attempt(state, form, 1) or {}
      schemas[#schemas + 1] = resume[#resume]
      local is_sugar = schemas[1].equation or schemas[1].source and form.action and not form.rule
      listing.add(is_sugar and sugar or rules, schemas, form)
    end
  end
  if features.Force then listing.add(rules, attempt(state_strict)) end
  for _, other in ipairs(relations) do
    listing.add(rules, { listing.of_relation(other) })
  end
  return rules, sugar, features
end
