-- A well-typed program fails only as its language allows.

local pl = require("plkit")

local SEED, COUNT = 1978, 120

-- By language, the message of the one failure that is left.
local ALLOWED = {
  fabric = "^division by zero",
  ["ku-tfae"] = false,
  ["ku-trfae"] = "^invalid operation: %-?%d+ [/%%] 0$",
  ["ku-atfae"] = "^invalid operation: %-?%d+ [/%%] 0$",
  ["ku-ptfae"] = false,
  ["ku-stfae"] = "^exit$",
  ["ku-tifae"] = "^invalid operation: %-?%d+ [/%%] 0$",
}

-- What a value of each of these types looks like.
local VALUES = { Int = "^%-?%d+$", Number = "^%-?%d+$", Boolean = "^[tf]%l+e$", Unit = "^%(%)$" }

for lang, allowed in pairs(ALLOWED) do
  describe("a generated program of " .. lang, function()
    it("that is well typed gives a value of its type, or fails as the language allows", function()
      local accepted = 0
      for _, case in ipairs(pl.generate(lang, { seed = SEED, count = COUNT })) do
        local is_typed, t = pcall(pl.typeof, lang, case.src)
        if is_typed then
          accepted = accepted + 1
          -- The check is left out, since with it ku-stfae makes a result of any failure.
          local ran, result = pcall(pl.run, lang, case.src, { typecheck = false })
          if not ran then
            assert.truthy(
              allowed and result.message:find(allowed),
              case.src .. ": " .. result.message
            )
          elseif VALUES[t] then
            assert.matches(VALUES[t], result, nil, nil, case.src)
          end
        else
          assert.equal("type error", t.kind, case.src)
        end
      end
      assert.is_true(accepted > COUNT / 2 and accepted < COUNT, accepted .. " are well typed")
    end)
  end)
end
