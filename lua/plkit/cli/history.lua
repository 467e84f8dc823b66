-- The REPL's history file. readline's own would split an input of several lines, so here a
-- backslash ends each line that the next one continues. A file that cannot be used is ignored.

local history = {}

local KEPT = 500

---@param path string
---@param mode "a"|"w"
---@param entries string[]
local function write(path, mode, entries)
  local file <close> = io.open(path, mode)
  if not file then return end
  for _, entry in ipairs(entries) do
    file:write(entry:gsub("\\$", "\\ "):gsub("\n", "\\\n") .. "\n")
  end
end

---Also shortens a file that has grown to twice what is kept.
---@param path string
---@return string[] entries the latest ones, oldest first
function history.load(path)
  local file <close> = io.open(path)
  local entries, lines = {}, {}
  for line in (file and file:read("a") or ""):gmatch("([^\n]*)\n") do
    lines[#lines + 1] = line:gsub("\\$", "")
    if line:sub(-1) ~= "\\" then
      entries[#entries + 1], lines = table.concat(lines, "\n"), {}
    end
  end
  local latest = table.move(entries, math.max(#entries - KEPT + 1, 1), #entries, 1, {})
  if #entries >= 2 * KEPT then write(path, "w", latest) end
  return latest
end

---@param path string
---@param entry string
function history.append(path, entry)
  write(path, "a", { entry })
end

return history
