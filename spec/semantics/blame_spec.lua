local pl = require("plkit")
local raised = require("spec.support.raised")

local function shows(src, ...)
  local texts = { ... }
  it(src, function()
    local diagnostic = pl.diagnose(raised(pl.typeof, "fabric", src))
    for _, text in ipairs(texts) do
      assert.matches(text, diagnostic, 1, true)
    end
  end)
end

-- stylua: ignore
describe("a type error blames the right part of", function()
  shows("def f(): Int = if (true) true else 2; 1", "--> 1:26", "--- expected because of this")
  shows("def f(): Int = if (true) 1 else true; 1", "--> 1:33")
  shows("var x = 1; def f(): Unit = x = (); 1", "--> 1:32", "expected `Int`, found `Unit`")
  shows("val x = 1; x = 2", "note: only a name that `var` binds can be assigned to")
  shows("type T { case A case B case C } A match { case A => 1 }", "missing cases `B`, `C` of `T`")
  shows("type T { case Apple } Apple match { case Aple => 1 }", "did you mean `Apple`?")
  shows("val x: Bool = true; 1", "did you mean `Boolean`?")
  shows('"ab"<1, 0>', "^^^^^^^^^^\n", "stands for f(97, f(98, z))")
end)

describe("a mistake in a typing rule is the author's:", function()
  local T = pl.kit.trees
  -- stylua: ignore
  for message, rule in pairs {
    ["the rule returned no type"] = function() end,
    ["`arow`, which is no form of types"] = function(J, G, e) J:shape(G, e, "arow", "") end,
    ["a tree of `nmber`, which is no form of types"] = function() return T.nmber() end,
    ["then names, then their types"] = function(J) return J:substitute(T.number(), T.number(), "a") end,
  } do
    it(message, function()
      local language = pl.language { extends = "ku-tfae", typing = { add = rule } }
      assert.matches(message, raised(pl.typeof, language, "1 + 2"), 1, true)
    end)
  end
end)

describe("by default", function()
  it("a type variable is well formed only where it is declared", function()
    local language = pl.language { extends = "ku-ptfae", well_formed = { variable = false } }
    assert.equal("[T](T => T)", pl.typeof(language, "forall[T] (x: T) => x"))
    assert.matches("unknown type variable `T`", raised(pl.typeof, language, "(x: T) => x").message)
  end)

  it("unknowns are numbered from the left", function()
    local language = pl.language { extends = "ku-tifae", types = { conclude = false } }
    assert.equal("(α₁ => α₂) => α₁ => α₂", pl.typeof(language, "f => x => f(x)"))
  end)
end)
