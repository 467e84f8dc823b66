-- Edits of single tokens, spaced as a person would type them.

local steps = {}

---@param left string
---@param right string
---@return string a space, unless the two tokens are usually written together
local function between(left, right)
  local together = left == "" or right == "" or left:find("^[(%[.]$") or right:find("^[,;()%].:]")
  return together and not (right == "(" and left:find("[^%w_(]$")) and "" or " "
end

---Writes right after the token before `index`.
---@param mistake plkit.Mistake
---@param index integer
---@param text string
---@return plkit.Edit
function steps.append(mistake, index, text)
  local before, after = mistake.tokens[index - 1], mistake.tokens[index]
  if not before then return steps.prepend(mistake, index, text) end
  local left = before.text
  for _, edit in ipairs(mistake.edits) do
    if edit.to == before.to then left = edit.text:match("(%S*)%s*$") end
  end
  local touches = before.to == after.from
  local spaced = between(left, text) .. text .. (touches and between(text, after.text) or "")
  return { from = before.to, to = before.to, text = spaced }
end

---Writes right before the token at `index`.
---@param mistake plkit.Mistake
---@param index integer
---@param text string
---@return plkit.Edit
function steps.prepend(mistake, index, text)
  local token = mistake.tokens[index]
  if index > 1 and token.text:find("^[,;)%]]?$") then return steps.append(mistake, index, text) end
  local joins = text:find("^[%w_]") and mistake.text:find("^[%w_]", math.max(token.from - 1, 1))
  local lead = joins and token.from > 1 and " " or ""
  return { from = token.from, to = token.from, text = lead .. text .. between(text, token.text) }
end

---@param mistake plkit.Mistake
---@param first integer
---@param last integer
---@param text string for the tokens from `first` to `last`; an empty one takes a space with it
---@return plkit.Edit
function steps.replace(mistake, first, last, text)
  local source, from, to = mistake.text, mistake.tokens[first].from, mistake.tokens[last].to
  local before, after = source:sub(from - 1, from - 1), source:sub(to, to)
  local function parted(left, right)
    return left:find("[%w_]$") and right:find("^[%w_]") and " " or ""
  end
  if text ~= "" then
    if before == " " and text:find("^[,;]") then from = from - 1 end
    return { from = from, to = to, text = parted(before, text) .. text .. parted(text, after) }
  end
  if after == " " and before:find("^[%s(]?$") and mistake.tokens[last].text ~= ")" then
    to = to + 1
  elseif before == " " and after:find("^[\n,;)]?$") then
    from = from - 1
  end
  return { from = from, to = to, text = parted(before, after) }
end

return steps
