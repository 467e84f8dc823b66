local derive = require("plkit.derive")
local display = require("plkit.text.display")
local pl = require("plkit")
local sample = require("spec.derive.sample_description")

local as_html = require("plkit.derive.html.description")
local as_latex = require("plkit.derive.description.latex")
local as_text = require("plkit.derive.description.text")

describe("a description", function()
  it("is text with rule bars", function()
    assert.equal(
      [[
TINY

Grammar

  expr ::= n
         | e / e

  Division binds to the left.

Rules

  ───────── [Num]
  σ ⊢ n ⇒ n

  σ ⊢ e₁ ⇒ n₁    σ ⊢ e₂ ⇒ n₂
           [n₂ ≠ 0]
  ────────────────────────── [Div]
    σ ⊢ e₁ / e₂ ⇒ n₁ / n₂

  -e = 0 - e  [Neg]

  loop e  [Loop]
    function(e)
      return e
    end

Example

  6 / 2
  ⇒ 3
]],
      as_text(sample(), { width = 40 })
    )
  end)

  it("fits any width", function()
    for width = 20, 100, 5 do
      for line in as_text(sample(true), { width = width }):gmatch("[^\n]+") do
        assert.is_true(display.width(line) <= width, line)
      end
    end
  end)

  it("has colour only when asked, and then the same layout", function()
    local plain, colored = as_text(sample(true), {}), as_text(sample(true), { color = true })
    assert.not_matches("\27", plain)
    assert.not_equal(plain, colored)
    assert.equal(plain, (colored:gsub("\27%[[%d;]*m", "")))
  end)

  it("keeps users' text as text", function()
    assert.not_matches("\\input", as_latex(sample(true)), 1, true)
    local html = as_html(sample(true))
    assert.not_matches("<img", html)
    assert.matches("&lt;img src=x&gt; \\input{x} $body &amp; %s_", html, 1, true)
  end)
end)

describe("derive.describe", function()
  local real, asked

  before_each(function()
    real, asked = package.loaded["plkit.describe"], 0
    package.loaded["plkit.describe"] = function()
      asked = asked + 1
      return sample()
    end
  end)

  after_each(function()
    package.loaded["plkit.describe"] = real
  end)

  it("gives text by default, and checks its options", function()
    local ae = require("plkit.registry").find("ae")
    assert.equal(as_text(sample(), {}), derive.describe(ae))
    assert.equal(as_latex(sample()), derive.describe(ae, { format = "latex" }))
    assert.equal(as_html(sample()), derive.describe(ae, { format = "html" }))
    assert.has_error(function()
      derive.describe(ae, { format = "json" })
    end, 'option `format` must be "text" or "latex" or "html" or "rules"')
  end)

  it("serves only a derivation's page, which holds the rules that it uses", function()
    for _, format in ipairs { "text", "latex", "json" } do
      pl.derive("ae", "1", { format = format })
    end
    assert.equal(0, asked)
    local html = pl.derive("ae", "(1 + 2)", { format = "html" })
    assert.matches('data-rule="Num"', html, 1, true)
    assert.not_matches('data-rule="Div"', html, 1, true)
  end)
end)
