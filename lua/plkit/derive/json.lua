-- Derivations and steps as JSON: the same data that pl.derive and pl.step give.

local display = require("plkit.text.display")
local dkjson = require("dkjson")
local figure = require("plkit.derive.figure")
local steps = require("plkit.derive.steps")

local json = {}

-- stylua: ignore
local KEYS = {
  "rule", "action", "summary", "expr", "name", "value", "judgement", "conditions", "stuck", "memo",
  "abandoned", "resumed", "cut", "folded", "changed", "definition", "pending", "stack", "handlers", "env",
  "store", "legend", "output", "error", "kind", "message", "line", "column",
}

---@param value any
---@return string
local function encode(value)
  return display.clean(dkjson.encode(value, { keyorder = KEYS }))
end

---A tree may be thousands deep, so each judgement is encoded alone and its premises follow.
---@param drawing plkit.Figure
---@return string
function json.derivation(drawing)
  local out, pending = {}, { figure.plain(drawing) }
  while #pending > 0 do
    local item = table.remove(pending)
    if type(item) == "string" then
      out[#out + 1] = item
    else
      local premises = item.premises
      item.premises = nil
      out[#out + 1], pending[#pending + 1] = encode(item):sub(1, -2) .. ',"premises":[', "]}"
      for i = #premises, 1, -1 do
        pending[#pending + 1] = premises[i]
        if i > 1 then pending[#pending + 1] = "," end
      end
    end
  end
  return table.concat(out) .. "\n"
end

---@param run plkit.Stepping
---@return string
function json.steps(run)
  local lines = {}
  for i, step in ipairs(steps.plain(run)) do
    lines[i] = encode(step)
  end
  return "[\n" .. table.concat(lines, ",\n") .. "\n]\n"
end

return json
