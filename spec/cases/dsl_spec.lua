local json = require("dkjson")
local raised = require("spec.support.raised")
local shell = require("spec.support.shell")

local SPEC = [[
local run, test, testExc, List = require("plkit.spec").dsl("mvae")
describe("right", function()
  test(run("(10 - (3, 5))"), List(7, 5))
  test(run("()"), Nil)
  test(run("5"), "(5)")
  testExc(run("y"), "free identifier")
  testExc(run("y"), "")
  testExc(run("1 +"), "syntax error")
end)
describe("wrong", function()
  test(run("(1 + 2)"), List(4))
  test(run("y"), List(4))
  testExc(run("1"), "")
  testExc(run("y"), "not a number")
  testExc(run("1 +"), "")
  testExc(run("(1, 2)", { memory = 10 }), "limit")
  testExc(run(42), "")
  it("inside a test", function()
    test(run("1"), List(2))
  end)
end)
]]

describe("the DSL under busted", function()
  local report

  setup(function()
    local folder <close> = shell.scratch()
    local command = "%s spec/support/busted.lua --ignore-lua --output=json %s"
    report =
      json.decode((shell.run(command:format(shell.LUA, folder.write("course_spec.lua", SPEC)))))
  end)

  local function summaries(results)
    local list = {}
    for i, result in ipairs(results) do
      list[i] = ("%d %s"):format(result.element.trace.currentline, result.name)
    end
    return list
  end

  it("makes each line a test, named after its program and placed at that line", function()
    assert.same({
      "3 right (10 - (3, 5))",
      "4 right ()",
      "5 right 5",
      "6 right y",
      "7 right y",
      "8 right 1 +",
    }, summaries(report.successes))
  end)

  it("fails with the line, the expected and the got", function()
    local messages = {}
    for i, failure in ipairs(report.failures) do
      messages[i] =
        failure.message:match("course_spec.lua:(.*)"):gsub("\n +", " | "):gsub(";.*", "")
    end
    assert.same({
      "11: (1 + 2) | expected: List(4) | got: (3)",
      "12: y | expected: List(4) | got: error 1:1: free identifier: y",
      "13: 1 | expected: a run-time error | got: (1)",
      '14: y | expected: an error that says "not a number" | got: error 1:1: free identifier: y',
      "15: 1 + | expected: a run-time error | got: error 1:3: syntax error: expected the end, found `+`",
      '16: (1, 2) | expected: an error that says "limit" | got: error memory limit: the run needs more than 10 bytes',
      "19: 1 | expected: List(2) | got: (1)",
    }, messages)
  end)

  it("never takes a Lua error for the program's", function()
    assert.same({ "17 wrong 42" }, summaries(report.errors))
  end)
end)

describe("the DSL", function()
  local run, test, testExc = require("plkit.spec").dsl("fae", { steps = 1000 })

  it("fails a program that loops", function()
    assert.matches(
      "got: error [%d:]+ step limit",
      tostring(raised(testExc, run("{ x => x(x) }({ x => x(x) })"), ""))
    )
  end)

  it("refuses misuse", function()
    assert.matches("the first argument of test must be run", raised(test, "1", "1"))
    assert.matches("test needs the expected value", raised(test, run("1")))
    assert.matches("testExc needs the text of the error", raised(testExc, run("1"), nil))
  end)

  it("takes a weight, and any error but a limit when testExc has no text", function()
    test(run("1"), "1", 3)
    testExc(run("x"), "free identifier", { weight = 2 })
    testExc(run("x"))
    testExc(run("(1 +"), 2)
    assert.matches("expected: an error\n", tostring(raised(testExc, run("1"))))
    assert.matches("step limit", tostring(raised(testExc, run("{ x => x(x) }({ x => x(x) })"))))
  end)

  it("checks at once without busted", function()
    local script =
      'local run, test = require("plkit.spec").dsl("ae") test(run("1"), 1) test(run("1"), 2)'
    local _, errors, status = shell.run(shell.LUA .. " -e " .. shell.quote(script))
    assert.equal(1, status)
    assert.matches("expected: 2\n +got: 1", errors)
  end)
end)
