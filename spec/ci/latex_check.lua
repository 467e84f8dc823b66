-- Typesets derivations and descriptions with pdflatex and amsmath alone.

local derive = require("plkit.derive")
local pl = require("plkit")
local registry = require("plkit.registry")
local sample_description = require("spec.derive.sample_description")
local shell = require("spec.support.shell")

-- Returns the text of the PDF, and how many lines stick out of the page.
local function typeset(fragments)
  local folder <close> = shell.scratch()
  folder.write(
    "a.tex",
    "\\documentclass{article}\\usepackage{amsmath}\\begin{document}\n"
      .. table.concat(fragments)
      .. "\\end{document}\n"
  )
  local log, _, status = shell.run(
    ("cd %s && pdflatex -interaction=nonstopmode -halt-on-error a.tex"):format(folder.path)
  )
  assert(status == 0, log)
  return shell.run(("pdftotext %s/a.pdf -"):format(folder.path)),
    select(2, log:gsub("Overfull \\hbox", ""))
end

local function latex(lang, src, limit, types)
  return pl.derive(lang, src, { format = "latex", limit = limit, types = types })
end

local function is_typed(lang)
  return registry.find(lang).is_typed
end

local EXAMPLES = "examples/*/*.*e examples/*/*.*fiber examples/*/*.fabric"

describe("pdflatex", function()
  it("typesets every example, and its typing derivation, within the margins", function()
    local fragments = {}
    for _, path in ipairs(shell.list(EXAMPLES)) do
      local lang, src = path:match("[^.]+$"), shell.read(path)
      fragments[#fragments + 1] = latex(lang, src, 150)
      if is_typed(lang) then fragments[#fragments + 1] = latex(lang, src, 150, true) end
    end
    local text, overfull = typeset(fragments)
    assert.matches("NewBox", text)
    assert.matches("The type is", text)
    assert.not_matches("U%+%x%x%x%x", text)
    assert.equal(0, overfull)
  end)

  it("typesets random programs of every language, failing ones too", function()
    local fragments = {}
    for _, lang in ipairs(pl.languages()) do
      for i, case in ipairs(pl.generate(lang, { count = 60 })) do
        fragments[#fragments + 1] = latex(lang, case.src, nil, is_typed(lang) and i % 2 == 0)
      end
    end
    assert.matches("stuck", (typeset(fragments)))
  end)

  it("typesets every language's description within the margins", function()
    local fragments = { require("plkit.derive.description.latex")(sample_description(true)) }
    for _, lang in ipairs(pl.languages()) do
      fragments[#fragments + 1] = derive.describe(registry.find(lang), { format = "latex" })
    end
    local text, overfull = typeset(fragments)
    assert.matches("\\input{x}", text, 1, true)
    assert.not_matches("U%+2%x%x%x", text)
    assert.equal(0, overfull)
  end)

  it("typesets a tree that is cut at the default limit", function()
    assert.matches("10000 judgements", (typeset { latex("fae", "{ x => x(x) }({ x => x(x) })") }))
  end)

  it("prints names and operators as they are", function()
    local odd = pl.ast.Id([[\input{x}$&#^~%_]])
    local text = typeset {
      latex("fiber", "val a_b = 7 % 2; a_b"),
      latex("vae", odd),
      latex("e", "letfun (⋆ x := x) in ⋆"),
    }
    assert.matches("val a_b = 7 % 2; a_b", text, 1, true)
    assert.matches(odd[1], text, 1, true)
  end)
end)
