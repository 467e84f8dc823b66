-- BFAE: FAE with mutable boxes.
--
--   e ::= … | Box(e) | e.get | e.set(e) | { e; e }

local pl = require("plkit")
local ast, form, list, postfix = pl.ast, pl.kit.form, pl.kit.list, pl.kit.postfix

return pl.language {
  name = "bfae",
  extends = "fae",
  store = true,
  keywords = { "Box", "get", "set" },
  rules = {
    expr = {
      form("box", "Box($expr)", ast.NewBox),
      postfix("get", ".get", ast.OpenBox),
      postfix("set", ".set($expr)", ast.SetBox),
      form("sequence", "{ ", list("$expr", "; ", 2, 2), " }", ast.Seqn),
    },
  },
}
