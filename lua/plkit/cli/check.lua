-- plkit check: compares a command with plkit.

local check = require("plkit.check")
local console = require("plkit.cli.console")
local display = require("plkit.text.display")
local json = require("dkjson")
local new_command = require("plkit.check.process")
local terminal = require("plkit.core").terminal

-- Starting a process for each program is slow, so fewer are tried.
local COUNT_WITHOUT_BATCH = 1000

local KEYS = {
  "passed",
  "lang",
  "seed",
  "count",
  "values",
  "unexercised",
  "src",
  "expected",
  "got",
  "test",
  "derive",
  "note",
}

---One line on stderr that is rewritten as the search goes on, and erased when it is closed.
---@param clock fun(): number
---@return {update: function}
local function progress_line(clock)
  local shown_at, visible = -math.huge, terminal.is_tty(io.stderr) and os.getenv("TERM") ~= "dumb"
  local function show(text)
    if visible then
      io.stderr:write("\r", display.clip(text, (terminal.columns(io.stderr) or 80) - 1), "\27[K")
    end
  end
  local function update(done, count, smallest)
    if clock() - shown_at < 0.1 then return end
    shown_at = clock()
    show(
      smallest and "shrinking: " .. smallest or ("checked %d of %d programs"):format(done, count)
    )
  end
  return setmetatable({ update = update }, {
    __close = function()
      show("")
    end,
  })
end

---@param args table
---@return plkit.Report
local function search(args)
  local command <close> = new_command(args.cmd, args.batch)
  local progress <close> = progress_line(command.clock)
  return check.run(args.lang, command, {
    seed = args.seed,
    count = args.count or not args.batch and COUNT_WITHOUT_BATCH or nil,
    errors = args.errors,
    timeout = args.timeout,
    progress = progress.update,
  })
end

local DISAGREEMENT = [[
%s after %d program%s (seed %d).

  program:  %s
  expected: %s
       got: %s
%s
Add it to your tests:
  %s
See why:
  %s
]]

---@param report plkit.Report
---@param paint plkit.Paint
---@param plural string
---@return string
local function describe_pass(report, paint, plural)
  local missed, is_whole = {}, #report.unexercised == 0
  local verdict = paint(is_whole and "green" or "yellow", "No disagreement")
  local format = "%s on %d program%s, of which %d gave values (seed %d).\n"
  local text = format:format(verdict, report.count, plural, report.values, report.seed)
  for i, name in ipairs(report.unexercised) do
    missed[i] = "`" .. name .. "`"
  end
  if not is_whole then
    text = text
      .. "This verdict does not cover what was left unexercised: "
      .. display.enumerate(missed, "and")
      .. ".\n"
  end
  return report.note and text .. display.clean(report.note) .. "\n" or text
end

---@param report plkit.Report
---@return string
local function describe(report)
  local paint, plural =
    display.painter(console.has_color(console.stdout)), report.count == 1 and "" or "s"
  if report.passed then return describe_pass(report, paint, plural) end
  return DISAGREEMENT:format(
    paint("red", "Found a disagreement"),
    report.count,
    plural,
    report.seed,
    paint("bold", report.src),
    report.expected,
    report.got == "" and "(no output)" or report.got,
    report.note and "\n" .. report.note .. "\n" or "",
    report.test,
    report.derive
  )
end

---@param args table
---@return integer status
return function(args)
  if not args.cmd:find("%S") then error("the command is empty", 0) end
  local report = search(args)
  console.write(
    args.json and display.clean(json.encode(report, { keyorder = KEYS })) .. "\n"
      or describe(report)
  )
  return report.passed and 0 or 1
end
