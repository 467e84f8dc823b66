local describe_language = require("plkit.describe")
local pl = require("plkit")
local registry = require("plkit.registry")
local rich = require("plkit.derive.rich")

local ast, kit = pl.ast, pl.kit

---For each name, its schemas in plain text, as `premises / conclusion`.
local function schemas_of(lang)
  local by_name = {}
  for _, section in ipairs(describe_language(registry.find(lang), true).sections) do
    for _, schema in ipairs(section.schemas) do
      local above = table.concat(schema.premises or {}, "; ")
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
  states("bfae", "NewBox", "σ, M ⊢ e ⇒ v, M₁; [a ∉ dom(M₁)] / σ, M ⊢ Box(e) ⇒ a, M₁[a ↦ v]")
  states("fae", "App", "σ ⊢ e₀ ⇒ ⟨λx.e, σ′⟩; σ ⊢ e₁ ⇒ v₁; σ′[x ↦ v₁] ⊢ e ⇒ v / σ ⊢ e₀(e₁) ⇒ v")
  states("fiber", "Tuple", "σ ⊢ e₁ ⇒ v₁ … σ ⊢ eₙ ⇒ vₙ / σ ⊢ (e₁, …, eₙ) ⇒ (v₁, …, vₙ)")
  states("ku-rfae", "If_F", "σ ⊢ e₁ ⇒ false; σ ⊢ e₃ ⇒ v / σ ⊢ if (e₁) e₂ else e₃ ⇒ v")
  states("ku-fae", "val", "val x = e₁; e₂ ≡ (x => e₂)(e₁)")
  states("ku-lfae", "Add", "σ ⊢ e₁ ⇒ v₁; σ ⊢ e₂ ⇒ v₂; v₁ ⇓ v₁′; v₂ ⇓ v₂′ / σ ⊢ e₁ + e₂ ⇒ v₁′ + v₂′")
  states("ku-fvae-ds", "App", "σ ⊢ e₁ ⇒ ⟨λx.e, σ′⟩; σ ⊢ e₂ ⇒ v₂; σ[x ↦ v₂] ⊢ e ⇒ v / σ ⊢ e₁(e₂) ⇒ v")
  states("ku-stfae", "τ-App", "Γ ⊢ e₁ : τ₁ => τ₂; Γ ⊢ e₂ : τ₁ / Γ ⊢ e₁(e₂) : τ₂")
  states("ku-stfae", "Arrow", "τ₁′ <: τ₁; τ₂ <: τ₂′ / (τ₁ => τ₂) <: (τ₁′ => τ₂′)")
  states("f1vae", "minus", "-(e) ≡ ~(e)")
  states("ku-kfae", "App_κ", "σ ⊢ e₀ ⇒ v₀; σ ⊢ e₁ ⇒ v₁; v₀ = κ; [passes v₁ to κ] / σ ⊢ e₀(e₁) ⇒ v₁")
  states("fabric", "WF-Variable", "[α ∈ dom(Γ)] / Γ ⊢ α")
end)

describe("a rule in Lua", function()
  local function child_with(...)
    return pl.language { extends = "vae", rules = { expr = { ... } } }
  end

  it("is shown as its source", function()
    local function eval(J, env, e1, e2)
      return J:eval(env, e1) == 0 and 1 or J:eval(env, e2)
    end
    local own = schemas_of(
      child_with(kit.form("own", "own($expr, $expr)", { rule = "Own", eval = eval }))
    ).Own
    assert.equal(1, #own)
    assert.matches(
      "^local function eval%(J, env, e1, e2%)\n  return .* == 0 .*\nend$",
      own[1].source
    )
  end)

  it("and so are a primitive, and a relation that it uses", function()
    local goes = kit.judgement("→", function(_, v)
      return v + 1
    end)
    local twice = kit.primitive("Twice", function(n)
      return 2 * n
    end)
    local function go(J, env, e)
      return goes(J, J:eval(env, e))
    end
    local language = child_with(
      kit.form("go", "go($expr)", { eval = go }),
      kit.form("twice", "twice($expr)", twice)
    )
    local schemas = schemas_of(language)
    assert.matches("return v + 1", schemas["→"][1].source, 1, true)
    assert.matches("return 2 * n", schemas.twice[1].source, 1, true)
    assert.matches("relations that are not shown", pl.describe(language, { width = 200 }))
  end)

  it("takes the place of the text's typing rule", function()
    local function add(J)
      return J:fail("no sums")
    end
    local own = schemas_of(pl.language { extends = "ku-tfae", typing = { add = add } })["τ-Add"]
    assert.equal(1, #own)
    assert.matches("no sums", own[1].source)
  end)

  it("is in no built-in language", function()
    for _, name in ipairs(pl.languages()) do
      for rule, schemas in pairs(schemas_of(name)) do
        assert.is_nil(schemas[1].source, rule .. " of " .. name)
      end
    end
  end)
end)

describe("the derivations of random programs", function()
  local function has_turnstile(production)
    for _, part in ipairs(production and production.parts or {}) do
      if part.token == "⊢" then return true end
    end
    return false
  end

  -- A range or a function makes any number of premises, and `<:` is one that a rule need not write.
  local function may_have(schema, count)
    local written = 0
    for _, premise in ipairs(schema.rule and schema.rule.premises or {}) do
      while
        premise.production.operation
        and premise[1].production
        and premise[1].sort == "premise"
      do
        premise = premise[1]
      end
      written = written + (has_turnstile(premise.production) and 1 or 0)
    end
    return schema.text:find("…") or schema.text:find("unify") or written == count
  end

  local function check(node, schemas, src)
    local is_plain = not (node.stuck or node.abandoned or node.resumed or node.cut or node.memo)
    local own = node.rule:find("^WF%-") and not schemas[node.rule]
    if is_plain and not own then
      local fits, count = false, 0
      for _, premise in ipairs(node.premises) do
        count = count + (premise.judgement:find("⊢") and 1 or 0)
      end
      for _, schema in ipairs(assert(schemas[node.rule], node.rule .. " in " .. src)) do
        fits = fits or not schema.equation and may_have(schema, count)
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

  it("writes an index such as ₙ₋₁ as one subscript in LaTeX", function()
    assert.matches("\\Gamma {}_{n-1}", pl.describe("fabric", { format = "latex" }), 1, true)
  end)

  it("keeps a language's markup as text", function()
    local form = kit.form("bold", "<b> $expr", { rule = "<i>", means = ast.Neg })
    local page =
      pl.describe(pl.language { extends = "ae", rules = { expr = { form } } }, { format = "html" })
    assert.matches("&lt;i&gt;", page, 1, true)
    assert.not_matches("<[bi]>", page)
  end)
end)
