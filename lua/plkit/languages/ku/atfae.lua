-- ATFAE: TRFAE with algebraic data types and any number of parameters. Its rules are in atfae.rules.
-- The meanings here are what the VM runs for them.
--
--   E = "enum" id "{" ("case" id "(" list(T) ")" ";"?)+ "}" ";"? E / "val" id "=" E ";"? E
--     / "def" id Ps ":" T "=" E ";"? E / "if" "(" E ")" E "else" E / Ps "=>" E
--     / Or ("match" "{" ("case" id "(" list(id) ")" "=>" E ";"?)* "}")*
--   Ps = "(" list(id ":" T) ")"      T = "(" list(T) ")" "=>" T / T1 "=>" T / T1      T1 = … / id

local kit = require("plkit.kit")
local ast, form, list, remove = kit.ast, kit.form, kit.list, kit.remove

local parameters = list("$parameter", ", ")
local semicolon = kit.optional(";")

---Only wholly equal parameters are duplicates. Of others that share a name, the last has it.
local function names_of(written)
  local names = kit.distinct("parameter", written, tostring)
  local last = kit.by_name(written)
  for i, name in ipairs(names) do
    if not rawequal(last[name], written[i]) then names[i] = kit.fresh(name) end
  end
  return names
end

local function fun(written, body)
  return ast.Fun(names_of(written), body)
end

local function rec(f, written, _, body, scope)
  return ast.LetFun(ast.Def(f, names_of(written), body), scope)
end

local function enum(_, variants, scope)
  kit.distinct("variant", variants, tostring)
  local constructors, last = {}, kit.by_name(variants)
  for _, variant in ipairs(variants) do
    if rawequal(last[variant[1]], variant) then
      table.insert(constructors, kit.constructor(variant[1], #variant[2]))
    end
  end
  return ast.LetFun(constructors, scope)
end

local function distinct_names(_, names)
  kit.distinct("parameter", names)
end

local function show_arrow(text, types, result)
  local is_bare = #types == 1 and types[1].kind ~= "arrow"
  return (is_bare and "%s => %s" or "(%s) => %s"):format(text(types), text(result))
end

return kit.language {
  name = "ku-atfae",
  rule_file = "ku/atfae",
  extends = require("plkit.languages.ku.trfae"),
  example = "enum T { case A(Number) }; A(1) match { case A(n) => n + 1 }",
  keywords = { "enum", "case", "match" },
  rule_names = { App = "App_λ", Construct = "App_⟨−⟩" },
  error_words = {
    ["type error"] = {
      "arity mismatch",
      "already defined type",
      "invalid type name",
      "not a variant",
      "duplicate case",
      "unknown case",
      "missing case",
    },
  },
  types = { show = { arrow = show_arrow } },
  rules = {
    expr = {
      form(
        "type-def",
        "enum $name { ",
        list("$variant", " ", 1),
        " }",
        semicolon,
        " $expr",
        { rule = "TypeDef", means = enum }
      ),
      form("val", "val $name = $expr", semicolon, " $expr", ast.Val),
      form("rec", "def $name(", parameters, "): $type = $expr", semicolon, " $expr", rec),
      form("if", "if ($expr) $expr else $expr", ast.If),
      form("fun", "(", parameters, ") => $expr", fun),
      form("rest", "$matching"),
    },
    matching = {
      label = "an expression",
      kit.postfix("match", " match { ", list("$case", " "), " }", ast.Match),
      form("rest", "$disjunction"),
    },
    product = {
      kit.postfix("app", "(", list("$expr", ", "), ")", ast.App),
      remove("val"),
      remove("rec"),
      remove("if"),
      remove("fun"),
    },
    parameter = { form("parameter", "$name: $type", {}) },
    variant = {
      label = "`case`",
      form("variant", "case $name(", list("$type", ", "), ")", semicolon, {}),
    },
    case = {
      label = "`case`",
      form(
        "case",
        "case $name(",
        list("$name", ", "),
        ") => $expr",
        semicolon,
        { means = ast.Case, check = distinct_names }
      ),
    },
    type = {
      form("short-arrow", list("$simple", "", 1, 1), " => $type", kit.trees.arrow),
      form("arrow", "(", list("$type", ", "), ") => $type", {}),
      form("type-group", "$simple"),
      remove("number"),
      remove("boolean"),
    },
    simple = {
      label = "a type",
      form("number", "Number", {}),
      form("boolean", "Boolean", {}),
      form("named", "$name", {}),
      form("type-group", "($type)"),
    },
  },
}
