-- A form as a handout's grammar writes it: `{ val x = e; e }`, or `e(e, …, e)`.

local notation = {}

---@class plkit.Symbol
---@field text string
---@field is_option boolean? of a mark: is it for `kit.optional`, and not a list that may be empty?
---@field role "token"|"hole"|"mark" a mark is the notation's own: `…`, or what sets off an option

local LETTERS = { name = "x", number = "n", expr = "e", type = "T" }

---@param rule string or "name" or "number"
---@return string
function notation.letter(rule)
  return LETTERS[rule] or rule
end

---@param form plkit.Form
---@param rule string that has it
---@return plkit.Symbol[]
function notation.symbols(form, rule)
  local symbols, add_all = {}, nil
  local function add(text, role)
    symbols[#symbols + 1] = { text = text, role = role }
  end
  local function add_list(list)
    local is_optional = list.min == 0
    local least = math.max(list.least or list.min, 1)
    if is_optional then
      add("⟦", "mark")
      symbols[#symbols].is_option = list.before ~= nil
    end
    add_all(list.before or {})
    for i = 1, least do
      add_all(i > 1 and list.separator or {})
      add_all(list.item)
    end
    if list.max > least then
      add_all(list.separator)
      add("…", "mark")
    end
    add_all(list.after or {})
    if is_optional then add("⟧", "mark") end
  end
  function add_all(pieces)
    for _, piece in ipairs(pieces) do
      if piece.type == "list" then add_list(piece) end
      if piece.type == "hole" then add(notation.letter(piece.name), "hole") end
      if piece.type == "pattern" then add("⟨" .. (piece.label or "text") .. "⟩", "hole") end
      local is_blank = piece.type == "space" or piece.type == "gap"
      if is_blank and (symbols[#symbols] or {}).text ~= " " then add(" ", "token") end
      if piece.type == "token" then
        if piece.optional then add("⟦", "mark") end
        add(piece.text, "token")
        if piece.optional then add("⟧", "mark") end
      end
    end
  end

  if form.role == "infix" or form.role == "postfix" then add(notation.letter(rule), "hole") end
  add_all(form.pieces)
  if form.role == "infix" or form.role == "prefix" then add(notation.letter(rule), "hole") end
  return symbols
end

---The form in a line of text, for a hint. All expressions are `e`, and options are left out.
---@param language plkit.Language
---@param form plkit.Form
---@param is_part boolean? is it being written inside another?
---@return string
function notation.shape(language, form, is_part)
  local words, symbols, is_option = {}, notation.symbols(form, "expr"), false
  for i, symbol in ipairs(symbols) do
    local word, rule = symbol.text, symbol.role == "hole" and language.rules[symbol.text]
    if rule and rule.label == "an expression" then
      word = "e"
    elseif rule and #rule == 1 and not is_part then
      word = notation.shape(language, rule[1], true)
    elseif word == "x" and symbol.role == "hole" and i == 3 and symbols[1].text == "def" then
      word = "f"
    end
    is_option = is_option or symbol.is_option
    if not (is_option or symbol.role == "mark" and word ~= "…") then words[#words + 1] = word end
    is_option = is_option and symbol.text ~= "⟧"
  end
  return table.concat(words)
end

return notation
