-- Grammars of many shapes: what they read, and that what is printed reads back.

local pl = require("plkit")
local raised = require("spec.support.raised")

local ast, kit = pl.ast, pl.kit
local form, infix, list = kit.form, kit.infix, kit.list

local NUMBER, ID, GROUP =
  form("number", "$number", ast.Num), form("id", "$name", ast.Id), form("group", "($expr)")
local SUMS = { infix("add", "+", 1, ast.Add), NUMBER, GROUP }

local function prints_back(lang, ...)
  for _, src in ipairs { ... } do
    assert.equal(src, pl.unparse(lang, src))
  end
  for _, case in ipairs(pl.generate(lang, { count = 40 })) do
    assert.equal(pl.parse(lang, case.src), pl.parse(lang, pl.unparse(lang, case.src)), case.src)
  end
end

describe("a grammar prints back what it reads, with", function()
  it("a start rule other than expressions", function()
    local statement = { form("return", "return $expr", ast.Neg), form("plain", "$expr;") }
    local block = { form("block", list("$expr", "; ", 1), ast.Seqn) }
    prints_back(
      pl.language { start = "s", rules = { s = statement, expr = SUMS } },
      "return 1 + 2",
      "1 + 2;"
    )
    prints_back(pl.language { start = "block", rules = { block = block, expr = SUMS } }, "1; 2 + 3")
  end)

  it("holes that give data, and not nodes", function()
    local function count(names)
      return ast.Num(#names)
    end
    local function nothing()
      return {}
    end
    local function fun(x, _, body)
      return ast.Fun(x, body)
    end
    local lang = pl.language {
      extends = "fae",
      rules = {
        type = { form("number", "Number", nothing), infix("arrow", "->", 1, nothing, "right") },
        names = { form("names", "<", list("$name", ", "), ">") },
        expr = {
          form("fun", "{ ($name: $type) => $expr }", fun),
          form("funs", "{ $names => $expr }", ast.Fun),
          form("count", "#$names", count),
        },
      },
    }
    prints_back(lang, "{ (x: Number -> Number) => x }", "{ <a, b> => #<c> }")
    assert.equal("2", pl.run(lang, "{ <a> => #<b, c> }(0)"))
    assert.equal(
      "{ (x: Number) => x }",
      pl.derive(lang, "{ (x: Number) => x }(1)").premises[1].expr
    )
  end)

  it("application by juxtaposition", function()
    local lang = pl.language {
      keywords = { "fn" },
      rules = {
        expr = {
          kit.postfix("app", " $atom", ast.App),
          infix("add", "+", 1, ast.Add),
          form("fun", "fn $name => $expr", ast.Fun),
          form("atom", "$atom"),
        },
        atom = { ID, NUMBER, GROUP },
      },
    }
    prints_back(lang, "f x y + g (f x)", "(fn x => x) 1")
    assert.equal("App(App(Id(f),Id(x)),Id(y))", tostring(pl.parse(lang, "f x y")))
  end)

  it("an infix `;`, and a prefix operator that binds looser than an infix one", function()
    local lang = pl.language {
      keywords = { "not", "and" },
      rules = {
        expr = {
          infix("seq", ";", 1, function(a, b)
            return ast.Seqn { a, b }
          end, "right"),
          infix("and", "and", 2, ast.And),
          kit.prefix("not", "not", 3, ast.Not),
          infix("eq", "==", 4, ast.Eq),
          kit.prefix("neg", "-", ast.Neg),
          NUMBER,
          GROUP,
        },
      },
    }
    prints_back(lang, "1; not 1 == 2 and 3", "(not 1) == 2", "not (1 and 2)", "-(not 1) == 2")
    assert.equal("And(Not(Eq(Num(1),Num(2))),Num(3))", tostring(pl.parse(lang, "not 1 == 2 and 3")))
  end)

  it("an `else` that could belong to either `if`", function()
    local function when(condition, body)
      return ast.If0(condition, body, ast.Num(0))
    end
    local forms = {
      form("if", "if $expr then $expr else $expr", ast.If0),
      form("when", "if $expr then $expr", when),
    }
    local lang = pl.language {
      keywords = { "if", "then", "else" },
      rules = { expr = { forms[1], forms[2], NUMBER, GROUP } },
    }
    for _, src in ipairs { "if 1 then (if 2 then 3) else 4", "if 1 then if 2 then 3 else 4" } do
      assert.equal(src, pl.unparse(lang, src))
    end
  end)
end)

describe("a sign that is also an operator", function()
  local APP, call = form("app", "{$expr $expr}", ast.App), ast.App(ast.Num(-1), ast.Num(2))

  it("leaves some trees without a text", function()
    local lang = pl.language {
      name = "p",
      rules = { expr = { NUMBER, form("sub", "{- $expr $expr}", ast.Sub), APP } },
    }
    assert.equal(
      "p has no text for this tree: `{-1 2}` would not read back as it",
      raised(pl.unparse, lang, call)
    )
  end)

  it("is told apart by a gap", function()
    local lang =
      pl.language { rules = { expr = { NUMBER, form("sub", "{- $_ $expr $expr}", ast.Sub), APP } } }
    assert.equal(call, pl.parse(lang, pl.unparse(lang, call)))
    for _, src in ipairs { "{- 1 2}", "{-{0 1} 2}", "{-/* */1 2}", "{-\u{A0}1 2}" } do
      assert.equal("Sub", pl.parse(lang, src).kind)
    end
  end)
end)

describe("a language of many rules", function()
  local function chain(count, template)
    local rules = { expr = { form("start", "$r1") }, ["r" .. count - 1] = { NUMBER } }
    for i = 1, count - 2 do
      rules["r" .. i] = { form("link", (template:gsub("@", "$r" .. i + 1)), ast.Seqn) }
    end
    return pl.language { rules = rules }
  end

  it("may have 500 #large", function()
    assert.equal("1", pl.run(chain(500, "[@]"), ("["):rep(498) .. "1" .. ("]"):rep(498)))
    assert.matches("may have 500 rules, and this one has 501$", raised(chain, 501, "[@]"))
  end)

  it("may share 240 of them", function()
    local function shared(count)
      local rules = { ["r" .. count] = { NUMBER } }
      for i = 1, count - 1 do
        rules["r" .. i] = { form("add", ("[@ @]"):gsub("@", "$r" .. i + 1), ast.Add), NUMBER }
      end
      return pl.language { start = "r1", rules = rules }
    end
    assert.equal("6", pl.run(shared(240), "[1 [2 3]]"))
    assert.matches("may have 240 shared rules, and this one has 241", raised(shared, 241))
  end)
end)
