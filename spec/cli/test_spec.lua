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
       got: error 1:3: syntax error: expected the end, found `#`; did you mean `//` for `#`?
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
  got: "error 1:3: syntax error: expected the end, found `#`; did you mean `//` for `#`?"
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

describe("plkit test, on the wording of errors,", function()
  local OWN_WORDS = [[
testExc(run("x"), "unbound")
testExc(run("(1 +"), "parse error")
testExc(run("y"), "Free identifier")
testExc(run("{ oops }"), "bad syntax")
]]
  local NOTE =
    "note: 2 tests got an error in other words than expected; --any-error ignores the wording\n"

  it("suggests --any-error once, and passes with it", function()
    local output, _, status = test(OWN_WORDS, "Spec.scala", "-l vae")
    assert.same({ NOTE .. "2 passed, 2 failed\n", 1 }, { output:match("note: .*"), status })
    assert.matches("\n# " .. NOTE, test(OWN_WORDS, "Spec.scala", "-l vae --tap"), 1, true)
    assert.same(
      { "4 passed, 0 failed\n", "", 0 },
      { test(OWN_WORDS, "Spec.scala", "-l vae --any-error") }
    )
  end)

  it("does not suggest it for another kind, a value, a slip or other output", function()
    local cases = [[
{"src": "x", "error": "not a number"}
{"src": "1", "error": "unbound"}
{"src": "(x +", "error": "unbound"}
{"src": "x", "error": "unbound", "output": "1"}
]]
    local output = test(cases, "a.jsonl", "-l vae")
    assert.matches("0 passed, 4 failed", output)
    assert.not_matches("note", output)
  end)

  it("says what --any-error still expects", function()
    local output = test('testExc(run("x"), "bad syntax")', "Spec.scala", "-l vae --any-error")
    assert.matches("expected: a syntax error\n", output)
  end)
end)

describe("plkit test, on a file in another dialect,", function()
  local PREFIX = [[
test(run("7"), "7")
test(run("{+ 1 2}"), "3")
test(run("{with {x 1} x}"), "1")
testExc(run("{+ y 1}"), "free identifier")
]]
  local INFIX = [[
test(run("1 < 2"), "true")
test(run("val x = 2; x * x"), "4")
testExc(run("1 + y"), "free identifier")
]]

  it("gives one message, also with --any-error", function()
    for _, flags in ipairs { "-l vae", "-l vae --any-error" } do
      local output, errors, status = test(PREFIX, "Spec.scala", flags)
      assert.same({
        [[
Spec.scala: not run, as it seems to be in another dialect
  3 of the 4 programs that should run do not parse in vae
  the first is on line 2: {+ 1 2}
  syntax error
  no built-in language passes them all
0 passed, 0 failed, 4 skipped
]],
        "",
        1,
      }, { output:gsub("(syntax error)[^\n]*", "%1"), errors, status })
    end
  end)

  it("names the languages that pass it, and none that only read it", function()
    local named = "\n  fabric, fiber, ku%-rfae and xfiber each pass 3 of the 3 readable tests\n"
    assert.matches(named, (test(INFIX, "Spec.scala", "-l vae")))
    local one_wrong = INFIX:gsub('"4"', '"5"')
    assert.matches("each pass 2 of the 3", (test(one_wrong, "Spec.scala", "-l vae")))
    local two_wrong = one_wrong:gsub('"true"', '"1"')
    assert.matches("no built%-in language", (test(two_wrong, "Spec.scala", "-l vae")))
  end)

  it("sees it in JSON Lines too", function()
    local cases = ('{"lang": "ae", "src": "min(1, 2, 3)", "value": "(1)"}\n'):rep(2)
    assert.matches("\n  mvae passes 2 of the 2 readable tests\n", (test(cases, "a.jsonl")))
  end)

  it("says when the tests call another function", function()
    assert.same({
      [[
Spec.scala: not run, as it seems to be in another dialect
  it tests `exec(…)`, and only tests of `run(…)` are read
  with `run` for `exec`, fabric, fiber, ku-rfae and xfiber each pass 3 of the 3 readable tests
0 passed, 0 failed, 3 skipped
]],
      "",
      1,
    }, { test(INFIX:gsub("run", "exec"), "Spec.scala", "-l vae") })
  end)

  it("names the language that has that function as an entry point", function()
    local scala = INFIX:gsub("run", "eval")
    for _, flags in ipairs { "-l vae", "-l ku-ae" } do
      assert.matches("\n  ku%-rfae passes 3 of the 3 ", (test(scala, "Spec.scala", flags)))
    end
  end)

  it("names no language on the word of a few of its tests", function()
    local scala = 'test(eval("1"), "1") test(eval(a), "1") test(eval(b), "1")'
    assert.matches("are read\n0 passed", (test(scala, "Spec.scala", "-l vae")))
  end)

  it("is one failed test in TAP, and the other files still run", function()
    local folder <close> = shell.scratch()
    local other = folder.write("b.jsonl", '{"src": "1", "value": "1"}')
    local output, _, status = test(PREFIX, "Spec.scala", shell.quote(other), "-l vae --tap")
    assert.matches("^TAP version 13\n1%.%.2\nnot ok 1 %- Spec.scala not run, [^\n]*\n", output)
    assert.matches('\n  %-%-%-\n  message: "3 of the 4 [^\n]*"\n  %.%.%.\nok 2 ', output)
    assert.equal(1, status)
  end)

  it("does not take a few slips, or tests of syntax errors, for one", function()
    local good, slip = 'test(run("1"), "1")\n', 'test(run("(1 +"), "1")\n'
    local refused = 'testExc(run("(1 +"), "bad syntax")\n'
    for scala, totals in pairs {
      [good .. slip:rep(2)] = "1 passed, 2 failed",
      [good:rep(3) .. slip:rep(3)] = "3 passed, 3 failed",
      [good .. refused:rep(5)] = "6 passed, 0 failed",
      [good .. ('test(interp(e), "1")\n'):rep(3)] = "1 passed, 0 failed, 3 skipped",
    } do
      assert.equal(totals, test(scala, "Spec.scala", "-l vae"):match("([^\n]*)\n$"))
    end
  end)
end)

describe("the `type` of a case", function()
  it("is compared in a typed language", function()
    local cases = [[
{"src": "1 < 2", "value": "true", "type": "Boolean"}
{"src": "1 / 0", "error": "division by zero", "type": "Int"}
{"src": "1", "value": "1", "type": "Unit"}
{"src": "x", "error": "type error", "type": "Int"}
{"src": "1", "value": "1", "type": 1}
{"lang": "ae", "src": "1", "value": "1", "type": "smoke test"}
]]
    local output = test(cases, "a.jsonl", "-l fabric")
    assert.matches(
      "^a.jsonl:3: failed: 1\n  expected: 1, of type Unit\n +got: 1, of type Int\n",
      output
    )
    assert.matches(", of type unknown %(type error%)\n", output)
    assert.matches(":5: skipped: its `type` is not a string\n3 passed, 2 failed, 1 skipped", output)
  end)

  it("is written after the answer", function()
    local case = { output = "", type = "Int", value = "1", src = "1" }
    assert.equal(
      '{"src":"1","value":"1","type":"Int","output":""}',
      require("plkit.cases.jsonl").write(case)
    )
  end)
end)

describe("the `output` of a case", function()
  it("is all that the program prints, and is compared only when present", function()
    local folder <close> = shell.scratch()
    local language = folder.write(
      "echo.lua",
      [[
local pl = require("plkit")
local echo = pl.kit.primitive("echo", function(n)
  pl.kit.emit(n .. "\n")
  return n
end)
return pl.language { extends = "vae", rules = { expr = { pl.kit.form("echo", "echo($expr)", echo) } } }
]]
    )
    local cases = [[
{"src": "(echo(1) + echo(2))", "value": "3", "output": "1\n2\n"}
{"src": "(echo(1) + x)", "error": "free identifier", "output": "1\n"}
{"src": "echo(1)", "value": "1"}
{"src": "echo(1)", "value": "1", "output": ""}
]]
    assert.equal(
      [[
a.jsonl:4: failed: echo(1)
  expected: 1, after the output ""
       got: 1, after the output "1\n"
3 passed, 1 failed
]],
      (test(cases, "a.jsonl", "-l", shell.quote(language)))
    )
  end)
end)
