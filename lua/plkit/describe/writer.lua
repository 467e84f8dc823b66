-- What both symbolic `J`s share: writing their symbols into a draft. Each has its own `node_text`.

local core = require("plkit.core")
local explore = require("plkit.describe.explore")
local rich = require("plkit.derive.rich")

local Writer = {}
Writer.__index = Writer

---@param value any a node, a symbol, a name, or a list of those
---@return string rich
function Writer:text(value)
  if core.is_node(value) then return self:node_text(value) end
  if type(value) ~= "table" then return rich.code(tostring(value)) end
  if rawget(value, "text") then return value.text end
  local texts = {}
  for i, item in ipairs(value) do
    texts[i] = self:text(item)
  end
  return table.concat(texts, ", ")
end

---@param format string notation, as for J:where
---@param ... any
---@return string rich
function Writer:fill(format, ...)
  local values =
    { ["σ"] = self.store and { text = "σ" }, M = self.store and { text = self.store }, ... }
  return rich.fill(format, function(key)
    local value = values[tonumber(key) or key]
    return value ~= nil and self:text(value) or nil
  end)
end

function Writer:where(format, ...)
  self.draft:where(self:fill(format, ...))
end

function Writer.fail()
  error(explore.DEAD_END)
end

return Writer
