-- States a derivation as one test: a line a judgement, indented under its conclusion, and the legend.

local busted = require("busted")
local pl = require("plkit")

local function outline(derivation)
  local lines = {}
  local function add(node, indent)
    local conditions = #node.conditions > 0 and "  if " .. table.concat(node.conditions, ", ") or ""
    local marks = (node.stuck and "  stuck: " .. node.stuck or "")
      .. (node.abandoned and "  abandoned" or "")
    lines[#lines + 1] = ("%s%s: %s%s%s\n"):format(
      indent,
      node.rule,
      node.judgement,
      conditions,
      marks
    )
    for _, premise in ipairs(node.premises) do
      add(premise, indent .. "  ")
    end
  end
  add(derivation, "")
  for _, entry in ipairs(derivation.legend) do
    lines[#lines + 1] = entry.name .. " = " .. entry.definition .. "\n"
  end
  return table.concat(lines)
end

return function(lang, src, expected)
  busted.it(("%s: %s"):format(lang, src), function()
    busted.assert.equal(expected, outline(pl.derive(lang, src)))
  end)
end
