-- States a language's tests once, for both evaluators. `tests` gets the DSL.

local busted = require("busted")

return function(lang, tests)
  for _, evaluator in ipairs { "vm", "rules" } do
    busted.describe(("%s on the %s"):format(lang, evaluator), function()
      tests(require("plkit.spec").dsl(lang, { evaluator = evaluator }))
    end)
  end
end
