-- Looks for edits that make a text parse. A remedy proposes them, and the parser decides.

local edits = require("plkit.diagnostic.edits")
local failure = require("plkit.failure")
local lexicon = require("plkit.syntax.lexicon")
local parser = require("plkit.syntax.parser")
local reader = require("plkit.syntax.reader")
local spelling = require("plkit.text.spelling")
local tokens = require("plkit.diagnostic.tokens")

local search = {}

-- The bytes that may be read again for one error. A probe is slower, so its bytes count for more.
local BUDGET, LEAST_COST, PROBE_COST = 1 << 19, 100, 4

-- A longer text gets no repair.
search.MAX_BYTES = 1 << 17

---Where a text, as it has been edited so far, is stuck. Positions are those before any edit.
---@class plkit.Mistake: plkit.Stuck
---@field language plkit.Language
---@field text string
---@field tokens plkit.Token[]
---@field index integer of the token that it is stuck at
---@field known table<string, boolean> the grammar's tokens
---@field vocabulary string[] the same, in order
---@field edits plkit.Edit[] in order
---@field steps plkit.RepairStep[] that made them
---@field budget {left: integer}

---Edits that belong together, with whatever its remedy needs to word them.
---@class plkit.RepairStep
---@field [integer] plkit.Edit
---@field stays boolean? does it count even if the parse gets no further than what it wrote?

---A kind of repair. One that repeats mends the same mistake in several places, or in several steps.
---@class plkit.Remedy
---@field propose fun(mistake: plkit.Mistake, offer: fun(step: plkit.RepairStep)) the likeliest first
---@field say fun(first: plkit.Mistake, last: plkit.Mistake, context: plkit.FailureContext): string
---@field repeats integer?
---@field accepts (fun(mended: plkit.Mistake, tree: plkit.Node): boolean)? if parsing is not enough

---@param mistake plkit.Mistake
---@param stuck plkit.Stuck
---@param at integer
local function settle(mistake, stuck, at)
  mistake.at, mistake.expected, mistake.forms = at, stuck.expected, stuck.forms
  while mistake.tokens[mistake.index].from < at and mistake.tokens[mistake.index + 1] do
    mistake.index = mistake.index + 1
  end
end

---@param context plkit.FailureContext
---@param stuck plkit.Stuck
---@return plkit.Mistake
function search.start(context, stuck)
  local language, text = context.language, context.text
  local known, _, offset = lexicon.of(language).tokens, failure.source_at(context, stuck.at)
  local mistake = { language = language, text = text, index = 1, edits = {}, steps = {} }
  mistake.tokens = tokens.split(language, text, offset + 1, stuck.at)
  mistake.known, mistake.vocabulary = known, spelling.sorted_keys(known)
  mistake.budget = { left = BUDGET }
  settle(mistake, stuck, stuck.at)
  return mistake
end

---@param language plkit.Language
---@param text string
---@return plkit.Node|false
function search.parses(language, text)
  local ran, result = pcall(parser.parse, language, text)
  local problem = not ran and (failure.from_lua(result) or result)
  if failure.is(problem) and failure.is_fatal(problem) then error(problem, 0) end
  return ran and result or false
end

---@param mistake plkit.Mistake
---@param weight integer
---@return boolean is there enough left?
local function spend(mistake, weight)
  local budget = mistake.budget
  budget.left = budget.left - weight * math.max(#mistake.text, LEAST_COST)
  return budget.left >= 0
end

---@param mistake plkit.Mistake
---@param step plkit.RepairStep
---@return plkit.Mistake?
local function take(mistake, step)
  local joined, steps = edits.join(mistake.edits, step), { table.unpack(mistake.steps) }
  steps[#steps + 1] = step
  return joined and setmetatable({ edits = joined, steps = steps }, { __index = mistake })
end

---Finds where the edited text is stuck. To count, the parse must have read what was just written,
---and more of the text than before.
---@param edited plkit.Mistake
---@return boolean
local function gets_further(edited)
  local stuck = reader.probe(edited.language, (edits.apply(edited.text, edited.edits)))
  local at, step = stuck and edits.undo(edited.edits, stuck.at), edited.steps[#edited.steps]
  if not at or at < step[1].to or at < edited.at + (step.stays and 0 or 1) then return false end
  settle(edited, stuck, at)
  return true
end

---@param mistake plkit.Mistake
---@param remedy plkit.Remedy
---@return plkit.Mistake? mended whose edits make the whole text parse
function search.mend(mistake, remedy)
  local attempts = {}
  remedy.propose(mistake, function(step)
    attempts[#attempts + 1] = take(mistake, step)
  end)
  for _, edited in ipairs(attempts) do
    if not spend(mistake, 1) then return nil end
    local tree = search.parses(edited.language, (edits.apply(edited.text, edited.edits)))
    if tree and (not remedy.accepts or remedy.accepts(edited, tree)) then return edited end
  end
  if #mistake.steps + 1 >= (remedy.repeats or 1) then return nil end
  -- Only the first step that helps is followed, so the work grows with the steps and no faster.
  for _, edited in ipairs(attempts) do
    if not spend(mistake, PROBE_COST) then return nil end
    if gets_further(edited) then
      local mended = search.mend(edited, remedy)
      if mended or #mistake.steps > 0 then return mended end
    end
  end
  return nil
end

return search
