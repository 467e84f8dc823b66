local json = require("dkjson")
local shell = require("spec.support.shell")
local terminal = require("spec.support.terminal")

local plkit = shell.plkit

describe("-o", function()
  it("gets what each command would print", function()
    local folder <close> = shell.scratch()
    local tests = folder.write("t.jsonl", (plkit { "gen", "ae", "--count", "2" }))
    for _, words in ipairs {
      { "run", "-l", "ae", "-e", "1" },
      { "type", "-l", "fabric", "-e", "1" },
      { "parse", "-l", "ae", "-e", "1" },
      { "derive", "-l", "vae", "-e", "(1 + q)" },
      { "step", "-l", "ae", "-e", "1" },
      { "test", tests },
      { "gen", "ae", "--count", "2" },
      { "check", "ae", "--cmd", "echo 1", "--count", "2" },
      { "languages" },
      { "completion", "zsh" },
      { "help" },
    } do
      local path = folder.write("out", ("old"):rep(9999))
      local printed, errors, status = plkit(words)
      assert.same(
        { "", errors, status },
        { plkit { words[1], "-o", path, table.unpack(words, 2) } }
      )
      assert.equal(printed, shell.read(path))
    end
  end)

  it("is standard output for `-`", function()
    assert.equal("1\n", (plkit { "run", "-l", "ae", "-e", "1", "-o", "-" }))
  end)

  it("takes neither colour nor width from the terminal", function()
    local folder <close> = shell.scratch()
    local path = folder.path .. "/out"
    local session <close> =
      terminal(("env COLUMNS=30 %s derive -l ae -e 1 -o %s"):format(shell.PLKIT, path))
    session:finish()
    assert.equal(shell.run("COLUMNS= " .. shell.PLKIT .. " derive -l ae -e 1"), shell.read(path))
  end)

  it("picks the format by the extension, unless --format does", function()
    local folder <close> = shell.scratch()
    local function written(command, name, ...)
      plkit { command, "-l", "ae", "-e", "1", "-o", folder.path .. "/" .. name, ... }
      return shell.read(folder.path .. "/" .. name)
    end
    for name, format in pairs { ["a.HTML"] = "html", ["a.tex"] = "latex", ["a.json"] = "json" } do
      assert.equal(
        plkit { "derive", "-l", "ae", "-e", "1", "--format", format },
        written("derive", name)
      )
    end
    assert.matches("^∅ ⊢ 1", written("derive", "b.html", "--format", "text"))
    assert.same({ value = "1" }, (json.decode(written("run", "b.json"))))
  end)

  it("leaves the file alone when there is nothing to write", function()
    local folder <close> = shell.scratch()
    local old, new = folder.write("old.tex", "kept"), folder.path .. "/new.tex"
    for message, words in pairs {
      ["unknown language"] = { "run", "-l", "java", "-e", "1" },
      ["free identifier"] = { "run", "-l", "vae", "-e", "q" },
      ["syntax error"] = { "derive", "-l", "ae", "-e", "(" },
      ["step has no latex format"] = { "step", "-l", "ae", "-e", "1" },
      ["cannot read absent"] = { "test", "absent" },
    } do
      for _, path in ipairs { old, new } do
        assert.matches(message, (select(2, plkit { words[1], "-o", path, table.unpack(words, 2) })))
      end
      assert.equal("kept", shell.read(old))
      assert.is_nil((io.open(new)))
    end
  end)

  it("refuses to overwrite an input, under any name", function()
    local folder <close> = shell.scratch()
    local path = folder.write("a.ae", "1")
    for _, rest in ipairs {
      "run a.ae",
      "run -l ae < a.ae",
      "run -l ae -e 1 --prelude a.ae",
      "gen ./a.ae",
      "test a.ae",
    } do
      assert.same({ "", "plkit: cannot write link: it is also an input\n", 2 }, {
        shell.run(
          ("cd %s && ln -sf a.ae link && %s %s -o link"):format(folder.path, shell.PLKIT, rest)
        ),
      })
      assert.equal("1", shell.read(path))
    end
  end)

  it("says why it cannot write", function()
    for path, message in pairs {
      spec = "cannot write spec: it is a folder",
      ["absent/a"] = "cannot write absent/a: there is no folder absent/",
      ["/dev/full"] = "cannot write the output: No space left on device",
    } do
      assert.same(
        { "", "plkit: " .. message .. "\n", 2 },
        { plkit { "run", "-l", "ae", "-e", "1", "-o", path } }
      )
    end
  end)
end)
