local shell = require("spec.support.shell")

local plkit = shell.plkit

local function assert_describes_fiber(output, errors, status)
  assert.same({ "", 0 }, { errors, status })
  for _, keyword in ipairs { "val", "def", "if", "else" } do
    assert.matches(keyword, output, 1, true)
  end
end

describe("a language's description", function()
  it("comes from plkit describe, in each format", function()
    assert_describes_fiber(plkit { "describe", "-l", "fiber", "--width", "60" })
    for _, format in ipairs { "text", "latex", "html" } do
      assert_describes_fiber(plkit { "describe", "fiber", "--format", format })
    end
  end)

  it("comes from :rules", function()
    assert_describes_fiber(plkit({ "repl", "fiber" }, ":rules"))
    assert_describes_fiber(plkit({ "repl", "ae" }, ":rules fiber"))
  end)
end)
