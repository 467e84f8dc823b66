local pl = require("plkit")
local raised = require("spec.support.raised")
local registry = require("plkit.registry")

local function underlines(lang, src, marks)
  it(("%s in %s"):format(src, lang), function()
    local diagnostic = pl.diagnose(raised(pl.run, lang, src))
    assert.matches(("1 | %s\n  | %s\n"):format(src, marks), diagnostic, 1, true)
  end)
end

-- stylua: ignore
describe("the part that is underlined, and its label, are true for", function()
  underlines("ku-trfae", "true && 5", "        ^ this branch has type `Number`")
  underlines("ku-trfae", "true || 5", "        ^ expected `Boolean`, found `Number`")
  underlines("ku-tifae", "true || 5", "        ^ this has type `Number`")
  underlines("ku-mfae", "x = 1", "^^^^^ `x` is not in scope here")
  underlines("ku-f1vae", "def f(x)=1;def f(x)=1;1", "           ^^^^^^^^^^^")
end)

describe("ku-lfae", function()
  it("names both operands of an invalid operation", function()
    assert.equal(
      "invalid operation: 1 + <function>",
      raised(pl.run, "ku-lfae", "1 + (x => x)").message
    )
  end)

  it("does not call the forcing of an operand a call", function()
    local diagnostic = pl.diagnose(raised(pl.run, "ku-lfae", "val x = y; x + 1"))
    assert.matches("note: while evaluating `x + 1`", diagnostic, 1, true)
  end)
end)

describe("the analyses", function()
  local function analyse(lang, entry, src)
    local function parse(text)
      return pl.parse(lang, text)
    end
    return registry.find(lang).entries[entry]({ parse = parse }, src)
  end

  it("see inside every form of a later language", function()
    assert.equal(2, analyse("ku-f1vae", "countNums", "def f(x) = 1; f(2)"))
    assert.equal(2, analyse("ku-bfae", "countNums", "1; 2"))
    assert.same(
      { f = true, y = true },
      analyse("ku-fae", "freeIds", "val x = 1; f(z => y + x + z)")
    )
    assert.same({ x = true }, analyse("ku-fvae", "shadowedIds", "x => y => x => 1"))
  end)
end)

describe("a solution", function()
  it("gives each unknown once", function()
    local shown = pl.derive("ku-tifae", "(x => x)(1)", { types = true, format = "text" })
    assert.matches("ψ₂ = ψ₁[α₁ ↦ Number, α₂ ↦ Number]", shown, 1, true)
  end)
end)
