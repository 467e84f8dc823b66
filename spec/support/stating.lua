-- Tests of one language in rule text. `tests` gets `gives(src, value)`, `fails(src, ending)` for the end of
-- a failure's message, with its place if that is given, `types(src, type)`, and the language.

local busted = require("busted")
local pl = require("plkit")
local raised = require("spec.support.raised")

---@param lang string|table a path, or what pl.language takes
return function(title, lang, tests)
  busted.describe(title, function()
    local language = type(lang) == "table" and pl.language(lang) or lang
    local function answers(how)
      return function(src, expected)
        busted.it(src, function()
          busted.assert.equal(expected, (pl[how](language, src)))
        end)
      end
    end
    local function fails(src, ending)
      busted.it(src, function()
        busted.assert.equal(ending, tostring(raised(pl.run, language, src)):sub(-#ending))
      end)
    end
    tests(answers("run"), fails, answers("typeof"), language)
  end)
end
