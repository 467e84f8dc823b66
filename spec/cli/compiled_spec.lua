local shell = require("spec.support.shell")

describe("the command's stored bytecode", function()
  it("is used only while the source is unchanged, and never if it is damaged", function()
    local folder <close> = shell.scratch()
    local path = folder.write("sample.lua", 'return "source"')
    local entry = ("s4s4s4"):pack(path, 'return "source"', string.dump(load('return "stored"')))
    local script = folder.write(
      "main.lua",
      ('package.path = %q .. package.path; require("plkit.cli.compiled").use(%q); io.write((require("sample")))'):format(
        folder.path .. "/?.lua;",
        folder.path
      )
    )
    local function loaded()
      return (shell.run(shell.LUA .. " " .. script))
    end
    folder.write("sample", entry)
    assert.equal("stored", loaded())
    folder.write("sample", entry:sub(1, -2))
    assert.equal("source", loaded())
    folder.write("sample", entry)
    folder.write("sample.lua", 'return "edited"')
    assert.equal("edited", loaded())
  end)
end)
