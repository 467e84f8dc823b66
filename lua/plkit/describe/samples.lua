-- Metavariables for the holes of a form. A list gets two items, or one for each sort of item.

local core = require("plkit.core")
local template = require("plkit.syntax.template")
local tree = require("plkit.tree")

local samples = {}

local MAX_DEPTH = 4

-- By a hole's name, or the last word of a token's label.
local LETTERS = { name = "x", number = "n", variable = "α", string = "s" }

---@param language plkit.Language
---@param name string
---@param seen table<string, boolean>?
---@return boolean
function samples.gives_expressions(language, name, seen)
  seen = seen or {}
  if seen[name] then return false end
  seen[name] = true
  for _, form in ipairs(language.rules[name]) do
    if form.eval or form.kind and not core.kinds[form.kind].is_part then return true end
    if form.passes and samples.gives_expressions(language, form.passes, seen) then return true end
  end
  return name == "expr"
end

---@param draft plkit.Draft
---@return plkit.Node
function samples.expression(draft)
  return draft:opaque(core.ast.Id(draft:fresh("e")))
end

---@param draft plkit.Draft
---@param text string plain
---@return plkit.Node type that shows as the text
function samples.type(draft, text)
  return draft:opaque(tree.close({ name = text, is_tree = true }, {}))
end

---Is it a rule of neither expressions nor types, such as that of definitions?
---@param language plkit.Language
---@param name string
---@return boolean
local function is_part(language, name)
  return not samples.gives_expressions(language, name) and language.rules[name].label ~= "a type"
end

local holes_of

---@param draft plkit.Draft
---@param name string of a rule
---@param index integer which of its forms to take, if it is a rule of parts
---@param depth integer
---@return plkit.Node
local function of_rule(draft, name, index, depth)
  local language = draft.language
  local rule = language.rules[name]
  if samples.gives_expressions(language, name) then return samples.expression(draft) end
  if not is_part(language, name) or depth > MAX_DEPTH then
    return samples.type(draft, draft:fresh("τ"))
  end
  local form = rule[(index - 1) % #rule + 1]
  local holes = holes_of(draft, form, name, depth + 1)
  return form.passes and holes[1] or tree.close(form.direct or form, holes)
end

---@param draft plkit.Draft
---@param piece plkit.Piece
---@param index integer
---@param depth integer
---@return any
local function of_piece(draft, piece, index, depth)
  local rule = template.rule_of(piece)
  if rule then return of_rule(draft, rule, index, depth) end
  if piece.type ~= "list" then
    draft.has_literal = draft.has_literal or piece.name ~= "name" and depth == 1
    local letter = LETTERS[piece.name or (piece.label or ""):match("%a+$")] or "i"
    return draft:opaque(draft:fresh(letter))
  end
  -- Only the form's own options are worth a rule each.
  if piece.before and depth == 1 and draft.path:choose(2) == 1 then return {} end
  local items, sort = {}, template.rule_of(piece.item[1])
  local forms = sort and is_part(draft.language, sort) and #draft.language.rules[sort] or 1
  local count =
    math.min(math.max(piece.min, depth == 1 and math.max(draft.items, forms) or 1), piece.max)
  for i = 1, count do
    for _, hole in ipairs(template.holes(piece.item)) do
      table.insert(items, of_piece(draft, hole, i, depth))
    end
  end
  draft.path.symbols[items] = piece.max > 2 and "list" or nil
  return items
end

---@param draft plkit.Draft
---@param form plkit.Form
---@param rule string that has it
---@param depth integer
---@return any[]
function holes_of(draft, form, rule, depth)
  local holes = {}
  local function operand()
    table.insert(holes, of_rule(draft, rule, 1, depth + 1))
  end
  if form.role == "infix" or form.role == "postfix" then operand() end
  for _, piece in ipairs(assert(template.holes(form.pieces))) do
    local names_function = #holes == 0 and piece.name == "name" and form.pieces[1].text == "def"
    table.insert(
      holes,
      names_function and draft:opaque(draft:fresh("f")) or of_piece(draft, piece, 1, depth)
    )
  end
  if form.role == "infix" or form.role == "prefix" then operand() end
  return holes
end

---@param draft plkit.Draft
---@param form plkit.Form
---@return any[] holes with its operands, as its rules get them
function samples.holes(draft, form)
  for name, rule in pairs(draft.language.rules) do
    for _, other in ipairs(rule) do
      if other == form then return holes_of(draft, form, name, 1) end
    end
  end
  error("the form is not the language's")
end

return samples
