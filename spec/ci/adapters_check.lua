-- The guide's adapters speak the protocol. Their `run` knows only lone numbers, so each must get
-- those right and be caught on the smallest sum.

local json = require("dkjson")
local shell = require("spec.support.shell")

local function finding(lang, command)
  local report = json.decode(
    (shell.plkit { "check", lang, "--batch", "--json", "--timeout", "60", "--cmd", command })
  )
  assert.matches("^error: ", report.got)
  return report.src
end

describe("the adapter", function()
  it("for OCaml", function()
    assert.matches("^%(0 [+-] 0%)$", finding("ae", "ocaml examples/check/adapter.ml"))
  end)

  it("for Scala", function()
    local folder <close> = shell.scratch()
    assert.equal(
      0,
      select(3, shell.run(("scalac -d %s examples/check/Adapter.scala"):format(folder.path)))
    )
    assert.is_true(#finding("mvae", ("scala -cp %s Adapter"):format(folder.path)) > 1)
  end)
end)
