-- Words the failure of a run in which no rule in text holds, from the rule that got furthest.

local core = require("plkit.core")
local display = require("plkit.text.display")
local phrase = require("plkit.rules.phrase")
local print = require("plkit.rules.print")

local COLUMNS = 60 -- of each term in a message

---A reason from bindings/export.h, with what the compiler knows of its instruction.
---@class plkit.Reason
---@field site plkit.FailureSite
---@field values table<string, plkit.Term> by the site's keys
---@field place plkit.Node?

---@class plkit.Explanation
---@field terms plkit.Terms
---@field writer plkit.TermWriter
---@field shower plkit.TermWriter for values, which `show` may hide the insides of
---@field context plkit.FailureContext
local Explanation = {}
Explanation.__index = Explanation

---@param text string
---@return string
local function quoted(text)
  return "`" .. display.excerpt(text, COLUMNS) .. "`"
end

---@param term plkit.Term?
---@return plkit.Node?
local function place_of(term)
  return type(term) == "table" and (term.node or term.place) or nil
end

---What the other rules want of the same premise, as If-False wants `false` where If-True wants `true`.
---@param reason plkit.Reason
---@return string[] patterns
function Explanation:wanted(reason)
  local site, texts = reason.site, {}
  local function add(root, values)
    local is_open = root.type == "variable" and values[root.key] == nil
    local text = is_open and ("a term of sort `%s`"):format((root.sort:gsub("°$", "")))
      or quoted(self.writer:phrase(root, values))
    local sorts = self.terms.sorts
    if is_open then
      text = sorts:only(root.sort, "integer") and "a number"
        or sorts:only(root.sort, "boolean") and "a boolean"
        or sorts:only(root.sort, "address") and "an address"
        or sorts:only(root.sort, "name") and "a name"
        or text
    end
    if not texts[text] then
      texts[text], texts[#texts + 1] = true, text
    end
  end
  add(
    site.phrase and phrase.ungrouped(site.phrase)
      or { type = "variable", sort = site.sort, key = "" },
    reason.values
  )
  for _, instruction in ipairs(site.key and site.rule and self.terms.book.code or {}) do
    local other = instruction.site
    local is_rival = other
      and other.key == site.key
      and other.kind == "mismatch"
      and other.rule ~= site.rule
    if
      is_rival
      and other.rule
      and other.rule.judgement == site.rule.judgement
      and #other.keys <= 2
    then
      add(phrase.ungrouped(other.phrase), {})
    end
  end
  return texts
end

---Each gives the kind of failure that it is by itself, if that is not just being stuck, and its details.
---@type table<string, fun(self: plkit.Explanation, reason: plkit.Reason): string?, string?>
local WORDINGS = {}

function WORDINGS.mismatch(self, reason)
  local root = phrase.ungrouped(reason.site.phrase or { sort = reason.site.sort })
  -- `show` may hide the very list that is too long or too short.
  local found = (reason.site.letter and self.writer or self.shower):term(
    reason.values.found,
    root.sort
  )
  local length = reason.site.letter
      and (" with %s = %d"):format(reason.site.letter, reason.values.length)
    or ""
  local detail = ("expected %s%s, found %s"):format(
    display.enumerate(self:wanted(reason), "or"),
    length,
    quoted(found)
  )
  return nil, detail
end

function WORDINGS.condition(self, reason)
  local site, values = reason.site, reason.values
  local culprit = site.culprit and values[site.culprit]
  if culprit == nil then
    return nil, quoted(self.writer:phrase(site.phrase, values)) .. " does not hold"
  end
  local others = setmetatable({}, {
    __index = function(_, key)
      if key ~= site.culprit then return values[key] end
    end,
  })
  local format = "expected %s such that %s, found %s"
  return nil,
    format:format(
      site.culprit,
      quoted(self.writer:phrase(site.phrase, others)),
      quoted(self.shower:term(culprit))
    )
end

function WORDINGS.premise(self, reason)
  if reason.site.phrase then return WORDINGS.condition(self, reason) end
  return nil, nil
end

function WORDINGS.undefined(self, reason)
  local root = reason.site.phrase
  return nil,
    root and quoted(self.writer:phrase(root, reason.values)) .. " is undefined"
      or "a range has too few items"
end

function WORDINGS.division(self, reason)
  return "division by zero", self.writer:phrase(reason.site.phrase, reason.values)
end

function WORDINGS.uncaught(self, reason)
  return "uncaught exception", self.shower:term(reason.values.found)
end

function WORDINGS.lookup(self, reason)
  local site, values = reason.site, reason.values
  local key = self.writer:term(values.found)
  if not site.is_scope then
    return nil,
      ("%s is not in dom(%s)"):format(
        quoted(key),
        self.writer:phrase(site.phrase[site.phrase.production.operation == "lookup" and 1 or 2])
      )
  end
  local names = {}
  for at = 1, type(values.map) == "table" and #values.map or 0, 2 do
    names[#names + 1] = type(values.map[at]) == "table" and values.map[at].name or nil
  end
  table.sort(names)
  self.context.unbound = { name = key, in_scope = names }
  return "free identifier", key
end

WORDINGS["no rule"] = function(self, reason)
  local judgement = reason.site.judgement
  local subject = judgement.takes and self.terms.book.survey.subject_of(judgement)
  if not subject then return nil, "no rule applies" end
  return nil,
    "no rule applies to " .. quoted(
      self.writer:term(reason[subject], judgement.takes[subject].sort)
    )
end

---A run of small steps that ends in no answer is stuck at the innermost term that is not one.
---@param chain plkit.Reason[]
---@return string detail
---@return plkit.Node? place
function Explanation:stuck_steps(chain)
  local sort = phrase.ungrouped(chain[1].site.phrase).sort
  local stuck, place = chain[1].values.found, nil
  for _, reason in ipairs(chain) do
    local term = reason.values.found
    local is_stuck = reason.site.kind == "step"
      and type(term) == "table"
      and term.sorts & self.terms.classes:bit(sort) == 0
    if is_stuck or reason == chain[1] then
      stuck, place = term, place_of(term) or place
    end
  end
  return "no rule applies to " .. quoted(self.writer:term(stuck, sort)), place
end

---Where the reasons that count begin: below the innermost premise about a part of the program.
---@param chain plkit.Reason[]
---@param survey plkit.Survey
---@return integer
local function first_that_counts(chain, survey)
  local first = 1
  for i, reason in ipairs(chain) do
    local site = reason.site
    local is_goal = not site.rule and chain[i + 1] and chain[i + 1].site.kind ~= "no rule"
    local goes_down = site.kind == "step"
      or site.cause
      or site.kind == "premise" and (survey.is_about_program(site.judgement) or is_goal)
    if goes_down and chain[i + 1] then first = i + 1 end
  end
  return first
end

---The innermost `else` among them. Further out, one counts only if its premise can fail in no other way.
---@param chain plkit.Reason[]
---@param first integer
---@return string?
local function words_for(chain, first)
  for i = #chain, 1, -1 do
    local site = chain[i].site
    if site.words and (i >= first or site.is_total) then return site.words end
  end
  return nil
end

---@param reasons table[] outermost first
---@param context plkit.FailureContext gets the place
---@param program plkit.Program
---@param terms plkit.Terms
---@return string kind
---@return string? detail
return function(reasons, context, program, terms)
  local self = setmetatable({ terms = terms, context = context }, Explanation)
  self.writer = print.writer(program.language, terms, { limit = 4 * COLUMNS })
  self.shower = print.writer(program.language, terms, { limit = 4 * COLUMNS, is_answer = true })
  for _, reason in ipairs(reasons) do
    reason.site, reason.values = terms.book.code[reason.at + 1].site, {}
    for i, key in ipairs(reason.site.keys) do
      reason.values[key] = reason[i]
    end
  end

  local first = first_that_counts(reasons, terms.book.survey)
  local reason, words = reasons[first], words_for(reasons, first)
  local kind, detail, place
  local outer = reasons[first - 1] and reasons[first - 1].site
  if reason.site.kind == "no rule" and outer and outer.kind == "step" and reasons[1].site.cause then
    detail, place = self:stuck_steps(reasons)
  else
    kind, detail = WORDINGS[reason.site.kind](self, reason)
    place = place_of(reason.values.blamed)
  end
  place = place or reason.place
  context.blamed = place
  if program.goal == "prove" and select(3, core.span(program.tree)) == 0 then -- it holds no program
    context.from, context.to = 1, #program.text + 1
  elseif place and select(3, core.span(place)) == select(3, core.span(program.tree)) then
    context.from, context.to = core.span(place)
  end
  if words and words ~= kind then context.unbound = nil end
  kind = words or kind
  if program.goal ~= "type" then return kind or "stuck", detail end
  return "type error", kind and detail and kind .. ": " .. detail or kind or detail
end
