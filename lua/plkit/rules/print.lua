-- Terms and phrases as text, by the productions that they are written with. A term may be as deep as
-- memory allows, so this works from a stack.

local core = require("plkit.core")
local display = require("plkit.text.display")
local pattern = require("plkit.rules.pattern")
local printer = require("plkit.syntax.printer")
local range = require("plkit.rules.range")
local sorts_of = require("plkit.rules.sorts")
local symbols = require("plkit.rules.symbols")

local print = {}

local CLASSES = core.numbering.classes

---@class plkit.TermStyle
---@field code (fun(text: string): string)? marks what a program could hold; text is plain by default
---@field math (fun(text: string): string)? marks the rest
---@field special (fun(term: table, sort: string?): string?)? may write a term in a way of its own
---@field is_answer boolean? then `show` counts, and sugar is what it means
---@field limit integer? in bytes, a little after which the text is cut

---Something that is still to be written: a term, a phrase, or the end of a map.
---@class plkit.Pending
---@field term plkit.Term?
---@field sort string?
---@field phrase plkit.Phrase?
---@field operator plkit.Production? at whose edge it stands
---@field side "left"|"right"|nil
---@field before string? the token that follows it
---@field in_range table<string, boolean>? the metavariables that stay as they are
---@field indexed table<string, plkit.Term>? or else their values for one index
---@field is_shown boolean? has `show` had its turn?
---@field leaves table?

---@class plkit.TermWriter: plkit.TermStyle
---@field language plkit.Language
---@field terms plkit.Terms
---@field values table<string, plkit.Term> of metavariables
---@field is_open table<table, true> the maps that are being written
---@field out (string|plkit.Pending)[] of the item at hand
local Writer = {}
Writer.__index = Writer

---@param text string
---@param is_code boolean?
function Writer:put(text, is_code)
  local mark = is_code and self.code or self.math
  self.out[#self.out + 1] = mark and mark(text) or text
end

---@param own plkit.Production
---@return plkit.Production? written the one like it that programs have
function Writer:in_programs(own)
  if own.form or own.kind then return own.form and own end
  local class = own.role == "term"
    and self.terms.classes[self.terms.classes.numbers[own.constructor]]
  for _, other in ipairs(class and class.productions or {}) do
    if (self.terms.forms[other] or other.form) and #other.parts == #own.parts then return other end
  end
  return nil
end

---@param part plkit.Part
---@param count integer
---@param is_code boolean
---@param put_item fun(i: integer)
function Writer:put_list(part, count, is_code, put_item)
  local separator = part.separator[1]
  local between = (separator and (separator.spaced and " " or "") .. separator.token or "")
    .. ((part.gap or not separator) and " " or "")
  for i = 1, count do
    if i > 1 then self:put(between, is_code) end
    put_item(i)
  end
end

---@param parts plkit.Part[]|false|nil
---@param is_code boolean
function Writer:put_tokens(parts, is_code)
  for _, part in ipairs(parts or {}) do
    self:put((part.spaced and " " or "") .. part.token, is_code)
  end
  if parts and parts.spaced then self:put(" ", is_code) end
end

---@param own plkit.Production
---@param length_of fun(i: integer): integer? of the list in a hole
---@param pending_for fun(i: integer, item: integer?): plkit.Pending
function Writer:put_parts(own, length_of, pending_for)
  local written, hole, is_empty = self:in_programs(own), 0, false
  local is_code = written ~= nil
  for at, part in ipairs(own.parts) do
    local was_empty = is_empty
    hole = part.sort and hole + 1 or hole
    is_empty = part.separator and length_of(hole) == 0
    if part.spaced and at > 1 and not (is_empty or was_empty and not own.form) then
      self:put(" ", is_code)
    end
    if part.token then
      self:put(written and written.parts[at].token or part.spellings[1], is_code)
    elseif part.separator then
      local is_skipped = part.before
        and length_of(hole) == 1
        and (pending_for(hole, 1).phrase or {}).type == "range"
      if is_skipped then self:put(" ") end
      self:put_tokens(not (is_empty or is_skipped) and part.before, is_code)
      self:put_list(part, length_of(hole), is_code, function(item)
        table.insert(self.out, pending_for(hole, item))
      end)
      self:put_tokens(not (is_empty or is_skipped) and part.after, is_code)
    else
      local pending = pending_for(hole)
      pending.side = at == 1 and "left" or at == #own.parts and "right" or nil
      pending.operator = own.role ~= "judgement" and own.role ~= "premise" and own or nil
      pending.before = own.parts[at + 1] and own.parts[at + 1].token
      table.insert(self.out, pending)
    end
  end
end

---@param own plkit.Production
---@param at plkit.Pending
---@return boolean
function Writer:needs_brackets(own, at)
  local sorts, last = self.terms.sorts, own.parts[#own.parts]
  local starts_open, ends_open =
    sorts:is_open(own, "left"), last.sort and not (last.separator or sorts:is_leaf(last.sort))
  if
    starts_open
    and at.before
    and own.parts[2].token == at.before
    and at.side ~= "left"
    and at.operator
  then
    return true
  end
  if not (at.operator and at.side and (starts_open or ends_open)) then return false end
  if at.operator.role ~= "term" or not sorts:is_open(at.operator, at.side) then
    return (at.side == "left" or at.operator.role ~= "term") and ends_open
  end
  local level, outer, to_right = sorts:level(own), sorts:level(at.operator)
  if ends_open and not sorts:is_open(own, "right") then level = sorts_of.LOOSEST end
  if level ~= outer or level == math.huge then return level < outer end
  if at.side == "left" then return ends_open and (to_right or not starts_open) end
  return starts_open and not to_right
end

---The text of `show`, with the pattern's metavariables filled in.
---@param show {text: plkit.RuleSpan}
---@param bound plkit.Bindings
function Writer:put_shown(show, bound)
  local tokens = symbols.tokens(show.text, self.terms.sorts.named)
  local function put_tokens(from, to, own)
    for at = from, to do
      local token = tokens[at]
      local value = token.variable and pattern.value(own, token.variable)
      if token.spaced and at > from then self:put(" ", true) end
      if value ~= nil and token.variable then
        table.insert(self.out, { term = value, sort = token.variable.sort })
      else
        self:put(
          token.quoted and token.text or token.source.code:sub(token.from, token.to - 1),
          true
        )
      end
    end
  end
  local first, dots, last, sequence
  for at, token in ipairs(tokens) do
    local own = token.variable and bound[token.variable.base .. "…"]
    if own and not dots then
      first, sequence = first or at, own
    end
    if own and dots then last = at end
    dots = dots or first and symbols.is(token, "…") and at
  end
  if not last then return put_tokens(1, #tokens, bound) end
  put_tokens(1, first - 1, bound)
  for i = 1, #sequence do
    local own = setmetatable({}, { __index = bound })
    for at = first, dots do
      local items = tokens[at].variable and bound[tokens[at].variable.base .. "…"]
      if items then own[tokens[at].variable.key] = items[i] end
    end
    if tokens[i > 1 and dots or first].spaced then self:put(" ", true) end
    put_tokens(first, dots - ((i < #sequence or tokens[dots - 1].variable) and 1 or 2), own)
  end
  if sequence[1] ~= nil and tokens[last + 1] and tokens[last + 1].spaced then
    self:put(" ", true)
  end
  put_tokens(last + 1, #tokens, bound)
end

---@param term plkit.Term
---@return boolean shown does `show` say how it prints?
function Writer:show(term)
  local hidden = type(term) == "table" and term.is_cut and self.terms.hidden[term.class]
  for _, show in ipairs(self.terms.book.definition.shows) do
    local bound = show == hidden and {} or pattern.match(self.terms, show.pattern, term)
    if bound then
      self:put_shown(show, bound)
      for _, pending in ipairs(show.pattern.key and self.out or {}) do
        if type(pending) == "table" then pending.is_shown = true end -- it is the same term again
      end
      return true
    end
  end
  return false
end

---@param a {text: string, number: integer?}
---@param b {text: string, number: integer?}
---@return boolean
local function is_key_before(a, b)
  if a.number and b.number then return a.number < b.number end
  if a.number or b.number then return a.number ~= nil end
  return a.text < b.text
end

---@param map table
---@param wanted string?
function Writer:put_map(map, wanted)
  local terms, entries = self.terms, {}
  if map.is_cut and #map == 0 or self.is_open[map] then return self:put("…") end
  if #map == 0 then return self:put("∅") end
  local sort = terms.sorts.named[terms.sorts.named[wanted] and terms.sorts:leaf_in(wanted, "map")]
    or {}
  for at = 1, #map - 1, 2 do
    local key = map[at]
    local number = math.type(key) and key or type(key) == "table" and key.address or nil
    entries[#entries + 1] =
      { at = at, number = number, text = type(key) == "table" and key.name or ("%9d"):format(at) }
  end
  table.sort(entries, is_key_before)
  self.is_open[map] = true
  for i, entry in ipairs(entries) do
    self:put(i == 1 and "[" or ", ")
    table.insert(self.out, { term = map[entry.at], sort = sort.key })
    self:put(" " .. (terms.book.survey.entry_signs[sort.name] or "↦") .. " ")
    table.insert(self.out, { term = map[entry.at + 1], sort = sort.value })
  end
  self:put(map.is_cut and ", …]" or "]")
  table.insert(self.out, { leaves = map })
end

---A term with a form in Lua is written by the language's own printer.
---@param at plkit.Pending
---@return boolean written
function Writer:put_as_node(at)
  local ran, node = pcall(self.maker.node, self.maker, at.term, at.sort)
  if not ran then return false end
  self.abridge = self.abridge
    or self.limit and self.limit < 1 << 16 and printer.abridger(self.language, self.limit)
  local text = self.abridge and self.abridge(node) or printer.print(self.language, node)
  local is_bare = not (at.operator and at.side and text:find(" "))
    or text:find("^%b()$")
    or text:find("^%b{}$")
  self:put(is_bare and text or "(" .. text .. ")", true)
  return true
end

---@param at plkit.Pending
function Writer:put_term(at)
  local terms = self.terms
  local term = terms:open(at.term, not self.is_answer)
  if self.is_answer and not at.is_shown and self:show(term) then return end
  if type(term) ~= "table" then
    local is_argument = math.type(term)
      and term < 0
      and at.side == "right"
      and at.operator
      and #at.operator.parts == 2
    return self:put((is_argument and "(%s)" or "%s"):format(term), true)
  end
  local special = self.special and self.special(term, at.sort)
  if special then return table.insert(self.out, special) end
  if term.name or term.digits or term.shown then
    return self:put(term.name or term.digits or term.shown, true)
  end
  if term.address then return self:put(display.indexed("a", term.address)) end
  if term.class == CLASSES.map then return self:put_map(term, at.sort) end
  local own = not term.is_cut and terms:production_for(term, at.sort)
  local has_lua = term.class == terms.classes.foreign.number
    or own and (own.form or terms.forms[own] and not terms.text_sorts[own.sort])
  if has_lua and self:put_as_node(at) then return end
  if term.class == CLASSES.list then
    return self:put_list({ separator = { { token = "," } }, gap = true }, #term, false, function(i)
      table.insert(self.out, { term = term[i], sort = at.sort })
    end)
  end
  if not own then return self:put("…") end
  local is_bracketed = self:needs_brackets(own, at)
  if is_bracketed then self:put("(", self:in_programs(own) ~= nil) end
  self:put_parts(own, function(i)
    local list = term[terms.classes.field(own, i)]
    return #list + (list.is_cut and 1 or 0)
  end, function(i, item)
    local index, is_single = terms.classes.field(own, i)
    local field = term[index]
    if item or is_single then field = field[item or 1] end
    return field == nil and { phrase = { type = "range" } }
      or { term = field, sort = own.holes[i].sort }
  end)
  if is_bracketed then self:put(")", self:in_programs(own) ~= nil) end
end

---The items of a list that is just a range, if all its sequences are known.
---@param list plkit.Phrase
---@return plkit.Pending[]?
function Writer:spread(list)
  local span = #list == 3 and list[2].type == "range" and range.plans(list)[1].range
  local items, count = {}, span and #(self.values[span[1].base .. "…"] or {})
  for _, running in ipairs(span or {}) do
    local sequence = self.values[running.base .. "…"]
    if not sequence or sequence.is_cut or #sequence ~= count then return nil end
    for i = 1, count do
      items[i] = items[i] or { phrase = span.item, indexed = {} }
      items[i].indexed[running.variable.key] = sequence[i]
    end
  end
  return span and items or nil
end

---@param at plkit.Pending
function Writer:put_phrase(at)
  local root, indexed = at.phrase, at.indexed
  local value = root.key and indexed and indexed[root.key]
  if root.key and value == nil and not at.in_range[root.key] then value = self.values[root.key] end
  if root.key and value ~= nil then
    at.term, at.sort = value, root.sort
    return self:put_term(at)
  end
  if root.type == "group" then
    local is_code = root[1].production and self:in_programs(root[1].production) ~= nil
    self:put("(", is_code)
    table.insert(self.out, { phrase = root[1], in_range = at.in_range, indexed = indexed })
    return self:put(")", is_code)
  end
  if root.type == "program" then
    return self:put_term { term = { node = root.value }, sort = root.sort }
  end
  if root.type == "words" then return self:put('"' .. root.value .. '"', true) end
  if root.type == "literal" and root.sort == "a" then
    return self:put(display.indexed("a", root.value))
  end
  if root.value ~= nil then return self:put(tostring(root.value), true) end
  if not root.production then
    return self:put(root.key or root.type == "unknown" and "?" or "…")
  end
  self:put_parts(root.production, function(i)
    return #(self:spread(root[i]) or root[i])
  end, function(i, item)
    local spread = item and self:spread(root[i])
    local inner = spread and spread[item]
      or { phrase = item and root[i][item] or root[i], indexed = indexed }
    inner.in_range = at.in_range
    return inner
  end)
end

local NONE = {}

---@param first plkit.Pending
---@return string text
---@return boolean is_whole
function Writer:write(first)
  local pending, texts, length = { first }, {}, 0
  while pending[1] and length <= (self.limit or math.huge) do
    local item = table.remove(pending)
    if type(item) == "string" then
      local touches = item:find("^[%w_]") and texts[1] and texts[#texts]:find("[%w_]$")
      texts[#texts + 1], length = touches and " " .. item or item, length + #item
    elseif item.leaves then
      self.is_open[item.leaves] = nil
    else
      self.out, item.in_range, length = {}, item.in_range or NONE, length + 0.25
      if item.phrase then
        self:put_phrase(item)
      else
        self:put_term(item)
      end
      for i = #self.out, 1, -1 do
        pending[#pending + 1] = self.out[i]
      end
    end
  end
  return table.concat(texts), not pending[1]
end

---@param language plkit.Language
---@param terms plkit.Terms
---@param style plkit.TermStyle?
---@return plkit.TermWriter
function print.writer(language, terms, style)
  local self = {
    language = language,
    terms = terms,
    is_open = {},
    values = {},
    maker = terms.maker and terms:maker(),
  }
  for key, value in pairs(style or {}) do
    self[key] = value
  end
  return setmetatable(self, Writer)
end

---@param term plkit.Term
---@param sort string?
---@return string
function Writer:term(term, sort)
  self.is_open = {}
  local text, is_whole = self:write { term = term, sort = sort }
  return is_whole and text or text .. "…"
end

---A phrase, with values in place of some of its metavariables.
---@param root plkit.Phrase
---@param values table<string, plkit.Term>?
---@return string
function Writer:phrase(root, values)
  local in_range = {}
  self.values, self.is_open = values or {}, {}
  range.each_variable(root, function(variable, running)
    in_range[variable.key] = running ~= nil or in_range[variable.key]
  end)
  local text, is_whole = self:write { phrase = root, in_range = in_range }
  return is_whole and text or text .. "…"
end

---The classes whose fields `show` leaves out, each with its line.
---@param terms plkit.Terms
---@return table<integer, table>
function print.hidden_classes(terms)
  local hidden, seen = {}, {}
  for _, show in ipairs(terms.book.definition.shows) do
    local own, keys = show.pattern.production, {}
    local class = own and terms.classes[terms.classes.numbers[own.constructor]]
    local is_total = class and #class.productions == 1 and not seen[class]
    for i, hole in ipairs(is_total and own.holes or {}) do
      local inner = show.pattern[i]
      local plan = hole.separator and range.plans(inner)[1]
      local whole = plan and plan.range and #inner == 3 and plan.range.item
        or plan and range.is_schematic(inner) and inner[1]
        or inner
      is_total = is_total
        and whole.key
        and not keys[whole.base]
        and terms.sorts:is_subsort(hole.sort, whole.sort)
      keys[whole.base or ""] = true
    end
    for _, token in ipairs(symbols.tokens(show.text, terms.sorts.named)) do
      is_total = is_total and not (token.variable and keys[token.variable.base])
    end
    if class then
      seen[class], hidden[class.number] = true, hidden[class.number] or is_total and show or nil
    end
  end
  return hidden
end

return print
