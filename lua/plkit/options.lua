-- Checks a table of options against the ones that a function takes.

local spelling = require("plkit.text.spelling")

local options = {}

---Returns the value to use, or nil and what it should have been.
---@alias plkit.OptionCheck fun(value: any): any, string?

---@param least integer
---@return plkit.OptionCheck
function options.count(least)
  local wanted = ("a whole number of %d or more"):format(least)
  return function(value)
    local count = type(value) == "number"
      and value >= least
      and (value >= math.maxinteger and math.maxinteger or math.tointeger(value))
    return count or nil, wanted
  end
end

---@param name string a Lua type
---@return plkit.OptionCheck
function options.of_type(name)
  return function(value)
    if type(value) == name then return value end
    return nil, "a " .. name
  end
end

---@param ... string
---@return plkit.OptionCheck
function options.one_of(...)
  local choices = { ... }
  return function(value)
    for _, choice in ipairs(choices) do
      if value == choice then return value end
    end
    return nil, '"' .. table.concat(choices, '" or "') .. '"'
  end
end

---@type plkit.OptionCheck
function options.integer(value)
  return type(value) == "number" and math.tointeger(value) or nil, "a whole number"
end

---@class plkit.Options
---@field steps integer? no limit by default
---@field memory integer? in bytes; 1 GiB by default
---@field memo boolean? true by default
---@field evaluator "vm"|"rules"|nil
---@field name string? of the source, for messages
---@field typecheck boolean? true by default
---@field prelude string? definitions that come first
---@field prelude_name string?
---@field output fun(text: string)? gets the output as it comes

options.RUN = {
  steps = options.count(0),
  memory = options.count(0),
  memo = options.of_type("boolean"),
  evaluator = options.one_of("vm", "rules"),
  name = options.of_type("string"),
  typecheck = options.of_type("boolean"),
  prelude = options.of_type("string"),
  prelude_name = options.of_type("string"),
  output = options.of_type("function"),
}

---@param more table<string, plkit.OptionCheck>
---@return table<string, plkit.OptionCheck> those of a run, and these too
function options.run_and(more)
  for key, check in pairs(options.RUN) do
    more[key] = check
  end
  return more
end

---@param given any
---@param known table<string, plkit.OptionCheck>
---@return table checked a copy
function options.check(given, known)
  local checked = {}
  if given == nil then return checked end
  if type(given) ~= "table" then error("the options must be a table, not a " .. type(given), 0) end
  for key, value in pairs(given) do
    if not known[key] then
      local near = spelling.suggestion(tostring(key), spelling.sorted_keys(known))
      error(("unknown option `%s`%s"):format(key, near), 0)
    end
    local result, wanted = known[key](value)
    if result == nil then error(("option `%s` must be %s"):format(key, wanted), 0) end
    checked[key] = result
  end
  return checked
end

return options
