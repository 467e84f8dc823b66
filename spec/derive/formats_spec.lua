local display = require("plkit.text.display")
local json = require("dkjson")
local pl = require("plkit")

local FIB = "letfun (fib n := if0 n 0 (if0 (n - 1) 1 (fib(n - 1) + fib(n - 2)))) in fib(%d)"
local OMEGA = "{ x => x(x) }({ x => x(x) })"

local function count(derivation)
  local total, pending = 0, { derivation }
  while #pending > 0 do
    local premises = table.remove(pending).premises
    total = total + 1
    table.move(premises, 1, #premises, #pending + 1, pending)
  end
  return total
end

describe("pl.derive", function()
  it("gives expr and value as text, and side conditions apart from premises", function()
    local body = pl.derive("fvae", "{ val f = { x => x }; f }").premises[2]
    assert.same({
      rule = "Id",
      expr = "f",
      value = "<function>",
      judgement = "σ₁ ⊢ f ⇒ ⟨λx.x, ∅⟩",
      conditions = { "f ∈ dom(σ₁)" },
      premises = {},
    }, body)
  end)

  it("raises a syntax error, but returns a failing program's partial tree", function()
    assert.has_error(function()
      pl.derive("ae", "1 +")
    end)
    local root = pl.derive("vae", "(1 + q)")
    assert.same(
      { "free identifier", nil, "free identifier: q" },
      { root.error.kind, root.value, root.premises[2].stuck }
    )
  end)

  it("derives a built tree, even of kinds that the language cannot write", function()
    assert.equal(
      "∅, ∅ ⊢ NewBox(1) ⇒ a₁, M₁",
      pl.derive("ae", pl.ast.NewBox(pl.ast.Num(1))).judgement
    )
  end)

  it("follows the `memo` option", function()
    local src = "letfun memo: (f x := x) in f(1) + f(1)"
    assert.is_true(pl.derive("e", src).premises[1].premises[2].premises[3].memo)
    assert.is_nil(pl.derive("e", src, { memo = false }).premises[1].premises[2].premises[3].memo)
  end)

  it("is cut just past its limit, and still gives the root's value", function()
    assert.is_nil(pl.derive("ae", "((1 + 2) + 3)", { limit = 5 }).cut)
    local root = pl.derive("ae", "((1 + 2) + 3)", { limit = 4 })
    assert.same({ true, 4, "6" }, { root.cut, count(root), root.value })
  end)

  it("has a limit of 10,000 by default #large", function()
    local root = pl.derive("e", FIB:format(20))
    assert.same({ true, 10000, "6765" }, { root.cut, count(root), root.value })
  end)

  it("ends on a program that does not, in every format #large", function()
    local root = pl.derive("fae", OMEGA)
    assert.same({ true, nil, nil }, { root.cut, root.value, root.error })
    local short = { limit = 50, steps = 1000 }
    for _, format in ipairs { "text", "latex", "html", "json" } do
      short.format = format
      assert.matches("[Cc]ut", pl.derive("fae", OMEGA, short))
    end
    short.format = "text"
    assert.matches(
      "Cut after 50 judgements.*\nPast the cut, the program fails: step limit",
      pl.step("fae", OMEGA, short)
    )
  end)

  it("folds below a depth", function()
    local root = pl.derive("ae", "((1 + 2) + 3)", { depth = 2 })
    assert.same({ 3, 2 }, { count(root), root.premises[1].folded })
  end)
end)

describe("the text format", function()
  it("draws the tree, with a legend", function()
    assert.equal(
      [[
∅ ⊢ { val x = 1; (x + q) } ⇒ ?     [Val]
├─ ∅ ⊢ 1 ⇒ 1                       [Num]
└─ σ₁ ⊢ (x + q) ⇒ ?                [Add]
   ├─ σ₁ ⊢ x ⇒ 1                    [Id]
   │    where x ∈ dom(σ₁)
   └─ σ₁ ⊢ q ⇒ ?                    [Id]
        ✗ stuck: free identifier: q

σ₁ = [x ↦ 1]
]],
      pl.derive("vae", "{ val x = 1; (x + q) }", { format = "text", width = 40 })
    )
  end)

  it("marks folds and cuts", function()
    assert.matches(
      "└─ ⋯ 4 more\n$",
      pl.derive("ae", "((1 + 2) + 3)", { format = "text", depth = 1 })
    )
    assert.matches(
      "⋯ cut here\n.*Cut after 2 judgements",
      pl.derive("ae", "((1 + 2) + 3)", { format = "text", limit = 2 })
    )
  end)

  it("fits its width, however deep the tree", function()
    for _, width in ipairs { 50, 80 } do
      for _, draw in ipairs { pl.derive, pl.step } do
        for line in draw("e", FIB:format(6), { format = "text", width = width }):gmatch("[^\n]+") do
          assert.is_true(display.width(line) <= width, line)
        end
      end
    end
  end)
end)

describe("the JSON format", function()
  it("holds what pl.derive and pl.step give", function()
    local src = "{ b => (b.set(2) + q) }(Box(1))"
    assert.same(pl.derive("bfae", src), json.decode(pl.derive("bfae", src, { format = "json" })))
    assert.same(pl.step("bfae", src), json.decode(pl.step("bfae", src, { format = "json" })))
  end)
end)

describe("users' text stays text", function()
  local HOSTILE = "{ a_b => a_b }(1) // </script><img src=x> & $body %s \1\255"

  it("in LaTeX", function()
    local latex = pl.derive("fiber", "val a_b = 7 % 2; a_b == 1 && true", { format = "latex" })
    assert.matches("a\\symbol{95}b", latex, 1, true)
    assert.not_matches("\\texttt{[^}]*[%%_&]", latex)
  end)

  it("in HTML", function()
    for _, draw in ipairs { pl.derive, pl.step } do
      local html = draw("fae", HOSTILE, { format = "html" })
      assert.matches(
        "&lt;/script&gt;&lt;img src=x&gt; &amp; $body %s \u{FFFD}\u{FFFD}",
        html,
        1,
        true
      )
      assert.not_matches("<img", html)
      assert.not_matches("https?:", html)
    end
  end)
end)

describe("pl.step", function()
  it(
    "gives the expression, the pending work, the environment and the store, with changes marked",
    function()
      local steps = pl.step("bfae", "{ b => (1 + b.set(2)) }(Box(1))")
      assert.same({
        action = "conclude",
        summary = "b.set(2) ⇒ 2  by SetBox",
        expr = "b.set(2)",
        value = "2",
        pending = { "(1 + □)", "⟨λb.(1 + b.set(2)), ∅⟩(a₁) gives □" },
        handlers = {},
        env = { { name = "b", value = "a₁" } },
        store = { { name = "a₁", value = "2", changed = true } },
      }, steps[11])
      assert.same({ { name = "b", value = "a₁", changed = true } }, steps[6].env)
      assert.same({ 13, "3" }, { #steps, steps[13].value })
    end
  )

  it("shows handlers, throws and jumps", function()
    assert.equal(
      [[
5. throw 1 throws 1 to try throw 1 catch k
  pending    try □ catch k
             vcc k; □
  handlers   k
  env        k ↦ κ₁
]],
      pl.step("xfiber", "vcc k; try throw 1 catch k", { format = "text" })
        :match("(%d+%. throw 1 throws.-\n)\n")
    )
    local steps = pl.step("xfiber", "1 + (vcc k; k(2))")
    assert.same(
      { "jump", "k(2) jumps with 2 to vcc k; k(2)" },
      { steps[7].action, steps[7].summary }
    )
  end)

  it("names the premise that a wide expression waits for", function()
    local steps = pl.step("srbfae", "{ " .. ("1; "):rep(29) .. "2 }")
    assert.same({ "{ 1; 1; 1; 1; 1; 1; 1; 1; 1; … waits for premise 30: □" }, steps[31].pending)
  end)

  it("ends a failing run with the stuck step", function()
    local steps = pl.step("vae", "(1 + q)")
    assert.same(
      { "stuck", "q is stuck: free identifier: q" },
      { steps[#steps].action, steps[#steps].summary }
    )
  end)
end)
