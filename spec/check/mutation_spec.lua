local bugs = require("spec.support.student.bugs")
local pl = require("plkit")
local student = require("spec.support.student")

for _, lang in ipairs { "mvae", "mrfvae", "srbfae", "f1vae", "e" } do
  describe("pl.check on " .. lang .. " #mutation", function()
    it("passes a right interpreter, error kinds included", function()
      local report = pl.check(lang, student(lang), { count = 1000, errors = true })
      assert.same({ true, 1000 }, { report.passed, report.count }, report.src)
    end)

    for _, bug in ipairs(bugs[lang]) do
      it("catches and shrinks: " .. bug, function()
        local report = pl.check(lang, student(lang, bug))
        assert.is_false(report.passed)
        assert.is_true(utf8.len(report.src) <= (lang == "e" and 120 or 80), report.src)
        local right, wrong =
          { pcall(pl.run, lang, report.src) }, { pcall(student(lang, bug), report.src) }
        assert.is_true(right[1] ~= wrong[1] or right[1] and right[2] ~= wrong[2], report.src)
      end)
    end
  end)
end
