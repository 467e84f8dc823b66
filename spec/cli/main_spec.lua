local json = require("dkjson")
local shell = require("spec.support.shell")
local terminal = require("spec.support.terminal")

local plkit = shell.plkit

describe("plkit", function()
  it("runs a program from -e, standard input or a file", function()
    local folder <close> = shell.scratch()
    assert.same({ "(3)\n", "", 0 }, { plkit { "run", "-l", "mvae", "-e", "(1 + 2)" } })
    assert.same({ "-1\n", "", 0 }, { plkit { "run", "-e", "-2 + 1", "-l", "FIBER" } })
    assert.same({ "3\n", "", 0 }, { plkit({ "run", "-l", "ae", "-" }, "(1 + 2)") })
    assert.same({ "(3)\n", "", 0 }, { plkit { "run", folder.write("과제 1.MVAE", "(1 + 2)") } })
    assert.same(
      { "3\n", "", 0 },
      { plkit { "run", "-l", "ae", folder.write("a.mvae", "(1 + 2)") } }
    )
  end)

  it("reads a pipe without `-`", function()
    for _, command in ipairs { "run", "type", "parse", "derive", "step" } do
      local expected = plkit { command, "-l", "ku-tfae", "-e", "1 + 2" }
      assert.same({ expected, "", 0 }, { plkit({ command, "-l", "ku-tfae" }, "1 + 2") })
    end
  end)

  it("runs a program without the word `run`", function()
    local folder <close> = shell.scratch()
    assert.same({ "(3)\n", "", 0 }, { plkit { folder.write("a.mvae", "(1 + 2)"), "--steps", "9" } })
    assert.same({ "-1\n", "", 0 }, { plkit { "-e", "-1", "-l", "fiber" } })
  end)

  it("takes -l wherever it takes a language", function()
    for _, words in ipairs {
      { "repl" },
      { "gen", "--count", "2" },
      { "check", "--cmd", "echo 1", "--count", "2" },
    } do
      local expected = { plkit { words[1], "mvae", table.unpack(words, 2) } }
      assert.same(expected, { plkit { words[1], "-l", "mvae", table.unpack(words, 2) } })
      assert.not_equal("", expected[1])
    end
  end)

  it("shows help when it is alone, and at `help`", function()
    assert.same({ plkit { "--help" } }, { plkit {} })
    assert.same({ plkit { "--help" } }, { plkit { "help" } })
    assert.same({ plkit { "step", "--help" } }, { plkit { "help", "step" } })
  end)

  it("lists the languages by course", function()
    local listing = plkit { "languages", "--courses" }
    assert.matches("^KAIST CS320 %(docs/kaist.md%)\n  ae vae ", listing)
    for _, name in ipairs(require("plkit").languages()) do
      assert.matches(" " .. name .. " ", listing:gsub("\n", " "), 1, true)
    end
  end)

  it("works from any folder", function()
    assert.equal(
      "1\n",
      (shell.run("cd / && env -u LUA_PATH -u LUA_CPATH " .. shell.PLKIT .. " run -l ae -e 1"))
    )
  end)

  it("prints trees, languages, its version and help", function()
    assert.equal("Add(Num(1),Id(x))\n", (plkit { "parse", "-l", "vae", "-e", "(1 + x)" }))
    assert.equal(table.concat(require("plkit").languages(), "\n") .. "\n", (plkit { "languages" }))
    assert.same({ "plkit " .. require("plkit").version .. "\n", "", 0 }, { plkit { "--version" } })
    assert.matches("derive +Show a program's derivation tree", (plkit { "--help" }))
    assert.matches("%-%-memory SIZE", (plkit { "run", "--help" }))
  end)

  it("sends a failure to stderr, and exits with 1", function()
    local output, errors, status = plkit { "run", "-l", "vae", "-e", "q" }
    assert.same({ "", 1 }, { output, status })
    assert.matches("^error: free identifier: q\n %-%-> <expr>:1:1\n", errors)
  end)

  it("sets the limits and the options of a run", function()
    local function errors(...)
      return (
        select(
          2,
          plkit {
            "run",
            "-l",
            "e",
            "-e",
            "letfun memo: (f n := if0 n 0 (f(n - 1) + f(n - 1))) in f(9)",
            ...,
          }
        )
      )
    end
    assert.equal("", errors("--steps", "1e2", "--evaluator", "rules", "--memory", "1.5MiB"))
    assert.matches(
      "step limit: the run needs more than 100 steps",
      errors("--steps", "100", "--no-memo")
    )
    assert.matches("memory limit: the run needs more than 2048 bytes", errors("--memory", "2k"))
  end)

  it("stops reading an endless input #large", function()
    assert.matches("input limit", (select(2, plkit { "run", "-l", "ae", "/dev/zero" })))
  end)

  for expected, words in pairs {
    ["unknown command 'rum'; did you mean `plkit run`?"] = { "rum" },
    ["unknown command 'drive'; did you mean `plkit derive`?"] = { "help", "drive" },
    ["did you mean `plkit repl mvae`?"] = { "mvae" },
    ["unknown command 'frobnicate'; try `plkit help`"] = { "frobnicate" },
    ["name one language"] = { "repl" },
    ["as LANG or with -l LANG"] = { "gen", "ae", "-l", "vae" },
    ["cannot hold both the prelude and the program"] = { "run", "-l", "ae", "--prelude", "-" },
    ["cannot read absent.mvae"] = { "absent.mvae" },
    ["unknown option '--fast'"] = { "run", "--fast" },
    ["give one program"] = { "run", "-l", "ae" },
    ["name the language with -l LANG"] = { "run", "-e", "1" },
    ["the extension of README.md names no language"] = { "run", "README.md" },
    ["unknown language `java`"] = { "run", "-l", "java", "-e", "1" },
    ["cannot read absent.ae: No such file or directory"] = { "run", "absent.ae" },
    ["cannot read spec: Is a directory"] = { "run", "-l", "ae", "spec" },
    ["cannot read absent.lua"] = { "repl", "absent.lua" },
    ["'-1' is not a whole number of 0 or more"] = { "run", "--steps=-1" },
    ["'lots' is not a size"] = { "run", "--memory", "lots" },
    ["must be one of 'text', 'html', 'json'"] = { "step", "--format", "latex" },
    ["missing option '--cmd'"] = { "check", "ae" },
  } do
    it("exits with 2 and says: " .. expected, function()
      local output, errors, status = plkit(words)
      assert.same({ "", 2 }, { output, status })
      assert.matches(expected, errors, 1, true)
      assert.not_matches("traceback", errors)
    end)
  end

  it("reports output that it cannot write", function()
    local _, errors, status = shell.run(shell.PLKIT .. " run -l ae -e 1 >/dev/full")
    assert.same(
      { "plkit: cannot write the output: No space left on device\n", 2 },
      { errors, status }
    )
  end)

  it("prints a failing program's partial tree or steps, and exits with 1", function()
    for _, command in ipairs { "derive", "step" } do
      local output, errors, status = plkit { command, "-l", "vae", "-e", "(1 + q)" }
      assert.matches("stuck: free identifier: q", output)
      assert.matches("^error: free identifier", errors)
      assert.equal(1, status)
    end
  end)

  it("passes --format, --depth and --limit on", function()
    local function derive(...)
      return json.decode(
        (plkit { "derive", "-l", "ae", "-e", "((1 + 2) + 3)", "--format", "json", ... })
      )
    end
    assert.equal(2, derive("--depth", "2").premises[1].folded)
    assert.is_true(derive("--limit", "2").cut)
  end)

  it("fits a derivation to COLUMNS when it is piped", function()
    assert.equal(
      "∅ ⊢ 1 ⇒ 1" .. (" "):rep(16) .. "[Num]\n",
      (shell.run("COLUMNS=30 " .. shell.PLKIT .. " derive -l ae -e 1"))
    )
  end)

  it("takes a language file in every command", function()
    local path, src = "examples/languages/let.lua", "{ let x = 4; x }"
    assert.equal("4\n", (plkit { "run", "-l", path, "-e", src }))
    assert.equal("Val(x,Num(4),Id(x))\n", (plkit { "parse", "-l", path, "-e", src }))
    assert.matches("⊢ { let x = 4; x } ⇒ 4", (plkit { "derive", "-l", path, "-e", src }))
    assert.matches("{ let x = □; x }", (plkit { "step", "-l", path, "-e", src }))
    assert.matches("^LET> .*Result: 4", (plkit({ "repl", path }, src)))
    local cases = plkit { "gen", path, "--count", "30", "--seed", "-5" }
    assert.matches('^{"lang":"examples/languages/let.lua","src":.*{ let ', cases)
    assert.equal("30 passed, 0 failed\n", (plkit({ "test", "-" }, cases)))
    assert.matches("plkit derive -l " .. path, plkit { "check", path, "--cmd", "echo 1" }, 1, true)
  end)
end)

describe("plkit on a terminal", function()
  local function screen(environment)
    local session <close> = terminal(("env %s %s run -l vae -e q"):format(environment, shell.PLKIT))
    return (select(2, session:finish()))
  end

  it("colours its diagnostics, but never with NO_COLOR", function()
    assert.matches("\27[1;31merror\27[0m", screen(""), 1, true)
    assert.matches("^error: free identifier[^\27]*$", screen("NO_COLOR=1"))
  end)

  it("does not wait for a program that was not given", function()
    local session <close> = terminal(shell.PLKIT .. " run -l ae")
    local status, shown = session:finish()
    assert.equal(2, status)
    assert.matches("give one program", shown)
  end)

  it("stops at Ctrl-C", function()
    local folder <close> = shell.scratch()
    local announcing =
      folder.write("a.lua", 'print("ready") return require("plkit").language { extends = "e" }')
    local session <close> =
      terminal(("%s run -l %s -e 'letfun (f n := f(n)) in f(0)'"):format(shell.PLKIT, announcing))
    session:expect("ready")
    local status, shown = session:pause():type("\3"):finish()
    assert.equal(130, status)
    assert.matches("interrupted", shown)
    assert.not_matches("traceback", shown)
  end)
end)
