local pl = require("plkit")

local function quiz(lang, src, types)
  return pl.derive(lang, src, { format = "quiz", types = types })
end

local function all(page, pattern)
  local found = {}
  for match in page:gmatch(pattern) do
    found[#found + 1] = match
  end
  return found
end

---The choices of each blank, with the right one first.
local function blanks(page)
  local found = {}
  for right, options in page:gmatch('data%-answer="([^"]*)"><option>%?</option>(.-)</select>') do
    found[#found + 1] = right .. " of " .. table.concat(all(options, "<option>(.-)</option>"), ", ")
  end
  return found
end

describe("an exercise", function()
  it("offers every rule of its kind, and only those", function()
    local rules = '<button data%-forms="[^"]*">(.-)</button>'
    assert.same({ "Num", "Add", "Sub" }, all(quiz("ae", "1"), rules))
    local typing = all(quiz("ku-tfae", "1", true), rules)
    table.sort(typing)
    assert.equal("τ-Add τ-App τ-Fun τ-Id τ-Mul τ-Num τ-Val", table.concat(typing, " "))
  end)

  it("offers no rule for a judgement that is filled in", function()
    for _, lang in ipairs { "ku-stfae", "ku-ptfae" } do
      for _, name in ipairs(all(quiz(lang, "1", true), '<button data%-forms="[^"]*">(.-)</button>')) do
        assert.matches("^τ%-", name)
      end
    end
  end)

  it("offers no name that the student has yet to meet", function()
    local expected = {
      "∅ of ∅, a new one",
      "σ₁ of ∅, σ₁, a new one",
      "σ₁ of ∅, σ₁, a new one",
    }
    assert.same(expected, blanks(quiz("ku-fae", "(x => y => x)(1)")))
  end)

  it("offers no wrong environment that equals the right one", function()
    local found = blanks(quiz("ku-fvae", "{ val x = 1; x } + { val x = 1; (y => y)(2) }"))
    assert.same({ "σ₂ of ∅, σ₂, a new one" }, found)
  end)

  it("asks where a program gets stuck, and not again further down", function()
    assert.equal(1, #all(quiz("vae", "((1 + y) + 2)"), " data%-fails"))
    assert.equal(1, #all(quiz("ku-trfae", "1 + (2 + true)", true), " data%-fails"))
  end)

  it("takes an inferred type as the rule gives it, or filled in", function()
    local answers = all(quiz("ku-tifae", "(x => x)(1)", true), 'data%-answers="([^"]*)"')
    assert.matches("^α₂\nNumber", answers[#answers])
  end)

  it("says what sugar stands for", function()
    assert.matches('class="sugar" hidden>.-≡', quiz("ku-rfae", "1 - 2"))
  end)

  it("is refused if it is too large", function()
    assert.error_matches(function()
      quiz("ku-ae", ("1 + "):rep(150) .. "1")
    end, "over 200 judgements, too many to practise")
  end)
end)
