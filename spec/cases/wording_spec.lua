local pl = require("plkit")
local raised = require("spec.support.raised")
local spec = require("plkit.spec")
local wording = require("plkit.cases.wording")

local NOT_A_NUMBER, LOOP = "(1 + { x => x })", "{ x => x(x) }({ x => x(x) })"

---Does the DSL's testExc pass?
local function passes(lang, src, text, opts)
  local run, _, testExc = spec.dsl(lang, opts)
  local passed, problem = pcall(testExc, run(src), text)
  if not passed then assert.matches("expected: ", tostring(problem)) end
  return passed
end

describe("the text of testExc", function()
  it("is found in the kind and the message", function()
    assert.is_true(passes("vae", "abc", "identifier: ab"))
    assert.is_true(passes("fiber", "(7 + 7", "found the end"))
    assert.is_false(passes("vae", "abc", "identifier: q"))
  end)

  it("is not found in the place, the source's name or a hint", function()
    assert.is_false(passes("fiber", "(7 + 7", "1"))
    assert.is_false(passes("fiber", "(7 + 7", "closed"))
    assert.is_false(passes("vae", "x", "1:1"))
    assert.is_false(passes("vae", "x", "homework", { name = "homework" }))
    assert.is_false(passes("ae", "1 + 2", "parentheses"))
  end)

  it("may quote a phrase of a hint, or the place with the kind", function()
    assert.is_true(passes("fiber", "(7 + 7", "never closed"))
    assert.is_true(passes("vae", "x", "1:1: free identifier"))
  end)

  it("may be in any letter case", function()
    assert.is_true(passes("vae", "x", "Free Identifier"))
    assert.is_true(passes("mrfvae", "{ a = 1, a = 2 }", "DUPLICATE FIELDS"))
  end)

  it("may use the course's words, for that kind and that course only", function()
    assert.is_true(passes("mrfvae", "{ oops }", "bad syntax"))
    assert.is_true(passes("srbfae", NOT_A_NUMBER, "Not both numbers: <function>"))
    assert.is_false(passes("fae", "x", "not both numbers"))
    assert.is_false(passes("fae", "x", "bad syntax"))
    assert.is_false(passes("f1vae", "(", "bad syntax"))
  end)
end)

describe("the option any_error", function()
  local ANY = { any_error = true, steps = 100 }

  it("ignores the wording", function()
    assert.is_false(passes("fae", "x", "unbound"))
    for _, text in ipairs { "unbound", "not a number", "error", "" } do
      assert.is_true(passes("fae", "x", text, ANY), text)
    end
    assert.is_true(passes("fae", "(1 +", "oops", ANY))
    assert.is_true(passes("fae", "(1 +", "Parse error", ANY))
  end)

  it("still wants an error, and no limit", function()
    assert.is_false(passes("fae", "1", "oops", ANY))
    assert.is_false(passes("fae", LOOP, "oops", ANY))
    assert.is_false(passes("fae", LOOP, "step limit", ANY))
  end)

  it("takes no syntax error for a run-time error", function()
    for _, text in ipairs { "", "Free identifier x", "not both numbers", "arity", "runtime error" } do
      assert.is_false(passes("fae", "(1 +", text, ANY), text)
    end
  end)

  it("takes no run-time error for a syntax error", function()
    for _, text in ipairs { "syntax error", "bad syntax", "cannot parse", "duplicate fields" } do
      assert.is_false(passes("mrfvae", "x", text, ANY), text)
    end
  end)

  it("expects a type error of a text that names one", function()
    assert.equal("types", wording.phase(require("plkit.languages.fabric"), "Type error: x"))
    assert.is_true(passes("fabric", "1 + true", "my type error", ANY))
    assert.is_false(passes("fabric", "1 / 0", "my type error", ANY))
    assert.is_false(passes("fabric", "1 +", "my type error", ANY))
    assert.is_true(passes("ku-tfae", "1(2)", "type mismatch", ANY))
  end)

  it("takes a type error only for what a checker could catch", function()
    assert.is_true(passes("fabric", "x", "free identifier", ANY))
    assert.is_false(passes("fabric", "x", "division by zero", ANY))
    assert.is_false(passes("fabric", "x", "runtime error", ANY))
  end)

  it("can be set for one run, and is checked", function()
    local run, _, testExc = spec.dsl("vae")
    testExc(run("x", { any_error = true }), "unbound")
    assert.equal("option `any_error` must be a boolean", raised(run, "x", { any_error = 1 }))
  end)
end)

describe("wording.names_kind", function()
  it("finds the kind or the course's words in an interpreter's text", function()
    local fae = require("plkit.languages.fae")
    assert.is_true(wording.names_kind(fae, "free identifier", "PLError: Free identifier x"))
    assert.is_true(wording.names_kind(fae, "not a number", "not both numbers: 1, <fun>"))
    assert.is_false(wording.names_kind(fae, "not a closure", "not both numbers"))
    assert.is_false(wording.names_kind(fae, "not a number", ""))
  end)
end)

describe("error_words", function()
  it("adds to the parent's words, and leaves the parent alone", function()
    local child = pl.language { extends = "fae", error_words = { ["not a number"] = { "NaN" } } }
    assert.is_true(passes(child, NOT_A_NUMBER, "nan"))
    assert.is_true(passes(child, NOT_A_NUMBER, "not both numbers"))
    assert.is_false(passes("fae", NOT_A_NUMBER, "nan"))
  end)

  it("follows a kind through each renaming", function()
    local child = pl.language {
      extends = "fae",
      error_kinds = { ["not a number"] = "bad operand" },
      error_words = { ["bad operand"] = { "NaN" } },
    }
    local grandchild = pl.language { extends = child, error_kinds = { ["not a number"] = "odd" } }
    for _, text in ipairs { "odd", "NaN", "not both numbers" } do
      assert.is_true(passes(grandchild, NOT_A_NUMBER, text), text)
      assert.is_true(wording.names_kind(grandchild, "odd", text), text)
    end
    assert.is_false(passes(grandchild, NOT_A_NUMBER, "not a number"))
  end)

  it("tells apart two kinds that share a new name", function()
    local merged = pl.language {
      extends = "fae",
      error_kinds = { ["not a number"] = "stuck", ["not a closure"] = "stuck" },
    }
    assert.is_true(passes(merged, NOT_A_NUMBER, "not both numbers"))
    assert.is_false(passes(merged, "1(2)", "not both numbers"))
  end)

  it("serves a kind that the language's own Lua raises", function()
    local boom = pl.kit.primitive("boom", function()
      pl.kit.fail("boom")
    end)
    local language = pl.language {
      extends = "ae",
      rules = { expr = { pl.kit.form("boom", "boom($expr)", boom) } },
      error_words = { boom = { "bang" } },
    }
    assert.is_true(passes(language, "boom(1)", "bang"))
  end)

  it("is checked", function()
    local function refusal(words)
      return raised(pl.language, { extends = "ae", error_words = words })
    end
    assert.matches("did you mean `not a number`", refusal { ["not a numbr"] = { "x" } })
    assert.matches("`step limit` means the same", refusal { ["step limit"] = { "x" } })
    assert.matches("`syntax error` means the same", refusal { ["not a box"] = { "syntax error" } })
    assert.matches("must be given as in", refusal { "x" })
    for _, words in ipairs { "x", { "" }, { 1 }, { a = "x" } } do
      assert.matches("must be given as in", refusal { ["not a box"] = words })
    end
  end)
end)
