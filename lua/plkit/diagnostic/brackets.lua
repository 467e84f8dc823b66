-- Remedies for brackets: too few, too many, or the wrong ones.

local display = require("plkit.text.display")
local edits = require("plkit.diagnostic.edits")
local failure = require("plkit.failure")
local notation = require("plkit.syntax.notation")
local occurrences = require("plkit.syntax.occurrences")
local steps = require("plkit.diagnostic.steps")
local tokens = require("plkit.diagnostic.tokens")

local CLOSERS, OPENERS = tokens.CLOSERS, tokens.OPENERS

local brackets = {}

local MAX_STARTS = 10

---@param mistake plkit.Mistake
---@return string[] openers that its language has
local function openers(mistake)
  local found = {}
  for _, opener in ipairs { "(", "{", "[" } do
    found[#found + 1] = mistake.known[opener] and opener or nil
  end
  return found
end

---Where a group around the mistake could start.
---@param mistake plkit.Mistake
---@return integer[] starts from the mistake back to the bracket that it is in
---@return integer? opener the index of that bracket
local function starts(mistake)
  local found, i = { mistake.index }, mistake.index - 1
  while i >= 1 and not CLOSERS[mistake.tokens[i].text] do
    i = OPENERS[mistake.tokens[i].text] and mistake.tokens[i].partner or i
    found[#found + 1], i = #found < MAX_STARTS and i or nil, i - 1
  end
  return found, i >= 1 and i or nil
end

---Says which bracket is open, if the text has too few closers or the wrong one.
---@param mistake plkit.Mistake
---@param context plkit.FailureContext
---@return string?
function brackets.unclosed(mistake, context)
  local _, index = starts(mistake)
  local opener, found = mistake.tokens[index], mistake.tokens[mistake.index].text
  if not opener then return nil end
  local closer = mistake.tokens[opener.partner]
  if closer and closer.text == CLOSERS[opener.text] then return nil end
  if not (found == "" or mistake.expected["`" .. CLOSERS[opener.text] .. "`"]) then return nil end
  context.related =
    { from = opener.from, to = opener.to, label = ("unclosed `%s`"):format(opener.text) }
  return ("the `%s` at %s is never closed"):format(
    opener.text,
    failure.mention(context, opener.from)
  )
end

---@param mistake plkit.Mistake
---@return string?
function brackets.stray(mistake)
  local token = mistake.tokens[mistake.index]
  if not OPENERS[token.text] or token.partner then return nil end
  return ("this `%s` closes nothing"):format(token.text)
end

---Whether the language has the form `(e <symbol> e)`.
---@param language plkit.Language
---@param symbol string
---@return boolean
local function is_bracketed(language, symbol)
  for _, rule in pairs(language.rules) do
    for _, form in ipairs(rule) do
      if notation.shape(language, form):match("^%(e ?(%p+) ?e%)$") == symbol then return true end
    end
  end
  return false
end

---The group that the first added opener starts, as it is after the edits.
---@param mended plkit.Mistake
---@return string? opener
---@return string? group
local function added_group(mended)
  local text, spans = edits.apply(mended.text, mended.edits)
  for i, edit in ipairs(mended.edits) do
    local opener = edit.text:match("[({%[]")
    if opener then return opener, text:match("%b" .. opener .. CLOSERS[opener], spans[i].from) end
  end
  return nil
end

---@param mistake plkit.Mistake
---@param places integer[]
---@return integer[] places with those right after a `;` before the rest
local function statements_first(mistake, places)
  local first, rest = {}, {}
  for _, place in ipairs(places) do
    table.insert(place > 1 and mistake.tokens[place - 1].text == ";" and first or rest, place)
  end
  return table.move(rest, 1, #rest, #first + 1, first)
end

local NAMES = { ["("] = "parentheses", ["{"] = "braces", ["["] = "square brackets" }

---@type plkit.Remedy
brackets.add = {
  repeats = 16,
  propose = function(mistake, offer)
    local index, kinds, places, enclosing = mistake.index, openers(mistake), starts(mistake)
    local group_end = enclosing and mistake.tokens[enclosing].partner
    local last_place = #places
    places[#places + 1] = enclosing
    local function close(opener)
      return steps.append(mistake, index, CLOSERS[opener])
    end
    local function open(opener, place)
      return steps.prepend(mistake, place, opener)
    end
    for _, opener in ipairs(kinds) do
      if mistake.expected["`" .. CLOSERS[opener] .. "`"] then
        offer { close(opener), stays = true }
      end
    end
    -- The widest first, so that operators group to the left.
    for _, opener in ipairs(kinds) do
      for i = last_place, 2, -1 do
        offer { open(opener, places[i]), close(opener) }
      end
    end
    for _, opener in ipairs(kinds) do
      for _, place in ipairs(statements_first(mistake, places)) do
        -- After a number, a `(` would make it a function.
        local before = mistake.tokens[place - 1]
        if not (opener == "(" and before and before.text:find("^%d")) then
          -- Closed inside the bracket that it is in, a new one leaves the old pairs as they were.
          if group_end and place ~= enclosing and place ~= group_end then
            offer { open(opener, place), steps.append(mistake, group_end, CLOSERS[opener]) }
          end
          offer { open(opener, place) }
        end
      end
    end
    if mistake.expected["`(`"] then offer { steps.append(mistake, index, "()") } end
  end,
  say = function(first, mended, context)
    local opener, group = added_group(mended)
    local found, added = first.tokens[first.index].text, mended.edits[1].text:match("%S+")
    if #mended.edits == 1 or not group then
      return not opener and brackets.unclosed(first, context) or ("try adding `%s`"):format(added)
    end
    if opener == "(" and is_bracketed(first.language, found) then
      return ("every `%s` needs its own parentheses"):format(found)
    end
    return ("try %s, as in `%s`"):format(NAMES[opener], display.excerpt(group, 40))
  end,
}

---The same, where that leaves each name in the scope that it was meant for.
---@type plkit.Remedy
brackets.add_in_scope = setmetatable({
  accepts = function(_, root)
    local is_closed = true
    occurrences(root, function(what, _, is_bound)
      is_closed = is_closed and (what ~= "use" or is_bound)
    end)
    return is_closed
  end,
}, { __index = brackets.add })

---The pairs that the mistake is at or in, and the one that ends right before it.
---@param mistake plkit.Mistake
---@param visit fun(opener: integer, closer: integer)
local function each_pair(mistake, visit)
  local _, enclosing = starts(mistake)
  local seen = {}
  for _, i in ipairs { mistake.index, enclosing or 0, mistake.index - 1 } do
    local partner = mistake.tokens[i] and mistake.tokens[i].partner
    if partner and not seen[i] then
      seen[i], seen[partner] = true, true
      visit(math.min(i, partner), math.max(i, partner))
    end
  end
end

---@type plkit.Remedy
brackets.drop = {
  repeats = 8,
  propose = function(mistake, offer)
    each_pair(mistake, function(opener, closer)
      local pair = mistake.tokens[opener].text .. mistake.tokens[closer].text
      -- An empty pair after a name or a bracketed form is a call that lacks its argument.
      local before = mistake.tokens[opener - 1]
      local follows_token = before and mistake.known[before.text] and not before.text:find("^[)}]$")
      local is_call = closer == opener + 1 and not follows_token
      if not is_call and CLOSERS[pair:sub(1, 1)] == pair:sub(2) then
        offer {
          steps.replace(mistake, opener, opener, ""),
          steps.replace(mistake, closer, closer, ""),
          opener = opener,
          is_empty = closer == opener + 1,
        }
      end
    end)
  end,
  say = function(first, mended)
    local step = mended.steps[1]
    local opener = first.tokens[step.opener].text
    if step.is_empty then
      local before = first.tokens[step.opener - 1].text
      return ("`%s` is written without `%s%s`"):format(before, opener, CLOSERS[opener])
    end
    if opener == "(" and is_bracketed(first.language, "+") and first.expected["`+`"] then
      return "parentheses do not group, so drop the pair that has no operator of its own"
    end
    return ("try it without these %s"):format(NAMES[opener])
  end,
}

---@type plkit.Remedy
brackets.change = {
  repeats = 8,
  propose = function(mistake, offer)
    each_pair(mistake, function(opener, closer)
      for _, other in ipairs(openers(mistake)) do
        local step = { opener = other }
        for i, text in pairs { [opener] = other, [closer] = CLOSERS[other] } do
          if mistake.tokens[i].text ~= text then
            table.insert(step, i == opener and 1 or #step + 1, steps.replace(mistake, i, i, text))
          end
        end
        -- Right after an operand, parentheses would make a call of it.
        local is_wanted = opener ~= mistake.index
          or mistake.expected["`" .. other .. "`"]
          or mistake.expected["an expression"]
        if step[1] and is_wanted then offer(step) end
      end
    end)
  end,
  say = function(first, mended, context)
    local step = mended.steps[1]
    return #step == 1 and brackets.unclosed(first, context)
      or ("try %s here"):format(NAMES[step.opener])
  end,
}

return brackets
