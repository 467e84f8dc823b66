-- STFAE: TFAE with records and subtyping.
--
--   E = "val" id (":" T)? "=" S ";"? E / S      C = A ("(" E ")" / "." id)*
--   A = … / "{" list(id "=" E) "}" / "exit"     T1 = … / "Bot" / "Top" / "{" list(id ":" T) "}"

local kit = require("plkit.kit")
local ast, form, list, T = kit.ast, kit.form, kit.list, kit.trees

local subtype
subtype = kit.judgement("<:", function(J, a, b)
  if a.kind == "bot" or b.kind == "top" then
    J:rule(a.kind == "bot" and "Bot" or "Top")
    return true
  end
  if a.kind ~= b.kind then return false end
  if a.kind == "arrow" then
    J:rule("Arrow")
    return J:prove(subtype, b[1], a[1]) and J:prove(subtype, a[2], b[2])
  end
  J:rule(a.kind == "number" and "Refl" or "Record")
  local fields = kit.by_name(a[1] or {})
  for _, wanted in ipairs(b[1] or {}) do
    local field = fields[wanted[1]]
    if not (field and J:prove(subtype, field[2], wanted[2])) then return false end
  end
  return true
end)

local typing = {
  exit = function()
    return T.bot()
  end,
}

typing["val-typed"] = function(J, G, x, t, initializer, body)
  J:rule("τ-Val_τ")
  return J:type(G:bind(x, J:expect(G, initializer, t)), body)
end

function typing.record(J, G, fields)
  local types = {}
  for i, field in ipairs(fields) do
    types[i] = T["field-type"](field[1], J:type(G, field[2]))
  end
  return T["record-type"](types)
end

function typing.access(J, G, e, name)
  local fields = J:shape(G, e, "record-type", "not a record type: $1")
  local field = kit.by_name(fields)[name]
  J:because(e, "this has type `$2`")
    :require(field, "no such field: $1", name, T["record-type"](fields))
  return field[2]
end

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
  extends = require("plkit.languages.ku.tfae"),
  example = "((r: {a: Number}) => r.a)({a = 1, b = 2})",
  keywords = { "exit", "Bot", "Top" },
  sorts_fields = false,
  show = { record_open = "{", record_assign = "=", record_close = "}" },
  rule_names = { Rec = "Record", Get = "Access" },
  error_words = { ["type error"] = { "not a record type", "no such field" } },
  typing = typing,
  types = { fits = subtype, mismatch = "type mismatch: $1 </: $2", failed = "ERROR: $type" },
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
