-- The built-in languages' rule text is what runs, and what `describe --format rules` prints.

local pl = require("plkit")
local raised = require("spec.support.raised")
local registry = require("plkit.registry")
local shell = require("spec.support.shell")

local function answer(lang, src)
  local ran, value = pcall(pl.run, lang, src, { steps = 100000 })
  return ran and value or value.kind
end

---The language of a rule file, with one piece of its text replaced.
local function edited(lang, old, new)
  local text = pl.describe(lang, { format = "rules" })
  local from, to = text:find(old, 1, true)
  return pl.language { semantics = text:sub(1, from - 1) .. new .. text:sub(to + 1) }
end

describe("a rule file, loaded as a language,", function()
  for _, name in ipairs(pl.languages()) do
    it("answers as " .. name .. " does", function()
      local copy = pl.language { semantics = pl.describe(name, { format = "rules" }) }
      for _, case in ipairs(pl.generate(name, { seed = 3, count = 40 })) do
        assert.equal(answer(name, case.src), answer(copy, case.src), case.src)
      end
    end)
  end

  it("can be printed and loaded again", function()
    local folder <close> = shell.scratch()
    local first = folder.write("first.rules", pl.describe("ku-trfae", { format = "rules" }))
    local second = folder.write("second.rules", pl.describe(first, { format = "rules" }))
    assert.equal("true: Boolean", pl.run(second, "1 - 2 <= 0"))
  end)

  it("is refused for a language that no file could extend", function()
    local own = pl.language { name = "own", extends = "ae" }
    assert.matches("own is in no file", raised(pl.describe, own, { format = "rules" }))
  end)
end)

describe("an edit", function()
  it("of one prime gives dynamic scope", function()
    local src = "{ val y = 1; { val f = { () => y }; { val y = 2; f() } } }"
    assert.equal("1", pl.run("mrfvae", src))
    assert.equal("2", pl.run(edited("mrfvae", "σ′[", "σ["), src))
  end)

  it("of a rule changes the answer", function()
    assert.equal(
      "Nil",
      pl.run(edited("fiber", "e.head ⇒ v₁", "e.head ⇒ v₂"), "(1 :: Nil).head")
    )
  end)

  it("of sugar changes the sugar that uses it too", function()
    local own = edited("ku-rfae", "if (e) false else true", "if (e) true else false")
    assert.equal("true", pl.run(own, "1 != 1"))
  end)

  it("of one piece of sugar reaches the inherited sugar that uses it", function()
    local own = pl.language { extends = "ku-rfae", semantics = "sugar -e ≝ e * -2" }
    assert.equal("4", pl.run(own, "10 - 3"))
  end)

  it("that removes a rule and keeps it too is refused", function()
    assert.matches(
      "has `remove Mul` too",
      raised(edited, "ku-ae", "extends ku-ae", "extends ku-ae\nremove Mul")
    )
  end)

  it("that removes a form and keeps its rule is refused", function()
    assert.matches(
      "so delete its rule",
      raised(edited, "ku-ae", "extends ku-ae", "extends ku-ae\nremove e * e")
    )
  end)

  it("of a typing rule changes the type", function()
    local own = edited("ku-tfae", "Γ ⊢ e₁(e₂) : τ₂", "Γ ⊢ e₁(e₂) : τ₁")
    assert.equal("Number", pl.typeof(own, "((x: Number) => (y: Number) => y)(1)"))
  end)

  it("of a subtyping rule changes what fits", function()
    local src = "((f: Bot => Number) => 1)((x: Number) => x)"
    assert.equal("1: Number", pl.run("ku-stfae", src))
    assert.equal(
      "type error",
      answer(edited("ku-stfae", "τ₁′ <: τ₁ ", "τ₁ <: τ₁′ "), src)
    )
  end)

  it("of a reduction changes the machine", function()
    assert.equal(
      "-1",
      pl.run(edited("ku-kfae", "(n₁ + n₂)", "(n₁ − n₂)"), "2 + vcc k; 1 + k(3)")
    )
  end)
end)

describe("the machine's reductions", function()
  for _, name in ipairs { "ku-fae-k", "ku-kfae" } do
    it("end in the answer that " .. name .. " gives", function()
      for _, case in ipairs(pl.generate(name, { seed = 5, count = 30 })) do
        local steps = not case.error and pl.step(name, case.src) or {}
        local last = steps[#steps]
        if last and not last.cut and case.value:find("^%-?%d") then
          assert.same({ {}, { case.value } }, { last.pending, last.stack }, case.src)
        end
      end
    end)
  end

  it("take a child's names and operators", function()
    local child = pl.language {
      extends = "ku-kfae",
      machine = { Sub = { task = "minus", push = "S1", pop = "S2" } },
      rules = { sum = { pl.kit.infix("sub", "-", 3, pl.ast.Sub) } },
    }
    local steps = pl.step(child, "3 - 1")
    assert.same({ "S1", "(minus)", "S2" }, { steps[2].rule, steps[2].pending[3], steps[5].rule })
    assert.matches("(minus) :: κ || v₂ :: v₁ :: s⟩", pl.describe(child), 1, true)
  end)
end)

describe("a child in Lua", function()
  it("of ku-lfae resumes a continuation on both evaluators", function()
    local vcc = pl.kit.form("vcc", "vcc $name; $expr", pl.ast.Vcc)
    local child = pl.language { extends = "ku-lfae", rules = { product = { vcc } } }
    for _, evaluator in ipairs { "vm", "rules" } do
      assert.equal("8", pl.run(child, "4 * (vcc k; 1 + k(2))", { evaluator = evaluator }))
    end
    assert.not_matches("Resume", pl.describe("ku-lfae"))
  end)

  it("names no branch for a choice whose test is stuck", function()
    assert.equal("If", pl.derive(pl.language { extends = "fiber" }, "if (1) 2 else 3").rule)
  end)
end)

describe("a type error that is about no type", function()
  it("has no label that names one", function()
    for _, src in ipairs { "val x = 1; x = 2", "((x: Int) => x)(1, 2) + 1", "val x: Itn = 1; x" } do
      local label = pl.diagnose(raised(pl.typeof, "fabric", src), { color = false })
        :match("%^([^\n]*)")
      assert.not_matches("this has type", label)
    end
  end)
end)

describe("pl.prove, of the typer's judgements,", function()
  it("proves a relation", function()
    local root = pl.prove("ku-stfae", "(Top => Bot) <: (Number => Number)")
    assert.same(
      { "Arrow", "Top", "Bot" },
      { root.rule, root.premises[1].rule, root.premises[2].rule }
    )
    assert.is_truthy(pl.prove("ku-stfae", "Top <: Number").error)
  end)

  it("takes a context", function()
    assert.equal("Int", pl.prove("fabric", "[x : Int] ⊢ x + 1 : ?").value)
  end)

  it("checks a type that is given", function()
    assert.is_nil(pl.prove("ku-stfae", "∅ ⊢ 1 : Top").error)
    assert.matches("Number", tostring(pl.prove("ku-stfae", "∅ ⊢ 1 : Bot").error))
  end)
end)

describe("the text of the built-in languages", function()
  it("never makes the machine keep an old store", function()
    for _, name in ipairs(pl.languages()) do
      assert.is_falsy(
        require("plkit.rules.books").terms(registry.find(name), false).book.plan.rewinds,
        name
      )
    end
  end)

  it("is read again, in place of what is stored, once it has changed", function()
    local folder <close> = shell.scratch()
    local script =
      "cp -R lua %s && sed -i 's/Head(e) ⇒ v₁/Head(e) ⇒ v₂/' %s/lua/plkit/languages/kinds/data.rules"
    shell.run(script:format(folder.path, folder.path))
    local code = "print(require('plkit').run('fiber', '(1 :: Nil).head', { evaluator = 'rules' }))"
    local first = ("package.path = '@/lua/?.lua;@/lua/?/init.lua;' .. package.path "):gsub(
      "@",
      folder.path
    )
    assert.equal("Nil\n", (shell.run(shell.LUA .. " -e " .. shell.quote(first .. code))))
  end)
end)
