local size = 10
local function safe(column, distance, placed)
  if not placed then return true end
  local apart = placed[1] - column
  return apart ~= 0
    and apart ~= distance
    and apart ~= -distance
    and safe(column, distance + 1, placed[2])
end
local function count(row, column, placed)
  if row == size then return 1 end
  if column == size then return 0 end
  local here = safe(column, 1, placed) and count(row + 1, 0, { column, placed }) or 0
  return here + count(row, column + 1, placed)
end
print(count(0, 0, nil))
