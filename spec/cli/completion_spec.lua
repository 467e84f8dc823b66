local grammar = require("plkit.cli.grammar")
local shell = require("spec.support.shell")

local plkit = shell.plkit

describe("plkit completion", function()
  it("gives bash commands, options, choices and languages", function()
    local folder <close> = shell.scratch()
    local script = folder.write("plkit", (plkit { "completion", "bash" }))
    assert.same({ "", "", 0 }, { shell.run("bash -n " .. script) })
    local CALL =
      '. %s; COMP_WORDS=(plkit %s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _plkit; echo "${COMPREPLY[*]}"'
    for typed, offered in pairs {
      ["de"] = "derive describe",
      ["run --js"] = "--json",
      ["run -l mv"] = "mvae",
      ["repl xf"] = "xfiber",
      ["check --batch ku-st"] = "ku-stfae",
      ["repl --pre"] = "--prelude",
      ["derive --format l"] = "latex",
      ["help st"] = "step",
      ["completion z"] = "zsh",
      ["run mv"] = "",
      ["repl --prelude mv"] = "",
    } do
      assert.equal(
        offered .. "\n",
        (shell.run("bash -c " .. shell.quote(CALL:format(script, typed))))
      )
    end
  end)

  it("gives zsh and fish the languages", function()
    assert.matches("^#compdef plkit.*:%(ae bfae ", (plkit { "completion", "zsh" }))
    assert.matches("using_command repl' %-a 'ae bfae ", (plkit { "completion", "fish" }))
  end)
end)

describe("the manual page", function()
  it("has every command, with every option of its help", function()
    local page = plkit({ "help", "--man" }):gsub("\\%-", "-") .. ".SS "
    for _, name in ipairs(grammar.NAMES) do
      local section = assert(page:match("\n%.SS " .. name .. "\n(.-)%.SS "), name)
      for option in plkit({ "help", name }):gmatch("%-%-[%a-]+") do
        assert(option == "--help" or section:find(option, 1, true), name .. " lacks " .. option)
      end
    end
  end)
end)
