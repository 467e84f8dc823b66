-- The page for a run's steps. Rows are written once as HTML, and each step lists those it shows.

local json = require("dkjson")
local legend_of = require("plkit.derive.steps").legend
local page = require("plkit.derive.html.page")

local BODY = [[
<nav><button id="back">← Back</button><button id="forward">Forward →</button>
<input id="slider" type="range" min="1" aria-label="Step"><span id="count" class="words"></span></nav>
<p id="summary" aria-live="polite"></p>
<main>
%s
<svg aria-hidden="true"><marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">
<path d="M0 0L8 4L0 8z"/></marker><g id="arrows"></g></svg>
</main>
<template id="rows"><div>%s</div></template>
<div id="steps" hidden>%s</div>
]]

---@param n plkit.Notation
---@param sketch any
---@return string
local function draw_value(n, sketch)
  local kind = type(sketch) == "table" and sketch.kind
  if kind == "address" then
    return ('<span class="pointer" data-to="%d">%s</span>'):format(sketch.address, n:value(sketch))
  end
  if kind ~= "record" or #sketch == 0 then return page.with_names(n:spelled(sketch)) end
  local fields = {}
  for i, name in ipairs(sketch.names) do
    fields[i] = ("<tr><td><code>%s</code></td><td>%s</td></tr>"):format(
      page.escape(name),
      draw_value(n, sketch[i])
    )
  end
  if sketch.more then fields[#fields + 1] = "<tr><td>…</td><td></td></tr>" end
  return '<table class="record">' .. table.concat(fields) .. "</table>"
end

---@param n plkit.Notation
---@param row plkit.Row
---@return string
local function draw_row(n, row)
  if not row.name then return '<div class="row">' .. page.with_names(row.text) .. "</div>" end
  return ('<div class="row%s"%s><div class="key">%s</div><div class="cell">%s</div></div>'):format(
    row.changed and " changed" or "",
    row.address and (' id="address-%d"'):format(row.address) or "",
    page.with_names(row.name),
    draw_value(n, row.sketch)
  )
end

local MORE = { text = "…" }
local KEYS = { "action", "summary", "range", "panels" }

---@param panels plkit.Panel[]
---@return string
local function draw_panels(panels)
  local sections = {}
  for i, panel in ipairs(panels) do
    local is_optional = i > 1 and not (panel.empty or panel.is_in_summary)
    local format = '<section class="%s"><h2>%s</h2><div class="panel" id="%s"></div></section>'
    sections[i] = format:format(is_optional and "optional" or "", panel.title, panel.key)
  end
  return table.concat(sections, "\n")
end

---@param run plkit.Stepping
---@return string
return function(run)
  local source, ranges = page.source(run.trace, run.trace.judgements)
  local rows, numbers, steps = {}, {}, {}
  local function number_of(row)
    if not numbers[row] then
      local html = type(row) == "string" and page.with_names(row) or draw_row(run.notation, row)
      numbers[row], rows[#rows + 1] = #rows, html
    end
    return numbers[row]
  end
  for i, step in ipairs(run.steps) do
    steps[i] = {
      action = step.action,
      summary = number_of(step.summary),
      range = ranges[step.traced.node],
      panels = {},
    }
    for position, panel in ipairs(run.panels) do
      local listed, part = {}, panel.key
      for at, row in ipairs(step[part]) do
        listed[at] = number_of(row)
      end
      listed[#listed + 1] = step[part].more and number_of(MORE) or nil
      steps[i].panels[position] = listed
    end
  end
  local data = json.encode(steps, { keyorder = KEYS }) -- only numbers and plkit's own words
  local body = BODY:format(draw_panels(run.panels), table.concat(rows, "</div><div>"), data)
  return page.assemble {
    title = run.trace.language.name:upper() .. " steps",
    hint = "← and → step. Home and End go to either end. Point at a name for its meaning.",
    source = source,
    styles = { "stepper.css" },
    body = body .. page.legend(legend_of(run), run.remarks),
    scripts = { "stepper.js" },
  }
end
