-- Templates, which say once how a form is both read and printed: "{ val $name = $expr; $expr }".

local template = {}

---@class plkit.Piece
---@field type "token"|"space"|"gap"|"hole"|"list"|"pattern"|"unless"
---@field text string? of a token, or of the token that `unless` forbids
---@field name string? of a hole: "name", "number" or a rule
---@field item plkit.Piece[]? of a list, as are the next three
---@field separator plkit.Piece[]?
---@field min integer?
---@field max number?
---@field before plkit.Piece[]? of a list that may be left out: the tokens on its two sides
---@field after plkit.Piece[]?
---@field least integer? the items that such a list has if it is there
---@field optional boolean? of a token that may be left out, though it is always printed
---@field pattern userdata? an LPeg pattern
---@field label string? what errors call the pattern
---@field write (fun(value: any): string)? prints its capture
---@field examples any[]? of that capture

-- Parts of patterns for [sets]. Lua's own %w, %a and %s would change with the locale.
local LETTER, SPACE = "A-Za-z_", " \t-\r"
local WORD = LETTER .. "0-9"

local LEXEMES = {
  { "^(%$_)%f[^" .. WORD .. "]", "gap" },
  { "^%$([" .. LETTER .. "][" .. WORD .. "]*)", "hole" },
  { "^([" .. SPACE .. "]+)", "space" },
  { "^([" .. WORD .. "]+)", "token" },
  { "^([(){}%[%],;])", "token" },
  { "^(.[^" .. WORD .. SPACE .. "$(){}%[%],;]*)", "token" },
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

---@param value any
---@return boolean
function template.is_piece(value)
  return type(value) == "table" and type(value.type) == "string"
end

---Does it have no token of its own?
---@param pieces plkit.Piece[]
---@return boolean
function template.is_bare(pieces)
  for _, piece in ipairs(pieces) do
    if piece.type == "token" then return false end
  end
  return true
end

---@param pieces plkit.Piece[]
---@param from integer? 1 by default
---@return string? token if that is what comes first, apart from spaces
function template.first_token(pieces, from)
  local piece = pieces[from or 1]
  if piece and piece.type == "space" then return template.first_token(pieces, (from or 1) + 1) end
  return piece and piece.type == "token" and piece.text or nil
end

---Visits every piece, those inside lists too.
---@param pieces plkit.Piece[]
---@param visit fun(piece: plkit.Piece)
function template.each(pieces, visit)
  for _, piece in ipairs(pieces) do
    visit(piece)
    if piece.type == "list" then
      template.each(piece.before or {}, visit)
      template.each(piece.item, visit)
      template.each(piece.separator, visit)
      template.each(piece.after or {}, visit)
    end
  end
end

---The first word of a form, if that comes before one of its pieces.
---@param form plkit.Form
---@param piece plkit.Piece
---@return string?
function template.keyword_before(form, piece)
  local word, is_before = nil, true
  template.each(form.pieces, function(other)
    is_before = is_before and other ~= piece
    if is_before and other.type == "token" then
      word = word or other.text:match("^[" .. LETTER .. "].*")
    end
  end)
  return word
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
    if piece.type == "pattern" and not piece.write then return nil end
    if piece.type == "hole" or piece.type == "list" or piece.type == "pattern" then
      holes[#holes + 1] = piece
    end
  end
  return holes
end

---@param pieces plkit.Piece[]
---@return boolean printable false if there is a pattern without a format, even inside a list
function template.is_printable(pieces)
  local printable = true
  template.each(pieces, function(piece)
    printable = printable and not (piece.type == "pattern" and not piece.write)
  end)
  return printable
end

-- How many of an action's arguments are operands, which no hole stands for.
template.OPERANDS = { form = 0, prefix = 1, postfix = 1, infix = 2 }

return template
