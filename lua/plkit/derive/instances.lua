-- Judgements that text declares, as rich text: each by its own template, with its terms filled in.
-- A map gets a short name, and so does any other term that would make a tree wide.

local core = require("plkit.core")
local display = require("plkit.text.display")
local print = require("plkit.rules.print")
local rich = require("plkit.derive.rich")

local CLASSES = core.numbering.classes

local TERM_BYTES, INLINE_COLUMNS, LISTED_ENTRIES, SHOWN_ROWS = 1000, 32, 100, 16

---@class plkit.Instances
---@field n plkit.Notation
---@field terms plkit.Terms
---@field writer plkit.TermWriter
---@field keys table<integer, {number: integer, sort: plkit.Sort}> the legend's, for each map that has a name
---@field known table<plkit.TracedJudgement, table> the answers of Instances:sides
---@field name_for (fun(term: table, sort: string?): string?)? may give a term a name of its own
---@field store integer? the version of the built-in rules' store, where a side condition is about that
local Instances = {}
Instances.__index = Instances

---@param text string
---@return string
local function mathematics(text)
  return text:find("^[^%w`%c]*$") and display.clean(text) or rich.notation((text:gsub("`", "'")))
end

---@param text string rich
---@return string without a seam between two stretches of code
local function seamless(text)
  return (text:gsub("\2\1", ""))
end

---@param language plkit.Language
---@param terms plkit.Terms
---@param special (fun(term: table, sort: string?): string?)?
---@return plkit.TermWriter writer of rich text
function Instances.new_writer(language, terms, special)
  local writer = print.writer(
    language,
    terms,
    { code = rich.code, math = mathematics, special = special, limit = 4 * TERM_BYTES }
  )
  local write = writer.write
  function writer.write(...)
    local text, is_whole = write(...)
    return seamless(text), is_whole
  end
  return writer
end

---@param letter string that the legend lists next, unless it has it
function Instances:add_letter(letter)
  self.n.names:add {
    letter = letter,
    define = function(_, own)
      return type(own) == "table" and self:define_map(own) or own
    end,
  }
end

---@param sort string
---@param key any
---@return string name
function Instances:name(sort, key)
  local letter = sort:match("^[%a\xCE\xCF][\x80-\xBF]?") or "t"
  self:add_letter(letter)
  return self.n.names:name(letter, key)
end

---The changes that led to a map, the newest first, back to one that has a name or is empty.
---@param number integer
---@param is_named (fun(number: integer): any)?
---@return plkit.Term[][] changes each a map, a key, and a value unless the key is taken out
---@return integer? from the number of the map that has a name
function Instances:changes(number, is_named)
  local changes, maps = {}, self.n.trace.maps
  local first = number
  while maps[number] and not (number ~= first and is_named and is_named(number)) do
    changes[#changes + 1] = maps[number][2] ~= nil and maps[number] or nil
    number = maps[number][1].number
  end
  return changes, maps[number] and number
end

---What a map holds, in the order in which that was put in.
---@param number integer
---@param sort plkit.Sort
---@return {key: string, value: plkit.Term}[]
function Instances:entries(number, sort)
  local entries, seen = {}, {}
  for _, change in ipairs((self:changes(number))) do
    local key = self:term(change[2], sort.key)
    if not seen[key] and change[3] ~= nil then
      table.insert(entries, 1, { key = key, value = change[3] })
    end
    seen[key] = true
    if #entries > LISTED_ENTRIES then break end
  end
  return entries
end

---@param key {number: integer, sort: plkit.Sort}
---@return string
function Instances:define_map(key)
  local sign = " " .. (self.terms.book.survey.entry_signs[key.sort.name] or "↦") .. " "
  local changes, from = self:changes(key.number, function(number)
    return self.keys[number]
  end)
  local texts, removes = {}, false
  for i = #changes, 1, -1 do
    removes = removes or changes[i][3] == nil
  end
  if removes or not from then
    for i, entry in ipairs(self:entries(key.number, key.sort)) do
      texts[i] = entry.key .. sign .. self:value(entry.value, key.sort.value)
    end
  end
  for i = from and not removes and math.min(#changes, LISTED_ENTRIES + 1) or 0, 1, -1 do
    texts[#texts + 1] = self:term(changes[i][2], key.sort.key)
      .. sign
      .. self:value(changes[i][3], key.sort.value)
  end
  if #texts > LISTED_ENTRIES then texts[1] = "…" end
  local base = from and not removes and self:name(key.sort.name, self.keys[from]) or ""
  return #texts == 0 and (base ~= "" and base or "∅")
    or ("%s[%s]"):format(base, table.concat(texts, ", "))
end

---What a named map holds, however it was built. Two that are equal never have two gists.
---@param key {number: integer, sort: plkit.Sort}
---@return string
function Instances:gist(key)
  local texts = {}
  for i, entry in ipairs(self:entries(key.number, key.sort)) do
    texts[i] = entry.key
      .. "="
      .. tostring(
        type(entry.value) == "table" and self.terms:open(entry.value).class or entry.value
      )
  end
  table.sort(texts)
  return table.concat(texts, " ")
end

---@param term table
---@param wanted string?
---@return string?
function Instances:special(term, wanted)
  local sorts = self.terms.sorts
  local sort = sorts.named[sorts.named[wanted] and sorts:leaf_in(wanted, "map")]
  if sort and sort.built_in == "function" then return "Λ" end
  if sort and sort.built_in == "read" then return self.n:store(self.store) end
  if term.sketch then return self.n:value(term.sketch) end
  local name = self.name_for and self.name_for(term, wanted)
  if name then return name end
  if term.class ~= CLASSES.map or not term.number then return nil end
  sort = sort or { name = "σ" }
  if
    not self.keys[term.number]
    and self.n.trace.maps[term.number]
    and not self:entries(term.number, sort)[1]
  then
    return "∅"
  end
  self.keys[term.number] = self.keys[term.number] or { number = term.number, sort = sort }
  return self.n.trace.maps[term.number] and self:name(sort.name, self.keys[term.number])
    or sort.name .. "′"
end

---@param term plkit.Term
---@param sort string?
---@return string
function Instances:term(term, sort)
  return Instances.new_writer(self.n.trace.language, self.terms, self.writer.special)
    :term(term, sort)
end

---@param term plkit.Term
---@param sort string?
---@return string text or a name, if that is long
function Instances:value(term, sort)
  local text = self:term(term, sort)
  return rich.width(text) <= INLINE_COLUMNS and text or self:name(sort or "v", text)
end

---@param condition {phrase: plkit.Phrase, values: table, store: integer}
---@return string
function Instances:condition(condition)
  self.store = condition.store
  return self.writer:phrase(condition.phrase, condition.values)
end

---@param j plkit.TracedJudgement
---@return plkit.Shape shape
---@return table? outcome if that is abrupt
function Instances:shape_of(j)
  local outcome = j.outputs and self.terms.book.survey.has_outcome(j.stated) and j.outputs[1]
  if not outcome or outcome.class == CLASSES.unit then return j.stated.shapes[1] end
  for _, shape in ipairs(j.stated.shapes) do
    if shape.outcome and self.terms.classes.numbers[shape.outcome.constructor] == outcome.class then
      return shape, outcome
    end
  end
  return j.stated.shapes[1], outcome
end

---@param j plkit.TracedJudgement
---@param slot plkit.JudgementSlot
---@param outcome table?
---@return plkit.Term?
function Instances:filling(j, slot, outcome)
  local role, index, stated = slot.role, slot.index, j.stated
  if role == "takes" or role == "before" then
    return j.inputs[role == "takes" and index or #stated.takes + index]
  end
  if role == "carries" then return outcome[index] end
  if role == "gives" and outcome then return index == 1 and outcome or nil end
  local first = self.terms.book.survey.has_outcome(stated) and 1 or 0
  return (j.outputs or {})[first + (role == "gives" and index or #stated.gives + index)]
end

---@param j plkit.TracedJudgement
---@param part plkit.Part
---@param outcome table?
---@return string
function Instances:part(j, part, outcome)
  local space, survey = part.spaced and " " or "", self.terms.book.survey
  if part.token then return space .. mathematics(part.spellings[1]) end
  local term, slot = self:filling(j, part.slot, outcome), part.slot
  if term == nil then return space .. (j.abandoned and "↑" or "?") end
  local is_subject = slot.role == "takes" and slot.index == survey.subject_of(j.stated)
  local is_whole = is_subject
    or not j.parent
    or j.stated.steps
    or survey.is_step[j.stated.number]
    or survey.subjects[part.sort]
  self.store = slot.role == "before" and j.before or j.after
  return space .. (is_whole and self.term or self.value)(self, term, part.sort)
end

---A judgement as `context ⊢ subject relation outcome`, as far as its template has those.
---@param j plkit.TracedJudgement
---@param columns integer? for the subject
---@return {context: string?, subject: string, relation: string?, outcome: string?}
function Instances:sides(j, columns)
  if columns then
    return {
      subject = rich.wrap(self:sides(j).subject, columns)[1]
        .. (rich.width(self:sides(j).subject) > columns and "…" or ""),
    }
  end
  if self.known[j] then return self.known[j] end
  local whole, outcome = self:shape_of(j)
  local shape = { outcome = whole.outcome }
  for _, part in ipairs(whole) do -- the machine's store shows only where it is used
    local sort = part.thread and self.terms.sorts.named[j.stated.threads[part.thread].sort]
    shape[#shape + 1] = not (sort and sort.built_in == "read" and not self.n.has_store) and part
      or nil
  end
  local texts, turnstile, last_input, first_output = {}, 0, 0, nil
  for at, part in ipairs(shape) do
    local is_input = part.slot and (part.slot.role == "takes" or part.slot.role == "before")
    texts[at] = self:part(j, part, outcome)
    turnstile = turnstile == 0 and at > 1 and part.token and part.spellings[1] == "⊢" and at
      or turnstile
    last_input, first_output =
      is_input and at or last_input, first_output or part.slot and not is_input and at
  end
  local relation = last_input + 1
  while shape[relation] and shape[relation].token and not shape[relation].spaced do
    relation = relation + 1
  end
  if not (first_output and first_output > relation) then relation = #shape + 1 end
  local after = shape[relation + 1] and shape[relation + 1].token == "*" and relation + 1
    or relation
  local function text(from, to)
    return from <= math.min(to, #texts)
        and seamless(table.concat(texts, "", from, math.min(to, #texts)):gsub("^ ", ""))
      or nil
  end
  turnstile = turnstile < math.min(last_input, relation) and turnstile or 0
  self.known[j] = { context = text(1, turnstile - 1), subject = text(turnstile + 1, relation - 1) }
  self.known[j].relation, self.known[j].outcome = text(relation, after), text(after + 1, #shape)
  if outcome and not (shape.outcome or j.stated.gives[1]) then -- it has no place for that
    self.known[j].subject = text(turnstile + 1, #shape)
    self.known[j].relation, self.known[j].outcome = "↑", self:term(outcome)
  end
  return self.known[j]
end

---@param j plkit.TracedJudgement
---@return plkit.Term? first of what it gives, if it holds in the usual way
---@return string? sort
function Instances:first_output(j)
  local _, outcome = self:shape_of(j)
  local part = j.outputs and not outcome and j.stated.gives[1]
  if part then return self:filling(j, part.slot), part.sort end
  return nil
end

---@param j plkit.TracedJudgement
---@return string? shown as an answer would be
function Instances:shown(j)
  local term, sort = self:first_output(j)
  if term == nil then return nil end
  local style = { is_answer = true, limit = TERM_BYTES }
  function style.special(inner, wanted)
    return inner.number and rich.plain(self:special(inner, wanted)) or nil
  end
  return print.writer(self.n.trace.language, self.terms, style):term(term, sort)
end

---What a student may answer for a judgement: see plkit.Judgement.
---@param j plkit.TracedJudgement
---@return string[]|false|nil
function Instances:answers(j)
  local survey = self.terms.book.survey
  local is_asked = survey.is_about_program(j.stated) or survey.is_step[j.stated.number]
  if not (is_asked and j.stated.gives[1]) or j.stated.steps then return nil end
  if not j.outputs then return false end
  local term, sort = self:first_output(j)
  if term == nil then return { self:term(j.outputs[1]) } end
  return { self:term(term, sort), rich.code(self:shown(j)) }
end

---The maps that a judgement takes, as rows: its environment, and the store that it threads.
---@param j plkit.TracedJudgement
---@param has_ended boolean
---@return plkit.Rows env
---@return plkit.Rows store
function Instances:rows(j, has_ended)
  local rows = { takes = {}, before = {} }
  for _, part in ipairs(j.stated.shapes[1]) do
    local sort, slot = self.terms.sorts.named[part.sort], part.slot
    local own = sort and sort.kind == "map" and rows[slot.role]
    local map = own
      and self:filling(
        j,
        has_ended and slot.role == "before" and { role = "after", index = slot.index } or slot
      )
    for _, entry in ipairs(map and map.number and self:entries(map.number, sort) or {}) do
      local sketch = { kind = "term", term = entry.value, sort = sort.value }
      own.more = own[SHOWN_ROWS] and true
      own[math.min(#own + 1, SHOWN_ROWS)] = {
        text = entry.key .. " ↦ " .. self:value(entry.value, sort.value),
        name = entry.key,
        sketch = sketch,
      }
    end
  end
  return rows.takes, rows.before
end

---Names the maps that judgements take and give, so that they are numbered as the run made them.
---@param shown plkit.TracedJudgement[]
function Instances:name_maps(shown)
  local maps = {}
  for _, j in ipairs(shown) do
    for _, part in ipairs(j.stated and j.stated.shapes[1] or {}) do
      local term = part.slot and self:filling(j, part.slot)
      maps[#maps + 1] = type(term) == "table" and term.number and { term = term, sort = part.sort }
        or nil
    end
  end
  table.sort(maps, function(a, b)
    return a.term.number < b.term.number
  end)
  for _, map in ipairs(maps) do
    self:special(map.term, map.sort)
  end
end

---@param n plkit.Notation
---@return plkit.Instances
function Instances.new(n)
  local self = setmetatable({ n = n, terms = n.trace.semantics, keys = {}, known = {} }, Instances)
  self.writer = Instances.new_writer(n.trace.language, self.terms, function(term, sort)
    return self:special(term, sort)
  end)
  return self
end

return Instances
