local faults = require("spec.faults")
local pl = require("plkit")
local raised = require("spec.support.raised")
local shell = require("spec.support.shell")
local terminal = require("spec.support.terminal")

local kit = pl.kit

local function with_operator(call)
  local form = kit.form("op", "op($expr)", kit.primitive("op", call))
  return pl.language { extends = "xfiber", keywords = { "op" }, rules = { operation = { form } } }
end

describe("when the n-th allocation fails, for every n,", function()
  local listing = with_operator(function(t)
    return { t[1], "100000000000000000000" }
  end)
  local by_need, imp =
    dofile("examples/languages/by-need.lua"), dofile("examples/languages/imp.lua")
  local PROGRAMS = {
    { "run", "mvae", "max((1, 2), (3, 4), 0)" },
    { "eval", "mrfvae", "{ (a, b) => { x = a, y = { z => b } } }(1, 2)" },
    { "run", "srbfae", "{ r => { { r.a = Box(r) }; r.a.get.b } }({ a = 1 })" },
    { "run", "f1vae", "def f x = ~(x) endef f(1) + g()" },
    { "parse", "ae", "1 + 2" },
    { "run", "e", "letfun memo: (f n := if0 n 0 (1 + f(n - 1))) in f(12)" },
    { "eval", "fiber", "(100000000000000000000 * 3, 1 :: Nil)" },
    {
      "run",
      "xfiber",
      "def f(n) = if (n == 0) (vcc k; throw k) else 1 + f(n - 1); try f(90) catch k => k",
    },
    { "run", listing, "op((1, 2))" },
    { "derive", "bfae", "Box(1).get" },
    { "run", by_need, "{ x => (x + x) }((1 + y))" },
    { "run", imp, 'var s = "a"; print s ++ 100000000000000000000; s' },
    { "derive", imp, "print 1; skip" },
  }

  -- Lua tries once more after a collection, so it takes two failures in a row to reach its code.
  for _, failures in ipairs { 1, 2, 1 << 40 } do
    for _, evaluator in ipairs { "vm", "rules" } do
      it(
        ("%d in a row on the %s, nothing leaks and the next run works"):format(failures, evaluator),
        function()
          for _, program in ipairs(PROGRAMS) do
            local call, lang, src = table.unpack(program)
            local function action()
              return pl[call](lang, src, { evaluator = evaluator })
            end
            local function summary(ran, result)
              return ran and type(result) == "table" and "a table" or tostring(result)
            end
            local expected, requests, n = summary(pcall(action)), math.huge, 0
            while n < requests do
              n = n + 1
              local made, leaked, ran, result = faults.call(n, failures, action)
              requests = made < n and 0 or requests
              if leaked ~= 0 then leaked = select(2, faults.call(n, failures, action, true)) end
              local is_memory = not ran and tostring(result):find("no[t ].* memory$")
              if leaked ~= 0 or not is_memory and summary(ran, result) ~= expected then
                error(
                  ("%s, at request %d: leaked %d bytes and gave %s"):format(src, n, leaked, result)
                )
              end
            end
            assert.is_true(n > 10)
            assert.equal(expected, summary(pcall(action)))
          end
        end
      )
    end
  end
end)

describe("runs", function()
  it("leak nothing when a primitive fails", function()
    local failing = with_operator(function()
      error("no")
    end)
    local tree = pl.parse(failing, "(1 :: Nil, op(1))")
    local _, leaked, _, err = faults.call(0, 0, function()
      return pl.run(failing, tree)
    end, true)
    assert.same({ 0, "primitive error" }, { leaked, err.kind })
  end)

  it("work from a finalizer, on a tree that only it still holds", function()
    local step, result = 1, nil
    local function abandon()
      local increment = kit.primitive("increment", function(n)
        return n + step
      end)
      setmetatable({ increment(pl.ast.Num(1)) }, {
        __gc = function(holder)
          result = pl.run("ae", holder[1])
        end,
      })
    end
    abandon()
    collectgarbage()
    collectgarbage()
    assert.equal("2", result)
  end)

  it("work in coroutines", function()
    local next_value = coroutine.wrap(function()
      coroutine.yield(pl.run("ae", "(1 + 2)"))
      coroutine.yield(raised(pl.run, "vae", "q").kind)
    end)
    assert.same({ "3", "free identifier" }, { next_value(), next_value() })
  end)

  it("refuse a primitive that yields", function()
    local err = coroutine.wrap(raised)(pl.run, with_operator(coroutine.yield), "op(1)")
    assert.matches("^primitive error: op: attempt to yield", err.message)
  end)

  it("nest inside primitives", function()
    local nesting
    nesting = with_operator(function(n)
      return n == 0 and 0 or pl.eval(nesting, ("val l = 1 :: Nil; op(%d) + l.head"):format(n - 1))
    end)
    assert.equal("20", pl.run(nesting, "op(20)"))
    assert.matches("stack overflow", tostring(raised(pl.run, nesting, "op(100000)")))
    assert.equal("3", pl.run(nesting, "op(3)"))
  end)

  it("work in separate states on separate threads with small stacks #large", function()
    local script = ([[
      package.path, package.cpath = %q, %q
      local pl, total = require("plkit"), 0
      for i = 1, 30 do
        total = total + pl.eval("fiber", "def f(n) = if (n == 0) 1 else n * f(n - 1); f(300) / f(299)")
      end
      return total + pl.eval("ae", ("(1 + "):rep(9000) .. "0" .. (")"):rep(9000))
    ]]):format(package.path, package.cpath)
    assert.same({ "18000", "18000", "18000", "18000" }, { require("spec.threads").run(script) })
  end)

  it("stop when a hook of the host raises", function()
    local thread = coroutine.create(raised)
    local armed = with_operator(function()
      debug.sethook(thread, function()
        if debug.getinfo(2, "S").source == "" then error("enough", 0) end
      end, "c")
      return 0
    end)
    local _, err = coroutine.resume(thread, pl.run, armed, "def f(n) = f(n); f(op(0))")
    assert.equal("interrupted: enough", err.message)
  end)
end)

describe("Ctrl-C", function()
  local LOOP = [[require("plkit").run, "e", "letfun (f n := f(n)) in f(0)"]]

  for name, call in pairs {
    ["the VM"] = "pcall(" .. LOOP .. ")",
    ["a rule in Lua"] = [[pcall(require("plkit").run, "examples/languages/imp.lua", "while (true) skip")]],
    ["a rule in Lua that loops by itself"] = [[pcall(require("plkit").run, require("plkit").language {
      rules = { expr = { require("plkit.kit").form("spin", "spin", { eval = function() while true do end end }) } },
    }, "spin")]],
    ["the rule machine"] = "pcall(" .. LOOP .. ", { evaluator = 'rules' })",
  } do
    it("stops " .. name .. " under the standalone interpreter", function()
      local script = ("require('plkit').run('e', '1') print('ready') print(select(2, %s).kind)"):format(
        call
      )
      local session <close> = terminal(shell.LUA .. " -e " .. shell.quote(script))
      session:expect("ready")
      assert.matches("interrupted\n", select(2, session:pause():type("\3"):finish()))
    end)
  end

  it("stops a run in a coroutine", function()
    local script = ("coroutine.wrap(function() require('plkit').run('e', '1') print('ready') print(select(2, pcall(%s)).kind) end)()"):format(
      LOOP
    )
    local session <close> = terminal(shell.LUA .. " -e " .. shell.quote(script))
    session:expect("ready")
    assert.matches("interrupted\n", select(2, session:pause():type("\3"):finish()))
  end)

  it("needs no signal handler from the library", function()
    local script = [[
      local function caught() return io.open("/proc/self/status"):read("a"):match("SigCgt:%s*(%x+)"):sub(-7) end
      local before = caught()
      require("plkit").run("ae", ("(1 + "):rep(200) .. "0" .. (")"):rep(200))
      print(before == caught())
    ]]
    assert.equal("true\n", (shell.run(shell.LUA .. " -e " .. shell.quote(script))))
  end)
end)
