-- kit.pick, and the other nodes that a grammar builds without calling Lua.

local core = require("plkit.core")
local lpeg = require("lpeg")
local pl = require("plkit")
local raised = require("spec.support.raised")
local tree = require("plkit.tree")

local ast, kit = pl.ast, pl.kit

---What kit.pick means, as an ordinary action.
local function by_hand(constructor, ...)
  local positions = { ... }
  return function(...)
    local picked = {}
    for i, position in ipairs(positions) do
      picked[i] = (select(position, ...))
    end
    return constructor(table.unpack(picked))
  end
end

local function annotated(pick)
  local flag = kit.token("a flag", lpeg.P("!") * lpeg.Cc(false), "!")
  return pl.language {
    name = "annotated",
    extends = "fiber",
    keywords = { "let", "fun", "lit", "as", "from", "flagged" },
    rules = {
      operation = {
        kit.form("let", "let $name: $type = $expr; $expr", pick(ast.Val, 1, 3, 4)),
        kit.form("one", "fun $name: $type => $expr", pick(ast.Fun, 1, 3)),
        kit.form("many", "fun[", kit.list("$name", ", "), "]: $type => $expr", pick(ast.Fun, 1, 3)),
        kit.form("lit", "lit $type $number", pick(ast.Num, 2)),
        kit.form("flagged", "flagged", flag, "($expr)", pick(ast.Neg, 2)),
        kit.postfix("as", " as $name", pick(ast.Neg, 1)),
        kit.infix("from", "from", 4, pick(ast.Sub, 2, 1)),
      },
      type = {
        kit.form("array", "$name[$number]", {}),
        kit.form("tuple", "<", kit.list("$type", ", "), ">", {}),
      },
    },
  }
end

local picked, plain = annotated(kit.pick), annotated(by_hand)

describe("kit.pick", function()
  for src, value in pairs {
    ["let x: a[1] = 2; x * x"] = "4",
    ["(fun x: <a[1], <>> => x + 1)(2)"] = "3",
    ["(fun[x, y]: <> => x - y)(5, 3)"] = "2",
    ["lit <> 123456789012345678901234567890"] = "123456789012345678901234567890",
    ["flagged!(7)"] = "-7",
    ["7 as x"] = "-7",
    ["1 from 10"] = "9",
  } do
    it("does what the action would: " .. src, function()
      local own, other = pl.parse(picked, src), pl.parse(plain, src)
      collectgarbage()
      assert.equal(value, pl.run(picked, own))
      assert.is_true(core.identical(own, other))
      assert.equal(tostring(other), tostring(own))
      assert.equal(pl.unparse(plain, other), pl.unparse(picked, own))
      assert.equal(
        pl.derive(plain, src, { format = "text" }),
        pl.derive(picked, src, { format = "text" })
      )
      assert.is_true(core.identical(own, tree.close(tree.open(own))))
    end)
  end

  it("leaves a constructor's own check in place", function()
    local src = "fun[x, x]: <> => x"
    assert.matches(
      "^1:8: syntax error: duplicate parameters: x",
      tostring(raised(pl.parse, picked, src))
    )
  end)

  it("refuses what is no constructor, and positions that do not fit", function()
    assert.matches("starts with a constructor from `ast`", raised(kit.pick, print, 1))
    assert.matches("each argument of Val: 3, not 2", raised(kit.pick, ast.Val, 1, 2))
    assert.matches("as an integer from 1", raised(kit.pick, ast.Neg, 0))
    assert.matches("as an integer from 1", raised(kit.pick, ast.Neg, { 1 }))
    assert.matches(
      "form `minus` has no hole 2, which its meaning gives to Neg",
      raised(kit.form, "minus", "minus $expr", kit.pick(ast.Neg, 2))
    )
  end)

  local function with_let(meaning)
    local let = kit.form("let", "let $name: $type = $expr in $expr", meaning)
    return pl.language {
      extends = "ku-tfae",
      keywords = { "let", "in" },
      rules = { product = { let } },
    }
  end

  it("names the form and its line when a hole is of the wrong sort", function()
    assert.matches(
      "pick_spec.lua:%d+: form `let` gives Val an expression as argument 1, which must be a name",
      raised(with_let, kit.pick(ast.Val, 3, 1, 4))
    )
    assert.matches(
      "pick_spec.lua:%d+: in form `let`: Val: argument 2 must be an expression, not a tree of form `number`",
      raised(pl.run, with_let(kit.pick(ast.Val, 1, 2, 4)), "let x: Number = 1 in x")
    )
  end)

  it("needs a typing rule in a typed language, unless its constructor has one", function()
    assert.equal(
      "Number",
      pl.typeof(with_let(kit.pick(ast.Val, 1, 3, 4)), "let x: Number = 1 in x")
    )
    assert.matches("form `let` has no typing rule", raised(with_let, kit.pick(ast.Fun, 1, 4)))
  end)

  it("is described by what it means, and not by the kit's source", function()
    local text = pl.describe(picked)
    assert.matches("e₁ from e₂ ≡ e₂ - e₁", text, 1, true)
    assert.matches("kit.pick(ast.Neg, 2)", text, 1, true)
    assert.not_matches("ipairs", text)
  end)
end)

describe("a new syntax for an inherited form", function()
  it("gives the same type, if that is a form of types", function()
    local parent = pl.language { extends = "ku-tfae" }
    local fn = kit.form("fn", "Fn($type, $type)", kit.form_of(parent, "arrow"))
    local lang = pl.language { extends = parent, rules = { type = { fn } } }
    assert.equal(
      "2: Number",
      pl.run(lang, "((f: Fn(Number, Number)) => f(1))((x: Number) => x + 1)")
    )
    assert.matches("no form `arow`; did you mean `arrow`", raised(kit.form_of, parent, "arow"))
  end)

  it("has that form's typing rule", function()
    local parent = pl.language { extends = "ku-tfae" }
    local lambda = kit.form("lambda", "\\$name: $type. $expr", kit.form_of(parent, "fun"))
    local lang = pl.language { extends = parent, rules = { expr = { lambda } } }
    assert.equal("Number => Number", pl.typeof(lang, "\\x: Number. x + 1"))
    assert.equal("2: Number", pl.run(lang, "(\\x: Number. x + 1)(1)"))
  end)
end)

describe("a parsed tree of a language's own sort", function()
  it(
    "gives back its holes as they were captured, after the rest of the parse is dropped",
    function()
      local _, holes = tree.open(pl.parse(picked, "let x: <a[1], b[99999999999999999999]> = 2; x"))
      local t = holes[2]
      holes[3], holes[4] = nil, nil
      collectgarbage()
      assert.same({ "tuple", "array", "a", 1 }, { t.kind, t[1][1].kind, t[1][1][1], t[1][1][2] })
      assert.equal("99999999999999999999", t[1][2][2])
      assert.is_true(rawequal(t[1][1], t[1][1]))
      assert.is_false(select(2, tree.open(pl.parse(picked, "flagged!(7)")))[1])
    end
  )
end)
