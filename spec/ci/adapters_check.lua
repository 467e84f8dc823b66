-- The adapters, unedited, in small projects that have the shapes of the courses' templates.

local shell = require("spec.support.shell")

local ROOT = require("luv").cwd()

local function succeeds(command)
  local output, errors, status = shell.run(command)
  assert(status == 0, output .. errors)
  return output
end

describe("the OCaml adapter", function()
  local folder

  setup(function()
    folder = shell.scratch()
    succeeds(("cp -r spec/ci/adapters/dune/. %s"):format(folder.path))
  end)

  teardown(function()
    local _ <close> = folder
  end)

  it("works by the manual's recipe, and tells a crash from an error", function()
    local recipe = shell.read("docs/adapters.md"):match("## A dune project.-```sh\n(.-)```")
    local script = ('set -e; cd %s; PLKIT=%s; plkit() { %s "$@"; }\n%s'):format(
      folder.path,
      shell.quote(ROOT),
      shell.PLKIT,
      recipe
    )
    assert.matches("No disagreement", succeeds(script))
    assert.equal(
      "3\nerror two lines\ncrash Not_found\ncrash Stack overflow\ncrash End_of_file\n4\n",
      (shell.run(folder.path .. "/_build/default/check/main.exe", "3\nfail\nfind\ndeep\neof\n4\n"))
    )
  end)
end)

describe("the Scala adapter", function()
  local folder, library

  setup(function()
    folder = shell.scratch()
    succeeds(
      ("cd %s; mkdir all; scalac -deprecation -feature -Xfatal-warnings -d all %s %s/%s"):format(
        folder.path,
        shell.quote(ROOT .. "/examples/check/Adapter.scala"),
        shell.quote(ROOT),
        "spec/ci/adapters/*.scala"
      )
    )
    library = succeeds('echo "$(dirname "$(readlink -f "$(command -v scalac)")")/../lib/*"')
  end)

  teardown(function()
    local _ <close> = folder
  end)

  ---The command for a project that holds only these packages.
  local function project(packages)
    local path = folder.path .. "/" .. packages:gsub(" ", "-")
    succeeds(
      ("mkdir -p %s; cd %s/all; cp -r Adapter* %s %s"):format(path, folder.path, packages, path)
    )
    return ("java -cp '%s:%s' Adapter"):format(path, library:match("[^\n]*"))
  end

  local function check(lang, command)
    return shell.plkit { "check", lang, "--batch", "--timeout", "60", "--cmd", command }
  end

  it("finds run in a package object, and tells a crash from an error", function()
    local output = shell.run(project("cs320"), "3\nfail\nmatch\ndeep\ntodo\n4\n")
    assert.same({
      "(3)",
      "error two lines",
      "crash scala.MatchError: match (of class java.lang.String)",
      "crash java.lang.StackOverflowError",
      "crash scala.NotImplementedError: an implementation is missing",
      "(4)",
    }, require("plkit.check.transcript").lines(output))
  end)

  it("gets a crash reported as a wrong answer", function()
    local output, _, status = check("mvae", project("cs320"))
    assert.matches("got: crash: scala.MatchError", output)
    assert.equal(1, status)
  end)

  it("finds Implementation.eval, or the method that is named", function()
    assert.equal("eval 1\nerror no\n", (shell.run(project("kuplrg cs320"), "1\nfail\n")))
    assert.equal("evalDS 1\n", (shell.run(project("kuplrg cs320") .. " evalDS", "1\n")))
    assert.equal("(1)\n", (shell.run(project("kuplrg cs320") .. " cs320.run", "1\n")))
  end)

  it("finds run in an object of any name", function()
    assert.equal("run 1\n", (shell.run(project("exercise"), "1\n")))
  end)

  it("puts Expr, interp and show together", function()
    assert.equal("5\n", (shell.run(project("fiber"), "5\n")))
  end)

  it("gives FABRIC's value and type, and names the phase that failed", function()
    local output = shell.run(project("fabric"), "3\nill\nfail\ntodo\nzero\n4\n")
    assert.same({
      "3: Int",
      "error type error: two lines",
      "error run-time error: division by zero",
      "crash scala.NotImplementedError: an implementation is missing",
      "crash java.lang.ArithmeticException: zero",
      "4: Int",
    }, require("plkit.check.transcript").lines(output))
  end)

  it("gets a FABRIC project that knows only numbers judged, and not its set-up", function()
    local output, errors, status = check("fabric", project("fabric"))
    assert.same({ "", 1 }, { errors, status })
    assert.matches("expected: [^\n]*: %u%l+\n", output)
  end)

  it("checks types in a project without erase or show", function()
    assert.equal("5: Int\n", (shell.run(project("unerased"), "5\n")))
  end)

  it("makes a set-up mistake of a method or class that it cannot find or choose", function()
    local lacking = project("fiber exercise")
    succeeds(("rm %s/fiber-exercise/exercise/Helper*"):format(folder.path))
    for command, words in pairs {
      [project("cs320") .. " absent"] = "found no absent that takes a String",
      [project("cs320 exercise")] = "found cs320.run and exercise.Exercise01.run",
      [lacking] = "NoClassDefFoundError: exercise/Helper",
    } do
      local output, errors, status = check("ae", command)
      assert.same({ "", 2 }, { output, status })
      assert.matches(words, errors, 1, true)
    end
  end)
end)
