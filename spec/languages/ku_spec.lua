-- Korea University's untyped languages: each rule, and each place where the course differs from itself.

local both = require("spec.support.both")
local pl = require("plkit")
local raised = require("spec.support.raised")
local shell = require("spec.support.shell")
local spec = require("plkit.spec")

-- stylua: ignore start
both("ku-ae", function(run, test, testExc)
  test(run("1 + 2 * (3 + -4)"), "-1")
  test(run("\t007\r\n*\f2\v"), "14")
  test(run("4294967296 * 4294967296"), "18446744073709551616")
  test(run("1 /* one */ + 2 // two"), "3")
  testExc(run("1 -2"), "syntax error")
  testExc(run("- 2"), "syntax error")
  testExc(run("{ 1 }"), "parse error")
  testExc(run(""), "parse error")
end)

both("ku-vae", function(run, test, testExc)
  test(run("val x = 1; { val x = x + 1; x } * 10 + x"), "21")
  test(run("2 * val x = 3; x + 1"), "8")
  test(run("val value = 1; val _A1 = 2; value + _A1"), "3")
  testExc(run("val x = x; 1"), "free identifier: x")
  testExc(run("{ val x = 1; x } + x"), "free identifier: x")
  testExc(run("a + b"), "free identifier: a")
  testExc(run("valx = 1; x"), "syntax error")
end)

both("ku-f1vae", function(run, test, testExc)
  test(run("def f(x) = g(x) + 1; def g(x) = x * 2; f(3)"), "7")
  test(run("def f(f) = f; val f = 2; f(f)"), "2")
  testExc(run("def f(x) = y; val y = 1; f(2)"), "free identifier: y")
  testExc(run("def f(x) = x; f"), "free identifier: f")
  testExc(run("f(y)"), "unknown function: f")
  testExc(run("def f(x) = 1; def g(x) = 1; def g(x) = 2; def f(x) = 2; y"), "duplicate function: g")
  testExc(run("1 + def f(x) = x; 2"), "syntax error")
end)

both("ku-f1vae-ds", function(run, test, testExc)
  test(run("def f(x) = x + y; { val y = 1; f(0) } * 10 + { val y = 2; f(0) }"), "12")
  test(run("def f(x) = g(1); def g(y) = x; f(5)"), "5")
  testExc(run("def f(x) = x; f(1) + x"), "free identifier: x")
  testExc(run("f(y)"), "unknown function: f")
end)

for _, lang in ipairs { "ku-fvae", "ku-fae", "ku-fae-cps", "ku-rfae", "ku-bfae", "ku-fae-k", "ku-kfae" } do
  local is_machine = lang == "ku-fae-k" or lang == "ku-kfae"
  both(lang, function(run, test, testExc)
    test(run("x => y"), "<function>")
    test(run("(x => y => x * 10 + y)(1)(2)"), "12")
    test(run("val x = 1; val f = y => x; val x = 2; f(0)"), "1")
    testExc(run("2 * x => x + 1"), "invalid operation: 2 * <function>")
    testExc(run("(x => x) + 1"), "invalid operation: <function> + 1")
    testExc(run("(x => x) + y"), "free identifier: y")
    testExc(run("(x => 1)(y)"), "free identifier: y")
    testExc(run("1(2)"), "not a function: 1")
    testExc(run("1(y)"), is_machine and "free identifier: y" or "not a function: 1")
  end)
end

for _, lang in ipairs { "ku-fvae-ds", "ku-fae-ds" } do
  both(lang, function(run, test, testExc)
    test(run("val x = 1; val f = y => x; val x = 2; f(0)"), "2")
    test(run("val f = y => x; (x => f(0))(3)"), "3")
    testExc(run("(x => y => x)(1)(2)"), "free identifier: x")
    testExc(run("1(y)"), "not a function: 1")
  end)
end

both("ku-rfae", function(run, test, testExc)
  test(run("10 - 3 - 2 * -2"), "11")
  test(run("--2"), "2")
  test(run("-7 / 2"), "-3")
  test(run("-7 % 2"), "-1")
  test(run("7 % -2"), "1")
  test(run("1 < 2 && 2 <= 2 && 3 > 2 && 2 >= 2 && 1 == 1 && 1 != 2"), "true")
  test(run("2 < 2 || 3 <= 2 || 2 > 2 || 1 >= 2 || 1 == 2 || 1 != 1 || !true"), "false")
  test(run("true || false && y"), "true")
  test(run("false && y"), "false")
  test(run("true && 5"), "5")
  test(run("false || 5"), "5")
  test(run("if (true) 1 else y"), "1")
  test(run("if (false) y else 2"), "2")
  test(run("def f(n) = if (n < 1) 1 else n * f(n - 1); f(25)"), "15511210043330985984000000")
  test(run("def f(f) = f; f(1)"), "1")
  test(run("val x = true && false; x"), "false")
  test(run("val x = (true || false); x"), "true")
  test(run("val trueish = 1; trueish"), "1")
  testExc(run("val x = true || false; x"), "parse error")
  testExc(run("if (true) 1"), "parse error")
  testExc(run("def f(x) = g(x); def g(x) = x; f(1)"), "free identifier: g")
  testExc(run("1 / 0"), "invalid operation: 1 / 0")
  testExc(run("1 % 0"), "invalid operation: 1 % 0")
  testExc(run("1 - true"), "invalid operation: true * -1")
  testExc(run("true == true"), "invalid operation: true == true")
  testExc(run("1 == 1 < 2"), "invalid operation: 1 == true")
  testExc(run("1 >= false"), "invalid operation: 1 < false")
  testExc(run("if (0) 1 else 2"), "not a boolean: 0")
  testExc(run("!1"), "not a boolean: 1")
end)

both("ku-bfae", function(run, test, testExc)
  test(run("Box(1)"), "<box>")
  test(run("Box(Box(1)).get.get"), "1")
  test(run("Box(1).set(2)"), "2")
  test(run("val a = Box(1); val b = a; b.set(2); a.get"), "2")
  test(run("val a = Box(1); val b = Box(1); b.set(2); a.get"), "1")
  test(run("val b = Box(1); b.get + b.set(10) + b.get"), "21")
  test(run("val b = Box(1); { b.set(2); x => x }(b.get)"), "2")
  test(run("x => x; 2"), "2")
  testExc(run("1.get"), "not a box: 1")
  testExc(run("1.set(y)"), "not a box: 1")
  testExc(run("y; 1"), "free identifier: y")
  testExc(run("Box(1) + 1"), "invalid operation: <box> + 1")
  testExc(run("1;"), "parse error")
end)

for lang, by_reference in pairs { ["ku-mfae"] = false, ["ku-mfae-cbr"] = true } do
  both(lang, function(run, test, testExc)
    test(run("var x = 1; x = 2"), "2")
    test(run("var x = 1; x += 2; x *= 4; x"), "12")
    test(run("var x = 1; x += x = 10"), "11")
    test(run("var x = 2; x *= x = 10"), "20")
    test(run("var x = 1; var y = x; y = 2; x"), "1")
    test(run("var x = 1; var f = y => x; x = 2; f(0)"), "2")
    test(run("var x = 1; { var x = 2; x = 3 }; x"), "1")
    test(run("var x = 1; (y => y = 5)(x + 0); x"), "1")
    test(run("var x = 1; (y => y = 5)(x); x"), by_reference and "5" or "1")
    test(run("var x = 1; (y => y = 5)({ (x) }); x"), by_reference and "5" or "1")
    test(run("var x = 1; (a => (b => b += 1)(a))(x); x"), by_reference and "2" or "1")
    testExc(run("x = y"), "free identifier: y")
    testExc(run("x = 1"), "free identifier: x")
    testExc(run("(x => 1)(y)"), "free identifier: y")
    testExc(run("1(y)"), "not a function: 1")
    testExc(run("val x = 1; x"), "parse error")
    testExc(run("1 + x => x"), "parse error")
    testExc(run("var x = 1; 1 + x = 2"), "parse error")
  end)
end

both("ku-lfae", function(run, test, testExc)
  test(run("(x => 1)(y)"), "1")
  test(run("(x => x)(1)"), "<expr>")
  test(run("val x = 1 + 2; x"), "<expr>")
  test(run("val x = 1 + 2; val y = x; y * y"), "9")
  test(run("val f = x => x + 1; val g = f; g(2)"), "3")
  test(run("val x = 1; val y = x; val x = 2; y + 0"), "1")
  testExc(run("val x = y; x + 1"), "free identifier: y")
  testExc(run("val x = y; x + z"), "free identifier: z")
  testExc(run("val x = y; val w = z; x * w"), "free identifier: y")
  testExc(run("val f = 1; f(y)"), "not a function: 1")
  testExc(run("val f = x => x; f + 1"), "invalid operation")
end)

for _, lang in ipairs { "ku-fae-cps", "ku-fae-k", "ku-kfae" } do
  both(lang, function(run, test, testExc)
    test(run("val x = 2 * 3; x"), "6")
    test(run("val f = x => x + 1; f(1)"), "2")
    testExc(run("val x = 1 + 2; x"), "parse error")
  end)
end

both("ku-kfae", function(run, test, testExc)
  test(run("vcc k; k"), "<continuation>")
  test(run("1 + vcc k; 2"), "3")
  test(run("2 * (vcc k; 1 + k(5))"), "10")
  test(run("vcc k; 1(k(2))"), "2")
  test(run("val k = (vcc k; k); k(x => 7)"), "7")
  test(run("val k = (vcc k; k); k(a => k(b => 7))", { steps = 100 }), "7")
  testExc(run("(vcc k; k) * 2"), "invalid operation: <continuation> * 2")
end)
-- stylua: ignore end

describe("the reserved words", function()
  local ALL =
    "val def var Box true false if else vcc Number Boolean enum case match forall exit Bot Top"

  for lang, reserved in pairs {
    vae = "val",
    f1vae = "val def",
    fvae = "val",
    fae = "",
    rfae = "def true false if else",
    bfae = "val Box",
    mfae = "var",
    lfae = "val Box",
    ["fae-cps"] = "",
    kfae = "",
    tfae = "val Number",
    trfae = "val def true false if else Number Boolean",
    atfae = "val def true false if else Number Boolean enum case match",
    ptfae = "val Number forall",
    stfae = "val Number exit Bot Top",
    tifae = "val def true false if else",
  } do
    it("of ku-" .. lang .. " are those of the course's parser", function()
      local refused, binding = {}, lang == "mfae" and "var %s = 1; 2" or "val %s = 1; 2"
      for word in ALL:gmatch("%a+") do
        if not pcall(pl.parse, "ku-" .. lang, binding:format(word)) then
          table.insert(refused, word)
        end
      end
      assert.equal(reserved, table.concat(refused, " "))
    end)
  end
end)

describe("the entry point", function()
  local SCOPE = "val x = 1; val f = y => x; val x = 2; f(0)"
  local ae, vae, fae = spec.names("ku-ae"), spec.names("ku-vae"), spec.names("ku-fae")
  local test, testExc, Set, cps = ae.test, ae.testExc, ae.Set, spec.names("ku-fae-cps")

  test(ae.countNums("1 + 2 * (3 + 1)"), 4)
  test(vae.freeIds("val x = x + y; x + z"), Set("x", "y", "z"))
  test(vae.boundIds("val x = x + y; val w = 1; x + z"), Set("x"))
  test(vae.bindingIds("val x = { val y = 1; z }; 2"), Set("x", "y"))
  test(vae.shadowedIds("val x = { val x = 1; x }; val y = 1; val y = 2; 3"), Set("y"))
  test(fae.eval(SCOPE), "1")
  test(fae.evalDS(SCOPE), "2")
  test(spec.names("ku-fvae").evalDS(SCOPE), "2")
  test(spec.names("ku-f1vae").evalDS("def f(x) = y; val y = 3; f(0)"), "3")
  test(spec.names("ku-mfae").evalCBR("var x = 1; (y => y = 5)(x); x"), "5")
  testExc(cps.evalCPS("1(y)"), "not a function")
  testExc(cps.evalK("1(y)"), "free identifier")
end)

describe("a failure has the course's kind:", function()
  for _, case in ipairs {
    { "ku-f1vae", "f(1)", "unknown function" },
    { "ku-f1vae", "def f(x) = 1; def f(x) = 2; 3", "duplicate function" },
    { "ku-fvae", "1 + (x => x)", "invalid operation" },
    { "ku-fvae", "1(2)", "not a function" },
    { "ku-rfae", "1 / 0", "invalid operation" },
    { "ku-rfae", "!1", "not a boolean" },
    { "ku-bfae", "1.get", "not a box" },
  } do
    local lang, src, kind = table.unpack(case)
    it(("%s for %s"):format(kind, src), function()
      assert.equal(kind, raised(pl.run, lang, src).kind)
    end)
  end
end)

describe("the files of the languages", function()
  it("have under 40 lines in the median, and none over 150", function()
    local lengths = {}
    for path in shell.run("ls lua/plkit/languages/ku/*.lua"):gmatch("[^\n]+") do
      local _, lines = shell.read(path):gsub("\n", "")
      assert.is_true(lines <= 150, path)
      table.insert(lengths, lines)
    end
    table.sort(lengths)
    assert.is_true(#lengths >= 22)
    assert.is_true(lengths[#lengths // 2 + 1] < 40, table.concat(lengths, " "))
  end)
end)
