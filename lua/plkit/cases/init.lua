-- A test case, and what it takes to pass one. The spec DSL and `plkit test` both judge by this.

local display = require("plkit.text.display")
local failure = require("plkit.failure")
local lexicon = require("plkit.syntax.lexicon")
local program = require("plkit.program")
local registry = require("plkit.registry")

local cases = {}

---@class plkit.Case
---@field lang plkit.Lang
---@field src plkit.Src
---@field value string|integer|boolean|table|nil text as the course shows it, or data as from pl.eval
---@field error string? text that the failure holds; "" stands for any run-time error
---@field output string? all that the program emits; without this, that is not compared

-- Unless told otherwise, a test that loops fails instead of hanging its suite.
cases.DEFAULT_STEPS = 100000000

local SHOWN_COLUMNS = 300

---@param data any
---@return string
local function show_data(data)
  if type(data) ~= "table" then return tostring(data) end
  local items = {}
  for key, item in pairs(data) do
    items[#items + 1] = (math.type(key) and "" or key .. " = ") .. show_data(item)
  end
  if #data == #items then return "List(" .. table.concat(items, ", ") .. ")" end
  table.sort(items)
  return "{ " .. table.concat(items, ", ") .. " }"
end

---@param expected any
---@param got any
---@return boolean
local function same_data(expected, got)
  if type(expected) ~= "table" or type(got) ~= "table" then
    return expected == got or type(got) == "userdata" and expected == tostring(got)
  end
  for key in pairs(got) do
    if expected[key] == nil then return false end
  end
  for key, item in pairs(expected) do
    if not same_data(item, got[key]) then return false end
  end
  return true
end

---@param err plkit.Failure
---@param wanted string
---@return boolean
local function is_wanted_error(err, wanted)
  if failure.LIMITS[err.kind] then return false end
  if wanted == "" then return err.kind ~= "syntax error" end
  return tostring(err):find(wanted, 1, true) ~= nil
end

---Runs a case. Lua errors and Ctrl-C are raised, as they say nothing about the program.
---@param case plkit.Case
---@param opts plkit.Options
---@return boolean passed
---@return string expected
---@return string got
function cases.judge(case, opts)
  local language = registry.find(case.lang)
  local ran, result, output = pcall(program.run, language, case.src, opts)
  result = not ran and failure.from_lua(result) or result
  if not ran and (not failure.is(result) or result.kind == "interrupted") then error(result, 0) end
  local passed, expected
  if case.error then
    passed = not ran and is_wanted_error(result, case.error)
    expected = case.error == "" and "a run-time error"
      or ('an error that says "%s"'):format(case.error)
  else
    passed, expected = ran and result == case.value, show_data(case.value)
    if ran and type(case.value) ~= "string" then
      passed = same_data(case.value, (program.run(language, case.src, opts, true)))
    end
  end
  local got = ran and result or "error " .. tostring(result)
  output = ran and output or not ran and result.output or ""
  if case.output and case.output ~= output then
    passed, expected =
      false, ("%s, after the output %s"):format(expected, lexicon.quote(case.output))
    got = ("%s, after the output %s"):format(got, lexicon.quote(output))
  end
  return passed,
    display.clip(display.clean(expected), SHOWN_COLUMNS),
    display.clip(display.clean(got), SHOWN_COLUMNS)
end

return cases
