-- How a description's parts break into lines of a given width, for text and for LaTeX.

local rich = require("plkit.derive.rich")

local layout = {}

layout.GAP = 4 -- columns between premises

---What stands over a rule's bar: its premises, as many to a row as fit.
---@param schema plkit.Schema an inference rule
---@param columns integer
---@return string[][] rows of rich texts
function layout.above(schema, columns)
  local rows, used = {}, math.huge
  for _, item in ipairs(schema.premises) do
    local lines = rich.wrap(item, columns)
    for _, line in ipairs(lines) do
      local width = #lines > 1 and columns or rich.width(line) -- a broken one shares no row
      if used + width > columns then
        rows[#rows + 1], used = {}, 0
      end
      table.insert(rows[#rows], line)
      used = used + width + layout.GAP
    end
  end
  return rows
end

---@param source string a program or a rule's Lua text
---@param columns integer
---@return string[] rich its lines, where a long one goes on further in
function layout.listing(source, columns)
  local lines = {}
  for line in (source:gsub("\t", "  "):gsub("%s*$", "\n", 1)):gmatch("(.-)\r?\n") do
    local indent, code = line:match("^( *)(.*)$")
    indent = indent:sub(1, columns // 3)
    for i, piece in ipairs(rich.wrap(rich.code(code), columns - #indent - 2)) do
      lines[#lines + 1] = rich.code(i == 1 and indent or indent .. "  ") .. piece
    end
  end
  return lines
end

return layout
