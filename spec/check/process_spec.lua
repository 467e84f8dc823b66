local json = require("dkjson")
local shell = require("spec.support.shell")
local terminal = require("spec.support.terminal")

-- A command must not inherit the sanitizers' runtime from plkit.
local UNSANITIZED = "unset LD_PRELOAD; "

local function check(lang, command, ...)
  local output, errors, status =
    shell.plkit { "check", lang, "--cmd", UNSANITIZED .. command, "--json", ... }
  return json.decode(output), errors, status
end

-- Right interpreters of FAE: one for a single program, and one for a batch.
local ALONE = shell.PLKIT .. " run -l fae -"
local BATCH = "python3 examples/check/fae.py --mended"

---A batch command that runs `action` in the shell for each program `$p`, which has the answer `$a`.
local function each_line(action)
  return ('while read -r p; do a=$(echo "$p" | %s 2>/dev/null) || a=error; %s; done'):format(
    ALONE,
    action
  )
end

---Runs `action` unless the program is a lone number.
local function unless_trivial(action)
  return ('case "$p" in *[!0-9-]*) %s;; esac'):format(action)
end

---A command for one program, which runs `action` first unless the program is a lone number.
local function alone_after(action)
  return ('read -r p; %s; echo "$p" | %s'):format(unless_trivial(action), ALONE)
end

describe("a command under check", function()
  it("starts a process for each program, whose non-zero exit is an error", function()
    local report, _, status =
      check("vae", shell.PLKIT .. " run -l vae -", "--count", "12", "--errors")
    assert.same({ true, 12, 0 }, { report.passed, report.count, status })
    assert.is_true(report.values < 12)
  end)

  it("can reopen its three streams", function()
    local command = "echo >/dev/stderr || exit; %s run -l ae /dev/stdin >/dev/stdout"
    assert.is_true(check("ae", command:format(shell.PLKIT), "--count", "5").passed)
    command = BATCH .. " </dev/stdin >/dev/stdout 2>/dev/stderr"
    assert.is_true(check("fae", command, "--batch", "--count", "50").passed)
  end)

  it("may say anything on stderr", function()
    local command = "echo 'No such file' >&2; head -c 99999 /dev/zero >&2; " .. ALONE
    assert.is_true(check("fae", command, "--count", "10").passed)
  end)

  for _, case in ipairs {
    { "always prints 0", "echo 0", "^0$" },
    { "always prints 0", "echo 0", "^0$", "--batch" },
    { "prints 0 for each line", "while read -r p; do echo 0; done; echo Bye", "^0$", "--batch" },
    { "prints 0 without end", "yes 0", "^0$", "--batch" },
    { "gets the sign wrong", each_line('echo "-$a"'), "^%-", "--batch" },
    { "prints bad bytes", "printf '\\033[2J\\377'", "^\u{FFFD}%[2J\u{FFFD}$" },
    { "always crashes", "sed -u 's/.*/crash Unwritten/'", "^crash: Unwritten$", "--batch" },
    { "fails on all but numbers", alone_after("exit 1"), "^error$" },
    { "floods", alone_after("yes"), "^flood: more than 1 MiB of output$" },
    { "is killed", alone_after("kill -KILL $$"), "^crash: killed by SIGKILL" },
    {
      "dies",
      each_line(unless_trivial("printf 'Oops\\n\\tat f\\n' >&2; exit 3") .. '; echo "$a"'),
      "^crash: exit status 3 without an answer: Oops$",
      "--batch",
    },
  } do
    local fault, command, got, mode = table.unpack(case)
    it(("is wrong if it %s %s"):format(fault, mode or ""), function()
      local report, errors, status = check("ae", command, "--timeout", "30", mode)
      assert.same({ "", 1 }, { errors, status })
      assert.matches(got, report.got)
    end)
  end

  it("is wrong if it hangs", function()
    local command = ('read -r p; %s; echo "$p"'):format(unless_trivial("sleep 600"))
    assert.equal("hang: no answer in 0.5 s", check("ae", command, "--timeout", "0.5").got)
  end)

  it("is wrong if it crashes where an error is expected", function()
    for mode, command in pairs {
      ["--batch"] = BATCH .. " | sed -u s/^error/crash/",
      ["--seed=1"] = ALONE .. " || { echo crash MatchError; exit 1; }",
    } do
      local report = check("fae", command, mode)
      assert.matches("^error", report.expected)
      assert.matches("^crash: %a+Error", report.got)
    end
  end)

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
    local command = ('sleep 600 & echo $! >>%s/pids; read p; echo "$p" | %s run -l ae -; wait'):format(
      folder.path,
      shell.PLKIT
    )
    local session <close> = terminal(
      ("%s check ae --batch --timeout 600 --cmd %s"):format(shell.PLKIT, shell.quote(command))
    )
    session:expect("checked 1 of 6000 programs")
    assert.equal(130, (session:type("\3"):finish()))
    assert.same({}, survivors(shell.read(folder.path .. "/pids")))
  end)
end)

describe("a set-up mistake #slow", function()
  local FAILS = "^plkit: cannot start the command, or it fails on every program: given `7`, it "
  local STRAY = "wrote more than its answer"
  local TRACE = "{ echo 'Exception: NoClassDefFoundError'; yes '\tat f' | head -n 9999; } >&2"

  local function mistake(command, ...)
    local report, errors, status = check("fae", command, ...)
    assert.same({ nil, 2 }, { report, status })
    assert.matches("This is a set%-up mistake", errors)
    return errors
  end

  for _, case in ipairs {
    { "an unknown command", "no-such-interpreter", FAILS .. ".*not found" },
    { "a file that is no program", "./README.md", FAILS .. "exited with status 126" },
    { "a missing script", "python3 absent.py", FAILS .. ".*absent.py" },
    { "a missing module", "python3 -c 'import absent'", FAILS .. ".*No module named 'absent'" },
    { "a script that does not compile", "python3 -c 'def f(:'", FAILS .. ".*def f.*SyntaxError" },
    { "a missing class", TRACE .. "; exit 1", FAILS .. ".*NoClassDefFoundError\n    at f\n" },
    { "a failed build", "echo '[error] oops'; exit 1", FAILS .. ".*stdout:\n  %[error%] oops" },
    { "a silent failure", "false", FAILS .. "exited with status 1" },
    { "death at the start", "kill -KILL $$", FAILS .. "was killed by SIGKILL" },
    { "a flood at the start", "cat /dev/zero", FAILS .. "wrote without end" },
    { "no output", "true", "printed nothing on stdout" },
  } do
    local what, command, message = table.unpack(case)
    it("is " .. what, function()
      assert.matches(message, mistake(command))
      assert.matches(message, mistake(command, "--batch"))
    end)
  end

  for _, case in ipairs {
    { "a batch adapter", BATCH, "Add %-%-batch" },
    { "a failure at the end of input", ALONE .. "; exit 1", "but then it exited with status 1" },
    { "a banner", "echo Welcome; " .. ALONE, STRAY .. ".*Welcome" },
    { "a prompt", "printf '> '; " .. ALONE, STRAY },
    { "a debugging line", alone_after("echo here"), STRAY .. ".*here" },
    { "an error with status 0", ALONE .. "; true", "but exited with status 0" },
    { "a banner", "echo Welcome; sleep 0.4; " .. BATCH, STRAY .. ".*Welcome", "--batch" },
    { "a log", "echo '[info] a'; echo '[info] b'; " .. BATCH, STRAY .. ".*info", "--batch" },
    { "a prompt", each_line('echo "fae> $a"'), STRAY, "--batch" },
    {
      "a debugging line",
      each_line(unless_trivial("echo here") .. '; echo "$a"'),
      STRAY,
      "--batch",
    },
    { "an interpreter that reads one line", "head -n 1 | " .. ALONE, "Leave out", "--batch" },
    { "an error for everything", "sed -u 's/.*/error parse/'", "with an error.*parse", "--batch" },
    {
      "another word for errors",
      BATCH .. " | sed -u 's/^error.*/Free identifier, not a closure, not a number/'",
      "must start with `error`",
      "--batch",
    },
  } do
    local what, command, message, mode = table.unpack(case)
    it(("is %s %s"):format(what, mode and "with --batch" or "without --batch"), function()
      assert.matches(message, mistake(command, mode))
    end)
  end

  -- A lone number is its own answer, so these need no interpreter, whose start could be slow.
  for _, case in ipairs {
    { "an answer that is not flushed", "sed s/a/a/", "flush each answer" },
    { "an interpreter that reads all its input", "tail -n 1", "Leave out %-%-batch" },
    { "a command that never answers", "sleep 600", "did not answer even `7` in 2 s" },
    { "a slow start", "sleep 3; cat", "raise %-%-timeout" },
  } do
    local what, command, message = table.unpack(case)
    it("is " .. what, function()
      assert.matches(message, mistake(command, "--batch", "--timeout", "2"))
    end)
  end

  it("is a flush that only errors lack", function()
    local command = each_line('[ "$a" = error ] && cat >/dev/null; echo "$a"')
    assert.matches("flush each answer", mistake(command, "--batch", "--timeout", "4"))
  end)

  it("is found even if the only program is meant to fail", function()
    local seed = 1
    while not require("plkit").generate("fae", { count = 1, seed = seed })[1].error do
      seed = seed + 1
    end
    assert.matches(FAILS, mistake("false", "--count", "1", "--seed", tostring(seed)))
  end)
end)
