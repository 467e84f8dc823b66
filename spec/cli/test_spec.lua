local shell = require("spec.support.shell")

local SCALA = [[
package course

class Spec extends SpecBase {
  val run = Implementation.run _

  test(run("(1 + (2, 3))"), List(3, 4))
  test(run("""(1 +
    1)"""),
    List(3))
  testExc(run("q # r"), "free identifier")
  test(run(program), Nil)
}
]]

local function test(content, name, ...)
  local folder <close> = shell.scratch()
  local words = table.concat({ shell.quote(folder.write(name, content):match("[^/]*$")), ... }, " ")
  return shell.run(("cd %s && %s test %s"):format(folder.path, shell.PLKIT, words))
end

describe("plkit test", function()
  it("gives file, line, expected and got, and counts what it cannot read", function()
    local expected = [[
Spec.scala:7: failed: (1 + 1)
  expected: List(3)
       got: (2)
Spec.scala:10: failed: q # r
  expected: an error that says "free identifier"
       got: error 1:3: syntax error: expected the end, found `#`
Spec.scala:11: skipped: it is not of the form test(run("…"), …) with literal arguments
1 passed, 2 failed, 1 skipped
]]
    assert.same({ expected, "", 1 }, { test(SCALA, "Spec.scala", "-l mvae") })
    assert.same(
      { expected, "", 1 },
      { test("\u{FEFF}" .. SCALA:gsub("\n", "\r\n"), "Spec.scala", "-l mvae") }
    )
  end)

  it("speaks TAP", function()
    assert.equal(
      [[
TAP version 13
1..4
ok 1 - Spec.scala:6 (1 + (2, 3))
not ok 2 - Spec.scala:7 (1 + 1)
  ---
  expected: "List(3)"
  got: "(2)"
  ...
not ok 3 - Spec.scala:10 q \# r
  ---
  expected: "an error that says \"free identifier\""
  got: "error 1:3: syntax error: expected the end, found `#`"
  ...
ok 4 - Spec.scala:11 # SKIP it is not of the form test(run("…"), …) with literal arguments
# 1 passed, 2 failed, 1 skipped
]],
      (test(SCALA, "Spec.scala", "-l mvae --tap"))
    )
  end)

  it("runs JSON Lines, each in its own language or else in that of -l", function()
    local cases =
      '{"lang": "ae", "src": "1", "value": "1"}\n\n{"src": "1", "value": "(1)"}\n{"src": "q", "error": ""}'
    assert.same({ "3 passed, 0 failed\n", "", 0 }, { test(cases, "a.jsonl", "-l mvae") })
  end)

  it("says what is wrong with each line that it skips", function()
    local output, _, status = test(
      [[
{"lang": "ae", "src": "1", "value": "1"
{"lang": "ae", "value": "1"}
{"lang": "ae", "src": "1"}
{"lang": "ae", "src": "1", "value": 1.5}
{"lang": "aee", "src": "1", "value": "1"}
{"src": "1", "value": "1"}
]],
      "a.jsonl"
    )
    assert.equal(
      [[
a.jsonl:1: skipped: it is not valid JSON
a.jsonl:2: skipped: it has no `src` string
a.jsonl:3: skipped: it must have either `value` or `error`
a.jsonl:4: skipped: its `value` is not text or whole numbers
a.jsonl:5: skipped: unknown language `aee`; did you mean `ae`?
a.jsonl:6: skipped: it has no `lang`; name one with -l LANG
0 passed, 0 failed, 6 skipped
]],
      output
    )
    assert.equal(1, status)
  end)

  it("does not take a JSON array for JSON Lines", function()
    assert.matches(
      "^a.json:1: skipped: it is a JSON array[^\n]*\n0 passed",
      (test('[\n{"src": "1"}\n]', "a.json"))
    )
  end)

  it("fails when there are no tests", function()
    assert.same(
      { "0 passed, 0 failed\n", "plkit: no tests found in Spec.scala\n", 1 },
      { test("class Spec {}", "Spec.scala", "-l ae") }
    )
  end)

  it("needs the language of a Scala file", function()
    assert.same(
      { "", "plkit: name the language of Spec.scala with -l LANG\n", 2 },
      { test(SCALA, "Spec.scala") }
    )
  end)

  it("fails a test that loops", function()
    local output =
      test('testExc(run("{ x => x(x) }({ x => x(x) })"), "")', "Spec.scala", "-l fae --steps 100")
    assert.matches("step limit.*\n0 passed, 1 failed\n$", output)
  end)
end)
