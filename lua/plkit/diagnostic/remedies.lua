-- Remedies of single tokens. They come from the grammar, so a teacher's language has them too.

local choices = require("plkit.diagnostic.choices")
local spelling = require("plkit.text.spelling")
local steps = require("plkit.diagnostic.steps")
local template = require("plkit.syntax.template")
local tokens = require("plkit.diagnostic.tokens")
local wording = require("plkit.diagnostic.wording")

local remedies = {}

local MAX_LINES = 12

-- What other languages write for the same thing. The empty word is for one that has no counterpart.
-- stylua: ignore
local SYNONYMS = {
  ["and"] = "&&", ["or"] = "||", ["not"] = "!", mod = "%", ["in"] = ";", ["then"] = "",
  let = "val", val = "let", var = "val", fun = "def", ["function"] = "def", ["<>"] = "!=",
  Int = "Number", Number = "Int", Bool = "Boolean", ["#"] = "//",
}

---@param token string
---@return string? ascii if it is the full-width form of that, as East Asian keyboards type it
local function narrow(token)
  local code = utf8.len(token) == 1 and utf8.codepoint(token) or 0
  return code >= 0xFF01 and code <= 0xFF5E and string.char(code - 0xFEE0) or nil
end

---The run of symbols around a token, such as `->`, which a grammar may read as two.
---@param mistake plkit.Mistake
---@param index integer
---@return integer first
---@return integer last
local function symbol_run(mistake, index)
  local list, first, last = mistake.tokens, index, index
  local function joined(i)
    local pair = list[i] and list[i + 1] and list[i].text .. list[i + 1].text
    return pair and list[i].to == list[i + 1].from and pair:find("^[-+*/<>=!&|:~%%]+$")
  end
  while joined(first - 1) do
    first = first - 1
  end
  while joined(last) and list[last + 1].text ~= "" do
    last = last + 1
  end
  return first, last
end

---@type plkit.Remedy
remedies.respell = {
  repeats = 8,
  propose = function(mistake, offer)
    for _, index in ipairs(choices.suspects(mistake)) do
      local first, last = symbol_run(mistake, index)
      local written = mistake.text:sub(mistake.tokens[first].from, mistake.tokens[last].to - 1)
      local is_word = written:find("^[%a_]")
      local is_suspect = index == mistake.index and not is_word or not mistake.known[written]
      local synonym = not mistake.known[written] and (SYNONYMS[written] or narrow(written))
      local options = choices.union(choices.expected(mistake), mistake.vocabulary)
      options = is_suspect and spelling.alike(written, options) or {}
      for _, near in ipairs(choices.union({ synonym or nil }, options)) do
        offer { steps.replace(mistake, first, last, near) }
      end
    end
  end,
  say = function(first, mended)
    local old, new = wording.quote(first, mended.steps[1][1])
    return new == "``" and ("%s is written without %s"):format(first.language.name, old)
      or ("did you mean %s for %s?"):format(new, old)
  end,
}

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

---@type plkit.Remedy
remedies.line_end = {
  repeats = 32,
  propose = function(mistake, offer)
    local list, lines = mistake.tokens, 0
    for i = mistake.known[";"] and mistake.index or 0, 2, -1 do
      local gap = mistake.text:sub(list[i - 1].to, list[i].from - 1)
      if list[i].text ~= "" and gap:find("\n", 1, true) then
        offer { steps.append(mistake, i, ";") }
        lines = lines + 1
        if lines == MAX_LINES then break end
      end
    end
  end,
  say = function(_, mended, context)
    local at = mended.steps[1][1].from
    if context.to > context.from then
      context.related = { from = context.from, to = context.to, label = "unexpected" }
    end
    context.from, context.to, context.label = at, at, "expected `;`"
    return "the end of a line does not stand for `;`, so add one"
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
  propose = function(mistake, offer)
    for _, token in ipairs(choices.expected(mistake)) do
      if token:find("^[,;]$") or belongs(mistake.forms, token) then
        offer { steps.append(mistake, mistake.index, token) }
      end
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
      local word, all = mistake.tokens[index].text, {}
      for i, token in ipairs(mistake.language.keywords[word] and mistake.tokens or {}) do
        all[#all + 1] = token.text == word and steps.replace(mistake, i, i, word .. "1") or nil
      end
      if all[1] then offer { steps.replace(mistake, index, index, word .. "1") } end
      if all[2] then offer(all) end
    end
  end,
  say = function(first, mended)
    return wording.quote(first, mended.steps[1][1]) .. " is a keyword, so it cannot be a name"
  end,
}

---@param mistake plkit.Mistake
---@param offer fun(step: plkit.Step)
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
    local function each_choice(edit)
      for _, token in ipairs(options) do
        offer { edit(token) }
      end
    end
    for index = mistake.index, math.max(mistake.index - 3, 1), -1 do
      local text = mistake.tokens[index].text
      -- A name or a number was meant to be there. A symbol that the grammar lacks was not.
      local is_foreign = not (mistake.known[text] or text:find('^[%w_"]') or text == "")
      if is_foreign then offer { steps.replace(mistake, index, index, "") } end
      each_choice(function(token)
        return steps.prepend(mistake, index, token)
      end)
      if text ~= "" then
        offer { steps.replace(mistake, index, index, "") }
        each_choice(function(token)
          return steps.replace(mistake, index, index, token)
        end)
      end
    end
  end,
  say = wording.guess,
}

return remedies
