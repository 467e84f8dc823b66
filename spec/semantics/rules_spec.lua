-- Rules in Lua: what they can do, how they mix with the built-in ones, and their limits.

local derives = require("spec.support.derives")
local pl = require("plkit")
local raised = require("spec.support.raised")

local ast, kit = pl.ast, pl.kit

---X-FIBER with the form `op(e, …)`, whose rule gets a list of expressions.
local function with_rule(rule, more)
  local spec = more or {}
  spec.name, spec.extends, spec.keywords = "ruled", "xfiber", { "op" }
  local op = kit.form("op", "op(", kit.list("$expr", ", "), ")", { rule = "Op", eval = rule })
  spec.rules = { operation = { op } }
  return pl.language(spec)
end

local function outcome(rule, src, opts)
  return tostring((select(2, pcall(pl.run, with_rule(rule), src, opts))))
end

local function sum(J, env, operands)
  local total = 0
  for _, e in ipairs(operands) do
    total = J:compute(ast.Add, total, J:eval(env, e))
    J:emit(J:show(total) .. " ")
  end
  return total
end

local function first(J, env, operands)
  return J:eval(env, operands[1])
end

describe("a rule in Lua", function()
  it("runs whatever `evaluator` says, and its tree runs under any language", function()
    local lang = with_rule(sum)
    assert.same({ "6", "1 3 " }, { pl.run(lang, "2 * op(1, 2)", { evaluator = "vm" }) })
    assert.equal("(3)", (pl.run("mvae", pl.parse(lang, "op(1, 2)"))))
  end)

  it("has a node of the form's own kind", function()
    local node = pl.parse(with_rule(sum), "op(1, x)")
    assert.same(
      { "op", "op(List(Num(1), Id(x)))", "Id" },
      { node.kind, tostring(node), node[1][2].kind }
    )
    assert.equal(node, pl.parse(with_rule(sum), "op( 1,x )"))
    assert.not_equal(node, pl.parse(with_rule(sum), "op(1, y)"))
  end)

  it("cannot change its tree through a list that it is given", function()
    local function consume(J, env, operands)
      return J:eval(env, table.remove(operands))
    end
    assert.equal("4", outcome(consume, "def f() = op(1, 2); f() + f()"))
  end)

  it("reads and extends environments", function()
    local function rule(J, env, operands)
      local inner = env:bind("it", env:has("x") and env:lookup("x") or -1)
      return J:compute(ast.Tuple, J:eval(inner, operands[1]), env:has("it"), J:empty():has("x"))
    end
    assert.equal("(6, false, false)", outcome(rule, "val x = 5; op(it + 1)"))
    assert.equal("(-1, false, false)", outcome(rule, "op(it)"))
  end)

  it("makes closures that built-in calls apply, and applies theirs", function()
    local function rule(J, env, operands)
      local f = J:eval(env, operands[1])
      return J:closure(env:bind("n", J:apply(f, 1, 2)), { "a", "b" }, operands[2])
    end
    assert.equal("(-1, 3, 4)", outcome(rule, "op((x, y) => x - y, (n, a, b))(3, 4)"))
    assert.equal("1:4: not a closure: 7", outcome(rule, "op(7, 0)"))
    assert.matches("1:1: wrong arity", outcome(rule, "op(x => x, 0)"))
  end)

  it("sees each kind of value, and compares handles by what they hold", function()
    local function kinds(J, env, operands)
      for _, e in ipairs(operands) do
        local v = J:eval(env, e)
        J:emit(J:kind(v) .. (v == J:eval(env, e) and "= " or " "))
      end
      return 0
    end
    local src =
      "val f = x => x; op(1, 99999999999999999999, true, f, x => x, Nil, (1, 2), vcc k; k)"
    assert.equal(
      "number= number= boolean= closure= closure list= tuple continuation ",
      select(2, pl.run(with_rule(kinds), src))
    )
  end)

  it("gets a literal of any size as a number, within the language's integers", function()
    local number = kit.form("number", "$number", {
      eval = function(J, _, n)
        return J:compute(ast.Add, n, 1)
      end,
    })
    local big = pl.language { rules = { expr = { number } } }
    local small = pl.language { extends = big, integers = { bits = 8 } }
    assert.equal("100000000000000000000", pl.run(big, "99999999999999999999"))
    assert.equal("-128", pl.run(small, "127"))
    assert.equal("syntax error", raised(pl.run, small, "128").kind)
  end)

  it("has its integers fitted to the language's", function()
    local function large()
      return 300
    end
    assert.equal("44", pl.run(with_rule(large, { integers = { bits = 8 } }), "op()"))
    local trapping = with_rule(large, { integers = { bits = 8, overflow = "trap" } })
    assert.equal("integer overflow", raised(pl.run, trapping, "op()").kind)
  end)

  it("makes values of its own, which show, convert and fail as values do", function()
    local unit, Pair = kit.value("unit", { show = "()" }), kit.value("pair", { "left", "right" })
    local function rule(J, env, operands)
      return operands[1] and J:make(Pair, 'a"\n', J:eval(env, operands[1])) or unit
    end
    assert.equal('(pair("a\\"\\n", ()) :: Nil)', outcome(rule, "op(op()) :: Nil"))
    assert.same({ 'a"\n', 1, kind = "pair" }, pl.eval(with_rule(rule), "op(1)"))
    assert.equal("1:5: not a number: ()", outcome(rule, "1 + op()"))
  end)

  it("fails with a kind of its own, which the language may rename", function()
    local function refuse(J, env, operands)
      J:fail("refused", J:eval(env, operands[1]))
    end
    assert.equal("1:5: refused: (1, 2)", outcome(refuse, "0 + op((1, 2))"))
    local renaming = with_rule(refuse, { error_kinds = { refused = "no" } })
    assert.equal("no: 1", raised(pl.run, renaming, "op(1)").message)
  end)

  it("blames the premise that gave a wrong value, unless two could have", function()
    local function both(J, env, operands)
      local _, right = J:eval(env, operands[1]), J:eval(env, operands[2])
      return J:expect("number", right)
    end
    local err = raised(pl.run, with_rule(both), "op(1, true)")
    assert.matches("|       ^^^^ expected a number, found true", pl.diagnose(err), 1, true)
    assert.equal("1:1: not a number: true", outcome(both, "op(true, true)"))
  end)

  it("gives its output to the failure, or to the `output` option", function()
    assert.equal("1 ", raised(pl.run, with_rule(sum), "op(1, x)").output)
    local pieces = {}
    local function keep(text)
      table.insert(pieces, text)
    end
    assert.same({ "3" }, { pl.run(with_rule(sum), "op(1, 2)", { output = keep }) })
    assert.same({ "1 ", "3 " }, pieces)
    assert.equal("1 ", raised(pl.run, with_rule(sum), "op(1)", { output = error }):sub(-2))
  end)

  it("emits in a step of its own, also if it never concludes", function()
    local emitted = {}
    for _, step in ipairs(pl.step(with_rule(sum), "op(1, op(2), x)")) do
      emitted[#emitted + 1] = step.action == "emit" and step.summary or nil
    end
    local outer = "op(1, op(2), x) emits "
    assert.same({ outer .. '"1 "', 'op(2) emits "2 "', outer .. '"3 "' }, emitted)
  end)

  it("may run another program", function()
    local inner = with_rule(sum)
    local function rule(J, env, operands)
      local own = J:eval(env, operands[1])
      return J:compute(ast.Tuple, own, (pl.eval(inner, "op(1, 2)")))
    end
    assert.same({ "(<function>, 3)" }, { pl.run(with_rule(rule), "op(x => x)") })
  end)
end)

describe("a jump through a rule in Lua", function()
  local lang = with_rule(sum)

  it("abandons it", function()
    assert.same({ "7", "1 " }, { pl.run(lang, "vcc k; op(1, k(7), 2)") })
    assert.same({ "7", "1 " }, { pl.run(lang, "try op(1, throw 7, 2) catch x => x") })
    assert.same({ "7", "1 " }, { pl.run(lang, "(() => op(1, return 7, 2))()") })
  end)

  it("resumes it any number of times, without repeating what it had done", function()
    local src = [[
      val again = vcc out; op(1, vcc k; out(k), 100);
      if (again.isInstanceOf[Function]) again(10) else again]]
    assert.same({ "111", "1 11 111 " }, { pl.run(lang, src) })
    local twice = [[
      val s = vcc out; (0, op(1, (vcc k; out((k, 0)))._2, 100));
      if (s._1.isInstanceOf[Function]) (vcc back; s._1((0, 10))) else s._2]]
    assert.same({ "111", "1 11 111 " }, { pl.run(lang, twice) })
  end)

  it("finds the store as it is now, and each earlier read as it was", function()
    local counter = with_rule(function(J, env, operands)
      local cell = J:allocate(0)
      local before = J:read(cell)
      local k = J:eval(env, operands[1])
      J:write(cell, J:read(cell) + 1)
      return J:compute(ast.Tuple, k, before, J:read(cell))
    end)
    local src = "val s = op(vcc k; k); if (s._3 < 3) s._1(s._1) else (s._2, s._3)"
    assert.equal("(0, 3)", pl.run(counter, src))
    assert.equal("(0, 3)", pl.derive(counter, src).value)
  end)

  it("is refused if the rule then takes another path", function()
    local runs = 0
    local function fickle(J, env, operands)
      runs = runs + 1
      if runs > 1 then J:allocate(0) end
      return (J:eval(env, operands[1]))
    end
    assert.matches("it took another path", outcome(fickle, "val k = op(vcc k; k); k(1)"))
  end)

  derives(
    lang,
    "try op(1, throw 7) catch x => x",
    [[
Try-Catch: ∅ ⊢ try op(1, throw 7) catch x => x ⇒ 7  if caught 7
  Op: ∅ ⊢ op(1, throw 7) ⇒ ↑  if emits "1 "  abandoned
    Num: ∅ ⊢ 1 ⇒ 1
    Throw: ∅ ⊢ throw 7 ⇒ ↑  if throws 7  abandoned
      Num: ∅ ⊢ 7 ⇒ 7
  Fun: ∅ ⊢ x => x ⇒ ⟨λx.x, ∅⟩
  Id: σ₁ ⊢ x ⇒ 7  if x ∈ dom(σ₁)
σ₁ = [x ↦ 7]
]]
  )
end)

describe("the limits on a rule in Lua", function()
  local function waiting(J, env, operands)
    return (J:eval(env, operands[1]))
  end

  local function kind_of_failure(rule, src, opts)
    return raised(pl.run, with_rule(rule), src, opts).kind
  end

  it("count a step for each premise", function()
    assert.equal("1", outcome(first, "op(op(1))", { steps = 2 }))
    assert.equal("step limit", kind_of_failure(first, "op(op(1))", { steps = 1 }))
  end)

  it("reach a loop in the rule itself, whatever it catches", function()
    local function spin()
      repeat
      until false
    end
    for _, rule in ipairs {
      spin,
      function()
        repeat
          pcall(spin)
        until false
      end,
      function()
        coroutine.wrap(spin)()
      end,
      function(J, env, operands)
        repeat
          pcall(J.eval, J, env, operands[1])
        until false
      end,
    } do
      assert.equal("step limit", kind_of_failure(rule, "op(1)", { steps = 100 }))
    end
  end)

  it("cut the derivation of a rule that never ends", function()
    local function scribble(J)
      local cell = J:allocate(0)
      repeat
        J:write(cell, 1)
      until false
    end
    local root = pl.derive(with_rule(scribble), "op()", { limit = 5, steps = 500 })
    assert.same({ true, "step limit" }, { root.cut, root.error.kind })
  end)

  it("count Lua's memory, strings and output #large", function()
    local function double()
      local text = "ab"
      repeat
        text = text .. text
      until false
    end
    local function chatter(J)
      repeat
        J:emit(("a"):rep(1000))
      until false
    end
    local function keep(J, env)
      repeat
        env = env:bind("x", J:show(1):rep(1000))
      until false
    end
    for _, rule in ipairs { double, chatter, keep } do
      assert.equal("memory limit", kind_of_failure(rule, "op()", { memory = 1 << 20 }))
    end
  end)

  it("let a last premise, and a throw, take no space #large", function()
    local small = { memory = 1 << 19 }
    assert.equal(
      "0",
      outcome(first, "def f(n) = if (n == 0) 0 else op(f(n - 1)); f(100000)", small)
    )
    local throwing = "def f(n) = if (n == 0) 0 else f(try op(throw n - 1) catch x => x); f(30000)"
    assert.equal("0", outcome(waiting, throwing, small))
  end)

  it("let it recurse far deeper than C could, and then name the overflow #large", function()
    local deep = "def f(n) = if (n == 0) 0 else 1 + op(f(n - 1)); f(%d)"
    assert.equal("20000", outcome(waiting, deep:format(20000)))
    assert.equal("1", outcome(waiting, ("op("):rep(9000) .. "1" .. (")"):rep(9000)))
    assert.equal("stack overflow", kind_of_failure(waiting, deep:format(-1), { memory = 1 << 22 }))
    assert.equal("stack overflow", kind_of_failure(first, deep:format(-1), { memory = 1 << 22 }))
  end)
end)

describe("a mistake in a rule", function()
  local kept
  local function line_after(rule, lines)
    return ("rules_spec.lua:%d: "):format(debug.getinfo(rule, "S").linedefined + lines)
  end

  -- stylua: ignore
  for expected, rule in pairs {
    ["attempt to index a nil value (field 'none')"] = function(J)
      local _ = ({}).none[J] end,
    ["J has no `evl`; did you mean `eval`?"] = function(J, env, operands)
      J:evl(env, operands[1]) end,
    ["write `J:eval(…)`, with a colon"] = function(J, env, operands)
      J.eval(env, operands[1]) end,
    ["argument 1 of J:eval must be an environment, not an expression"] = function(J, _, operands)
      J:eval(operands[1]) end,
    ["argument 2 of J:eval must be an expression, not a table"] = function(J, env, operands)
      J:eval(env, operands) end,
    ["argument 2 of env:bind must be a value, not an expression"] = function(_, env, operands)
      env:bind("x", operands[1]) end,
    ["argument 1 of J:allocate must be a value, not 1.5"] = function(J)
      J:allocate(3 / 2) end,
    ["an environment has no `get`; it has `bind`, `lookup`, `has`, `address` and `alias`"] = function(_, env)
      env:get("x") end,
    ["`pair` has 2 fields, but J:make was given 1"] = function(J)
      J:make(kit.value("pair", { "a", "b" }), 1) end,
    ["J:where has no value for `$2`"] = function(J)
      J:where("$1 < $2", 1) end,
    ["J:compute takes the constructor of an operator"] = function(J)
      J:compute(ast.If, true, 1, 2) end,
    ["a rule cannot yield"] = function()
      coroutine.yield() end,
    ["a premise cannot be proved inside another coroutine"] = function(J, env, operands)
      ("a"):gsub("a", function() return (J:eval(env, operands[1])) end) end,
    ["a value was kept from another use of a rule"] = function(J, env, operands)
      kept = kept or env; J:eval(kept, operands[1]) end,
  } do
    it("is a string with its file, line and form: " .. expected, function()
      local message = raised(pl.run, with_rule(rule), "op(op(1))", { name = "p" })
      assert.matches(line_after(rule, 1) .. "in the rule of form `op`: " .. expected, message, 1, true)
      assert.matches(" %(running p:1:%d%)$", message)
    end)
  end

  it("has the line of a call that the rule ends with", function()
    local function hasty(J, env, operands)
      if #operands == 0 then return J:eval(operands, env) end
      return J:expect("nmber", 1)
    end
    assert.matches(line_after(hasty, 1) .. "in the rule of form", outcome(hasty, "op()"), 1, true)
    assert.matches(line_after(hasty, 2) .. "in the rule of form", outcome(hasty, "op(1)"), 1, true)
  end)

  it("has the rule's first line, once the rule has returned", function()
    local function forgetful() end
    local expected = "in the result of the rule of form `op`: it must be a value, not nil"
    assert.matches(line_after(forgetful, 0) .. expected, outcome(forgetful, "op()"), 1, true)
  end)

  it("is also to use J, a handle or the coroutine after the run", function()
    local judge, scope, thread
    raised(
      pl.run,
      with_rule(function(J, env, operands)
        judge, scope, thread = J, env, coroutine.running()
        return (J:eval(env, operands[1]))
      end),
      "op(x)"
    )
    local refusal = "this can only be done by a rule, while it runs"
    assert.equal(refusal, raised(judge.allocate, judge, 1))
    assert.equal(refusal, raised(scope.lookup, scope, "x"))
    assert.same({ false, refusal }, { coroutine.resume(thread) })
  end)
end)

describe("a judgement in Lua", function()
  local function with(rule, more)
    local rules = more or {}
    rules.expr = { kit.form("go", more and "go($expr, $pattern)" or "go($expr)", { eval = rule }) }
    return pl.language { extends = "vae", rules = rules }
  end

  it("gives an expression", function()
    local doubled = kit.judgement("→", function(_, e)
      return ast.Add(e, e)
    end)
    local language = with(function(J, env, e)
      return J:eval(env, J:prove(doubled, e))
    end)
    assert.equal("8", pl.run(language, "go(4)"))
    assert.equal("4 → (4 + 4)", pl.derive(language, "go(4)").premises[1].judgement)
  end)

  it("takes a tree of the language's own sort", function()
    local fits = kit.judgement("matches", function(_, pattern)
      return pattern.kind == "any"
    end)
    local language = with(function(J, env, e, pattern)
      return J:prove(fits, pattern, J:eval(env, e))
    end, { pattern = { kit.form("any", "_", {}) } })
    assert.equal("_, 1 matches true", pl.derive(language, "go(1, _)").premises[2].judgement)
  end)

  it("fails with a tree as it is written", function()
    local language = with(function(J, _, e)
      J:fail("stuck", e)
    end)
    assert.equal("stuck: (x + 1)", select(2, pcall(pl.run, language, "go((x+1))")).message)
  end)
end)

describe("a renamed kind of failure", function()
  it("is labelled with the new word", function()
    local language =
      pl.language { extends = "bfae", error_kinds = { ["not a box"] = "not a pointer" } }
    assert.matches(
      "expected a pointer, found 1",
      pl.diagnose(select(2, pcall(pl.run, language, "1.get")))
    )
  end)
end)

describe("a long environment", function()
  it("gives each name its innermost binding, however often it is searched", function()
    local uses, expected = {}, 0
    for i = 1, 200 do
      local name = "x" .. i % 7
      uses[i] = ("val %s = %d; val pad = 0; val total = total + %s + far; "):format(
        name,
        i,
        "x" .. (i + 1) % 7
      )
      expected = expected + math.max(i - 6, 0) + 1000
    end
    local start = "val far = 1000; val total = 0; "
      .. ("val x# = 0; "):rep(7):gsub("()#", function(at)
        return at // 12
      end)
    local src = start .. table.concat(uses) .. "total"
    assert.equal(tostring(expected), pl.run("ku-fvae", src, { evaluator = "rules" }))
  end)
end)
