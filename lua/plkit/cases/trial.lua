-- Tries a file's tests in other languages, to find the one that it was written for.

local cases = require("plkit.cases")
local display = require("plkit.text.display")
local registry = require("plkit.registry")

local trial = {}

-- A program that ends in its own language may loop in many others.
local MOST_STEPS = 100000

---@class plkit.Best
---@field names string[] the languages that pass the most tests; none unless that is more than half
---@field passed integer
---@field total integer

---@param from table
---@param changes table
---@return table
local function changed(from, changes)
  return setmetatable(changes, { __index = from })
end

---@param tests plkit.Case[]
---@param language plkit.Language in place of their own
---@param opts plkit.TestOptions
---@param needed integer
---@return integer passed 0 as soon as it cannot pass as many as are needed
local function count_passes(tests, language, opts, needed)
  local passed = 0
  for i, case in ipairs(tests) do
    local moved = changed(case, { lang = language })
    if not cases.refusal(case, language) and cases.judge(moved, opts).passed then
      passed = passed + 1
    elseif passed + #tests - i < needed then
      return 0
    end
  end
  return passed
end

---@param tests plkit.Case[]
---@param candidates string[] names of built-in languages
---@param opts plkit.TestOptions
---@param admits (fun(language: plkit.Language): boolean)? a further condition
---@return plkit.Best
function trial.best(tests, candidates, opts, admits)
  opts = changed(opts, { steps = math.min(opts.steps or MOST_STEPS, MOST_STEPS) })
  local best = { names = {}, passed = #tests // 2 + 1, total = #tests }
  for _, name in ipairs(candidates) do
    local language = registry.find(name)
    local is_admitted = not admits or admits(language)
    local passed = is_admitted and count_passes(tests, language, opts, best.passed) or 0
    if passed > best.passed then
      best.names, best.passed = {}, passed
    end
    if passed == best.passed then table.insert(best.names, name) end
  end
  return best
end

---@param best plkit.Best
---@return string such as "3 of the 4 readable tests"
function trial.score(best)
  return ("%d of the %d readable test%s"):format(
    best.passed,
    best.total,
    best.total == 1 and "" or "s"
  )
end

---@param best plkit.Best with a name
---@return string
function trial.describe(best)
  local verb = #best.names == 1 and "passes" or "each pass"
  return ("%s %s %s"):format(display.enumerate(best.names, "and"), verb, trial.score(best))
end

return trial
