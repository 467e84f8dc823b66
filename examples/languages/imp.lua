-- A small imperative language. σ maps each variable to an address, and a statement gives ().
--
--   block ::= s | s; block | var x = e; block
--   s     ::= x = e | print e | skip | if (e) s else s | while (e) s | { block } | e
--   e     ::= n | "text" | true | false | x | (e) | e op e | !e    op is one of == < ++ + - * / %
local pl = require("plkit")
local ast, kit = pl.ast, pl.kit
local form, infix = kit.form, kit.infix

local unit = kit.value("unit", { show = "()" })

local function var(J, env, x, e, rest)
  local address = J:allocate(J:eval(env, e))
  return J:eval(env:bind(x, address), rest)
end

local function id(J, env, x)
  return J:read(env:lookup(x))
end

local function assign(J, env, x, e)
  local v = J:eval(env, e)
  J:write(env:lookup(x), v)
  return unit
end

-- The next round is the last premise, so a loop takes no space.
local function while_loop(J, env, condition, body)
  if not J:expect("boolean", J:eval(env, condition)) then
    J:rule("While-False")
    return unit
  end
  J:rule("While-True")
  J:eval(env, body)
  return J:eval(env, J:node())
end

local function text_of(J, v)
  return J:kind(v) == "string" and v or J:show(v)
end

local function print_line(J, env, e)
  J:emit(text_of(J, J:eval(env, e)) .. "\n")
  return unit
end

local function concat(J, env, e1, e2)
  return text_of(J, J:eval(env, e1)) .. text_of(J, J:eval(env, e2))
end

local function equal(J, env, e1, e2)
  return J:eval(env, e1) == J:eval(env, e2)
end

local function sequence(first, rest)
  return ast.Seqn { first, rest }
end

local function skip()
  return unit
end

local function literal(_, _, text)
  return text
end

return pl.language {
  start = "block",
  store = true,
  keywords = { "var", "print", "skip", "if", "else", "while", "true", "false" },
  rules = {
    block = {
      label = "a statement",
      form("var", "var $name = $expr; $block", { rule = "Var", binds = "1 in 3", eval = var }),
      form("seq", "$statement; $block", { rule = "Seq", means = sequence }),
      form("last", "$statement"),
    },
    statement = {
      form("assign", "$name = $expr", { rule = "Assign", eval = assign }),
      form("print", "print $expr", { rule = "Print", eval = print_line }),
      form("skip", "skip", { rule = "Skip", eval = skip }),
      form("if", "if ($expr) $statement else $statement", ast.If),
      form("while", "while ($expr) $statement", { rule = "While", eval = while_loop }),
      form("braces", "{ $block }"),
      form("expression", "$expr"),
    },
    expr = {
      infix("eq", "==", 1, { rule = "Eq", eval = equal }),
      infix("lt", "<", 1, ast.Lt),
      infix("concat", "++", 2, { rule = "Concat", eval = concat }),
      infix("add", "+", 3, ast.Add),
      infix("sub", "-", 3, ast.Sub),
      infix("mul", "*", 4, ast.Mul),
      infix("div", "/", 4, ast.Div),
      infix("mod", "%", 4, ast.Mod),
      kit.prefix("not", "!", ast.Not),
      form("number", "$number", ast.Num),
      form("string", kit.string, { rule = "Str", eval = literal }),
      form("true", "true", ast.True),
      form("false", "false", ast.False),
      form("id", "$name", { rule = "Id", eval = id }),
      form("group", "($expr)"),
    },
  },
}
