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
  local added = ""
  for _, edit in ipairs(mended.edits) do
    added = added .. (edit.from == mended.edits[1].from and edit.text or "")
  end
  local is_example = (" " .. added .. " "):find("%s[0x]%s")
    or mended.steps[#mended.steps].is_example
  local format = is_example and "try adding what is missing, such as `%s`" or "try adding `%s`"
  return format:format(display.excerpt(added, 30))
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
