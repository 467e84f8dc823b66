local pl = require("plkit")

local SEED, COUNT = 2718, 150

for _, lang in ipairs(pl.languages()) do
  describe("random programs of " .. lang, function()
    local cases = pl.generate(lang, { seed = SEED, count = COUNT })

    local function outcome(src, opts)
      return tostring(select(2, pcall(pl.run, lang, src, opts)))
    end

    it("give the same value, or the same failure at the same place, on both evaluators", function()
      for _, case in ipairs(cases) do
        assert.equal(outcome(case.src), outcome(case.src, { evaluator = "rules" }), case.src)
      end
    end)

    it("take the same steps on both", function()
      for i, case in ipairs(cases) do
        local steps = i % 4
        assert.equal(
          outcome(case.src, { steps = steps }),
          outcome(case.src, { steps = steps, evaluator = "rules" }),
          case.src
        )
      end
    end)

    it("read back as the trees that they were printed from", function()
      local sampler = require("plkit.generate").sampler(require("plkit.registry").find(lang), SEED)
      for _ = 1, COUNT do
        local sample = sampler:next()
        local parsed = pl.parse(lang, sample.src)
        assert.equal(sample.tree, parsed, sample.src)
        assert.equal(parsed, pl.parse(lang, pl.unparse(lang, parsed)), sample.src)
      end
    end)

    it("have derivations that end in their answers", function()
      for _, case in ipairs(cases) do
        local derivation = pl.derive(lang, case.src)
        assert.same(
          { case.value, case.error },
          { derivation.value, derivation.error and derivation.error.kind },
          case.src
        )
      end
    end)
  end)
end
