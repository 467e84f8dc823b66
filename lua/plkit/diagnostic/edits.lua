-- Changes to a text.

local edits = {}

---@class plkit.Edit: plkit.Span
---@field text string that takes the span's place

---@param text string
---@param list plkit.Edit[] in order, and apart
---@param from integer? of the part that is wanted, which has all the edits
---@param to integer?
---@return string edited
---@return plkit.Span[] spans where each edit's text is in it
function edits.apply(text, list, from, to)
  local parts, spans, at, length = {}, {}, from or 1, 0
  for i, edit in ipairs(list) do
    parts[i] = text:sub(at, edit.from - 1) .. edit.text
    at, length = edit.to, length + #parts[i]
    spans[i] = { from = length - #edit.text + 1, to = length + 1 }
  end
  return table.concat(parts) .. text:sub(at, to and to - 1), spans
end

---Of insertions at one place, the later comes last.
---@param list plkit.Edit[] in order
---@param more plkit.Edit[]
---@return plkit.Edit[]? both in order; nil if two overlap
function edits.join(list, more)
  local both = table.move(list, 1, #list, 1, {})
  for _, edit in ipairs(more) do
    local i = 1
    while both[i] and both[i].to <= edit.from do
      i = i + 1
    end
    if both[i] and both[i].from < edit.to then return nil end
    table.insert(both, i, edit)
  end
  return both
end

---@param list plkit.Edit[] in order
---@param at integer in the edited text
---@return integer? at in the text as it was; nil if an edit wrote what is there
function edits.undo(list, at)
  for _, edit in ipairs(list) do
    if at < edit.from then break end
    if at < edit.from + #edit.text then return nil end
    at = at - #edit.text + (edit.to - edit.from)
  end
  return at
end

return edits
