-- The places where the VM's compiler takes a short cut, against answers worked out in Lua.

local pl = require("plkit")

describe("division by a constant", function()
  local EDGES =
    { 1, 2, 3, 7, 8, 65521, (1 << 31) - 1, 1 << 31, (1 << 32) - 1, 1 << 32, (1 << 32) + 1, 1 << 61 }

  it("rounds toward zero, around each size that has a short cut", function()
    for _, k in ipairs(EDGES) do
      for _, edge in ipairs(EDGES) do
        for _, n in ipairs { edge - 1, edge, edge + 1, -edge, 1 - edge } do
          local rest = math.fmod(n, k)
          local src = ("def f(n) = (n / %d, n %% %d); f(%d)"):format(k, k, n)
          assert.same({ (n - rest) // k, rest }, pl.eval("fiber", src), src)
        end
      end
    end
  end)
end)

describe("a tail call that writes its arguments in place", function()
  for call, expected in pairs {
    ["f(b, a, 0)"] = { 2, 1 },
    ["f(a + 10, a, 0)"] = { 11, 1 },
    ["val c = a; f(7, c, 0)"] = { 7, 1 },
    ["f(7, (() => a)(), 0)"] = { 7, 1 },
    ["f(7, (val c = a; c), 0)"] = { 7, 1 },
    ["f(7, try throw 0 catch x => a, 0)"] = { 7, 1 },
    ["f(b + 1, 5, a - 1)"] = { 3, 5 },
  } do
    it("leaves later ones the old values, in " .. call, function()
      local src = ("def f(a, b, n) = if (n == 0) (a, b) else %s; f(1, 2, 1)"):format(call)
      assert.same(expected, pl.eval("xfiber", src))
    end)
  end
end)

describe("a variable that names a literal", function()
  it("is that literal, unless it is assigned anywhere", function()
    assert.equal("12", pl.run("fabric", "var k = 2; def f(n: Int): Int = n * k; f(6)"))
    assert.equal("18", pl.run("fabric", "var k = 2; def f(n: Int): Int = n * k; { k = 3; f(6) }"))
  end)
end)

describe("a parsed node", function()
  it("is one value however it is reached, and outlives its root", function()
    local root = pl.parse("fabric", "(val x: Int = 1 + 2; x) * 3")
    assert.is_true(rawequal(root[1], root[1]))
    local kept = root[1][2]
    root = nil -- luacheck: ignore
    collectgarbage()
    assert.equal("3", pl.run("fabric", kept))
  end)
end)
