local pl = require("plkit")
local shell = require("spec.support.shell")
local student = require("spec.support.student")

describe("pl.check", function()
  it("reports the program, both answers, the seed, a test and a command", function()
    local report = pl.check("mvae", student("mvae", "no wrapping"), { seed = 3 })
    assert.matches("^%([-%d]+ [+-] [-%d]+%)$", report.src)
    assert.equal(pl.run("mvae", report.src), report.expected)
    assert.equal(student("mvae", "no wrapping")(report.src), report.got)
    assert.equal(('test(run("%s"), List%s)'):format(report.src, report.expected), report.test)
    assert.equal(("plkit derive -l mvae -e '%s'"):format(report.src), report.derive)
    assert.equal(3, report.seed)
  end)

  it("ignores blanks around a value, and takes nil for an error", function()
    local report = pl.check("vae", function(src)
      local ran, value = pcall(pl.run, "vae", src)
      return ran and " " .. value .. "\n" or nil
    end, { count = 100 })
    assert.is_true(report.passed)
    assert.is_true(report.values > 50 and report.values < 100)
  end)

  it("compares the kinds of errors only when asked", function()
    local late = student("mrfvae", "callee is checked last")
    assert.is_true(pl.check("mrfvae", late, { count = 200 }).passed)
    local report = pl.check("mrfvae", late, { errors = true })
    assert.same(
      { "error: not a closure", "error: free identifier" },
      { report.expected, report.got }
    )
    assert.matches('^testExc%(run%("%d%(%a%)"%), "not a closure"%)$', report.test)
  end)

  it("reports a function that hangs, even one that catches errors", function()
    local report = pl.check("ae", function()
      while true do
        pcall(string.len, "")
      end
    end, { timeout = 0.02 })
    assert.same({ "0", "hang: no answer in 0.02 s" }, { report.src, report.got })
  end)

  it("says so when a wrong answer does not come again", function()
    local calls = 0
    local report = pl.check("ae", function(src)
      calls = calls + 1
      return calls == 5 and "wrong" or pl.run("ae", src)
    end, { count = 10 })
    assert.same({ false, "wrong" }, { report.passed, report.got })
    assert.matches("Does it keep state", report.note)
  end)
end)

-- A command must not inherit the sanitizers' runtime from plkit.
local UNSANITIZED = "unset LD_PRELOAD; "

describe("plkit check", function()
  local PYTHON = "python3 examples/check/fae.py"

  it("catches the example's bug", function()
    local output, errors, status =
      shell.plkit { "check", "fae", "--batch", "--cmd", UNSANITIZED .. PYTHON }
    assert.same({ "", 1 }, { errors, status })
    assert.equal(shell.read("docs/checking.md"):match("\n(Found a disagreement.-\n)```"), output)
  end)

  it("passes the mended example, and says how many programs gave values", function()
    local output, _, status = shell.plkit {
      "check",
      "fae",
      "--batch",
      "--count",
      "200",
      "--cmd",
      UNSANITIZED .. PYTHON .. " --mended",
    }
    assert.matches(
      "^No disagreement on 200 programs, of which 1%d%d gave values %(seed 1%)%.\n$",
      output
    )
    assert.equal(0, status)
  end)
end)
