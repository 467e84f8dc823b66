-- Rule text among rules that are built in or written in Lua.

local lpeg = require("lpeg")
local pl = require("plkit")
local raised = require("spec.support.raised")
local stating = require("spec.support.stating")

local ast, kit = pl.ast, pl.kit

describe("each rule that describe prints, pasted into a child,", function()
  local SEVERAL = { Bool = true } -- rules that share a name
  for _, lang in ipairs { "bfae", "ku-f1vae", "ku-rfae", "ku-mfae" } do
    it("changes nothing in " .. lang, function()
      local rules, pasted = pl.describe(lang, { width = 200 }):match("\nEvaluation\n(.*)"), 0
      local cases = pl.generate(lang, { count = 60 })
      for rule in rules:gmatch("(.-)\n\n") do
        local name = rule:match("─ %[(.-)%]")
        local child = name
          and not SEVERAL[name]
          and pl.language { extends = lang, semantics = rule }
        for _, case in ipairs(child and cases or {}) do
          local ran, value = pcall(pl.run, child, case.src)
          assert.equal(case.value, ran and value or nil, name .. " on " .. case.src)
        end
        pasted = pasted + (child and 1 or 0)
      end
      assert.is_true(pasted >= 5)
    end)
  end
end)

stating("a range in a built-in language", {
  extends = "mrfvae",
  semantics = [[
    σ ⊢ e ⇒ ⟨λ(x₁, …, xₙ).e′, σ′⟩    σ ⊢ e₁ ⇒ v₁  …  σ ⊢ eₙ ⇒ vₙ    σ[x₁ ↦ v₁, …, xₙ ↦ vₙ] ⊢ e′ ⇒ v
    --- App
    σ ⊢ e(e₁, …, eₙ) ⇒ v
  ]],
}, function(gives, fails)
  gives("{ val f = { (a, b) => ((a - b) + y) }; { val y = 10; f(5, 2) } }", "13")
  gives("(2147483647 + { () => 1 }())", "-2147483648")
  fails("1(2)", "1:1: not a closure: 1")
end)

stating(
  "an outcome through built-in rules",
  "spec/rules/languages/boxes.rules",
  function(gives, fails)
    gives("val b = Box(1); (try { b.set(5); 1 + throw 10 } catch x => x + b.get)", "11")
    gives("val b = Box(1); (try b.set(5) catch x => 0) + b.get", "10")
    fails("Box(throw 2).get", "1:5: uncaught exception: raise 2")
  end
)

stating("a continuation through a rule in text", {
  extends = "ku-kfae",
  semantics = "σ ⊢ e₂ ⇒ n₂    σ ⊢ e₁ ⇒ n₁\n--- Add\nσ ⊢ e₁ + e₂ ⇒ n₁ + n₂",
}, function(gives)
  gives("vcc k; k(1) + k(2)", "2")
  gives("(vcc k; (x => k(y => y + x)))(1) + 10", "12")
end)

stating("text over rules in Lua", {
  extends = "examples/languages/dynamic.lua",
  semantics = "e ::= … | twice(e, e)\n\nσ ⊢ e₁(e₁(e₂)) ⇒ v\n--- Twice\nσ ⊢ twice(e₁, e₂) ⇒ v",
}, function(gives)
  gives("{ f => { y => twice(f, 1) }(10) }({ x => (x + y) })", "21")
end)

stating("forms, a lexicon and a function in Lua", {
  lexicon = { comment = ";" * (1 - lpeg.P("\n")) ^ 0 },
  integers = { bits = 8, overflow = "trap" },
  functions = {
    root = function(n)
      return n >= 0 and math.floor(math.sqrt(n)) or nil
    end,
  },
  rules = {
    expr = {
      kit.form("number", "$number", {}),
      kit.form("times", "(* $_ $expr $expr)", {}),
      kit.form("sqrt", "(sqrt $expr)", {}),
    },
  },
  semantics = [[
    judgement e ⇓ n gives n
    function root(n) = n
    run e ⇓ n

    --- Num
    n ⇓ n

    e₁ ⇓ n₁    e₂ ⇓ n₂
    --- Times
    (* e₁ e₂) ⇓ n₁ × n₂

    e ⇓ n
    --- Sqrt
    (sqrt e) ⇓ root(n)
  ]],
}, function(gives, fails, _, language)
  gives("(sqrt (* 4 9)) ; six", "6")
  fails("(sqrt -1)", "1:7: stuck: `root(-1)` is undefined")

  it("has its integers", function()
    assert.equal("integer overflow", raised(pl.run, language, "(* 16 16)").kind)
  end)
end)

stating(
  "one branch's rule removed",
  { extends = "ku-rfae", semantics = "remove If_F" },
  function(gives, fails)
    gives("if (true) 1 else 2", "1")
    fails("if (false) 1 else 2", "1:5: stuck: expected `true`, found `false`")
  end
)

stating("a condition on a range", {
  extends = "f1vae",
  semantics = [[
    σ, Λ ⊢ e₁ ⇒ v₁  …  σ, Λ ⊢ eₙ ⇒ vₙ    [Λ(x) = λ(x₁, …, xₙ).e]    σ[x₁ ↦ v₁, …, xₙ ↦ vₙ], Λ ⊢ e ⇒ v
    --- FCall
    σ, Λ ⊢ x(e₁, …, eₙ) ⇒ v
  ]],
}, function(gives, _, _, language)
  gives("def f a b = a - b + y endef let y = 2 in f(5, 1)", "6")

  it("is shown with its items", function()
    local root = pl.derive(language, "def f a b = a endef f(5, 1)")
    assert.same({ "Λ(f) = λ(a, b).a" }, root.conditions)
  end)
end)

stating("a judgement of one's own, where there is no store", {
  extends = "ku-fae",
  semantics = [[
    judgement v ⇓ v′ gives v′

    σ ⊢ e ⇒ v    v ⇓ v′
    --- Force
    ⟨⟨e, σ⟩⟩ ⇓ v′

    --- Forced
    v ⇓ v

    σ(x) ⇓ v
    --- Id
    σ ⊢ x ⇒ v

    σ ⊢ e₁ ⇒ ⟨λx.e, σ′⟩    σ′[x ↦ ⟨⟨e₂, σ⟩⟩] ⊢ e ⇒ v
    --- App
    σ ⊢ e₁(e₂) ⇒ v
  ]],
}, function(gives)
  gives("(x => y => x * 2)(1 + 2)(unbound)", "6")
end)

stating("stores that are compared", {
  extends = "ku-bfae",
  semantics = [[
    e ::= … | same(e, e)

    σ, M ⊢ e₁ ⇒ v₁, M′    σ, M ⊢ e₂ ⇒ v₂, M′
    --- Same
    σ, M ⊢ same(e₁, e₂) ⇒ 1, M

    --- Different
    σ ⊢ same(e₁, e₂) ⇒ 0
  ]],
}, function(gives)
  gives("val b = Box(1); same(b.set(2), { b.set(3); b.set(2) })", "1")
  gives("val b = Box(1); same(b.set(1), 0)", "1")
  gives("val b = Box(1); same(b.set(2), b.set(3))", "0")
  gives("val b = Box(1); same(0, b.set(2))", "0")
  gives("same(Box(1), 0)", "0")
end)

describe("an old store among built-in rules", function()
  it("has its old name", function()
    local src = "try { Box(5); throw 1 } catch x => Box(x).get"
    local root = pl.derive("spec/rules/languages/boxes.rules", src)
    assert.equal("σ₁, ∅ ⊢ Box(x).get ⇒ 1, M₃", root.premises[2].judgement)
    assert.same({ name = "M₃", definition = "[a₂ ↦ 1]" }, root.legend[3])
    local store = table.remove((pl.step("spec/rules/languages/boxes.rules", src))).store
    assert.same({ 1, "a₂" }, { #store, store[1].name })
  end)
end)

describe("a form whose rules are text", function()
  it("is refused by a language without them", function()
    local tree = pl.parse("examples/languages/face.rules", "1 + 2")
    assert.matches(
      "form `add` has its rules in another language's text",
      raised(pl.run, "ae", tree)
    )
  end)
end)

local function says(J, env, e)
  J:emit(J:show(J:eval(env, e)))
  return 0
end

stating("forms in Lua with rules of both kinds", {
  extends = "ku-fae",
  keywords = { "say" },
  rules = {
    product = {
      kit.form("say", "say($expr)", { eval = says }),
      kit.form("both", "both($expr, $expr)", {}),
    },
  },
  semantics = "σ ⊢ e₂ ⇒ v₂    σ ⊢ e₁ ⇒ v₁\n--- Both\nσ ⊢ both(e₁, e₂) ⇒ v₁",
}, function(_, _, _, language)
  it("prove each other's premises", function()
    assert.same({ "1", "23" }, { pl.run(language, "both(1 + say(3), say(2))") })
  end)
end)

stating("statements in Lua, which the text repeats", {
  start = "c",
  rules = {
    c = {
      kit.infix("seq", ";", 1, {}, "right"),
      kit.form("assign", "$name := $expr", {}),
    },
    expr = {
      kit.infix("add", "+", 1, ast.Add),
      kit.form("number", "$number", ast.Num),
      kit.form("id", "$name", ast.Id),
    },
  },
  semantics = [[
    c ::= x := e | c; c
    e ::= n | x | e + e
    σ ::= map x to n
    judgement σ ⊢ e ⇒ n gives n
    judgement σ ⊢ c ⇓ σ′ gives σ′
    run ∅ ⊢ c ⇓ σ

    --- Num
    σ ⊢ n ⇒ n

    --- Id
    σ ⊢ x ⇒ σ(x)

    σ ⊢ e₁ ⇒ n₁    σ ⊢ e₂ ⇒ n₂
    --- Add
    σ ⊢ e₁ + e₂ ⇒ n₁ + n₂

    σ ⊢ e ⇒ n
    --- Assign
    σ ⊢ x := e ⇓ σ[x ↦ n]

    σ ⊢ c₁ ⇓ σ₁    σ₁ ⊢ c₂ ⇓ σ₂
    --- Seq
    σ ⊢ c₁; c₂ ⇓ σ₂
  ]],
}, function(gives, fails)
  gives("x := 1; y := x + 2; x := y + y", "[x ↦ 6, y ↦ 3]")
  fails("x := y", "1:6: free identifier: y")
end)

stating("a Lua child of a rule file", {
  extends = "examples/languages/face.rules",
  error_kinds = { ["free identifier"] = "unbound" },
  hints = { { find = "%f[%w]pi%f[%W]", error = "unbound", say = "there are no constants" } },
  integers = { bits = 32, overflow = "wrap" },
}, function(gives, _, _, language)
  gives("65536 * 65536", "0")

  it("has its names and hints", function()
    assert.matches(
      "unbound: pi.*there are no constants",
      pl.diagnose(raised(pl.run, language, "pi"))
    )
  end)
end)
