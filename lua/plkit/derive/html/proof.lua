-- The page for a derivation: a proof tree with rule bars.

local figure = require("plkit.derive.figure")
local page = require("plkit.derive.html.page")
local rich = require("plkit.derive.rich")

-- In characters, for a slide about 1280 pixels wide.
local PAGE_WIDTH, JUDGEMENT_WIDTH, PART_DEPTH = 128, 96, 12

local STYLE = [[
.part { display: flex; align-items: flex-end; justify-content: safe center; gap: 0.6em;
  margin: 16px 0; padding-top: 10px; overflow-x: auto; }
.part:target > .name { background: var(--mark); }
.name { white-space: nowrap; }
.name, .reference { color: var(--accent); text-decoration: none; }
.inference { display: grid; grid-template-columns: auto auto; justify-content: center; flex: none; }
.above { display: flex; flex-wrap: wrap; align-items: flex-end; justify-content: center;
  gap: 8px 1.3em; max-width: calc(100vw - 160px); }
.conditions { font-size: 0.8em; color: var(--soft); padding-bottom: 1px; }
.conclusion { grid-row: 2; padding: 2px 4px 1px; text-align: center; border-top: 1.5px solid; }
.conclusion > span { display: inline-block; max-width: min(96ch, 100vw - 180px); overflow-wrap: anywhere; }
.conclusion:hover, .conclusion:focus-visible { background: var(--mark); outline: none; }
.conclusion[role] { cursor: pointer; }
.rule { grid-row: 2; margin: -8px 0 0 4px; font: 600 11px/16px system-ui, "DejaVu Sans", sans-serif;
  color: var(--accent); white-space: nowrap; }
.dots { display: none; }
.folded > .above > :not(.dots) { display: none; }
.folded > .above > .dots { display: block; }
.dots, .cut { font-size: 0.8em; color: var(--soft); }
.cut, .reason, .stuck > .conclusion, .stuck > .rule { color: var(--bad); }
.reason { font-size: 0.9em; font-weight: 600; }
.abandoned > .conclusion { color: var(--soft); border-top-style: dashed; }
.memo > .conclusion { background: var(--new); }
]]

local SCRIPT = [[
function follow(event) {
  const conclusion = event.target.closest(".conclusion");
  light(Number(conclusion?.dataset.from), Number(conclusion?.dataset.to));
}
function fold(event) {
  const conclusion = event.target.closest(".conclusion[role]");
  if (!conclusion || (event.type === "keydown" && event.key !== "Enter" && event.key !== " ")) return;
  event.preventDefault();
  conclusion.setAttribute("aria-expanded", !conclusion.parentNode.classList.toggle("folded"));
}
for (const type of ["mouseover", "focusin"]) document.addEventListener(type, follow);
for (const type of ["click", "keydown"]) document.addEventListener(type, fold);
]]

---@param node plkit.Inference
---@return number own
---@return number label
local function measure(node)
  local notes = rich.width(table.concat(node.conditions, ", ")) * 0.8 + #(node.stuck or "")
  local own = math.min(rich.width(figure.judgement(node)), JUDGEMENT_WIDTH) + 1
  return math.max(own, notes), #node.rule * 0.85 + (#node.premises > 0 and notes or 0) + 1
end

---@param out string[]
---@param node plkit.Inference
---@param names table<plkit.Inference, string>
---@param ranges table<plkit.Node, integer[]>
local function put_inference(out, node, names, ranges)
  local function put(format, ...)
    out[#out + 1] = format:format(...)
  end
  local j = node.traced
  local state = node.stuck and " stuck"
    or j.abandoned and " abandoned"
    or j.remembered and " memo"
    or ""
  put('<div class="inference%s%s"><div class="above">', state, node.folded and " folded" or "")
  for _, premise in ipairs(node.premises) do
    if names[premise] then
      put('<a class="reference" href="#%s">%s</a>', names[premise], names[premise])
    else
      put_inference(out, premise, names, ranges)
    end
  end
  if node.cut then put('<div class="cut words">⋮ cut here</div>') end
  if #node.conditions > 0 then
    put('<div class="conditions">[%s]</div>', page.markup(table.concat(node.conditions, ", ")))
  end
  if node.stuck then put('<div class="reason words">✗ %s</div>', page.escape(node.stuck)) end
  if #node.premises > 0 then put('<div class="dots words">⋮ %d more</div>', node.size - 1) end

  put('</div><div class="conclusion" tabindex="0"')
  if ranges[j.node] then put(' data-from="%d" data-to="%d"', table.unpack(ranges[j.node])) end
  if #node.premises > 0 then put(' role="button" aria-expanded="%s"', not node.folded) end
  if j.abandoned then put(' title="abandoned by a jump"') end
  put("><span>%s</span></div>", page.markup(figure.judgement(node)))
  put('<div class="rule">%s</div></div>\n', page.escape(node.rule))
end

---@param drawing plkit.Figure
---@return string
return function(drawing)
  local source, ranges = page.source(drawing.trace)
  local layout = { depth = PART_DEPTH, width = PAGE_WIDTH, measure = measure, unfold = true }
  local parts, names = figure.split(drawing, layout)
  local out = { "<main>" }
  for _, part in ipairs(parts) do
    local name = names[part]
    out[#out + 1] = name
        and ('<div class="part" id="%s"><div class="name">%s =</div>'):format(name, name)
      or '<div class="part">'
    put_inference(out, part, names, ranges)
    out[#out + 1] = "</div>\n"
  end
  return page.assemble {
    title = drawing.trace.language.name:upper() .. " derivation",
    hint = "Point at a judgement to see its source. Click it to fold its premises.",
    source = source,
    style = STYLE,
    body = table.concat(out) .. "</main>\n" .. page.legend(drawing.legend, drawing.remarks),
    script = SCRIPT,
  }
end
