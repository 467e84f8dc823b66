local shell = require("spec.support.shell")

-- A page's Lua blocks run in order as one script. A line `code --> value` asserts the value, and
-- `code --> error: text` asserts that the code raises an error whose text ends so.
local function script_of(page)
  local lines, inside = {}, false
  for line in shell.read(page):gmatch("([^\n]*)\n") do
    local code, result = line:match("^(.-)%s+%-%-> (.*)")
    local message = result and result:match("^error: (.*)")
    local statement = message and ("fails(%q, function() return %s end)"):format(message, code)
      or code and ("gives(%s, (%s))"):format(result, code)
      or line
    inside = inside and line ~= "```"
    lines[#lines + 1] = inside and statement or ""
    inside = inside or line == "```lua"
  end
  return table.concat(lines, "\n")
end

-- A block of rule text is the file that its first line names. A console block is commands that run
-- among those files, each followed by what it prints.
describe("the commands in", function()
  for _, page in ipairs { "docs/extending.md", "docs/notation.md", "docs/derivations.md" } do
    it(page .. " print what the page says", function()
      local folder <close> = shell.scratch()
      local text, checked = shell.read(page), 0
      shell.run(("cp -R examples %s"):format(shell.quote(folder.path)))
      for file, name in text:gmatch("```rules\n(# (%S+)\n.-)```") do
        folder.write(name, file)
      end
      for session in text:gmatch("```console\n(.-)```") do
        for words, printed in
          (session:gsub("\n%$ ", "\n\0$ ") .. "\0"):gmatch("%$ plkit([^\n]*)\n(.-)\0")
        do
          local command = ("cd %s && %s%s 2>&1"):format(
            shell.quote(folder.path),
            shell.PLKIT,
            words
          )
          assert.equal(printed, (shell.run(command)))
          checked = checked + 1
        end
      end
      assert.is_true(checked > 0)
    end)
  end
end)

describe("the code in", function()
  for _, page in ipairs {
    "README.md",
    "docs/api.md",
    "docs/extending.md",
    "docs/rules.md",
    "docs/types.md",
    "docs/fabric.md",
    "docs/korea.md",
    "docs/tests.md",
    "docs/checking.md",
    "docs/derivations.md",
  } do
    it(page .. " does what the page says", function()
      local checked = 0
      local env = setmetatable({}, { __index = _G })
      function env.gives(expected, got)
        checked = checked + 1
        assert.same(expected, got)
      end
      function env.fails(ending, action)
        local ran, problem = pcall(action)
        env.gives({ false, ending }, { ran, tostring(problem):sub(-#ending) })
      end
      function env.describe(_, tests)
        tests()
      end
      assert(load(script_of(page), "@" .. page, "t", env))()
      assert.is_true(checked > 0)
    end)
  end
end)
