local jobs = require("spec.support.jobs")
local pl = require("plkit")
local raised = require("spec.support.raised")
local shell = require("spec.support.shell")

local ast = pl.ast
local MIB, MAX_DEPTH = 1 << 20, 500000

local function kind(...)
  return raised(...).kind
end

describe("the input limit #large", function()
  it("on the source is 64 MiB", function()
    local src = "1" .. (" "):rep(MIB):rep(64):sub(2)
    assert.equal("1", pl.run("ae", src))
    assert.equal(
      "input limit: the source is longer than 64 MiB",
      tostring(raised(pl.run, "ae", src .. " "))
    )
  end)

  it("on depth is 500,000, for running, printing and comparing", function()
    local links = MAX_DEPTH - 1
    local src = ("(1 + "):rep(links) .. "1" .. (")"):rep(links)
    local tree = pl.parse("ae", src, { memory = 2 << 30 })
    assert.equal("500000", pl.run("ae", tree))
    assert.equal("500000", pl.run("ae", tree, { evaluator = "rules" }))
    assert.equal(links * #"Add(Num(1),)" + #"Num(1)", #tostring(tree))
    local twin = ast.Num(1)
    for _ = 1, links do
      twin = ast.Add(tree[1], twin)
    end
    assert.is_true(tree == twin)
    assert.equal("input limit", kind(ast.Neg, tree))
  end)

  it("on depth leaves room to unparse a deep tree", function()
    local src = ("(1 + "):rep(20000) .. "1" .. (")"):rep(20000)
    assert.is_true(src == pl.unparse("ae", pl.parse("ae", src)))
  end)

  it("on depth counts a chain of operators", function()
    assert.equal("input limit", kind(pl.run, "f1vae", "1" .. (" + 1"):rep(MAX_DEPTH)))
  end)

  it("on depth does not count definitions or fields", function()
    assert.equal(3, pl.parse("srbfae", "{ a = { a = 1 } }").depth)
    assert.equal(3, pl.parse("fiber", "def f() = def f() = 1; 1; 1").depth)
  end)

  it("on reading a program is 512 MiB, and grows with the memory option", function()
    local src = ("("):rep(999999) .. "1" .. (")"):rep(999999)
    assert.matches(
      "^input limit: reading the program takes more than 512 MiB; raise",
      raised(pl.run, "fiber", src).message
    )
    assert.equal("1", pl.run("fiber", src, { memory = 4 << 30 }))
    assert.equal("input limit", kind(pl.run, "fiber", ("7"):rep(9 * MIB)))
  end)

  it("leaves a long text its syntax error, at the place that a short one has it", function()
    local function problem(repeats, ending)
      local err =
        raised(pl.parse, "fiber", "g(1) + f(\n" .. ("h(1 + x), "):rep(repeats) .. "\n" .. ending)
      return { err.line, err.column, err.message:match("^[^;]*") }
    end
    for _, ending in ipairs { "?)", "1 2)", "x.isInstanceOf[Foo])", "(a, b) => ", "1" } do
      assert.same(problem(1, ending), problem(20000, ending))
    end
  end)

  it("leaves it the place where a rule failed after a long list of names", function()
    local kit = pl.kit
    local function body(_, e)
      return e
    end
    local lang = pl.language {
      extends = "vae",
      rules = {
        expr = {
          kit.form("fat", "$names => $expr", body),
          kit.form("thin", "$names -> $expr", body),
          kit.form("tuple", "(", kit.list("$expr", ", ", 2), ")", ast.Tuple),
        },
        names = { kit.form("names", "(", kit.list("$name", ", "), "; $name)", {}) },
      },
    }
    local err = raised(pl.parse, lang, "(" .. ("abc, "):rep(15000) .. "z; y ?")
    assert.equal("syntax error: expected `)`, found `?`", err.message:match("^[^;]*"))
  end)

  it("on nodes is 2^26, counting each use of a shared one", function()
    local tree = ast.Num(1)
    for _ = 1, 25 do
      tree = ast.Add(tree, tree)
    end
    assert.equal(1 << 26, ast.Neg(tree).size)
    assert.equal("input limit", kind(ast.Neg, ast.Neg(tree)))
  end)
end)

for _, evaluator in ipairs { "vm", "rules" } do
  describe("on the " .. evaluator, function()
    local function run(lang, src, opts)
      opts.evaluator = evaluator
      return pl.run(lang, src, opts)
    end

    it("the step limit allows exactly that many calls", function()
      local src = "letfun (f n := if n = 0 then 7 else f(n - 1)) in f(99)"
      assert.equal("7", run("e", src, { steps = 100 }))
      local message =
        "step limit: the run needs more than 99 steps; raise the limit with --steps, or the `steps` option"
      assert.equal(message, raised(run, "e", src, { steps = 99 }).message)
    end)

    it("the step limit stops a loop of continuations, and counts large operations", function()
      assert.equal("step limit", kind(run, "xfiber", "val k = (vcc k; k); k(k)", { steps = 50 }))
      local product =
        "{ val x = (0, 0, 0, 0, 0, 0, 0, 0, 0, 0); { val y = (min(x, x, x) + x); 1 } }"
      assert.equal("(1)", run("mvae", product, { steps = 11 }))
      assert.equal("step limit", kind(run, "mvae", product, { steps = 10 }))
    end)

    it("the memory limit admits a product just under it, and not one just over", function()
      local function product(columns)
        local left, right = {}, {}
        for i = 1, 1024 do
          left[i], right[i] = i, i <= columns and i or nil
        end
        return ast.Val("x", ast.Add(ast.Multi(left), ast.Multi(right)), ast.Num(0))
      end
      assert.equal("(0)", run("mvae", product(480), { memory = 4 * MIB }))
      local message =
        "memory limit: the run needs more than 4 MiB; raise the limit with --memory, or the `memory` option"
      assert.equal(message, raised(run, "mvae", product(512), { memory = 4 * MIB }).message)
    end)

    it("the memory limit is 1 GiB by default", function()
      local src = "{ val x = (0, 0); " .. ("{ val x = (x + x); "):rep(5) .. "0" .. (" }"):rep(6)
      assert.matches("more than 1024 MiB", raised(run, "mvae", src, {}).message)
    end)

    it("no budget is too small for a clear failure", function()
      for _, memory in ipairs { 0, 1, 100, 1000, 5000 } do
        assert.equal("memory limit", kind(run, "bfae", "Box(Box(1)).get", { memory = memory }))
      end
    end)

    describe("#large", function()
      it("garbage does not count, cycles included", function()
        local loop =
          "{ val n = Box(200000); while (n.set((n.get - 1))) { r => { r.me = r } }({ me = 0 }) }"
        assert.equal("0", run("examples/languages/loop.lua", loop, { memory = MIB }))
      end)

      it("tail calls take no space, whatever they call", function()
        local src =
          "def a(n) = if (n == 0) 0 else b(n - 1, a); def b(n, f) = true && (val g = m => f(m); vcc k; g(n)); a(200000)"
        assert.equal("0", run("xfiber", src, { memory = MIB }))
      end)

      it("recursion fits the memory limit or is a stack overflow", function()
        local src = "letfun (f n := if n = 0 then 0 else 1 + f(n - 1)) in f(%d)"
        assert.equal("20000", run("e", src:format(20000), { memory = 4 * MIB }))
        assert.equal("stack overflow", kind(run, "e", src:format(200000), { memory = 4 * MIB }))
        assert.equal(
          "stack overflow",
          kind(run, "xfiber", "def f(n) = 1 + (vcc k; f(n)); f(0)", { memory = 4 * MIB })
        )
      end)

      for _, job in ipairs(jobs) do
        local size = job.size <= 5000 and job.size or math.min(job.size // 10, 50000)
        it(("%s: %d"):format(job.name, size), function()
          local got, expected =
            jobs.run(job, size, { evaluator = evaluator, memory = (job.once and 4 or 64) * MIB })
          assert.equal(expected, got)
        end)
      end
    end)
  end)
end

describe("the VM #large", function()
  it("makes 8 million boxes within 16 MiB", function()
    assert.equal(
      "16777216",
      pl.run("srbfae", shell.read("spec/bench/programs/store.srbfae"), { memory = 16 * MIB })
    )
  end)

  it(
    "builds a list of a million by plain recursion, keeps it through collections, and shows it",
    function()
      local src =
        "def f(n) = if (n == 0) Nil else n :: f(n - 1); val kept = f(1000000); val n = f(1000000).head; kept"
      local text = pl.run("fiber", src)
      assert.equal("(1000000 :: (999999 :: ", text:sub(1, 23))
      assert.equal("(2 :: (1 :: Nil" .. (")"):rep(1000000), text:sub(-1000015))
    end
  )

  it("neither copies nor doubles a deep stack for an escape or a try", function()
    local down = "def down(d) = if (d == 0) %s else 1 + down(d - 1); down(300000)"
    for _, bottom in ipairs { "0", "(vcc k; (f => 1 + f(0))(k))", "(try throw 0 catch e => e)" } do
      assert.equal("300000", pl.run("xfiber", down:format(bottom), { memory = 12 * MIB }))
    end
  end)
end)
