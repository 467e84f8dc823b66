-- Lines for a terminal, which keep within its width.

local display = require("plkit.text.display")
local rich = require("plkit.derive.rich")

local DEFAULT_WIDTH = 80

---@class plkit.Sheet
---@field width integer
---@field paint plkit.Paint
---@field [integer] string
local Sheet = {}
Sheet.__index = Sheet

---Adds rich text after `first`, going on after `rest` for as many lines as it takes.
---@param first string
---@param rest string
---@param content string
---@param style string?
function Sheet:put(first, rest, content, style)
  local room = self.width - math.max(display.width(first), display.width(rest))
  for i, line in ipairs(rich.wrap(content, math.max(room, 8))) do
    line = rich.plain(line):gsub(" +$", "")
    self[#self + 1] = (i == 1 and first or rest) .. (style and self.paint(style, line) or line)
  end
end

---Leaves a blank line.
function Sheet:skip()
  self[#self + 1] = ""
end

---@return string
function Sheet:text()
  return table.concat(self, "\n") .. "\n"
end

---@param opts {width: integer?, color: boolean?}
---@return plkit.Sheet
return function(opts)
  local self = { width = opts.width or DEFAULT_WIDTH, paint = display.painter(opts.color) }
  return setmetatable(self, Sheet)
end
