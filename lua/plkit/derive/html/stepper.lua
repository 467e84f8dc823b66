-- The page for a run's steps. Rows are written once as HTML, and each step lists those it shows.

local json = require("dkjson")
local page = require("plkit.derive.html.page")

local STYLE = [[
nav { display: flex; align-items: center; gap: 10px; margin: 6px 0 12px; }
nav input { flex: 1; accent-color: var(--accent); }
button { padding: 4px 14px; font-size: 14px; color: var(--ink); background: var(--panel);
  border: 1px solid var(--line); border-radius: 6px; cursor: pointer; }
button:disabled { opacity: 0.4; cursor: default; }
#summary { margin: 0 0 18px; padding: 8px 14px; font-size: 19px; border-left: 4px solid var(--accent); }
#summary.stuck { color: var(--bad); border-color: var(--bad); }
#summary.jump, #summary.throw { border-color: #d97706; }
main { position: relative; display: flex; gap: 64px; padding-right: 70px; min-height: 180px; }
section { flex: 1; min-width: 0; }
section:has(> #store:empty.optional), h2:has(+ div:empty.optional) { display: none; }
#pending .row, #handlers .row { padding: 3px 10px; margin-bottom: 4px; background: var(--panel);
  border-radius: 4px; }
#pending { margin-bottom: 16px; }
#env .row, #store .row { display: flex; align-items: center; gap: 10px; margin-bottom: 10px; }
#env:empty::before, #store:empty::before { content: "∅"; color: var(--soft); }
.key { min-width: 1.6em; text-align: right; }
.cell { padding: 4px 12px; min-width: 3em; text-align: center; overflow-wrap: anywhere;
  border: 1.5px solid var(--line); border-radius: 4px; }
#store .cell { border-color: var(--ink); }
.changed > .cell { background: var(--new); }
.record { border-collapse: collapse; margin: 3px -5px; background: #fff; }
.record td { padding: 1px 10px; border: 1px solid var(--soft); }
.record td:first-child { background: var(--panel); }
.pointer { color: var(--accent); white-space: nowrap; }
.pointer::after { content: " ●"; font-size: 0.7em; vertical-align: 0.15em; }
svg { position: absolute; inset: 0; width: 100%; height: 100%; overflow: visible; pointer-events: none; }
#arrows path { fill: none; stroke: var(--accent); stroke-width: 1.5; marker-end: url(#tip); }
]]

local BODY = [[
<nav><button id="back">← Back</button><button id="forward">Forward →</button>
<input id="slider" type="range" min="1" aria-label="Step"><span id="count" class="words"></span></nav>
<p id="summary" aria-live="polite"></p>
<main>
<section><h2>Pending work</h2><div id="pending"></div>
<h2>Handlers</h2><div id="handlers" class="optional"></div></section>
<section><h2>Environment</h2><div id="env"></div></section>
<section><h2>Store</h2><div id="store"%s></div></section>
<svg><marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">
<path d="M0 0L8 4L0 8z" fill="#1f5fbf"/></marker><g id="arrows"></g></svg>
</main>
<script type="application/json" id="run">%s</script>
]]

local SCRIPT = [[
const $ = (id) => document.getElementById(id);
const { rows, steps } = JSON.parse($("run").textContent);
let at = 0;

// From the environment an arrow goes straight across. Within the store it loops out to the right.
function drawArrows() {
  const frame = document.querySelector("main").getBoundingClientRect();
  const cells = [...$("store").querySelectorAll(".cell")];
  const widest = Math.max(...cells.map((cell) => cell.getBoundingClientRect().right));
  const paths = [];
  for (const pointer of document.querySelectorAll("main .pointer")) {
    const row = $("address-" + pointer.dataset.to);
    if (!row) continue;
    const loops = $("store").contains(pointer);
    const from = pointer.getBoundingClientRect();
    const to = row.querySelector(loops ? ".cell" : ".key").getBoundingClientRect();
    const [x1, y1] = [from.right - 4 - frame.left, from.top + from.height / 2 - frame.top];
    const x2 = (loops ? to.right + 1 : to.left) - frame.left;
    const y2 = to.top + to.height / 2 - frame.top - (row.contains(pointer) ? 10 : 0);
    const bend = loops ? widest - frame.left + 30 + Math.abs(y2 - y1) * 0.6 : (x1 + x2) / 2;
    paths.push(`<path d="M${x1} ${y1}C${bend} ${y1} ${bend} ${y2} ${x2} ${y2}"/>`);
  }
  $("arrows").innerHTML = paths.join("");
}

function show(index) {
  at = Math.max(0, Math.min(index, steps.length - 1));
  const step = steps[at];
  $("summary").innerHTML = rows[step.summary];
  $("summary").className = step.action;
  for (const part of ["pending", "handlers", "env", "store"]) {
    $(part).innerHTML = step[part].map((row) => rows[row]).join("");
  }
  $("count").textContent = `Step ${at + 1} of ${steps.length}`;
  $("slider").value = at + 1;
  $("back").disabled = at === 0;
  $("forward").disabled = at === steps.length - 1;
  light(...(step.range ?? []));
  drawArrows();
}

document.addEventListener("keydown", (event) => {
  const moves = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: steps.length };
  if (!(event.key in moves) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(moves[event.key]);
});
$("back").onclick = () => show(at - 1);
$("forward").onclick = () => show(at + 1);
$("slider").max = steps.length;
$("slider").oninput = () => show($("slider").value - 1);
window.onresize = drawArrows;
show(0);
]]

---@param n plkit.Notation
---@param sketch any
---@return string
local function draw_value(n, sketch)
  local kind = type(sketch) == "table" and sketch.kind
  if kind == "address" then
    return ('<span class="pointer" data-to="%d">%s</span>'):format(sketch.address, n:value(sketch))
  end
  if kind ~= "record" or #sketch == 0 then return page.markup(n:spelled(sketch)) end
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
  if not row.name then return '<div class="row">' .. page.markup(row.text) .. "</div>" end
  return ('<div class="row%s"%s><div class="key">%s</div><div class="cell">%s</div></div>'):format(
    row.changed and " changed" or "",
    row.address and (' id="address-%d"'):format(row.address) or "",
    page.markup(row.name),
    draw_value(n, row.sketch)
  )
end

local MORE = { text = "…" }
local KEYS =
  { "rows", "steps", "action", "summary", "range", "pending", "handlers", "env", "store" }

---@param run plkit.Stepping
---@return string
return function(run)
  local source, ranges = page.source(run.trace)
  local rows, numbers, steps = {}, {}, {}
  local function number_of(row)
    if not numbers[row] then
      local html = type(row) == "string" and page.markup(row) or draw_row(run.notation, row)
      numbers[row], rows[#rows + 1] = #rows, html
    end
    return numbers[row]
  end
  for i, step in ipairs(run.steps) do
    steps[i] =
      { action = step.action, summary = number_of(step.summary), range = ranges[step.traced.node] }
    for _, part in ipairs { "pending", "handlers", "env", "store" } do
      local listed = {}
      for at, row in ipairs(step[part]) do
        listed[at] = number_of(row)
      end
      listed[#listed + 1] = step[part].more and number_of(MORE) or nil
      steps[i][part] = listed
    end
  end
  -- With no `<` in it, nothing in the data can end its script element.
  local data = json.encode({ rows = rows, steps = steps }, { keyorder = KEYS }):gsub("<", "\\u003c")
  return page.assemble {
    title = run.trace.language.name:upper() .. " steps",
    hint = "← and → step. Home and End go to either end.",
    source = source,
    style = STYLE,
    body = BODY:format(run.has_store and "" or ' class="optional"', data)
      .. page.legend(run.legend, run.remarks),
    script = SCRIPT,
  }
end
