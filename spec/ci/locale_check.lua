-- In Latin-1, and in UTF-8 on macOS, some bytes of other characters count as letters.

local shell = require("spec.support.shell")

local SCRIPT = [[
  assert(os.setlocale("latin1", "ctype") and ("λ"):find("%a"))
  local pl = require("plkit")
  local lambda = pl.kit.form("fun", "λ$name.$expr", pl.ast.Fun)
  local language = pl.language { extends = "fae", rules = { expr = { lambda } } }
  print(pl.run(language, "λx.λy.x"), pl.unparse(language, "λ x . 1"))
]]

describe("a grammar", function()
  it("does not depend on the locale", function()
    local folder <close> = shell.scratch()
    local command = "localedef -f ISO-8859-1 -i de_DE %s/latin1 && LOCPATH=%s %s -e %s"
    command = command:format(folder.path, folder.path, shell.LUA, shell.quote(SCRIPT))
    assert.same({ "<function>\tλx.1\n", "", 0 }, { shell.run(command) })
  end)
end)
