-- A derivation as LaTeX that needs only amsmath, in displays that fit an article's page.

local figure = require("plkit.derive.figure")
local rich = require("plkit.derive.rich")
local tex = require("plkit.derive.tex")

local latex = {}

-- In characters of \footnotesize typewriter type, on a line of 345 pt.
local PAGE_WIDTH, JUDGEMENT_WIDTH, NOTE_WIDTH, SMALL = 82, 54, 30, 0.85
local PART_DEPTH, ROWS_IN_PART, LINES_IN_LEGEND = 7, 12, 20

---Side conditions and marks, which stand by the rule's name, or over the bar of a leaf.
---@param node plkit.Judgement
---@return string[] lines rich
local function notes_of(node)
  local notes = table.move(node.conditions, 1, math.min(#node.conditions, ROWS_IN_PART), 1, {})
  if #node.conditions > ROWS_IN_PART then notes[#notes + 1] = "…" end
  if node.stuck then notes[#notes + 1] = rich.words("stuck: " .. node.stuck) end
  if node.abandoned and not node.leaps then notes[#notes + 1] = rich.words("abandoned") end
  local lines = {}
  for _, note in ipairs(notes) do
    local broken = rich.wrap("[" .. note .. "]", NOTE_WIDTH)
    table.move(broken, 1, #broken, #lines + 1, lines)
  end
  return lines
end

---@param label number the width of what stands beside it
---@return integer
local function judgement_width(label)
  return math.min(JUDGEMENT_WIDTH, math.floor(PAGE_WIDTH - 10 - label))
end

---@param node plkit.Judgement
---@return number own
---@return number label
local function measure(node)
  local own, notes = math.min(rich.width(figure.judgement(node)), JUDGEMENT_WIDTH), 0
  for _, line in ipairs(notes_of(node)) do
    notes = math.max(notes, rich.width(line))
  end
  if #node.premises == 0 then return math.max(own, notes), #node.rule * SMALL + 1 end
  local label = math.max(#node.rule, notes) * SMALL + 1
  return math.min(own, judgement_width(label)), label
end

---@param node plkit.Judgement
---@param names table<plkit.Judgement, string>
---@param widths table<plkit.Judgement, number>
---@return string
local function inference(node, names, widths)
  local _, label_width = measure(node)
  local room = widths[node] - label_width + 0.01 -- so that rounding breaks no row
  local rows, used = {}, math.huge
  local function add(item, width)
    if used + width > room then
      rows[#rows + 1], used = item, width + figure.GAP
    else
      rows[#rows], used = rows[#rows] .. " \\quad " .. item, used + width + figure.GAP
    end
  end
  for i, premise in ipairs(node.premises) do
    if #rows == ROWS_IN_PART then
      add(("\\text{and %d more}"):format(#node.premises - i + 1), math.huge)
      break
    end
    if names[premise] then
      add(tex.convert(names[premise]), figure.REFERENCE_WIDTH)
    else
      add(inference(premise, names, widths), widths[premise])
    end
  end
  if node.folded then add(("\\vdots\\ \\text{%d more}"):format(node.size - 1), 10) end
  if node.cut then add("\\vdots\\ \\text{cut}", 6) end
  local label = { "\\text{\\scriptsize " .. tex.rule_name(node.rule) .. "}" }
  for _, line in ipairs(notes_of(node)) do
    table.insert(
      #node.premises == 0 and rows or label,
      "\\text{\\scriptsize $" .. tex.convert(line) .. "$}"
    )
  end
  local conclusion = tex.lines_of(figure.judgement_lines(node, judgement_width(label_width)))
  return ("\\dfrac{%s}{\\strut %s}\\,%s\n"):format(
    tex.stacked(rows, "b", "c"),
    conclusion,
    tex.stacked(label, "b", "l")
  )
end

---@param drawing plkit.Figure
---@return string
function latex.derivation(drawing)
  local parts, names, widths =
    figure.split(drawing, { depth = PART_DEPTH, width = PAGE_WIDTH - 6, measure = measure })
  local out = { "% Needs \\usepackage{amsmath}.", "\\begingroup\\footnotesize" }
  for _, part in ipairs(parts) do
    local name = names[part] and tex.convert(names[part]) .. " = " or ""
    out[#out + 1] = "\\[\n" .. name .. inference(part, names, widths) .. "\\]\\smallskip"
  end
  if drawing.answer then
    out[#out + 1] = "\\[" .. tex.wrapped(drawing.answer, JUDGEMENT_WIDTH) .. "\\]"
  end
  for first = 1, #drawing.legend, LINES_IN_LEGEND do
    local rows = {}
    for i = first, math.min(first + LINES_IN_LEGEND - 1, #drawing.legend) do
      local entry = drawing.legend[i]
      rows[#rows + 1] = tex.convert(entry.name)
        .. " &= "
        .. tex.wrapped(entry.definition, JUDGEMENT_WIDTH)
    end
    out[#out + 1] = "\\begin{align*}\n" .. table.concat(rows, " \\\\\n") .. "\n\\end{align*}"
  end
  for _, remark in ipairs(drawing.remarks) do
    out[#out + 1] = "\\[" .. tex.wrapped(rich.words(remark), JUDGEMENT_WIDTH) .. "\\]"
  end
  return table.concat(out, "\n") .. "\n\\endgroup\n"
end

return latex
