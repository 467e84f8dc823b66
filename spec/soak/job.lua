-- Runs one job of spec/support/jobs.lua at one size, and prints "ok" or what went wrong.

local jobs = require("spec.support.jobs")

local got, expected = jobs.run(jobs[tonumber(arg[1])], tonumber(arg[2]))
io.write(got == expected and "ok " .. got or ("expected %s, got %s"):format(expected, got))
