-- SRBFAE with variables and a loop.
--
--   e ::= … | { val x = e; e } | while (e) e
local pl = require("plkit")
local ast, kit = pl.ast, pl.kit

---`while (condition) body` repeats its body until the condition is 0, and gives 0. It becomes
---
---  letfun loop() = if0 condition then 0 else { body; loop() } in loop()
---
---The call is in tail position, so the loop runs in constant space. The name is fresh, so it
---cannot hide one of the program's.
---@param condition plkit.Node
---@param body plkit.Node
---@return plkit.Node
local function while_loop(condition, body)
  local loop = kit.fresh("loop")
  local again = ast.App(ast.Id(loop), {})
  local round = ast.If0(condition, ast.Num(0), ast.Seqn { body, again })
  return ast.LetFun({ ast.Def(loop, {}, round) }, again)
end

return pl.language {
  extends = "srbfae",
  keywords = { "while" }, -- `val` is reserved already
  rules = {
    expr = {
      kit.form("val", "{ val $name = $expr; $expr }", ast.Val),
      kit.form("while", "while ($expr) $expr", while_loop),
    },
  },
}
