-- What the self-contained HTML pages share: escaping, the source view, and the frame.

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

---@param name string
---@return string?
local function tag_name(name)
  return not name:find("^a") and "<var>" .. name .. "</var>" or nil -- an address has no definition
end

---As `markup`, with each name such as σ₁ in a `var`, for which a page shows the legend's definition.
---@param text string rich
---@return string
function page.with_names(text)
  local out = {}
  rich.each(text, function(style, content)
    local html = TAGS[style]:format(page.escape(content))
    out[#out + 1] = style == "math" and rich.replace_names(html, tag_name) or html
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

---@param legend plkit.LegendEntry[]
---@param remarks string[]
---@return string
function page.legend(legend, remarks)
  local out = {}
  for _, remark in ipairs(remarks) do
    out[#out + 1] = '<p class="remark">' .. page.escape(remark) .. "</p>"
  end
  out[#out + 1] = '<ul class="legend">'
  for _, entry in ipairs(legend) do
    out[#out + 1] = ('<li id="%s">%s = %s</li>'):format(
      page.escape(rich.plain(entry.name)),
      page.markup(entry.name),
      page.with_names(entry.definition)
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
<header><h1>$title<span class="hint">$hint</span></h1>$source</header>
$body
$script</body>
</html>
]]

local SCRIPTED = [[
<div id="popup" role="tooltip" hidden></div>
<script>{
%s}</script>
]]

---@class plkit.PageParts
---@field title string plain
---@field styles string[] the names of its own style sheets
---@field body string
---@field source string? of the program, on a page about one; it then has the next two as well
---@field hint string?
---@field scripts string[]? the names of its own

---@param names string[]
---@return string
local function assets(names)
  local texts = {}
  for i, name in ipairs(names) do
    texts[i] = page.asset(name)
  end
  return table.concat(texts)
end

---@param parts plkit.PageParts
---@return string
function page.assemble(parts)
  local scripts = parts.scripts and assets { "page.js", "popup.js", table.unpack(parts.scripts) }
  local filled = FRAME:gsub("%$(%a+)", {
    title = page.escape(parts.title),
    style = assets { "theme.css", "page.css", table.unpack(parts.styles) },
    hint = parts.hint or "",
    source = parts.source and '<pre id="source" tabindex="0">' .. parts.source .. "</pre>" or "",
    body = parts.body,
    script = scripts and SCRIPTED:format(scripts) or "",
  })
  return filled
end

return page
