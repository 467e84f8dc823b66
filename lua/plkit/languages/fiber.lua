-- FIBER, KAIST CS320's first project: unbounded integers, booleans, tuples, lists and recursion.
--
--   e       ::= x => e | (x, …, x) => e | operation
--   primary ::= x | n | true | false | Nil | (e) | { e } | (e, e, …, e) | if (e) e else e
--             | val x = e; e | val (x, x, …, x) = e; e | def f(x, …, x) = e; … e
--
-- An operation is made of primaries, with the operators below.

local kit = require("plkit.kit")
local lpeg = require("lpeg")
local ast = kit.ast
local form, infix, list, postfix, prefix = kit.form, kit.infix, kit.list, kit.postfix, kit.prefix

local digits = lpeg.R("19") * lpeg.R("09") ^ 0
local position = kit.token("a position such as `_1`", "_" * lpeg.C(digits), "_%s")

---List(1, 2) is (1 :: 2 :: Nil), unless a member has commas of its own.
local function conses(arguments)
  local members = arguments:sub(2, -2)
  if members:find("[(%[]") then return "?" end
  if not members:find("%S") then return "Nil" end
  return "(" .. members:gsub("%s*,%s*", " :: ") .. " :: Nil)"
end

local function drop_type(word)
  return word ~= "Nil" and "" or nil -- before which `:` is a slip for `::`
end

-- What students bring from Scala.
local UNTYPED = "there are no type annotations"
local LISTS = "a list is built with `::` and `Nil`"
local MEMBERS = "the members of a tuple are `._1`, `._2` and so on"
local EMPTY = "`==` and `!=` compare only integers; a list has `.isEmpty` and `.nonEmpty`"

-- stylua: ignore
local hints = {
  { find = ":%s*%u%w*%b[]", write = "", say = UNTYPED },
  { find = ":%s*(%u%w*)", write = drop_type, say = UNTYPED },
  { find = "%b[]", expected = "an expression", write = conses, say = LISTS },
  { find = "%[%s*%d+%s*%]", expected = "an operator", say = "there is no indexing; " .. MEMBERS .. ", and a list has `.head`" },
  { find = "%.fst%f[^%w_]", write = "._1", say = MEMBERS },
  { find = "%.snd%f[^%w_]", write = "._2", say = MEMBERS },
  { find = "%._0%f[^%w_]", write = "._1", say = MEMBERS },
  { find = "([%a_)])%.([1-9]%d*)", write = "%1._%2", say = MEMBERS },
  { find = "List%s*(%b())", error = "free identifier", write = conses, say = LISTS },
  { find = "List%s*%(", error = "free identifier", say = LISTS },
  { find = "%s*==%s*Nil%f[^%w_]", error = "not a number", write = ".isEmpty", say = EMPTY },
  { find = "%s*!=%s*Nil%f[^%w_]", error = "not a number", write = ".nonEmpty", say = EMPTY },
  { find = "Nil%s*[=!]=", error = "not a number", say = EMPTY },
  { find = "(%.[%w_]+)%(%)", error = "not a closure", write = "%1",
    say = "a member such as `.head` is written without `()`" },
}

return kit.language {
  name = "fiber",
  example = "def sum(l) = if (l.isEmpty) 0 else l.head + sum(l.tail); sum(1 :: 2 :: Nil)",
  integers = "unbounded",
  keywords = { "true", "false", "Nil", "if", "else", "val", "def" },
  hints = hints,
  rules = {
    expr = {
      form("fun", list("$name", "", 1, 1), " => $expr", ast.Fun),
      form("funs", "(", list("$name", ", "), ") => $expr", ast.Fun),
      form("operation", "$operation"),
    },
    operation = {
      label = "an expression",
      infix("cons", "::", 1, ast.Cons, "right"),
      infix("or", "||", 2, ast.Or),
      infix("and", "&&", 3, ast.And),
      infix("eq", "==", 4, ast.Eq),
      infix("ne", "!=", 4, ast.Ne),
      infix("lt", "<", 4, ast.Lt),
      infix("le", "<=", 4, ast.Le),
      infix("gt", ">", 4, ast.Gt),
      infix("ge", ">=", 4, ast.Ge),
      infix("add", "+", 5, ast.Add),
      infix("sub", "-", 5, ast.Sub),
      infix("mul", "*", 6, ast.Mul),
      infix("div", "/", 6, ast.Div),
      infix("mod", "%", 6, ast.Mod),

      prefix("neg", "-", ast.Neg),
      prefix("not", "!", ast.Not),

      postfix("call", "(", list("$expr", ", "), ")", ast.Call),
      postfix("member", ".", position, ast.Proj),
      postfix("is-empty", ".isEmpty", ast.IsEmpty),
      postfix("non-empty", ".nonEmpty", ast.NonEmpty),
      postfix("head", ".head", ast.Head),
      postfix("tail", ".tail", ast.Tail),
      postfix("is-int", ".isInstanceOf[Int]", ast.IsInt),
      postfix("is-boolean", ".isInstanceOf[Boolean]", ast.IsBoolean),
      postfix("is-tuple", ".isInstanceOf[Tuple]", ast.IsTuple),
      postfix("is-list", ".isInstanceOf[List]", ast.IsList),
      postfix("is-function", ".isInstanceOf[Function]", ast.IsFunction),

      form("id", "$name", ast.Id),
      form("number", "$number", ast.Num),
      form("true", "true", ast.True),
      form("false", "false", ast.False),
      form("nil", "Nil", ast.Nil),
      form("group", "($expr)"),
      form("block", "{ $expr }"),
      form("tuple", "(", list("$expr", ", ", 2), ")", ast.Tuple),
      form("if", "if ($expr) $expr else $expr", ast.If),
      form("val", "val $name = $expr; $expr", ast.Val),
      form("unpack", "val (", list("$name", ", ", 2), ") = $expr; $expr", ast.Unpack),
      form("defs", list("$definition", " ", 1), " $expr", ast.LetFun),
    },
    definition = {
      label = "an expression", -- as it can only stand where one starts
      form("def", "def $name(", list("$name", ", "), ") = $expr;", ast.Def),
    },
  },
}
