local shell = require("spec.support.shell")

local PLAIN = 'test(run("(1 + 2)"), "3")'
local KU = 'package kuplrg\ntest(eval("1 + 2"), "3")'
local FABRIC = 'test(check("1"), "Int")\ntest(lib("one()"), "Type: Int, Value: 1")'
local LIBRARY = 'object StdLib {\n  val code = """\ndef one(): Int = 1;\n"""\n}'
local SPEC = "src/test/scala/Spec.scala"

---Runs `plkit test` in a folder that has these files.
local function test(files, words, before)
  local folder <close> = shell.scratch()
  for path, content in pairs(files) do
    shell.run("mkdir -p " .. shell.quote((folder.path .. "/" .. path):match("^(.*)/")))
    folder.write(path, content)
  end
  return shell.run(
    ("cd %s && %s && %s test %s"):format(folder.path, before or ":", shell.PLKIT, words)
  )
end

local function choice(files, words, before)
  local _, errors = test(files, words, before)
  return errors:match("^plkit: testing %S+ in ([^\n]*)\n$") or errors
end

describe("the language of a Scala file", function()
  it("comes from build.sbt, else the folder, else the sources", function()
    local files = {
      ["vae/build.sbt"] = '// name := "e"\nname := "macros"\nname := "FAE"',
      ["vae/" .. SPEC] = PLAIN,
      ["vae/src/main/scala/AE.scala"] = "",
    }
    assert.equal('fae, as build.sbt has name := "FAE"', choice(files, "vae"))
    assert.equal(
      'fae, as build.sbt has name := "FAE"',
      choice(files, "Spec.scala", "cd vae/src/test/scala")
    )
    assert.equal("", choice(files, "vae -l ae"))
    files["vae/build.sbt"] = nil
    assert.equal("vae, as its folder is named vae", choice(files, ".", "cd vae"))
    assert.equal("ae, as the project has AE.scala", choice(files, "hw", "mv vae hw"))
  end)

  it("is Korea University's in the package kuplrg", function()
    assert.matches("^ku%-fae,", choice({ ["fae/" .. SPEC] = KU }, "fae"))
    assert.matches("^ku%-fae%-cps,", choice({ ["fae-cps/Spec.scala"] = KU }, "fae-cps"))
  end)

  it("is the only one with the entry points, whatever the folder happens to be named", function()
    assert.equal(
      "fabric, as no other language has check and lib",
      choice({ ["e/a.scala"] = FABRIC }, "e/a.scala")
    )
  end)

  it("is, in kuplrg only, one that passes more than half", function()
    local tests = 'test(eval("1 < 2"), "true") test(eval("1"), "1") test(eval("1"), "2")'
    assert.matches(
      "^ku%-rfae, as it passes 2 of the 3 ",
      choice({ ["a.scala"] = "package kuplrg\n" .. tests }, "a.scala")
    )
    assert.matches("name the language", choice({ ["a.scala"] = tests }, "a.scala"))
    assert.matches(
      "name the language",
      choice({ ["a.scala"] = KU .. ' test(eval("1"), "2")' }, "a.scala")
    )
  end)

  it("is asked for when plain tests are in no project", function()
    assert.same(
      { "", "plkit: name the language of ae/Spec.scala with -l LANG\n", 2 },
      { test({ ["ae/Spec.scala"] = PLAIN }, "ae/Spec.scala") }
    )
  end)
end)

describe("a project's library", function()
  local spec, library =
    "p/core/src/test/scala/cs320/Spec.scala", "p/core/src/main/scala/cs320/StdLib.scala"

  it("is found in its sources or beside the spec", function()
    assert.equal("2 passed, 0 failed\n", (test({ [spec] = FABRIC, [library] = LIBRARY }, "p")))
    assert.equal(
      "2 passed, 0 failed\n",
      (test({ ["a.scala"] = FABRIC, ["StdLib.scala"] = LIBRARY }, "a.scala"))
    )
  end)

  it("serves `run` only when it is given", function()
    local files = { [spec] = FABRIC .. '\ntest(run("one()"), "1")', [library] = LIBRARY }
    assert.matches("2 passed, 1 failed", (test(files, "p -l fabric")))
    assert.equal("3 passed, 0 failed\n", (test(files, "p -l fabric --prelude " .. library)))
  end)

  it("is named with its line in an error", function()
    local output = test({ [spec] = FABRIC, [library] = LIBRARY:gsub("= 1", "= true") }, "p")
    assert.matches("got: error " .. library .. ":3:%d+: type error", output)
  end)

  it("is asked for by the tests that need it, as is a missing entry point", function()
    assert.equal(
      [[
a.scala:2: skipped: it needs the course's library; give your StdLib.scala with --prelude FILE
a.scala:3: skipped: fabric has no entry point `eval`, only run, check, interp and lib
1 passed, 0 failed, 2 skipped
]],
      (test({ ["a.scala"] = FABRIC .. '\ntest(eval("1"), "1")' }, "a.scala -l fabric"))
    )
  end)
end)

describe("a folder", function()
  it("is searched but for target, dot folders and links", function()
    local files = { ["ae/" .. SPEC] = PLAIN, ["fae/" .. SPEC] = KU }
    for _, path in ipairs { "ae/target/" .. SPEC, ".old/ae/" .. SPEC, "ae/src/main/Spec.scala" } do
      files[path] = PLAIN
    end
    local output, _, status = test(files, "./", "ln -s .. ae/loop")
    assert.same({ "2 passed, 0 failed\n", 0 }, { output, status })
  end)

  it("runs its other projects when the language of one is not known", function()
    local output, _, status =
      test({ ["all/ae/" .. SPEC] = PLAIN, ["all/hw/" .. SPEC] = PLAIN }, "all")
    assert.matches(
      "^all/hw/%S+ not run, as its language is not known\n.*\n1 passed, 0 failed, 1 skipped\n$",
      output
    )
    assert.equal(1, status)
  end)

  it("must have a spec", function()
    assert.same(
      { "", "plkit: found no Spec.scala under a src/test in p\n", 2 },
      { test({ ["p/a.scala"] = PLAIN }, "p") }
    )
  end)
end)
