-- Applies a language's own hints: see kit/habits.lua.

local failure = require("plkit.failure")

local habits = {}

-- How far from an error's place a habit's text may start or end.
local REACH = 1000

---@param language plkit.Language
---@param habit plkit.Habit
---@param operation function of Lua's string library
---@param ... any
---@return any, any
local function attempt(language, habit, operation, ...)
  local ran, first, second = pcall(operation, ...)
  if ran then return first, second end
  if failure.from_lua(first) then error(first, 0) end
  error(("%s: in the hint for `%s`: %s"):format(language.where, habit.find, first), 0)
end

---The first text of a habit that touches a span, and what to write for it.
---@param language plkit.Language
---@param habit plkit.Habit
---@param text string
---@param span plkit.Span
---@return plkit.Edit? edit without a text if the habit writes none
function habits.match(language, habit, text, span)
  local offset = math.max(span.from - REACH, 1) - 1
  local near, at = text:sub(offset + 1, math.min(span.to, span.from + REACH) + REACH), 1
  while at <= #near do
    local from, last = attempt(language, habit, string.find, near, habit.find, at)
    if not from or from + offset > span.to then return nil end
    if last + offset >= span.from then
      local found = near:sub(from, last)
      local written = habit.write
        and attempt(language, habit, string.gsub, found, habit.find, habit.write, 1)
      return { from = from + offset, to = last + offset + 1, text = written }
    end
    at = from + 1
  end
  return nil
end

---@param habit plkit.Habit
---@param mistake plkit.Mistake
---@return plkit.Edit?
function habits.at_mistake(habit, mistake)
  local applies = (habit.error or "syntax error") == "syntax error"
    and (not habit.expected or mistake.expected[habit.expected])
  local place = { from = mistake.at, to = mistake.at }
  return applies and habits.match(mistake.language, habit, mistake.text, place) or nil
end

---@type plkit.Remedy
habits.remedy = {
  repeats = 32,
  propose = function(mistake, offer)
    for _, habit in ipairs(mistake.language.hints) do
      local edit = habit.write and habits.at_mistake(habit, mistake)
      if edit then offer { edit, habit = habit } end
    end
  end,
  say = function(_, mended)
    return mended.steps[1].habit.say
  end,
}

return habits
