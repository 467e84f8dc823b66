local answer = require("plkit.playground")
local json = require("dkjson")
local pl = require("plkit")

local function ask(what, lang, request)
  request.ask, request.lang = what, lang
  return json.decode(answer(json.encode(request)))
end

describe("the playground's requests", function()
  it("give a value and a type apart", function()
    assert.same({ value = "3" }, ask("run", "ae", { src = "(1 + 2)" }))
    assert.same({ value = "3", type = "Number" }, ask("run", "ku-tfae", { src = "1 + 2" }))
    assert.same({ value = "true", type = "Boolean" }, ask("run", "fabric", { src = "1 < 2" }))
  end)

  it("keep the type and the output of a program that fails", function()
    local reply = ask("run", "fabric", { src = "1 / 0" })
    assert.same({ "Int", "division by zero" }, { reply.type, reply.problem.kind })
    reply = ask("run", "examples/languages/imp.lua", { src = 'print "a"; y' })
    assert.same({ "a\n", "free identifier" }, { reply.output, reply.problem.kind })
  end)

  it("place an error by lines and characters", function()
    local problem = ask("run", "vae", { src = "(1 +\n/* 한 */ abc  )" }).problem
    assert.same({ 2, 9, 2, 12 }, problem.span)
    assert.matches("^error: free identifier: abc\n", problem.diagnostic)
  end)

  it("shorten a long value, and say so", function()
    local src = "val a = 1; " .. ("val a = (a, a); "):rep(16) .. "a"
    local value = ask("run", "fiber", { src = src }).value
    assert.matches("… %(327676 bytes in all%)$", value)
    assert.is_true(#value < 101000)
  end)

  it("tell the editor a language's keywords and comments", function()
    local comments = { { "//" }, { "/*", "*/" } }
    assert.same(
      { typed = false, keywords = { "val" }, comments = comments },
      ask("syntax", "vae", {}).syntax
    )
  end)

  it("name a mistake that is not the program's", function()
    assert.same(
      { message = "ae has no types" },
      ask("derive", "ae", { src = "1", types = true }).problem
    )
  end)

  it("run tests, in the language that they show if the picked one has no such tests", function()
    local spec =
      'package kuplrg\ntest(evalCBR("var x = 1; x"), "1")\ntest(eval("2"), "3")\ntest(eval("4"), "4")'
    local reply = ask("test", "mvae", { spec = spec })
    assert.matches("^Testing in ku%-mfae, as ", reply.notes[1])
    assert.same({ "passed", "failed" }, { reply.outcomes[1].status, reply.outcomes[2].status })
    assert.same({ "No tests were found." }, ask("test", "mvae", { spec = "1" }).notes)
  end)

  for _, lang in ipairs { "ae", "srbfae", "fabric" } do
    it("make small exercises in " .. lang, function()
      local first, second =
        ask("another", lang, { seed = 1 }).src, ask("another", lang, { seed = 2 }).src
      assert.not_equal(first, second)
      assert.is_true(#first <= 70 and #pl.derive(lang, first).premises > 0)
      assert.matches("data%-asks%-rule", ask("quiz", lang, { src = first }).page)
    end)
  end
end)
