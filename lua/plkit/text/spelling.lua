-- Finds the word that a misspelt one was meant to be.

local spelling = {}

local LONGEST = 40

---Edits needed to turn one word into the other, where swapping two neighbours is one edit.
---@param a string
---@param b string
---@return integer
local function distance(a, b)
  local rows = {}
  for i = 0, #a do
    local row = { [0] = i }
    rows[i] = row
    for j = 1, #b do
      if i == 0 then
        row[j] = j
      else
        local replace = rows[i - 1][j - 1] + (a:byte(i) == b:byte(j) and 0 or 1)
        row[j] = math.min(replace, rows[i - 1][j] + 1, row[j - 1] + 1)
        if i > 1 and j > 1 and a:byte(i) == b:byte(j - 1) and a:byte(i - 1) == b:byte(j) then
          row[j] = math.min(row[j], rows[i - 2][j - 2] + 1)
        end
      end
    end
  end
  return rows[#a][#b]
end

---@param word string
---@param candidates string[] of equally near ones, the first wins
---@return string?
function spelling.nearest(word, candidates)
  if #word > LONGEST then return nil end
  local best, least = nil, math.min(math.max(#word // 3, 1), #word - 1) + 1
  for _, candidate in ipairs(candidates) do
    if candidate ~= word and math.abs(#candidate - #word) < least then
      local edits = distance(word:lower(), candidate:lower())
      if edits < least then
        best, least = candidate, edits
      end
    end
  end
  return best
end

---@param word string
---@param candidates string[]
---@return string a clause to append to a message, or ""
function spelling.suggestion(word, candidates)
  local near = spelling.nearest(word, candidates)
  return near and ("; did you mean `%s`?"):format(near) or ""
end

---@param set table<string, any>
---@return string[]
function spelling.sorted_keys(set)
  local keys = {}
  for key in pairs(set) do
    keys[#keys + 1] = key
  end
  table.sort(keys)
  return keys
end

return spelling
