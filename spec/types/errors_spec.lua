-- pl.typeof, and what a type error points at.

local pl = require("plkit")
local raised = require("spec.support.raised")

describe("pl.typeof", function()
  it("takes a text or a tree, and does not run it", function()
    assert.equal("Int", pl.typeof("fabric", "1 / 0"))
    assert.equal("Bot", pl.typeof("ku-stfae", pl.parse("ku-stfae", "exit")))
    assert.equal("Number", pl.typeof("ku-tfae", pl.ast.Add(pl.ast.Num(1), pl.ast.Num(2))))
  end)

  it("raises a failure with its place", function()
    local err = raised(pl.typeof, "fabric", "1 +\n  true", { name = "a.fabric" })
    assert.is_true(pl.is_failure(err))
    assert.equal("a.fabric:2:3: type error: expected `Int`, found `Boolean`", tostring(err))
    assert.equal("syntax error", raised(pl.typeof, "fabric", "1 +").kind)
  end)

  it("refuses a language without types, and a node without a rule", function()
    assert.matches("ae has no types", raised(pl.typeof, "ae", "1"))
    assert.matches("no typing rule for a `Nil` node", raised(pl.typeof, "ku-tfae", pl.ast.Nil()))
  end)
end)

describe("pl.eval", function()
  it("checks the types, and gives the value without them", function()
    assert.equal(3, pl.eval("ku-tfae", "1 + 2"))
    assert.equal("type error", raised(pl.eval, "fabric", "if (true) 1 else ()").kind)
    assert.equal(1, pl.eval("fabric", "if (true) 1 else ()", { typecheck = false }))
  end)
end)

describe("the diagnostic of a type error", function()
  ---Each underlined text, after its mark and before its label.
  local function underlined(lang, src)
    local found, line = {}, nil
    for margin, text in pl.diagnose(raised(pl.run, lang, src)):gmatch("\n *(%d*) | ([^\n]*)") do
      line = margin ~= "" and text or line
      local from, marks, label = text:match("^ *()([-^]+) ?(.*)")
      if margin == "" and from then
        table.insert(
          found,
          ("%s %s: %s"):format(marks:sub(1, 1), line:sub(from, from + #marks - 1), label)
        )
      end
    end
    return found
  end

  local function points(title, lang, src, ...)
    local expected = { ... }
    it(title, function()
      assert.same(expected, underlined(lang, src))
    end)
  end

  -- stylua: ignore start
  points("underlines the operand", "fabric", "1 + (2 < 3) * 4",
    "^ 2 < 3: expected `Int`, found `Boolean`")
  points("shows the parameter's type", "fabric", "def f(n: Int): Int = n;\nf(1 < 2)",
    "- Int: expected because of this", "^ 1 < 2: expected `Int`, found `Boolean`")
  points("shows the result's type", "fabric", "def f(): Unit =\n  42;\nf()",
    "- Unit: expected because of this", "^ 42: expected `Unit`, found `Int`")
  points("shows the other branch", "fabric", "if (true) 10\nelse false",
    "- 10: this branch has type `Int`", "^ false: expected `Int`, found `Boolean`")
  points("shows what gave a variable its type", "fabric", "var x = 10;\nx = true",
    "- 10: the variable has type `Int` because of this", "^ true: expected `Int`, found `Boolean`")
  points("shows the first case", "fabric", "type T { case A case B }\nA match { case A => 10\ncase B => () }",
    "- 10: the first case has type `Int`", "^ (): expected `Int`, found `Unit`")
  points("names a missing case, and shows its variant", "fabric", "type T { case A case B(Int) }\nA match { case A => 1 }",
    "- case B(Int): not covered", "^ A: this may be a `B`")
  points("shows an annotation in the course's languages too", "ku-tfae", "val f = (g: Number => Number) => 1;\nf(42)",
    "- Number => Number: expected because of this", "^ 42: expected `Number => Number`, found `Number`")
  points("shows both branches that do not unify", "ku-tifae", "if (true) 10\nelse false",
    "- 10: this branch has type `Number`", "^ false: this has type `Boolean`")
  -- stylua: ignore end

  for src, name in pairs {
    ["val count = 1; cuont"] = "count",
    ["(x: int) => x"] = "Int",
    ["type Tree { case Leaf } { (t: Tre) => 1; 2 }"] = "Tree",
    ["type Tree { case Leaf } Leaf match { case Laef => 1 }"] = "Leaf",
  } do
    it(("suggests `%s` for %s"):format(name, src), function()
      assert.matches(
        "did you mean `" .. name .. "`",
        pl.diagnose(raised(pl.run, "fabric", src)),
        1,
        true
      )
    end)
  end
end)

describe("a type that is too large", function()
  local function doubled(n)
    return "val r = 1; " .. ("val r = {a = r, b = r}; "):rep(n) .. "r"
  end

  it("is refused, where a shared part counts at each use", function()
    assert.equal(1 << 8, select(2, pl.typeof("ku-stfae", doubled(8)):gsub("Number", "")))
    local err = raised(pl.typeof, "ku-stfae", doubled(60))
    assert.equal("input limit", err.kind)
    assert.matches("100000", err.message)
  end)

  it("is refused if it is over 5,000 deep #large", function()
    local function curried(n)
      return ("(x: Number) => "):rep(n) .. "1"
    end
    assert.equal(("Number => "):rep(4000) .. "Number", pl.typeof("ku-tfae", curried(4000)))
    assert.equal("input limit", raised(pl.typeof, "ku-tfae", curried(5001)).kind)
  end)
end)

describe("the limit on judgements #large", function()
  local same = pl.kit.judgement("≡", function()
    return true
  end)
  local function tedious(J, G, count, e)
    local t = J:type(G, e)
    for _ = 1, count do
      J:prove(same, t, t)
    end
    return t
  end
  local prove = pl.kit.form(
    "prove",
    "prove $number $expr",
    { means = pl.kit.pick(pl.ast.Neg, 2), type = tedious }
  )
  local lang =
    pl.language { extends = "ku-tfae", keywords = { "prove" }, rules = { expr = { prove } } }

  it("counts relations apart from the rest", function()
    assert.equal("Number", pl.typeof(lang, "prove 1000000 1"))
  end)

  it("is raised by the run's memory", function()
    local err = raised(pl.typeof, lang, "prove 1000001 1")
    assert.matches(
      "^input limit: its types take more than 1000000 judgements; raise the limit with %-%-memory",
      err.message
    )
    assert.equal("Number", pl.typeof(lang, "prove 1000001 1", { memory = 2 << 30 }))
  end)
end)
