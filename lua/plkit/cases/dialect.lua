-- Recognises a test file that was written for another language, or for another course's test
-- functions, and words the one message that stands for all its tests.

local cases = require("plkit.cases")
local display = require("plkit.text.display")
local entry_points = require("plkit.cases.entry")
local registry = require("plkit.registry")
local trial = require("plkit.cases.trial")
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
  if case.error == true then return nil, false end
  language = entry_points.resolve(language, case.call)
  local phase = case.error and wording.phase(language, case.error)
  if case.error and (phase == nil or phase == "syntax") then return nil, false end
  local err = cases.syntax_error(language, case.src)
  if err and case.error and wording.names_failure(language, err, case.error) then
    return nil, false
  end
  return err, true
end

---Tries the tests in every built-in language that parses the programs that it would run.
---@param tests plkit.Case[]
---@param opts plkit.TestOptions
---@return plkit.Best
local function best_languages(tests, opts)
  return trial.best(tests, registry.BUILT_IN, opts, function(language)
    for _, case in ipairs(tests) do
      if entry_points.exists(language, case.call) and unexpected_syntax_error(case, language) then
        return false
      end
    end
    return true
  end)
end

---@param entries plkit.Entry[]
---@param callee string?
---@return plkit.Case[] tests all that could be read; or those of `callee`, as tests of `run`
local function readable_tests(entries, callee)
  local tests = {}
  for _, entry in ipairs(entries) do
    local case = entry.case or entry.refused
    if case and not callee then
      tests[#tests + 1] = case
    elseif case and case.call == callee then
      tests[#tests + 1] =
        { src = case.src, more = case.more, value = case.value, error = case.error }
    end
  end
  return tests
end

---@param entries plkit.Entry[]
---@param callee string that most of them call
---@param opts plkit.TestOptions
---@return string? line which languages read the file, as it is or else with `run`
local function suggest_for_calls(entries, callee, opts)
  local tests = readable_tests(entries)
  if 2 * #tests <= #entries then return nil end -- too few to tell the language by
  local best = best_languages(tests, opts)
  if best.names[1] then return trial.describe(best) end

  tests = readable_tests(entries, callee)
  if 2 * #tests <= #entries then return nil end
  best = best_languages(tests, opts)
  local advice = "with `run` for `%s`, %s"
  return best.names[1] and advice:format(display.excerpt(callee, 40), trial.describe(best))
end

---@param entries plkit.Entry[] none of which has a case
---@param language plkit.Language
---@param opts plkit.TestOptions
---@return string[]? lines
local function explain_calls(entries, language, opts)
  local counts, others, commonest = {}, 0, nil
  for _, entry in ipairs(entries) do
    local callee = entry.callee
    if callee and callee ~= "run" and not entry_points.exists(language, callee) then
      counts[callee], others = (counts[callee] or 0) + 1, others + 1
      if counts[callee] > (counts[commonest] or 0) then commonest = callee end
    end
  end
  if 2 * others <= #entries then return nil end

  local known = entry_points.names(language)
  for i, name in ipairs(known) do
    known[i] = ("`%s(…)`"):format(display.clean(name))
  end
  local summary = "it tests `%s(…)`, and only tests of %s are read"
  return {
    summary:format(display.excerpt(commonest, 40), display.enumerate(known, "and")),
    suggest_for_calls(entries, commonest, opts),
  }
end

---@param runnable plkit.Entry[] each of which has a case
---@param entries plkit.Entry[] the whole file's
---@param opts plkit.TestOptions
---@return string[]? lines
local function explain_programs(runnable, entries, opts)
  local language = runnable[1].case.lang --[[@as plkit.Language]]
  local expected, unparsed, first = 0, 0, nil
  for _, entry in ipairs(runnable) do
    if entry.case.lang ~= language then return nil end
    local err, should_parse = unexpected_syntax_error(entry.case, language)
    if should_parse then expected = expected + 1 end
    if err then
      unparsed, first = unparsed + 1, first or { entry = entry, err = err }
    end
  end
  if not first or 2 * unparsed <= expected or unparsed < FEWEST_UNPARSED - 1 then return nil end

  local best = best_languages(readable_tests(entries), opts)
  local one_passes_all = best.names[1] and best.passed == best.total
  if unparsed < FEWEST_UNPARSED and not one_passes_all then return nil end
  local summary = "%d of the %d programs that should run do not parse in %s"
  return {
    summary:format(unparsed, expected, display.clean(language.name)),
    ("the first is on line %d: %s"):format(
      first.entry.line,
      display.excerpt(first.entry.case.src, 100)
    ),
    display.excerpt(first.err.message, 300),
    best.names[1] and trial.describe(best) or "no built-in language passes them all",
  }
end

---@param entries plkit.Entry[] a file's, where the `lang` of each case is a language value
---@param language plkit.Language? that of the whole file, which a Scala file has
---@param opts plkit.TestOptions
---@return string[]? lines what shows that it is in another dialect, then details; nil if it is not
function dialect.explain(entries, language, opts)
  local runnable = {}
  for _, entry in ipairs(entries) do
    if entry.case then runnable[#runnable + 1] = entry end
  end
  if #runnable > 0 then return explain_programs(runnable, entries, opts) end
  return language and explain_calls(entries, language, opts)
end

return dialect
