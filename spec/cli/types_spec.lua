local shell = require("spec.support.shell")
local terminal = require("spec.support.terminal")

local plkit = shell.plkit

local ILL_TYPED = "if (true) 1 else false"

describe("types on the command line", function()
  it("are printed by plkit type, which does not run the program", function()
    assert.same({ "Int\n", "", 0 }, { plkit { "type", "-l", "fabric", "-e", "1 / 0" } })
    assert.same({ "", "plkit: ae has no types\n", 2 }, { plkit { "type", "-l", "ae", "-e", "1" } })
  end)

  it("are checked first, unless --no-typecheck is given", function()
    for _, command in ipairs { "type", "run" } do
      local output, errors, status = plkit { command, "-l", "fabric", "-e", ILL_TYPED }
      assert.same({ "", 1 }, { output, status })
      assert.matches("^error: type error", errors)
    end
    for _, command in ipairs { "run", "derive", "step" } do
      local _, errors, status = plkit { command, "-l", "fabric", "-e", ILL_TYPED, "--no-typecheck" }
      assert.same({ "", 0 }, { errors, status })
    end
  end)

  it("are derived by derive --types", function()
    assert.matches(
      "^∅ ⊢ 1 %+ 2 : Number",
      (plkit { "derive", "--types", "-l", "ku-tfae", "-e", "1 + 2" })
    )
    assert.same(
      { "", "plkit: ae has no types\n", 2 },
      { plkit { "derive", "--types", "-l", "ae", "-e", "1" } }
    )
  end)

  it("have a line in the REPL, if they are checked", function()
    assert.matches("\nType: Int\nResult: 3\n", (plkit({ "repl", "fabric" }, "1 + 2")))
    assert.matches(
      "^[^\n]*\nResult: 1\n",
      (plkit({ "repl", "fabric", "--no-typecheck" }, ILL_TYPED))
    )
  end)

  it("are shown by :type and :typing, also for the last program", function()
    local function repl(input)
      return plkit({ "repl", "ku-tfae" }, input)
    end
    assert.matches("> Number\n", (repl(":type 1 +\n2")))
    assert.matches("Result: 3: Number\nKU%-TFAE> Number\n", (repl("1 + 2\n:type")))
    assert.matches("⊢ 1 %+ 2 : Number.*⊢ 1 %+ 2 ⇒ 3", (repl(":typing 1 + 2\n:derive")))
    assert.matches("`:type` needs a program", (select(2, repl(":type"))))
  end)
end)

describe("--prelude", function()
  local TEXT = "val one = 1;\ndef inverse(n: Int): Int = one / n;\n"
  local SCALA = 'package cs320\n\nobject StdLib {\n  val code = """\n' .. TEXT .. '"""\n}\n'

  for name, file in pairs {
    ["lib.txt"] = { text = TEXT, line = 2 },
    ["StdLib.scala"] = { text = SCALA, line = 6 },
  } do
    it("puts " .. name .. " first, and errors name their own file and line", function()
      local folder <close> = shell.scratch()
      local prelude = folder.write(name, file.text)
      local function give(command, src)
        return plkit { command, "--prelude", prelude, folder.write("a.fabric", src) }
      end
      assert.same({ "1\n", "", 0 }, { give("run", "inverse(1)") })
      assert.same({ "Int\n", "", 0 }, { give("type", "inverse(1)") })
      assert.matches(
        ("/%s:%d:28\n"):format(name, file.line),
        select(2, give("run", "inverse(0)")),
        1,
        true
      )
      assert.matches("/a.fabric:2:3\n", select(2, give("run", "one +\n  q")), 1, true)
    end)
  end

  it("is read again by the REPL after an edit", function()
    local folder <close> = shell.scratch()
    local prelude = folder.write("lib", "val n = 1;")
    local session <close> =
      terminal(("env HOME=%s %s repl fiber --prelude %s"):format(folder.path, shell.PLKIT, prelude))
    session:expect("FIBER> ")
    assert.not_matches("Parsed", session:type("n\r"):expect("Result: 1"))
    folder.write("lib", "val n = 2;")
    session:type("n\r"):expect("Result: 2")
  end)

  it("stops the REPL at once if it cannot be read", function()
    local output, errors, status = plkit { "repl", "fiber", "--prelude", "absent" }
    assert.same({ "", 2 }, { output, status })
    assert.matches("cannot read absent", errors)
  end)
end)
