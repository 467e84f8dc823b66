-- Mistakes in rule text, and its limits. Each is refused with its place.

local pl = require("plkit")
local raised = require("spec.support.raised")

local HEAD = "e ::= n | e + e\njudgement e ⇒ n gives n\nrun e ⇒ n\n\n--- Num\nn ⇒ n\n\n"
local ADD = "e₁ ⇒ n₁  e₂ ⇒ n₂\n--- Add\ne₁ + e₂ ⇒ n₁ + n₂\n\n"
local WHOLE = HEAD .. ADD -- 11 lines

local function refusal(text, parent)
  return (raised(pl.language, { extends = parent, semantics = text }):gsub("^.-semantics:", ""))
end

local function refuses(text, start, parent)
  it(start, function()
    assert.equal(start, refusal(text, parent):sub(1, #start))
  end)
end

local function series(count, format, separator)
  local parts = {}
  for i = 1, count do
    parts[i] = format:gsub("#", (tostring(i):gsub("%d", function(digit)
      return string.char(("k"):byte() + tonumber(digit))
    end)))
  end
  return table.concat(parts, separator)
end

describe("a mistake in rule text", function()
  it("shows its line, with a caret and help", function()
    local lines = {
      "10:16: `n₃` is not known yet",
      "   |",
      "10 | e₁ + e₂ ⇒ n₁ + n₃",
      "   |                ^^",
      "   = help: of sort `n`, only `n₁` and `n₂` are known by then",
    }
    assert.equal(table.concat(lines, "\n"), refusal(HEAD .. ADD:gsub("%+ n₂", "+ n₃")))
  end)

  it("names the judgements, where it is none of them", function()
    assert.matches(
      "help: the declared judgements are `e ⇒ n`$",
      refusal(WHOLE .. "--- Z\ne → n")
    )
  end)

  refuses(HEAD, "1:11: `e ⇒ n` has no rule for this form")
  refuses(WHOLE .. "--- Zero\n0 ⇒ 0", "12:5: this rule can never be used")
  refuses(
    HEAD .. "--- Add\ne₁ + e₂ ⇒ true",
    "9:11: expected a term of sort `n`, found `true`"
  )
  refuses(HEAD .. "e₃ ⇒ n\n--- Add\ne₁ + e₂ ⇒ n", "8:1: `e₃` is not known yet")
  refuses(
    HEAD .. "--- Add\ne₁ + w ⇒ 0",
    "9:6: expected a term of sort `e` or a term of sort `n`, found `w`"
  )
  refuses(HEAD .. "---\ne₁ + e₂ ⇒ 0", "8:1: this rule has no name")
  refuses(HEAD .. "--- Add\n\ne₁ + e₂ ⇒ 0", "8:5: rule Add has no conclusion under its bar")
  refuses(WHOLE .. "precedense e + e", "12:1: expected a declaration, a rule or an equation")
  refuses(WHOLE .. "precedence e * e", "12:12: expected a form, found `e * e`")
  refuses(WHOLE .. "e ::= x", "12:1: `e` is declared already")
  refuses(WHOLE .. "run e ⇒ n", "12:1: there is a `run` line already")
  refuses(WHOLE .. "judgement Γ ⊢ e", "12:11: there is no sort `Γ`")
  refuses(WHOLE .. "function f(n) = n", "12:10: this function has no equations")
  refuses(WHOLE .. "abrupt n !! n !! n", "12:8: this is not an outcome of any judgement")
  refuses(WHOLE .. "show n as \xE9", "12:11: this is not UTF-8")
  refuses(
    HEAD .. ADD:gsub("Add", "Add  if n₁ > 5"),
    "9:5: only the rule's name stands beside its bar"
  )
  refuses(
    "t ::= n | t + t\njudgement t → t′ gives t′\nrun t →* n\n\n--- A\nn₁ + n₂ → n₁ + n₂",
    "6:11: this is read as syntax"
  )
  refuses("right e - e", "1:7: this form groups as Lua says", "fiber")
  refuses(
    "show ⟨λx.e, σ⟩ as fun x",
    "1:23: the built-in rules' values can only be shown as",
    "ku-fae"
  )
  refuses("extends nothing.rules", "1:9: cannot read")
  refuses("remove Ad", "1:8: expected an inherited rule's name or form, found `Ad`", "ku-ae")
  refuses(
    "e ::= … | inc e\n\n--- Inc\nσ ⊢ inc e ⇒ 1",
    "1:11: this form has no typing rule",
    "ku-tfae"
  )
end)

describe("a handout's habit", function()
  for rule, help in pairs {
    ["σ ⊢ e₁ ⇒ n₁ σ ⊢ e₂ ⇒ n₂\n--- A\nσ ⊢ (e₁ + e₂) ⇒ n₁"] = "two spaces part premises",
    ["σ ⊢ e₁ ⇒ n₁, σ ⊢ e₂ ⇒ n₂\n--- A\nσ ⊢ (e₁ + e₂) ⇒ n₁"] = "two spaces part premises",
    ["--- A\nσ ⊢ e₁ + e₂ ⇒ 0"] = "the language writes this form as `(e + e)`",
    ["--- A\nσ ⊢ n => n"] = "in ASCII, `⇒` is `==>`",
    ["σ[x -> 0] ⊢ x ⇒ v\n--- A\nσ ⊢ x ⇒ v"] = "`↦` is `|->`",
    ["[] ⊢ x ⇒ v\n--- A\nσ ⊢ x ⇒ v"] = "the empty map is `∅`, or `empty`",
    ["a fresh\n--- A\nσ ⊢ x ⇒ a"] = "in `a ∉ dom(M)` is a fresh one",
    ["--- A\nσ ⊢ n ⇒ n′  where n′ = n"] = "a side condition goes above the bar, with the premises",
    ["A ---\nσ ⊢ n ⇒ n"] = "a rule's name stands after its bar",
    ["// x = 1"] = "a comment starts with `#`",
  } do
    it(rule, function()
      assert.equal(help, refusal(rule, "vae"):sub(-#help))
    end)
  end
end)

describe("the limit of rule text", function()
  local function limits(text, words)
    it(words, function()
      assert.matches("^%d+:%d+: rule text may [%a ]*at most " .. words, refusal(text))
    end)
  end
  limits(("#\n"):rep(140000), "256 KiB")
  limits(series(61, "s# ::= n", "\n"), "64 sorts")
  limits("e ::= " .. series(401, "t#", " | "), "400 productions")
  limits("e ::= " .. series(101, "t#", " "), "100 tokens")
  limits("e ::= f" .. (" n"):rep(25), "24 holes")
  limits(series(101, "judgement n is#", "\n"), "100 judgements")
  limits(WHOLE .. ("--- R\nn ⇒ n\n\n"):rep(999), "1000 rules")
  limits(WHOLE .. ("1 = 1\n"):rep(51) .. "--- R\nn ⇒ n", "50 premises")
  limits(WHOLE .. "--- R\nn ⇒ " .. ("("):rep(5000) .. "n" .. (")"):rep(5000), "200 terms")

  it("on sugar ends one that never does", function()
    local looping =
      pl.language { semantics = WHOLE:gsub("e %+ e\n", "e + e | !e\nsugar !e ≝ !!e\n", 1) }
    assert.equal("input limit", raised(pl.run, looping, "!1").kind)
  end)
end)
