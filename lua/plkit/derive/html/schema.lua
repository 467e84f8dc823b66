-- One rule of a language's description, as HTML.

local page = require("plkit.derive.html.page")

local INFERENCE = '<div class="schema inference"><div class="above">%s</div>'
  .. '<div class="conclusion"><span>%s</span></div><div class="rule">%s</div></div>'
local LINE = '<div class="schema">%s<span class="rule">%s</span>%s</div>'

---@param schema plkit.Schema
---@return string
return function(schema)
  local name = page.escape(schema.name)
  if schema.equation then return LINE:format(page.markup(schema.equation), name, "") end
  if schema.source then
    local source = "<pre>" .. page.escape(schema.source) .. "</pre>"
    return LINE:format(page.markup(schema.heading), name, source)
  end
  local above = {}
  for i, premise in ipairs(schema.premises) do
    above[i] = "<div>" .. page.markup(premise) .. "</div>"
  end
  return INFERENCE:format(table.concat(above), page.markup(schema.conclusion), name)
end
