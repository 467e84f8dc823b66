-- Chooses the hint for a syntax error. A hint either states a fact, or comes with edits after which
-- the whole text parses.

local brackets = require("plkit.diagnostic.brackets")
local display = require("plkit.text.display")
local foreign = require("plkit.diagnostic.foreign")
local habits = require("plkit.diagnostic.habits")
local lexicon = require("plkit.syntax.lexicon")
local notation = require("plkit.syntax.notation")
local relatives = require("plkit.diagnostic.relatives")
local remedies = require("plkit.diagnostic.remedies")
local search = require("plkit.diagnostic.search")

---@alias plkit.Adviser fun(mistake: plkit.Mistake, context: plkit.FailureContext): string?

local MAX_SHAPES = 2

---How the form that was being read is written. Of several, those whose words the text has.
---@param mistake plkit.Mistake
---@return string?
local function nearest_shape(mistake)
  local ahead, shapes, best, keyword = {}, {}, -1, mistake.forms[mistake.forms[1]]
  if mistake.index == 1 then return nil end -- the form began in the prelude
  for i = mistake.index, mistake.index + 2 do
    ahead[(mistake.tokens[i] or {}).text or ""] = true
  end
  for _, form in ipairs(mistake.forms) do
    local shape, score = notation.shape(mistake.language, form), 0
    for word in shape:gmatch("[%w_][%w_]+") do
      score = score + (ahead[word] and 1 or 0)
    end
    if mistake.forms[form] == keyword and not form.alias then
      if score > best then
        shapes, best = {}, score
      end
      if score == best and #shapes < MAX_SHAPES then table.insert(shapes, "`" .. shape .. "`") end
    end
  end
  return shapes[1] and ("`%s` is written as in %s"):format(keyword, display.enumerate(shapes, "or"))
end

---@param remedy plkit.Remedy
---@param with_shape boolean? should the nearest form's shape come first?
---@return plkit.Adviser
local function repair(remedy, with_shape)
  return function(mistake, context)
    local mended = search.mend(mistake, remedy)
    if not mended then return nil end
    context.edits = mended.edits
    local said, shape = remedy.say(mistake, mended, context), with_shape and nearest_shape(mistake)
    return shape and said:find("^try") and shape .. "; " .. said or said
  end
end

---@type plkit.Adviser
local function unclosed_comment(mistake)
  local is_open = lexicon.opens_comment(mistake.text, mistake.at)
  return is_open and "this `/*` comment is never closed" or nil
end

---@type plkit.Adviser
local function unfinished_prelude(mistake, context)
  local is_unfinished = context.prelude and mistake.index == 1 and mistake.expected["`;`"]
  return is_unfinished and "the prelude does not end with `;`" or nil
end

---@type plkit.Adviser
local function unchecked_habit(mistake)
  for _, habit in ipairs(mistake.language.hints) do
    if not habit.write and habits.at_mistake(habit, mistake) then return habit.say end
  end
  return nil
end

---Brackets and words together, as for `if a then b else c`.
---@type plkit.Adviser
local function translate(mistake, context)
  local keyword = foreign.keyword(mistake)
  local remedy = {
    repeats = 8,
    propose = function(at, offer)
      brackets.add.propose(at, offer)
      foreign.respell.propose(at, offer)
    end,
    accepts = function(mended)
      for _, edit in ipairs(mended.edits) do
        if edit.from <= keyword.from and keyword.to <= edit.to then return true end
      end
      return false
    end,
    say = function()
      return ("try it without `%s`"):format(keyword.text)
    end,
  }
  return keyword and repair(remedy, true)(mistake, context)
end

-- The more an adviser knows of what was meant, the earlier it comes.
local ADVISERS = {
  unclosed_comment,
  unfinished_prelude,
  repair(habits.remedy),
  unchecked_habit,
  repair(remedies.literal),
  repair(remedies.line_end),
  repair(remedies.space),
  repair(foreign.respell),
  translate,
  foreign.lacking,
  repair(remedies.trailing),
  repair(remedies.drop_stray),
  relatives.valid_elsewhere,
  repair(remedies.add_expected, true),
  repair(remedies.change_symbol, true),
  repair(remedies.drop_words, true),
  repair(brackets.change, true),
  repair(brackets.add_in_scope, true),
  repair(brackets.add, true),
  repair(remedies.rename),
  repair(remedies.complete, true),
  repair(brackets.drop, true),
  repair(remedies.any_token, true),
  repair(remedies.fill, true),
  remedies.bare_line_end,
  brackets.unclosed,
  brackets.stray,
  nearest_shape,
}

---Sets the context's hint, edits and note, where there is one to give.
---@param context plkit.FailureContext
---@param stuck plkit.Stuck
return function(context, stuck)
  if #context.text > search.MAX_BYTES then return end
  local mistake = search.start(context, stuck)
  for _, adviser in ipairs(ADVISERS) do
    context.hint = context.hint or adviser(mistake, context)
  end
  context.note = relatives.namesake(mistake)
end
