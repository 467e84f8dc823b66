local json = require("dkjson")
local shell = require("spec.support.shell")

local function run(lang, src, ...)
  local output, _, status = shell.plkit { "run", "--json", "-l", lang, "-e", src, ... }
  local object, after = json.decode(output)
  assert.equal("\n", output:sub(after))
  return object, status
end

describe("plkit run --json", function()
  it("gives the value, and the type if that was checked", function()
    assert.same({ { value = "(3)" }, 0 }, { run("mvae", "(1 + 2)") })
    assert.same({ { value = "3", type = "Int" }, 0 }, { run("fabric", "1 + 2") })
    assert.same({ { value = "3" }, 0 }, { run("fabric", "1 + 2", "--no-typecheck") })
  end)

  it("gives a failure with its place, and exits with 1", function()
    local err = {
      kind = "free identifier",
      message = "free identifier: q",
      name = "<expr>",
      line = 2,
      column = 2,
    }
    assert.same({ { error = err }, 1 }, { run("vae", "(1 +\n q)") })
    assert.equal("syntax error", run("ae", "\xFF").error.kind)
    assert.equal("type error", run("fabric", "1 + true").error.kind)
  end)

  it("holds the program's output, also before a failure", function()
    local imp = "examples/languages/imp.lua"
    assert.equal("1\n", run(imp, "print 1").output)
    local failed = run(imp, "print 1; print q")
    assert.same({ "1\n", "free identifier" }, { failed.output, failed.error.kind })
  end)

  it("prints no object after wrong usage", function()
    local output, _, status = shell.plkit { "run", "--json", "-l", "java", "-e", "1" }
    assert.same({ "", 2 }, { output, status })
  end)
end)
