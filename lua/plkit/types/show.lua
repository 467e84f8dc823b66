-- A type as the course shows it: as it is written, unless the language's `types.show` says otherwise.

local display = require("plkit.text.display")
local layouts_of = require("plkit.syntax.layout")
local printer = require("plkit.syntax.printer")
local terms = require("plkit.types.terms")
local tree = require("plkit.tree")

---@param language plkit.Language
---@param root plkit.Node
---@return string
return function(language, root)
  local layouts, own, known = layouts_of(language), language.types.show, {}
  local show_in

  ---A type, or a list of types and names with commas between them.
  local function show(part)
    if type(part) ~= "table" then return type(part) == "userdata" and show_in(part, {}) or part end
    local texts = {}
    for i, item in ipairs(part) do
      texts[i] = show(item)
    end
    return table.concat(texts, ", ")
  end

  function show_in(t, slot)
    t = tree.meaning(t)
    local head, parts = terms.open(t)
    if head.name == "?" then return display.indexed("α", parts[1]) end
    if own[head.name] then
      known[t] = known[t] or own[head.name](show, table.unpack(parts))
      if type(known[t]) ~= "string" then
        local info = debug.getinfo(own[head.name], "S")
        local format = "%s:%d: `types.show.%s` must return a string"
        error(format:format(info.short_src, info.linedefined, head.name), 0)
      end
      local form = layouts:choose(t)
      local wrappers = form and layouts:wrappers(t, form, slot) or {}
      return wrappers[1] and "(" .. known[t] .. ")" or known[t]
    end
    local texts = layouts:layout(t, slot)
    for i, item in ipairs(texts) do
      texts[i] = item.node and show_in(item.node, item.slot) or item.name or item
    end
    return printer.join(texts)
  end

  return show(terms.checked(root))
end
