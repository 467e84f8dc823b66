-- FVAE with an operator written in Lua.
--
--   e ::= … | gcd(e, e)
local pl = require("plkit")
local kit = pl.kit

local gcd = kit.primitive("gcd", function(a, b)
  for _, operand in ipairs { a, b } do
    if not math.type(operand) then kit.fail("not a number", operand) end
  end
  if a == 0 and b == 0 then kit.fail("undefined", "gcd(0, 0)") end
  while b ~= 0 do
    a, b = b, a % b
  end
  return math.abs(a)
end)

return pl.language {
  extends = "fvae",
  keywords = { "gcd" },
  rules = { expr = { kit.form("gcd", "gcd($expr, $expr)", gcd) } },
}
