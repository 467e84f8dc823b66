-- From a tree back to text, by running a language's templates in reverse.

local core = require("plkit.core")
local display = require("plkit.text.display")
local lexicon = require("plkit.syntax.lexicon")
local spelling = require("plkit.text.spelling")
local template = require("plkit.syntax.template")
local tree = require("plkit.tree")

local printer = {}

---@class plkit.Printer
---@field language plkit.Language
---@field forms table<string, plkit.Form[]> those that can print each kind of node
---@field rule_of table<plkit.Form, string>
---@field list_of table<plkit.Form, plkit.Piece> the hole for its kind's list
---@field reach table<string, table<string, boolean>> the rules that each leads to without a token
---@field group table<string, plkit.Form> for each rule, a form that only brackets an expression
local Printer = {}
Printer.__index = Printer

---Where a node is to be printed.
---@class plkit.Slot
---@field rule string?
---@field operand_of plkit.Form?
---@field side "left"|"right"|nil
---@field after string? the rule of a list that ends right before it

---@param rule string
---@param from string
function Printer:explore(from, rule)
  if self.reach[from][rule] then return end
  self.reach[from][rule] = true
  for _, form in ipairs(self.language.rules[rule]) do
    local holes = not (form.kind or form.action) and template.holes(form.pieces)
    local inner = holes and template.rule_of(holes[1])
    if inner and #form.pieces == 1 then
      self:explore(from, inner)
    elseif inner then
      self.group[from] = self.group[from] or form
    end
  end
end

local printers = setmetatable({}, { __mode = "k" })

---@param language plkit.Language
---@return plkit.Printer
function printer.of(language)
  if printers[language] then return printers[language] end
  local self = setmetatable({ language = language, forms = {}, rule_of = {} }, Printer)
  self.reach, self.group, self.list_of = {}, {}, {}
  for _, name in ipairs(spelling.sorted_keys(language.rules)) do
    self.reach[name] = {}
    self:explore(name, name)
    for _, form in ipairs(language.rules[name]) do
      local holes = template.holes(form.pieces)
      self.rule_of[form] = holes and name
      if form.kind then
        local position = core.signature[form.kind]:find("%u")
        self.list_of[form] = position and holes[position - template.OPERANDS[form.role]]
        self.forms[form.kind] = self.forms[form.kind] or {}
        table.insert(self.forms[form.kind], form)
      end
    end
  end
  printers[language] = self
  return self
end

---The form for a kind whose list, if it has one, can have `count` items. One made for just that
---count is preferred, and otherwise the first.
---@param kind string
---@param count integer?
---@return plkit.Form?
function Printer:form_for(kind, count)
  local fitting
  for _, form in ipairs(self.forms[kind] or {}) do
    local list = count and self.list_of[form]
    local min, max = list and list.min or 1, list and list.max or 1
    if not list or count == min and count == max then return form end
    fitting = fitting or count >= min and count <= max and form or nil
  end
  return fitting
end

---@param node plkit.Node
---@return plkit.Form? form
---@return any[] values for its operands and holes
function Printer:choose(node)
  local sugar = tree.sugar[node]
  if sugar and self.rule_of[sugar.form] then return sugar.form, sugar end
  local kind, values = node.kind, { core.fields(node) }
  local list = values[core.signature[kind]:find("%u")]
  return self:form_for(kind, list and #list), values
end

---Can the form stand as an operand without taking the operator's other side for its own?
---@param form plkit.Form
---@param slot plkit.Slot
---@return boolean
local function binds_tightly(form, slot)
  local operator = slot.operand_of
  if form.role == "infix" then
    if operator.role ~= "infix" then return false end
    if form.level ~= operator.level then return form.level > operator.level end
    return form.right == operator.right and form.right == (slot.side == "right")
  end
  if form.role == "prefix" then return operator.role ~= "postfix" end
  return not template.rule_of(form.pieces[#form.pieces])
end

---@param node plkit.Node
---@param form plkit.Form
---@param slot plkit.Slot
---@return boolean
function Printer:needs_brackets(node, form, slot)
  if not self.group[slot.rule] then return false end
  local rule, first = self.rule_of[form], form.pieces[1]
  if self.language.parenthesize and node.depth > 1 then return true end
  if not self.reach[slot.rule][rule] then return node.kind ~= "Prog" end
  if slot.after and first.item and template.rule_of(first.item[1]) == slot.after then
    return true
  end
  if not slot.operand_of then return false end
  if rule ~= slot.rule and form.role ~= "form" and form.role ~= "postfix" then return true end
  if node.kind == "Num" and slot.operand_of.role == "postfix" and self.forms.Neg then
    return tostring(node[1]):find("^%-") ~= nil -- the sign would be read as an operator
  end
  return not binds_tightly(form, slot)
end

---Text to come: strings, and nodes that are still to be expanded in their slots.
---@alias plkit.Layout (string|{node: plkit.Node, slot: plkit.Slot})[]

---@param out plkit.Layout
---@param hole plkit.Piece
---@param value any
---@param after string?
local function put_hole(out, hole, value, after)
  if type(value) == "table" then value = value[1] end -- a list of one, written without a list
  if core.is_node(value) then
    out[#out + 1] = { node = value, slot = { rule = template.rule_of(hole), after = after } }
  elseif hole.name == "name" then
    out[#out + 1] = { name = value }
  else
    out[#out + 1] = (hole.format or "%s"):format(value)
  end
end

---@param out plkit.Layout
---@param pieces plkit.Piece[]
---@param values any[]
---@param next_value integer
---@return integer next_value
local function put_pieces(out, pieces, values, next_value)
  local after, skip_space = nil, false
  for i, piece in ipairs(pieces) do
    if piece.type == "token" then
      out[#out + 1], after = piece.text, nil
    elseif piece.type == "space" and not skip_space then
      out[#out + 1] = " "
    elseif piece.type == "list" then
      local items, at = values[next_value], 1
      while at <= #items do
        if at > 1 then put_pieces(out, piece.separator, {}, 1) end
        at = math.max(put_pieces(out, piece.item, items, at), at + 1)
      end
      -- An empty list leaves `{}` and `def f =`, without doubled or dangling spaces.
      local closer = pieces[i + 2] and pieces[i + 2].text
      if #items == 0 and out[#out] == " " and closer == "}" then out[#out] = nil end
      next_value, after = next_value + 1, template.rule_of(piece.item[1])
    elseif piece.type == "hole" or piece.type == "pattern" then
      put_hole(out, piece, values[next_value], after)
      next_value, after = next_value + 1, nil
    end
    skip_space = piece.type == "list" and #values[next_value - 1] == 0
  end
  return next_value
end

---A node that the language cannot write, in the notation of its constructor.
---@param node plkit.Node
---@param values any[]
---@return plkit.Layout
local function abstract_layout(node, values)
  local out = { node.kind == "Prim" and values[1].name or node.kind }
  local function put(item)
    out[#out + 1] = core.is_node(item) and { node = item, slot = {} } or tostring(item)
  end
  for i, value in ipairs(node.kind == "Prim" and values[2] or values) do
    put(i == 1 and "(" or ", ")
    put(type(value) == "table" and "List(" or value)
    for k, item in ipairs(type(value) == "table" and value or {}) do
      put(k > 1 and ", " or "")
      put(item)
    end
    put(type(value) == "table" and ")" or "")
  end
  if #out > 1 then out[#out + 1] = ")" end
  return out
end

---One level of a node's text.
---@param node plkit.Node
---@param slot plkit.Slot
---@return plkit.Layout layout
---@return boolean concrete false if the language has no syntax for the node
function Printer:layout(node, slot)
  local form, values = self:choose(node)
  if not form then return abstract_layout(node, values), false end
  local out, rule = {}, self.rule_of[form]
  local function operand(position, side)
    out[#out + 1] =
      { node = values[position], slot = { rule = rule, operand_of = form, side = side } }
  end
  local brackets = self:needs_brackets(node, form, slot) and self.group[slot.rule].pieces
  for _, piece in ipairs(brackets or { { type = "hole" } }) do
    if piece.type == "hole" then
      if form.role == "postfix" or form.role == "infix" then operand(1, "left") end
      put_pieces(out, form.pieces, values, template.OPERANDS[form.role] + 1)
      if form.role == "prefix" and out[#out]:find("[%w_]$") then out[#out + 1] = " " end
      if form.role == "prefix" or form.role == "infix" then operand(#values, "right") end
    else
      out[#out + 1] = piece.text
    end
  end
  return out, true
end

---@return plkit.Slot
function Printer:top_slot()
  return { rule = self.language.rules.expr and "expr" or self.language.start }
end

---Prints a whole tree. Unless `lenient`, it raises if the text would not read back.
---@param language plkit.Language
---@param root plkit.Node
---@param lenient boolean?
---@return string
function printer.unparse(language, root, lenient)
  local self, name_pattern = printer.of(language), lexicon.of(language).name * -1
  local out, pending = {}, { { node = root, slot = self:top_slot() } }
  while #pending > 0 do
    local item = table.remove(pending)
    if type(item) == "string" then
      out[#out + 1] = item
    elseif item.name then
      if not (lenient or name_pattern:match(item.name)) then
        error(("`%s` is not a name in %s"):format(display.excerpt(item.name, 40), language.name), 0)
      end
      out[#out + 1] = item.name
    else
      local layout, concrete = self:layout(item.node, item.slot)
      if not (concrete or lenient) then
        error(("%s has no syntax for this %s node"):format(language.name, item.node.kind), 0)
      end
      for i = #layout, 1, -1 do
        pending[#pending + 1] = layout[i]
      end
    end
  end
  return table.concat(out)
end

---Returns a function that prints any part of a tree, cut to `columns`. It remembers what it has
---printed, so printing every node of a deep tree stays linear. `replaced` gives texts to put in
---place of the node's operands.
---@param language plkit.Language
---@param columns integer
---@return fun(node: plkit.Node, replaced: table<plkit.Node, string>?): string
function printer.abridger(language, columns)
  local self, known = printer.of(language), { [true] = {}, [false] = {} }
  local remembered

  local function text_of(node, slot, replaced)
    local parts, length = self:layout(node, slot), 0
    for i, item in ipairs(parts) do
      if length > 4 * columns then
        parts[i] = ""
      elseif not item.node then
        parts[i] = item.name or item
      elseif replaced and item.node.kind == "Field" then
        parts[i] = text_of(item.node, item.slot, replaced)
      else
        parts[i] = replaced and replaced[item.node] or remembered(item.node, item.slot)
      end
      length = length + #parts[i]
    end
    return display.clip(display.clean(table.concat(parts)), columns)
  end

  function remembered(node, slot)
    local form = self:choose(node)
    local texts = known[form ~= nil and self:needs_brackets(node, form, slot)]
    texts[node] = texts[node] or text_of(node, slot)
    return texts[node]
  end

  return function(node, replaced)
    return (replaced and text_of or remembered)(node, self:top_slot(), replaced)
  end
end

return printer
