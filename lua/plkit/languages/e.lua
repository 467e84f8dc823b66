-- E, from SNU 4190.210: recursive and memoized functions. This grammar is the notation of the
-- course's tests. The handout's is the same with every compound expression in parentheses, and
-- that is how trees are printed.
--
--   B    ::= [memo:] (f = (x) => E) | [memo:] (f x := E)
--   E    ::= let x := E in E | letfun B* in E | if0 atom atom atom | if E = 0 then E else E | sum
--   sum  ::= sum + sum | sum - sum | sum * sum | sum / sum | sum(E) | atom
--   atom ::= n | x | (E)

local kit = require("plkit.kit")
local lpeg = require("lpeg")
local ast = kit.ast
local form, infix, list, postfix = kit.form, kit.infix, kit.list, kit.postfix

local letter = lpeg.R("az", "AZ", "09")
local star = (lpeg.P("⋆") + "★" + "☆") / "⋆" -- the name of an anonymous function

return kit.language {
  name = "e",
  example = "letfun (f = (n) => if0 n 1 (n * f(n - 1))) in f(5)",
  integers = { bits = 64, overflow = "trap" },
  keywords = { "let", "letfun", "in", "if0", "if", "then", "else" },
  lexicon = { letter = letter, name = lpeg.R("az", "AZ") * letter ^ 0 + star },
  parenthesize = true,
  rules = {
    binding = {
      label = "a function",
      form("def", "($name = ($name) => $expr)", ast.Def),
      form("memo", "memo: ($name = ($name) => $expr)", ast.MemoDef),
      form("short-def", "($name $name := $expr)", { means = ast.Def, alias = true }),
      form("short-memo", "memo: ($name $name := $expr)", { means = ast.MemoDef, alias = true }),
    },
    expr = {
      form("sum", "$sum"),
      form("let", "let $name := $expr in $expr", ast.LetIn),
      form("letfun", "letfun ", list("$binding", " "), " in $expr", ast.LetFun),
      form("if0", "if0 $atom $atom $atom", ast.If0),
      form("if", "if $expr = 0 then $expr else $expr", { means = ast.If0, alias = true }),
    },
    sum = {
      infix("add", "+", 1, ast.Add),
      infix("sub", "-", 1, ast.Sub),
      infix("mul", "*", 2, ast.Mul),
      infix("div", "/", 2, ast.Div),
      postfix("app", "($expr)", ast.App),
      form("atom", "$atom"),
    },
    atom = {
      label = "an expression",
      form("number", "$number", ast.Num),
      form("id", "$name", ast.Id),
      form("group", "($expr)"),
    },
  },
}
