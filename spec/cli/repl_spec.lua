local shell = require("spec.support.shell")
local terminal = require("spec.support.terminal")

local function repl(lang, input)
  return shell.plkit({ "repl", lang }, input)
end

describe("the REPL on a pipe", function()
  it("has the course's prompt and lines, and ends at the end of input", function()
    assert.same(
      { "MVAE> Parsed: Add(Num(1),Num(2))\nResult: (3)\nMVAE> \n", "", 0 },
      { repl("mvae", "(1 + 2)") }
    )
  end)

  it("leaves at :q and :quit", function()
    assert.equal("AE> ", (repl("ae", ":q\n1\n")))
    assert.equal("AE> ", (repl("ae", " :quit \r\n1\n")))
  end)

  it("reads on while the input is incomplete, until an empty line", function()
    assert.equal(
      "AE> ..> ..> Parsed: Add(Num(1),Num(2))\nResult: 3\nAE> \n",
      (repl("ae", "(1 + /* a\nb */\n2)\n"))
    )
    local output, errors = repl("ae", "(1 +\n\n7\n")
    assert.matches("Result: 7", output)
    assert.matches("the `%(` at 1:1 is never closed", errors)
  end)

  it("goes on after any error", function()
    local output, errors, status =
      repl("vae", "q\n1 + 2\n:lod x\n:load absent\n:lang java\n:derive (\n\n7\n")
    assert.matches("Result: 7", output)
    assert.matches(
      "free identifier.*syntax error.*did you mean `:load`.*cannot read absent.*unknown language.*syntax error",
      errors
    )
    assert.equal(0, status)
  end)

  it("has :help, :lang, :load, :derive and :step", function()
    assert.matches(":load FILE", (repl("ae", ":help")))
    assert.matches("MVAE> Parsed: Num%(1%)\nResult: %(1%)", (repl("ae", ":lang mvae\n1")))
    assert.matches("Result: 39\nF1VAE> ", (repl("ae", ":load examples/f1vae/demo.f1vae")))
    assert.matches("∅ ⊢ %(1 %+ 2%) ⇒ 3 +%[Add%]", (repl("ae", ":derive (1 +\n2)")))
    assert.matches("1%. evaluate %(4 %- 2%)", (repl("ae", "(4 - 2)\n:step")))
  end)
end)

describe("the REPL on a terminal", function()
  local LOOP = "letfun (f n := f(n)) in f(0)\r"

  -- Makes glibc overwrite freed memory, so that readline's use of a closed stream would crash.
  local POISON = "GLIBC_TUNABLES=glibc.malloc.tcache_count=0 MALLOC_PERTURB_=165"

  local function start(home, without_readline)
    local init = without_readline and "LUA_INIT=package.preload.readline=error" or ""
    local session =
      terminal(("env HOME=%s %s %s %s repl e"):format(home, POISON, init, shell.PLKIT))
    session:expect("E> ")
    return session
  end

  for _, editing in ipairs { true, false } do
    it(
      "stops a program at each Ctrl-C, and drops a line at one, "
        .. (editing and "with" or "without")
        .. " readline",
      function()
        local home <close> = shell.scratch()
        local session <close> = start(home.path, not editing)
        for _ = 1, 2 do
          session:type(LOOP):expect("Parsed: ")
          session:pause():type("\3"):expect("interrupted")
          session:expect("E> ")
        end
        session:type("1 +\r"):expect(".> ")
        session:type("999"):expect("999")
        session:pause():type("\3"):expect("E> ")
        assert.matches("Parsed: Num%(7%)", session:type("7\r"):expect("Result: 7"))
        session:expect("E> ")
        assert.equal(0, (session:type("\4"):finish()))
      end
    )
  end

  it("edits lines, and keeps their history between sessions", function()
    local home <close> = shell.scratch()
    do
      local session <close> = start(home.path)
      assert.matches("Num%(123%)", session:type("13\27[D2\r"):expect("Result: 123"))
      session:expect("E> ")
      session:type("\4"):finish()
    end
    local session <close> = start(home.path)
    assert.matches("Num%(1234%)", session:type("\27[A4\r"):expect("Result: 1234"))
  end)
end)
