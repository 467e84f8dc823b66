-- The forms of a language in Lua, as productions that rule text can be written with.

local core = require("plkit.core")
local library = require("plkit.rules.library")
local production = require("plkit.rules.production")
local rule_name = require("plkit.kit.rule-name")
local spelling = require("plkit.text.spelling")
local symbols = require("plkit.rules.symbols")
local template = require("plkit.syntax.template")

local inherited = {}

-- The levels of one of the kit's rules lie this far above those of the rule that passes on to it.
-- Within that, a prefix operator without a level and a postfix form come above any infix operator.
local STRIDE, PREFIX, POSTFIX = 1000, 400, 450

---The kit's rule for a sort's terms.
---@param sort string
---@return string
function inherited.rule_of(sort)
  local special = { e = "expr", ["τ"] = "type", name = "a name", number = "a number" }
  return special[sort] or symbols.in_ascii(sort)
end

---@param language plkit.Language
---@return fun(): plkit.Form?, string? each form that is written in Lua, with its rule
local function forms_in_lua(language)
  return coroutine.wrap(function()
    for _, name in ipairs(spelling.sorted_keys(language.rules)) do
      for _, form in ipairs(language.rules[name]) do
        if not form.production then coroutine.yield(form, name) end
      end
    end
  end)
end

---@param language plkit.Language
---@param ... string
---@return boolean has does a form give one of these kinds?
local function has_kind(language, ...)
  for form in forms_in_lua(language) do
    for _, kind in ipairs { ... } do
      if (form.kind or form.picks and form.picks.kind) == kind then return true end
    end
  end
  return false
end

---The rules that one passes on to, each with how many steps that takes.
---@param language plkit.Language
---@param first string
---@return table<string, integer>
function inherited.depths(language, first)
  local depths, order = { [first] = 0 }, { first }
  for _, name in ipairs(order) do
    for _, form in ipairs(language.rules[name] or {}) do
      if form.passes and not form.production and not depths[form.passes] then
        depths[form.passes], order[#order + 1] = depths[name] + 1, form.passes
      end
    end
  end
  return depths
end

---The kit's level for one of the definition's, in one of its rules.
---@param language plkit.Language
---@param rule string
---@param level number
---@return number
function inherited.level_in(language, rule, level)
  local depth = inherited.depths(language, "expr")[rule] or inherited.depths(language, "type")[rule]
  return level - (depth or 0) * STRIDE
end

---All the rules that give expressions are one sort, and so are all those that give types.
---@param self plkit.Definition
---@param language plkit.Language
---@return table<string, string> sorts by rule
function inherited.sorts_of_rules(self, language)
  local sorts = {}
  for form, rule in forms_in_lua(language) do
    local part = self.inherits and library.PARTS[form.kind]
    if part then sorts[rule] = part .. "°" end
    if form.eval or form.kind and not core.kinds[form.kind].is_part then sorts[rule] = "e" end
  end
  for _, sort in ipairs { "τ", "e" } do
    for rule in pairs(inherited.depths(language, inherited.rule_of(sort))) do
      sorts[rule] = sort
    end
  end
  for _, sort in ipairs(self.sorts) do
    local rule = inherited.rule_of(sort.name)
    local first = sort.kind == "terms" and sort.productions[1]
    if first and not (first.form or first.kind or first.view) then sorts[rule] = sort.name end
  end
  sorts["a type variable"] = self.sorts.named["α°"] and "α°"
  for rule in pairs(language.rules) do
    sorts[rule] = sorts[rule] or rule:find("^[nbxaevfM]$") and "rule " .. rule or rule
  end
  return sorts
end

---Does a text prove `run` by a judgement of its own? It then has no use for the built-in one.
---@param text plkit.Outline?
---@return boolean
function inherited.is_left_behind(text)
  local run = text and text.run[1] and symbols.tokens(text.run[1], {})
  local in_run = {}
  for _, token in ipairs(run or {}) do
    in_run[symbols.canonical(token.text:gsub("%*$", ""))] = true
  end
  for _, span in ipairs(run and text.judgement or {}) do
    local is_used = true
    for _, token in ipairs(symbols.tokens(span, {})) do
      is_used = is_used
        and (
          in_run[symbols.canonical(token.text)]
          or token.text:find("^[%w,'\xCE\xCF]")
          or token.text:find("^\xE2[\x80\x82]")
        )
    end
    if is_used then return true end
  end
  return false
end

---@param pieces plkit.Piece[]
---@param sorts table<string, string> by rule
---@param parts plkit.Part[] to add to
---@return plkit.Part[]? parts nil if rule text cannot write one of the pieces
local function add_parts(pieces, sorts, parts)
  local spaced = parts.spaced
  for _, piece in ipairs(pieces) do
    local part
    if piece.type == "token" then
      part = production.token(piece.text)
    elseif piece.type == "list" then
      local item = add_parts(piece.item, sorts, {})
      if not (item and #item == 1 and item[1].sort and not item[1].separator) then return nil end
      part = { sort = item[1].sort, separator = add_parts(piece.separator, sorts, {}), gap = true }
      part.min, part.max, part.least = math.min(piece.min, 1), piece.max, piece.least or piece.min
      part.before = piece.before and add_parts(piece.before, sorts, {})
      part.after = piece.after and add_parts(piece.after, sorts, {})
    elseif piece.type == "hole" or piece.type == "pattern" then
      local space = piece.label == "a type variable" and sorts["a type variable"] or "x"
      part = { sort = piece.name == "number" and "n" or sorts[template.rule_of(piece)] or space }
    end
    if part then
      part.spaced, parts[#parts + 1] = spaced and #parts > 0, part
    end
    spaced = not part and (spaced or piece.type ~= "unless")
  end
  parts.spaced = spaced
  return parts
end

---@param form plkit.Form
---@return plkit.Form original that it is a new syntax for, or else itself
function inherited.original(form)
  return form.like and inherited.original(form.like) or form
end

---A form that is just a constructor has that kind's fields. Any other is a constructor itself.
---@param own plkit.Production
---@param form plkit.Form
local function give_fields(own, form)
  local kind = not form.rule and form.kind
  local signature = kind and core.kinds[kind].signature or ""
  local operands = template.OPERANDS[form.role]
  own.constructor = kind and "kind " .. kind or "form " .. inherited.original(form).name
  own.fields = {}
  for i, hole in ipairs(own.holes) do
    local is_last_operand = i == #own.holes and (form.role == "prefix" or form.role == "infix")
    local index = is_last_operand and operands or form.role == "prefix" and i + 1 or i
    if signature:sub(index, index) == "n" then hole.sort = "n" end
    own.fields[i] = {
      index = index,
      is_single = not hole.separator and signature:sub(index, index):find("%u") ~= nil,
    }
  end
end

---@param self plkit.Definition
---@param language plkit.Language
---@param form plkit.Form
---@param rule string
---@param sorts table<string, string>
local function add_form(self, language, form, rule, sorts)
  local sort = self.sorts.named[sorts[rule]]
  local leaf = form.passes and sorts[form.passes]
    or #form.pieces == 1 and not form.rule and library.LEAVES[form.kind]
  if leaf and not self.sorts:within(leaf)[sort.name] and not self.sorts:within(sort.name)[leaf] then
    table.insert(sort.includes, leaf)
    self.sorts:forget()
  end
  local operand = { type = "hole", name = rule }
  local pieces = table.move(form.pieces, 1, #form.pieces, 1, {})
  if form.role == "infix" or form.role == "postfix" then table.insert(pieces, 1, operand) end
  if form.role == "infix" or form.role == "prefix" then table.insert(pieces, operand) end
  local parts = not leaf and template.is_printable(pieces) and add_parts(pieces, sorts, {})
  local is_type = sort.name == "τ" and form.is_tree -- which may be just a name
  if not (parts and parts[1] and (parts[2] or is_type or not parts[1].sort)) then return end
  local own = production.new("term", sort.name, parts)
  if is_type and parts[1].sort == "x" and self.sorts.named["t°"] then
    parts[1].sort = form.name == language.types.variable and "α°" or "t°"
  end
  own.form, self.of_form[form], self.homes[own] = form, own, rule
  give_fields(own, form)
  if form.role ~= "form" then
    local level = form.level or form.role == "prefix" and PREFIX or POSTFIX
    self.sorts.levels[own], self.sorts.to_right[own] =
      level - inherited.level_in(language, rule, 0), form.right
  end
  table.insert(sort.productions, own)
end

---Gives a production to each form in Lua that has none yet, and takes away those of forms that are gone.
---@param self plkit.Definition
---@param language plkit.Language
function inherited.add_forms(self, language)
  local sorts, is_there = inherited.sorts_of_rules(self, language), {}
  for _, rule in forms_in_lua(language) do
    local sort = self.sorts.named[sorts[rule]] or self.sorts:add(sorts[rule], "terms")
    sort.may_be_repeated = not language.parent
  end
  for form, rule in forms_in_lua(language) do
    is_there[form] = true
    if not self.of_form[form] then add_form(self, language, form, rule, sorts) end
  end
  for form, own in pairs(self.of_form) do
    self.removed[own] = self.removed[own] or not is_there[form] or nil
  end
  if next(is_there) and not self.sorts.named.f then
    self.sorts:add("f", "terms").includes = { "x" }
  end
  self.sorts:forget()
end

---@param language plkit.Language
---@return plkit.RuleNames
function inherited.rule_names(language)
  local shown, own, in_lua = language.rule_names, {}, {}
  for _, name in ipairs(spelling.sorted_keys(shown)) do
    own[shown[name]] = own[shown[name]] or name
  end
  for form in forms_in_lua(language) do
    local name = not form.owner and (form.rule or form.eval and form.name)
    if name then
      name = shown[name] or name
      in_lua[name] = { form, table.unpack(in_lua[name] or {}) }
    end
  end
  return {
    in_lua = in_lua,
    shown = function(name)
      return shown[name] or name
    end,
    of = function(rule)
      return rule.usual_for and rule_name(language, rule.usual_for) or shown[rule.name] or rule.name
    end,
    own = function(name)
      return own[name] or name
    end,
  }
end

inherited.forms, inherited.has_kind = forms_in_lua, has_kind

return inherited
