-- The page for a derivation: a proof tree with rule bars.

local display = require("plkit.text.display")
local figure = require("plkit.derive.figure")
local page = require("plkit.derive.html.page")
local rich = require("plkit.derive.rich")
local schema = require("plkit.derive.html.schema")

-- In characters, for a slide about 1280 pixels wide.
local PAGE_WIDTH, JUDGEMENT_WIDTH, PART_DEPTH = 128, 96, 12

-- The width of a character in smaller type, as a share of one in a judgement.
local NOTE_SCALE, RULE_SCALE = 0.8, 0.85

---@param node plkit.Judgement
---@return number own
---@return number label
local function measure(node)
  local notes = rich.width(table.concat(node.conditions, ", ")) * NOTE_SCALE + #(node.stuck or "")
  local own = math.min(rich.width(figure.judgement(node)), JUDGEMENT_WIDTH) + 1
  return math.max(own, notes), #node.rule * RULE_SCALE + (#node.premises > 0 and notes or 0) + 1
end

---@param out string[]
---@param node plkit.Judgement
---@param names table<plkit.Judgement, string>
---@param ranges table<plkit.Node, integer[]>
local function put_inference(out, node, names, ranges)
  local function put(format, ...)
    out[#out + 1] = format:format(...)
  end
  local state = node.stuck and " stuck"
    or node.abandoned and " abandoned"
    or node.memo and " memo"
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
    put('<div class="conditions">[%s]</div>', page.with_names(table.concat(node.conditions, ", ")))
  end
  if node.stuck then put('<div class="reason words">✗ %s</div>', page.escape(node.stuck)) end
  if #node.premises > 0 then put('<div class="dots words">⋮ %d more</div>', node.size - 1) end

  put('</div><div class="conclusion" tabindex="0"')
  if ranges[node.node] then put(' data-from="%d" data-to="%d"', table.unpack(ranges[node.node])) end
  if #node.premises > 0 then put(' role="button" aria-expanded="%s"', not node.folded) end
  if node.abandoned then put(' title="abandoned by a jump"') end
  put("><span>%s</span></div>", page.with_names(figure.judgement(node)))
  put('<div class="rule">%s</div></div>\n', page.escape(node.rule))
end

---The schemas of the rules that the tree names, for the page to show on demand.
---@param drawing plkit.Figure
---@return string
local function used_rules(drawing)
  local is_used, out = {}, {}
  for _, node in ipairs(drawing.all) do
    is_used[node.rule] = true
  end
  local description = require("plkit.describe")(drawing.program.language, true)
  for _, section in ipairs(description.sections) do
    for _, rule in ipairs(section.schemas) do
      for _, name in ipairs { rule.name, table.unpack(rule.also or {}) } do
        name = display.excerpt(name, figure.RULE_COLUMNS)
        if is_used[name] then
          out[#out + 1] = ('<div data-rule="%s">%s</div>\n'):format(page.escape(name), schema(rule))
        end
      end
    end
  end
  return "<div hidden>" .. table.concat(out) .. "</div>"
end

---@param drawing plkit.Figure
---@param opts plkit.DeriveOptions
---@return string
return function(drawing, opts)
  local source, ranges = page.source(drawing.program, drawing.all)
  local layout = { depth = PART_DEPTH, width = opts.width or PAGE_WIDTH, measure = measure }
  local parts, names = figure.split(drawing, layout)
  local out = { "<main>" }
  for _, part in ipairs(parts) do
    local name = names[part]
    if name then
      out[#out + 1] = ('<div class="part" id="%s"><div class="name">%s =</div>'):format(name, name)
    else
      out[#out + 1] = '<div class="part">'
    end
    put_inference(out, part, names, ranges)
    out[#out + 1] = "</div>\n"
  end
  if drawing.answer then
    out[#out + 1] = '<p class="answer">' .. page.with_names(drawing.answer) .. "</p>"
  end
  return page.assemble {
    title = drawing.program.language.name:upper() .. " " .. drawing.title,
    hint = "Point at a judgement for its source, or at a name for its meaning. Click or Enter folds.",
    source = source,
    styles = { "inference.css", "proof.css" },
    body = table.concat(out)
      .. "</main>\n"
      .. page.legend(drawing.legend, drawing.remarks)
      .. used_rules(drawing),
    scripts = { "proof.js" },
  }
end
