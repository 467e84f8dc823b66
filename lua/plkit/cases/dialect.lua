-- Recognises a test file that was written for another language, or for another course's test
-- functions, and words the one message that stands for all its tests.

local cases = require("plkit.cases")
local display = require("plkit.text.display")
local registry = require("plkit.registry")
local wording = require("plkit.cases.wording")

local dialect = {}

-- Fewer programs that do not parse are more likely slips than a dialect. One less will do if a
-- built-in language passes the whole file.
local FEWEST_UNPARSED = 3

---A case's syntax error, if it surely is not the error that the case is about.
---@param case plkit.Case
---@param language plkit.Language
---@return plkit.Failure?
---@return boolean should_parse false if the case may be about a syntax error
local function unexpected_syntax_error(case, language)
  if case.error and wording.phase(language, case.error) ~= "run time" then return nil, false end
  local err = cases.syntax_error(language, case.src)
  if err and case.error and wording.names_failure(language, err, case.error) then
    return nil, false
  end
  return err, true
end

---@param tests plkit.Case[]
---@param language plkit.Language in place of their own
---@param opts plkit.TestOptions
---@return integer passed 0 unless it reads all the programs
local function count_passes(tests, language, opts)
  for _, case in ipairs(tests) do
    if unexpected_syntax_error(case, language) then return 0 end
  end
  local passed = 0
  for _, case in ipairs(tests) do
    local moved = { lang = language, src = case.src }
    moved.value, moved.error, moved.output = case.value, case.error, case.output
    if cases.judge(moved, opts) then passed = passed + 1 end
  end
  return passed
end

---Runs the tests in every built-in language.
---@param tests plkit.Case[]
---@param opts plkit.TestOptions
---@return string[] names of those that pass the most, provided that is more than half
---@return integer passed
local function best_languages(tests, opts)
  local names, most = {}, 0
  for _, name in ipairs(registry.BUILT_IN) do
    local passed = count_passes(tests, registry.find(name), opts)
    if passed > most then
      names, most = {}, passed
    end
    if passed == most and 2 * passed > #tests then names[#names + 1] = name end
  end
  return names, most
end

---@param names string[]
---@param passed integer
---@param total integer
---@return string
local function describe_best(names, passed, total)
  local verb = #names == 1 and "passes" or "each pass"
  local tests = total == 1 and "1 readable test" or total .. " readable tests"
  return ("%s %s %d of the %s"):format(display.enumerate(names, "and"), verb, passed, tests)
end

---@param entries plkit.Entry[] none of which has a case
---@param opts plkit.TestOptions
---@return string[]? lines
local function explain_calls(entries, opts)
  local counts, others, commonest = {}, 0, nil
  for _, entry in ipairs(entries) do
    if entry.callee then
      counts[entry.callee], others = (counts[entry.callee] or 0) + 1, others + 1
      if counts[entry.callee] > (counts[commonest] or 0) then commonest = entry.callee end
    end
  end
  if 2 * others <= #entries then return nil end

  local tests = {}
  for _, entry in ipairs(entries) do
    if entry.callee == commonest then tests[#tests + 1] = entry.case_if_run end
  end
  local callee = display.excerpt(commonest, 40)
  local lines = { ("it tests `%s(…)`, and only tests of `run(…)` are read"):format(callee) }
  if 2 * #tests <= #entries then return lines end -- too few to tell the language by
  local names, passed = best_languages(tests, opts)
  if names[1] then
    lines[2] = ("with `run` for `%s`, %s"):format(callee, describe_best(names, passed, #tests))
  end
  return lines
end

---@param entries plkit.Entry[] each of which has a case
---@param opts plkit.TestOptions
---@return string[]? lines
local function explain_programs(entries, opts)
  local language = entries[1].case.lang --[[@as plkit.Language]]
  local tests, expected, unparsed, first = {}, 0, 0, nil
  for i, entry in ipairs(entries) do
    if entry.case.lang ~= language then return nil end
    local err, should_parse = unexpected_syntax_error(entry.case, language)
    tests[i] = entry.case
    if should_parse then expected = expected + 1 end
    if err then
      unparsed, first = unparsed + 1, first or { entry = entry, err = err }
    end
  end
  if not first or 2 * unparsed <= expected or unparsed < FEWEST_UNPARSED - 1 then return nil end

  local names, passed = best_languages(tests, opts)
  if unparsed < FEWEST_UNPARSED and passed < #tests then return nil end
  local summary = "%d of the %d programs that should run do not parse in %s"
  return {
    summary:format(unparsed, expected, display.clean(language.name)),
    ("the first is on line %d: %s"):format(
      first.entry.line,
      display.excerpt(first.entry.case.src, 100)
    ),
    display.excerpt(first.err.message, 300),
    names[1] and describe_best(names, passed, #tests) or "no built-in language passes them all",
  }
end

---@param entries plkit.Entry[] a file's, where the `lang` of each case is a language value
---@param opts plkit.TestOptions
---@return string[]? lines what shows that it is in another dialect, then details; nil if it is not
function dialect.explain(entries, opts)
  local readable = {}
  for _, entry in ipairs(entries) do
    if entry.case then readable[#readable + 1] = entry end
  end
  if #readable == 0 then return explain_calls(entries, opts) end
  return explain_programs(readable, opts)
end

return dialect
