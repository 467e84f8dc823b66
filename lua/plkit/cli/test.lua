-- plkit test: runs the test files that students already have.

local cases = require("plkit.cases")
local console = require("plkit.cli.console")
local display = require("plkit.text.display")
local json = require("dkjson")
local read_files = require("plkit.cli.test-files")
local registry = require("plkit.registry")
local test_file = require("plkit.cases.file")

local NO_LIBRARY = "it needs the course's library; give your StdLib.scala with --prelude FILE"

---@param entry plkit.Entry
---@param file plkit.TestFile
---@return plkit.Outcome outcome with its `place`, and always a title
local function run_test(entry, file)
  local outcome = test_file.run(file, entry)
  outcome.place, outcome.title = file.name .. ":" .. outcome.line, outcome.title or NO_LIBRARY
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

---@param file plkit.TestFile that is not run
---@param number integer? of its one TAP test; nil for plain text
local function report_not_run(file, number)
  local title, details = "not run, as " .. file.not_run.reason, file.not_run.details
  if number then
    local message = json.quotestring(table.concat(details, "\n"))
    console.write(("not ok %d - %s %s\n"):format(number, tap_text(file.name), title))
    console.write(("  ---\n  message: %s\n  ...\n"):format(message))
  else
    console.write(("%s: %s\n  %s\n"):format(file.name, title, table.concat(details, "\n  ")))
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
---@param tap boolean?
---@return table<string, integer> counts of each status, and of the `reworded` failures
local function run_files(files, tap)
  local counts, number = { passed = 0, failed = 0, skipped = 0, reworded = 0 }, 0
  local report = tap and report_tap or report_plainly
  for _, file in ipairs(files) do
    if #file.entries == 0 then
      io.stderr:write("plkit: no tests found in ", file.name, "\n")
    elseif file.not_run then
      counts.skipped, number = counts.skipped + #file.entries, number + 1
      report_not_run(file, tap and number or nil)
    else
      for _, entry in ipairs(file.entries) do
        local outcome = run_test(entry, file)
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
  local files = read_files(args.files, default, opts)

  local planned, any_empty, any_not_run = 0, false, false
  for _, file in ipairs(files) do
    planned = planned + (file.not_run and 1 or #file.entries)
    any_empty, any_not_run = any_empty or #file.entries == 0, any_not_run or file.not_run ~= nil
  end

  if args.tap then console.write(("TAP version 13\n1..%d\n"):format(planned)) end
  local counts = run_files(files, args.tap)
  if args.tap and any_empty then console.write("Bail out! A file has no tests.\n") end
  report_totals(counts, args.tap and "# " or "")
  if any_empty or any_not_run then return 1 end
  return counts.passed > 0 and counts.failed == 0 and 0 or 1
end
