-- Remedies of single tokens. They come from the grammar, so a teacher's language has them too.

local choices = require("plkit.diagnostic.choices")
local steps = require("plkit.diagnostic.steps")
local template = require("plkit.syntax.template")
local tokens = require("plkit.diagnostic.tokens")
local wording = require("plkit.diagnostic.wording")

local remedies = {}

local MAX_LINES = 12

---@type plkit.Remedy
remedies.literal = {
  repeats = 8,
  propose = function(mistake, offer)
    if mistake.tokens[mistake.index].text:find('^".') then
      offer { steps.replace(mistake, mistake.index, mistake.index, "0") }
    end
    for point = math.max(mistake.index - 1, 2), mistake.index do
      local from = mistake.tokens[point].from
      if mistake.text:find("^%d%.%d", from - 1) then
        offer { steps.replace(mistake, point, point + 1, "") }
      end
    end
  end,
  say = function(_, mended)
    return mended.steps[1][1].text ~= "" and "a string cannot stand here"
      or "numbers are integers only"
  end,
}

---@param mistake plkit.Mistake
---@param index integer
---@return boolean
local function starts_line(mistake, index)
  local token, before = mistake.tokens[index], mistake.tokens[index - 1]
  return before
    and token.text ~= ""
    and mistake.text:sub(before.to, token.from - 1):find("\n") ~= nil
end

---@param context plkit.FailureContext
---@param at integer
---@return string
local function blame_line_end(context, at)
  if context.to > context.from then
    context.related = { from = context.from, to = context.to, label = "unexpected" }
  end
  context.from, context.to, context.label = at, at, "expected `;`"
  return "the end of a line does not stand for `;`, so add one"
end

---@type plkit.Remedy
remedies.line_end = {
  repeats = 100,
  propose = function(mistake, offer)
    if not mistake.known[";"] then return end
    local lines = starts_line(mistake, mistake.index) and 1 or MAX_LINES
    for i = mistake.index, 2, -1 do
      if starts_line(mistake, i) then
        offer { steps.append(mistake, i, ";") }
        lines = lines - 1
        if lines == 0 then break end
      end
    end
  end,
  say = function(_, mended, context)
    return blame_line_end(context, mended.steps[1][1].from)
  end,
}

---The same without a repair, for a program that has more wrong with it.
---@type plkit.Adviser
function remedies.bare_line_end(mistake, context)
  local fits = mistake.expected["`;`"] and starts_line(mistake, mistake.index)
  return fits and blame_line_end(context, mistake.tokens[mistake.index - 1].to) or nil
end

---@type plkit.Remedy
remedies.space = {
  repeats = 8,
  propose = function(mistake, offer)
    if mistake.expected["a space"] then
      offer { { from = mistake.at, to = mistake.at, text = " " }, stays = true }
    end
  end,
  say = function()
    return "add a space"
  end,
}

---@param forms plkit.Form[]
---@param token string
---@return boolean
local function belongs(forms, token)
  local found = false
  for _, form in ipairs(forms) do
    template.each(form.pieces, function(piece)
      found = found or piece.text == token
    end)
  end
  return found
end

---A separator, or a token of a form that has begun with its keyword.
---@type plkit.Remedy
remedies.add_expected = {
  repeats = 8,
  propose = function(mistake, offer)
    for _, token in ipairs(choices.expected(mistake)) do
      local is_again = not mistake.steps[1] or mistake.steps[1].token == token
      if is_again and (token:find("^[,;]$") or belongs(mistake.forms, token)) then
        offer { steps.append(mistake, mistake.index, token), token = token }
      end
    end
  end,
  say = wording.change,
}

---Such a token, in place of another symbol.
---@type plkit.Remedy
remedies.change_symbol = {
  propose = function(mistake, offer)
    local written, first, last = choices.run_at(mistake, mistake.index)
    if not written:find("^[^%w_(){}%[%]]") then return end
    for _, token in ipairs(choices.expected(mistake)) do
      if belongs(mistake.forms, token) then offer { steps.replace(mistake, first, last, token) } end
    end
  end,
  say = wording.change,
}

---@type plkit.Remedy
remedies.trailing = {
  repeats = 8,
  propose = function(mistake, offer)
    local index = mistake.index
    local is_last = mistake.tokens[index].text:find("^[)}%]]?$")
    if is_last and index > 1 and mistake.tokens[index - 1].text:find("^[,;]$") then
      offer { steps.replace(mistake, index - 1, index - 1, "") }
    end
  end,
  say = function(first, mended)
    return "drop the last " .. wording.quote(first, mended.steps[1][1])
  end,
}

---@type plkit.Remedy
remedies.rename = {
  propose = function(mistake, offer)
    for _, index in ipairs(choices.suspects(mistake)) do
      local word = mistake.tokens[index].text
      if mistake.language.keywords[word] then
        offer { steps.replace(mistake, index, index, word .. "1") }
        local all = {}
        for i, token in ipairs(mistake.tokens) do
          if token.text == word then all[#all + 1] = steps.replace(mistake, i, i, word .. "1") end
        end
        if #all > 1 then offer(all) end
      end
    end
  end,
  say = function(first, mended)
    return wording.quote(first, mended.steps[1][1]) .. " is a keyword, so it cannot be a name"
  end,
}

---@param mistake plkit.Mistake
---@param offer fun(step: plkit.RepairStep)
local function go_on(mistake, offer)
  local index = mistake.index
  for _, token in ipairs(choices.union(choices.expected(mistake), choices.placeholders(mistake))) do
    local is_example = not mistake.expected["`" .. token .. "`"]
    offer {
      steps.append(mistake, index, token),
      index = index,
      stays = true,
      is_example = is_example,
    }
  end
end

---Writes whatever is missing.
---@type plkit.Remedy
remedies.fill = { repeats = 6, propose = go_on, say = wording.guess }

---The same, at one place, for a form that has begun with its keyword.
---@type plkit.Remedy
remedies.complete = {
  repeats = 4,
  propose = function(mistake, offer)
    local first = mistake.steps[1]
    if first and first.index == mistake.index or not first and mistake.forms[1] then
      go_on(mistake, offer)
    end
  end,
  say = wording.change,
}

---Words such as `then`, where a form has none.
---@type plkit.Remedy
remedies.drop_words = {
  repeats = 8,
  propose = function(mistake, offer)
    local index = mistake.index
    if mistake.language.keywords[mistake.tokens[index].text] and mistake.forms[1] then
      offer { steps.replace(mistake, index, index, "") }
    end
  end,
  say = wording.change,
}

---@type plkit.Remedy
remedies.drop_stray = {
  repeats = 8,
  propose = function(mistake, offer)
    local index = mistake.index
    local token = mistake.tokens[index]
    if tokens.OPENERS[token.text] and not token.partner then
      offer { steps.replace(mistake, index, index, "") }
    end
  end,
  say = function(first)
    return ("this `%s` closes nothing"):format(first.tokens[first.index].text)
  end,
}

---Any one token added, dropped or replaced, at the mistake and then further back.
---@type plkit.Remedy
remedies.any_token = {
  propose = function(mistake, offer)
    local operator = { mistake.known["+"] and "+" or nil } -- before the rarer ones
    local options = choices.union(
      choices.placeholders(mistake),
      operator,
      choices.expected(mistake),
      mistake.vocabulary
    )
    for index = mistake.index, math.max(mistake.index - 3, 1), -1 do
      local text = mistake.tokens[index].text
      -- A name or a number was meant to be there. A symbol that the grammar lacks was not.
      local is_operand = text:find('^[%w_"]') and not mistake.known[text]
      local is_noise = not (mistake.known[text] or is_operand or text == "")
      if is_noise then offer { steps.replace(mistake, index, index, "") } end
      for _, token in ipairs(options) do
        offer { steps.prepend(mistake, index, token) }
      end
      if text ~= "" then offer { steps.replace(mistake, index, index, "") } end
      if text ~= "" and text ~= "." and not is_operand then
        for _, token in ipairs(options) do
          offer { steps.replace(mistake, index, index, token) }
        end
      end
    end
  end,
  say = wording.guess,
}

return remedies
