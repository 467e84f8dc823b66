local history = require("plkit.cli.history")
local shell = require("spec.support.shell")
local terminal = require("spec.support.terminal")

local UP, BELL = "\27[A", "\a"
local WITHOUT_READLINE = "LUA_INIT=package.preload.readline=error"

local function start(home, arguments, environment)
  local command = "env HOME=%s NO_COLOR=1 %s %s repl %s"
  local session = terminal(command:format(home.path, environment or "", shell.PLKIT, arguments))
  session:expect("> ")
  return session
end

describe("the REPL's history", function()
  it("recalls an input of several lines whole, also after a restart", function()
    local home <close> = shell.scratch()
    do
      local session <close> = start(home, "fiber")
      session:type("1 + // one\r"):expect(".> ")
      session:type("2\r"):expect("Result: 3\n")
      session:expect("FIBER> ")
      session:type(UP .. "0\r"):expect("Result: 21\n")
    end
    local session <close> = start(home, "fiber")
    session:type(UP .. UP .. "00\r"):expect("Result: 201\n")
  end)

  it("keeps entries apart whatever they end with, and only the latest", function()
    local home <close> = shell.scratch()
    local path = home.write("history", "old\n")
    history.append(path, "a \\\n\nb \\")
    history.append(path, "c")
    assert.same({ "old", "a \\\n\nb \\ ", "c" }, history.load(path))
    home.write("history", ("a\\\nb\n"):rep(1000))
    assert.equal(500, #history.load(path))
    assert.equal(("a\\\nb\n"):rep(500), shell.read(path))
    assert.same({}, history.load(home.path .. "/absent"))
    assert.same({}, history.load(home.path))
  end)
end)

for mode, environment in pairs { with = "", without = WITHOUT_READLINE } do
  describe("a paste, " .. mode .. " readline,", function()
    -- The results and errors, in order.
    local function paste(text, later)
      local home <close> = shell.scratch()
      local session <close> = start(home, "fiber", environment)
      session:type(text):pause():type((later or "") .. ":q\r")
      local seen = {}
      for line in select(2, session:finish()):gmatch("[^\n]+") do
        seen[#seen + 1] = line:match("Result: (.*)") or line:match("error: (syntax error)")
      end
      return seen
    end

    it("is one program in spite of blank lines and Tabs", function()
      assert.same({ "3" }, paste("val\tv = 1;\r\r\tval vv = 2;\r\r\rv\t+ vv\r"))
      assert.same({ "1" }, paste("val v = 1;\r\rv", "\r"))
    end)

    it("goes on after a whole program only with what continues it", function()
      assert.same({ "6" }, paste("1\r\r  + 2\r  + 3\r"))
      assert.same({ "1", "2", "(3)" }, paste("1\r2\r:lang mvae\r3\r"))
    end)

    it("may be long #large", function()
      assert.same({ "400" }, paste("val x = 0;\r" .. ("val x = x + 1;\r\r"):rep(400) .. "x\r"))
    end)

    it("gives one error for one mistake", function()
      assert.same({ "syntax error" }, paste("val a = 1;\rval = 2;\r\rval c = 3;\r)\r"))
    end)

    it("still gives up at a blank line that nothing follows", function()
      local home <close> = shell.scratch()
      local session <close> = start(home, "fiber", environment)
      session:type("1 +\r\r"):expect("syntax error")
      session:expect("FIBER> ")
      session:type("7\r"):expect("Result: 7\n")
    end)
  end)
end

describe("the REPL", function()
  it("knows ~ in paths", function()
    local home <close> = shell.scratch()
    home.write("a.fiber", "1 + 2")
    home.write("l.lua", 'return require("plkit").language { name = "mine", extends = "ae" }')
    local output = shell.run(
      ("HOME=%s %s repl ae"):format(home.path, shell.PLKIT),
      ":load ~/a.fiber\n:lang '~/l.lua'\n"
    )
    assert.matches("Result: 3\n.*MINE> ", output)
  end)

  it("points from `exit` and `help` to its commands, unless they are programs", function()
    local home <close> = shell.scratch()
    local session <close> = start(home, "ae")
    for _, lang in ipairs { "ae", "f1vae", "fabric" } do
      session:type(":lang " .. lang .. "\r"):expect(lang:upper() .. "> ")
      session:type("exit\r"):expect("`exit` means nothing here; type :q to leave")
      session:type("help()\r"):expect("type :help for help")
    end
    session:type(":lang ku-stfae\r"):expect("KU-STFAE> ")
    session:type("exit\r"):expect("Type: Bot")
  end)
end)

describe("Tab in the REPL", function()
  local function complete(session, typed, ending)
    session:type(typed .. "\t"):expect(ending)
    return session
  end

  it("completes commands, languages and paths", function()
    local home <close> = shell.scratch()
    shell.run(("mkdir '%s/my work'"):format(home.path))
    home.write("my work/sum.mvae", "(1 + 2)")
    local session <close> = start(home, "ae")
    complete(session, ":la", "ng")
    complete(session, " xf", "iber"):type("\r"):expect("XFIBER> ")
    complete(session, ":load ~/my w", "ork/")
    complete(session, "", "sum.mvae"):type("\r"):expect("Result: (3)")
  end)

  it("completes the language's words, and names from the input and the prelude", function()
    local home <close> = shell.scratch()
    local prelude = home.write("lib", "// numerous\nval numbers = 1 :: Nil;")
    local session <close> = start(home, "fiber --prelude " .. prelude)
    session:type("val answer = 42;\r"):expect(".> ")
    complete(session, "if (num", "bers")
    complete(session, ".nonE", "mpty")
    complete(session, ") 1+an", "swer")
    complete(session, " el", "se"):type(" 0\r"):expect("Result: 43")
  end)

  it("lists the choices when it is pressed again", function()
    local home <close> = shell.scratch()
    local session <close> = start(home, "ae")
    session:type(":typ\t"):expect(BELL)
    session:type("\t"):expect("typing")
  end)
end)
