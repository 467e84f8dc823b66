-- A language's description as LaTeX that needs only amsmath. Each rule and each line is a box of its
-- own in a paragraph, so a page may end between any two.

local display = require("plkit.text.display")
local figure = require("plkit.derive.figure")
local layout = require("plkit.derive.description.layout")
local rich = require("plkit.derive.rich")
local tex = require("plkit.derive.tex")

-- In characters of \footnotesize type on a line of 345 pt. Mathematics is wider than code.
local CODE_WIDTH, MATH_WIDTH, NONTERMINAL_WIDTH = 78, 62, 14

---@param math string
---@return string
local function line_of(math)
  return "\\noindent\\mbox{$" .. math .. "$}\\par"
end

---@param title string
---@return string
local function heading(title)
  return "\\bigskip\\noindent\\textbf{" .. tex.prose(title) .. "}\\par\\nopagebreak\\smallskip"
end

---@param out string[]
---@param notes string[]
local function put_notes(out, notes)
  for _, note in ipairs(notes) do
    out[#out + 1] = "\\smallskip\\noindent " .. tex.prose(note) .. "\\par"
  end
end

---@param out string[]
---@param source string
local function put_listing(out, source)
  for _, line in ipairs(layout.listing(source, CODE_WIDTH)) do
    out[#out + 1] = line_of("\\strut " .. tex.convert(line))
  end
end

---@param out string[]
---@param grammar {rule: string, alternatives: string[]}[]
local function put_grammar(out, grammar)
  for _, production in ipairs(grammar) do
    local name = tex.prose(display.excerpt(production.rule, NONTERMINAL_WIDTH))
    for i, alternative in ipairs(production.alternatives) do
      local left = i == 1 and "\\textit{" .. name .. "}\\ $::=$" or "$|$"
      local right = tex.wrapped(alternative, MATH_WIDTH - NONTERMINAL_WIDTH)
      out[#out + 1] = line_of(("\\makebox[9em][r]{%s}\\ %s"):format(left, right))
    end
  end
end

---@param out string[]
---@param schema plkit.Schema
local function put_schema(out, schema)
  local name = display.excerpt(schema.name, figure.RULE_COLUMNS)
  local label = "\\text{\\scriptsize " .. tex.rule_name(name) .. "}"
  local room = MATH_WIDTH - display.width(name)
  if not schema.conclusion then
    local line = tex.wrapped(schema.equation or schema.heading, room)
    out[#out + 1] = "\\smallskip" .. line_of(line .. "\\quad " .. label)
    if schema.source then put_listing(out, schema.source) end
    return
  end
  local rows = {}
  for i, row in ipairs(layout.above(schema, room)) do
    for at, item in ipairs(row) do
      row[at] = tex.convert(item)
    end
    rows[i] = table.concat(row, " \\qquad ")
  end
  out[#out + 1] = ("\\smallskip{\\centering\\mbox{$\\dfrac{%s}{\\strut %s}\\,%s$}\\par}\\smallskip"):format(
    tex.stacked(rows, "b", "c"),
    tex.wrapped(schema.conclusion, room),
    label
  )
end

---@param description plkit.Description
---@return string
return function(description)
  local example = description.example
  local out = {
    "% Needs \\usepackage{amsmath}.",
    "\\par\\begingroup\\raggedright",
    heading(description.language.name:upper()),
    "\\footnotesize",
    heading("Grammar"),
  }
  put_grammar(out, description.grammar)
  put_notes(out, description.notes)
  for _, section in ipairs(description.sections) do
    out[#out + 1] = heading(section.title)
    for _, schema in ipairs(section.schemas) do
      put_schema(out, schema)
    end
    put_notes(out, section.notes)
  end
  if example then
    out[#out + 1] = heading("Example")
    put_listing(out, example.src)
    out[#out + 1] = line_of(tex.wrapped("⇒ " .. rich.code(example.result), MATH_WIDTH))
  end
  return table.concat(out, "\n") .. "\n\\endgroup\n"
end
