local describe_language = require("plkit.describe")
local pl = require("plkit")
local registry = require("plkit.registry")
local rich = require("plkit.derive.rich")

local ast, kit = pl.ast, pl.kit

---For each name, its schemas in plain text, as `premises; conditions / conclusion`.
local function schemas_of(lang)
  local by_name = {}
  for _, section in ipairs(describe_language(registry.find(lang), true).sections) do
    for _, schema in ipairs(section.schemas) do
      local above = table.concat(schema.premises or {}, "; ")
      for _, condition in ipairs(schema.conditions or {}) do
        above = ("%s [%s]"):format(above, condition)
      end
      schema.text =
        rich.plain(schema.source or schema.equation or above .. " / " .. schema.conclusion)
      for _, name in ipairs { schema.name, table.unpack(schema.also or {}) } do
        by_name[name] = by_name[name] or {}
        table.insert(by_name[name], schema)
      end
    end
  end
  return by_name
end

local function states(lang, name, text)
  it(("%s of %s"):format(name, lang), function()
    assert.equal(text, schemas_of(lang)[name][1].text)
  end)
end

-- stylua: ignore
describe("a description states", function()
  states("vae", "Val", "σ ⊢ e₁ ⇒ v₁; σ[x ↦ v₁] ⊢ e₂ ⇒ v₂ / σ ⊢ { val x = e₁; e₂ } ⇒ v₂")
  states("bfae", "NewBox", "σ, M ⊢ e ⇒ v, M₁ [a ∉ dom(M₁)] / σ, M ⊢ Box(e) ⇒ a, M₁[a ↦ v]")
  states("ku-rfae", "If_F", "σ ⊢ e₁ ⇒ false; σ ⊢ e₃ ⇒ v / σ ⊢ if (e₁) e₂ else e₃ ⇒ v")
  states("ku-fae", "val", "val x = e₁; e₂ ≡ (x => e₂)(e₁)")
  states("ku-lfae", "Add", "σ ⊢ e₁ ⇒ v₁; σ ⊢ e₂ ⇒ v₂; v₁ ⇓ n₁; v₂ ⇓ n₂ / σ ⊢ e₁ + e₂ ⇒ n₁ + n₂")
  states("ku-fvae-ds", "App", "σ ⊢ e₁ ⇒ ⟨λx.e₃, σ′⟩; σ ⊢ e₂ ⇒ v₁; σ[x ↦ v₁] ⊢ e₃ ⇒ v₂ / σ ⊢ e₁(e₂) ⇒ v₂")
  states("ku-stfae", "τ-App", "Γ ⊢ e₁ : τ₁ => τ₂; Γ ⊢ e₂ : τ₃; τ₃ <: τ₁ / Γ ⊢ e₁(e₂) : τ₂")
  states("fabric", "Typ-Instance", "Γ ⊢ τ₁; Γ ⊢ τ₂ [Γ(x) = ∀α₁, α₂.τ₃] / Γ ⊢ x[τ₁, τ₂] : τ₃[α₁, α₂ ← τ₁, τ₂]")
  states("examples/languages/imp.lua", "While-False", "σ, M ⊢ e₁ ⇒ false, M₁ / σ, M ⊢ while (e₁) e₂ ⇒ unit, M₁")
end)

describe("a rule in Lua", function()
  local function schemas_for(eval)
    local form = kit.form("own", "own($expr, $expr)", { rule = "Own", eval = eval })
    return schemas_of(pl.language { extends = "vae", rules = { expr = { form } } }).Own
  end

  it("is drawn once for each answer to its question", function()
    local schemas = schemas_for(function(J, env, e1, e2)
      local n1, n2 = J:eval(env, e1), J:eval(env, e2)
      if J:compute(ast.Ge, n1, n2) then return n1 end
      return 0
    end)
    assert.matches("[n₁ ≥ n₂] / σ ⊢ own(e₁, e₂) ⇒ n₁", schemas[1].text, 1, true)
    assert.matches("[n₁ < n₂] / σ ⊢ own(e₁, e₂) ⇒ 0", schemas[2].text, 1, true)
  end)

  for how, eval in pairs {
    ["compares a value"] = function(J, env, e1, e2)
      local v = J:eval(env, e1)
      return v == 0 and 1 or J:eval(env, e2)
    end,
    ["takes a value for true"] = function(J, env, e1, e2)
      if J:eval(env, e1) then return 1 end
      return J:eval(env, e2)
    end,
    ["looks into an expression"] = function(J, env, e1, e2)
      return J:eval(env, e1.kind == "Id" and e1 or e2)
    end,
    ["looks a value up in a table"] = function(J, env, e1, e2)
      local v = J:eval(env, e1)
      return ({ [0] = 1 })[v] or J:eval(env, e2)
    end,
    ["negates a value"] = function(J, env, e1)
      return not J:eval(env, e1)
    end,
    ["loops on a question"] = function(J, env, e1, e2)
      while J:expect("boolean", J:eval(env, e1)) do
        J:eval(env, e2)
      end
      return 0
    end,
    ["computes by itself"] = function(J, env, e1, e2)
      return J:eval(env, e1) * J:eval(env, e2)
    end,
    ["never ends"] = function(J, env, e1)
      while true do
        J:eval(env, e1)
      end
    end,
  } do
    it("is shown as its source if it " .. how, function()
      local schemas = schemas_for(eval)
      assert.equal(1, #schemas)
      assert.matches("= function%(J, env, e1", schemas[1].source)
    end)
  end
end)

describe("the derivations of random programs", function()
  -- A rule with a list has as many premises as the list makes it have.
  local function has_list(schema)
    local subject = schema.text:match(" / .-⊢ (.*)") or ""
    subject = subject:match("(.*) ⇒") or subject:match("(.*) : ") or subject
    return schema.source
      or subject:find(",")
      or subject:find("{ e₁; e₂ }")
      or subject:find("case")
  end

  local function check(node, schemas, src)
    local is_plain = not (node.stuck or node.abandoned or node.resumed or node.cut or node.memo)
    local own = node.rule:find("^WF%-") and not schemas[node.rule]
    if is_plain and not own then
      local fits = false
      for _, schema in ipairs(assert(schemas[node.rule], node.rule .. " in " .. src)) do
        fits = fits
          or not schema.equation and (has_list(schema) or #schema.premises == #node.premises)
      end
      assert(
        fits or not node.value,
        ("%s has %d premises in %s"):format(node.rule, #node.premises, src)
      )
    end
    for _, premise in ipairs(node.premises) do
      check(premise, schemas, src)
    end
  end

  for _, name in ipairs(pl.languages()) do
    it("of " .. name .. " use only the rules described, with as many premises", function()
      local schemas, language = schemas_of(name), registry.find(name)
      local cases = pl.generate(name, { seed = 7, count = 25 })
      cases[#cases + 1] = { src = language.example }
      for _, case in ipairs(cases) do
        for _, types in ipairs { false, language.is_typed } do
          local tree = pl.derive(name, case.src, { types = types, limit = 300 })
          -- A judgement that is resumed, or left by `exit`, has more or fewer premises.
          local is_plain = not (case.src:find("exit") or case.src:find("vcc"))
          if is_plain and not (tree.error or tree.cut) then check(tree, schemas, case.src) end
        end
      end
    end)
  end
end)

describe("pl.describe", function()
  it("gives the grammar, the rules and the example", function()
    local text = pl.describe("mvae")
    assert.matches("| min(e, e, e)\n", text, 1, true)
    assert.matches("[Min]", text, 1, true)
    assert.matches("max(3, 10, 5)) }\n  ⇒ (11, 12)\n", text, 1, true)
  end)

  it("finds an example for a language that gives none", function()
    assert.matches(
      "\nExample\n\n  %S.*\n  ⇒ %(.*%)\n$",
      pl.describe("examples/languages/times.lua")
    )
  end)

  it("keeps a language's markup as text", function()
    local form = kit.form("bold", "<b> $expr", { rule = "<i>", means = ast.Neg })
    local page =
      pl.describe(pl.language { extends = "ae", rules = { expr = { form } } }, { format = "html" })
    assert.matches("&lt;i&gt;", page, 1, true)
    assert.not_matches("<[bi]>", page)
  end)
end)
