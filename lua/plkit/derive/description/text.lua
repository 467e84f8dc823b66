-- A language's description for a terminal.

local display = require("plkit.text.display")
local layout = require("plkit.derive.description.layout")
local new_sheet = require("plkit.derive.sheet")
local rich = require("plkit.derive.rich")

local MARGIN = "  "

---@param text string rich
---@return string
local function trimmed(text)
  return (rich.plain(text):gsub(" +$", ""))
end

---@param sheet plkit.Sheet
---@param title string
local function put_title(sheet, title)
  sheet:skip()
  sheet:put("", "", rich.words(title), "bold")
end

---@param sheet plkit.Sheet
---@param notes string[]
local function put_notes(sheet, notes)
  if #notes > 0 then sheet:skip() end
  for _, note in ipairs(notes) do
    sheet:put(MARGIN, MARGIN, rich.words(note))
  end
end

---@param sheet plkit.Sheet
---@param source string
---@param indent string
local function put_listing(sheet, source, indent)
  for _, line in ipairs(layout.listing(source, sheet.width - #indent)) do
    sheet[#sheet + 1] = trimmed(indent .. line)
  end
end

---@param sheet plkit.Sheet
---@param grammar {rule: string, alternatives: string[]}[]
local function put_grammar(sheet, grammar)
  local names, widest = {}, 0
  for i, production in ipairs(grammar) do
    names[i] = display.excerpt(production.rule, sheet.width // 4)
    widest = math.max(widest, display.width(names[i]))
  end
  local blank = MARGIN .. (" "):rep(widest)
  for i, production in ipairs(grammar) do
    local first = MARGIN .. (" "):rep(widest - display.width(names[i])) .. names[i] .. " ::= "
    for at, alternative in ipairs(production.alternatives) do
      sheet:put(at == 1 and first or blank .. "   | ", blank .. "     ", alternative)
    end
  end
end

---@param sheet plkit.Sheet
---@param schema plkit.Schema
---@param label string
---@param room integer
local function put_inference(sheet, schema, label, room)
  local lines, widest = {}, 0
  for i, row in ipairs(layout.above(schema, room)) do
    lines[i] = table.concat(row, (" "):rep(layout.GAP))
  end
  local bar_at, below = #lines + 1, rich.wrap(schema.conclusion, room)
  table.move(below, 1, #below, bar_at, lines)
  for i, line in ipairs(lines) do
    lines[i] = trimmed(line)
    widest = math.max(widest, display.width(lines[i]))
  end
  for i, line in ipairs(lines) do
    if i == bar_at then sheet[#sheet + 1] = MARGIN .. ("─"):rep(widest) .. " " .. label end
    sheet[#sheet + 1] = MARGIN .. (" "):rep((widest - display.width(line)) // 2) .. line
  end
end

---@param sheet plkit.Sheet
---@param schema plkit.Schema
local function put_schema(sheet, schema)
  local name = "[" .. display.excerpt(schema.name, sheet.width // 2 - 4) .. "]"
  local label, room = sheet.paint("blue", name), sheet.width - display.width(MARGIN .. name) - 1
  if schema.conclusion then return put_inference(sheet, schema, label, room) end
  for i, line in ipairs(rich.wrap(schema.equation or schema.heading, room - 1)) do
    if i == 1 then
      sheet[#sheet + 1] = MARGIN .. trimmed(line) .. "  " .. label
    else
      sheet[#sheet + 1] = MARGIN .. MARGIN .. trimmed(line)
    end
  end
  if schema.source then put_listing(sheet, schema.source, MARGIN .. MARGIN) end
end

---@param description plkit.Description
---@param opts plkit.DescribeOptions
---@return string
return function(description, opts)
  local sheet, example = new_sheet(opts), description.example
  sheet:put("", "", rich.words(description.language.name:upper()), "bold")
  put_title(sheet, "Grammar")
  sheet:skip()
  put_grammar(sheet, description.grammar)
  put_notes(sheet, description.notes)
  for _, section in ipairs(description.sections) do
    put_title(sheet, section.title)
    for i, schema in ipairs(section.schemas) do
      local previous = section.schemas[i - 1]
      if not (schema.equation and previous and previous.equation) then sheet:skip() end
      put_schema(sheet, schema)
    end
    put_notes(sheet, section.notes)
  end
  if example then
    put_title(sheet, "Example")
    sheet:skip()
    put_listing(sheet, example.src, MARGIN)
    sheet:put(MARGIN .. "⇒ ", MARGIN .. "  ", rich.code(example.result))
  end
  return sheet:text()
end
