-- Reads the declarations of judgements and functions, with their longer forms and further outcomes.

local copy = require("plkit.kit.tables").copy
local mistake = require("plkit.rules.mistake")
local production = require("plkit.rules.production")
local symbols = require("plkit.rules.symbols")

local judgement = {}

local MAX_JUDGEMENTS, MAX_THREADS, MAX_OUTCOMES = 100, 4, 8

---What a hole of a judgement stands for: the n-th thing that it takes or gives; the n-th thing that
---is threaded, before or after; or the n-th field of an abrupt outcome.
---@alias plkit.JudgementSlot {role: "takes"|"gives"|"before"|"after"|"carries", index: integer}

---A judgement, or a function, which is a judgement that gives one thing.
---@class plkit.RuleJudgement: plkit.RuleSpan
---@field number integer its place in the language's list
---@field takes plkit.Part[]
---@field gives plkit.Part[]
---@field threads {sort: string, changes: boolean}[]
---@field shapes plkit.Shape[] the usual one first
---@field call plkit.Production? if it is a function
---@field meaning string? in words, if that is a primitive
---@field is_library boolean?
---@field steps integer? if it is `S →* S′`: the judgement that it repeats

---All the parts of a judgement with one outcome. Those of a longer form have its `thread`.
---@class plkit.Shape
---@field [integer] plkit.Part
---@field outcome plkit.Production? of the part that is its own, if it is abrupt

---The ways to write a judgement: each outcome, with and without each thing that is threaded.
---@param self plkit.RuleJudgement
---@param hidden table<any, boolean>? judgements by number, and outcomes, that text cannot see
---@return plkit.Production[]
function judgement.forms(self, hidden)
  hidden = hidden or {}
  if hidden[self.number] or self.call then
    return { not hidden[self.number] and self.call or nil }
  end
  local forms = {}
  for _, shape in ipairs(self.shapes) do
    for chosen = 0, hidden[shape.outcome] and -1 or (1 << #self.threads) - 1 do
      local parts = {}
      for _, part in ipairs(shape) do
        if not part.thread or chosen >> part.thread - 1 & 1 == 1 then parts[#parts + 1] = part end
      end
      local form = production.new("judgement", "premise", parts, self)
      form.judgement, form.outcome, forms[#forms + 1] = self.number, shape.outcome, form
    end
  end
  return forms
end

---@param all plkit.RuleJudgement[]
---@param span plkit.RuleSpan
---@param parts plkit.Part[]
---@param is_given table<plkit.Part, boolean>
---@return plkit.RuleJudgement
local function add(all, span, parts, is_given)
  mistake.limit(span, #all + 1, MAX_JUDGEMENTS, "judgements and functions")
  local self = { number = #all + 1, takes = {}, gives = {}, threads = {}, shapes = { parts } }
  self.source, self.from, self.to = span.source, span.from, span.to
  for _, part in ipairs(parts) do
    local role = is_given[part] and "gives" or "takes"
    if part.sort then
      table.insert(self[role], part)
      part.slot = { role = role, index = #self[role] }
    end
  end
  all[#all + 1] = self
  return self
end

---@param all plkit.RuleJudgement[]
---@param sorts plkit.Sorts
---@param parts plkit.Part[]
---@return plkit.RuleJudgement? one that can be written just so
local function written_as(all, sorts, parts)
  for _, other in ipairs(all) do
    for _, form in ipairs(judgement.forms(other, all.hidden)) do
      if production.is_same(sorts, parts, form.parts) then return other end
    end
  end
  return nil
end

---@param sorts plkit.Sorts
---@param span plkit.RuleSpan
---@param tokens plkit.Token[]
---@return plkit.Part[]
local function parts_of(sorts, span, tokens)
  local parts = tokens[1] and production.parts(sorts, tokens) or {}
  local made = production.new("judgement", "", parts)
  if #made.holes == 0 or #made.holes == #parts then
    local help = "its holes are the letters of declared sorts, as in `σ ⊢ e ⇒ v`"
    mistake.raise(span, "this needs at least one hole and one token", help)
  end
  for _, token in ipairs(tokens) do
    local variable = not (token.variable or token.quoted) and symbols.variable(token.text, 1)
    if variable and variable.sort:find("^[\xCE\xCF]") and variable.sort ~= "λ" then
      mistake.raise(
        token,
        ("there is no sort `%s`"):format(variable.sort),
        "declare it with `::=`, or put a token in double quotes"
      )
    end
  end
  production.name_constructors(sorts, made, "judgement " .. production.skeleton(parts, sorts))
  return parts
end

---@param tokens plkit.Token[]
---@param symbol string
---@return plkit.Token[]? rest what followed the last such token, which are all taken off
local function split_off(tokens, symbol)
  for at = #tokens, 1, -1 do
    if symbols.is(tokens[at], symbol) then
      local rest = table.move(tokens, at + 1, #tokens, 1, {})
      table.move({}, 1, #rest + 1, at, tokens)
      return rest
    end
  end
  return nil
end

---`judgement Γ ⊢ e : τ gives τ`
---@param all plkit.RuleJudgement[]
---@param sorts plkit.Sorts
---@param span plkit.Declaration
function judgement.declare(all, sorts, span)
  local tokens, is_given = symbols.tokens(span, sorts.named), {}
  local given = split_off(tokens, "gives") or {}
  local parts = parts_of(sorts, span, tokens)
  for _, token in ipairs(given) do
    local found
    for _, part in ipairs(parts) do
      local is_named = part.key == token.text or part.separator and part.sort == token.text
      if is_named and not is_given[part] then found = part end
    end
    if not (found or symbols.is(token, ",")) then
      mistake.raise(
        token,
        ("`%s` is not a hole of this judgement"):format(token.text),
        not token.variable and "no such sort is declared" or nil
      )
    end
    if found then is_given[found] = true end
  end
  if written_as(all, sorts, parts) then return end
  if #add(all, span, parts, is_given).takes == 0 then
    mistake.raise(
      span,
      "a judgement must take something",
      "list after `gives` only what its rules work out"
    )
  end
end

---`function τ ⊔ τ = τ`
---@param all plkit.RuleJudgement[]
---@param sorts plkit.Sorts
---@param span plkit.Declaration
---@return plkit.RuleJudgement
function judgement.declare_function(all, sorts, span)
  local tokens = symbols.tokens(span, sorts.named)
  local result = split_off(tokens, "=") or {}
  if #result ~= 1 or not result[1].variable then
    mistake.raise(
      result[1] or span,
      "expected `=` and the sort of the result",
      "write it as in `function size(e) = n`"
    )
  end
  local parts = parts_of(sorts, span, tokens)
  local self = written_as(all, sorts, parts)
  if self and self.call and self.call.sort == result[1].variable.sort then return self end
  if self then mistake.raise(span, "this is declared already, at " .. mistake.place(self)) end
  self = add(all, span, parts, {})
  self.gives[1] = { sort = result[1].variable.sort }
  self.call = production.new("call", self.gives[1].sort, parts, span)
  self.call.judgement = self.number
  return self
end

---`primitive capture: here = κ "is the continuation of this judgement"`: a function whose equations no
---notation could give. Only the built-in languages declare those.
---@param all plkit.RuleJudgement[]
---@param sorts plkit.Sorts
---@param span plkit.Declaration
function judgement.declare_primitive(all, sorts, span)
  local tokens = symbols.tokens(span, sorts.named)
  local name, meaning = table.remove(tokens, 1).text, table.remove(tokens).text
  local result = split_off(tokens, "=")[1].variable.sort
  local self = add(all, span, production.parts(sorts, { table.unpack(tokens, 2) }), {})
  self.gives[1], self.meaning = { sort = result }, meaning
  self.call = production.new("call", result, self.shapes[1], span)
  self.call.judgement, self.call.primitive = self.number, name
end

---@param a plkit.Part?
---@param b plkit.Part?
---@return boolean
local function is_alike(a, b)
  return a ~= nil
    and b ~= nil
    and a.sort == b.sort
    and (a.spellings or {})[1] == (b.spellings or {})[1]
end

---@param list any[]
---@param wanted any
---@return integer?
local function position_in(list, wanted)
  for at, item in ipairs(list) do
    if item == wanted then return at end
  end
  return nil
end

---Finds a form's parts among those of a longer one. A hole goes to one of its own name if it can.
---@param short plkit.Part[]
---@param long plkit.Part[]
---@return plkit.Part[]? merged the long one, with the short one's own parts in it
local function embed(short, long)
  local merged, at, keys = copy(long), 1, {}
  for _, part in ipairs(long) do
    keys[part.key or ""] = true
  end
  for _, part in ipairs(short) do
    while
      long[at]
      and not (is_alike(part, long[at]) and (part.key == long[at].key or not keys[part.key]))
    do
      at = at + 1
    end
    if not long[at] then return nil end
    merged[at], at = part, at + 1
  end
  return merged
end

---Gives each new hole of a longer form its thread, and each new token that of the hole after it.
---@param self plkit.RuleJudgement
---@param merged plkit.Part[]
---@param is_new table<plkit.Part, boolean>
---@param span plkit.RuleSpan
local function add_threads(self, merged, is_new, span)
  local of_sort, waiting, latest = {}, {}, nil
  for _, part in ipairs(merged) do
    waiting[#waiting + 1] = is_new[part] and part or nil
    if is_new[part] and part.sort then
      local index = of_sort[part.sort]
      if part.separator or index and self.threads[index].changes then
        mistake.raise(span, ("`%s` must stand here once before and once after"):format(part.sort))
      end
      latest = index or #self.threads + 1
      of_sort[part.sort], self.threads[latest] =
        latest, { sort = part.sort, changes = index ~= nil }
      part.slot = { role = index and "after" or "before", index = latest }
    end
    for i = latest and (part.sort or not is_new[part]) and #waiting or 0, 1, -1 do
      waiting[i].thread, waiting[i] = latest, nil
    end
  end
  if not latest then mistake.raise(span, "this adds nothing to pass along") end
  for _, part in ipairs(waiting) do
    part.thread = latest
  end
  mistake.limit(span, #self.threads, MAX_THREADS, "things threaded through a judgement")
end

---@param shape plkit.Shape
---@param merged plkit.Part[]
---@param is_new table<plkit.Part, boolean>
---@return plkit.Shape longer with each new part before the old one that follows it
local function lengthen(shape, merged, is_new)
  local longer, at = copy(shape), #shape + 1
  for i = #merged, 1, -1 do
    if is_new[merged[i]] then
      table.insert(longer, at, merged[i])
    else -- an abrupt outcome stands in place of those that are missing
      local first = shape.outcome and shape.outcome.parts[1]
      at = position_in(longer, merged[i]) or position_in(longer, first) or at
    end
  end
  return longer
end

---`threaded σ, M ⊢ e ⇒ v, M′`
---@param all plkit.RuleJudgement[]
---@param sorts plkit.Sorts
---@param span plkit.Declaration
function judgement.thread(all, sorts, span)
  local parts = parts_of(sorts, span, symbols.tokens(span, sorts.named))
  if written_as(all, sorts, parts) then return end
  local best, merged
  for _, other in ipairs(all) do
    for _, form in ipairs(judgement.forms(other, all.hidden)) do
      local fits = not (other.call or form.outcome) and embed(form.parts, parts)
      if fits and (not best or #form.parts > #best.parts) then
        best, merged = form, fits
      end
    end
  end
  if not best then mistake.raise(span, "this is not a longer form of any judgement") end
  local self, is_new = copy(all[best.judgement]), {}
  for i, part in ipairs(parts) do
    is_new[part] = merged[i] == part
  end
  self.threads, self.shapes, all[self.number] = copy(self.threads), copy(self.shapes), self
  add_threads(self, merged, is_new, span)
  for i, shape in ipairs(self.shapes) do
    self.shapes[i] = lengthen(shape, merged, is_new)
  end
end

---How many parts an outcome shares with a form at each end. The rest must be just what that gives.
---@param form plkit.Part[]
---@param parts plkit.Part[]
---@return integer? before
---@return integer? after
local function shared_ends(form, parts)
  local function is_shared(part, other)
    return is_alike(part, other) and not (part.slot and part.slot.role == "gives")
  end
  local before, after = 0, 0
  while is_shared(form[before + 1], parts[before + 1]) do
    before = before + 1
  end
  while
    before + after < math.min(#form, #parts)
    and is_shared(form[#form - after], parts[#parts - after])
  do
    after = after + 1
  end
  for at = before + 1, #form - after do
    if form[at].slot and form[at].slot.role ~= "gives" then return nil end
  end
  if before + after == #parts then return nil end
  return before, after
end

---`abrupt σ ⊢ e ⇒ raise v`
---@param all plkit.RuleJudgement[]
---@param sorts plkit.Sorts
---@param span plkit.Declaration
function judgement.add_outcome(all, sorts, span)
  local parts = parts_of(sorts, span, symbols.tokens(span, sorts.named))
  if written_as(all, sorts, parts) then return end
  local best, before, after = nil, 0, 0
  for _, other in ipairs(all) do
    for _, form in ipairs(other.call and {} or judgement.forms(other, all.hidden)) do
      local start, finish = shared_ends(form.parts, parts)
      if start and not form.outcome and start + finish > before + after then
        best, before, after = form, start, finish
      end
    end
  end
  if not best then
    mistake.raise(
      span,
      "this is not an outcome of any judgement",
      "write the judgement with something else in place of what it gives"
    )
  end
  local self, own = copy(all[best.judgement]), table.move(parts, before + 1, #parts - after, 1, {})
  local shape = copy(self.shapes[1])
  local at = position_in(shape, best.parts[before + 1]) or #shape + 1
  for i = before + 1, #best.parts - after do
    table.remove(shape, position_in(shape, best.parts[i]))
  end
  for i, part in ipairs(own) do
    table.insert(shape, at + i - 1, part)
  end
  shape.outcome = production.new("term", "outcome", own, span)
  shape.outcome.constructor = "outcome " .. production.skeleton(own, sorts)
  for i, hole in ipairs(shape.outcome.holes) do
    hole.slot = { role = "carries", index = i }
  end
  self.shapes, all[self.number] = copy(self.shapes), self
  table.insert(self.shapes, shape)
  mistake.limit(span, #self.shapes - 1, MAX_OUTCOMES, "abrupt outcomes of a judgement")
end

---Is it a small step? Then each thing that it gives takes the place of one that it took.
---@param self plkit.RuleJudgement
---@return integer[]? replaced for each of the first, which of the second
function judgement.replaced(self)
  local replaced, at = {}, #self.takes
  for i = #self.gives, 1, -1 do
    while at > 0 and self.takes[at].sort ~= self.gives[i].sort do
      at = at - 1
    end
    if at == 0 or self.call then return nil end
    replaced[i], at = at, at - 1
  end
  return replaced[1] and replaced
end

local PUNCTUATION =
  { [","] = true, [";"] = true, ["("] = true, ["["] = true, ["{"] = true, ["⟨"] = true }

---The judgement that repeats a step: the same, with `*` after its arrow.
---@param self plkit.RuleJudgement
---@param number integer
---@return plkit.RuleJudgement?
function judgement.repeated(self, number)
  if not judgement.replaced(self) then return nil end
  local many, usual = copy(self), self.shapes[1]
  local at = position_in(usual, self.gives[1])
  repeat
    at = at - 1
  until at == 0 or usual[at].token and not (usual[at].thread or PUNCTUATION[usual[at].spellings[1]])
  if at == 0 then return nil end
  local star = production.token("*")
  many.number, many.steps, many.shapes = number, self.number, {}
  for i, shape in ipairs(self.shapes) do
    many.shapes[i] = copy(shape)
    table.insert(many.shapes[i], (position_in(shape, usual[at]) or #shape) + 1, star)
  end
  return many
end

return judgement
