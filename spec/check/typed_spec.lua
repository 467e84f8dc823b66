-- `check` on the typed languages, against implementations that share nothing with plkit.
-- `make mutants` plants all their bugs.

local pl = require("plkit")
local planted = require("spec.support.planted")

-- For some languages, a bug in the checker and one in the interpreter that few programs reveal.
local QUICK = {
  fabric = { "branches may differ", "division floors" },
  ["ku-tfae"] = { "an argument may have any type", "products wrap at 32 bits" },
  ["ku-stfae"] = { "no width subtyping", "exit gives 0" },
  ["ku-tifae"] = { "branches are not unified", "a def does not see itself" },
}

local function answer(interpret, src)
  local ran, result = pcall(interpret, src)
  return ran and result or "error: " .. tostring(result):match("^[^:]*")
end

for _, language in ipairs(planted) do
  local lang, student = language.name, language.student

  describe("pl.check on " .. lang .. " #mutation", function()
    -- To break every premise takes thousands of programs.
    it("passes a right interpreter, with all forms and rules exercised", function()
      local count = lang == "ku-tifae" and 600 or 300
      local report = pl.check(lang, student(), { count = count })
      assert.same({ true, count }, { report.passed, report.count }, report.src)
      for _, label in ipairs(report.unexercised) do
        assert.matches("^a failure of %S+ at .*:%d+$", label)
      end
    end)

    it("has bugs to find that are real", function()
      for _, bug in ipairs(language.bugs) do
        assert.not_equal(
          answer(student(), bug.witness),
          answer(student(bug.name), bug.witness),
          bug.name
        )
      end
    end)

    for _, bug in ipairs(QUICK[lang] or {}) do
      it("catches and shrinks: " .. bug, function()
        local report = pl.check(lang, student(bug))
        assert.is_false(report.passed)
        assert.is_true(utf8.len(report.src) <= 80, report.src)
        assert.not_equal(answer(student(), report.src), answer(student(bug), report.src))
      end)
    end
  end)
end

describe("a verdict on a typed language", function()
  it("names the premises that no program has broken, until all have been #mutation", function()
    local right = planted["ku-tfae"].student()
    local early = pl.check("ku-tfae", right, { count = 20 }).unexercised
    assert.matches("a failure of τ-", table.concat(early, "; "), 1, true)
    assert.same({}, pl.check("ku-tfae", right, { count = 1000 }).unexercised)
  end)

  it("says when the answers had no types", function()
    local report = pl.check("fabric", function(src)
      return pl.run("fabric", src)
    end, { count = 10 })
    assert.same({ true, "types" }, { report.passed, report.unexercised[#report.unexercised] })
  end)
end)
