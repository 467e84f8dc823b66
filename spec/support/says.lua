-- A test that a program's failure holds a text. Unlike testExc, it sees the place and the hint.

local assert = require("luassert")
local busted = require("busted")
local pl = require("plkit")
local raised = require("spec.support.raised")

return function(lang, src, text)
  return busted.it(src .. " says " .. text, function()
    for _, evaluator in ipairs { "vm", "rules" } do
      assert.matches(text, tostring(raised(pl.run, lang, src, { evaluator = evaluator })), 1, true)
    end
  end)
end
