-- The page for a language's description.

local draw_schema = require("plkit.derive.html.schema")
local page = require("plkit.derive.html.page")

local PRODUCTION = '<tr><th>%s</th><td class="sign">%s</td><td>%s</td></tr>'

---@param out string[]
---@param notes string[]
local function put_notes(out, notes)
  for _, note in ipairs(notes) do
    out[#out + 1] = '<p class="words">' .. page.escape(note) .. "</p>"
  end
end

---@param out string[]
---@param grammar {rule: string, alternatives: string[]}[]
local function put_grammar(out, grammar)
  out[#out + 1] = '<h2>Grammar</h2><table class="grammar">'
  for _, production in ipairs(grammar) do
    for i, alternative in ipairs(production.alternatives) do
      local rule, sign = i == 1 and page.escape(production.rule) or "", i == 1 and "::=" or "|"
      out[#out + 1] = PRODUCTION:format(rule, sign, page.markup(alternative))
    end
  end
  out[#out + 1] = "</table>"
end

---@param description plkit.Description
---@return string
return function(description)
  local out, example = { "<main>" }, description.example
  put_grammar(out, description.grammar)
  put_notes(out, description.notes)
  for _, section in ipairs(description.sections) do
    out[#out + 1] = "<h2>" .. page.escape(section.title) .. '</h2><div class="schemas">'
    for _, schema in ipairs(section.schemas) do
      out[#out + 1] = draw_schema(schema)
    end
    out[#out + 1] = "</div>"
    put_notes(out, section.notes)
  end
  if example then
    out[#out + 1] = "<h2>Example</h2><pre>" .. page.escape(example.src) .. "</pre>"
    out[#out + 1] = "<p>⇒ <code>" .. page.escape(example.result) .. "</code></p>"
  end
  return page.assemble {
    title = description.language.name:upper(),
    styles = { "inference.css", "description.css" },
    body = table.concat(out, "\n") .. "\n</main>",
  }
end
