-- What the two self-contained HTML pages share: escaping, the source view, and the frame.

local core = require("plkit.core")
local display = require("plkit.text.display")
local lexicon = require("plkit.syntax.lexicon")
local printer = require("plkit.syntax.printer")
local rich = require("plkit.derive.rich")
local tree = require("plkit.tree")

local page = {}

local ENTITIES =
  { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" }

---@param text string any bytes
---@return string
function page.escape(text)
  return (display.clean(text):gsub("[&<>\"']", ENTITIES))
end

local TAGS = { code = "<code>%s</code>", words = '<span class="words">%s</span>', math = "%s" }

---@param text string rich
---@return string
function page.markup(text)
  local out = {}
  rich.each(text, function(style, content)
    out[#out + 1] = TAGS[style]:format(page.escape(content))
  end)
  return table.concat(out)
end

---Where a node ends, without the blanks after it. Starting from its last kid keeps this linear.
---@param program plkit.Program
---@param node plkit.Node
---@param known table<integer, integer>
---@return integer
local function true_end(program, node, known)
  local start, to = core.span(node)
  while node and not known[to] do
    local inner = node
    node = nil
    tree.each_kid(select(2, tree.open(inner)), function(kid)
      local kid_from, kid_to = core.span(kid)
      if kid_to == to and kid_from > start then
        node, start = kid, kid_from
      elseif kid_to < to then
        start = math.max(start, kid_to)
      end
    end)
  end
  known[to] = known[to] or lexicon.trim(program.language, program.text, start, to)
  return known[to]
end

---Cuts the source at the ends of every judgement's span, so a script can light up a run of pieces.
---@param program plkit.Program
---@param judgements {node: plkit.Node?}[]
---@return string html
---@return table<plkit.Node, integer[]> ranges each node's first piece, and the one after its last
function page.source(program, judgements)
  local text, ranges, origin = program.text, {}, select(3, core.span(program.tree))
  if not text then return page.escape((printer.print(program.language, program.tree))), ranges end
  local cuts, index, ends = { 1, #text + 1 }, {}, {}
  for _, j in ipairs(judgements) do
    if j.node and not ranges[j.node] and select(3, core.span(j.node)) == origin then
      ranges[j.node] = { (core.span(j.node)), true_end(program, j.node, ends) }
      table.move(ranges[j.node], 1, 2, #cuts + 1, cuts)
    end
  end
  table.sort(cuts)
  local pieces = {}
  for i, cut in ipairs(cuts) do
    index[cut] = #pieces
    if cuts[i + 1] and cuts[i + 1] > cut then
      pieces[#pieces + 1] = "<span>" .. page.escape(text:sub(cut, cuts[i + 1] - 1)) .. "</span>"
    end
  end
  for _, range in pairs(ranges) do
    range[1], range[2] = index[range[1]], index[range[2]]
  end
  return table.concat(pieces), ranges
end

---@param legend {name: string, definition: string}[]
---@param remarks string[]
---@return string
function page.legend(legend, remarks)
  local out = {}
  for _, remark in ipairs(remarks) do
    out[#out + 1] = '<p class="remark">' .. page.escape(remark) .. "</p>"
  end
  out[#out + 1] = '<ul class="legend">'
  for _, entry in ipairs(legend) do
    out[#out + 1] = ("<li>%s = %s</li>"):format(
      page.markup(entry.name),
      page.markup(entry.definition)
    )
  end
  return table.concat(out, "\n") .. "</ul>"
end

---Reads a style sheet or a script from this module's directory, wherever that is installed.
---@param name string
---@return string
function page.asset(name)
  local directory = debug.getinfo(1, "S").source:match("^@(.-)[^/]*$")
  local file <close> = assert(io.open(directory .. name, "rb"))
  return assert(file:read("a"))
end

local FRAME = [[
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>$title</title>
<style>
$style</style>
</head>
<body>
<header><h1>$title<span class="hint">$hint</span></h1><pre id="source">$source</pre></header>
$body
<script>{
$script}</script>
</body>
</html>
]]

---@param parts {title: string, hint: string, source: string, style: string, body: string, script: string}
---@return string
function page.assemble(parts)
  parts.title = page.escape(parts.title)
  parts.style = page.asset("page.css") .. parts.style
  parts.script = page.asset("page.js") .. parts.script
  return (FRAME:gsub("%$(%a+)", parts))
end

return page
