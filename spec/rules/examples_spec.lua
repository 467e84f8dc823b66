-- The example languages in rule text: their answers, their failures and their derivations.

local derives = require("spec.support.derives")
local pl = require("plkit")
local raised = require("spec.support.raised")
local shell = require("spec.support.shell")
local stating = require("spec.support.stating")

local function example(name, tests)
  stating(name, "examples/languages/" .. name, tests)
end

local function reduces(lang, src, expected)
  it("reduces " .. src, function()
    local summaries = {}
    for i, step in ipairs(pl.step(lang, src)) do
      summaries[i] = step.summary
    end
    assert.same(expected, summaries)
  end)
end

example("face.rules", function(gives, fails, _, lang)
  gives("10 - 3 - 2 * 2", "3")
  gives("2 < 1 && y", "false")
  gives("val x = 1; val f = y => x + y; val x = 10; f(x)", "11")
  gives("def f(n) = if (n < 1) 1 else n * f(n - 1); f(25)", "15511210043330985984000000")
  gives("def f(f) = f + 1; f(1)", "2")
  gives("1 + if (false) 1 else 2 * 5", "11")
  gives("x => x", "<function>")
  fails("1 + y", "1:5: free identifier: y")
  fails("1(y)", "1:1: not a function: expected `⟨λx.e, σ′⟩`, found `1`")
  fails("1 + true", "1:5: stuck: expected a number, found `true`")
  fails("if (0) 1 else 2", "1:5: stuck: expected `true` or `false`, found `0`")
  -- stylua: ignore
  derives(lang, "if (false) 1 else (x => x)(2)", [[
If-False: ∅ ⊢ if (false) 1 else (x => x)(2) ⇒ 2
  Bool: ∅ ⊢ false ⇒ false
  App: ∅ ⊢ (x => x)(2) ⇒ 2
    Fun: ∅ ⊢ x => x ⇒ ⟨λx.x, ∅⟩
    Num: ∅ ⊢ 2 ⇒ 2
    Id: σ₁ ⊢ x ⇒ 2  if x ∈ dom(σ₁)
σ₁ = [x ↦ 2]
]])
  -- stylua: ignore
  derives(lang, "def f(x) = x; 1", [[
Rec: ∅ ⊢ def f(x) = x; 1 ⇒ 1  if σ₁ = ∅[f ↦ ⟨λx.x, σ₁⟩]
  Num: σ₁ ⊢ 1 ⇒ 1
σ₁ = [f ↦ ⟨λx.x, σ₁⟩]
]])

  it("hints at a name that is in scope, and repairs syntax", function()
    assert.matches("did you mean `total`", pl.diagnose(raised(pl.run, lang, "val total = 1; totl")))
    assert.matches("`;`", pl.diagnose(raised(pl.run, lang, "val x = 1 x")))
  end)

  it("keeps sugar as it was written", function()
    assert.equal("1 - (2 - 3)", pl.unparse(lang, "(1)-(2-3)"))
  end)
end)

example("exceptions.rules", function(gives, fails, _, lang)
  gives("try (throw 1) + (throw 2) catch x => x", "1")
  gives("try (try throw 1 catch x => throw x + 1) catch x => x * 10", "20")
  gives("val x = 1; try (val x = 2; throw 0) catch y => x", "1")
  fails("try y catch x => 0", "1:5: free identifier: y")
  fails("1 + throw 2", "1:5: uncaught exception: raise 2")
  -- stylua: ignore
  derives(lang, "try (throw 1) + 2 catch x => 3", [[
Catch: ∅ ⊢ try (throw 1) + 2 catch x => 3 ⇒ 3
  Add: ∅ ⊢ (throw 1) + 2 ⇒ raise 1  if passed on
    Throw: ∅ ⊢ throw 1 ⇒ raise 1
      Num: ∅ ⊢ 1 ⇒ 1
  Num: σ₁ ⊢ 3 ⇒ 3
σ₁ = [x ↦ 1]
]])
end)

example("references.rules", function(gives, fails, _, lang)
  gives("val r = ref 1; (r := 5) * 10 + !r", "55")
  gives("val r = ref 0; if ({ r := !r + 1; false }) 0 else !r", "1") -- the test runs once
  gives("val p = ref 1; val q = ref 2; { p := q := 7; !p + !q }", "14")
  gives("ref 1", "<ref>")
  fails("!1", "1:2: stuck: expected an address, found `1`")
  -- stylua: ignore
  derives(lang, "ref 1 := 2", [[
Assign: ∅, ∅ ⊢ ref 1 := 2 ⇒ 2, M₂
  Ref: ∅, ∅ ⊢ ref 1 ⇒ a₁, M₁  if a₁ ∉ dom(∅)
    Num: ∅, ∅ ⊢ 1 ⇒ 1, ∅
  Num: ∅, M₁ ⊢ 2 ⇒ 2, M₁
M₁ = [a₁ ↦ 1]
M₂ = M₁[a₁ ↦ 2]
]])

  it("loops in constant space", function()
    local loop = "val i = ref 0; { while (!i < 3000) i := !i + 1; !i }"
    assert.equal("3000", pl.run(lang, loop, { memory = 300000 }))
  end)

  it("stops when a host's hook says so, as at Ctrl-C", function()
    local loop, calls = pl.parse(lang, "while (true) 0"), 0
    debug.sethook(function()
      calls = calls + 1
      if calls == 30 then error("enough") end
    end, "", 8000)
    local err = raised(pl.run, lang, loop)
    debug.sethook()
    assert.equal("interrupted", err.kind)
  end)

  it("stops at a limit", function()
    assert.equal("step limit", raised(pl.run, lang, "while (true) 0", { steps = 100 }).kind)
    local recursion = "def f(x) = 1 + f(x); f(0)"
    assert.equal("stack overflow", raised(pl.run, lang, recursion, { memory = 200000 }).kind)
  end)
end)

example("lambda.rules", function(gives, fails, _, lang)
  gives("(λf.λx.f (f x)) (λy.y + y) 3", "12")
  gives("(λx.λx.x) 1 2", "2")
  gives("(λx.λy.x) (λz.y)", "λy1.λz.y")
  fails("(λx.1) (2 3)", "1:9: stuck: no rule applies to `2 3`")
  reduces(lang, "(λx.x + 1) (2 + 3)", {
    "(λx.x + 1) (2 + 3)",
    "→ [Add, in App-Right] (λx.x + 1) 5",
    "→ [Beta] 5 + 1",
    "→ [Add] 6",
  })
  -- stylua: ignore
  derives(lang, "1 + 2 + 3", [[
Steps: 1 + 2 + 3 →* 6
  Add-Left: 1 + 2 + 3 → 3 + 3
    Add: 1 + 2 → 3  if 3 = 1 + 2
  Add: 3 + 3 → 6  if 6 = 3 + 3
]])
end)

example("machine.rules", function(gives, fails, _, lang)
  gives("1 + (vcc k; 10 + k(5))", "6")
  gives("(vcc k; k)(x => x)(4)", "4")
  fails("1 + y", "1:5: free identifier: y")
  reduces(lang, "vcc k; 1", {
    "⟨(∅ ⊢ vcc k; 1) :: □ || ■⟩",
    "→ [Vcc] ⟨(σ₁ ⊢ 1) :: □ || ■⟩",
    "→ [Num] ⟨□ || 1 :: ■⟩",
  })
end)

example("records.rules", function(gives, fails, types, lang)
  gives("(fun (r: {p: {a: top}}) r.p)({p = {a = 1, b = 2}})", "{a = 1, b = 2}")
  gives("(fun () 7)()", "7")
  types("fun (x: num, y: bool) y", "(num, bool) -> bool")
  types("if (true) {a = 1, b = 2} else {a = 3}", "{a: num}")
  types("if (false) 1 else true", "top")
  fails("1 + {}", "1:5: type error: expected `num`, found `{}`")
  fails(
    "{a = 1}.b",
    "1:1: type error: no such field: expected `{…, b: τ, …}`, found `{a: num}`"
  )
  fails(
    "(fun (x: num) x)(true)",
    "1:18: type error: expected τ₁′ such that `τ₁′ <: num`, found `bool`"
  )

  it("derives a type", function()
    local root = pl.derive(lang, "(fun (x: top) x)(1)", { types = true })
    assert.equal("∅ ⊢ (fun (x: top) x)(1) : top", root.judgement)
    assert.same({ "num <: top", "S-Top" }, { root.premises[3].judgement, root.premises[3].rule })
  end)
end)

example("linear.rules", function(gives, fails, _, lang)
  gives("val x = 1; if (1 < 2) x else x * 2", "1")
  fails("val x = 1; x + x", "1:16: type error: unbound, or used twice: x")

  it("shows both results of a judgement", function()
    local root = pl.derive(lang, "val x = 1; x", { types = true })
    assert.equal("Γ₁ ⊢ x : num ⊣ ∅", root.premises[2].judgement)
    assert.matches("never used", tostring(raised(pl.run, lang, "val x = 1; 2")))
    assert.equal("syntax error", raised(pl.run, lang, "x => x").kind)
  end)
end)

example("dynamic.rules", function(gives, fails)
  gives("(f => (y => f(2))(1))(x => x + y)", "3")
  fails("(x => y => x)(1)(2)", "1:12: free identifier: x")
end)

describe("every tool copes with", function()
  for _, path in ipairs(shell.list("examples/languages/*.rules spec/rules/languages/*.rules")) do
    it(path, function()
      local case = pl.generate(path, { count = 30 })[30]
      assert.equal(case.src, pl.unparse(path, case.src))
      local src = shell.read(path):match("\nexample ([^\n]*)") or case.src
      for _, format in ipairs { "text", "latex", "html", "quiz", "json" } do
        local rule = pl.derive(path, src).rule:match("%a+$")
        assert.matches(rule, (pl.derive(path, src, { format = format })), 1, true)
      end
      assert.not_matches("U%+", pl.describe(path, { format = "latex" }))
      local description = pl.describe(path)
      for name in shell.read(path):gmatch("\n[─-]+ (%S+)\n") do
        assert.matches("[" .. name .. "]", description, 1, true)
      end
    end)
  end
end)
