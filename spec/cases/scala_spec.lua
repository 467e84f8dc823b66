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
