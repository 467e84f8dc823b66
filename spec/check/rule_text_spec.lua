-- `check` on languages in rule text. Each wrong interpreter is the language with one slip in its rules.

local pl = require("plkit")
local shell = require("spec.support.shell")

local function path_of(name)
  return "examples/languages/" .. name .. ".rules"
end

local function interpreter(name, right, wrong)
  local text =
    shell.read(path_of(name)):gsub("extends (%w+%.rules)", "extends examples/languages/%1")
  local from, to = assert(text:find(right, 1, true))
  local language = pl.language { semantics = text:sub(1, from - 1) .. wrong .. text:sub(to + 1) }
  return function(src)
    return pl.run(language, src, { steps = 20000 })
  end
end

describe("check, in rule text,", function()
  for _, name in ipairs { "exceptions", "references", "machine", "records" } do
    it("passes a right interpreter of " .. name, function()
      local report = pl.check(path_of(name), interpreter(name, "\n", "\n"), { count = 100 })
      assert.same({ true, 100 }, { report.passed, report.count })
      assert.is_true(report.values > 50)
    end)
  end

  it("names the rules that no program has used", function()
    local unused = "σ ⊢ e₁ ⇒ 123456789\n--- Rare\nσ ⊢ e₁ + e₂ ⇒ 0"
    local language = pl.language { extends = path_of("face"), semantics = unused }
    local function right(src)
      return pl.run(language, src)
    end
    assert.same({ "Rare" }, pl.check(language, right, { count = 200 }).unexercised)
  end)

  -- stylua: ignore
  for _, slip in ipairs {
    { "face", "σ′[x ↦ v₂] ⊢ e", "σ[x ↦ v₂] ⊢ e" },
    { "face", "⇒ n₁ < n₂", "⇒ n₁ ≤ n₂" },
    { "references", "σ, M₁ ⊢ e₂ ⇒ v, M₂", "σ, M ⊢ e₂ ⇒ v, M₂" },
    { "references", "⇒ M₁(a), M₁", "⇒ M₁(a), M" },
    { "exceptions", "σ[x ↦ v₁] ⊢ e₂", "σ ⊢ e₂" },
    { "machine", "⟨κ′ || v :: s′⟩\n", "⟨κ′ || v :: s⟩\n" },
    { "lambda", "binds x in t of λx.t", "" },
    { "records", "τ₁′ <: τ₁  …  τₙ′ <: τₙ    τ", "τ₁ <: τ₁′  …  τₙ <: τₙ′    τ" },
    { "records", ": τ₂ ⊔ τ₃", ": τ₂" },
    { "linear", "Γ₁ ⊢ e₃ : τ ⊣ Γ₂", "Γ₁ ⊢ e₃ : τ ⊣ Γ₃" },
  } do
    it(("finds `%s` for `%s` in %s #mutation"):format(slip[3], slip[2], slip[1]), function()
      local report = pl.check(path_of(slip[1]), interpreter(table.unpack(slip)))
      assert.is_false(report.passed)
      assert.is_true(#report.src <= 70, report.src)
    end)
  end
end)
