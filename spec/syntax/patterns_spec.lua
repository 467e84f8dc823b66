-- Plain LPeg patterns among the parts of a form.

local lpeg = require("lpeg")
local pl = require("plkit")

local ast, form, list = pl.ast, pl.kit.form, pl.kit.list

describe("a plain pattern's capture", function()
  local function language(capture, action)
    local token = pl.kit.token("null", "null" * lpeg.Cc(capture), "null")
    local own = form("null", "#", token, action)
    return pl.language { extends = "ae", rules = { expr = { own } } }
  end

  it("reaches the action as it is, even a light userdata, and never passes for a node", function()
    local light, got = debug.upvalueid(language, 1), nil
    local lang = language(light, function(value)
      got = value
      return ast.Num(1)
    end)
    assert.same({ "1", light }, { pl.run(lang, "#null"), got })
    assert.error_matches(function()
      pl.run(language(light, ast.Neg), "#null")
    end, "must be an expression, not a userdata")
  end)

  it("may make an action raise nil, which is the form's mistake and no limit", function()
    assert.error_matches(function()
      pl.run(
        language(1, function()
          error()
        end),
        "#null"
      )
    end, "in form `null`: nil")
  end)
end)

describe("a plain pattern that refers to a rule", function()
  it("can be added to any language", function()
    for _, name in ipairs(pl.languages()) do
      local same = form("same", "@", lpeg.V("expr"), function(e)
        return e
      end)
      local lang = pl.language { extends = name, rules = { expr = { same } } }
      assert.equal(pl.run(name, "1"), pl.run(lang, "@1"), name)
    end
  end)

  it("may match nothing, when that rule does", function()
    local function count(ticks)
      return ast.Num(#ticks)
    end
    local lang = pl.language {
      extends = "ae",
      rules = {
        expr = {
          form("a", "<$outer>", function(n)
            return n
          end),
          form("b", "<$outer]", ast.Neg),
        },
        outer = { form("outer", lpeg.V("ticks")) },
        ticks = { form("ticks", list("$number", ", "), count) },
      },
    }
    assert.same({ "0", "-2" }, { pl.run(lang, "<]"), pl.run(lang, "<5, 6]") })
  end)
end)
