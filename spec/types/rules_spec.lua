-- A teacher's typing rules, and mistakes in them.

local pl = require("plkit")
local raised = require("spec.support.raised")

local ast, kit = pl.ast, pl.kit
local NUMBER = kit.trees.number()

---ku-tfae with `#e`, which means e and has this typing rule.
local function with_rule(rule)
  local function same(e)
    return ast.Seqn { e }
  end
  local form = kit.form("op", "#$product", { means = same, type = rule })
  return pl.language { extends = "ku-tfae", rules = { product = { form } } }
end

describe("a typing rule", function()
  local lang = with_rule(function(J, G, e)
    local t = J:type(G, e)
    J:require(t.kind == "arrow", "$1 has no $2", t, "parameter")
    J:rule("Function")
    return t
  end)

  it("gives the form its type, and the derivation its name", function()
    assert.equal("<function>: Number => Number", pl.run(lang, "#(x: Number) => x"))
    assert.matches("Function$", pl.derive(lang, "#(x: Number) => x", { types = true }).rule)
  end)

  it("is stopped if it loops, and leaves no hook behind #slow", function()
    local looping = with_rule(function()
      for _ = 1, math.huge do
        math.abs(1)
      end
    end)
    assert.matches(
      "^1:5: step limit: a typing rule runs",
      tostring(raised(pl.run, looping, "1 + #2"))
    )
    assert.is_nil(debug.gethook())
  end)

  it("is not blamed for what a host's hook raises", function()
    local thread = coroutine.create(raised)
    local arming = with_rule(function(J, G, e)
      debug.sethook(thread, function()
        debug.sethook(thread)
        error("enough", 0)
      end, "", 1)
      return J:type(G, e)
    end)
    local _, err = coroutine.resume(thread, pl.run, arming, "#2")
    assert.equal("interrupted: enough", err.message)
  end)

  it("fails in its own words, at the form", function()
    assert.equal(
      "1:5: type error: Number has no parameter",
      tostring(raised(pl.run, lang, "1 + #2"))
    )
  end)

  it("is not needed for sugar, which is typed by what it means", function()
    local sugared = with_rule(nil)
    assert.equal(
      "3: Number",
      pl.run(
        pl.language {
          extends = sugared,
          rules = {
            product = {
              kit.form("op", "#$product", function(e)
                return ast.Add(e, ast.Num(1))
              end),
            },
          },
        },
        "#2"
      )
    )
  end)

  it("is needed for a form with its own evaluation", function()
    local form = kit.form("op", "#$product", { eval = print })
    local problem = raised(pl.language, { extends = "ku-tfae", rules = { product = { form } } })
    assert.matches("`op`.*typing rule", problem)
  end)
end)

describe("a mistake in a typing rule is a string with its file, line and form:", function()
  -- stylua: ignore
  for message, rule in pairs {
    ["the rule returned no type"] = function() end,
    ["needs a type, and not Number"] = function() return "Number" end,
    ["needs a type, and not an expression"] = function(_, _, e) return e end,
    ["`nubmer`, which is no form of types"] = function() return kit.trees.nubmer() end,
    ["attempt to index a nil value"] = function(_, G) return G.absent.field end,
    ["write `J:type(G, e)`, with a context and an expression"] = function(J, _, e) return (J:type(e)) end,
    ["write `J:expect(…)`, with a colon"] = function(J, G, e) return (J.expect(G, e, NUMBER)) end,
    ["J:prove takes a judgement from kit.judgement"] = function(J) J:prove("<:", NUMBER, NUMBER) end,
    ["J:substitute takes a type, then names, then their types"] = function(J) J:substitute(NUMBER, NUMBER, "a") end,
    ["a rule's name must be a string"] = function(J) J:rule(1) end,
  } do
    it(message, function()
      local problem = raised(pl.run, with_rule(rule), "1 + #2", { name = "p" })
      assert.matches("^spec/types/rules_spec%.lua:%d+: in the typing rule of form `op`: ", problem)
      assert.matches(message, problem, 1, true)
      assert.matches("%(checking p:1:5%)$", problem)
    end)
  end
end)
