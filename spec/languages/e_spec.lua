local pl = require("plkit")

require("spec.support.both")("e", function(run, test, testExc)
  describe("arithmetic", function()
    test(run("((6 * 7) - (1 + 1))"), "40")
    test(run("1 + 2 * 3 - 8 / 2 / 2"), "5")
    test(run("(-7 / 2)"), "-3")
    test(run("(7 / -2)"), "-3")
    test(run("(4611686018427387904 + 4611686018427387903)"), "9223372036854775807")
    test(run("(9223372036854775807 - 9223372036854775806)"), "1")
    test(run("(-9223372036854775808 / 2)"), "-4611686018427387904")
    test(run("(-4611686018427387904 / -1)"), "4611686018427387904")
    testExc(run("(1 / 0)"), "division by zero")
    testExc(run("(9223372036854775807 + 1)"), "integer overflow")
    testExc(run("(-9223372036854775808 - 1)"), "integer overflow")
    testExc(run("(3037000500 * 3037000500)"), "integer overflow")
    testExc(run("(-9223372036854775808 / -1)"), "integer overflow")
    testExc(run("9223372036854775808"), "outside the range")
  end)

  describe("conditionals and bindings", function()
    test(run("(if0 0 1 (1 / 0))"), "1")
    test(run("(if0 -1 (1 / 0) 2)"), "2")
    test(run("if 9223372036854775807 = 0 then 1 else 2"), "2")
    test(run("(let n := 1 in (if0 n (n + 1) (n - 3)))"), "-2")
    test(run("let letter := 2 in let letter := letter * 3 in letter"), "6")
    testExc(run("(if0 (letfun (⋆ = (x) => x) in ⋆) 1 2)"), "not a number: <function>")
    testExc(run("(let a_b := 1 in a_b)"), "syntax error")
    testExc(run("1 + let x := 1 in x"), "syntax error")
  end)

  describe("functions", function()
    test(run("(letfun in 5)"), "5")
    test(run("(letfun (★ = (x) ⇒ x) in ☆)"), "<function>")
    test(run("letfun (dec x := x - 1) in let n := dec(10) in dec(n * 3)"), "26")
    test(run("let k := 1 in letfun (f x := x + k) in let k := 100 in f(k)"), "101")
    test(
      run("letfun (even n := if0 n 1 (odd(n - 1))) (odd n := if0 n 0 (even(n - 1))) in odd(7)"),
      "1"
    )
    test(run("let k := 5 in letfun (a n := if0 n k (b(n - 1))) (b n := 1 + a(n)) in a(3)"), "8")
    testExc(run("(letfun (f = (x) => 1) memo: (f = (x) => 2) in 0)"), "duplicate functions: f")
  end)

  describe("order", function()
    testExc(run("(1(q))"), "not a closure")
    testExc(run("(p * q)"), "free identifier: p")
    testExc(run("(0 * q)"), "free identifier: q")
    testExc(run("(letfun (f x := x) in f) / 0"), "not a number")
    testExc(run("let unused := 1 / 0 in 1"), "division by zero")
  end)

  describe("memo: never changes an answer", function()
    test(
      run("letfun (adder k := letfun memo:(add x := x + k) in add) in adder(1)(5) * adder(2)(5)"),
      "42"
    )
    test(run("letfun memo:(f x := x + 1) memo:(g x := x + 2) in f(1) * g(1)"), "6")
    test(run("letfun memo:(at3 f := f(3)) (a x := x + 1) (b x := x * 2) in at3(a) * at3(b)"), "24")
    test(run("letfun memo:(k x := letfun (c y := x - y) in c) in k(5)(1) * k(5)(2)"), "12")
  end)
end)

for _, evaluator in ipairs { "vm", "rules" } do
  describe("memoization on the " .. evaluator, function()
    local FIB =
      "letfun memo:(fib n := if n = 0 then 0 else if n - 1 = 0 then 1 else fib(n - 1) + fib(n - 2)) in "

    local function assert_steps(steps, src, memo)
      assert.is_string(pl.run("e", src, { steps = steps, memo = memo, evaluator = evaluator }))
      local _, err =
        pcall(pl.run, "e", src, { steps = steps - 1, memo = memo, evaluator = evaluator })
      assert.equal("step limit", err.kind)
    end

    it("makes fib(n) take 2n - 1 calls", function()
      assert_steps(179, FIB .. "fib(90)")
    end)

    it("is off with memo = false", function()
      assert_steps(177, FIB .. "fib(10)", false)
    end)

    it("keeps a table between calls", function()
      assert_steps(20, FIB .. "fib(10) + fib(10)")
    end)

    it("starts a fresh table at each evaluation of the letfun", function()
      assert_steps(40, "letfun (go u := " .. FIB .. "fib(10)) in go(0) + go(0)")
    end)

    it("finds arguments that are too wide to be small", function()
      local call = "f(9223372036854775807)"
      assert_steps(3, "letfun (id x := x) memo:(f x := id(x) - 1) in " .. call .. " - " .. call)
    end)

    it("records neither a closure as the argument nor one as the result", function()
      assert_steps(4, "letfun (id x := x) memo:(f g := g(1)) in f(id) + f(id)")
      assert_steps(6, "letfun (id x := x) memo:(f x := id(id)) in f(1)(1) + f(1)(1)")
    end)
  end)
end
