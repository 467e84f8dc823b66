local faults = require("spec.faults")
local pl = require("plkit")
local raised = require("spec.support.raised")
local shell = require("spec.support.shell")
local terminal = require("spec.support.terminal")
local with_operator = require("spec.support.with_operator")

describe("when the n-th allocation fails, for every n, #slow", function()
  -- Lua tries once more after a collection, so it takes two failures in a row to reach its code.
  for _, failures in ipairs { 1, 2, 1 << 40 } do
    for _, evaluator in ipairs { "vm", "rules", "text" } do
      it(
        ("%d in a row on the %s, nothing leaks and the next run works"):format(failures, evaluator),
        function()
          local command = ("%s spec/support/starve.lua %d %s"):format(
            shell.LUA,
            failures,
            evaluator
          )
          assert.same({ "survived\n", "", 0 }, { shell.run(command) })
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
      local increment = pl.kit.primitive("increment", function(n)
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

  it("count toward a hook that counts instructions", function()
    local thread = coroutine.create(raised)
    debug.sethook(thread, function()
      error("enough", 0)
    end, "", 1000000)
    local _, err =
      coroutine.resume(thread, pl.run, "fae", "{ x => x(x) }({ x => x(x) })", { steps = 10000000 })
    assert.equal("interrupted: enough", err.message)
  end)

  it("take neither a tracer nor an error's words for Ctrl-C", function()
    local script = [[
      local pl = require("plkit")
      pl.run("fiber", "1")
      debug.sethook(function() end, "crl", 1)
      print(coroutine.wrap(pl.run)("fiber", "def f(n) = if (n == 0) 7 else f(n - 1); f(100000)"))
    ]]
    assert.equal("7\n", (shell.run(shell.LUA .. " -e " .. shell.quote(script))))
    local rude = with_operator(function()
      error("interrupted!")
    end)
    assert.equal("primitive error", raised(pl.run, rude, "op(1)").kind)
  end)

  it("call the host's allocator only on its thread, and leak nothing of a deep tree", function()
    local tree = pl.parse("ae", ("(1 + "):rep(5000) .. "0" .. (")"):rep(5000))
    local _, leaked, ran, value = faults.call(0, 0, function()
      return pl.run("ae", tree)
    end, true)
    assert.same({ 0, true, "5000" }, { leaked, ran, value })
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
