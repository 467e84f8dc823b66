-- The rules that Korea University's derivations name, and the reductions of its machine.

local pl = require("plkit")
local rules_of = require("spec.support.rules_of")

-- stylua: ignore
describe("a derivation has the course's rules", function()
  for _, case in ipairs {
    { "ku-vae", "val x = 1; x + 2 * 3", "Val(Num Add(Id Mul(Num Num)))" },
    { "ku-f1vae", "def f(x) = x; f(1)", "App(Num Id)" },
    { "ku-fvae", "val x = 1; x", "Val(Num Id)" },
    { "ku-fae", "val x = 1; x", "App(Fun Num Id)" },
    { "ku-rfae", "def f(x) = x; if (1 < 2) 4 / 2 else 0", "Rec(If_T(Lt(Num Num) Div(Num Num)))" },
    { "ku-rfae", "!true", "If_T(Bool Bool)" },
    { "ku-rfae", "2 <= 1", "If_F(Lt(Num Num) Eq(Num Num))" },
    { "ku-bfae", "Box(1).get; Box(1).set(2)", "Seq(GetBox(NewBox(Num)) SetBox(NewBox(Num) Num))" },
    { "ku-mfae", "var x = 1; x += 2", "Var(Num Assign(Add(Id Num)))" },
    { "ku-mfae-cbr", "var x = 1; (y => y)(x)", "Var(Num App_x(Fun Id))" },
    { "ku-mfae-cbr", "(y => y)(1)", "App(Fun Num Id)" },
    { "ku-lfae", "(x => x + 1)(2)", "App(Fun StrictClo Add(Id Num StrictExpr(Num StrictNum) StrictNum))" },
    { "ku-trfae", "val x = 1; x", "Val(Num Id)" },
    { "ku-atfae", "enum T { case A() }; A() match { case A() => (() => 1)() }", "TypeDef(Match(App_⟨−⟩(Id) App_λ(Fun Num)))" },
    { "ku-ptfae", "(forall[T] 1)[Number]", "TypeApp(TypeAbs Num)" },
    { "ku-stfae", "val r: {a: Top} = {a = 1}; r.a", "Val_τ(Record(Num) Access(Id))" },
  } do
    local lang, src, rules = table.unpack(case)
    it(("in %s: %s"):format(lang, src), function()
      assert.equal(rules, rules_of(pl.derive(lang, src)))
    end)
  end
end)

describe("the machine", function()
  ---A line for each state: the reduction that led to it, its tasks and its stack.
  local function states(lang, src)
    local lines = {}
    for i, step in ipairs(pl.step(lang, src)) do
      local tasks, stack = table.concat(step.pending, " "), table.concat(step.stack, " ")
      lines[i] = ("%s: %s || %s"):format(step.rule or step.action, tasks, stack)
    end
    return lines
  end

  local function reductions(lang, src)
    local rules = {}
    for _, step in ipairs(pl.step(lang, src)) do
      rules[#rules + 1] = step.action == "stuck" and "stuck" or step.rule
    end
    return table.concat(rules, " ")
  end

  it("pushes tasks for operands, and pops their values", function()
    assert.same({
      "evaluate: (∅ ⊢ 1 + 2 * 3) || ",
      "Add1: (∅ ⊢ 1) (∅ ⊢ 2 * 3) (+) || ",
      "Num: (∅ ⊢ 2 * 3) (+) || 1",
      "Mul1: (∅ ⊢ 2) (∅ ⊢ 3) (*) (+) || 1",
      "Num: (∅ ⊢ 3) (*) (+) || 2 1",
      "Num: (*) (+) || 3 2 1",
      "Mul2: (+) || 6 1",
      "Add2:  || 7",
    }, states("ku-fae-k", "1 + 2 * 3"))
  end)

  it("calls a closure, also for a val", function()
    assert.equal("App1 Fun Num App2 Id", reductions("ku-fae-k", "(x => x)(1)"))
    assert.equal("App1 Fun Num App2,λ Id", reductions("ku-kfae", "val x = 1; x"))
  end)

  it("is stuck on a callee only after its argument", function()
    assert.equal("App1 Num Num stuck", reductions("ku-fae-k", "1(2)"))
  end)

  it("replaces the whole state when it resumes a continuation", function()
    local src = "2 * (vcc k; 1 + k(5))"
    assert.equal("Mul1 Num Vcc Add1 Num App1 Id Num App2,κ Mul2", reductions("ku-kfae", src))
    assert.same(
      { "Num: (@) (+) (×) || 5 κ₁ 1 2", "App2,κ: (×) || 5 2", "Mul2:  || 10" },
      { table.unpack(states("ku-kfae", src), 9) }
    )
  end)

  it("resumes a continuation whose vcc has ended", function()
    assert.equal(
      "App1 Vcc Id Fun App2,κ Fun App2,λ Num",
      reductions("ku-kfae", "(vcc k; k)(x => 7)")
    )
  end)
end)
