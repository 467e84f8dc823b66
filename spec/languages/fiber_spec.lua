local says = require("spec.support.says")

require("spec.support.both")("fiber", function(run, test, testExc)
  describe("integers", function()
    test(run("1 + 2 * 3 - 4 % 3"), "6")
    test(run("--2 - -2"), "4")
    test(run("(-7 / 2, -7 % 2, 7 % -2, 7 / -2)"), "(-3, -1, 1, -3)")
    test(run("4611686018427387903 + 1"), "4611686018427387904")
    test(run("-(-4611686018427387903 - 1)"), "4611686018427387904")
    test(run("-9223372036854775808 / -1"), "9223372036854775808")
    test(run("100000000000 * 100000000000 * -3"), "-30000000000000000000000")
    test(
      run("val n = 100000000000000000000007; (n / -10, -n % 10, n - n, n - (n - 1) == 1)"),
      "(-10000000000000000000000, -7, 0, true)"
    )
    test(run("000000000000000000000000012"), "12")
    testExc(run("1 / 0"), "division by zero")
    testExc(run("100000000000000000000 % 0"), "division by zero")
    testExc(run("-true"), "not a number: true")
    testExc(run("2 * Nil"), "not a number: Nil")
  end)

  describe("comparisons", function()
    for _, n in ipairs { "5", "100000000000000000000" } do
      local all = "val n = "
        .. n
        .. "; def all(a, b) = (a == b, a != b, a < b, a <= b, a > b, a >= b);"
      local negated = all:gsub("(a %p+ b)", "!(%1)")
      test(run(all .. "all(n, n)"), "(true, false, false, true, false, true)")
      test(run(all .. "all(1, n)"), "(false, true, true, true, false, false)")
      test(run(all .. "all(n, -n)"), "(false, true, false, false, true, true)")
      test(run(negated .. "all(n, n)"), "(false, true, true, false, true, false)")
      test(run(negated .. "all(1, n)"), "(true, false, false, false, true, true)")
    end
    testExc(run("true == true"), "not a number")
    testExc(run("1 < 2 < 3"), "not a number: true")
  end)

  describe("booleans", function()
    test(run("(true && 5, false || 5, false && q, true || q)"), "(5, 5, false, true)")
    test(run("true || false && false"), "true")
    test(run("if (!(true && false) && (false || !false)) 1 else q"), "1")
    test(run("if (!(false || true)) q else 2"), "2")
    testExc(run("if (0) 1 else 2"), "not a boolean: 0")
    testExc(run("if (true && 5) 1 else 2"), "not a boolean: 5")
    testExc(run("1 || true"), "not a boolean: 1")
    testExc(run("!Nil"), "not a boolean: Nil")
  end)

  describe("tuples and lists", function()
    test(run("(1, (2, 3))._2._1"), "2")
    test(run("val (a, b) = (1, 2, 3); a - b"), "-1")
    test(run("1 :: 1 + 1 :: Nil"), "(1 :: (2 :: Nil))")
    test(
      run("val l = 1 :: Nil; (l.head, l.tail, l.isEmpty, l.nonEmpty, Nil.isEmpty)"),
      "(1, Nil, false, true, true)"
    )
    testExc(run("(1, 2)._3"), "tuple too short: (1, 2)")
    testExc(run("(1, 2)._99999999999999999999"), "tuple too short")
    testExc(run("val (a, b, c) = (1, 2); a"), "tuple too short")
    testExc(run("Nil._1"), "not a tuple: Nil")
    testExc(run("(1, 2)._0"), "syntax error")
    testExc(run("val (a, a) = (1, 2); a"), "duplicate names: a")
    testExc(run("1 :: 2"), "not a list: 2")
    testExc(run("Nil.head"), "empty list")
    testExc(run("Nil.tail"), "empty list")
    testExc(run("if (3.nonEmpty) 1 else 2"), "not a list: 3")
  end)

  describe("type tests", function()
    local values = "(100000000000000000000, false, (1, 2), Nil, x => x)"
    for i, name in ipairs { "Int", "Boolean", "Tuple", "List", "Function" } do
      local expected = { "false", "false", "false", "false", "false" }
      expected[i] = "true"
      local tests = "(t(v._1), t(v._2), t(v._3), t(v._4), t(v._5))"
      test(
        run(("def t(x) = x.isInstanceOf[%s]; val v = %s; %s"):format(name, values, tests)),
        "(" .. table.concat(expected, ", ") .. ")"
      )
    end
  end)

  describe("functions", function()
    test(run("((a, b) => c => () => a - b - c)(10, 2)(1)()"), "7")
    test(run("1 + val x = 2; x * 3"), "7")
    test(run("val vcc = 1; val head = 2; val trueish = 3; vcc + head + trueish"), "6")
    test(
      run("def even(n) = n == 0 || odd(n - 1); def odd(n) = n != 0 && even(n - 1); even(9)"),
      "false"
    )
    test(
      run("def f(a, b, c, n) = if (n == 0) (a, b, c) else f(b, c, a, n - 1); f(1, 2, 3, 4)"),
      "(2, 3, 1)"
    )
    test(run("def f() = 1; (def f() = 2; f())"), "2")
    testExc(run("def f() = 1; def f() = 2; 0"), "duplicate functions")
    testExc(run("def f(a, a) = 1; 0"), "duplicate parameters")
    testExc(run("(a => a)(1, 2)"), "wrong arity")
    testExc(run("1 + x => x"), "syntax error")
    testExc(run("throw 1"), "syntax error")
  end)

  describe("order", function()
    testExc(run("1(q)"), "free identifier: q")
    testExc(run("1(2)"), "not a closure: 1")
    testExc(run("(p, q)"), "free identifier: p")
    testExc(run("p :: 2"), "free identifier: p")
    testExc(run("true + q"), "free identifier: q")
    testExc(run("p > q"), "free identifier: p")
  end)
end)

describe("fiber's hint", function()
  says("fiber", "throw 1", "`throw` is not in fiber")
end)
