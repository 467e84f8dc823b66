-- What a rule knows of its metavariables, at the point that its code has come to.

local loop = require("plkit.rules.compile.loop")
local mistake = require("plkit.rules.mistake")
local phrase = require("plkit.rules.phrase")
local range = require("plkit.rules.range")
local spelling = require("plkit.text.spelling")

local variables = {}

local WHEN_KNOWN = "a rule matches what its conclusion takes, then proves its premises from left to right, "
  .. "and last builds what its conclusion gives"

---@param code plkit.Code
---@param variable plkit.Phrase
---@param running plkit.Running?
---@return boolean
local function is_known(code, variable, running)
  if running then
    return code.known[running.base .. "…"]
      and code.lengths[range.split_index(running.last.index)] ~= nil
  end
  local known = code.known[variable.key]
  if known then return not known.maybe end
  return code.lengths[variable.key] and code.sorts:only(variable.sort, "integer")
    or code.sorts.named[variable.sort].built_in == "function"
end

---Does a phrase have to be matched, as it cannot be built?
---@param code plkit.Code
---@param root plkit.Phrase
---@return boolean
function variables.is_pattern(code, root)
  local is_pattern = false
  range.each_variable(root, function(variable, running)
    local has_item = variable.index ~= "" and code.known[variable.base .. "…"] and not running
    is_pattern = is_pattern or not (is_known(code, variable, running) or has_item)
  end)
  phrase.walk(root, function(inner)
    local plan = inner.type == "list" and range.plans(inner)[1]
    is_pattern = is_pattern
      or inner.type == "unknown"
      or plan and (plan.skips or plan.sought ~= nil)
  end)
  return is_pattern or false
end

---@param code plkit.Code
---@param variable plkit.Phrase
local function refuse_unknown(code, variable)
  local others, known = {}, code.known
  while known do
    for key, entry in pairs(known) do
      others[key] = entry
          and entry.sort == variable.sort
          and not entry.is_unset
          and key ~= variable.key
        or nil
    end
    known = getmetatable(known) and getmetatable(known).__index
  end
  others = spelling.sorted_keys(others)
  local help = others[1]
    and #others <= 4
    and ("of sort `%s`, only `%s` %s known by then"):format(
      variable.sort,
      table.concat(others, "`, `"):gsub("(.*), ", "%1 and "),
      others[2] and "are" or "is"
    )
  mistake.raise(variable, ("`%s` is not known yet"):format(variable.key), help or WHEN_KNOWN)
end

---`v₁` or `vₙ` is an item of the sequence `v₁, …, vₙ`; so is `vᵢ` where `i` is an integer; and `n` is its length.
---@param code plkit.Code
---@param variable plkit.Phrase
---@return plkit.Known?
local function derived(code, variable)
  local sequence, length = code.known[variable.base .. "…"], code.lengths[variable.key]
  if length and length.bias == 0 and code.sorts:only(variable.sort, "integer") then
    return { register = code:compute("integer", { length.register }), sort = variable.sort }
  end
  local letter, offset = range.split_index(variable.index)
  local number, position = tonumber(variable.index), nil
  if sequence and number and number >= sequence.start then
    position, offset = code:constant("index", number - sequence.start + 1), sequence.start - 1
  elseif sequence and code.lengths[letter] then
    position, offset = code.lengths[letter].register, offset + code.lengths[letter].bias
  elseif
    sequence
    and code.known[letter]
    and code.sorts:only(code.known[letter].sort, "integer")
  then
    position =
      code:compute("index", { code.known[letter].register }, code:new_site("undefined", variable))
  end
  if not position then return nil end
  offset = offset - sequence.start + 1
  local operands = {
    sequence.register,
    loop.minus(code, position, math.max(-offset, 0)),
    code:constant("index", math.max(offset, 0)),
  }
  return {
    register = code:compute("item", operands, code:new_site("undefined", variable)),
    sort = sequence.sort,
  }
end

---@param code plkit.Code
---@param variable plkit.Phrase
---@return plkit.Known?
function variables.find(code, variable)
  return code.known[variable.key] or derived(code, variable)
end

---@param code plkit.Code
---@param variable plkit.Phrase
---@return plkit.Known
function variables.value_of(code, variable)
  local known = variables.find(code, variable)
  if not known or known.is_unset then refuse_unknown(code, variable) end
  if known.maybe then
    code:refute(function()
      code:demand_constant(known.register, code:constant_number("none"))
    end, code:new_site("undefined", variable))
  end
  return known
end

---@param code plkit.Code
---@param sort string
---@return boolean bare are its values never in a leaf?
function variables.is_bare(code, sort)
  return code.sorts:only(sort, "integer")
    or code.sorts:only(sort, "boolean")
    or code.sorts:only(sort, "name")
    or false
end

return variables
