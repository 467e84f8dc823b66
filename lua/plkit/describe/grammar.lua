-- A language's grammar, as it is read.

local display = require("plkit.text.display")
local notation = require("plkit.syntax.notation")
local rich = require("plkit.derive.rich")
local spelling = require("plkit.text.spelling")
local template = require("plkit.syntax.template")

local grammar = {}

---@param language plkit.Language
---@return string[] rules that a program can use, each after the first that uses it
function grammar.rules(language)
  local order, seen = { language.start }, { [language.start] = true }
  for _, name in ipairs(order) do
    for _, form in ipairs(language.rules[name]) do
      template.each(form.pieces, function(piece)
        local used = template.rule_of(piece)
        if used and not seen[used] then
          order[#order + 1], seen[used] = used, true
        end
      end)
    end
  end
  return order
end

---@param form plkit.Form
---@param rule string
---@return string rich
local function alternative(form, rule)
  local parts, tokens = {}, ""
  for _, symbol in ipairs(notation.symbols(form, rule)) do
    local text = symbol.text
    if symbol.role == "token" then
      tokens = tokens .. text
    else
      local is_word = symbol.role == "hole" and #text > 1
      parts[#parts + 1] = (tokens ~= "" and rich.code(tokens) or "")
        .. (is_word and rich.words(text) or text)
      tokens = ""
    end
  end
  return table.concat(parts) .. (tokens ~= "" and rich.code(tokens) or "")
end

---@param language plkit.Language
---@return {rule: string, alternatives: string[]}[]
function grammar.productions(language)
  local productions = {}
  for i, name in ipairs(grammar.rules(language)) do
    productions[i] = { rule = notation.letter(name), alternatives = {} }
    for k, form in ipairs(language.rules[name]) do
      productions[i].alternatives[k] = alternative(form, name)
    end
  end
  return productions
end

---@param rule plkit.Rule
---@return string? levels of its infix and prefix operators, the loosest first
local function precedence(rule)
  local levels, order = {}, {}
  for _, form in ipairs(rule) do
    if form.role == "infix" or form.role == "prefix" then
      local level, symbol = form.level or math.huge, ""
      if not levels[level] then
        levels[level], order[#order + 1] = {}, level
      end
      template.each(form.pieces, function(piece)
        symbol = symbol .. (piece.type == "token" and piece.text or "")
      end)
      local side = form.role == "prefix" and " (prefix)" or form.right and " (to the right)" or ""
      table.insert(levels[level], symbol .. side)
    end
  end
  table.sort(order)
  for i, level in ipairs(order) do
    order[i] = table.concat(levels[level], " ")
  end
  local text = table.concat(order, ", then ")
  if #order < 2 and not text:find("%(to the right") then return nil end -- nothing to tell
  return text
end

---@param language plkit.Language
---@param productions {rule: string, alternatives: string[]}[]
---@return string[]
function grammar.notes(language, productions)
  local notes, all = {}, ""
  for _, production in ipairs(productions) do
    all = all .. table.concat(production.alternatives)
  end
  notes[1] =
    "x is a name and n an integer. Of alternatives that start alike, the first that fits is taken."
  if all:find("…") then notes[#notes + 1] = "… stands for any number more, or none." end
  if all:find("⟦") then notes[#notes + 1] = "What is between ⟦ and ⟧ may be left out." end
  local roles = {}
  for _, name in ipairs(grammar.rules(language)) do
    for _, form in ipairs(language.rules[name]) do
      roles[form.role] = true
    end
    local levels = precedence(language.rules[name])
    if levels then
      local format = "Operators of %s, from the loosest: %s."
      notes[#notes + 1] = format:format(notation.letter(name), levels)
    end
  end
  if roles.infix then
    notes[#notes + 1] = "An infix operator groups to the left, unless it is marked."
  end
  if roles.postfix and (roles.infix or roles.prefix) then
    notes[#notes + 1] =
      "A call, or any other form that follows its operand, binds tighter than an operator."
  end
  local keywords = spelling.sorted_keys(language.keywords)
  if keywords[1] then
    notes[#notes + 1] = "Not names: " .. display.enumerate(keywords, "and") .. "."
  end
  return notes
end

return grammar
