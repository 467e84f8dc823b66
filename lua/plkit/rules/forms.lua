-- Turns the productions that programs are written in into the kit's forms, so that a grammar in text
-- gets the same parser, printer and hints as one in Lua.

local core = require("plkit.core")
local form = require("plkit.kit.form")
local inherited = require("plkit.rules.inherited")
local lpeg = require("lpeg")
local mistake = require("plkit.rules.mistake")
local pattern = require("plkit.rules.pattern")
local phrase = require("plkit.rules.phrase")
local spelling = require("plkit.text.spelling")
local tables = require("plkit.kit.tables")
local template = require("plkit.syntax.template")
local tree = require("plkit.tree")

local SPACE = { type = "space" }

-- The kit takes the first form that matches, so longer ones come first. These stand among them.
local WEIGHTS = { group = 3.5, included = 1.2, leaf = 0.5 }

---@class plkit.GrammarWriter
---@field language plkit.Language
---@field terms plkit.Terms
---@field book plkit.Rulebook
---@field sorts plkit.Sorts
---@field rule_of table<string, string> for each sort
---@field added table<string, plkit.Form[]> by rule
---@field words table<string, true> the tokens of those
---@field names table<string, true> that forms have
local Writer = {}
Writer.__index = Writer

---@param sort string
---@return plkit.Piece
function Writer:hole(sort)
  local name = self.sorts:only(sort, "integer") and "number"
    or self.sorts:only(sort, "name") and "name"
  return { type = "hole", name = name or self.rule_of[sort] }
end

---@param parts plkit.Part[]
---@param from integer?
---@param to integer?
---@return plkit.Piece[]
function Writer:pieces(parts, from, to)
  local pieces = {}
  for at = from or 1, to or #parts do
    local part = parts[at]
    pieces[#pieces + 1] = part.spaced and SPACE or nil
    if part.token then
      pieces[#pieces + 1] = { type = "token", text = part.token }
    elseif part.separator then
      local separator = self:pieces(part.separator)
      separator[#separator + 1] = (part.gap or not separator[1]) and SPACE or nil
      pieces[#pieces + 1] = {
        type = "list",
        item = { self:hole(part.sort) },
        separator = separator,
        min = 0,
        max = math.huge,
      }
    else
      pieces[#pieces + 1] = self:hole(part.sort)
    end
  end
  pieces[#pieces + 1] = to and parts[to + 1] and parts[to + 1].spaced and SPACE or nil
  return pieces
end

---@param own plkit.Production
---@return string? word that names the first rule by which it runs, in big steps
function Writer:rule_word(own)
  local goal = self.book.definition.goals.run
  for _, rule in ipairs(goal and self.book.definition.rules or {}) do
    for _, hole in ipairs(rule.judgement == goal.production.judgement and rule.conclusion or {}) do
      if phrase.ungrouped(hole).production == own then
        return rule.name:gsub("^%a[-_]", ""):lower():match("^%a%a+")
      end
    end
  end
  return nil
end

---A form is named after its rule or its first word, or else as it is written.
---@param own plkit.Production
---@return string
function Writer:name_of(own)
  local name = own.name or self:rule_word(own) or (own.parts[1].token or ""):match("^%a%a+$")
  if not name or self.names[name] then name = mistake.quote(own):sub(2, -2) end
  if self.sorts.named[own.sort].kind == "item" then name = "item" end
  while self.names[name] do
    name = name .. "'"
  end
  own.name, self.names[name] = name, true
  return name
end

---@param fields table
---@param weight number
---@return plkit.Form
local function new_form(fields, weight)
  fields.role, fields.production = fields.role or "form", fields.production or {}
  fields.where, fields.weight =
    fields.production.source and mistake.place(fields.production) or "rule text", weight
  return setmetatable(fields, form.Form)
end

---@param own plkit.Production
---@param made plkit.Form
---@return plkit.Binder[]?
function Writer:binders(own, made)
  local binders = {}
  for _, binder in ipairs(self.book.definition.binders) do
    local scope = {}
    for _, hole in ipairs(binder.scope) do
      scope[self.terms.position(made, hole, #own.holes)] = true
    end
    binders[#binders + 1] = binder.production == own
        and { names = self.terms.position(made, binder.names, #own.holes), scope = scope }
      or nil
  end
  return binders[1] and binders
end

---A form with sugar is what the first that fits makes of it, or else just itself.
---@param made plkit.Form
function Writer:add_sugar(made)
  local terms, plain = self.terms, setmetatable(tables.copy(made), form.Form)
  for _, sugar in ipairs(self.book.definition.sugar) do
    if sugar.pattern.production.constructor == made.production.constructor then
      function made.action(...)
        return pattern.desugar(terms, terms:of_parts(made.production, { ... }, made))
          or tree.close(plain, { ... })
      end
    end
  end
end

---@param own plkit.Production
---@param is_expression boolean
---@return plkit.Form
function Writer:form_for(own, is_expression)
  local parts, sorts = own.parts, self.sorts
  local function is_operand(part)
    return part.sort == own.sort and not part.separator
  end
  local left = is_operand(parts[1])
  local right = is_operand(parts[#parts]) and (left or sorts.levels[own] ~= nil)
  local role = left and (right and "infix" or "postfix") or right and "prefix" or "form"
  local pieces = self:pieces(parts, left and 2 or 1, right and #parts - 1 or nil)
  if pieces[1] == SPACE and pieces[2] == SPACE or role == "infix" and not pieces[1] then
    pieces = { SPACE }
  end
  local made =
    new_form({ name = self:name_of(own), role = role, pieces = pieces, production = own }, #parts)
  if role ~= "form" then
    made.level, made.right = sorts:level(own)
  end
  made.level = made.level ~= math.huge and made.level or nil
  made.yields = left and template.first_token(pieces) or nil
  made.is_stated, made.is_tree = is_expression or nil, not is_expression or nil
  made.binds = self:binders(own, made)
  function made.meaning(...) -- for a form in Lua that is a new syntax for it
    return tree.close(made, { ... })
  end
  self:add_sugar(made)
  return made
end

---@param rule string
---@param made plkit.Form
function Writer:add(rule, made)
  self.added[rule] = self.added[rule] or {}
  table.insert(self.added[rule], made)
  made.order = #self.added[rule]
  template.each(made.pieces, function(piece)
    if piece.type == "token" then self.words[piece.text] = true end
  end)
end

---@param rule string
---@param name string
---@param text string a template
---@param kind string
function Writer:add_leaf(rule, name, text, kind)
  local made = new_form({ name = name, pieces = form.to_pieces { text } }, WEIGHTS.leaf)
  form.define(made, core.ast[kind])
  made.meaning = core.ast[kind]
  self:add(rule, made)
end

---@param sort string
---@param inner string that it includes
function Writer:add_included(sort, inner)
  local rule, kind = self:atoms_of(sort), self.sorts.named[inner].kind
  local function is_new(own)
    return not (self.has_lua[sort] and inherited.has_kind(self.language, own))
  end
  if kind == "integer" and is_new("Num") then
    self:add_leaf(rule, "number", "$number", "Num")
  elseif kind == "boolean" and is_new("True") then
    self:add_leaf(rule, "true", "true", "True")
    self:add_leaf(rule, "false", "false", "False")
  elseif inner == "x" and is_new("Id") then
    self:add_leaf(rule, "id", "$name", "Id")
  elseif kind == "name" and inner ~= "x" then
    local made = new_form(
      { name = inner, pieces = { self:hole(inner) }, production = { leaf = inner } },
      WEIGHTS.leaf
    )
    made.is_stated, self.terms.names[inner] = true, made
    self:add(rule, made)
  elseif
    kind == "terms" and (self.sorts:only(inner, "name") or self.sorts:only(inner, "integer"))
  then
    self:add_included(sort, self.sorts:only(inner, "name") or "n")
  elseif kind == "terms" and self.sorts:is_readable(inner) and not self.has_lua[inner] then
    self:add(
      rule,
      new_form(
        { name = inner, pieces = { self:hole(inner) }, passes = self.rule_of[inner] },
        WEIGHTS.included
      )
    )
  end
end

---Among forms in Lua, the rule for a new one of some role: that of its like, or else the innermost.
---@param sort string
---@param role string?
---@return string
function Writer:atoms_of(sort, role)
  local first = self.rule_of[sort]
  local depths, best, most = inherited.depths(self.language, first), first, -1
  for _, rule in ipairs(spelling.sorted_keys(self.has_lua[sort] and depths or {})) do
    local score = depths[rule]
    for _, other in ipairs(self.language.rules[rule]) do
      if role == "postfix" and other.role == role and not other.production then
        score = math.huge
      end
    end
    if score > most then
      best, most = rule, score
    end
  end
  return role == "infix" and first or best
end

---@param sort plkit.Sort
---@param is_expression boolean
function Writer:add_sort(sort, is_expression)
  local stated = self.book.definition
  for _, own in ipairs(sort.productions) do
    if not (own.form or own.kind) and self.sorts:can_write(own) then
      local made = self:form_for(own, is_expression)
      local home = made.role ~= "form" and stated.homes[own] or self:atoms_of(sort.name, made.role)
      made.level = made.level and inherited.level_in(self.language, home, made.level)
      self.terms.forms[own] = made
      if not stated.removed[own] then self:add(home, made) end
    end
  end
  for _, inner in ipairs(sort.kind == "boolean" and { "b" } or sort.includes) do
    if not (is_expression and stated.removed[inner]) then self:add_included(sort.name, inner) end
  end
  if sort.kind == "terms" and not self.has_lua[sort.name] then
    local rule = self.rule_of[sort.name]
    local pieces = {
      { type = "token", text = "(" },
      { type = "hole", name = rule },
      { type = "token", text = ")" },
    }
    self:add(rule, new_form({ name = "group", pieces = pieces, passes = rule }, WEIGHTS.group))
  end
end

---`e.x` must not take the start of `e.x := e`.
---@param forms plkit.Form[]
local function guard_postfix(forms)
  for _, short in ipairs(forms) do
    for _, long in ipairs(short.role == "postfix" and short.production and forms or {}) do
      local own, other =
        short.production.parts, long.role == "infix" and long.production and long.production.parts
      local starts = other and #other > #own + 1
      for i, part in ipairs(starts and own or {}) do
        starts = starts and part.token == other[i].token
      end
      local following = starts and other[#own + 1].token
      if following then table.insert(short.pieces, { type = "unless", text = following }) end
    end
  end
end

---@param a plkit.Form
---@param b plkit.Form
---@return boolean
local function is_tried_before(a, b)
  if a.weight ~= b.weight then return a.weight > b.weight end
  return a.order < b.order
end

---A new form comes before those in Lua, but after any that starts alike and is longer.
---@param kept plkit.Form[]
---@param added plkit.Form[]
---@return plkit.Form[]
local function merged(kept, added)
  table.sort(added, is_tried_before)
  local after, forms = {}, {}
  for _, made in ipairs(added) do
    local first, at =
      template.first_token(made.pieces),
      made.weight <= WEIGHTS.included and not template.first_token(made.pieces) and #kept or 0
    for i, other in ipairs(kept) do
      local is_longer = first
        and template.first_token(other.pieces) == first
        and #other.pieces > #made.pieces
      if is_longer or not first and made.role == "infix" then at = i end
    end
    after[at] = after[at] or {}
    table.insert(after[at], made)
  end
  for at = 0, #kept do
    forms[#forms + 1] = kept[at]
    table.move(after[at] or {}, 1, #(after[at] or {}), #forms + 1, forms)
  end
  guard_postfix(forms)
  return forms
end

---@param sorts plkit.Sorts
---@param name string
---@param is_open table<string, boolean> the sorts that are being read at the same place
local function refuse_left_recursion(sorts, name, is_open)
  if is_open[name] ~= nil then return end
  is_open[name] = true
  for _, inner in ipairs(sorts:within(name)) do
    for _, own in ipairs(sorts.named[inner].productions) do
      local first = not own.form and sorts:can_write(own) and own.parts[1].sort
      if first and first ~= inner and (is_open[first] or sorts:within(first)[inner]) then
        mistake.raise(
          own,
          ("this starts with `%s`, which can start with `%s` again"):format(first, inner),
          ("a production may start with its own sort, but not by way of another; write `%s` here"):format(
            inner
          )
        )
      end
      if first and first ~= inner then refuse_left_recursion(sorts, first, is_open) end
    end
  end
  is_open[name] = false
end

---@param sort string
---@return string
function Writer:label_for(sort)
  local goal = self.book.definition.goals.type
  local gives = goal and self.book.judgements[goal.production.judgement]
  if sort == "τ" or gives and (gives.gives[1] or {}).sort == sort then return "a type" end
  if sort == "b" then return "a boolean" end
  local own = self.sorts.named[sort]
  if own.kind == "item" then
    local first = own.productions[1].parts[1]
    return first.token and "`" .. first.token .. "`"
      or self.sorts:only(first.sort, "name") and "a name"
      or self:label_for(first.sort)
  end
  local is_expression = sort == "e"
    or sort == self.book.survey.program and self.sorts:leaf_in(sort, "name")
  return is_expression and "an expression" or ("a term of sort %s"):format(sort)
end

---@param other plkit.Form in Lua
---@return plkit.Form itself, or a copy that stands for what the language's own sugar says
function Writer:resugared(other)
  local terms, own = self.terms, self.book.definition.of_form[other]
  local all, is_changed = self.book.definition.sugar, false
  for _, sugar in ipairs(all) do -- any sugar may stand for the one that has changed
    is_changed = is_changed or sugar.pattern.production.form and not sugar.is_built_in
  end
  for _, sugar in ipairs(own and is_changed and all or {}) do
    if sugar.pattern.production.constructor == own.constructor then
      local made = setmetatable(tables.copy(other), form.Form)
      made.like, made.picks, made.is_sugar, terms.resugared[other] = other, nil, true, made
      function made.action(...)
        return pattern.desugar(terms, terms:of_parts(own, { ... })) or other.action(...)
      end
      made.meaning = made.action
      return made
    end
  end
  return other
end

---Gives the language its rules, in place of any that its parent's text gave it.
function Writer:install()
  local language, removed, of_form =
    self.language, self.book.definition.removed, self.book.definition.of_form
  local labels, rules = {}, {}
  self.terms.resugared = {}
  for sort, rule in pairs(self.rule_of) do
    labels[rule] = self.added[rule] and self:label_for(sort)
    rules[rule] = self.added[rule] and {}
  end
  for name, rule in pairs(language.rules) do
    for _, other in ipairs(rule) do
      rules[name] = rules[name] or not other.production and {} or nil
      if not (other.production or removed[of_form[other] or false]) then
        table.insert(rules[name], self:resugared(other))
      end
    end
  end
  for name, kept in pairs(rules) do
    rules[name] = merged(kept, self.added[name] or {})
    rules[name].label = language.rules[name] and language.rules[name].label or labels[name]
  end
  language.rules = rules
end

---Reserves the words of the new forms, and frees those that only the parent's text had.
---@param before table<string, true>
function Writer:reserve_words(before)
  local language, own = self.language, {}
  language.keywords = tables.copy(language.keywords)
  for word in pairs(before) do
    language.keywords[word] = nil
  end
  for word in pairs(self.words) do
    own[word] = word:find("^[A-Za-z_]") and not language.keywords[word] or nil
    language.keywords[word] = language.keywords[word] or own[word]
    if word:find("^/[/*]") then
      language.lexicon = tables.override("lexicon", language.lexicon, { comment = lpeg.P(false) })
    end
  end
  self.terms.keywords = own
end

---@param language plkit.Language with its forms in Lua, and those of its parent's text
---@param terms plkit.Terms
---@param parent plkit.Terms?
return function(language, terms, parent)
  local book, sorts = terms.book, terms.sorts
  local self = { language = language, terms = terms, book = book, sorts = sorts }
  self.rule_of, self.added, self.words, self.names, self.has_lua = {}, {}, {}, {}, {}
  setmetatable(self, Writer)
  for rule, sort in pairs(inherited.sorts_of_rules(book.definition, language)) do
    for _, other in ipairs(language.rules[rule] or {}) do
      if not other.production then
        self.names[other.name], self.rule_of[sort] = true, rule
        self.has_lua[sort] = self.has_lua[sort] or not (parent and parent.text_sorts[sort])
      end
    end
  end
  terms.text_sorts = {}
  for _, sort in ipairs(sorts) do
    local usual = inherited.rule_of(sort.name)
    self.rule_of[sort.name] = (language.rules[usual] or not self.rule_of[sort.name]) and usual
      or self.rule_of[sort.name]
    terms.text_sorts[sort.name] = not self.has_lua[sort.name]
  end
  local survey, written = book.survey, tables.copy(book.survey.written)
  for sort in pairs(self.has_lua) do
    for _, inner in ipairs(sorts:reachable(sort)) do
      written[inner] = true
    end
  end
  for _, sort in ipairs(sorts) do
    local is_bare = sorts:only(sort.name, "integer") or sorts:only(sort.name, "name")
    if written[sort.name] and not is_bare then
      refuse_left_recursion(sorts, sort.name, {})
      self:add_sort(
        sort,
        sort.kind ~= "item"
            and (survey.subjects[sort.name] or sorts:within(survey.program)[sort.name])
          or false
      )
    end
  end
  if not self.has_lua[survey.program] then
    language.start = self.rule_of[survey.program]
    if sorts:is_leaf(survey.program) or not self.added[language.start] then
      self:add_included(survey.program, survey.program)
    end
  end
  self:install()
  self:reserve_words(parent and parent.keywords or {})
end
