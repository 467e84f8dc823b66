-- The course's tests have flat chains of up to 99,999 terms, whose trees are as deep.

local pl = require("plkit")
local raised = require("spec.support.raised")

local LINKS = 100000

local function sum(n)
  return "1" .. (" + 1"):rep(n - 1)
end

local function vals(n)
  return "val x = 0; " .. ("val x = x; "):rep(n - 1) .. "x + " .. n
end

local function holds(lang, src, value)
  local tree = pl.parse(lang, src)
  assert.equal(value, pl.run(lang, tree))
  assert.equal(value, pl.run(lang, tree, { evaluator = "rules" }))
  local text = pl.unparse(lang, tree)
  assert.is_true(text == src)
  assert.is_true(tree == pl.parse(lang, text))
end

describe("a flat chain", function()
  it("of 100,000 terms parses, runs, prints and compares on the machine #large", function()
    holds("ku-fae-k", sum(LINKS), "100000")
  end)

  it("of 100,000 vals does so too #large", function()
    holds("ku-vae", vals(LINKS), "100000")
  end)

  it("of 20,000 vals has its type inferred #large", function()
    assert.equal("20000: Number", pl.run("ku-tifae", vals(20000)))
  end)

  for _, lang in ipairs(pl.languages()) do
    if lang:find("^ku%-") then
      it("of 500 terms or vals works in " .. lang, function()
        local value = pl.run(lang, "500")
        holds(lang, sum(500), value)
        if lang ~= "ku-ae" then
          holds(lang, lang:find("mfae") and vals(500):gsub("val", "var") or vals(500), value)
        end
      end)
    end
  end
end)

describe("in ku-tifae, a type that doubles at each val", function()
  local function doubling(n, body)
    return "val x = 1; " .. ("val x = f => f(x)(x); "):rep(n) .. body
  end

  it("is shown while it is small", function()
    assert.equal("[T1] { (Number => Number => T1) => T1 }", pl.typeof("ku-tifae", doubling(1, "x")))
    assert.equal(1 << 6, select(2, pl.typeof("ku-tifae", doubling(6, "x")):gsub("Number", "")))
  end)

  it("ends at the limit on the size of a type #large", function()
    local err = raised(pl.run, "ku-tifae", doubling(40, "1"))
    assert.equal("input limit", err.kind)
    assert.matches("100000", err.message)
  end)
end)
