-- Reads a premise, a conclusion or a term, in the grammar that the text itself has declared.
--
-- That grammar may be ambiguous, left-recursive and in any order, so this finds every phrase that
-- starts at a place, whatever its sort: first those that start with a token, and then those that
-- start with one already found. Each has a cost, and the cheapest reading of the whole wins. An
-- operation costs more than a production, which is why `e₁ + e₂` is syntax and `n₁ + n₂` a sum.

local Fitting = require("plkit.rules.fitting")
local mistake = require("plkit.rules.mistake")
local phrase = require("plkit.rules.phrase")
local production = require("plkit.rules.production")
local refuse = require("plkit.rules.refusal")
local symbols = require("plkit.rules.symbols")

local reader = {}

local MAX_DEPTH, MAX_WORK = 200, 1500000

-- Costs: of an operation or a call, and of a word that is taken for a name.
local OPERATION, WORD = Fitting.OPERATION, 5

-- And of an operand right beside another that starts with an infix sign, so that `a - b` is no `a (-b)`.
local BESIDE = 3

---All that can be written, arranged for the search.
---@class plkit.PhraseGrammar
---@field sorts plkit.Sorts
---@field by_byte table<integer, plkit.Production[]> those that start with a token
---@field by_hole plkit.Production[] those that start with a hole
---@field going_on table<integer, plkit.Production[]> the answers of Reader:going_on_at, by byte
---@field by_list plkit.Production[]
---@field spellings table<integer, string[]> of all symbols, by their first byte
---@field words table<string, true> that are tokens
---@field work integer

---@param sorts plkit.Sorts
---@param productions plkit.Production[]
---@return plkit.PhraseGrammar
function reader.grammar(sorts, productions)
  local self = {
    sorts = sorts,
    by_byte = {},
    by_hole = {},
    going_on = {},
    by_list = {},
    spellings = {},
    words = {},
    work = 0,
  }
  local function file(index, key, item)
    index[key] = index[key] or {}
    if not index[key][item] then
      index[key][item], index[key][#index[key] + 1] = true, item
    end
  end
  for _, own in ipairs(productions) do
    local first = own.parts[1]
    for _, spelling in ipairs(first.token and { '"', table.unpack(first.spellings) } or {}) do
      file(self.by_byte, spelling:byte(), own)
    end
    if first.sort then table.insert(first.separator and self.by_list or self.by_hole, own) end
    for _, part in ipairs(own.parts) do
      for _, spelling in ipairs((part.separator and part.separator[1] or part).spellings or {}) do
        file(self.spellings, spelling:byte(), spelling)
        self.words[spelling] = own.role == "term" or nil
      end
    end
  end
  return self
end

---@class plkit.PhraseReader
---@field grammar plkit.PhraseGrammar
---@field span plkit.RuleSpan
---@field text string just that of the span, to which all positions refer
---@field mode "rule"|"sugar"|"closed" in sugar any word may be a name, and in a closed text each is
---@field read_program (fun(sort: string, from: integer, to: integer): plkit.Node?)?
---@field found table<integer, plkit.Phrase[]>
---@field stuck {rank: integer, at: integer, expected: string[], found: plkit.Phrase?}
---@field depth integer
---@field what string? that the whole text should be
local Reader = setmetatable({}, Fitting)
Reader.__index = Reader

local QUOTE = ('"'):byte()
local OPEN, CLOSE, DOTS = production.token("("), production.token(")"), production.token("…")

---@param at integer
---@param spelling string
---@return boolean
function Reader:spells(at, spelling)
  local text, stop = self.text, at + #spelling
  if text:sub(at, stop - 1) ~= spelling then return false end
  return not (spelling:find("[A-Za-z0-9_]$") and text:find("^[A-Za-z0-9_]", stop))
end

---A symbol never matches the start of a longer one.
---@param at integer
---@param part plkit.Part
---@return integer? stop
function Reader:token(at, part)
  local byte = self.text:byte(at)
  for _, spelling in ipairs(part.spellings) do
    local fits = spelling:byte() == byte and self:spells(at, spelling)
    for _, other in ipairs(fits and self.grammar.spellings[byte] or {}) do
      fits = fits and not (#other > #spelling and self:spells(at, other))
    end
    if fits then return at + #spelling end
  end
  local quoted = byte == QUOTE and '"' .. part.token .. '"'
  return quoted and self:spells(at, quoted) and at + #quoted or nil
end

---@param at integer
---@param parts plkit.Part[] tokens
---@return integer? stop
function Reader:tokens(at, parts)
  for _, part in ipairs(parts) do
    at = at and self:token(symbols.skip(self.text, at), part)
  end
  return at
end

---Notes what was wanted, if no reading has got further.
---@param at integer
---@param wanted string
---@param found plkit.Phrase? that is there, but is not that
function Reader:expect(at, wanted, found)
  local stuck, rank = self.stuck, found and found.stop or at
  if rank > stuck.rank or rank == stuck.rank and found and not stuck.found then
    stuck.rank, stuck.at, stuck.expected, stuck.found = rank, at, {}, found
  end
  if at == stuck.at and rank == stuck.rank and not stuck.expected[wanted] then
    stuck.expected[wanted], stuck.expected[#stuck.expected + 1] = true, wanted
  end
end

---A production that is being matched. The holes so far are a chain, with the latest outermost.
---@alias plkit.Attempt {production: plkit.Production, start: integer, add: fun(found: plkit.Phrase)}
---@alias plkit.Holes {phrase: plkit.Phrase, count: integer, earlier: plkit.Holes?}

---@param type string
---@param start integer
---@param stop integer
---@param holes plkit.Holes?
---@return plkit.Phrase
function Reader:new(type, start, stop, holes)
  local span = self.span
  local made =
    { type = type, start = start, stop = stop, cost = 0, left = math.huge, right = math.huge }
  made.source, made.from, made.to = span.source, span.from + start - 1, span.from + stop - 1
  while holes do
    made[holes.count], holes = holes.phrase, holes.earlier
  end
  self.grammar.work = self.grammar.work + #made
  return made
end

---@param holes plkit.Holes?
---@param found plkit.Phrase
---@return plkit.Holes
local function with(holes, found)
  return { phrase = found, count = holes and holes.count + 1 or 1, earlier = holes }
end

---@param attempt plkit.Attempt
---@param stop integer
---@param holes plkit.Holes?
---@param cost number
function Reader:finish(attempt, stop, holes, cost)
  local own, made = attempt.production, self:new("compound", attempt.start, stop, holes)
  local is_free = own.role ~= "operation" and own.role ~= "call"
  made.production, made.sort, made.cost = own, own.sort, cost + (is_free and 0 or OPERATION)
  if
    own.form
    and own.sort == "τ"
    and self.grammar.sorts:only(own.parts[1].sort, "name")
    and made[1].sort ~= own.parts[1].sort
  then
    made.cost = made.cost + 0.1 -- `α` is a type variable, and `t` a type's name
  end
  if own.sort == "any" then made.sort = made[1].sort end
  if own.holes[2] and own.holes[2].sort == "any" and own.holes[1].sort == "any" then
    cost, made.compared = self:agree(made[1], made[2])
    if not cost then
      local sorts = self.grammar.sorts
      return sorts.named[made[1].sort] and self:expect(made[2].start, made[1].sort, made[2])
    end
    made.cost = made.cost + cost
  end
  made.left, made.right = self:edge(own, made, "left"), self:edge(own, made, "right")
  attempt.add(made)
end

---@param part plkit.Part
---@param at integer
---@return plkit.Phrase[] lists all that start here, with each `…` as a range that has no ends yet
function Reader:lists(part, at)
  local start, first = symbols.skip(self.text, at), self:tokens(at, part.before or {})
  local lists, pending, best =
    {}, { first and { at = symbols.skip(self.text, first), cost = 0 } }, {}
  local function add_list(stop, holes, cost)
    local list = self:new("list", stop > at and start or at, stop, holes)
    list.part, list.cost, lists[#lists + 1] = part, cost, list
  end
  local function add(state, stop, item, cost)
    if cost >= (best[stop] or math.huge) then return end
    local holes, last = with(state.holes, item), self:tokens(stop, part.after or {})
    if last then add_list(last, holes, cost + 0.01) end
    best[stop], stop = cost, self:tokens(stop, part.separator)
    pending[#pending + 1] = stop
        and { at = symbols.skip(self.text, stop), cost = cost, holes = holes }
      or nil
  end
  for _, state in ipairs(pending) do
    local dots = self:token(state.at, DOTS)
    if dots then add(state, dots, self:new("range", state.at, dots), state.cost) end
    self:each_fitting(part.sort, state.at, true, function(item, cost)
      add(state, item.stop, item, state.cost + cost)
    end)
  end
  if (part.min or 0) == 0 then add_list(at, nil, 0) end
  local skipped = part.before and self:token(start, DOTS) -- whether it is there or not
  if skipped then add_list(skipped, with(nil, self:new("range", start, skipped)), 0.02) end
  return lists
end

---@param sort string
---@param at integer
---@param is_due boolean is it worth telling that there is none?
---@param visit fun(found: plkit.Phrase, cost: number)
function Reader:each_fitting(sort, at, is_due, visit)
  local longest, reached = nil, at
  for _, found in ipairs(self:phrases(at)) do
    local cost = self:fit(found, sort)
    if cost then
      reached = found.stop
      visit(found, found.cost + cost)
    elseif self.grammar.sorts.named[found.sort] and (not longest or found.stop > longest.stop) then
      longest = found
    end
  end
  if is_due and (reached == at or longest and longest.stop > reached and longest.cost == 0) then
    self:expect(at, sort, longest)
  end
end

---In a closed text, a program is read by the language's own parser, as far as the next token.
---@param attempt plkit.Attempt
---@param index integer
---@param at integer
---@param holes plkit.Holes?
---@param cost number
function Reader:advance_over_program(attempt, index, at, holes, cost)
  local parts = attempt.production.parts
  local following = parts[index + 1]
  for stop = #self.text + 1, at + 1, -1 do
    local may_end = following and following.token and self:token(stop, following)
      or not following and stop > #self.text
    local node = may_end and self.read_program(parts[index].sort, at, stop)
    if node then
      local found = self:new("program", at, stop)
      found.sort, found.value = parts[index].sort, node
      self:advance(attempt, index + 1, stop, with(holes, found), cost - OPERATION)
    end
    self.grammar.work = self.grammar.work + (may_end and stop - at or 0)
    mistake.limit(self.span, self.grammar.work, MAX_WORK, "steps of reading")
  end
end

---The productions that start with a hole, and might go on here. A judgement is always tried, for
---the sake of its message.
---@param at integer
---@return plkit.Production[]
function Reader:going_on_at(at)
  local byte, known = self.text:byte(at) or 0, self.grammar.going_on
  if known[byte] then return known[byte] end
  known[byte] = {}
  for _, own in ipairs(self.grammar.by_hole) do
    local second = own.parts[2]
    local fits = own.role == "judgement" or not (second and second.token) or byte == QUOTE
    for _, spelling in ipairs(fits and {} or second.spellings) do
      fits = fits or spelling:byte() == byte
    end
    known[byte][#known[byte] + 1] = fits and own or nil
  end
  return known[byte]
end

---@param at integer
---@return boolean infix might the token here join two operands?
function Reader:is_infix(at)
  for _, own in ipairs(self:going_on_at(at)) do
    local is_binary = #own.parts == 3 and own.parts[2].token and own.parts[3].sort
    if is_binary and self:token(at, own.parts[2]) then return true end
  end
  return false
end

---Matches a production's parts from the `index`-th on, in every way.
---@param attempt plkit.Attempt
---@param index integer
---@param stop integer where the part before ends
---@param holes plkit.Holes?
---@param cost number
function Reader:advance(attempt, index, stop, holes, cost)
  local own, grammar = attempt.production, self.grammar
  local part, at = own.parts[index], symbols.skip(self.text, stop)
  if not part then return self:finish(attempt, stop, holes, cost) end
  grammar.work = grammar.work + 1
  if grammar.work > MAX_WORK then
    mistake.raise(
      self.span,
      "this takes too long to read",
      "split it, or give its operators a `precedence`"
    )
  end
  local is_due = index > (own.parts[1].token and 1 or 2) or own.role == "judgement" and index > 1
  if part.token then
    local after = self:token(at, part)
    if after then return self:advance(attempt, index + 1, after, holes, cost) end
    return is_due and self:expect(at, "`" .. part.spellings[1] .. "`")
  end
  if part.separator then
    for _, list in ipairs(self:lists(part, stop)) do
      self:advance(attempt, index + 1, list.stop, with(holes, list), cost + list.cost)
    end
    return
  end
  if self.read_program then self:advance_over_program(attempt, index, at, holes, cost) end
  if index > 1 and own.parts[index - 1].sort and self:is_infix(at) then cost = cost + BESIDE end
  self:each_fitting(part.sort, at, is_due, function(found, more)
    if index < #own.parts or self:binds(own, found, "right") then
      self:advance(attempt, index + 1, found.stop, with(holes, found), cost + more)
    end
  end)
end

---Finds the metavariable, literal or name that starts at a place.
---@param at integer
---@param add fun(found: plkit.Phrase)
function Reader:add_atoms(at, add)
  local text, is_closed = self.text, self.mode == "closed"
  local function atom(type, sort, stop, value, cost)
    local made = self:new(type, at, stop)
    made.sort, made.value, made.cost = sort, value, cost or 0
    add(made)
    return made
  end
  local variable, word = symbols.variable(text, at), text:match("^[A-Za-z_][A-Za-z0-9_]*", at)
  local is_variable = variable and self.grammar.sorts.named[variable.sort] and not is_closed
  local sign, digits, stop = text:match("^(%-?)([0-9]+)()", at)
  if not digits then
    sign, digits, stop = text:match("^(−)([0-9]+)()", at)
  end
  local quoted = text:match('^"([^"\n]+)"', at)
  if is_variable then
    local made = atom("variable", self.grammar.sorts.named[variable.sort].name, variable.to)
    made.key, made.base, made.index = variable.key, variable.base, variable.index
  elseif word == "true" or word == "false" then
    atom("literal", "b", at + #word, word == "true")
  elseif digits then
    atom("literal", "n", stop, (sign == "" and "" or "-") .. digits, -0.1)
  elseif quoted then
    atom("words", "words", at + #quoted + 2, quoted, WORD)
  elseif is_closed and text:sub(at, at) == "?" then
    atom("unknown", "unknown", at + 1)
  elseif word and not self.grammar.words[word] then
    if self.mode ~= "rule" or word:find("^_") or word:find("^%a%a") then
      atom("name", "name", at + #word, word, WORD)
    end
    if is_closed and variable and variable.sort == "a" and variable.index:find("^%d%d?%d?$") then
      atom("literal", "a", variable.to, tonumber(variable.index))
    end
  end
end

---@param at integer
---@param add fun(found: plkit.Phrase)
function Reader:add_groups(at, add)
  local inside = self:token(at, OPEN)
  if not inside then return end
  inside = symbols.skip(self.text, inside)
  for _, inner in ipairs(self:phrases(inside)) do
    local closer = symbols.skip(self.text, inner.stop)
    local stop = self:token(closer, CLOSE)
    if stop then
      local group = self:new("group", at, stop, with(nil, inner))
      group.sort, group.cost = inner.sort, inner.cost
      add(group)
    else
      self:expect(closer, "`)`")
    end
  end
  if not self:phrases(inside)[1] then self:expect(inside, "any") end
end

---@param a plkit.Phrase
---@param b plkit.Phrase
---@return boolean
local function ends_before(a, b)
  if a.stop ~= b.stop then return a.stop < b.stop end
  return a.order < b.order
end

---All the phrases that start at a token, shortest first. Of those that could take each other's
---place anywhere, only the cheapest is kept.
---@param at integer
---@return plkit.Phrase[]
function Reader:phrases(at)
  if self.found[at] then return self.found[at] end
  self.found[at], self.depth = {}, self.depth + 1
  mistake.limit(
    self:new("group", at, at + 1),
    self.depth,
    MAX_DEPTH,
    "terms inside or after one another"
  )
  local grammar, all, best = self.grammar, {}, {}
  local function add(found)
    local inner = phrase.ungrouped(found)
    local role = inner.production and inner.production.role or inner.type
    found.kin = table.concat({ found.stop, found.sort, role, found.left, found.right }, " ")
    if best[found.kin] and best[found.kin].cost <= found.cost then return end
    best[found.kin], all[#all + 1], found.order = found, found, #all
  end
  local function attempt(own)
    return { production = own, start = at, add = add }
  end
  self:add_atoms(at, add)
  self:add_groups(at, add)
  for _, own in ipairs(grammar.by_byte[self.text:byte(at)] or {}) do
    self:advance(attempt(own), 1, at, nil, 0)
  end
  for _, own in ipairs(self.read_program and at == 1 and grammar.by_hole or {}) do
    if own.role == "judgement" then self:advance_over_program(attempt(own), 1, at, nil, 0) end
  end
  for _, first in ipairs(all) do -- which grows meanwhile
    local following = symbols.skip(self.text, first.stop)
    for _, own in ipairs(best[first.kin] == first and self:going_on_at(following) or {}) do
      local cost = self:fit(first, own.parts[1].sort)
      if cost and self:binds(own, first, "left") then
        self:advance(attempt(own), 2, first.stop, with(nil, first), first.cost + cost)
      end
    end
    self:add_lists_from(first, attempt)
    grammar.work = grammar.work + #grammar.by_hole // 16
  end
  for _, found in ipairs(all) do
    if best[found.kin] == found then table.insert(self.found[at], found) end
  end
  table.sort(self.found[at], ends_before)
  self.depth = self.depth - 1
  return self.found[at]
end

---Only a form in Lua can start with a list, as `def f(x) = e; e` may with its definitions.
---@param first plkit.Phrase
---@param attempt fun(own: plkit.Production): plkit.Attempt
function Reader:add_lists_from(first, attempt)
  for _, own in ipairs(self.grammar.by_list) do
    if self:fit(first, own.parts[1].sort) == 0 then
      self.found[first.start] = { first }
      local lists = self:lists(own.parts[1], first.start)
      self.found[first.start] = {}
      for _, list in ipairs(lists) do
        if list[1] then self:advance(attempt(own), 2, list.stop, with(nil, list), list.cost) end
      end
    end
  end
end

Reader.refuse = refuse

---@param grammar plkit.PhraseGrammar
---@param span plkit.RuleSpan
---@param mode string?
---@return plkit.PhraseReader
function reader.new(grammar, span, mode)
  local self = { grammar = grammar, span = span, mode = mode or "rule", found = {}, depth = 0 }
  self.text, self.stuck =
    span.source.code:sub(span.from, span.to - 1), { rank = 0, at = 1, expected = {} }
  return setmetatable(self, Reader)
end

---The cheapest reading of all the text from a place on.
---@param sort string
---@param at integer?
---@param what string? to call it, if not by its sort
---@return plkit.Phrase?
function Reader:whole(sort, at, what)
  self.what = what
  local best, least = nil, math.huge
  at = symbols.skip(self.text, at or 1)
  self:each_fitting(sort, at, not what, function(found, cost)
    local stop = symbols.skip(self.text, found.stop)
    if stop <= #self.text then
      self:expect(stop, "the end")
    elseif cost < least then
      best, least = found, cost
    end
  end)
  local starts = self:phrases(at)
  if what and not best then
    self:expect(starts[1] and symbols.skip(self.text, starts[#starts].stop) or at, what)
  end
  return best
end

return reader
