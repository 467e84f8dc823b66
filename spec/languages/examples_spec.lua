-- The example languages that have rules or a notation of their own.

local both = require("spec.support.both")
local derives = require("spec.support.derives")
local json = require("dkjson")
local pl = require("plkit")
local shell = require("spec.support.shell")

local DYNAMIC, REVERSED = "examples/languages/dynamic.lua", "examples/languages/reversed.lua"
local BY_NEED, IMP = "examples/languages/by-need.lua", "examples/languages/imp.lua"
local PLAI = "examples/languages/plai.lua"

both(DYNAMIC, function(run, test, testExc)
  test(run("{ f => { y => f(0) }(7) }({ x => y })"), "7")
  testExc(run("{ x => { y => x } }(1)(2)"), "free identifier: x")
  testExc(run("1(y)"), "not a closure: 1")
end)

both(REVERSED, function(run, test, testExc)
  test(run("{ b => (b.get - b.set(5)) }(Box(1))"), "0")
  test(run("(2147483647 + 1)"), "-2147483648")
  testExc(run("(x + y)"), "free identifier: y")
  testExc(run("(1 + Box(1))"), "not a number: <box>")
end)

both(BY_NEED, function(run, test, testExc)
  test(run("{ x => 3 }(y)"), "3")
  test(run("{ x => { y => { x => y }(0) }(x) }(5)"), "5")
  -- Without sharing, this would take 2^30 steps.
  test(run(("{ x => (x + x) }("):rep(30) .. "1" .. (")"):rep(30), { steps = 1000 }), "1073741824")
  testExc(run("{ x => x }(y)"), "free identifier: y")
end)

both(PLAI, function(run, test, testExc)
  test(run("{with {x 5} {+ x x}}"), "10")
  test(run("{{fun {n} {if0 n 1 {* n {- n -1}}}} 3}"), "12")
  testExc(run("{+1 2}"), "expected a space")
  testExc(run("{-1 2}"), "not a function: -1")
end)

both(IMP, function(run, test, testExc)
  test(run("var n = 5; var f = 1; while (0 < n) { f = f * n; n = n - 1 }; f"), "120")
  test(run("var x = 1; { var x = 2; x = 3 }; x"), "1")
  test(run('var s = "a"; if (s == "a") s = s ++ 1 ++ "\\n" else skip; s'), '"a1\\n"')
  test(run("skip"), "()")
  testExc(run("x = 1"), "free identifier: x")
  testExc(run('while ("") skip'), 'not a boolean: ""')
end)

describe("imp", function()
  local COUNTING = 'var i = 0; while (i < 2) { print "i = " ++ i; i = i + 1 }; i'

  it("gives its output beside its value, and before it in the command", function()
    assert.same({ "2", "i = 0\ni = 1\n" }, { pl.run(IMP, COUNTING) })
    assert.same(
      { "i = 0\ni = 1\n2\n", "", 0 },
      { shell.plkit { "run", "-l", IMP, "-e", COUNTING } }
    )
  end)

  it("shows a loop's condition in its pending work, and not the value that it had", function()
    local steps = pl.step(IMP, "var b = true; while (b) b = false")
    assert.equal("while (b) □", steps[5].pending[1])
  end)

  -- Were each round to keep one word, this would not fit. `make soak` runs a million.
  it("loops in constant space #large", function()
    local loop = "var i = 0; while (i < 100000) i = i + 1; i"
    assert.equal("100000", pl.run(IMP, loop, { memory = 1 << 19 }))
  end)
end)

describe("what a language file prints", function()
  local LOUD = [[
    local pl = require("plkit")
    print("loading")
    local loud = pl.kit.primitive("loud", function(n)
      print(n, "a") io.write("b") io.stdout:write("c\n")
      return n
    end)
    return pl.language { extends = "ae", rules = { expr = { pl.kit.form("loud", "!$expr", loud) } } }
  ]]

  it("is the program's output, and never lands among JSON", function()
    local folder <close> = shell.scratch()
    local path = folder.write("loud.lua", LOUD)
    assert.same(
      { "1\ta\nbc\n1\n", "loading\n", 0 },
      { shell.plkit { "run", "-l", path, "-e", "!1" } }
    )
    local function drawn(command)
      return json.decode((shell.plkit { command, "--format", "json", "-l", path, "-e", "!1" }))
    end
    assert.equal("1\ta\nbc\n", drawn("derive").output)
    assert.equal("1\ta\nbc\n", table.remove((drawn("step"))).output)
    local cases = shell.plkit { "gen", path, "--count", "40" }
    assert.matches('"output":', cases)
    assert.equal("40 passed, 0 failed\n", (shell.plkit({ "test", "-" }, cases)))
  end)
end)

-- stylua: ignore
describe("the derivation in", function()
  derives(DYNAMIC, "{ y => { x => y }(0) }(7)", [[
App: ∅ ⊢ { y => { x => y }(0) }(7) ⇒ 7
  Fun: ∅ ⊢ { y => { x => y }(0) } ⇒ ⟨λy.{ x => y }(0), ∅⟩
  Num: ∅ ⊢ 7 ⇒ 7
  App: σ₁ ⊢ { x => y }(0) ⇒ 7
    Fun: σ₁ ⊢ { x => y } ⇒ ⟨λx.y, σ₁⟩
    Num: σ₁ ⊢ 0 ⇒ 0
    Id: σ₂ ⊢ y ⇒ 7  if y ∈ dom(σ₂)
σ₁ = [y ↦ 7]
σ₂ = σ₁[x ↦ 0]
]])

  derives(REVERSED, "(Box(1).get - Box(2).get)", [[
Sub: ∅, ∅ ⊢ (Box(1).get - Box(2).get) ⇒ -1, M₂
  OpenBox: ∅, ∅ ⊢ Box(2).get ⇒ 2, M₁  if a₁ ∈ dom(M₁)
    NewBox: ∅, ∅ ⊢ Box(2) ⇒ a₁, M₁  if a₁ ∉ dom(∅)
      Num: ∅, ∅ ⊢ 2 ⇒ 2, ∅
  OpenBox: ∅, M₁ ⊢ Box(1).get ⇒ 1, M₂  if a₂ ∈ dom(M₂)
    NewBox: ∅, M₁ ⊢ Box(1) ⇒ a₂, M₂  if a₂ ∉ dom(M₁)
      Num: ∅, M₁ ⊢ 1 ⇒ 1, M₁
M₁ = [a₁ ↦ 2]
M₂ = M₁[a₂ ↦ 1]
]])

  derives(BY_NEED, "{ x => (x + x) }(4)", [[
App: ∅, ∅ ⊢ { x => (x + x) }(4) ⇒ 8, M₂  if a₁ ∉ dom(∅)
  Fun: ∅, ∅ ⊢ { x => (x + x) } ⇒ ⟨λx.(x + x), ∅⟩, ∅
  Add: σ₁, M₁ ⊢ (x + x) ⇒ 8, M₂
    Force: σ₁, M₁ ⊢ x ⇒ 4, M₂  if x ∈ dom(σ₁), a₁ ∈ dom(M₁)
      Num: ∅, M₁ ⊢ 4 ⇒ 4, M₁
    Id: σ₁, M₂ ⊢ x ⇒ 4, M₂  if x ∈ dom(σ₁), a₁ ∈ dom(M₂)
σ₁ = [x ↦ a₁]
M₁ = [a₁ ↦ suspension(4, ∅)]
M₂ = M₁[a₁ ↦ 4]
]])

  derives(IMP, 'var b = true; while (b) b = false; print "a"', [[
Var: ∅, ∅ ⊢ var b = true; while (b) b = false; print "a" ⇒ (), M₂  if a₁ ∉ dom(∅)
  True: ∅, ∅ ⊢ true ⇒ true, ∅
  Seq: σ₁, M₁ ⊢ while (b) b = false; print "a" ⇒ (), M₂
    While-True: σ₁, M₁ ⊢ while (b) b = false ⇒ (), M₂
      Id: σ₁, M₁ ⊢ b ⇒ true, M₁  if b ∈ dom(σ₁), a₁ ∈ dom(M₁)
      Assign: σ₁, M₁ ⊢ b = false ⇒ (), M₂  if b ∈ dom(σ₁), a₁ ∈ dom(M₁)
        False: σ₁, M₁ ⊢ false ⇒ false, M₁
      While-False: σ₁, M₂ ⊢ while (b) b = false ⇒ (), M₂
        Id: σ₁, M₂ ⊢ b ⇒ false, M₂  if b ∈ dom(σ₁), a₁ ∈ dom(M₂)
    Print: σ₁, M₂ ⊢ print "a" ⇒ (), M₂  if emits "a\n"
      Str: σ₁, M₂ ⊢ "a" ⇒ "a", M₂
σ₁ = [b ↦ a₁]
M₁ = [a₁ ↦ true]
M₂ = M₁[a₁ ↦ false]
]])

  derives(PLAI, "{with {x 5} {+ x x}}", [[
With: ∅ ⊢ {with {x 5} {+ x x}} ⇒ 10
  Num: ∅ ⊢ 5 ⇒ 5
  Add: σ₁ ⊢ {+ x x} ⇒ 10
    Id: σ₁ ⊢ x ⇒ 5  if x ∈ dom(σ₁)
    Id: σ₁ ⊢ x ⇒ 5  if x ∈ dom(σ₁)
σ₁ = [x ↦ 5]
]])
end)
