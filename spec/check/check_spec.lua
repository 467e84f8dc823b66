local json = require("dkjson")
local pl = require("plkit")
local shell = require("spec.support.shell")
local student = require("spec.support.student")
local terminal = require("spec.support.terminal")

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
  local function check(lang, command, ...)
    local output, errors, status =
      shell.plkit { "check", lang, "--cmd", UNSANITIZED .. command, "--json", ... }
    return json.decode(output), errors, status
  end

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

  it("starts a process for each program, whose non-zero exit is an error", function()
    local report, _, status =
      check("vae", shell.PLKIT .. " run -l vae -", "--count", "12", "--errors")
    assert.same({ true, 12, 0 }, { report.passed, report.count, status })
    assert.is_true(report.values < 12)
  end)

  for _, case in ipairs {
    { "sleep 600", "^hang: no answer in 0.2 s$" },
    { "sleep 600", "^hang: no answer in 0.2 s; is each answer flushed%?$", "--batch" },
    { "sh -c 'kill -KILL $$'", "^crash: killed by SIGKILL" },
    {
      "sh -c 'echo oops >&2; exit 3'",
      "^crash: exit status 3 without an answer: oops$",
      "--batch",
    },
    { "yes", "^flood: more than 1 MiB of output$" },
    { "cat /dev/zero", "^flood", "--batch" },
    { "printf '\\033[2J\\377'", "^\u{FFFD}%[2J\u{FFFD}$" },
  } do
    it(("reports what `%s` does %s"):format(case[1], case[3] or ""), function()
      local report, _, status =
        check("ae", case[1], "--timeout", case[1]:find("sleep") and "0.2" or "30", case[3])
      assert.same({ "0", "0", 1 }, { report.src, report.expected, status })
      assert.matches(case[2], report.got)
    end)
  end

  for _, command in ipairs { "no-such-interpreter", "./README.md", "python3 absent.py" } do
    it(("takes `%s` for wrong usage"):format(command), function()
      for _, mode in ipairs { "--errors", "--batch" } do
        local report, errors, status = check("ae", command, mode)
        assert.same({ nil, 2 }, { report, status })
        assert.matches("^plkit: cannot start the command", errors)
      end
    end)
  end

  local function survivors(pids)
    local alive = {}
    for pid in pids:gmatch("%d+") do
      alive[#alive + 1] = require("luv").kill(tonumber(pid), 0) and pid or nil
    end
    assert.matches("%d", pids)
    return alive
  end

  it("leaves no process behind", function()
    local folder <close> = shell.scratch()
    for _, ending in ipairs { "wait", "echo 1" } do
      check(
        "ae",
        ("sleep 600 & echo $! >>%s/pids; %s"):format(folder.path, ending),
        "--timeout",
        "0.5"
      )
    end
    assert.same({}, survivors(shell.read(folder.path .. "/pids")))
  end)

  it("shows progress on a terminal, and cleans up after Ctrl-C", function()
    local folder <close> = shell.scratch()
    local command = ('read p; echo "$p" | %s run -l ae -; sleep 600 & echo $! >>%s/pids; wait'):format(
      shell.PLKIT,
      folder.path
    )
    local session <close> = terminal(
      ("%s check ae --batch --timeout 600 --cmd %s"):format(shell.PLKIT, shell.quote(command))
    )
    session:expect("checked 1 of 6000 programs")
    assert.equal(130, (session:pause():pause():type("\3"):finish()))
    assert.same({}, survivors(shell.read(folder.path .. "/pids")))
  end)
end)
