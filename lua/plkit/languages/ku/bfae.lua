-- BFAE: FAE with boxes.
--
--   E = S (";" S)*      C = A ("(" E ")" / "." "get" / "." "set" "(" E ")")*
--   A = … / "Box" "(" E ")" / "val" id "=" S ";" E / id "=>" S

local fae = require("plkit.languages.ku.fae")
local kit = require("plkit.kit")
local ast, form, postfix = kit.ast, kit.form, kit.postfix

local function sequence(first, second)
  return ast.Seqn { first, second }
end

return kit.language {
  name = "ku-bfae",
  rule_file = "ku/bfae",
  extends = fae,
  example = "val b = Box(1); b.set(b.get + 1); b.get",
  store = true,
  keywords = { "val", "Box" },
  rule_names = { OpenBox = "GetBox", Seqn = "Seq" },
  rules = {
    expr = { kit.infix("seq", ";", 1, sequence) },
    product = {
      form("box", "Box($expr)", ast.NewBox),
      postfix("get", ".get", ast.OpenBox),
      postfix("set", ".set($expr)", ast.SetBox),
      form("val", "val $name = $sum; $expr", kit.form_of(fae, "val")),
      form("fun", "$name => $sum", ast.Fun),
    },
  },
}
