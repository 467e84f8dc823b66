-- The page for an exercise. It holds the whole derivation, which quiz.js uncovers step by step.

local exercise = require("plkit.derive.exercise")
local page = require("plkit.derive.html.page")
local schema = require("plkit.derive.html.schema")
local spelling = require("plkit.text.spelling")

local PANEL = [[
<section id="panel" data-noun="%s">
<div id="premises"></div>
<p id="goal"></p>
<p id="prompt" class="words"></p>
<div id="rules" role="group" aria-labelledby="prompt">%s</div>
<div id="answer"><span id="blanks"></span>
<button id="check">Check</button><button id="none">It has no %s</button></div>
<p id="verdict" class="words" role="status"></p>
<div id="rule"></div>
<p><button id="reveal">Show me this step</button><button id="again">Start again</button></p>
</section>
]]

local INPUT =
  '<input type="text" aria-labelledby="prompt" autocapitalize="off" spellcheck="false" %s="%s">'

local ILL_TYPED = "An ill-typed program does not run, so this is its typing derivation."

---@param blank plkit.Blank
---@return string
local function draw_blank(blank)
  if not blank.choices then return INPUT:format('size="4" data-answer', blank.answer) end
  local options = table.concat(blank.choices, "</option><option>")
  local format =
    '<select aria-label="Which one" data-answer="%s"><option>?</option><option>%s</option></select>'
  return format:format(blank.answer, options)
end

---The fields in which to answer, which the script moves to the panel when their turn comes.
---@param question plkit.Question
---@return string?
local function draw_fields(question)
  local fields = {}
  for i, part in ipairs(question.cloze or {}) do
    fields[i] = type(part) == "string" and page.markup(part) or draw_blank(part)
  end
  if question.typed or question.fails then
    local answers = page.escape(table.concat(question.typed or {}, "\n"))
    fields[1] = INPUT:format("data-answers", answers)
  end
  return fields[1] and table.concat(fields)
end

---@param out string[]
---@param node plkit.Judgement
---@param task plkit.Exercise
---@param ranges table<plkit.Node, integer[]>
local function put_inference(out, node, task, ranges)
  local function put(format, ...)
    out[#out + 1] = format:format(...)
  end
  local question = task.questions[node]
  put(
    '<div class="inference%s%s"',
    question.is_aside and " aside" or "",
    node.stuck and " stuck" or ""
  )
  if question.rules then
    put(' data-asks-rule="%s"', page.escape(table.concat(question.rules, "\n")))
  end
  if question.fails then put(" data-fails") end
  if ranges[node.node] then put(' data-from="%d" data-to="%d"', table.unpack(ranges[node.node])) end
  put('><div class="above">')
  for _, premise in ipairs(node.premises) do
    put_inference(out, premise, task, ranges)
  end
  if #node.conditions > 0 then
    put(
      '<div class="conditions aside">[%s]</div>',
      page.with_names(table.concat(node.conditions, ", "))
    )
  end
  if node.stuck then
    put('<div class="reason aside words">✗ %s</div>', page.escape(node.stuck))
  end

  put('</div><div class="conclusion"><span>')
  if node.context then
    put('<span class="context">%s</span> ⊢ ', page.with_names(node.context))
  end
  put('<span class="subject">%s</span>', page.with_names(node.subject))
  if node.relation then
    put(
      ' %s <span class="outcome">%s</span>',
      page.markup(node.relation),
      page.with_names(node.outcome)
    )
  end
  put('</span></div><div class="rule">%s</div>', page.escape(node.rule))
  if question.sugar then put('<div class="sugar" hidden>%s</div>', page.markup(question.sugar)) end
  local fields = draw_fields(question)
  if fields then put('<div class="fields" hidden>%s</div>', fields) end
  put("</div>\n")
end

---@param rules plkit.Choice[]
---@return string buttons
---@return string schemas for the script to show on demand
local function draw_rules(rules)
  local buttons, schemas = {}, {}
  for i, rule in ipairs(rules) do
    local name, forms = page.escape(rule.name), spelling.sorted_keys(rule.forms)
    buttons[i] = ('<button data-forms="%s">%s</button>'):format(
      page.escape(table.concat(forms, "\n")),
      name
    )
    for _, drawn in ipairs(rule.schemas) do
      schemas[#schemas + 1] = ('<div data-rule="%s">%s</div>\n'):format(name, schema(drawn))
    end
  end
  return table.concat(buttons), "<div hidden>" .. table.concat(schemas) .. "</div>"
end

---@param drawing plkit.Figure
---@param opts plkit.DeriveOptions
---@return string
return function(drawing, opts)
  local task, noun = exercise.new(drawing), drawing.is_typing and "type" or "value"
  local source, ranges = page.source(drawing.program, drawing.all)
  local buttons, schemas = draw_rules(task.rules)
  local out = { PANEL:format(noun, buttons, noun), '<main><div class="part">' }
  if drawing.is_typing and not opts.types then
    table.insert(out, 1, '<p class="remark">' .. ILL_TYPED .. "</p>")
  end
  put_inference(out, drawing.all[1], task, ranges)
  return page.assemble {
    title = ("%s: practise a %s"):format(drawing.program.language.name:upper(), drawing.title),
    hint = "Build the tree from its root. Point at a name for its meaning.",
    source = source,
    styles = { "inference.css", "quiz.css" },
    body = table.concat(out) .. "</div></main>\n" .. page.legend(drawing.legend, {}) .. schemas,
    scripts = { "marking.js", "quiz.js" },
  }
end
