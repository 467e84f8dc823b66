-- Finds the mistakes in a grammar when it is defined, and words them in its author's terms.

local core = require("plkit.core")
local shape_of = require("plkit.syntax.shape")
local spelling = require("plkit.text.spelling")
local template = require("plkit.syntax.template")

---@param form plkit.Form
---@param format string
---@param ... any
local function complain(form, format, ...)
  error(("%s: form `%s` %s"):format(form.where, form.name, format:format(...)), 0)
end

---@param rules table<string, plkit.Rule>
---@param form plkit.Form
local function check_names(rules, form)
  template.each(form.pieces, function(piece)
    local rule = template.rule_of(piece)
    if rule and not rules[rule] then
      local known = spelling.sorted_keys(rules)
      table.move({ "name", "number" }, 1, 2, #known + 1, known)
      complain(
        form,
        "uses `$%s`, but there is no such rule%s",
        rule,
        spelling.suggestion(rule, known)
      )
    end
  end)
end

-- For each letter of a signature, what a hole must give.
local WANTED = { x = "name", n = "number", e = "node" }
local NOUNS = { name = "a name", number = "a number", node = "an expression" }

---@param hole plkit.Piece
---@return string? gives "name", "number" or "node", unless only a run can tell
local function gives(hole)
  if hole.type == "list" then
    local inner = template.holes(hole.item)
    return inner and inner[1] and gives(inner[1])
  end
  return hole.type == "hole" and (template.rule_of(hole) and "node" or hole.name) or nil
end

---@param form plkit.Form
local function check_action(form)
  local kind = form.kind or form.picks and form.picks.kind
  if not kind then return end
  local holes, operands = template.holes(form.pieces), template.OPERANDS[form.role]
  local signature = core.kinds[kind].signature
  if form.kind and operands + #holes ~= #signature then
    local given = operands + #holes
    complain(
      form,
      "gives %d value%s, but %s takes %d",
      given,
      given == 1 and "" or "s",
      kind,
      #signature
    )
  end
  for i = 1, #signature do
    local position = form.picks and form.picks[i] or i
    local letter, hole = signature:sub(i, i), holes[position - operands]
    local wanted, given = WANTED[letter:lower()] or "node", not hole and "node" or gives(hole)
    if hole and hole.type == "list" and WANTED[letter] then
      complain(form, "gives %s a list as argument %d, which must be %s", kind, i, NOUNS[wanted])
    elseif given and given ~= wanted and (given ~= "node" or not hole or hole.name == "expr") then
      local format = "gives %s %s as argument %d, which must be %s"
      complain(form, format, kind, NOUNS[given], i, NOUNS[wanted])
    end
  end
end

---A tree of the language's own sort cannot run, so it may not stand among expressions.
---@param rule plkit.Rule
---@param form plkit.Form
local function check_sort(rule, form)
  if not form.is_tree then return end
  for _, other in ipairs(rule) do
    if other.eval or other.kind and not core.kinds[other.kind].is_part then
      complain(form, "stands among expressions, so it needs `means` or `eval`")
    end
  end
end

---Visits the rules that the pieces may enter before they consume anything.
---@param pieces plkit.Piece[]
---@param enter fun(rule: string): boolean tells whether the rule can match nothing
---@param nullable table<string, boolean>? the same, for a plain pattern that refers to rules
---@return boolean empty can the pieces match nothing?
local function leftmost(pieces, enter, nullable)
  for _, piece in ipairs(pieces) do
    local empty = piece.type == "space"
      or piece.type == "gap"
      or piece.type == "unless"
      or piece.optional
    if template.rule_of(piece) then
      empty = enter(piece.name)
    elseif piece.type == "list" then
      empty = piece.before or leftmost(piece.item, enter, nullable) or piece.min == 0
    elseif piece.type == "pattern" then
      empty = shape_of.matches_nothing(piece.pattern, nullable)
    end
    if not empty then return false end
  end
  return true
end

---@param rules table<string, plkit.Rule>
---@return fun(rule: string): boolean
local function left_recursion_finder(rules)
  local empty, current = {}, nil
  local function enter(name)
    if empty[name] == "open" then
      local advice = "write it with kit.postfix or kit.infix instead"
      complain(current, "is left-recursive: it reaches `$%s` before any token; %s", name, advice)
    end
    if empty[name] ~= nil then return empty[name] end
    local result, outer = false, current
    empty[name] = "open"
    for _, form in ipairs(rules[name]) do
      current = form
      result = form.role == "form" and leftmost(form.pieces, enter) or result
    end
    empty[name], current = result, outer
    return result
  end
  return enter
end

---@param form plkit.Form
---@param enter fun(rule: string): boolean
local function check_loops(form, enter)
  if form.role ~= "form" and leftmost(form.pieces, enter) then
    complain(form, "can match nothing, so it would repeat for ever")
  end
  template.each(form.pieces, function(piece)
    if
      piece.type == "list"
      and leftmost(piece.item, enter)
      and leftmost(piece.separator, enter)
    then
      complain(form, "has a list whose items can match nothing, so it would repeat for ever")
    end
  end)
end

---Adds the rules that match nothing by way of a plain pattern that refers to other such rules.
---@param rules table<string, plkit.Rule>
---@param nullable table<string, boolean>
local function spread_emptiness(rules, nullable)
  local function is_nullable(name)
    return nullable[name]
  end
  repeat
    local has_grown = false
    for name, rule in pairs(rules) do
      for _, form in ipairs(rule) do
        if nullable[name] then break end
        if form.role == "form" and leftmost(form.pieces, is_nullable, nullable) then
          nullable[name], has_grown = true, true
        end
      end
    end
  until not has_grown
end

---@param language plkit.Language
---@param added table<plkit.Form, boolean> the forms that no parent has checked yet
---@return plkit.GrammarShape
return function(language, added)
  local rules = language.rules
  local names = spelling.sorted_keys(rules)
  local shape = shape_of.language(language)
  for _, name in ipairs(names) do
    for _, form in ipairs(rules[name]) do
      check_names(rules, form)
      if added[form] then
        check_action(form)
        check_sort(rules[name], form)
      end
    end
  end
  local enter = left_recursion_finder(rules)
  for _, name in ipairs(names) do
    shape.nullable[name] = enter(name) or false
    for _, form in ipairs(rules[name]) do
      if added[form] then check_loops(form, enter) end
    end
  end
  if shape.has_open_patterns then spread_emptiness(rules, shape.nullable) end
  return shape
end
