-- The bracketed prefix notation that many courses use. `$_` asks for a gap, so `{+1 2}` is refused,
-- and `{-1 2}` applies -1.
--
--   e ::= n | x | {+ e e} | {- e e} | {* e e} | {if0 e e e} | {with {x e} e} | {fun {x} e} | {e e}
local pl = require("plkit")
local ast, form = pl.ast, pl.kit.form

return pl.language {
  keywords = { "with", "fun", "if0" },
  rule_names = { Val = "With" },
  error_kinds = { ["not a closure"] = "not a function" },
  rules = {
    expr = {
      form("number", "$number", ast.Num),
      form("id", "$name", ast.Id),
      form("add", "{+ $_ $expr $_ $expr}", ast.Add),
      form("sub", "{- $_ $expr $_ $expr}", ast.Sub),
      form("mul", "{* $_ $expr $_ $expr}", ast.Mul),
      form("if0", "{if0 $_ $expr $_ $expr $_ $expr}", ast.If0),
      form("with", "{with {$name $_ $expr} $expr}", ast.Val),
      form("fun", "{fun {$name} $expr}", ast.Fun),
      form("app", "{$expr $_ $expr}", ast.App),
    },
  },
}
