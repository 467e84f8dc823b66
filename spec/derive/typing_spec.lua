-- The structure of typing derivations.

local pl = require("plkit")
local raised = require("spec.support.raised")
local rules_of = require("spec.support.rules_of")

local function derive(lang, src)
  return pl.derive(lang, src, { types = true })
end

local function derives(lang, src, rules)
  it(("%s: %s"):format(lang, src), function()
    assert.equal(rules, rules_of(derive(lang, src)))
  end)
end

-- stylua: ignore
describe("a typing derivation", function()
  derives("ku-tfae", "val f = (x: Number) => x; f(1) * 2", "τ-Val(τ-Fun(τ-Id) τ-Mul(τ-App(τ-Id τ-Num) τ-Num))")
  derives("ku-trfae", "def f(x: Number): Boolean = !true; 1", "τ-Rec(τ-If(τ-Bool τ-Bool τ-Bool) τ-Num)")
  derives("ku-tifae", "(x => x)(1)", "τ-App(τ-Fun(τ-Id) τ-Num)")
  derives("fabric", "var x = 1; { x = 2; x }", "Typ-Var(Typ-Num Typ-Sequence(Typ-Assign(Typ-Num) Typ-Id))")

  it("gives each judgement its context and its type", function()
    local root = derive("ku-tfae", "(x: Number) => x")
    assert.equal("∅ ⊢ (x: Number) => x : Number => Number", root.judgement)
    local use = root.premises[1]
    assert.same({ "Γ₁ ⊢ x : Number", "Number", { "x ∈ dom(Γ₁)" } }, { use.judgement, use.value, use.conditions })
  end)

  it("proves a subtype, with the parameters the other way round", function()
    local proof = derive("ku-stfae", "val f: Bot => Top = (x: Number) => x; 1").premises[2]
    assert.equal("Arrow(Bot Top)", rules_of(proof))
    assert.same({ "Bot <: Number", "Number <: Top" }, { proof.premises[1].judgement, proof.premises[2].judgement })
  end)

  it("proves that an annotation is well formed before it types the body", function()
    local premises = derive("fabric", "(x: Int) => x").premises
    assert.same({ "∅ ⊢ Int", "Γ₁ ⊢ x : Int" }, { premises[1].judgement, premises[2].judgement })
  end)

  it("does not run the program", function()
    local root = derive("fabric", "1 / 0")
    assert.same({ "Int" }, { root.value, root.error })
  end)
end)

-- stylua: ignore
describe("the derivation of an ill-typed program", function()
  derives("ku-tfae", "1 + (y + 2)", "τ-Add(τ-Num τ-Add(τ-Id!))")
  derives("ku-tfae", "(x: Number) => x(1)", "τ-Fun(τ-App!(τ-Id))")
  derives("ku-trfae", "true + 1", "τ-Add!(τ-Bool)")
  derives("ku-tifae", "true + 1", "τ-Add!(τ-Bool τ-Num)")
  derives("ku-ptfae", "forall[T] forall[T] 1", "τ-TypeAbs(τ-TypeAbs!)")
  derives("fabric", "val x = 1; x = 2", "Typ-Val(Typ-Num Typ-Assign!)")

  it("concludes only what came before the failure", function()
    local root = derive("ku-tfae", "1 + 2(3)")
    local left, right = table.unpack(root.premises)
    assert.same({ "∅ ⊢ 1 + 2(3) : ?", "∅ ⊢ 1 : Number", "∅ ⊢ 2(3) : ?" }, { root.judgement, left.judgement, right.judgement })
    assert.equal("type error: not a function type: Number", right.stuck)
    assert.same({ nil, "type error" }, { root.value, root.error.kind })
  end)

  it("stands in for that of its run, unless types are not checked", function()
    local src = "if (true) 1 else ()"
    assert.equal("Typ-If", pl.derive("fabric", src).rule)
    assert.equal("1", pl.derive("fabric", src, { typecheck = false }).value)
    assert.equal("type error", raised(pl.step, "fabric", src).kind)
  end)
end)
