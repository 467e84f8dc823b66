-- STFAE: TFAE with records and subtyping.
--
--   E = "val" id (":" T)? "=" S ";"? E / S      C = A ("(" E ")" / "." id)*
--   A = … / "{" list(id "=" E) "}" / "exit"     T1 = … / "Bot" / "Top" / "{" list(id ":" T) "}"

local kit = require("plkit.kit")
local ast, form, list = kit.ast, kit.form, kit.list

local function val(x, _, initializer, body)
  return ast.Val(x, initializer, body)
end

local function distinct(fields)
  kit.distinct("field name", fields)
end

local exit = kit.primitive("Exit", function()
  kit.fail("exit")
end)

local semicolon = kit.optional(";")

return kit.language {
  name = "ku-stfae",
  rule_file = "ku/stfae",
  extends = require("plkit.languages.ku.tfae"),
  example = "((r: {a: Number}) => r.a)({a = 1, b = 2})",
  keywords = { "exit", "Bot", "Top" },
  sorts_fields = false,
  show = { record_open = "{", record_assign = "=", record_close = "}" },
  rule_names = { Rec = "Record", Get = "Access" },
  error_words = { ["type error"] = { "not a record type", "no such field" } },
  types = { mismatch = "type mismatch: $1 </: $2", failed = "ERROR: $type" },
  rules = {
    expr = {
      form("val", "val $name = $sum", semicolon, " $expr", ast.Val),
      form(
        "val-typed",
        "val $name: $type = $sum",
        semicolon,
        " $expr",
        { rule = "Val_τ", means = val, binds = "1 in 4" }
      ),
    },
    product = {
      form("record", "{", list("$field", ", "), "}", { means = ast.Rec, check = distinct }),
      kit.postfix("access", ".$name", ast.Get),
      form("exit", "exit", exit),
      kit.remove("val"),
    },
    field = { label = "a name", form("field", "$name = $expr", ast.Field) },
    type = {
      form("bot", "Bot", {}),
      form("top", "Top", {}),
      form("record-type", "{", list("$field_type", ", "), "}", { check = distinct }),
    },
    field_type = { label = "a name", form("field-type", "$name: $type", {}) },
  },
}
