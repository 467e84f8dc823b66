-- What docs/notation.md says that rule text can state, beyond what the example languages use.

local pl = require("plkit")
local raised = require("spec.support.raised")
local shell = require("spec.support.shell")
local stating = require("spec.support.stating")

local FACE = "examples/languages/face.rules"

local function child(text, tests)
  stating(text:match("[^\n]*"), { extends = FACE, semantics = text }, tests)
end

stating(
  "binders of two name spaces",
  "spec/rules/languages/system-f.rules",
  function(gives, fails, types)
    gives("(Λa.λx: a.x)[num] 3", "3")
    types("Λb.(Λa.Λb.λx: a.λy: b.x)[b]", "∀b.∀b1.b -> b1 -> b")
    types("(λf: ∀a.a -> a.f) (Λb.λx: b.x)", "∀a.a -> a")
    fails(
      "(λf: ∀a.∀b.a -> a.f) (Λa.Λb.λx: b.x)",
      "expected `∀a.∀b.a -> a`, found `∀a.∀b.b -> b`"
    )
  end
)

stating(
  "several judgements, in ASCII",
  "spec/rules/languages/statements.rules",
  function(gives, fails)
    gives(
      "i := 0; while 0 <= 1 do i := i + 1; if 5 <= i then break else skip end end return i",
      "5"
    )
    gives("skip return -7 / 2", "-3")
    fails("skip return 1 + 1 / 0", "1:21: division by zero: 1 ÷ 0")
  end
)

child(
  [[
# Functions, with guards, and where they are undefined
e ::= … | gcd(e, e) | half(e)

function g(n, n) = n
g(n, 0) = n
g(n₁, n₂) = g(n₂, n₁ % n₂)

function h(n) = n
h(n) = n ÷ 2 if n % 2 = 0, n ≥ 0

σ ⊢ e₁ ⇒ n₁    σ ⊢ e₂ ⇒ n₂
─── Gcd
σ ⊢ gcd(e₁, e₂) ⇒ g(n₁, n₂)

σ ⊢ e ⇒ n    [h(n) undefined]
─── [Odd]
σ ⊢ half(e) ⇒ false

σ ⊢ e ⇒ n
─── Half
σ ⊢ half(e) ⇒ h(n)
]],
  function(gives)
    gives("gcd(12, 18)", "6")
    gives("half(8)", "4")
    gives("half(7)", "false")
    gives("half(-8)", "false")
  end
)

child(
  [[
# Ranges, and what they hand on
e ::= … | [e, …] | sum(e, …) | zip(e, e) | last(e) | let [x, …] = e in e
v ::= … | [v, …]

binds x₁ … xₙ in e₂ of let [x₁, …, xₙ] = e₁ in e₂

σ ⊢ e₁ ⇒ v₁  …  σ ⊢ eₙ ⇒ vₙ
─── List
σ ⊢ [e₁, …, eₙ] ⇒ [v₁, …, vₙ]

function plus(n, e) = n
plus(n, n′) = n + n′

n₀ = 0    n₁ = plus(n₀, e₁)  …  nₖ = plus(nₖ₋₁, eₖ)
─── Sum
σ ⊢ sum(e₁, …, eₖ) ⇒ nₖ

σ ⊢ e ⇒ [v₁, …, vₙ]    σ ⊢ e′ ⇒ [v₁′, …, vₙ′]
─── Zip
σ ⊢ zip(e, e′) ⇒ [ [v₁, v₁′], …, [vₙ, vₙ′] ]

σ ⊢ e ⇒ [v₁, …, vₙ, v] else "empty list"
─── Last
σ ⊢ last(e) ⇒ v

σ ⊢ e ⇒ [v₁, …, vₙ]    σ[x₁ ↦ v₁, …, xₙ ↦ vₙ] ⊢ e′ ⇒ v
─── Let
σ ⊢ let [x₁, …, xₙ] = e in e′ ⇒ v
]],
  function(gives, _, _, language)
    gives("sum()", "0")
    gives("sum(1, 2, 3)", "6")
    gives("zip([1, 2], [true, []])", "[[1, true], [2, []]]")
    gives("last([1, 2 + 3])", "5")
    gives("let [a, b] = [7, 2] in a - b", "5")

    it("fail where lengths differ", function()
      assert.equal("stuck", raised(pl.run, language, "zip([1], [])").kind)
      assert.equal("stuck", raised(pl.run, language, "let [a] = [1, 2] in a").kind)
      assert.equal("empty list", raised(pl.run, language, "last([])").kind)
    end)
  end
)

child(
  [[
# Sugar with a fresh name, quoted tokens, and what an answer shows
e ::= … | e "||" e | twice e | "a"
precedence e && e > e "||" e
sugar e₁ "||" e₂ ≝ if (e₁) true else e₂
sugar twice e ≝ val x = 2; x * e
sugar "a" ≝ 65
show ⟨λx.e, σ⟩ as <function of x>
]],
  function(gives)
    gives("false || 1 < 2", "true")
    gives("val x = 5; twice x", "10")
    gives("a + 1", "66")
    gives("y => 1", "<function of y>")
  end
)

child(
  [[
# A rule in an inherited one's place, a new one before them, and one that is removed
remove If-False, e * e, e - e

σ ⊢ e₁ ⇒ 0
─── Add-Zero
σ ⊢ e₁ + e₂ ⇒ 0

σ ⊢ e₁ ⇒ n₁    σ ⊢ e₂ ⇒ n₂
─── Lt
σ ⊢ e₁ < e₂ ⇒ n₁ ≤ n₂ ∧ ¬(n₁ == 7)
]],
  function(gives, fails, _, language)
    gives("0 + y", "0")
    gives("1 + 2", "3")
    gives("1 < 1", "true")
    gives("7 < 8", "false")
    fails("if (false) 1 else 2", "expected `true`, found `false`")

    it("leave the parent as it was", function()
      assert.equal("syntax error", raised(pl.run, language, "2 * 3").kind)
      assert.equal("6", pl.run(FACE, "2 * 3"))
    end)
  end
)

stating("an old store", {
  extends = "examples/languages/references.rules",
  semantics = "e ::= … | undo(e)\n\nσ, M ⊢ e ⇒ n, M′\n--- Undo\nσ, M ⊢ undo(e) ⇒ n, M",
}, function(gives)
  gives("val r = ref 1; undo({ r := 20; !r }) + !r", "21")
end)

stating("ranges that count down, and operations inside a map's brackets", {
  semantics = [[
extends examples/languages/references.rules
e ::= … | [e, …] | [] | flip(e) | e++  # an empty list is a list
v ::= … | [v, …]

σ ⊢ eₙ ⇒ vₙ  …  σ ⊢ e₁ ⇒ v₁
─── List
σ ⊢ [e₁, …, eₙ] ⇒ [v₁, …, vₙ]

σ ⊢ e ⇒ [v₁, …, vₙ]    [vₙ, …, v₁] = v
─── Flip
σ ⊢ flip(e) ⇒ v

σ, M ⊢ e ⇒ a, M′    n = M′(a)
─── Next
σ, M ⊢ e++ ⇒ n, M′[a ↦ n + 1]
]],
}, function(gives)
  gives("val r = ref 0; [r++, r++, r++]", "[2, 1, 0]")
  gives("flip([1, 2, 3, 4])", "[4, 3, 2, 1]")
  gives("flip([])", "[]")
end)

stating("a binder in each item, a fresh name, and a context with a comma", {
  semantics = [[
    e ::= n | x | [x => e, …] | let x = e in e | new | x? in e
    Γ ::= map x to n
    binds x₁ in e₁, …, xₙ in eₙ of [x₁ => e₁, …, xₙ => eₙ]
    judgement Γ ⊢ e ⇓ e′ gives e′
    run ∅ ⊢ e ⇓ e′

    --- Let
    Γ ⊢ let x = e₁ in e₂ ⇓ e₂[x ← e₁]

    x ∉ dom(Γ)
    --- New
    Γ ⊢ new ⇓ x

    Γ, x : 0 ⊢ e ⇓ e′
    --- Declare
    Γ ⊢ x? in e ⇓ e′

    --- Value
    Γ ⊢ e ⇓ e
  ]],
}, function(gives)
  gives("let a = 1 in [a => a, b => a]", "[a => a, b => 1]")
  gives("x1? in new", "x2")
end)

child(
  [[
# Two values that a range hands on, from one start
e ::= … | spread(e, …)
p ::= ⟨n, n⟩

n₀ = 0    n₀′ = 0
⟨n₁, n₁′⟩ = ⟨n₀ + 1, (n₀′ + 1) × 2⟩  …  ⟨nₖ, nₖ′⟩ = ⟨nₖ₋₁ + 1, (nₖ₋₁′ + 1) × 2⟩
─── Spread
σ ⊢ spread(e₁, …, eₖ) ⇒ nₖ′ − nₖ
]],
  function(gives)
    gives("spread(0, 0, 0)", "11")
  end
)

stating("names that are used, and names that are labels", {
  semantics = [[
    t ::= x | b | λx.t | t t | x := t | t@x | t == t
    binds x in t of λx.t
    precedence t@x > t t > t == t
    judgement t ⇓ t′ gives t′
    run t ⇓ t′

    --- Beta
    (λx.t) t′ ⇓ t[x ← t′]

    --- Same
    t == t ⇓ true

    --- Different
    t == t′ ⇓ false

    --- Value
    t ⇓ t
  ]],
}, function(gives)
  gives("(λp.p := true) == (λq.q := true)", "true")
  gives("(λp.λq.p := true) == (λq.λp.p := true)", "false")
  gives("(λp.p@p) == (λq.q@p)", "true")
  gives("(λf.λy.y := f y@y) (λz.y)", "λy1.y1 := (λz.y) y1@y")
  gives("(λf.λy.f) (y := true)", "λy1.y := true")
end)

stating("a premise that one rule has singly, and the next in a range", {
  extends = "examples/languages/references.rules",
  semantics = [[
    e ::= … | all(e, …)

    σ ⊢ e ⇒ 0
    --- Zero
    σ ⊢ all(e) ⇒ 0

    σ ⊢ e₁ ⇒ n₁  …  σ ⊢ eₖ ⇒ nₖ
    --- All
    σ ⊢ all(e₁, …, eₖ) ⇒ 1
  ]],
}, function(_, _, _, language)
  it("is proved once", function()
    assert.equal(
      "1",
      pl.run(language, ("all("):rep(40) .. "!ref 1" .. (")"):rep(40), { steps = 100 })
    )
    local root = pl.derive(language, "all(!ref 1)")
    assert.same(
      { "All", "∅, ∅ ⊢ !ref 1 ⇒ 1, M₁" },
      { root.rule, root.premises[1].judgement }
    )
  end)
end)

stating("an abrupt outcome of a judgement that gives nothing", {
  extends = "examples/languages/exceptions.rules",
  semantics = [[
    e ::= … | do e
    judgement σ ⊢ e ends

    σ ⊢ e ⇒ v
    --- Ends
    σ ⊢ e ends

    σ ⊢ e ends
    --- Do
    σ ⊢ do e ⇒ 0
  ]],
}, function(gives, _, _, language)
  gives("try do throw 1 catch x => x + 1", "2")

  it("is not shown as holding", function()
    assert.equal(
      "∅ ⊢ throw 1 ends ↑ raise 1",
      pl.derive(language, "do throw 1").premises[1].judgement
    )
  end)
end)

stating("neighbours in a range, which starts at 0", {
  extends = FACE,
  semantics = [[
    e ::= … | rising(n, …)

    n₀ < n₁  …  nₖ₋₁ < nₖ
    --- Rising
    σ ⊢ rising(n₀, …, nₖ) ⇒ true

    --- Other
    σ ⊢ rising(n₁, …, nₖ) ⇒ false
  ]],
}, function(gives)
  gives("rising(1, 2, 5)", "true")
  gives("rising(1)", "true")
  gives("rising(1, 5, 2)", "false")
  gives("rising()", "false")
end)

stating("a range inside a range", {
  extends = "examples/languages/records.rules",
  semantics = [[
    e ::= … | letrec {x: τ = e; …} in e

    Γ[x₁ : τ₁, …, xₙ : τₙ] ⊢ e₁ : τ₁  …  Γ[x₁ : τ₁, …, xₙ : τₙ] ⊢ eₙ : τₙ
    Γ[x₁ : τ₁, …, xₙ : τₙ] ⊢ e : τ
    --- T-Letrec
    Γ ⊢ letrec {x₁: τ₁ = e₁; …; xₙ: τₙ = eₙ} in e : τ

    --- Letrec
    σ ⊢ letrec {x₁: τ₁ = e₁; …; xₙ: τₙ = eₙ} in e ⇒ 0
  ]],
}, function(_, fails, types)
  types("letrec {p: num = q.a; q: {a: num} = {a = p}} in q", "{a: num}")
  fails("letrec {p: num = 1; q: bool = p} in q", "1:31: type error: expected `bool`, found `num`")
end)

for _, productions in ipairs { "t t | t - t | -t", "-t | t - t | t t" } do
  stating("a minus beside " .. productions, {
    semantics = "t ::= n | " .. productions .. [[

      precedence t t > -t > t - t
      judgement t ⇓ n gives n
      run t ⇓ n

      --- Num
      n ⇓ n

      t₁ ⇓ n₁    t₂ ⇓ n₂
      --- Times
      t₁ t₂ ⇓ n₁ × n₂

      t₁ ⇓ n₁    t₂ ⇓ n₂
      --- Sub
      t₁ - t₂ ⇓ n₁ − n₂

      0 - t ⇓ n
      --- Neg
      -t ⇓ n
    ]],
  }, function(gives)
    gives("4 - 1", "3")
    gives("2 3 - -(1)", "7")
  end)
end

stating("subtraction where terms stand side by side", {
  extends = "examples/languages/lambda.rules",
  semantics = "t ::= … | pred t\n\n--- Pred\npred n → n − 1",
}, function(gives)
  gives("pred 4", "3")
end)

child("remove b", function(gives, fails)
  gives("if (1 < 2) 3 else 4", "3")
  fails("true", "free identifier: true")
end)

stating("programs that are just numbers", {
  integers = { bits = 4, overflow = "trap" },
  semantics = "judgement n ⇒ n′ gives n′\nrun n ⇒ n′\n\n--- Next\nn ⇒ n + 1",
}, function(gives, fails)
  gives("1", "2")
  fails("7", "1:1: integer overflow: the result does not fit 4 bits")
end)

stating("an empty text", { semantics = "" }, function(_, fails)
  fails("1", "has no `run` line, so it can only prove judgements")
end)

stating("a language that only has types", {
  semantics = "e ::= n\nτ ::= int\njudgement e : τ gives τ\ntype e : τ\n\n--- N\nn : int",
}, function(gives)
  gives("1", "int")
end)

child("remove e * e", function(gives, _, _, language)
  gives("3 - 1", "2") -- which stands for a product

  it("takes away its syntax", function()
    assert.equal("syntax error", raised(pl.run, language, "3 * 1").kind)
  end)
end)

describe("a rule file", function()
  local text = shell.read(FACE)
  local function utf16(plain)
    local units = { "\xFF\xFE" }
    for _, code in utf8.codes(plain) do
      units[#units + 1] = string.pack("<I2", code)
    end
    return table.concat(units)
  end
  -- stylua: ignore
  local ASCII = {
    ["⊢"] = "|-", ["⇒"] = "==>", ["↦"] = "|->", ["⟨"] = "<|", ["⟩"] = "|>", ["λ"] = "\\", ["≝"] = "=def",
    ["∅"] = "empty", ["∈"] = "in", ["σ"] = "sigma", ["₁"] = "1", ["₂"] = "2", ["₃"] = "3", ["′"] = "'",
    ["─"] = "-", ["×"] = "*",
  }
  for how, saved in pairs {
    ["with CRLF and a BOM"] = "\u{FEFF}" .. text:gsub("\n", "\r\n"),
    ["as UTF-16"] = utf16((text:gsub("\n", "\r\n"))),
    ["with tabs"] = text:gsub("    ", "\t"),
    ["in ASCII"] = text:gsub(utf8.charpattern, ASCII),
  } do
    it("reads the same " .. how, function()
      local folder <close> = shell.scratch()
      local path, src = folder.write("face.rules", saved), "def f(x) = x * 2; f(1 - 3) < 0"
      assert.equal(
        pl.derive(FACE, src, { format = "text" }),
        pl.derive(path, src, { format = "text" })
      )
    end)
  end

  it("is read again when it or its parent changes", function()
    local folder <close> = shell.scratch()
    folder.write("parent.rules", text)
    local path = folder.write("child.rules", "extends parent.rules")
    assert.equal("5", pl.run(path, "2 + 3"))
    folder.write("parent.rules", (text:gsub("⇒ n₁ %+ n₂", "⇒ n₁ − n₂")))
    assert.equal("-1", pl.run(path, "2 + 3"))
  end)

  it("keeps markup as text", function()
    local marked = pl.language {
      extends = FACE,
      semantics = 'e ::= … | "<b>"\n\n1 = 1 else "<i>"\n--- <script>\\x\nσ ⊢ "<b>" ⇒ 1',
    }
    for _, page in ipairs {
      pl.describe(marked, { format = "html" }),
      pl.derive(marked, "<b>", { format = "quiz" }),
      (pl.derive(marked, "<b>", { format = "html" })),
    } do
      assert.matches("&lt;script&gt;\\x", page, 1, true)
      assert.not_matches("<script>\\x", page, 1, true)
    end
    assert.not_matches("\\x", pl.derive(marked, "<b>", { format = "latex" }), 1, true)
  end)
end)
