-- plkit test: runs the test files that students already have.

local cases = require("plkit.cases")
local console = require("plkit.cli.console")
local dialect = require("plkit.cases.dialect")
local display = require("plkit.text.display")
local json = require("dkjson")
local jsonl = require("plkit.cases.jsonl")
local registry = require("plkit.registry")
local scala = require("plkit.cases.scala")
local source = require("plkit.text.source")

---@class plkit.Outcome
---@field status "passed"|"failed"|"skipped"
---@field place string
---@field title string the program, or why the test was skipped
---@field expected string?
---@field got string?
---@field reworded boolean? did it fail only by the wording of its error?

---@class plkit.TestFile
---@field name string
---@field entries plkit.Entry[]
---@field dialect string[]? the message that stands for its tests, if they are in another dialect

---Gives an entry's case its language as a value, or puts a problem in the case's place.
---@param entry plkit.Entry
---@param file string
---@param default plkit.Language?
local function settle_language(entry, file, default)
  local case = entry.case
  if not case then return end
  if default and (not case.lang or case.lang == default.name) then
    case.lang = default
  elseif not case.lang then
    entry.case, entry.problem = nil, "it has no `lang`; name one with -l LANG"
  else
    local found, result = pcall(registry.find, case.lang, file)
    if found then
      case.lang = result
    else
      entry.case, entry.problem = nil, tostring(result)
    end
  end
end

---@param path string
---@param default plkit.Language?
---@return plkit.TestFile
local function read_tests(path, default)
  local bytes, name = console.read(path)
  if #bytes > source.MAX_BYTES then
    error(("%s is longer than %d MiB"):format(name, source.MAX_BYTES >> 20), 0)
  end
  local text, extension = source.decode(bytes), path:lower():match("%.(%w+)$") or ""
  local is_json = extension:find("json") or extension ~= "scala" and text:find("^%s*{")
  local entries = (is_json and jsonl or scala).read(text)
  if not is_json and not default and #entries > 0 then
    error(("name the language of %s with -l LANG"):format(name), 0)
  end
  return { name = display.clean(name), entries = entries }
end

---@param entry plkit.Entry
---@param file string
---@param opts plkit.TestOptions
---@return plkit.Outcome
local function run_test(entry, file, opts)
  local case, outcome = entry.case, { place = file .. ":" .. entry.line, status = "skipped" }
  if not case then
    outcome.title = display.excerpt(entry.problem, 300)
    return outcome
  end
  local passed
  passed, outcome.expected, outcome.got, outcome.reworded = cases.judge(case, opts)
  outcome.status, outcome.title = passed and "passed" or "failed", display.excerpt(case.src, 100)
  return outcome
end

---@param outcome plkit.Outcome
local function report_plainly(outcome)
  local paint = display.painter(console.has_color(console.stdout))
  if outcome.status == "skipped" then
    console.write(("%s: %s: %s\n"):format(outcome.place, paint("yellow", "skipped"), outcome.title))
  elseif outcome.status == "failed" then
    console.write(("%s: %s: %s\n"):format(outcome.place, paint("red", "failed"), outcome.title))
    console.write(("  expected: %s\n       got: %s\n"):format(outcome.expected, outcome.got))
  end
end

---@param text string
---@return string on one line, where a `#` cannot start a directive
local function tap_text(text)
  return (text:gsub("[\\#]", "\\%0"):gsub("\n", " "))
end

---@param outcome plkit.Outcome
---@param number integer
local function report_tap(outcome, number)
  local verdict = outcome.status == "failed" and "not ok" or "ok"
  local joint = outcome.status == "skipped" and " # SKIP " or " "
  console.write(
    ("%s %d - %s%s%s\n"):format(
      verdict,
      number,
      tap_text(outcome.place),
      joint,
      tap_text(outcome.title)
    )
  )
  if outcome.status == "failed" then
    local expected, got = json.quotestring(outcome.expected), json.quotestring(outcome.got)
    console.write(("  ---\n  expected: %s\n  got: %s\n  ...\n"):format(expected, got))
  end
end

---@param file plkit.TestFile in another dialect
---@param number integer? of its one TAP test; nil for plain text
local function report_dialect(file, number)
  local title = "not run, as it seems to be in another dialect"
  if number then
    local message = json.quotestring(table.concat(file.dialect, "\n"))
    console.write(("not ok %d - %s %s\n"):format(number, tap_text(file.name), title))
    console.write(("  ---\n  message: %s\n  ...\n"):format(message))
  else
    console.write(("%s: %s\n  %s\n"):format(file.name, title, table.concat(file.dialect, "\n  ")))
  end
end

---@param counts table<string, integer>
---@param prefix string for each line
local function report_totals(counts, prefix)
  if counts.reworded > 0 then
    local note =
      "%snote: %s an error in other words than expected; --any-error ignores the wording\n"
    local tests = counts.reworded == 1 and "1 test got" or counts.reworded .. " tests got"
    console.write(note:format(prefix, tests))
  end
  local skipped = counts.skipped > 0 and (", %d skipped"):format(counts.skipped) or ""
  console.write(
    ("%s%d passed, %d failed%s\n"):format(prefix, counts.passed, counts.failed, skipped)
  )
end

---@param files plkit.TestFile[]
---@param opts plkit.TestOptions
---@param tap boolean?
---@return table<string, integer> counts of each status, and of the `reworded` failures
local function run_files(files, opts, tap)
  local counts, number = { passed = 0, failed = 0, skipped = 0, reworded = 0 }, 0
  local report = tap and report_tap or report_plainly
  for _, file in ipairs(files) do
    if #file.entries == 0 then
      io.stderr:write("plkit: no tests found in ", file.name, "\n")
    elseif file.dialect then
      counts.skipped, number = counts.skipped + #file.entries, number + 1
      report_dialect(file, tap and number or nil)
    else
      for _, entry in ipairs(file.entries) do
        local outcome = run_test(entry, file.name, opts)
        counts[outcome.status], number = counts[outcome.status] + 1, number + 1
        if outcome.reworded then counts.reworded = counts.reworded + 1 end
        report(outcome, number)
      end
    end
  end
  return counts
end

---@param args table
---@return integer status
return function(args)
  local default = args.lang and registry.find(args.lang)
  local opts = console.run_options(args) --[[@as plkit.TestOptions]]
  opts.steps, opts.output, opts.any_error = opts.steps or cases.DEFAULT_STEPS, nil, args.any_error
  local files = {}
  for i, path in ipairs(args.files) do
    files[i] = read_tests(path, default)
  end

  local planned, any_empty, any_dialect = 0, false, false
  for _, file in ipairs(files) do
    for _, entry in ipairs(file.entries) do
      settle_language(entry, file.name, default)
    end
    file.dialect = dialect.explain(file.entries, opts)
    planned = planned + (file.dialect and 1 or #file.entries)
    any_empty, any_dialect = any_empty or #file.entries == 0, any_dialect or file.dialect ~= nil
  end

  if args.tap then console.write(("TAP version 13\n1..%d\n"):format(planned)) end
  local counts = run_files(files, opts, args.tap)
  if args.tap and any_empty then console.write("Bail out! A file has no tests.\n") end
  report_totals(counts, args.tap and "# " or "")
  if any_empty or any_dialect then return 1 end
  return counts.passed > 0 and counts.failed == 0 and 0 or 1
end
