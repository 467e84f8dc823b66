local pl = require("plkit")
local raised = require("spec.support.raised")
local shell = require("spec.support.shell")
local spec = require("plkit.spec")

local function failure_of(...)
  return (tostring(raised(...)):match("expected: .*"):gsub("\n +", " | "))
end

describe("an entry point", function()
  local ku, fabric = spec.names("ku-fae"), spec.names("fabric")

  it("may be a run in another language", function()
    local src = "val n = 1; val f = m => n; val n = 2; f(0)"
    ku.test(ku.eval(src), "1")
    ku.test(ku.evalDS(src), "2")
    ku.testExc(ku.evalDS("(n => m => n)(1)(2)"), "free identifier")
    assert.matches("`evalDS` takes one program, not 2", raised(ku.evalDS, "1", "2"))
  end)

  it("may give an integer, a set or a list", function()
    local vae = spec.names("ku-vae")
    vae.test(vae.countNums(vae.Expr("1 + 2")), 2)
    vae.test(vae.freeIds(vae.Expr("b + a")), vae.Set("a", "b"))
    fabric.test(fabric.check("1", "x"), fabric.List("Int", "Type error"))
    assert.equal(
      'expected: Set() | got: Set("a", "b")',
      failure_of(vae.test, vae.freeIds("b + a"), vae.Set())
    )
    assert.equal('expected: 3 | got: "3"', failure_of(vae.test, vae.eval("1 + 2"), 3))
    assert.equal(
      'expected: List("Int") | got: List("Int", "Unit")',
      failure_of(fabric.test, fabric.check("1", "()"), { "Int" })
    )
  end)

  it("gets nil from P.typeof only for a type error", function()
    fabric.testExc(fabric.check("1 +"), "syntax error")
  end)

  it("runs with the test's options and its own", function()
    fabric.test(fabric.interp("if (true) 1 else ()"), "1")
    local limited = spec.names("fabric", { steps = 10 })
    assert.matches(
      "step limit",
      failure_of(limited.testExc, limited.interp("def f(): Int = f(); f()"))
    )
  end)

  it("has the prelude only in P.library", function()
    local names = spec.names("fabric", { prelude = "def one(): Int = 1;" })
    names.test(names.lib("one()"), "Type: Int, Value: 1")
    names.test(names.run("one()"), "1")
    names.test(names.check("one()"), "Type error")
    names = spec.names("ku-fae", { prelude = "val one = 1;" })
    names.testExc(names.evalDS("one"), "free identifier")
    assert.matches("needs the course's library", tostring(raised(fabric.testExc, fabric.lib("1"))))
  end)

  it("never has its own mistake taken for the program's", function()
    local function oops()
      error("oops")
    end
    local names = spec.names(pl.language { extends = "ae", entries = { oops = oops } })
    assert.matches("oops$", raised(names.testExc, names.oops("1")))
  end)
end)

describe("spec.names under busted", function()
  it("serves as the environment, and leaves a test without its library pending", function()
    local folder <close> = shell.scratch()
    local path = folder.write(
      "course_spec.lua",
      [[
local _ENV = setmetatable(require("plkit.spec").names("fabric"), { __index = _ENV })
describe("FABRIC", function()
  test(check("1"), "Int")
  testExc(interp("1 / 0"))
  test(lib("1"), "Type: Int, Value: 1")
end)
]]
    )
    local output = shell.run(("%s spec/support/busted.lua --ignore-lua %s"):format(shell.LUA, path))
    assert.matches("2 successes / 0 failures / 0 errors / 1 pending", output)
    assert.matches("give its text as the option `prelude`", output)
  end)
end)
