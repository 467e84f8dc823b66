-- FABRIC's syntax and evaluation. Its typing rules are in fabric_typing_spec.lua.

local pl = require("plkit")
local raised = require("spec.support.raised")

local LIST = "type List['a] { case Nil case Cons('a, List['a]) } "
local LOG = "var log = 0; def say(n: Int): Int = { log = log * 10 + n; n }; "

-- stylua: ignore
require("spec.support.both")("fabric", function(run, test, testExc)
  describe("values", function()
    test(run("-3"), "-3")
    test(run("true"), "true")
    test(run("()"), "()")
    test(run("() => 1"), "<function>")
    test(run("def f['a](x: 'a): 'a = x; f[Int]"), "<function>")
  end)

  describe("operators", function()
    test(run("1 + 2 * 3 - 4"), "3")
    test(run("10 - 3 - 2"), "5")
    test(run("-(1 + 2)"), "-3")
    test(run("4294967296 * 4294967296"), "18446744073709551616")
    test(run("-7 / 2"), "-3")
    test(run("-7 % 2"), "-1")
    test(run("7 % -2"), "1")
    test(run("1 < 2 && 2 <= 2 && 3 > 2 && 2 >= 2 && 1 == 1 && 1 != 2"), "true")
    test(run("2 < 2 || 3 <= 2 || 2 > 2 || 1 >= 2 || 1 == 2 || 1 != 1 || !true"), "false")
    test(run("true || false && false"), "true")
    test(run("false && 1 / 0 == 0"), "false")
    test(run("true || 1 / 0 == 0"), "true")
    testExc(run("1 / 0"), "division by zero")
    testExc(run("1 % 0"), "division by zero")
  end)

  describe("the order of evaluation", function()
    test(run(LOG .. "{ say(1) + say(2); say(3) <= say(4); say(5) > say(6); log }"), "123456")
    test(run(LOG .. "{ { say(1); (a: Int, b: Int) => a }(say(2), say(3)); log }"), "123")
    test(run(LOG .. "{ if (say(1) < 0) say(2) else say(3); log }"), "13")
    test(run(LOG .. "type P { case P(Int, Int) } { P(say(1), say(2)); log }"), "12")
    test(run("var x = 1; x + { x = 10; x } + x"), "21")
  end)

  describe("if", function()
    test(run("if (true) 1 else 1 / 0"), "1")
    test(run("if (false) 1 / 0 else 2"), "2")
    test(run("if (false) ()"), "()")
    test(run("var x = 0; { if (true) x = 1; if (false) x = 2; x }"), "1")
    test(run("var x = 0; { if (true) if (false) x = 1 else x = 2; x }"), "2")
  end)

  describe("variables", function()
    test(run("val x = 1; val x = x + 1; x"), "2")
    test(run("val x = 1; val f = () => x; val x = 2; f()"), "1")
    test(run("var x = 1; x = 2"), "()")
    test(run("var x: Int = 1; { x = x + 1; x }"), "2")
    test(run("var x = 1; val f = () => x; { x = 2; f() }"), "2")
    test(run("var x = 1; val f = () => x = 5; { f(); x }"), "5")
    test(run("var x = 1; val y = x; { x = 2; y }"), "1")
    test(run("val x = 1; var y = x; { y = 2; x }"), "1")
    test(run("var x = 1; ((y: Int) => { x = 2; y })(x)"), "1")
    test(run("var x = 1; { { var x = 2; x = 3 }; x }"), "1")
    test(run([[
      def counter(): () => Int = var n = 0; () => { n = n + 1; n };
      val a = counter(); val b = counter(); { a(); a(); a() * 10 + b() }]]), "31")
  end)

  describe("a lazy variable", function()
    test(run("lazy val x: Int = 1 / 0; 2"), "2")
    test(run("var n = 0; lazy val x: Int = { n = n + 1; n }; x + x + n"), "3")
    test(run("var n = 1; lazy val x: Int = n; { n = 2; x; n = 3; x }"), "2")
    test(run("val n = 1; lazy val x: Int = n; val n = 2; x"), "1")
    test(run("lazy val x: Int = y + 1; lazy val y: Int = 2; x"), "3")
    test(run(LOG .. "lazy val x: Int = say(1); { (() => x)(); (() => x)(); log }"), "1")
    test(run("var n = 0; lazy val x: Int = { n = n + 1; if (n < 3) x + 1 else 0 }; x * 10 + x"), "22")
    testExc(run("lazy val x: Int = 1 / 0; val y = x; 2"), "division by zero")
  end)

  describe("functions", function()
    test(run("((a: Int, b: Int) => a - b)(5, 3)"), "2")
    test(run("((a: Int) => (b: Int) => a - b)(5)(3)"), "2")
    test(run("def f(f: Int): Int = f; f(1)"), "1")
    test(run([[
      def even(n: Int): Boolean = n == 0 || odd(n - 1);
      def odd(n: Int): Boolean = n != 0 && even(n - 1); odd(101)]]), "true")
    test(run("def twice['a](f: 'a => 'a, x: 'a): 'a = f(f(x)); twice[Int]((n: Int) => n * 3, 1)"), "9")
  end)

  describe("variants", function()
    test(run("type T { case A case B } B match { case B => 1 case A => 2 }"), "1")
    test(run("type T { case A case B } A match { case B() => 1 / 0 case A() => 2 }"), "2")
    test(run("type T { case A(Int, Int) } A(1, 2) match { case A(x, y) => x * 10 + y }"), "12")
    test(run("type T { case A(Int) } val make = A; make(1) match { case A(x) => x }"), "1")
    test(run("type T { case A(Int) } var n = 1; val a = A(n); { n = 2; a match { case A(x) => x } }"), "1")
    test(run("type T { case A(Int) } val x = 1; A(2) match { case A(x) => x } * 10 + x"), "21")
    test(run(LIST .. [[
      def sum(l: List[Int]): Int = l match { case Nil => 0 case Cons(h, t) => h + sum(t) };
      sum(Cons[Int](1, Cons[Int](2, Nil[Int])))]]), "3")
  end)

  describe("a string", function()
    local function codes(text)
      return run(('"%s"<(c: Int, z: Int) => z * 100000 + c, 0>'):format(text))
    end
    test(codes(""), "0")
    test(codes("ab"), "9800097")
    test(codes("가"), "44032")
    test(codes("😀"), "5683255357")
    for escape, code in pairs { ["\\"] = 92, ["'"] = 39, ['"'] = 34, b = 8, f = 12, n = 10, r = 13, t = 9 } do
      test(codes("\\" .. escape), tostring(code))
    end
    test(run(LOG .. '{ "ab"<{ say(1); (c: Int, z: Int) => say(c - 94) }, say(2)>; log }'), "1243")
    test(run('val f = 5; "a"<(c: Int, z: Int) => z, f>'), "5")
    test(run('("a"<(c: Int, z: Int) => c, 0>) - 1'), "96")
    testExc(codes("\\q"), "syntax error")
    testExc(run('"a"'), "syntax error")
  end)

  describe("syntax", function()
    test(run("2 * if (false) 1 else 3 + 4"), "14")
    test(run("val iffy = 1; val lazy_ = 2; iffy + lazy_"), "3")
    test(run("val x = 1; { val x = 2; x; x }"), "1")
    test(run("type A { case A } A match { case A => 1 }"), "1")
    testExc(run("1; 2"), "syntax error")
    testExc(run("{ 1; }"), "syntax error")
    testExc(run("1 + (x: Int) => x"), "syntax error")
    testExc(run("(x) => x"), "syntax error")
    testExc(run("lazy val x = 1; x"), "syntax error")
    testExc(run("type T { } 1"), "syntax error")
    testExc(run("type T { case A() } 1"), "syntax error")
    testExc(run("def f(): Int = 1;"), "syntax error")
    for word in ("true false val var lazy def if else type case match"):gmatch("%a+") do
      testExc(run(("val %s = 1; 2"):format(word)), "syntax error")
    end
    for _, name in ipairs { "Int", "Boolean", "Unit" } do
      testExc(run(("type %s { case A } 1"):format(name)), "cannot name a new type")
    end
  end)

  describe("a duplicate", function()
    testExc(run("(x: Int, x: Unit) => 1"), "syntax error")
    testExc(run("def f(x: Int, x: Int): Int = 1; 2"), "syntax error")
    testExc(run("def f['a, 'a](): Int = 1; 2"), "syntax error")
    testExc(run("type T['a, 'a] { case A } 1"), "syntax error")
    testExc(run("type T { case A } A match { case A => 1 case A => 2 }"), "syntax error")
    testExc(run("type T { case A } type T { case B } 1"), "syntax error")
    testExc(run("type T { case A } type U { case A } 1"), "syntax error")
    testExc(run("type T { case f } def f(): Int = 1; 2"), "syntax error")
    testExc(run("lazy val f: Int = 1; def f(): Int = 1; 2"), "syntax error")
  end)

  describe("without the type check", function()
    local function interp(src)
      return run(src, { typecheck = false })
    end
    test(interp("if (true) 1 else false"), "1")
    test(interp("val x = 1; { x = 2; x }"), "2")
    testExc(interp("x"), "free identifier")
    testExc(interp("1 + true"), "not a number")
    testExc(interp("if (1) 2 else 3"), "not a boolean")
    testExc(interp("1(2)"), "not a closure")
    testExc(interp("1(1 / 0)"), "division by zero")
    testExc(interp("(() => 1)(2)"), "wrong arity")
  end)
end)

describe("a lazy variable that needs itself", function()
  it("takes a step each time that it starts again", function()
    for _, evaluator in ipairs { "vm", "rules" } do
      local opts = { steps = 100, evaluator = evaluator }
      assert.equal("step limit", raised(pl.run, "fabric", "lazy val x: Int = x; x", opts).kind)
    end
  end)
end)

describe("the prelude option", function()
  local TEXT = "val one = 1;\ndef inverse(n: Int): Int = one / n;"
  local SCALA = 'package cs320\n\nobject StdLib {\n  val code = """\n%s\n"""\n}\n'

  for name, file in pairs {
    ["lib.fabric"] = { format = "%s", line = 2 },
    ["StdLib.scala"] = { format = SCALA, line = 6 },
  } do
    local function with(text)
      return { prelude = file.format:format(text), prelude_name = name, name = "main" }
    end

    local function place(src, text)
      local err = raised(pl.run, "fabric", src, with(text))
      return { err.kind, err.name, err.line, err.column }
    end

    it("puts the definitions of " .. name .. " in scope", function()
      assert.equal("-1", pl.run("fabric", "inverse(-1)", with(TEXT)))
      assert.equal("(Int => Int)", pl.typeof("fabric", "inverse", with(TEXT)))
    end)

    it("places an error in " .. name .. " or in the program, wherever it is", function()
      assert.same({ "division by zero", name, file.line, 28 }, place("inverse(0)", TEXT))
      assert.same({ "type error", name, file.line, 28 }, place("1", (TEXT:gsub("one /", "() /"))))
      assert.same({ "type error", "main", 2, 9 }, place("1 +\ninverse(true)", TEXT))
      assert.same({ "syntax error", "main", 1, 5 }, place("1 + ?", TEXT))
    end)
  end
end)
