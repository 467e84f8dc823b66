-- Templates, which say once how a form is both read and printed: "{ val $name = $expr; $expr }".

local template = {}

---@class plkit.Piece
---@field type "token"|"space"|"hole"|"list"|"pattern"|"unless"
---@field text string? of a token, or of the token that `unless` forbids
---@field name string? of a hole: "name", "number" or a rule
---@field item plkit.Piece[]? of a list, as are the next three
---@field separator plkit.Piece[]?
---@field min integer?
---@field max number?
---@field pattern userdata? an LPeg pattern
---@field label string? what errors call the pattern
---@field format string? how its capture is printed

local LEXEMES = {
  { "^%$([%a_][%w_]*)", "hole" },
  { "^(%s+)", "space" },
  { "^([%w_]+)", "token" },
  { "^([(){}%[%],;])", "token" },
  { "^(.[^%w_%s$(){}%[%],;]*)", "token" },
}

---Appends a template's pieces. Each word, bracket, comma and semicolon is a token, and so is each
---run of other symbols.
---@param text string
---@param pieces plkit.Piece[]
---@return plkit.Piece[] pieces
function template.split(text, pieces)
  local at = 1
  while at <= #text do
    for _, lexeme in ipairs(LEXEMES) do
      local _, last, found = text:find(lexeme[1], at)
      if last then
        local key = lexeme[2] == "hole" and "name" or "text"
        pieces[#pieces + 1], at = { type = lexeme[2], [key] = found }, last + 1
        break
      end
    end
  end
  return pieces
end

---Visits every piece, those inside lists too.
---@param pieces plkit.Piece[]
---@param visit fun(piece: plkit.Piece)
function template.each(pieces, visit)
  for _, piece in ipairs(pieces) do
    visit(piece)
    if piece.type == "list" then
      template.each(piece.item, visit)
      template.each(piece.separator, visit)
    end
  end
end

---@param piece plkit.Piece?
---@return string? rule the rule that the piece is a hole for
function template.rule_of(piece)
  local name = piece and piece.type == "hole" and piece.name
  return name ~= "name" and name ~= "number" and name or nil
end

---The pieces that give the action a value each.
---@param pieces plkit.Piece[]
---@return plkit.Piece[]? holes nil if a pattern without a format hides their number
function template.holes(pieces)
  local holes = {}
  for _, piece in ipairs(pieces) do
    if piece.type == "pattern" and not piece.format then return nil end
    if piece.type == "hole" or piece.type == "list" or piece.type == "pattern" then
      holes[#holes + 1] = piece
    end
  end
  return holes
end

-- How many of an action's arguments are operands, which no hole stands for.
template.OPERANDS = { form = 0, prefix = 1, postfix = 1, infix = 2 }

return template
