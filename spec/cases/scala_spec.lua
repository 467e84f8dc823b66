local scala = require("plkit.cases.scala")

local function only(text)
  local entries = scala.read(text)
  assert.equal(1, #entries)
  return entries[1].case
end

describe("the Spec.scala reader", function()
  for text, case in pairs {
    ['test(run("1"), "1")'] = { src = "1", value = "1" },
    ['test(run("x"), List(1, -2))'] = { src = "x", value = { 1, -2 } },
    ['test(run("x"), List())'] = { src = "x", value = {} },
    ['test(run("x"), List[Int]())'] = { src = "x", value = {} },
    ['test (\n run("x") /* why */ , // so\n Nil,\n)'] = { src = "x", value = {} },
    ['test(Implementation.run("x"), -3)'] = { src = "x", value = -3 },
    ['testExc(run("x"), "")'] = { src = "x", error = "" },
    ['test(run("a\\n\\t\\"\\\\\\u22c6"), "")'] = { src = 'a\n\t"\\⋆', value = "" },
    ['test(run("""a "b"\n \\n // c"""), """"q"""")'] = { src = 'a "b"\n \\n // c', value = '"q"' },
    ['test(run("""a\n   |b""".stripMargin + " c ".trim), "")'] = { src = "a\nbc", value = "" },
  } do
    it("reads " .. text:gsub("%s+", " "), function()
      assert.same(case, only(text))
    end)
  end

  it("takes nothing in comments, strings, definitions or longer names for a test", function()
    assert.same(
      {},
      scala.read([[
      // test(run("1"), "1")
      /* /* nested */ test(run("1"), "1") */
      val s = "test(run(\"1\"), \"1\")"; val q = '"'; val t = """ test(1) """
      def test(a: Any) = contest(a) + testing(a)
    ]])
    )
  end)

  it("reports each test that it cannot read, with its line", function()
    local entries = scala.read(
      'class S {\n test(run(p), "1")\n\n test(run(s"$x"), "1"); test(run("1"), f(2))\n test(run("1), "1")\n test(run("2"), "2") }'
    )
    local seen = {}
    for i, entry in ipairs(entries) do
      seen[i] = entry.line .. (entry.problem and " skipped" or " read")
    end
    assert.same({ "2 skipped", "4 skipped", "4 skipped", "5 skipped", "6 read" }, seen)
  end)
end)

---The program of each test, or else why it is skipped.
local function programs(text)
  local found = {}
  for i, entry in ipairs(scala.read(text)) do
    found[i] = entry.case and entry.case.src or { entry.problem }
  end
  return found
end

local function program_of(expression)
  local prefix = 'val a = "x"; val n: Int = 3\n'
  return programs(("%stest(run(%s), 0)"):format(prefix, expression))[1]
end

describe("a Scala test", function()
  for text, case in pairs {
    ['test(eval("x"), "1", weight = 1 + 1,)'] = { call = "eval", src = "x", value = "1" },
    ['test(run("x"), 1, 5)'] = { src = "x", value = 1 },
    ['testExc(run("x"))'] = { src = "x", error = true },
    ['testExc(run("x"), weight = 2)'] = { src = "x", error = true },
    ['testExc(run("x"), 2)'] = { src = "x", error = true },
    ['testExc(run("x"), "no", 2)'] = { src = "x", error = "no" },
    ['test(ids(Expr("x")), Set("a", "b",))'] = {
      call = "ids",
      src = "x",
      value = { a = true, b = true },
    },
    ['test(run("x"), Set.empty[String])'] = { src = "x", value = {} },
    ['test(f("x", "y"), List("1", "2"))'] = {
      call = "f",
      src = "x",
      more = { "y" },
      value = { "1", "2" },
    },
  } do
    it("may be " .. text, function()
      assert.same(case, only(text))
    end)
  end

  for _, text in ipairs {
    'test(run("x"))',
    'test(run(), "1")',
    'test(run(1), "1")',
    'test(run("x"), "1", "2")',
    'test(run("x").trim, "1")',
    'test(run("x"), 1.5)',
    'test(run("x"), 1 to 2)',
    'test { run("x") }',
  } do
    it("is skipped if it is " .. text, function()
      assert.is_nil(only(text))
    end)
  end
end)

describe("a Scala expression", function()
  for expression, text in pairs {
    ['"1" + " + 1" * 2 + a'] = "1 + 1 + 1x",
    ['("1" + a) * (n - 1)'] = "1x1x",
    ["1 + 2 + a + 1 + 2"] = "3x12",
    ["a * -1"] = "",
    ['"" * 2_000_000_000'] = "",
    ["(-7 / 2).toString + -7 % 2 + -n"] = "-3-1-3",
    ['s"$a.$$${n * 2}\\t$"$a$a"'] = 'x.$6\t"xx',
    ['s"${"}" * n} ${s"<$a>"}"'] = "}}} <x>",
    ['s"""\\n"$a"\n  |b""".stripMargin'] = '\n"x"\nb',
    ['"$a" + """$a\\n"""'] = "$a$a\\n",
    ['(-1 to n - 1).mkString("+")'] = "-1+0+1+2",
    ["(1 until n).mkString + (1 to 0).mkString(a)"] = "12",
    ['List.fill(n)(a).mkString(", ") + List(a, 1).mkString("-")'] = "x, x, xx-1",
  } do
    it(expression:gsub("%s+", " ") .. " is read", function()
      assert.equal(text, program_of(expression))
    end)
  end

  for expression, reason in pairs {
    ["a.reverse"] = "not of the form",
    ["a - a"] = "not of the form",
    ["n * a"] = "not of the form",
    ["Set(a, n).mkString"] = "not of the form",
    ['f"$n%d"'] = "of the interpolators",
    ['"\\q"'] = "an escape",
    ['s"$ "'] = "`%$` that cannot be read",
    ["a * (1 / 0)"] = "divided by zero",
    ["(65536 * 65536).toString"] = "does not fit in an Int",
    ["a * 67_108_865"] = "longer than 64 MiB",
    ["(1 to 2_000_000_000).mkString"] = "longer than 64 MiB",
    ['List.fill(2_000_000_000)("").mkString(a)'] = "longer than 64 MiB",
    [("("):rep(101) .. "a" .. (")"):rep(101)] = "nested more than 100 deep",
  } do
    it(expression:sub(1, 50) .. " skips its test", function()
      assert.matches(reason, program_of(expression)[1])
    end)
  end

  it("may not be one of too many", function()
    assert.same({ "it has more than 10000 programs" }, program_of(("a, "):rep(10001)))
  end)

  it("may be a long sum", function()
    assert.equal(99999, #program_of(("a + "):rep(99998) .. "a"))
    local numbers = {}
    for n = -1500, 99998 do
      numbers[#numbers + 1] = n
    end
    assert.equal(table.concat(numbers, " + "), program_of('(-1500 to 99998).mkString(" + ")'))
  end)

  it("shares one budget with the rest of its file #large", function()
    local found =
      programs('val a = "x" * 60_000_000\n' .. ("test(run(a), 0)\n"):rep(4) .. 'test(run("1"), 0)')
    assert.equal(60000000, #found[3])
    assert.same({ { "the file's strings come to more than 256 MiB" }, "1" }, { found[4], found[5] })
  end)
end)

describe("a Scala val", function()
  local USE = "test(run(a), 0)"

  local function after(text)
    return programs('val a = "outer"\n' .. text:gsub("USE", USE) .. "\n" .. USE)
  end

  it("may go on over lines", function()
    assert.same({ "123" }, after('val a: String =\n  "1" +\n  " 2"\n  .trim\n  + 3'))
  end)

  for _, block in ipairs {
    '{ val a = "inner"; USE }',
    'group("g") {\nval a = "inner"\nUSE\n}',
    'locally:\n  val a = "inner"\n  USE',
    'if (ok)\n  val a = "inner"\n  USE',
  } do
    it("ends with its block in " .. block:gsub("%s+", " "), function()
      assert.same({ "inner", "outer" }, after(block))
    end)
  end

  for _, block in ipairs {
    '{ var a = "1"; USE }',
    "{ val a = f(1); USE }",
    '{ val a = "1" ++ b; USE }',
    '{ val a = "1"\n  .reverse\n USE }',
    '{ val a = "1" match { case _ => "2" }; USE }',
    '{\nval a =\n  "1"\n  "2"\nUSE }',
    '{ val a: Code = "1"; USE }',
    "{ val (b, a) = pair; USE }",
    '{ def a = "1"; USE }',
    "def f(b: Int,\n      a: String) =\n{\nUSE\n}",
    "for (a <- all)\n  USE",
    "for {\n  (a, b) <- all\n} USE",
    "all.foreach { a =>\nUSE\n}",
    "all.foreach((a, b) => USE)",
    "b match { case Some(a) => f(); USE }",
  } do
    it("is hidden in " .. block:gsub("%s+", " "), function()
      local hidden = after(block)
      assert.matches("^`a`, from line %d, has a value that cannot be read$", hidden[1][1])
      assert.equal("outer", hidden[2])
    end)
  end

  it("passes on why it cannot be read", function()
    assert.same({ { "a number is divided by zero" } }, after("val b = 1 / 0\nval a = b.toString"))
  end)

  it("outlasts brackets of any depth", function()
    assert.same({ "outer" }, after(("{"):rep(5000) .. 'val a = "1"' .. ("}"):rep(5000)))
  end)
end)
