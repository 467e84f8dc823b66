-- Fuzzes the reader of Spec.scala files with tests whose strings are computed, and then damaged.
-- Every test must pass, fail or be skipped.

local registry = require("plkit.registry")
local test_file = require("plkit.cases.file")

-- stylua: ignore
local NUMBERS = { "0", "1", "-1", "3", "n", "n - 1", "2147483647", "99999999999", "(n * n)" }
-- stylua: ignore
local SHAPES = {
  '"1"', '"1 + "', '"""2 *\n"""', "s", "@ + @", "@ * #", "(@)", 's"${@} + $n"', '"""|1""".stripMargin',
  "List.fill(#)(@).mkString(@)", "(# to #).mkString(@)", "(# until #).mkString", "List(@, #).mkString(@)",
}
local JUNK = {
  "(",
  ")",
  '"',
  '"""',
  "$",
  "\\",
  "/*",
  "//",
  "\n",
  "{",
  "}",
  ".",
  ",",
  "\0",
  "\xFF",
  "val s = ",
}

local function pick(items)
  return items[math.random(#items)]
end

local function expression(depth)
  return (
    pick(depth > 0 and SHAPES or { '"1"', "s" }):gsub("[@#]", function(hole)
      return hole == "#" and pick(NUMBERS) or expression(depth - 1)
    end)
  )
end

return function()
  local text = ('val n = 4\nval s = "2"\ntest(eval(%s), %s)\n'):format(expression(3), expression(1))
  for _ = 1, math.random(0, 2) do
    local at = math.random(#text)
    text = text:sub(1, at) .. pick(JUNK) .. text:sub(at + math.random(3))
  end
  local ran, problem = xpcall(function()
    local file = test_file.read(text, "Spec.scala", registry.find("ku-ae"), { steps = 1000 })
    test_file.settle(file)
    for _, entry in ipairs(file.entries) do
      local outcome = test_file.run(file, entry)
      assert(utf8.len(outcome.title) and utf8.len(outcome.got or ""), "the report is not UTF-8")
    end
  end, debug.traceback)
  if not ran then error(("%q\n%s"):format(text, problem), 0) end
end
