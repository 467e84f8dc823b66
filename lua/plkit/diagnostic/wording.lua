-- Edits in words.

local choices = require("plkit.diagnostic.choices")
local display = require("plkit.text.display")

local wording = {}

---@param mistake plkit.Mistake
---@param edit plkit.Edit
---@return string old
---@return string new
function wording.quote(mistake, edit)
  local old = mistake.text:sub(edit.from, edit.to - 1)
  local is_visible = not old:find("[^%s -~]") or display.clean(old) == old
  return is_visible and "`" .. display.excerpt(old, 30) .. "`" or "that character",
    "`" .. display.excerpt(edit.text, 30) .. "`"
end

---@param first plkit.Mistake
---@param mended plkit.Mistake
---@return string
function wording.change(first, mended)
  local old, new = wording.quote(first, mended.steps[1][1])
  if new == "``" then
    local dropped = {}
    for i, edit in ipairs(mended.edits) do
      dropped[i] = wording.quote(first, edit)
    end
    return "try dropping " .. display.enumerate(choices.union(dropped), "and")
  end
  if old ~= "``" then return ("try %s in place of %s"):format(new, old) end
  local places, is_example = {}, mended.steps[#mended.steps].is_example
  for i, edit in ipairs(mended.edits) do
    local goes_on = i > 1 and edit.from == mended.edits[i - 1].from
    table.insert(places, (goes_on and table.remove(places) or "") .. edit.text)
    is_example = is_example or edit.text:find("%f[%w][0x]%f[%W]")
  end
  for i, text in ipairs(places) do
    places[i] = "`" .. display.excerpt(text, 30) .. "`"
  end
  local added = display.enumerate(choices.union(places), "and")
  return (is_example and "try adding what is missing, such as " or "try adding ") .. added
end

---For a repair that parses, but may be far from what was meant.
---@param first plkit.Mistake
---@param mended plkit.Mistake
---@return string
function wording.guess(first, mended)
  local said = wording.change(first, mended)
  return said:find("such as") and said or said .. ", as one way to make it parse"
end

return wording
