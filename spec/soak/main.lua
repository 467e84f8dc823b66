-- make soak: each large job in a process of its own, under a cap on address space, at a tenth of
-- its size, at its size, and at ten times that.

local jobs = require("spec.support.jobs")
local shell = require("spec.support.shell")

local CAP_KIB, SECONDS, RUNS, TOLERATED_GROWTH_KIB = 3 << 20, 10, 200000, 1024
local INTERRUPT_AT = 3
local failed = 0

local function capped(script)
  return "sh -c "
    .. shell.quote(("ulimit -v %d; exec timeout 60 %s %s"):format(CAP_KIB, shell.LUA, script))
end

local function cell(number, size)
  local output, seconds, mib =
    shell.measure(capped(("spec/soak/job.lua %d %d"):format(number, size)))
  local good = output:find("^ok") and seconds <= SECONDS
  failed = failed + (good and 0 or 1)
  local limit = output:match("^ok (%a+ limit)") or output:match("^ok (stack overflow)")
  limit = limit or output:match("input limit") or output:match("skipped")
  return ("%.2f s, %.0f MiB%s"):format(
    seconds,
    mib,
    not good and " FAILED " .. output or limit and ", " .. limit or ""
  )
end

print("| job | size | a tenth | that size | ten times |\n|---|--:|---|---|---|")
for number, job in ipairs(jobs) do
  local tenth = job.once and "" or cell(number, job.size // 10)
  local whole = cell(number, job.size)
  local tenfold = job.once and "" or cell(number, job.size * 10)
  print(
    ("| %s | %s | %s | %s | %s |"):format(
      job.name,
      job.once and "" or job.size,
      tenth,
      whole,
      tenfold
    )
  )
end

print()
for _, case in ipairs {
  { "a loop", "def f(n) = f(n); f(0)" },
  { "printing a huge integer", "def f(n, x) = if (n == 0) x else f(n - 1, x * x); f(27, 3)" },
} do
  local command = "timeout --foreground -s INT %d %s run -l fiber -e '%s' >/dev/null"
  local _, seconds = shell.measure(command:format(INTERRUPT_AT, shell.PLKIT, case[2]))
  print(("Ctrl-C ends %s after %.2f s."):format(case[1], seconds - INTERRUPT_AT))
  failed = failed + (seconds > INTERRUPT_AT and seconds < INTERRUPT_AT + 2 and 0 or 1)
end

local early, late = shell.run(capped("spec/soak/churn.lua " .. RUNS)):match("(%d+) (%d+)")
print(
  ("Resident memory: %s KiB after %d runs, %s KiB after %d."):format(early, RUNS // 10, late, RUNS)
)
failed = failed + (late and late - early <= TOLERATED_GROWTH_KIB and 0 or 1)
print(failed == 0 and "All within their limits." or failed .. " outside their limits.")
os.exit(failed == 0)
