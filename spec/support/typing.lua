-- States tests of a language's typing rules: that a program has a type, and that one is refused.

local assert = require("luassert")
local busted = require("busted")
local pl = require("plkit")
local raised = require("spec.support.raised")

---@return fun(src: string, t: string) has_type
---@return fun(src: string, message: string) refuses with just that after `type error: `
return function(lang)
  local function has_type(src, t)
    return busted.it(("%s : %s"):format(src, t), function()
      assert.equal(t, pl.typeof(lang, src))
    end)
  end

  local function refuses(src, message)
    return busted.it(("%s is refused: %s"):format(src, message), function()
      local err = raised(pl.run, lang, src)
      assert.same({ "type error", "type error: " .. message }, { err.kind, err.message })
    end)
  end

  return has_type, refuses
end
