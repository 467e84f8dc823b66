local core = require("plkit.core")
local raised = require("spec.support.raised")

local ast = core.ast
local ONE = ast.Num(1)

describe("a constructor", function()
  it("gives its arguments back as fields", function()
    local node = ast.FDef("f", { "a", "b" }, ast.Add(ONE, ast.Id("a")))
    assert.same(
      { "FDef", "f", { "a", "b" }, 2, 6 },
      { node.kind, node[1], node[2], node.depth, node.size }
    )
    assert.equal(ONE, node[3][1])
    assert.is_nil(node[4])
  end)

  it("takes integers as numbers or as digits", function()
    assert.same({ 7, -7, math.mininteger }, ast.Multi({ 7.0, "-007", "-9223372036854775808" })[1])
    assert.equal("-9223372036854775809", ast.Num("-09223372036854775809")[1])
  end)

  it("copies its list and keeps the items alive", function()
    local parts = {}
    for i = 1, 40 do
      parts[i] = ast.Num(i)
    end
    local node = ast.Seqn(parts)
    for i = 1, 40 do
      parts[i] = nil
    end
    collectgarbage()
    assert.equal(40, node[1][40][1])
  end)

  it("makes nodes that are equal by structure", function()
    assert.is_true(ast.Fun("x", ONE) == ast.Fun({ "x" }, ast.Num(1)))
    assert.is_false(ast.Id("a_long_name_1") == ast.Id("a_long_name_2"))
    assert.is_false(ONE == io.stdout)
  end)

  it("makes nodes that cannot be changed", function()
    assert.equal("plkit.node", getmetatable(ONE))
    assert.matches(
      "attempt to index",
      raised(function()
        ast.Num(1).kind = "Id"
      end)
    )
  end)

  for expected, call in pairs {
    ["Add takes 2 arguments, not 1"] = { "Add", ONE },
    ["Add: argument 2 must be an expression, not the number 2"] = { "Add", ONE, 2 },
    ["Add: argument 1 must be an expression, not a userdata"] = { "Add", io.stdout, ONE },
    ["Neg: argument 1 must be an expression, not a node of kind Prog"] = {
      "Neg",
      ast.Prog({}, ONE),
    },
    ["Id: argument 1 must be a name, not a node of kind Num"] = { "Id", ONE },
    ['Id: argument 1 must be a name, not the string ""'] = { "Id", "" },
    ["Num: argument 1 must be an integer, not the number 1.5"] = { "Num", 1.5 },
    ['Num: argument 1 must be an integer, not the string "1e3"'] = { "Num", "1e3" },
    ["Fun: item 2 of argument 1 must be a name, not a boolean"] = { "Fun", { "a", true }, ONE },
    ["Rec: item 1 of argument 1 must be a Field, not a node of kind Num"] = { "Rec", { ONE } },
    ["LetFun: argument 1 must be a Def or another definition, not a node of kind Num"] = {
      "LetFun",
      ONE,
      ONE,
    },
    ["Prim: argument 1 must be a primitive, not a table"] = { "Prim", { name = "f" }, {} },
    ["Seqn: the list needs 1 or more items"] = { "Seqn", {} },
    ["Tuple: the list needs 2 or more items"] = { "Tuple", { ONE } },
    ["Proj: members count from 1"] = { "Proj", ONE, 0 },
    ["syntax error: duplicate parameters: a"] = {
      "Fun",
      { "a", "b", "c", "d", "e", "f", "g", "h", "i", "a" },
      ONE,
    },
  } do
    it("refuses: " .. expected, function()
      assert.equal(expected, tostring(raised(ast[call[1]], table.unpack(call, 2))))
    end)
  end
end)

describe("core.evaluate", function()
  local model = require("plkit.registry").find("ae").model

  for expected, arguments in pairs {
    ["plkit.model expected"] = { ONE, ONE },
    ["plkit.node expected"] = { model, model, false, 1, 1 },
    ["expected an expression or a Prog"] = { model, ast.Field("a", ONE), false, 1, 1 },
    ["a literal is outside the integers"] = { model, ast.Num(1 << 40), false, 1, 1 },
    ["steps cannot be negative"] = { model, ONE, false, -1, 1 },
    ["memory cannot be negative"] = { model, ONE, false, 1, -1 },
    ["observer"] = { model, ONE, false, 1, 1, true, { observer = "me" } },
  } do
    it("refuses: " .. expected, function()
      assert.matches(expected, raised(core.evaluate, table.unpack(arguments)), 1, true)
    end)
  end

  it("refuses a foreign userdata that wears our metatable", function()
    local file = io.tmpfile()
    file:close()
    debug.setmetatable(file, debug.getmetatable(ONE))
    assert.matches("plkit.node expected", raised(core.evaluate, model, file, false, 1, 1))
    assert.matches("must be an expression", raised(ast.Neg, file))
    debug.setmetatable(file, debug.getmetatable(model))
    assert.matches("plkit.model expected", raised(core.evaluate, file, ONE, false, 1, 1))
  end)

  it("reports an observer's error", function()
    local program = { language = require("plkit.registry").find("ae"), tree = ONE }
    local function stop()
      error("stop", 0)
    end
    assert.equal("stop", raised(require("plkit.semantics.evaluate"), program, {}, false, stop))
  end)
end)
