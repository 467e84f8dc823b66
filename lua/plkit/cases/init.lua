-- A test case, and what it takes to pass one. The spec DSL and `plkit test` both judge by this.

local data = require("plkit.cases.data")
local display = require("plkit.text.display")
local entry = require("plkit.cases.entry")
local failure = require("plkit.failure")
local lexicon = require("plkit.syntax.lexicon")
local program = require("plkit.program")
local registry = require("plkit.registry")
local wording = require("plkit.cases.wording")

local cases = {}

---@class plkit.Case
---@field lang plkit.Lang
---@field call string? the entry that it tests; nil for `run`
---@field src plkit.Src
---@field more plkit.Src[]? the entry's other arguments
---@field value string|integer|boolean|table|nil text as the course shows it, or data as from pl.eval
---@field error string|true|nil text that names the failure; "" is any but a syntax error, true any
---@field type string? as from pl.typeof
---@field output string? all that the program emits; without this, that is not compared

---@class plkit.TestOptions: plkit.Options
---@field any_error boolean? ignore the wording of expected errors
---@field library_only boolean? was the prelude found and not given, so that `run` goes without?

---@class plkit.Verdict
---@field passed boolean
---@field expected string?
---@field got string?
---@field reworded boolean? did it fail only by the wording of its error?
---@field lacks_library boolean? then it could not run, and there is nothing else to tell

-- Unless told otherwise, a test that loops fails instead of hanging its suite.
cases.DEFAULT_STEPS = 100000000

local SHOWN_COLUMNS = 300

local PHASE_ERRORS =
  { syntax = "a syntax error", types = "a type error", ["run time"] = "a run-time error" }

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

---@param case plkit.Case
---@param language plkit.Language
---@return string? problem why the language cannot make the case's call
function cases.refusal(case, language)
  local call = display.excerpt(case.call or "run", 40)
  if not entry.exists(language, case.call) then
    local names = display.enumerate(entry.names(language), "and")
    return ("%s has no entry point `%s`, only %s"):format(language.name, call, names)
  elseif case.more and type(language.entries[case.call]) ~= "function" then
    return ("`%s` takes one program, not %d"):format(call, #case.more + 1)
  end
  return nil
end

---@param language plkit.Language
---@param text string|true
---@param any_error boolean?
---@return string
local function describe_error(language, text, any_error)
  if text == true then return "an error" end
  if text == "" then return "a run-time error" end
  if not any_error then return ('an error that says "%s"'):format(text) end
  return PHASE_ERRORS[wording.phase(language, text)] or "an error"
end

---@param language plkit.Language
---@param text string|true
---@param err plkit.Failure?
---@param any_error boolean?
---@return plkit.Verdict verdict without its `got`
local function judge_error(language, text, err, any_error)
  local verdict = { passed = false, expected = describe_error(language, text, any_error) }
  if err and text == true then
    verdict.passed = not failure.LIMITS[err.kind]
  elseif err then
    local accepts = any_error and wording.allows_failure or wording.names_failure
    verdict.passed = accepts(language, err, text)
    verdict.reworded = not verdict.passed and wording.rewords_failure(language, err, text)
  end
  return verdict
end

---Fails a verdict for something besides the result.
---@param verdict plkit.Verdict
---@param format string for the result and that
---@param expected string
---@param got string
local function overrule(verdict, format, expected, got)
  verdict.passed, verdict.reworded = false, false
  verdict.expected = format:format(verdict.expected, expected)
  verdict.got = format:format(verdict.got, got)
end

---@param case plkit.Case
---@param language plkit.Language
---@param opts plkit.Options
---@param verdict plkit.Verdict
local function judge_type(case, language, opts, verdict)
  local typed, shown = pcall(program.typeof, language, case.src, opts)
  if not typed then shown = ("unknown (%s)"):format(as_failure(shown).kind) end
  if shown ~= case.type then overrule(verdict, "%s, of type %s", case.type, shown) end
end

---@param case plkit.Case
---@param language plkit.Language
---@param opts plkit.TestOptions
---@return plkit.Verdict
local function judge_run(case, language, opts)
  local run_opts = (case.call or opts.library_only) and entry.without_prelude(opts) or opts
  local ran, result, output = pcall(program.run, language, case.src, run_opts)
  local err = not ran and as_failure(result) or nil
  local verdict = { passed = ran and result == case.value, expected = data.show(case.value) }
  if case.error then
    verdict = judge_error(language, case.error, err, opts.any_error)
  elseif ran and type(case.value) ~= "string" then
    verdict.passed = data.same(case.value, (program.run(language, case.src, run_opts, true)))
  end
  verdict.got = err and "error " .. tostring(err) or result

  if case.type and language.is_typed then judge_type(case, language, run_opts, verdict) end
  output = err and err.output or output or ""
  if case.output and case.output ~= output then
    overrule(verdict, "%s, after the output %s", lexicon.quote(case.output), lexicon.quote(output))
  end
  return verdict
end

---@param case plkit.Case
---@param language plkit.Language
---@param body function the entry
---@param opts plkit.TestOptions
---@return plkit.Verdict
local function judge_entry(case, language, body, opts)
  local P = entry.tools(language, opts)
  local ran, result = pcall(body, P, case.src, table.unpack(case.more or {}))
  if result == entry.NO_LIBRARY then return { passed = false, lacks_library = true } end
  local err = not ran and as_failure(result) or nil
  local verdict = case.error and judge_error(language, case.error, err, opts.any_error)
    or {
      passed = ran and data.same(case.value, result),
      expected = data.show_result(case.value, ran and result or nil),
    }
  verdict.got = err and "error " .. tostring(err) or data.show_result(result, case.value)
  return verdict
end

---@param text string?
---@return string?
local function shorten(text)
  local enough = 16 * SHOWN_COLUMNS -- bytes, so that a long value is not cleaned whole
  return text and display.clip(display.clean(text:sub(1, enough)), SHOWN_COLUMNS)
end

---Runs a case, whose call its language does not refuse.
---@param case plkit.Case
---@param opts plkit.TestOptions
---@return plkit.Verdict
function cases.judge(case, opts)
  local language, body = entry.resolve(registry.find(case.lang), case.call)
  local verdict = body and judge_entry(case, language, body, opts)
    or judge_run(case, language, opts)
  verdict.expected, verdict.got = shorten(verdict.expected), shorten(verdict.got)
  return verdict
end

return cases
