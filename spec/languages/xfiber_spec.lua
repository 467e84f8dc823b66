require("spec.support.both")("xfiber", function(run, test, testExc)
  describe("vcc", function()
    test(run("vcc k; k"), "<continuation>")
    test(run("1 + vcc k; 10"), "11")
    test(run("1 + vcc k; 10 * k(2)"), "3")
    test(run("vcc k; 0(k(3))"), "3")
    test(run("vcc k; k.isInstanceOf[Function]"), "true")
    test(
      run(
        "def each(l, f) = if (l.isEmpty) 0 else f(l.head) + each(l.tail, f); vcc k; each(1 :: 5 :: Nil, n => if (n > 2) k(n) else 0)"
      ),
      "5"
    )
    testExc(run("vcc k; k(1, 2)"), "wrong arity")
    testExc(run("vcc k; k()"), "wrong arity")
    testExc(run("(vcc k; k) + 1"), "not a number: <continuation>")
  end)

  describe("resuming after the vcc has returned", function()
    test(run("val (k, n) = (vcc k; (k, 0)); if (n < 3) k((k, n + 1)) else n"), "3")
    -- Each resumption must find all the frames under it as they were.
    for _, depth in ipairs { 3, 200 } do
      local down =
        "def down(d) = if (d == 0) (vcc k; (k, 0, 0)) else val (k, n, sum) = down(d - 1); (k, n, sum + d);"
      local main = ("val (k, n, sum) = down(%d); if (n < 2) k((k, n + 1, sum)) else sum"):format(
        depth
      )
      test(run(down .. main), tostring(3 * depth * (depth + 1) // 2))
    end
  end)

  describe("return", function()
    test(run("def f(n) = 10 * return n; f(2) + 1"), "3")
    test(run("def f() = 1 + (() => 10 * return 2)(); f()"), "3")
    test(run("def f() = 10 * (try return 1 catch e => 2); try f() + (throw 5) catch e => e"), "5")
    test(run("def f() = try return (throw 1) catch e => e + 1; f()"), "2")
    test(run("def f() = 10 * (try throw 1 catch return 7); f()"), "7")
    test(
      run(
        "def f() = val (k, n) = (vcc k; (k, 0)); 10 * return (k, n); val (k, n) = f(); if (n < 2) k((k, n + 1)) else n"
      ),
      "2"
    )
    testExc(run("return 1"), "return outside a function")
    testExc(run("try return (throw 1) catch e => e"), "return outside a function")
  end)

  describe("throw and try", function()
    test(run("try 1 catch q"), "1")
    test(run("1 + try 10 * throw 2 catch e => e * 100"), "201")
    test(run("val n = 1; try (val n = 2; throw n) catch e => (e, n)"), "(2, 1)")
    test(run("try (try throw 1 catch e => throw e + 1) catch e => e * 10"), "20")
    test(run("try (try throw 1 catch throw 2) catch e => e * 10"), "20")
    test(run("val f = try (x => throw x) catch y => 1; try f(5) catch z => z"), "5")
    test(run("1 + vcc k; 10 * (try throw 2 catch k)"), "3")
    test(
      run(
        "def down(d) = if (d == 0) (vcc k; throw 7) else 1 + down(d - 1); try down(200) catch e => e"
      ),
      "7"
    )
    testExc(run("throw (1, 2)"), "uncaught exception: (1, 2)")
    testExc(run("(try 1 catch e => 2) + throw 3"), "uncaught exception: 3")
    testExc(run("try 1 / 0 catch e => 1"), "division by zero")
    testExc(run("try throw 1 catch 2"), "not a closure: 2")
    testExc(run("try throw 1 catch () => 2"), "wrong arity")
  end)

  describe("resuming restores the handlers of the capture", function()
    test(
      run(
        "val p = try (val s = (vcc k; (k, 0)); if (s._2 == 1) throw 7 else s) catch x => (0, x); if (p._2 == 0) p._1((0, 1)) else p._2"
      ),
      "7"
    )
    test(run("try throw (vcc k; try k(1) catch e => 2) catch e => e * 10"), "10")
  end)
end)
