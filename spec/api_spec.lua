local pl = require("plkit")
local raised = require("spec.support.raised")

local ast = pl.ast

describe("pl.run", function()
  it("takes a language's name in any letter case", function()
    assert.equal("(3)", pl.run("MVAE", "(1 + 2)"))
    assert.equal("3", pl.run("X-FIBER", "1 + 2"))
  end)

  it("raises a table with the kind and the place, in characters", function()
    local err = raised(pl.run, "mrfvae", "// 한글\n/* 둘 */ {}.y", { name = "prog.mrfvae" })
    assert.same({
      kind = "no such field",
      message = "no such field: y",
      name = "prog.mrfvae",
      line = 2,
      column = 12,
    }, err)
    assert.equal("prog.mrfvae:2:12: no such field: y", tostring(err))
    assert.is_true(pl.is_failure(err))
  end)

  it("gives places for a parsed tree, and none for a built one", function()
    local parsed = pl.parse("vae", "(1 + q)")
    assert.equal("1:6: free identifier: q", tostring(raised(pl.run, "vae", parsed)))
    assert.equal("free identifier: q", tostring(raised(pl.run, "vae", ast.Sub(ast.Num(0), parsed))))
  end)

  it("checks a built tree's literals, even those that never run", function()
    local err = raised(pl.run, "fae", ast.Fun("x", ast.Num(1 << 31)))
    assert.equal(
      "syntax error: 2147483648 is outside the range -2147483648 to 2147483647",
      tostring(err)
    )
  end)

  it("quotes only the start of a large value", function()
    local err = raised(pl.run, "fiber", "def f(n) = if (n == 0) Nil else n :: f(n - 1); f(99) + 1")
    assert.equal(
      "not a number: (99 :: (98 :: (97 :: (96 :: (95 :: (94 :: (93 :: (92 :: (91 …",
      err.message
    )
  end)

  for expected, arguments in pairs {
    ["unknown language `mvea`; did you mean `mvae`?"] = { "mvea", "1" },
    ["a language must be a name, a path or a language value, not a number"] = { 1, "1" },
    ["a program must be text or a tree, not a table"] = { "ae", {} },
    ["a Field node is only part of a program"] = { "ae", ast.Field("a", ast.Num(1)) },
    ["the options must be a table, not a number"] = { "ae", "1", 5 },
    ["unknown option `step`; did you mean `steps`?"] = { "ae", "1", { step = 1 } },
    ["option `steps` must be a whole number of 0 or more"] = { "ae", "1", { steps = 1.5 } },
    ["option `memory` must be a whole number of 0 or more"] = { "ae", "1", { memory = -1 } },
    ['option `evaluator` must be "vm" or "rules"'] = { "ae", "1", { evaluator = "fast" } },
    ["option `memo` must be a boolean"] = { "ae", "1", { memo = 0 } },
  } do
    it("raises a string for misuse: " .. expected, function()
      assert.equal(expected, raised(pl.run, table.unpack(arguments)))
    end)
  end

  it("takes limits written as floats", function()
    assert.equal("1", pl.run("ae", "1", { steps = math.huge, memory = 1e6 }))
  end)
end)

for _, evaluator in ipairs { "vm", "rules" } do
  describe("pl.eval on the " .. evaluator, function()
    local function eval(lang, src)
      return pl.eval(lang, src, { evaluator = evaluator })
    end

    it("gives integers, booleans, sequences and tables by field", function()
      assert.equal(math.mininteger, eval("e", "-9223372036854775808"))
      assert.is_false(eval("fiber", "1 > 2"))
      assert.same({ 5 }, eval("mvae", "5"))
      assert.same({}, eval("mvae", "()"))
      assert.same({ 4, 5, 5, 6 }, eval("mvae", "((1, 2) + (3, 4))"))
      assert.same({ { 1, 2 }, {}, true }, eval("fiber", "(1 :: 2 :: Nil, Nil, true)"))
      assert.same({ a = 1, b = { c = 2 } }, eval("mrfvae", "{ b = { c = 2 }, a = 1 }"))
    end)

    it("gives printable opaque values for the rest", function()
      local values = eval("xfiber", "(x => x, (vcc k; k), -100000000000000000000)")
      assert.equal("userdata", type(values[1]))
      assert.same(
        { "<function>", "<continuation>", "-100000000000000000000" },
        { tostring(values[1]), tostring(values[2]), tostring(values[3]) }
      )
      assert.equal("<box>", tostring(eval("bfae", "Box(1)")))
    end)

    it("keeps cycles and sharing", function()
      local record = eval("srbfae", "{ r => { { r.me = r }; r } }({ me = 0, n = 4 })")
      assert.equal(record, record.me)
      assert.equal(4, record.n)
      local pair = eval("fiber", "val t = (1, 2); (t, t)")
      assert.equal(pair[1], pair[2])
    end)
  end)
end

describe("pl.parse", function()
  for _, case in ipairs {
    { "vae", "(1 + x)", "Add(Num(1),Id(x))" },
    { "fae", "{ x => x }(-1)", "App(Fun(x,Id(x)),Num(-1))" },
    { "mvae", "min((), (1), (2, 3))", "Min(Multi(List()),Multi(List(1)),Multi(List(2, 3)))" },
    { "mrfvae", "{ (a, b) => { f = a } }", "Fun(List(a, b),Rec(List(Field(f,Id(a)))))" },
    { "srbfae", "{ r.a.b = 1 }", "Set(Get(Id(r),a),b,Num(1))" },
    {
      "f1vae",
      "def f x = -(x) endef let y = 1 in f(y)",
      "Prog(List(FDef(f,List(x),Sub(Num(0),Id(x)))),LetIn(y,Num(1),FCall(f,List(Id(y)))))",
    },
    { "fiber", "-a.head :: b || c :: Nil", "Cons(Neg(Head(Id(a))),Cons(Or(Id(b),Id(c)),Nil))" },
  } do
    it("reads " .. case[2], function()
      assert.equal(case[3], tostring(pl.parse(case[1], case[2])))
    end)
  end

  it("gives the same tree for both of E's notations", function()
    assert.equal(
      pl.parse("e", "(letfun (f = (x) => (if0 x 1 (f((x - 1))))) in f)"),
      pl.parse("e", "letfun (f x := if x = 0 then 1 else f(x - 1)) in f")
    )
  end)
end)

describe("pl.unparse", function()
  for _, case in ipairs {
    { "vae", "{val x=1;(x+x)}", "{ val x = 1; (x + x) }" },
    { "mrfvae", "{ (x) => {  } }({ () => 1 })", "{ x => {} }({ () => 1 })" },
    {
      "f1vae",
      "def k=1 endef ((1-2))-(3-~(4))+let x=1 in x",
      "def k = 1 endef 1 - 2 - (3 - ~(4)) + (let x = 1 in x)",
    },
    {
      "e",
      "letfun memo:(f x := x * 2) in f(1) + 1",
      "(letfun memo: (f = (x) => (x * 2)) in ((f(1)) + 1))",
    },
    { "e", "letfun in 5", "(letfun in 5)" },
    {
      "fiber",
      "((1 :: Nil) :: (Nil)).head + (-x)._1 * (1 + 2)",
      "((1 :: Nil) :: Nil).head + (-x)._1 * (1 + 2)",
    },
    {
      "fiber",
      "def f() = 1; { def f() = 2; (x => x)(f) }",
      "def f() = 1; (def f() = 2; (x => x)(f))",
    },
  } do
    it("writes " .. case[3], function()
      assert.equal(case[3], pl.unparse(case[1], pl.parse(case[1], case[2])))
    end)
  end

  it("brackets a negative literal where its sign would be an operator", function()
    assert.equal("(-2).isInstanceOf[Int]", pl.unparse("fiber", ast.IsInt(ast.Num(-2))))
  end)

  it("refuses what would not read back", function()
    assert.equal(
      "vae has no syntax for this NewBox node",
      raised(pl.unparse, "vae", ast.NewBox(ast.Num(1)))
    )
    assert.equal(
      "fae has no syntax for this Fun node",
      raised(pl.unparse, "fae", ast.Fun({}, ast.Num(1)))
    )
    assert.equal("`val` is not a name in vae", raised(pl.unparse, "vae", ast.Id("val")))
  end)
end)

describe("pl.languages", function()
  it("are each known to hints as children of their parent", function()
    local registry, children = require("plkit.registry"), {}
    for _, course in ipairs(registry.COURSES) do
      for _, name in ipairs(course) do
        local parent = registry.find(name).parent
        if parent then
          children[parent.name] = children[parent.name] or {}
          table.insert(children[parent.name], name)
        end
      end
    end
    assert.same(children, registry.CHILDREN)
  end)

  it("lists them all in order, afresh each time", function()
    pl.languages()[1] = "changed"
    assert.equal(
      "ae bfae e f1vae fabric fae fiber fvae ku-ae ku-atfae ku-bfae ku-f1vae ku-f1vae-ds ku-fae "
        .. "ku-fae-cps ku-fae-ds ku-fae-k ku-fvae ku-fvae-ds ku-kfae ku-lfae ku-mfae ku-mfae-cbr "
        .. "ku-ptfae ku-rfae ku-stfae ku-tfae ku-tifae ku-trfae ku-vae mrfvae mvae srbfae vae xfiber",
      table.concat(pl.languages(), " ")
    )
  end)
end)

describe("the host", function()
  it("keeps its globals, its LPeg stack size and its collector", function()
    local before = 0
    for _ in pairs(_G) do
      before = before + 1
    end
    require("lpeg").setmaxstack(444)
    raised(pl.run, "ae", "(1 + " .. (" "):rep(100000))
    for _ in pairs(_G) do
      before = before - 1
    end
    assert.same(
      { 0, 444, true },
      { before, debug.getregistry()["lpeg-maxstack"], collectgarbage("isrunning") }
    )
  end)

  it("may load the library again, and mix old values with new", function()
    local tree, language = pl.parse("vae", "(1 + 2)"), pl.language { extends = "vae" }
    for name in pairs(package.loaded) do
      if name:find("^plkit") then package.loaded[name] = nil end
    end
    assert.equal("3", require("plkit").run(language, tree))
  end)
end)
