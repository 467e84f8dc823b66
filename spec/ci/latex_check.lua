-- Typesets derivations with pdflatex and amsmath alone.

local pl = require("plkit")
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

local function latex(lang, src, limit)
  return pl.derive(lang, src, { format = "latex", limit = limit })
end

describe("pdflatex", function()
  it("typesets every example within the margins", function()
    local fragments = {}
    for i, path in ipairs(shell.list("examples/*/*.*e examples/*/*.*fiber")) do
      fragments[i] = latex(path:match("%w+$"), shell.read(path), 150)
    end
    local text, overfull = typeset(fragments)
    assert.matches("NewBox", text)
    assert.equal(0, overfull)
  end)

  it("typesets random programs of every language, failing ones too", function()
    local fragments = {}
    for _, lang in ipairs(pl.languages()) do
      for _, case in ipairs(pl.generate(lang, { count = 60 })) do
        fragments[#fragments + 1] = latex(lang, case.src)
      end
    end
    assert.matches("stuck", (typeset(fragments)))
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
