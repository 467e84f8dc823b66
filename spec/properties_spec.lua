local fresh = require("plkit.syntax.fresh")
local generate = require("plkit.generate")
local pl = require("plkit")
local registry = require("plkit.registry")

local SEED = 2718

---Korea University's languages share most of their forms, and typed programs are slow to grow.
local function count_for(language)
  return language.is_typed and 60 or language.name:find("^ku%-") and 40 or 150
end

---A tree as tables, with its fresh names numbered in order of appearance.
local function up_to_fresh_names(part, seen)
  if type(part) == "string" and fresh.is(part) then
    seen[part] = seen[part] or #seen + 1
    seen[seen[part]] = part
    return seen[part]
  end
  if type(part) ~= "userdata" and type(part) ~= "table" then return part end
  local copy = { kind = part.kind, text = part.kind == "Num" and tostring(part) or nil }
  for i, inner in ipairs(copy.text and {} or part) do
    copy[i] = up_to_fresh_names(inner, seen)
  end
  return copy
end

for _, lang in ipairs(pl.languages()) do
  describe("random programs of " .. lang, function()
    local language, cases = registry.find(lang), {}

    lazy_setup(function()
      local sampler = generate.sampler(language, SEED)
      for i = 1, count_for(language) do
        cases[i] = sampler:next()
      end
    end)

    lazy_teardown(function()
      cases = nil
    end)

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
      for _, sample in ipairs(cases) do
        local parsed = pl.parse(lang, sample.src)
        if sample.tree ~= parsed then -- sugar's fresh names are numbered apart outside a parse
          assert.same(up_to_fresh_names(sample.tree, {}), up_to_fresh_names(parsed, {}), sample.src)
        end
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

    if language.is_typed then
      it("have typing derivations that conclude just if they are well typed", function()
        for _, case in ipairs(cases) do
          local derivation = pl.derive(lang, case.src, { types = true })
          assert.equal(case.type == nil, derivation.error ~= nil, case.src)
          -- An inferred type gets its variables' names only after the derivation.
          if lang ~= "ku-tifae" then assert.equal(case.type, derivation.value, case.src) end
        end
      end)
    end
  end)
end
