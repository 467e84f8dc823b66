-- BFAE: FAE with mutable boxes.
--
--   e ::= … | Box(e) | e.get | e.set(e) | { e; e }

local kit = require("plkit.kit")
local ast, form, list, postfix = kit.ast, kit.form, kit.list, kit.postfix

return kit.language {
  name = "bfae",
  extends = require("plkit.languages.fae"),
  example = "{ b => { b.set((b.get + 1)); b.get } }(Box(1))",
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
