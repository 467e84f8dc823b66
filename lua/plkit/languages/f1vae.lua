-- F1VAE, from Chungnam National University: first-order functions.
--
--   program ::= { def f x … x = e endef } e
--   e       ::= n | x | e + e | e - e | let x = e in e | f(e, …, e) | (e) | -(e) | ~(e)

local kit = require("plkit.kit")
local lpeg = require("lpeg")
local ast, form, infix, list = kit.ast, kit.form, kit.infix, kit.list

local letter = lpeg.R("az", "AZ", "09") + lpeg.S("_'")

local tilde = form("tilde", "~($expr)", kit.SUGAR)
local minus = form("minus", "-($expr)", tilde)
minus.alias = true

return kit.language {
  name = "f1vae",
  rule_file = "f1vae",
  example = "def add x y = x + y endef let z = 1 in add(z, 2)",
  integers = { bits = 63, overflow = "wrap" },
  keywords = { "def", "endef", "let", "in" },
  -- The course's 2023 parser reads only names from `a` to `z`, and only `~(e)` for a negation.
  lexicon = {
    letter = letter,
    name = (lpeg.R("az", "AZ") + "_") * letter ^ 0,
    generated = lpeg.R("az"),
  },
  start = "program",
  rules = {
    program = { form("program", list("$definition", " "), " $expr", ast.Prog) },
    definition = { form("def", "def $name ", list("$name", " "), " = $expr endef", ast.FDef) },
    expr = {
      form("number", "$number", ast.Num),
      form("call", "$name(", list("$expr", ", "), ")", ast.FCall),
      form("id", "$name", ast.Id),
      infix("add", "+", 1, ast.Add),
      infix("sub", "-", 1, ast.Sub),
      form("let", "let $name = $expr in $expr", ast.LetIn),
      form("group", "($expr)"),
      minus,
      tilde,
    },
  },
}
