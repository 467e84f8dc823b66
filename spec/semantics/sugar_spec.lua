-- Sugar and names in derivations and steps.

local derives = require("spec.support.derives")
local pl = require("plkit")
local raised = require("spec.support.raised")

local ast, kit = pl.ast, pl.kit

local function repeated(count, body)
  local loop, left = kit.fresh("loop"), kit.fresh("left")
  local again = ast.Seqn { body, ast.App(ast.Id(loop), ast.Sub(ast.Id(left), ast.Num(1))) }
  local definition = ast.Def(loop, left, ast.If0(ast.Id(left), ast.Num(0), again))
  return ast.LetFun(definition, ast.App(ast.Id(loop), count))
end

local function let(x, bound, body)
  return ast.App(ast.Fun(x, body), bound)
end

local function safely(e)
  return ast.Try(e, ast.Fun(kit.fresh(), ast.Num(0)))
end

local function increment()
  local n = kit.fresh("n")
  return ast.Fun(n, ast.Add(ast.Id(n), ast.Num(1)))
end

local sweet = pl.language {
  name = "sweet",
  extends = "xfiber",
  keywords = { "let", "repeat", "safely", "twice", "same", "as", "inc" },
  rule_names = { ["If-False"] = "Else", Repeat = "Loop" },
  error_kinds = { ["free identifier"] = "unbound" },
  rules = {
    type = { kit.form("int", "Int", {}) },
    operation = {
      kit.form("let", "let $name = $expr; $expr", { rule = "Let", means = let, binds = "1 in 3" }),
      kit.form("repeat", "repeat($expr, $expr)", { rule = "Repeat", means = repeated }),
      kit.form("safely", "safely($expr)", { rule = "Safely", means = safely }),
      kit.form("as", "[$expr as $type]", {
        rule = "As",
        means = function(e)
          return e
        end,
      }),
      kit.form("inc", "inc", { rule = "Inc", means = increment }),
      kit.form("twice", "twice($expr)", function(e)
        return ast.Add(e, e)
      end),
      kit.form("same", "same($expr, $expr)", function(c, e)
        return ast.If(c, e, e)
      end),
    },
  },
}

-- stylua: ignore
describe("sugar with a rule hides its meaning in", function()
  derives(sweet, "let x = 1; [x as Int]", [[
Let: ∅ ⊢ let x = 1; [x as Int] ⇒ 1
  Num: ∅ ⊢ 1 ⇒ 1
  As: σ₁ ⊢ [x as Int] ⇒ 1
    Id: σ₁ ⊢ x ⇒ 1  if x ∈ dom(σ₁)
σ₁ = [x ↦ 1]
]])

  derives(sweet, "repeat(2, let y = 5; y)", [[
Loop: ∅ ⊢ repeat(2, let y = 5; y) ⇒ 0
  Num: ∅ ⊢ 2 ⇒ 2
  Let: ∅ ⊢ let y = 5; y ⇒ 5
    Num: ∅ ⊢ 5 ⇒ 5
    Id: σ₁ ⊢ y ⇒ 5  if y ∈ dom(σ₁)
  Let: ∅ ⊢ let y = 5; y ⇒ 5
    Num: ∅ ⊢ 5 ⇒ 5
    Id: σ₂ ⊢ y ⇒ 5  if y ∈ dom(σ₂)
σ₁ = [y ↦ 5]
σ₂ = [y ↦ 5]
]])

  derives(sweet, "safely(throw 1)", [[
Safely: ∅ ⊢ safely(throw 1) ⇒ 0
  Throw: ∅ ⊢ throw 1 ⇒ ↑  if throws 1  abandoned
    Num: ∅ ⊢ 1 ⇒ 1
]])

  derives(sweet, "inc(1)", [[
Call: ∅ ⊢ inc(1) ⇒ 2
  Inc: ∅ ⊢ inc ⇒ ⟨λn%1.n%1 + 1, ∅⟩
  Num: ∅ ⊢ 1 ⇒ 1
  Add: σ₁ ⊢ n%1 + 1 ⇒ 2
    Id: σ₁ ⊢ n%1 ⇒ 1  if n%1 ∈ dom(σ₁)
    Num: σ₁ ⊢ 1 ⇒ 1
σ₁ = [n%1 ↦ 1]
]])

  derives(sweet, "repeat(true, 1)", [[
Loop: ∅ ⊢ repeat(true, 1) ⇒ ?  stuck: not a number: true
  True: ∅ ⊢ true ⇒ true
]])
end)

describe("sugar", function()
  it("passes for its meaning, but prints as written", function()
    local node = pl.parse(sweet, "twice( [2 as Int] )")
    assert.same({ "Add", 3, "Num" }, { node.kind, node.size, node[1].kind })
    assert.equal(ast.Add(ast.Num(2), ast.Num(2)), node)
    assert.equal("twice([2 as Int])", pl.unparse(sweet, node))
    assert.equal("2 + 2", pl.unparse("fiber", node))
  end)

  it("has its premises told apart by position, where a node is shared", function()
    assert.equal("Else", pl.derive(sweet, "same(false, 1)").rule)
    local steps = pl.step(sweet, "twice(1 + 2)")
    assert.same({ "□ + (1 + 2)" }, steps[2].pending)
    assert.same({ "3 + □" }, steps[6].pending)
  end)

  it("with a rule steps through its holes alone", function()
    local steps = pl.step(sweet, "let x = 1; x")
    assert.same(
      { 4, "let x = □; x", "let x = 1; □" },
      { #steps, steps[2].pending[1], steps[3].pending[1] }
    )
  end)

  it("that loops out of sight still has its derivation cut", function()
    local root = pl.derive(
      pl.language {
        extends = "fae",
        rules = {
          expr = {
            kit.form("omega", "omega", {
              rule = "Omega",
              means = function()
                return pl.parse("fae", "{ x => x(x) }({ x => x(x) })")
              end,
            }),
          },
        },
      },
      "omega",
      { limit = 3, steps = 5000 }
    )
    assert.same({ "Omega", true, {} }, { root.rule, root.cut, root.premises })
  end)

  it("keeps its hints under a renamed kind of error", function()
    local err = raised(pl.run, sweet, "let count = 1; repeat(1, cuont)")
    assert.equal("1:26: unbound: cuont", tostring(err))
    assert.matches("did you mean `count`?", pl.diagnose(err), 1, true)
  end)
end)

describe("a teacher's notation", function()
  local HOSTILE = "\\input{x} $1 <img src=x> 100% & _"
  local lang = pl.language {
    extends = "ae",
    rules = {
      expr = {
        kit.form("odd", "odd", {
          rule = "\\a{<img>}",
          eval = function(J)
            J:where(HOSTILE, HOSTILE)
            return J:prove(
              kit.judgement("<img>#", function(_, v)
                return v
              end),
              1
            )
          end,
        }),
      },
    },
  }

  it("stays text in LaTeX and in HTML", function()
    assert.not_matches("\\input", pl.derive(lang, "odd", { format = "latex" }), 1, true)
    assert.not_matches("[#&][^=]", pl.derive(lang, "odd", { format = "latex" }))
    assert.not_matches("<img", pl.derive(lang, "odd", { format = "html" }))
    assert.not_matches("<img", pl.step(lang, "odd", { format = "html" }))
  end)
end)
