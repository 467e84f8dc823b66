local both = require("spec.support.both")
local pl = require("plkit")
local says = require("spec.support.says")
local shell = require("spec.support.shell")

describe("the example program", function()
  local large = { ["examples/e/parity.e"] = " #large", ["examples/fiber/queens.fiber"] = " #large" }
  for _, path in ipairs(shell.list("examples/*/*.*e examples/*/*.*fiber examples/*/*.fabric")) do
    it(path .. " gives what its comment says" .. (large[path] or ""), function()
      local src = shell.read(path)
      for _, evaluator in ipairs { "vm", "rules" } do
        assert.equal(
          src:match("// Gives ([^\n]*)"),
          pl.run(path:match("[^.]+$"), src, { evaluator = evaluator })
        )
      end
    end)
  end
end)

describe("examples/embed.lua", function()
  it("prints values, a failure and a built program", function()
    local expected =
      "{ a = 10, b = 3 }\n3\nno such field\thomework:1:12: no such field: b\ndef double x = x + x endef double(21)\t42\n"
    assert.same({ expected, "", 0 }, { shell.run(shell.LUA .. " examples/embed.lua") })
  end)
end)

both("examples/languages/let.lua", function(run, test, testExc)
  test(run("{ let x = 4; { a = (x + x) } }"), "{ a = 8 }")
  test(run("{ let val = 4; val }"), "4")
  testExc(run("{ val x = 4; x }"), "syntax error")
end)

both("examples/languages/times.lua", function(run, test, testExc, List)
  test(run("((2, 3) * (4, 5))"), List(8, 10, 12, 15))
  test(run("((2 * 3) + (65536 * (65536, -1)))"), List(6, -65530))
  test(run(("("):rep(60) .. "1" .. (" - 0)"):rep(60)), List(1))
  testExc(run("2 * 3"), "syntax error")
end)

both("examples/languages/loop.lua", function(run, test, testExc)
  test(run("while (0) q"), "0")
  test(
    run(
      "{ val n = Box(4); { val sum = Box(0); { while (n.get) { sum.set((sum.get + n.get)); n.set((n.get - 1)) }; sum.get } } }"
    ),
    "10"
  )
  test(
    run(
      "{ val loop = Box(2); { while (loop.get) while (loop.get) loop.set((loop.get - 1)); loop.get } }"
    ),
    "0"
  )
  testExc(run("while (Box(0)) 1"), "not a number: <box>")
end)

both("examples/languages/gcd.lua", function(run, test, testExc)
  test(run("{ val n = gcd(12, -18); (n + gcd(n, 0)) }"), "12")
  testExc(run("(1 + gcd(0, 0))"), "undefined: gcd(0, 0)")
  testExc(run("gcd(1, { x => x })"), "not a number: <function>")
end)

describe("an example language's hint or place", function()
  says("examples/languages/let.lua", "{ val x = 4; x }", "did you mean `let` for `val`?")
  says("examples/languages/times.lua", "2 * 3", "every `*` needs its own parentheses")
  says("examples/languages/loop.lua", "while (Box(0)) 1", "1:8: not a number: <box>")
  says("examples/languages/gcd.lua", "(1 + gcd(0, 0))", "1:6: undefined: gcd(0, 0)")
end)
