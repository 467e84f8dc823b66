local json = require("dkjson")
local pl = require("plkit")
local raised = require("spec.support.raised")
local shell = require("spec.support.shell")

local RECORDS, LAMBDA = "examples/languages/records.rules", "examples/languages/lambda.rules"

describe("pl.prove", function()
  for _, case in ipairs {
    { RECORDS, "{a: num, b: bool} <: {b: top}", "S-Field", "{a: num, b: bool} <: {b: top}" },
    { RECORDS, "[x : num] |- x + 1 : ?", "T-Add", "Γ₁ ⊢ x + 1 : num" },
    { RECORDS, "∅ ⊢ {a = 1}.a ⇒ 1", "Field", "∅ ⊢ {a = 1}.a ⇒ 1" },
    { LAMBDA, "(λx.x) 1 + 2 → ?", "Add-Left", "(λx.x) 1 + 2 → 1 + 2" },
    { LAMBDA, "(λx.x) 1 + 2 →* ?", "Steps", "(λx.x) 1 + 2 →* 3" },
    { LAMBDA, "(λx.λy.y) 1 → λz.z", "Beta", "(λx.λy.y) 1 → λy.y" },
    {
      "examples/languages/linear.rules",
      "[x : num] ⊢ x : ? ⊣ ?",
      "T-Id",
      "Γ₁ ⊢ x : num ⊣ ∅",
    },
    { "ku-fae", "[f ↦ ⟨λx.x + 1, ∅⟩] ⊢ f(2) ⇒ ?", "App", "σ₁ ⊢ f(2) ⇒ 3" },
    {
      "ku-tfae",
      "∅ ⊢ (x: Number) => x : ?",
      "τ-Fun",
      "∅ ⊢ (x: Number) => x : Number => Number",
    },
  } do
    it("derives " .. case[2], function()
      local root = pl.prove(case[1], case[2])
      assert.same({ case[3], case[4] }, { root.rule, root.judgement, root.error })
    end)
  end

  it("says what does not hold", function()
    assert.equal("stuck: `top <: num` does not hold", pl.prove(RECORDS, "top <: num").error.message)
    assert.equal(
      "stuck: expected `2`, found `1`",
      pl.prove(RECORDS, "∅ ⊢ 1 ⇒ 2").error.message
    )
  end)

  it("refuses what it cannot ask", function()
    assert.matches(
      "`?` may stand only for what the judgement gives",
      raised(pl.prove, RECORDS, "? <: num"),
      1,
      true
    )
    assert.matches("judgement:1:8: expected", raised(pl.prove, RECORDS, "num <: ="), 1, true)
    assert.matches("at most 16 KiB", raised(pl.prove, RECORDS, ("("):rep(20000)))
  end)
end)

describe("plkit prove", function()
  it("takes the flags of derive, and tells by its status", function()
    local output, _, status = shell.plkit { "prove", RECORDS, "num <: top", "--format", "json" }
    assert.same({ "S-Top", 0 }, { json.decode(output).rule, status })
    assert.equal(1, select(3, shell.plkit { "prove", RECORDS, "top <: num" }))
    assert.equal(2, select(3, shell.plkit { "prove", RECORDS, "top <:" }))
  end)
end)
