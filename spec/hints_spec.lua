local edits = require("plkit.diagnostic.edits")
local failure = require("plkit.failure")
local pl = require("plkit")
local raised = require("spec.support.raised")
local slips = require("spec.support.slips")

local ast, form = pl.ast, pl.kit.form

---The line that starts with `help:`, and the program as the suggestion shows it.
local function help(lang, src)
  local diagnostic = pl.diagnose(raised(pl.run, lang, src))
  return diagnostic:match("help: ([^\n]*)"), diagnostic:match("\nhelp: .*\n%d+ [|+] ([^\n]*)")
end

local function mends(lang, src, words, mended)
  it(("%s in %s"):format(src, lang), function()
    local said, shown = help(lang, src)
    assert.matches(words, said, 1, true)
    assert.equal(mended, shown)
  end)
end

local with = pl.language {
  name = "with",
  keywords = { "with" },
  rules = {
    expr = {
      form("number", "$number", ast.Num),
      form("with", "{with {$name $expr} $expr}", ast.Val),
      form("app", "{$expr $expr}", ast.App),
      form("id", "$name", ast.Id),
    },
  },
}

-- stylua: ignore start
describe("a type that is missing, or out of place", function()
  mends("ku-stfae", "x => x", "needs parentheses and a type", "(x: Number) => x")
  mends("fabric", "(x) => x", "a parameter needs a type", "(x: Int) => x")
  mends("ku-atfae", "(x, y) => x", "each name needs a type", "(x: Number, y: Number) => x")
  mends("fabric", "def f(x: Int, y): Int = y; 1", "each name needs a type", "def f(x: Int, y: Int): Int = y; 1")
  mends("ku-tifae", "def f(x: Number): Boolean = x; 1", "no type is written here", "def f(x) = x; 1")
  mends("fabric", "type T { case B(x: Int) } 1", "have types, and no names", "type T { case B(Int) } 1")
  mends("fabric", "b match { case B(x: Int, y: T) => x }", "has names, and no types", "b match { case B(x, y) => x }")
  mends("ku-trfae", "def f(n: Number) = n; 1", "a type is needed before `=`", "def f(n: Number): Number = n; 1")
  mends("ku-trfae", "def f(n) = n; 1", "each name needs a type", "def f(n: Number): Number = n; 1")
  mends("ku-fae", "(x: Number) => x", "no type is written here", "x => x")
  mends("fabric", "type T { case A() } A", "without fields has no `()`", "type T { case A } A")
end)

describe("another slip is not taken for a matter of types", function()
  mends("ku-fae", "(x => x)()", "try", "(x => x)(0)")
  mends("fiber", "1 : Nil", "did you mean `::` for `:`?", "1 :: Nil")
  mends("fabric", "val n = 1; if (n => 1) n else 0", "`>=`", "val n = 1; if (n >= 1) n else 0")
  mends("fabric", "def f(x: Int): Int => x + 1; 1", "comes after `=`", "def f(x: Int): Int = x + 1; 1")
  mends("fabric", "def f(x: Int) => x + 1; 1", "its type and `=`", "def f(x: Int): Int = x + 1; 1")
  mends("ku-tfae", "val Number = 1; 2", "is a keyword", "val Number1 = 1; 2")
  for src, lang in pairs {
    ["val r = {a: Number}; r.a"] = "ku-stfae",
    ["def f(Int, Boolean): Int = 1; 1"] = "fabric",
    ["l match { case Cons(h::t) => h }"] = "ku-atfae",
    ["l match { case Cons(h:t) => h }"] = "fabric",
  } do
    it(src, function()
      assert.not_matches("type", help(lang, src) or "")
    end)
  end
  mends("ku-tfae", "val x = 1, x", "try `;` in place of `,`", "val x = 1; x")
end)

describe("missing brackets are put around", function()
  mends("mvae", "{ val x = 1; val y = 2; y }", "try braces", "{ val x = 1; { val y = 2; y } }")
  mends("mvae", "val x = 1; x", "try braces", "{ val x = 1; x }")
  mends("vae", "val x = 1; val y = x; y", "try braces", "{ val x = 1; { val y = x; y } }")
  mends("ae", "1 + 2 + 3", "every `+` needs its own", "((1 + 2) + 3)")
  mends("ae", "(1 - 2 - 3)", "every `-` needs its own", "((1 - 2) - 3)")
  mends("ae", "1 - 2 - 3 - 4", "every `-` needs its own", "(((1 - 2) - 3) - 4)")
  mends("fiber", "if x < 1 2 else 3", "`if (e) e else e`", "if (x < 1) 2 else 3")
  mends("fiber", "def f = 1; f()", "try adding `()`", "def f() = 1; f()")
  mends("fabric", "var x = 1; x = 2; x", "try braces", "var x = 1; { x = 2; x }")
  mends("srbfae", "{ b => b.set(2); b.get }(Box(1))", "try braces", "{ b => { b.set(2); b.get } }(Box(1))")
  mends("srbfae", "{ r => r.a = 2 }({ a = 1 })", "try braces", "{ r => { r.a = 2 } }({ a = 1 })")
  mends("mrfvae", "(x, y) => (x + y)", "try braces", "{ (x, y) => (x + y) }")
  mends(with, "{with x 5 x}", "`{with {x e} e}`", "{with { x 5 } x}")
end)

describe("a form is shown as it is written here for", function()
  mends("e", "if0 1 then 2 else 3", "`if0 e e e`; try dropping `then` and `else`", "if0 1 2 3")
  mends("mvae", "min(1, 2)", "`min(e, e, e)`", "min(1, 2, 0)")
  mends("srbfae", "Box()", "`Box(e)`", "Box(0)")
  mends("srbfae", "{ b => b.get() }", "`get` is written without `()`", "{ b => b.get }")
  mends("fiber", "1.isInstanceOf(Int)", "`e.isInstanceOf[Int]`", "1.isInstanceOf[Int]")
  mends("fiber", "if (true) 2", "`if (e) e else e`", "if (true) 2 else 0")
  mends("fabric", "def f(x: Int): Int x; f(1)", "`def f(x: T, …): T = e;`", "def f(x: Int): Int = x; f(1)")
  mends("f1vae", "def f(x) = x; f(1)", "`def f x … = e endef`", nil)
end)

describe("what other languages write is put right in", function()
  mends("fiber", "def f(x: Int, l: List[Int]): Int = x; 1", "no type annotations", "def f(x, l) = x; 1")
  mends("mvae", "(1.5 + 2)", "integers only", "(1 + 2)")
  mends("mvae", "{ val x = 1; (2, x) }", "integer literals", "{ val x = 1; (2, 0) }")
  mends("mvae", "{ val x = 1; (x, 2) }", "integer literals", "{ val x = 1; (0, 2) }")
  mends("e", "let x = 1 in x", "`:=` for `=`", "let x := 1 in x")
  mends("fiber", "let x = 1 in x", "`val` for `let`", "val x = 1; x")
  mends("fiber", "2 ＊ 3", "`*` for `＊`", "2 * 3")
  mends("fiber", "x -> x", "`=>` for `->`", "x => x")
  mends("fiber", "true and false", "`&&` for `and`", "true && false")
  mends("fiber", "if (true) then 1 else 2", "without `then`", "if (true) 1 else 2")
  mends("fiber", "val t = (1, 2); t[1]", "there is no indexing", nil)
  mends("fiber", "(1, 2).fst", "`._1`, `._2`", "(1, 2)._1")
  mends("fiber", "[1, 2]", "`::` and `Nil`", "(1 :: 2 :: Nil)")
  mends("fiber", "val x = 5; if (x = 5) 1 else 0", "`==` for `=`", "val x = 5; if (x == 5) 1 else 0")
  mends("fiber", "if 1 == 0 then 1 else 2", "without `then`", "if (1 == 0) 1 else 2")
  mends("fiber", "val f = fun x -> x; 1", "without `fun`", "val f = x => x; 1")
  mends("fabric", "var x = 1; x := 2", "`=` for `:=`", "var x = 1; x = 2")
  mends("fabric", "def f(): Int = 1; x => x", "parentheses and a type", "def f(): Int = 1; (x: Int) => x")
  mends("ku-stfae", "{a: 1}.a", "`=` for `:`", "{a= 1}.a")
  mends("xfiber", "vcc k => k(1)", "`vcc x; e`", "vcc k; k(1)")
  mends("ku-tfae", "(x: Int) => x", "`Number` for `Int`", "(x: Number) => x")
end)

describe("no guess is made at", function()
  mends("fabric", "var x = 1; x += 1", "`+=` is not in fabric", nil)
  mends("fiber", "2 ** 3", "`**` is not in fiber", nil)
  mends("ku-vae", "val x = 3; x - 1", "`-` is not in ku-vae", nil)
  mends("xfiber", "try 1 catch { case e => e }", "`case` is not in xfiber", nil)
  mends("fabric", "var i = 0; while (i < 3) { i = i + 1 }", "`while` is not in fabric", nil)
  mends("srbfae", "new Box(1)", "`new` is not in srbfae", nil)
  mends("fiber", ("val x = 1\n"):rep(120) .. "x", "the end of a line does not stand for `;`", nil)
end)

describe("a run's failure is explained for", function()
  mends("fiber", "val f = n => f(n); f(1)", "for recursion, write `def f(x, …) = e;`", nil)
  mends("fabric", "val f = (n: Int) => f(n); f(1)", "for recursion, write `def f(", nil)
  mends("ku-fae", "val f = n => f(n); f(1)", "not in scope in its own definition", nil)
  mends("fvae", "{ val f = { y => x }; { val x = 1; f(2) } }", "the `x` at 1:29 is not in scope here: scope is static", nil)
  mends("fiber", "List(1, 2)", "`::` and `Nil`", "(1 :: 2 :: Nil)")
  mends("fiber", "List(f(1, 2))", "`::` and `Nil`", nil)
  mends("fiber", "nil", "as `Nil`", "Nil")
  mends("xfiber", "True", "as `true`", "true")
  mends("fabric", "True", "as `true`", "true")
  mends("bfae", "box(1)", "as `Box`", "Box(1)")
  mends("fiber", "val xs = Nil; xs == Nil", "`.isEmpty`", "val xs = Nil; xs.isEmpty")
  mends("fiber", "(1 :: Nil).head()", "without `()`", "(1 :: Nil).head")
  mends("xfiber", "try 1 / 0 catch (e => 1)", "not a thrown value", nil)
  mends("xfiber", "def f(x) = 1 / x; try f(0) catch (e => 1)", "not a thrown value", nil)
end)
-- stylua: ignore end

describe("a hint", function()
  it("does not speak of static scope outside a function, or where scope is dynamic", function()
    assert.equal("the `x` at 1:8 is not in scope here", (help("vae", "({ val x = 1; x } + x)")))
    assert.equal(
      "the `x` at 1:6 is not in scope here",
      (help("ku-fae", "(val x = 1; x) + (val y = 1; x)"))
    )
    assert.not_matches("static", (help("fabric", "def f(): Int = { var s = 0; s; s }; 1")))
    assert.is_nil((help("ku-fvae-ds", "(val x = 1; y => x)(2)")))
  end)

  it("does not speak of `try` for an error outside one", function()
    assert.is_nil((help("xfiber", "(try 1 catch (e => 2)) + 1 / 0")))
    assert.is_nil((help("xfiber", "try throw 1 catch x => throw 2")))
  end)

  it("names the one of two parents that has the form", function()
    local both = pl.language {
      extends = "ae",
      with = "vae",
      rules = { expr = { form("val", "{ val $name $expr; $expr }", ast.Val) } },
    }
    assert.matches(" in vae$", (help(both, "{ val x = 1; x }")))
  end)

  it("calls a program valid in a typed language only if it is well typed there", function()
    assert.matches("valid in ku%-trfae$", (help("ku-tifae", "(f: Number => Number) => f")))
    assert.not_matches("valid in", help("ku-tifae", "(f: Number => Number) => f + 1") or "")
  end)

  it("points at a binder that comes after the name's uses", function()
    local where = form("where", "[$expr where $name = $expr]", pl.kit.pick(ast.Val, 2, 3, 1))
    local lang = pl.language { extends = "vae", rules = { expr = { where } } }
    assert.equal("the `x` at 1:11 is not in scope here", (help(lang, "([x where x = 1] + x)")))
  end)

  it("gives no place for a binder whose name is also a type's", function()
    local src = "{ { type Box { case Box(Int) } 1 }; Box(1) }"
    assert.equal("the program binds `Box`, but that is not in scope here", (help("fabric", src)))
  end)

  it("suggests a variant for a misspelt case", function()
    local src = "enum T { case Leaf() }; Leaf() match { case Laef() => 1 }"
    assert.equal("did you mean `Leaf`?", (help("ku-atfae", src)))
  end)

  it("suggests a built-in type for a misspelt one", function()
    for written, meant in pairs { Intt = "Int", int = "Int", Bool = "Boolean", Unti = "Unit" } do
      assert.equal(
        ("did you mean `%s`?"):format(meant),
        (help("fabric", "(x: " .. written .. ") => x"))
      )
    end
    assert.equal("did you mean `Number`?", (help("ku-atfae", "(x: Numbr) => x")))
    assert.equal("did you mean `Number`?", (help("ku-ptfae", "(x: Numbr) => x")))
  end)

  it("names no language but a parent or a child", function()
    assert.equal("`throw` is not in fiber, but in xfiber", (help("fiber", "throw 1")))
    assert.not_matches("fiber", pl.diagnose(raised(pl.run, with, "if (true) 1 else 2")))
    assert.not_matches(
      "ku%-",
      pl.diagnose(raised(pl.run, pl.language { name = "ae", extends = "ae" }, "1 + 2"))
    )
  end)

  it("tells a program that it is of another course's language of the same name", function()
    assert.matches("a program of `ku%-fae`", raised(pl.run, "fae", "x => x").message)
    assert.matches(
      "a program of `f1vae`",
      raised(pl.run, "ku-f1vae", "def f x = x endef f(1)").message
    )
  end)

  it("says so if it is the prelude that lacks a `;`", function()
    local err = raised(pl.run, "fiber", "a", { prelude = "val a = 1" })
    assert.matches("the prelude does not end with `;`", err.message, 1, true)
  end)

  it("edits only the program when there is a prelude", function()
    local context = failure.context(raised(pl.run, "fiber", "f(1 2)", { prelude = "val f = 1;" }))
    assert.matches("f%(1, 2%)$", (edits.apply(context.text, context.edits)))
  end)
end)

describe("a language's own hint", function()
  local function language(...)
    return pl.language { extends = "vae", hints = { ... } }
  end

  it("is given only if what it writes parses", function()
    local lang = language { find = "(%w+)%+%+", write = "(%1 + 1)", say = "there is no `++`" }
    assert.same(
      { "there is no `++`", "{ val x = 1; (x + 1) }" },
      { help(lang, "{ val x = 1; x++ }") }
    )
    assert.not_equal("there is no `++`", (help(lang, "{ val x++ = 1; x }")))
  end)

  it("is inherited, and can be about a kind of failure", function()
    local parent = language { find = "pi", error = "free identifier", say = "use 3" }
    assert.equal("use 3", (help(pl.language { extends = parent }, "(1 + pi)")))
    assert.is_nil((help(parent, "{ val pi = 3; (1 + tau) }")))
  end)

  it("is refused if it is malformed", function()
    assert.matches("`hints` must be a list", raised(language, { find = "x" }))
    assert.matches("did you mean `write`", raised(language, { find = "x", say = "", writ = "" }))
    assert.matches("in the hint for `%(`", raised(pl.run, language { find = "(", say = "" }, "1 1"))
  end)
end)

describe("programs that are broken by one token", function()
  for _, name in ipairs(pl.languages()) do
    it("get a repair more often than not in " .. name .. ", and each repair parses", function()
      local mistakes, repaired = slips(name, 20, 314)
      for _, text in ipairs(repaired) do
        assert.is_true((pcall(pl.parse, name, text)), text)
      end
      assert.is_true(mistakes >= 10 and #repaired > mistakes / 2)
    end)
  end
end)
