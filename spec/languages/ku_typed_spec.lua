-- Korea University's typed languages: each rule, and the course's words for each premise that fails.

local both = require("spec.support.both")
local typing = require("spec.support.typing")

-- stylua: ignore start
both("ku-tfae", function(run, test, testExc)
  test(run("val x = 2; x * 3 + 1"), "7: Number")
  test(run("(x: Number) => x"), "<function>: Number => Number")
  test(run("val x = 1; val f = (y: Number) => x; val x = 2; f(0)"), "1: Number")
  test(run("((f: Number => Number) => 1)(2)", { typecheck = false }), "1")
  testExc(run("x => x"), "parse error")
end)

describe("typing in ku-tfae:", function()
  local has_type, refuses = typing("ku-tfae")
  local F = "val f = (x: Number) => x; "
  has_type("(f: Number => Number => Number) => f(1)", "(Number => Number => Number) => Number => Number")
  has_type("(f: (Number => Number) => Number) => 1", "((Number => Number) => Number) => Number")
  has_type("val x = 1; val x = (y: Number) => x; x", "Number => Number")
  refuses("(x: Number) => y", "free identifier: y")
  for _, operator in ipairs { "+", "*" } do
    refuses(F .. "f " .. operator .. " y", "type mismatch: Number => Number != Number")
    refuses(F .. "1 " .. operator .. " f", "type mismatch: Number => Number != Number")
  end
  refuses("1(y)", "not a function type: Number")
  refuses(F .. "f(f)", "type mismatch: Number => Number != Number")
end)

both("ku-trfae", function(run, test, testExc)
  test(run("def f(n: Number): Number = if (n <= 0) 1 else n * f(n - 1); f(5)"), "120: Number")
  test(run("val x = false || -7 / 2 == -3; x"), "true: Boolean")
  testExc(run("1 % 0"), "invalid operation: 1 % 0")
end)

describe("typing in ku-trfae:", function()
  local has_type, refuses = typing("ku-trfae")
  for operators, result in pairs { ["- / %"] = "Number", ["== != < <= > >="] = "Boolean" } do
    for operator in operators:gmatch("%S+") do
      has_type(("1 %s 0"):format(operator), result)
      refuses(("true %s 1"):format(operator), "type mismatch: Boolean != Number")
      refuses(("1 %s true"):format(operator), "type mismatch: Boolean != Number")
    end
  end
  has_type("!true && false || true", "Boolean")
  has_type("def f(f: Number): Boolean = f < 1; f", "Number => Boolean")
  refuses("true && 5", "type mismatch: Number != Boolean")
  refuses("if (1) y else 3", "type mismatch: Number != Boolean")
  refuses("if (true) 1 else false", "type mismatch: Number != Boolean")
  refuses("def f(x: Number): Number = true; y", "type mismatch: Boolean != Number")
  refuses("def f(x: Number): Number = 1; x", "free identifier: x")
end)

local AB = "enum T { case A(); case B(Number, Boolean) }; "

both("ku-atfae", function(run, test, testExc)
  test(run("((a: Number, b: Number) => a - b)(5, 3)"), "2: Number")
  test(run("def f(): Number = 1; f()"), "1: Number")
  test(run(AB .. "B(1, true) match { case B(n, b) => if (b) n else 0; case A() => 2 }"), "1: Number")
  test(run(AB .. "val make = A; make() match { case B(n, b) => 1 / 0; case A() => 2 }"), "2: Number")
  test(run([[
    enum L { case N() case C(Number, L) }
    def sum(l: L): Number = l match { case N() => 0 case C(h, t) => h + sum(t) }
    sum(C(1, C(2, N())))]]), "3: Number")
  test(run("val x = 5\n- 1\nx"), "4: Number")
  test(run("((x: Number, x: Boolean) => x)(1, true)"), "true: Boolean")
  test(run("enum T { case A(); case A(Number) }; A(1) match { case A(n) => n }"), "1: Number")
  test(run(AB .. "B", { typecheck = false }), "<constructor: B>")
  test(run(AB .. "B(1, true)", { typecheck = false }), "B(1, true)")
  test(run(AB .. "A()", { typecheck = false }), "A()")
  testExc(run(AB .. "{ (t: T) => 1 }(B(1 / 0, 2 % 0 < 1))"), "invalid operation: 1 / 0")
  testExc(run("(x: Number, x: Number) => x"), "duplicate parameter")
  testExc(run(AB .. "A() match { case A() => 1; case B(x, x) => 2 }"), "duplicate parameter")
  testExc(run("enum T { case A(); case A() }; 1"), "duplicate variant")
  testExc(run("enum T { }; 1"), "parse error")
  testExc(run("1 + if (true) 1 else 2"), "parse error")
end)

describe("typing in ku-atfae:", function()
  local has_type, refuses = typing("ku-atfae")
  local MATCH = AB .. "A() match "
  has_type("() => 1", "() => Number")
  has_type("(f: Number => Number, b: Boolean) => b", "(Number => Number, Boolean) => Boolean")
  has_type("(f: () => Number) => 1", "(() => Number) => Number")
  refuses("(x: T) => y", "invalid type name: T")
  refuses("def f(x: T): U = y; 1", "invalid type name: T")
  refuses("def f(): U = y; 1", "invalid type name: U")
  refuses("def f(): Number = true; 1", "type mismatch: Boolean != Number")
  refuses("1()", "not a function type: Number")
  refuses("(() => 1)(y)", "arity mismatch: 0 != 1")
  refuses(AB .. "B(true, y)", "type mismatch: Boolean != Number")
  refuses(AB .. "B(1, 2)", "type mismatch: Number != Boolean")
  refuses(AB .. "enum T { case C(U) }; 1", "already defined type: T")
  refuses("enum T { case A(U) }; 1", "invalid type name: U")
  refuses(AB .. "A()", "invalid type name: T")
  refuses(AB .. "B", "invalid type name: T")
  refuses(AB .. "enum U { case C() }; B(1, true) match { case A() => A(); case B(x, y) => C() }", "type mismatch: T != U")
  refuses("1 match { case A() => 1 }", "not a variant")
  refuses(MATCH .. "{ case C() => 1; case A(x) => 1; case A() => 1 }", "duplicate case A for T")
  refuses(MATCH .. "{ case A(x) => 1; case C() => 1 }", "unknown case C for T")
  refuses(MATCH .. "{ case A(x) => 1 }", "missing case B for T")
  refuses(MATCH .. "{ }", "missing case A for T")
  refuses(MATCH .. "{ case A() => y; case B(x) => 1 }", "arity mismatch (2 != 1) in case B for T")
  refuses(MATCH .. "{ case A() => 1; case B(n, b) => b }", "type mismatch: Number != Boolean")
  refuses("enum T { case A() case B() case C() } A() match { case A() => 1 case B() => true case C() => y }", "free identifier: y")
end)

both("ku-ptfae", function(run, test, testExc)
  test(run("val id = forall[T] (x: T) => x; id[Number => Number](id[Number])(1)"), "1: Number")
  test(run("val x = 1; val f = forall[T] x; val x = 2; f[Number]"), "1: Number")
  test(run("val x = 1 x"), "1: Number")
  test(run("val f = forall[T] y; 1", { typecheck = false }), "1")
  testExc(run("(forall[T] y)[Number]", { typecheck = false }), "free identifier: y")
end)

describe("typing in ku-ptfae:", function()
  local has_type, refuses = typing("ku-ptfae")
  has_type("forall[T] 1", "[T](Number)")
  has_type("forall[T] forall[U] (x: T) => (y: U) => x", "[T][U](T => U => T)")
  has_type("(f: [T] T => T) => f[Number]", "([T](T => T)) => Number => Number")
  has_type("((f: [T] T => T) => 1)(forall[U] (x: U) => x)", "Number")
  has_type("(forall[T] (x: [T] T) => (y: T) => 1)[Number]", "([T](T)) => Number => Number")
  has_type("val f = forall[T] forall[U] (x: T) => (y: U) => x; forall[U] f[U]", "[U][T0](U => T0 => U)")
  has_type("val f = forall[T] forall[U] (x: T) => (y: U) => x; forall[U] forall[T0] f[U => T0]",
    "[U][T0][T1]((U => T0) => T1 => U => T0)")
  -- The course's flaw: the expected type's free T is captured.
  has_type("val id = forall[T] (x: T) => x; forall[T] ((f: [U] U => T) => 1)(id)", "[T](Number)")
  refuses("(x: T) => y", "unknown type: T")
  refuses("forall[T] forall[T] 1", "already defined type: T")
  refuses("1[T]", "not a polymorphic type: Number")
  refuses("(forall[T] 1)[U]", "unknown type: U")
  refuses("(forall[T] (x: T) => x)(1)", "not a function type: [T](T => T)")
  refuses("forall[T] forall[U] (x: T) => ((y: U) => y)(x)", "type mismatch: T != U")
  refuses("((f: [T] T => T) => 1)(forall[U] (x: U) => 1)", "type mismatch: [U](U => Number) != [T](T => T)")
end)

both("ku-stfae", function(run, test, testExc)
  test(run("{}"), "{}: {}")
  test(run("{ 1 }"), "1: Number")
  test(run("{b = 1, a = {c = 2}}"), "{b=1, a={c=2}}: {b: Number, a: {c: Number}}")
  test(run("val r: Top = {e = 1, d = 2, c = 3, b = 4, a = 5}; r"), "{e=1, d=2, c=3, b=4, a=5}: Top")
  test(run("val r: {a: Number} = {a = 1, b = 2}; r"), "{a=1, b=2}: {a: Number}")
  test(run("{a = {b = 2}}.a.b"), "2: Number")
  test(run("exit"), "ERROR: Bot")
  test(run("{a = 1, b = exit}.a"), "ERROR: Number")
  test(run("(x: Number) => exit"), "<function>: Number => Bot")
  testExc(run("{a = x, b = y}", { typecheck = false }), "free identifier: x")
  testExc(run("{a = 1, a = 2}"), "duplicate field name")
  testExc(run("(r: {a: Top, a: Top}) => 1"), "duplicate field name")
  testExc(run("1 + val x = 1; x"), "parse error")
  testExc(run("val x = val y = 1; y; x"), "parse error")
end)

describe("typing in ku-stfae:", function()
  local has_type, refuses = typing("ku-stfae")
  local function coerced(from, to)
    return ("val f = (x: %s) => { val y: %s = x; y }; 1"):format(from, to)
  end
  -- Each is a strict subtype of the next.
  for _, pair in ipairs {
    { "Bot", "Number" },
    { "Bot", "Number => Number" },
    { "Number", "Top" },
    { "{}", "Top" },
    { "Top => Number", "Number => Number" },
    { "Number => Number", "Number => Top" },
    { "(Number => Top) => Top", "(Top => Top) => Top" },
    { "{a: Number, b: Top}", "{b: Top}" },
    { "{a: {b: Bot}}", "{a: {b: Number}}" },
  } do
    has_type(coerced(pair[1], pair[2]), "Number")
    refuses(coerced(pair[2], pair[1]), ("type mismatch: %s </: %s"):format(pair[2], pair[1]))
  end
  has_type(coerced("{a: Top, b: Number}", "{b: Number, a: Top}"), "Number")
  has_type("exit + exit * 2", "Number")
  has_type("((r: {}) => r)({a = 1})", "{}")
  refuses("{} + 1", "type mismatch: {} </: Number")
  refuses("((r: {a: Top}) => 1)({b = 1})", "type mismatch: {b: Number} </: {a: Top}")
  refuses("exit(1)", "not a function type: Bot")
  refuses("exit.a", "not a record type: Bot")
  refuses("val r: {} = {a = 1}; r.a", "no such field: a")
  refuses("{a = x, b = y}", "free identifier: x")
end)

both("ku-tifae", function(run, test, testExc)
  test(run("val id = x => x; if (id(true)) id(1) else 2"), "1: Number")
  test(run("def f(n) = if (n < 1) 0 else n + f(n - 1) f(4)"), "10: Number")
  test(run("x => x"), "<function>: [T1] { T1 => T1 }")
  testExc(run("1 / 0"), "invalid operation: 1 / 0")
  testExc(run("(x) => x"), "parse error")
  testExc(run("(x: Number) => x"), "parse error")
  testExc(run("1 + x => x"), "parse error")
end)

describe("typing in ku-tifae:", function()
  local has_type, refuses = typing("ku-tifae")
  for operators, result in pairs { ["+ * / %"] = "Number", ["== <"] = "Boolean" } do
    for operator in operators:gmatch("%S+") do
      has_type(("x => y => x %s y"):format(operator), "Number => Number => " .. result)
      refuses(("true %s 1"):format(operator), "Cannot unify Boolean and Number")
      refuses(("1 %s true"):format(operator), "Cannot unify Boolean and Number")
    end
  end
  has_type("x => y => if (x) y else 1", "Boolean => Number => Number")
  has_type("x => x(1)", "[T1] { (Number => T1) => T1 }")
  has_type("f => g => x => f(g(x))", "[T1, T2, T3] { (T2 => T3) => (T1 => T2) => T1 => T3 }")
  has_type("x => y => z => if (true) x else z", "[T1, T2] { T2 => T1 => T2 => T2 }")
  has_type("def f(x) = f(x); f", "[T1, T2] { T1 => T2 }")
  has_type("def f(x) = x; val y = f(1); f", "Number => Number")
  has_type("x => val y = x; y + 1", "Number => Number")
  has_type("val f = (x => x)(x => x); if (f(true)) f(1) else 2", "Number")
  refuses("true + y", "free identifier: y")
  refuses("if (1) 2 else y", "free identifier: y")
  refuses("if (1) 2 else 3", "Cannot unify Number and Boolean")
  refuses("if (true) false else 3", "Cannot unify Boolean and Number")
  refuses("1(true)", "Cannot unify Boolean => α₁ and Number")
  refuses("x => x(x)", "Cannot unify α₁ => α₂ and α₁")
  refuses("def f(x) = x; if (f(true)) f(1) else 2", "Cannot unify Number and Boolean")
  refuses("f => if (f(true)) f(1) else 2", "Cannot unify Number and Boolean")
  refuses("def f(x) = f(x) < 1; 2", "Cannot unify Boolean and Number")
end)
-- stylua: ignore end
