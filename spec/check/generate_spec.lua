local pl = require("plkit")

local COMMON = "free identifier, not a closure, not a number"
local FIBER =
  "division by zero, empty list, free identifier, not a boolean, not a closure, not a list, not a number, not a tuple, "

describe("pl.generate", function()
  it("gives the same programs for a seed, whatever the count, and others for another", function()
    local cases = pl.generate("srbfae", { seed = 5, count = 30 })
    assert.same({ table.unpack(cases, 1, 20) }, pl.generate("srbfae", { seed = 5, count = 20 }))
    assert.not_same(cases, pl.generate("srbfae", { seed = 6, count = 30 }))
  end)

  it("leaves math.random alone", function()
    math.randomseed(1)
    local expected = math.random(0)
    math.randomseed(1)
    pl.generate("ae", { count = 3 })
    assert.equal(expected, math.random(0))
  end)

  for lang, kinds in pairs {
    mvae = "free identifier",
    fvae = COMMON,
    mrfvae = "free identifier, no such field, not a closure, not a number, not a record, wrong arity",
    srbfae = "free identifier, no such field, not a box, not a closure, not a number, not a record",
    f1vae = "free identifier, undefined function, wrong arity",
    e = "division by zero, free identifier, integer overflow, not a closure, not a number",
    fiber = FIBER .. "tuple too short, wrong arity",
    xfiber = FIBER .. "return outside a function, tuple too short, uncaught exception, wrong arity",
  } do
    it("mostly gives values in " .. lang .. ", and every kind of error #large", function()
      local values, seen = 0, {}
      for _, case in ipairs(pl.generate(lang, { count = 1000 })) do
        values, seen[case.error or "value"] = values + (case.value and 1 or 0), true
      end
      seen.value = nil
      assert.is_true(values >= 750)
      assert.equal(kinds, table.concat(require("plkit.text.spelling").sorted_keys(seen), ", "))
    end)
  end

  it("copes with a language that lacks any one of its parent's forms #large", function()
    for _, parent in ipairs { "mvae", "mrfvae", "srbfae", "f1vae", "e", "xfiber" } do
      for name, rule in pairs(require("plkit.registry").find(parent).rules) do
        for _, form in ipairs(#rule > 4 and rule or {}) do
          if form.kind and form.kind ~= "Num" then
            local lang =
              pl.language { extends = parent, rules = { [name] = { pl.kit.remove(form.name) } } }
            assert.equal(100, #pl.generate(lang), parent .. " without " .. form.name)
          end
        end
      end
    end
  end)

  it("uses the forms that a derived language adds", function()
    for file, text in pairs { let = "{ let ", times = " * ", gcd = "gcd(", loop = "while (" } do
      local all = {}
      for i, case in ipairs(pl.generate("examples/languages/" .. file .. ".lua", { count = 300 })) do
        all[i] = case.src
      end
      assert.matches(text, table.concat(all, "\n"), 1, true)
    end
  end)
end)
