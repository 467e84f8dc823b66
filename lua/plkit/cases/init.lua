-- A test case, and what it takes to pass one. The spec DSL and `plkit test` both judge by this.

local display = require("plkit.text.display")
local failure = require("plkit.failure")
local lexicon = require("plkit.syntax.lexicon")
local program = require("plkit.program")
local registry = require("plkit.registry")
local wording = require("plkit.cases.wording")

local cases = {}

---@class plkit.Case
---@field lang plkit.Lang
---@field src plkit.Src
---@field value string|integer|boolean|table|nil text as the course shows it, or data as from pl.eval
---@field error string? text that names the failure; "" stands for any run-time error
---@field output string? all that the program emits; without this, that is not compared

---@class plkit.TestOptions: plkit.Options
---@field any_error boolean? ignore the wording of expected errors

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

---Lua errors and Ctrl-C are raised again, as they say nothing about the program.
---@param raised any
---@return plkit.Failure
local function as_failure(raised)
  local err = failure.from_lua(raised) or raised
  if not failure.is(err) or err.kind == "interrupted" then error(err, 0) end
  return err
end

---@param language plkit.Language
---@param src plkit.Src
---@return plkit.Failure? err nil if the program has no syntax error
function cases.syntax_error(language, src)
  local parsed, raised = pcall(program.load, language, src)
  local err = not parsed and as_failure(raised)
  return err and err.kind == "syntax error" and err or nil
end

---@param language plkit.Language
---@param text string
---@param any_error boolean?
---@return string
local function describe_error(language, text, any_error)
  if text == "" then return "a run-time error" end
  if not any_error then return ('an error that says "%s"'):format(text) end
  local phase = wording.phase(language, text)
  if not phase then return "an error" end
  return phase == "syntax" and "a syntax error" or "a run-time error"
end

---Runs a case.
---@param case plkit.Case
---@param opts plkit.TestOptions
---@return boolean passed
---@return string expected
---@return string got
---@return boolean reworded did it fail only by the wording of its error?
function cases.judge(case, opts)
  local language = registry.find(case.lang)
  local ran, result, output = pcall(program.run, language, case.src, opts)
  if not ran then result = as_failure(result) end
  local reworded = false
  local passed, expected
  if case.error then
    local accepts = opts.any_error and wording.allows_failure or wording.names_failure
    passed = not ran and accepts(language, result, case.error)
    reworded = not ran and not passed and wording.rewords_failure(language, result, case.error)
    expected = describe_error(language, case.error, opts.any_error)
  else
    passed, expected = ran and result == case.value, show_data(case.value)
    if ran and type(case.value) ~= "string" then
      passed = same_data(case.value, (program.run(language, case.src, opts, true)))
    end
  end
  local got = ran and result or "error " .. tostring(result)
  output = ran and output or not ran and result.output or ""
  if case.output and case.output ~= output then
    passed, reworded = false, false
    expected = ("%s, after the output %s"):format(expected, lexicon.quote(case.output))
    got = ("%s, after the output %s"):format(got, lexicon.quote(output))
  end
  return passed,
    display.clip(display.clean(expected), SHOWN_COLUMNS),
    display.clip(display.clean(got), SHOWN_COLUMNS),
    reworded
end

return cases
