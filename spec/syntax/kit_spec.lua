local lpeg = require("lpeg")
local pl = require("plkit")
local raised = require("spec.support.raised")
local shell = require("spec.support.shell")

local ast, kit = pl.ast, pl.kit
local form, infix, list = kit.form, kit.infix, kit.list

local function extend(parent, forms, more)
  local spec = more or {}
  spec.extends, spec.rules = parent, { expr = forms }
  return pl.language(spec)
end

local function failure(lang, src)
  return tostring(raised(pl.run, lang, src))
end

describe("extending a language", function()
  it("adds, replaces and removes forms, and leaves the parent as it was", function()
    local child = extend("vae", {
      form("mul", "($expr * $expr)", ast.Mul),
      form("add", "($expr plus $expr)", ast.Add),
      kit.remove("sub"),
    }, { keywords = { "plus", val = false } })
    assert.equal("7", pl.run(child, "((2 * 3) plus 1)"))
    assert.matches("expected `%*` or `plus`", failure(child, "(1 + 2)"))
    assert.matches("syntax error", failure(child, "(1 - 2)"))
    assert.equal("1", pl.run(child, "{ val val = 1; val }"))
    assert.equal("2", pl.run("vae", "{ val plus = 3; (plus - 1) }"))
    assert.matches("`%*` is not in vae", failure("vae", "(2 * 3)"))
  end)

  for _, case in ipairs {
    { "unbounded", "(99999999999999999999 + 1)", "(100000000000000000000)" },
    {
      "unbounded",
      "((1, 9223372036854775807) + (1, 2))",
      "(2, 3, 9223372036854775808, 9223372036854775809)",
    },
    { { bits = 8 }, "((127, 1) + 1)", "(-128, 2)" },
    { { bits = 64, overflow = "wrap" }, "(9223372036854775807 + 1)", "(-9223372036854775808)" },
    {
      { bits = 8, overflow = "trap" },
      "((1, 127) + 1)",
      "1:1: integer overflow: the result does not fit 8 bits",
    },
    { { bits = 8 }, "128", "1:1: syntax error: 128 is outside the range -128 to 127" },
  } do
    it("chooses the integers, so that " .. case[2] .. " gives " .. case[3], function()
      local lang = pl.language { extends = "mvae", integers = case[1] }
      for _, evaluator in ipairs { "vm", "rules" } do
        assert.equal(
          case[3],
          tostring(select(2, pcall(pl.run, lang, case[2], { evaluator = evaluator })))
        )
      end
    end)
  end

  it("chooses how values show, even cyclic ones", function()
    local open = pl.language { extends = "srbfae", show = { record = "", box = "#box" } }
    assert.equal(
      "{ b = #box, me = ... }",
      pl.run(open, "{ r => { { r.me = r }; r } }({ me = 0, b = Box(1) })")
    )
  end)

  it("chooses its comments", function()
    local hashed =
      pl.language { extends = "ae", lexicon = { comment = "#" * (1 - lpeg.P("\n")) ^ 0 } }
    assert.equal("3", pl.run(hashed, "(1 # one\n + 2)"))
    assert.matches("syntax error", failure(hashed, "1 // one"))
  end)
end)

describe("the kit", function()
  local calculator = pl.language {
    rules = {
      expr = {
        form("number", "$number", ast.Num),
        form("group", "($expr)"),
        infix("sub", "-", 1, ast.Sub),
        infix("mul", "*", 2, ast.Mul),
        infix("from", "from", 3, function(a, b)
          return ast.Sub(b, a)
        end, "right"),
        kit.prefix("neg", "neg", ast.Neg),
        kit.postfix("twice", "!", function(e)
          return ast.Add(e, e)
        end),
      },
    },
  }

  it("gives operators their precedence, when reading and when printing", function()
    for src, value in pairs {
      ["9 - 2 - 3 * 2"] = "1",
      ["1 from 2 from 10"] = "7",
      ["neg 2! - 1"] = "-5",
      ["(1 - 3)! * (2 * 2)"] = "-16",
    } do
      assert.equal(value, pl.run(calculator, src))
      assert.equal(src, pl.unparse(calculator, pl.parse(calculator, src)))
    end
  end)

  it("mixes in plain patterns, which may refer to rules", function()
    local hex = lpeg.P("0x")
      * (lpeg.R("09", "af") ^ 1 / function(digits)
        return tonumber(digits, 16)
      end)
    local lang =
      extend("ae", { form("hex", hex, ast.Num), form("bars", "|" * lpeg.V("expr") * "|", ast.Neg) })
    assert.equal("-256", pl.run(lang, "|(0xff + 1)|"))
    assert.equal("1", pl.run(lang, ("|"):rep(600) .. "1" .. ("|"):rep(600)))
  end)

  it("runs an action once for each node, however many alternatives start alike", function()
    local calls = 0
    local lang = extend("ae", {
      form("mul", "($expr * $expr)", ast.Mul),
      form("sum", "(", list("$expr", ", ", 2), ")", ast.Seqn),
      form("number", "$number", function(n)
        calls = calls + 1
        return ast.Num(n)
      end),
    })
    assert.equal("-40", pl.run(lang, ("("):rep(40) .. "0" .. (" - 1)"):rep(40)))
    assert.equal(41, calls)
  end)

  it("gives desugared nodes the span of their form, even shared ones", function()
    local shared = ast.Id("missing")
    local lang = extend(
      "ae",
      { form("oops", "oops", function()
        return ast.Add(ast.Num(1), shared)
      end) }
    )
    assert.equal("1:6: free identifier: missing", failure(lang, "(1 + oops)"))
    assert.equal("2:1: free identifier: missing", failure(lang, "\noops"))
  end)

  it("lets an action parse, and fail the program", function()
    local lang = extend("fae", {
      form("nth", "#$number", function(n)
        if n > 9 then kit.fail("syntax error", "one digit only") end
        return pl.parse("fae", ("{ x => (x + %d) }"):format(n))
      end),
    })
    assert.equal("12", pl.run(lang, "#4(#7(1))"))
    assert.equal("1:4: syntax error: one digit only", failure(lang, "#1(#10)"))
  end)

  it("keeps fresh names apart, whether made in a parse, in a nested one or outside", function()
    local names = { kit.fresh() }
    local lang = extend("ae", {
      form("new", "new $number", function(depth)
        table.insert(names, kit.fresh())
        return ast.Num(depth)
      end),
    })
    pl.parse(
      extend("ae", {
        form("nest", "nest", function()
          pl.parse(lang, "new 1")
          table.insert(names, kit.fresh())
          return pl.parse(lang, "new 2")
        end),
      }),
      "nest"
    )
    assert.same({ "tmp%1", "tmp%2", "tmp%3" }, { table.unpack(names, 2) })
    assert.matches("^tmp%%%-%d+$", names[1])
  end)

  it("numbers fresh names the same in every parse", function()
    local src = "while (0) while (0) 1"
    assert.equal(
      pl.parse("examples/languages/loop.lua", src),
      pl.parse("examples/languages/loop.lua", src)
    )
    assert.matches("loop%%1.*", tostring(pl.parse("examples/languages/loop.lua", src)))
  end)
end)

for _, evaluator in ipairs { "vm", "rules" } do
  describe("a primitive on the " .. evaluator, function()
    local function run(parent, call, src)
      local rule = parent == "fiber" and "operation" or "expr"
      local op = form("op", "op(", list("$expr", ", "), ")", kit.primitive("op", call))
      local lang =
        pl.language { extends = parent, keywords = { "op" }, rules = { [rule] = { op } } }
      return tostring(select(2, pcall(pl.run, lang, src, { evaluator = evaluator })))
    end

    local function giving(result)
      return function()
        return result
      end
    end

    it("takes and gives Lua data", function()
      assert.equal("8", run("fae", math.max, "(op(3, 7, 5) + 1)"))
      assert.equal("false", run("fiber", giving(false), "op()"))
      assert.equal(
        "(1 :: (true :: (100000000000000000000 :: Nil)))",
        run("fiber", giving { 1, true, "100000000000000000000" }, "op()")
      )
      assert.equal(
        "(1, 2, 3)",
        run("mvae", function(members)
          table.sort(members)
          return members
        end, "op((3, 1, 2))")
      )
    end)

    it("may give an operand back, whatever it is", function()
      assert.equal(
        "5",
        run("fae", function(_, f)
          return f
        end, "op(1, { x => x })(5)")
      )
    end)

    it("may change a list or a tuple in place, and gives it as it is returned", function()
      local function reverse(items)
        items[1], items[#items] = items[#items], items[1]
        return items
      end
      local function pop(items)
        table.remove(items)
        return items
      end
      local function pop_first(pair)
        pop(pair[1])
        return pair
      end
      assert.equal("()", run("mvae", pop, "op(7)"))
      assert.equal("Nil", run("fiber", pop, "op(1 :: Nil)"))
      assert.equal("(false :: (true :: Nil))", run("fiber", reverse, "op(true :: false :: Nil)"))
      assert.equal(
        "(99999999999999999999, 1)",
        run("fiber", reverse, "op((1, 99999999999999999999))")
      )
      assert.equal("2", run("fiber", reverse, "op((x => 1) :: (x => 2) :: Nil).head(0)"))
      assert.equal("(Nil, 2)", run("fiber", pop_first, "op((1 :: Nil, 2))"))
      assert.matches("a tuple of fewer than 2 members", run("fiber", pop, "op((1, 2))"))
    end)

    it("may not change a record, and its result may not hold itself", function()
      local function reset(record)
        record.a = 0
        return record
      end
      local function tie(items)
        items[1] = items
        return items
      end
      assert.matches("but no other value", run("mrfvae", reset, "op({ a = 1 })"))
      assert.matches("nested more than 100 deep", run("fiber", tie, "op(1 :: Nil)"))
    end)

    it("has its result fitted to the language's integers", function()
      assert.equal("-2147483648", run("ae", giving(1 << 31), "op()"))
      assert.matches("integer overflow", run("e", giving("9223372036854775808"), "op()"))
    end)

    it("fails as the program, at its place", function()
      assert.equal(
        "1:6: primitive error: op: too big",
        run("ae", function()
          error("too big")
        end, "(1 + op(2))")
      )
      assert.equal(
        "1:1: primitive error: op: its result holds 1.5, which is not a value of the language",
        run("ae", giving(1.5), "op()")
      )
      assert.equal(
        "1:1: primitive error: op: its result is not a sequence",
        run("fiber", giving { a = 1 }, "op()")
      )
      assert.matches("holds nil", run("ae", giving(nil), "op()"))
    end)
  end)
end

describe("a mistake in a language file", function()
  local function complaint(body, src)
    local folder <close> = shell.scratch()
    local path = folder.write(
      "my.lua",
      'local pl = require("plkit") local ast, kit = pl.ast, pl.kit\n' .. body
    )
    return (raised(pl.run, path, src or "1"):gsub("%S*/my%.lua", "my.lua"))
  end

  local function with_form(text)
    return 'return pl.language { extends = "vae", rules = { expr = {\n' .. text .. " } } }"
  end

  for _, case in ipairs {
    {
      with_form('kit.form("neg", "~$exp", ast.Neg)'),
      "my.lua:3: form `neg` uses `$exp`, but there is no such rule; did you mean `expr`?",
    },
    {
      with_form('kit.form("mul", "$expr * $expr", ast.Mul)'),
      "my.lua:3: form `mul` is left-recursive: it reaches `$expr` before any token; write it with kit.postfix or kit.infix instead",
    },
    {
      with_form('kit.form("neg", "~$expr", ast.Sub)'),
      "my.lua:3: form `neg` gives 1 value, but Sub takes 2",
    },
    {
      with_form('kit.form("neg", "~$name", ast.Neg)'),
      "my.lua:3: form `neg` gives Neg a name as argument 1, which must be an expression",
    },
    {
      with_form('kit.form("neg", "~", kit.list("$expr", ","), ast.Neg)'),
      "my.lua:3: form `neg` gives Neg a list as argument 1, which must be an expression",
    },
    {
      with_form('kit.form("pair", "<$expr, $expr>")'),
      "my.lua:3: form `pair` needs an action, such as a constructor, to say what it builds",
    },
    {
      with_form('kit.postfix("all", kit.list("$expr", ","), ast.App)'),
      "my.lua:3: form `all` can match nothing, so it would repeat for ever",
    },
    {
      with_form('kit.form("neg", "~$expr", ast.neg)'),
      "my.lua:3: there is no node kind `neg`; did you mean `Neg`?",
    },
    {
      with_form('kit.form("neg", "~$expr", { evel = print })'),
      "my.lua:3: form `neg` has the unknown field `evel`; did you mean `eval`?",
    },
    {
      with_form('kit.form("neg", "~$expr", { eval = print, means = ast.Neg })'),
      "my.lua:3: form `neg` has both `means` and `eval`; choose one",
    },
    {
      with_form('kit.form("neg", "~$expr", { rule = "Neg" })'),
      "my.lua:3: form `neg` names a `rule`, so it needs `means` or `eval`",
    },
    {
      with_form('kit.form("neg", "~$expr", { eval = print, binds = "1 in 2" })'),
      'my.lua:3: form `neg` needs `binds` to be like "1 in 3": a part that holds names, and those that see them',
    },
    {
      with_form('kit.form("one", "1", {})'),
      "my.lua:3: form `one` stands among expressions, so it needs `means` or `eval`",
    },
    {
      with_form('kit.form("neg", "~$expr", { eval = ast.Neg })'),
      "my.lua:3: form `neg` has a constructor as `eval`; that belongs in `means`",
    },
    {
      with_form('kit.form("yes", "yes", ast.True())'),
      "my.lua:3: form `yes` ends with a tree, and not with a function that builds one",
    },
    {
      with_form('kit.form("in", "<$expr $expr>", { eval = print, binds = "1 in 2" })'),
      "my.lua:3: form `in` binds the names in part 1, which holds none",
    },
    {
      'return pl.language { extends = "vae", rule_names = { val = "Let" } }',
      "my.lua: unknown rule `val`; did you mean `Val`?",
    },
    {
      'return pl.language { extends = "vae", rule_names = { Vla = "Let" } }',
      "my.lua: unknown rule `Vla`; did you mean `Val`?",
    },
    {
      'return pl.language { extends = "vae", error_kinds = { ["step limit"] = "timeout" } }',
      "my.lua: `step limit` means the same in every language, so it cannot be in `error_kinds`",
    },
    { with_form('kit.form("~$expr", ast.Neg)'), "my.lua:3: a form starts with its name" },
    {
      with_form('kit.infix("mul", "*", ast.Mul)'),
      "my.lua:3: an infix operator's level must be a number",
    },
    { with_form('kit.remove("vall")'), "my.lua: unknown form `vall`; did you mean `val`?" },
    {
      with_form('neg = kit.form("neg", "~$expr", ast.Neg)'),
      "my.lua: rule `expr` must be a list of the kit's forms, but its `neg` is not one",
    },
    {
      with_form('kit.form("v", "~" * require("lpeg").V("nowhere"), ast.Neg)'),
      "my.lua: in an LPeg pattern: rule `nowhere` undefined in given grammar",
    },
    {
      with_form('kit.form("one", "1", function() return ast.Add(1, 2) end)'),
      "my.lua:3: in form `one`: Add: argument 1 must be an expression, not the number 1",
    },
    {
      with_form('kit.form("one", "1", function() end)'),
      "my.lua:3: in form `one`: its action returned nothing",
    },
    {
      with_form('kit.form("one", "1", function() return 1 end)'),
      "my.lua: in language `my`: rule `expr` gave a number, not a node",
    },
    {
      'return pl.language { extend = "vae" }',
      "my.lua: unknown field `extend`; did you mean `extends`?",
    },
    {
      'return pl.language { extends = "ae", integers = { bits = 99 } }',
      "my.lua: `bits` must be an integer from 2 to 64",
    },
    { 'return pl.language { extends = "my.lua" }', "my.lua: my.lua extends itself" },
    { "return pl.language {}", "my.lua: unknown start rule `expr`" },
    { 'pl.language { extends = "ae" }', "my.lua must end with `return pl.language { … }`" },
    { "return {", "my.lua:2: unexpected symbol near <eof>" },
  } do
    it("is reported as: " .. case[2], function()
      assert.equal(case[2], complaint(case[1]))
    end)
  end
end)

describe("a language file", function()
  it("extends one beside it, and is read again when either changes", function()
    local folder <close> = shell.scratch()
    folder.write(
      "base.lua",
      'return require("plkit").language { extends = "ae", integers = { bits = 8 } }'
    )
    local path = folder.write(
      "한 글.LUA",
      '\u{FEFF}return require("plkit").language { extends = "base.lua" }\r\n'
    )
    assert.equal("-128", pl.run(path, "(127 + 1)"))
    folder.write(
      "base.lua",
      'return require("plkit").language { extends = "ae", integers = { bits = 9 } }'
    )
    assert.equal("-256", pl.run(path, "(255 + 1)"))
    folder.write("한 글.LUA", 'return require("plkit").language { extends = "ae" }')
    assert.equal("128", pl.run(path, "(127 + 1)"))
  end)
end)

describe("a language with `with` alone", function()
  it("has no parent for a hint to name", function()
    local lang = pl.language { name = "alone", with = "ae" }
    assert.is_nil(lang.parent)
    assert.equal("3", pl.run(lang, "(1 + 2)"))
  end)
end)
