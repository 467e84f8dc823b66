-- plkit test: runs the test files that students already have.

local cases = require("plkit.cases")
local console = require("plkit.cli.console")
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

---@param path string
---@param default plkit.Language?
---@return {name: string, entries: plkit.Entry[]}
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
---@param default plkit.Language?
---@param opts plkit.Options
---@return plkit.Outcome
local function run_test(entry, file, default, opts)
  local case, outcome = entry.case, { place = file .. ":" .. entry.line, status = "skipped" }
  local problem = entry.problem
  if case and default and (not case.lang or case.lang == default.name) then
    case.lang = default
  elseif case and not case.lang then
    problem = "it has no `lang`; name one with -l LANG"
  elseif case then
    local found, result = pcall(registry.find, case.lang, file)
    case.lang, problem = result, not found and tostring(result) or nil
  end
  if problem then
    outcome.title = display.excerpt(problem, 300)
    return outcome
  end
  local passed
  passed, outcome.expected, outcome.got = cases.judge(case, opts)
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

---@param args table
---@return integer status
return function(args)
  local default, opts = args.lang and registry.find(args.lang), console.run_options(args)
  opts.steps, opts.output = opts.steps or cases.DEFAULT_STEPS, nil
  local files, total = {}, 0
  for i, path in ipairs(args.files) do
    files[i] = read_tests(path, default)
    total = total + #files[i].entries
  end

  if args.tap then console.write(("TAP version 13\n1..%d\n"):format(total)) end
  local counts, number, complete = { passed = 0, failed = 0, skipped = 0 }, 0, true
  for _, file in ipairs(files) do
    if #file.entries == 0 then
      complete = false
      io.stderr:write("plkit: no tests found in ", file.name, "\n")
    end
    for _, entry in ipairs(file.entries) do
      local outcome = run_test(entry, file.name, default, opts)
      counts[outcome.status], number = counts[outcome.status] + 1, number + 1
      local report = args.tap and report_tap or report_plainly
      report(outcome, number)
    end
  end
  if args.tap and not complete then console.write("Bail out! A file has no tests.\n") end
  local skipped = counts.skipped > 0 and (", %d skipped"):format(counts.skipped) or ""
  console.write(
    ("%s%d passed, %d failed%s\n"):format(
      args.tap and "# " or "",
      counts.passed,
      counts.failed,
      skipped
    )
  )
  return complete and counts.passed > 0 and counts.failed == 0 and 0 or 1
end
