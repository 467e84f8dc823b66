-- X-FIBER with `op(e)`, whose primitive is the given function.

local pl = require("plkit")

return function(call)
  local form = pl.kit.form("op", "op($expr)", pl.kit.primitive("op", call))
  return pl.language { extends = "xfiber", keywords = { "op" }, rules = { operation = { form } } }
end
