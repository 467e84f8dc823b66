-- One level of a node's text: which form writes it, and in what brackets.

local core = require("plkit.core")
local spelling = require("plkit.text.spelling")
local template = require("plkit.syntax.template")
local tree = require("plkit.tree")

---@class plkit.Layouts
---@field language plkit.Language
---@field forms table<string, plkit.Form[]> those that can print each kind of node
---@field rule_of table<plkit.Form, string> for each form that can be printed
---@field trees table<string, plkit.Form> those of the language's own sorts, by name
---@field list_of table<plkit.Form, plkit.Piece> the hole for its kind's list
---@field longest_list integer past which all lengths of a list are alike to those forms
---@field chosen table the answers of Layouts:form_for
---@field routes table<string, table<string, plkit.Form[]>> see Layouts:route
---@field open table<string, boolean> see Layouts:is_open
local Layouts = {}
Layouts.__index = Layouts

---Where a node is to be printed.
---@class plkit.Slot
---@field rule string?
---@field operand_of plkit.Form?
---@field side "left"|"right"|nil
---@field after string? the rule of a list that ends right before it

---Text to come: strings, names, and nodes that are still to be laid out in their slots.
---@alias plkit.Layout (string|{name: string}|{node: plkit.Node, slot: plkit.Slot})[]

-- For each kind that has a list, which argument that is.
local LIST_AT = {}
for kind, description in pairs(core.kinds) do
  LIST_AT[kind] = description.signature:find("%u")
end

local ENCLOSED, NONE = " in brackets", {}

---@param form plkit.Form
---@return boolean
local function encloses(form)
  return form.pieces[1].type == "token" and form.pieces[#form.pieces].type == "token"
end

---Finds the routes from one rule, those with the fewest tokens first, and of those, parentheses.
---@param from string
---@return table<string, plkit.Form[]>
function Layouts:explore(from)
  local routes, layer = {}, { { rule = from, route = {} } }
  while #layer > 0 do
    local longer, parenthesized = {}, 0 -- the next layer, and how many at its front add a `(`
    local function visit(at)
      local key = at.enclosed and at.rule .. ENCLOSED or at.rule
      if routes[key] then return end
      routes[key] = at.route
      for _, form in ipairs(self.language.rules[at.rule]) do
        if form.passes and template.is_bare(form.pieces) then
          visit { rule = form.passes, route = at.route, enclosed = at.enclosed }
        elseif form.passes and self.rule_of[form] and form.role == "form" then
          local route = table.move(at.route, 1, #at.route, 1, { [#at.route + 1] = form })
          local step =
            { rule = form.passes, route = route, enclosed = at.enclosed or encloses(form) }
          if form.pieces[1].text == "(" then
            parenthesized = parenthesized + 1
            table.insert(longer, parenthesized, step)
          else
            table.insert(longer, step)
          end
        end
      end
    end
    for _, at in ipairs(layer) do
      visit(at)
    end
    layer = longer
  end
  return routes
end

---The forms, outermost first, that must be written around one of rule `to` for it to stand where
---`from` is wanted. They only pass their hole on, as parentheses do.
---@param from string
---@param to string
---@param enclosed boolean? must they put tokens on both its sides?
---@return plkit.Form[]? route nil if it cannot stand there
function Layouts:route(from, to, enclosed)
  self.routes[from] = self.routes[from] or self:explore(from)
  local routes = self.routes[from]
  return not enclosed and routes[to] or routes[to .. ENCLOSED]
end

---Could a form that ends so take in an operator that follows it?
---@param piece plkit.Piece
---@return boolean
function Layouts:is_open(piece)
  if piece.after and piece.after[1] then return false end
  if piece.type == "list" then return self:is_open(piece.item[#piece.item]) end
  local rule = template.rule_of(piece)
  if rule and self.open[rule] == nil then
    self.open[rule] = true -- if it comes back to itself
    local open = false
    for _, form in ipairs(self.language.rules[rule]) do
      open = open or form.role ~= "form" or self:is_open(form.pieces[#form.pieces])
    end
    self.open[rule] = open
  end
  return self.open[rule] or false
end

---The form for a kind whose list, if it has one, can have `count` items. It is the one that stands
---most easily where `rule` is wanted; of those, one made for just that count, or else the first.
---@param kind string
---@param count integer?
---@param rule string?
---@return plkit.Form?
function Layouts:form_for(kind, count, rule)
  local by_rule = self.chosen[kind] or {}
  local by_count = by_rule[rule or ""] or {}
  local key = count and math.min(count, self.longest_list + 1) or -1
  if by_count[key] == nil then
    self.chosen[kind], by_rule[rule or ""] = by_rule, by_count
    by_count[key] = self:best_form(kind, count, rule) or false
  end
  return by_count[key] or nil
end

---@param kind string
---@param count integer?
---@param rule string?
---@return plkit.Form?
function Layouts:best_form(kind, count, rule)
  local best, least = nil, math.huge
  for _, form in ipairs(self.forms[kind] or {}) do
    local list = count and self.list_of[form]
    local min, max = list and list.min or 1, list and list.max or 1
    if not list or count >= min and count <= max then
      local route = rule and self:route(rule, self.rule_of[form])
      local cost = route and math.min(#route, 1) or 2
      if list and min ~= max then cost = cost + 0.5 end
      if cost < least then
        best, least = form, cost
      end
    end
  end
  return best
end

---Sugar that the language cannot write is printed as what it means.
---@param node plkit.Node
---@param rule string?
---@return plkit.Form? form
---@return any[] values for its operands and holes
function Layouts:choose(node, rule)
  local form, holes, meaning = core.written(node)
  while form and not self.rule_of[form] and core.is_node(meaning) do
    form, holes, meaning = core.written(meaning)
  end
  if form and form.is_tree and not self.rule_of[form] then return self.trees[form.name], holes end
  if form then return self.rule_of[form] and form, holes end
  local kind, values = node.kind, { core.fields(node) }
  local list = values[LIST_AT[kind]]
  return self:form_for(kind, list and #list, rule), values
end

---Can the form stand as an operand without taking the operator's other side for its own?
---@param form plkit.Form
---@param slot plkit.Slot
---@return boolean
function Layouts:binds_tightly(form, slot)
  local operator = slot.operand_of
  local own, outer = form.level or math.huge, operator.level or math.huge
  if form.role == "form" or form.role == "postfix" then
    local is_loose = form.level and (own < outer or own == outer and slot.side == "right")
    return not (is_loose or self:is_open(form.pieces[#form.pieces]))
  end
  if self.rule_of[form] ~= slot.rule then return true end -- it is an operand all by itself
  if operator.role == "postfix" then return own > outer end
  if own ~= outer or form.role == "prefix" then return own >= outer end
  return operator.role == "infix"
    and form.right == operator.right
    and form.right == (slot.side == "right")
end

---@param node plkit.Node
---@param form plkit.Form
---@param slot plkit.Slot
---@return boolean
function Layouts:wants_brackets(node, form, slot)
  if self.language.parenthesize and node.depth > 1 then return true end
  local first = form.pieces[1]
  if slot.after and first.item and template.rule_of(first.item[1]) == slot.after then
    return true
  end
  if not slot.operand_of then return false end
  if form.kind == "Num" and slot.operand_of.role == "postfix" and self.forms.Neg then
    return tostring(node[1]):find("^%-") ~= nil -- the sign would be read as an operator
  end
  return not self:binds_tightly(form, slot)
end

---@param node plkit.Node
---@param form plkit.Form
---@param slot plkit.Slot
---@param bracketed boolean? must it be in brackets, if the language has them?
---@return plkit.Form[]? wrappers nil if it cannot stand in that slot
function Layouts:wrappers(node, form, slot, bracketed)
  if not slot.rule then return {} end
  local rule = self.rule_of[form]
  local wanted = bracketed or self:wants_brackets(node, form, slot)
  return wanted and self:route(slot.rule, rule, true) or self:route(slot.rule, rule)
end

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
    out[#out + 1] = hole.write and hole.write(value) or tostring(value)
  end
end

---@param out plkit.Layout
---@param pieces plkit.Piece[]
---@param values any[]
---@param next_value integer
---@return integer next_value
local function put_pieces(out, pieces, values, next_value)
  local after, empty_list_at = nil, nil
  for i = 1, #pieces do
    local piece = pieces[i]
    local type = piece.type
    if type == "token" then
      out[#out + 1], after = piece.text, nil
    elseif type == "space" or type == "gap" then
      local is_needless = out[#out] == " " or empty_list_at == i - 1 and type == "space"
      if not is_needless then out[#out + 1] = " " end
    elseif type == "list" then
      local items, at = values[next_value], 1
      put_pieces(out, #items > 0 and piece.before or NONE, NONE, 1)
      while at <= #items do
        if at > 1 then put_pieces(out, piece.separator, NONE, 1) end
        at = math.max(put_pieces(out, piece.item, items, at), at + 1)
      end
      put_pieces(out, #items > 0 and piece.after or NONE, NONE, 1)
      -- An empty list leaves `{}` and `def f =`, without doubled or dangling spaces.
      if #items == 0 and not piece.before then
        local closer = pieces[i + 2] and pieces[i + 2].text
        if out[#out] == " " and closer == "}" then out[#out] = nil end
        empty_list_at = i
      end
      next_value, after = next_value + 1, template.rule_of(piece.item[1])
    elseif type ~= "unless" then
      put_hole(out, piece, values[next_value], after)
      next_value, after = next_value + 1, nil
    end
  end
  return next_value
end

---A node that the language cannot write, in the notation of its constructor.
---@param node plkit.Node
---@param values any[]
---@return plkit.Layout
local function abstract_layout(node, values)
  local head = tree.open(tree.meaning(node))
  local out = { head == "Prim" and values[1].name or node.kind }
  local function put(item)
    out[#out + 1] = core.is_node(item) and { node = item, slot = {} } or tostring(item)
  end
  for i, value in ipairs(head == "Prim" and values[2] or values) do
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

---@param out plkit.Layout
---@param form plkit.Form
---@param values any[]
function Layouts:put_form(out, form, values)
  local role, rule = form.role, self.rule_of[form]
  if role == "postfix" or role == "infix" then
    out[#out + 1] = { node = values[1], slot = { rule = rule, operand_of = form, side = "left" } }
  end
  put_pieces(out, form.pieces, values, template.OPERANDS[role] + 1)
  local last = role == "prefix" and out[#out]
  if type(last) == "string" and last:find("[A-Za-z0-9_]$") then out[#out + 1] = " " end
  if role == "prefix" or role == "infix" then
    local slot = { rule = rule, operand_of = form, side = "right" }
    out[#out + 1] = { node = values[template.OPERANDS[role]], slot = slot }
  end
end

---@param out plkit.Layout
---@param wrappers plkit.Form[]
---@param depth integer the first of them that is still to be written
---@param form plkit.Form
---@param values any[]
function Layouts:put_wrapped(out, wrappers, depth, form, values)
  if not wrappers[depth] then return self:put_form(out, form, values) end
  for _, piece in ipairs(wrappers[depth].pieces) do
    if piece.type == "hole" then
      self:put_wrapped(out, wrappers, depth + 1, form, values)
    elseif piece.type ~= "unless" then
      out[#out + 1] = piece.type == "token" and piece.text or " "
    end
  end
end

---@param node plkit.Node
---@param slot plkit.Slot
---@param bracketed boolean? see Layouts:wrappers
---@return plkit.Layout layout
---@return boolean concrete false if the language has no syntax for the node there
function Layouts:layout(node, slot, bracketed)
  local form, values = self:choose(node, slot.rule)
  if not form then
    local datum = core.meant(node)
    local is_plain = type(datum) == "string" or type(datum) == "number"
    return is_plain and { tostring(datum) } or abstract_layout(node, values), is_plain
  end
  local out, wrappers = {}, self:wrappers(node, form, slot, bracketed)
  self:put_wrapped(out, wrappers or {}, 1, form, values)
  return out, wrappers ~= nil
end

---The slot for a node that is printed by itself: as a whole program, if it may be and can be one.
---@param node plkit.Node
---@param whole boolean?
---@return plkit.Slot
function Layouts:root_slot(node, whole)
  local start = self.language.start
  local form = whole and self:choose(node, start)
  if form and self:route(start, self.rule_of[form]) then return { rule = start } end
  local expr = self.language.rules.expr and "expr" or start
  form = self:choose(node, expr)
  local route = form and self:route(expr, self.rule_of[form])
  return { rule = route and #route == 0 and expr or self.rule_of[form] }
end

local built = setmetatable({}, { __mode = "k" })

---@param language plkit.Language
---@return plkit.Layouts
return function(language)
  if built[language] then return built[language] end
  local self = setmetatable({ language = language, forms = {}, rule_of = {}, trees = {} }, Layouts)
  self.list_of, self.routes, self.open, self.chosen, self.longest_list = {}, {}, {}, {}, 1
  for _, name in ipairs(spelling.sorted_keys(language.rules)) do
    for _, form in ipairs(language.rules[name]) do
      local holes = template.holes(form.pieces)
      self.rule_of[form] = template.is_printable(form.pieces) and name or nil
      if form.is_tree and self.rule_of[form] then self.trees[form.name] = form end
      if form.kind and self.rule_of[form] then
        local position = LIST_AT[form.kind]
        local list = position and holes[position - template.OPERANDS[form.role]]
        local bound = list and (list.max ~= math.huge and list.max or list.min)
        self.list_of[form], self.longest_list = list, math.max(self.longest_list, bound or 0)
        self.forms[form.kind] = self.forms[form.kind] or {}
        table.insert(self.forms[form.kind], form)
      end
    end
  end
  built[language] = self
  return self
end
