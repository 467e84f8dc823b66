-- Derivations and steps for a terminal.

local display = require("plkit.text.display")
local figure = require("plkit.derive.figure")
local new_sheet = require("plkit.derive.sheet")
local rich = require("plkit.derive.rich")
local steps = require("plkit.derive.steps")

local text = {}

local INDENT = 3

---A judgement is shortened only if it would take more than two lines.
---@param node plkit.Judgement
---@param room integer
---@return string[] rich
local function fitted_judgement(node, room)
  local shortened = setmetatable({ subject = "" }, { __index = node })
  local columns = math.max(room * 7 // 4 - rich.width(figure.judgement(shortened)), 12)
  shortened.subject = rich.code(display.clip(rich.plain(node.subject), columns))
  return figure.judgement_lines(shortened, math.max(room, 8))
end

---@param sheet plkit.Sheet
---@param node plkit.Judgement
---@param names table<plkit.Judgement, string>
---@param first string what precedes its first line
---@param indent string what precedes its premises
local function put_inference(sheet, node, names, first, indent)
  local premises = node.premises
  local ending = node.folded and ("⋯ %d more"):format(node.size - 1)
    or node.cut and "⋯ cut here"
  local rest = indent .. ((#premises > 0 or ending) and "│ " or "  ")
  local label = "[" .. node.rule .. "]"
  local room = sheet.width - display.width(rest) - display.width(label) - 2

  -- The rule's name goes to the right margin of the first line.
  for i, line in ipairs(fitted_judgement(node, room)) do
    line = rich.plain(line):gsub(" +$", "")
    local gap = sheet.width - display.width(first .. line .. label)
    if node.stuck or node.abandoned then line = sheet.paint(node.stuck and "red" or "dim", line) end
    if i == 1 then
      sheet[#sheet + 1] = first .. line .. (" "):rep(math.max(gap, 1)) .. sheet.paint("blue", label)
    else
      sheet[#sheet + 1] = rest .. line
    end
  end
  if #node.conditions > 0 then
    local conditions = table.concat(node.conditions, ", ")
    sheet:put(rest, rest, (rich.is_prose(conditions) and "" or "where ") .. conditions, "dim")
  end
  if node.abandoned and not node.leaps then sheet:put(rest, rest, "abandoned", "dim") end
  if node.stuck then sheet:put(rest, rest, rich.words("✗ stuck: " .. node.stuck), "red") end

  for i, premise in ipairs(premises) do
    local last = i == #premises and not ending
    local branch = indent .. (last and "└─ " or "├─ ")
    if names[premise] then
      sheet:put(branch, branch, "see " .. names[premise], "yellow")
    else
      put_inference(sheet, premise, names, branch, indent .. (last and "   " or "│  "))
    end
  end
  if ending then sheet:put(indent .. "└─ ", indent, ending, "yellow") end
end

---@param sheet plkit.Sheet
---@param legend plkit.LegendEntry[]
---@param remarks string[]
---@return string
local function finish(sheet, legend, remarks)
  if #legend > 0 then sheet:skip() end
  for _, entry in ipairs(legend) do
    sheet:put("", "    ", entry.name .. " = " .. entry.definition)
  end
  if #remarks > 0 then sheet:skip() end
  for _, remark in ipairs(remarks) do
    sheet:put("", "", rich.words(remark), "yellow")
  end
  return sheet:text()
end

---@param drawing plkit.Figure
---@param opts plkit.DeriveOptions
---@return string
function text.derivation(drawing, opts)
  local sheet = new_sheet(opts)
  local parts, names =
    figure.split(drawing, { depth = math.max(sheet.width * 2 // 5 // INDENT, 2) })
  for _, part in ipairs(parts) do
    if names[part] then
      sheet:skip()
      sheet[#sheet + 1] = sheet.paint("yellow", names[part] .. ":")
    end
    put_inference(sheet, part, names, "", "")
  end
  if drawing.answer then
    sheet:skip()
    sheet:put("", "    ", drawing.answer, "bold")
  end
  return finish(sheet, drawing.legend, drawing.remarks)
end

---@param sheet plkit.Sheet
---@param heading string
---@param rows plkit.Rows
local function put_rows(sheet, heading, rows)
  for i, row in ipairs(rows) do
    local first = ("  %-9s%s "):format(i == 1 and heading or "", row.changed and "*" or " ")
    sheet:put(first, (" "):rep(#first + 2), row.text, row.changed and "green" or nil)
  end
  if rows.more then sheet:put((" "):rep(13), "", "…", "dim") end
end

---@param run plkit.Stepping
---@param opts plkit.DeriveOptions
---@return string
function text.steps(run, opts)
  local sheet = new_sheet(opts)
  for number, step in ipairs(run.steps) do
    local is_brief = run.panels[1].is_in_summary
    if number > 1 and not is_brief then sheet:skip() end
    local first, style = ("%d. "):format(number), not is_brief and "bold" or nil
    sheet:put(
      first,
      (" "):rep(#first + (is_brief and 2 or 0)),
      step.summary,
      step.action == "stuck" and "red" or style
    )
    if not is_brief then
      for _, panel in ipairs(run.panels) do
        local rows = step[panel.key]
        if #rows == 0 and panel.empty then rows = { { text = panel.empty } } end
        put_rows(sheet, panel.key, rows)
      end
    end
  end
  return finish(sheet, steps.legend(run), run.remarks)
end

return text
