-- Compares an interpreter with plkit on generated programs, and shrinks the first disagreement.

local failure = require("plkit.failure")
local generate = require("plkit.generate")
local new_coverage = require("plkit.check.coverage")
local options = require("plkit.options")
local registry = require("plkit.registry")
local reply = require("plkit.generate.sample").reply
local shrink = require("plkit.check.shrink")
local verdict = require("plkit.check.verdict")

local check = {}

check.DEFAULT_COUNT, check.DEFAULT_TIMEOUT = 6000, 5

-- A shrunk program that is still longer than this may be a poor local minimum, so the search goes
-- on for a few more disagreements, while that is quick.
local SHORT_ENOUGH, MAX_FINDINGS, SECONDS_TO_RETRY, SECONDS_TO_SHRINK = 45, 8, 10, 60

---What an interpreter did with a program: one of these is set.
---@class plkit.Answer
---@field value string? after the output, if that is not apart
---@field output string?
---@field error string? any text
---@field trouble string? a hang, a crash or a flood of output

---@class plkit.Interpreter
---@field ask fun(src: string, seconds: number): plkit.Answer
---@field review fun(exchange: plkit.Exchange)? sees each answer, and raises a set-up mistake
---@field reset fun() makes it forget earlier programs
---@field clock fun(): number in seconds
---@field batch boolean? is an answer one line, with no room for output?

---@class plkit.CheckOptions
---@field seed integer?
---@field count integer?
---@field errors boolean? must an error's text hold its kind?
---@field timeout number? seconds for one program
---@field progress fun(done: integer, count: integer, smallest: string?)?

---@class plkit.Report
---@field passed boolean
---@field lang string
---@field seed integer
---@field count integer how many programs ran, up to the first disagreement
---@field values integer how many of those give values
---@field unexercised string[] the forms and rules that none of them exercised
---@field src string? the smallest program found
---@field expected string?
---@field got string?
---@field test string? a line to paste into a test file
---@field derive string? the command that shows the derivation
---@field note string?

local OPTIONS = {
  seed = options.integer,
  count = options.count(1),
  errors = options.of_type("boolean"),
  progress = options.of_type("function"),
  timeout = function(value)
    return type(value) == "number" and value > 0 and value or nil, "a positive number of seconds"
  end,
}

---@param given plkit.CheckOptions?
---@return plkit.CheckOptions
local function with_defaults(given)
  local opts = options.check(given, OPTIONS)
  opts.seed, opts.count = opts.seed or generate.DEFAULT_SEED, opts.count or check.DEFAULT_COUNT
  opts.timeout, opts.progress =
    opts.timeout or check.DEFAULT_TIMEOUT, opts.progress or function() end
  return opts
end

---One search, with all that it has learnt so far.
---@class plkit.Search
---@field language plkit.Language
---@field dialect plkit.Dialect
---@field interpreter plkit.Interpreter
---@field opts plkit.CheckOptions
---@field answers table<string, plkit.Answer> the wrong ones, by program
---@field slowest number seconds for an answer that did come
---@field ignored_output boolean?
---@field ignored_types boolean? has a value come without its type?

---@param search plkit.Search
---@param sample plkit.Sample
---@param seconds number
---@return boolean
local function disagrees(search, sample, seconds)
  local clock = search.interpreter.clock
  if search.interpreter.batch and sample.output then
    sample.output, search.ignored_output = nil, true
  end
  local start = clock()
  local answer = search.interpreter.ask(sample.src, seconds)
  if not answer.trouble then search.slowest = math.max(search.slowest, clock() - start) end
  local agreed, without_type = verdict.agrees(search.language, sample, answer, search.opts.errors)
  search.ignored_types = search.ignored_types or without_type
  if search.interpreter.review then
    search.interpreter.review {
      language = search.language,
      sample = setmetatable({ value = reply(search.language, sample) }, { __index = sample }),
      answer = answer,
      agreed = agreed,
      timeout = search.opts.timeout,
    }
  end
  if agreed then return false end
  search.answers[sample.src] = answer
  return true
end

---@param search plkit.Search
---@param sample plkit.Sample
---@param done integer
---@return plkit.Sample
local function minimize(search, sample, done)
  local clock, opts = search.interpreter.clock, search.opts
  local deadline, was_trouble = clock() + SECONDS_TO_SHRINK, search.answers[sample.src].trouble
  return shrink(search.dialect, sample, function(candidate)
    -- Waiting out the full timeout for each candidate that hangs would take minutes.
    local seconds = math.min(math.max(3 * search.slowest, 0.2), opts.timeout)
    local shows_bug = disagrees(search, candidate, seconds)
      and (was_trouble or not search.answers[candidate.src].trouble)
    if shows_bug then opts.progress(done, opts.count, candidate.src) end
    return shows_bug
  end, function()
    return clock() > deadline
  end)
end

---Fills in the report from the first of the findings that a fresh interpreter gets wrong too.
---@param search plkit.Search
---@param findings plkit.Sample[]
---@param report plkit.Report
local function conclude(search, findings, report)
  local confirmed
  for _, finding in ipairs(findings) do
    search.interpreter.reset()
    if disagrees(search, finding, search.opts.timeout) then
      confirmed = finding
      break
    end
  end
  local sample = confirmed or findings[#findings]
  report.passed, report.src = false, sample.src
  verdict.explain(search.language, sample, search.answers[sample.src], report)
  if not confirmed then
    report.note = "Asked again, it got this program right. Does it keep state between programs?"
  end
end

---@param lang plkit.Lang
---@param interpreter plkit.Interpreter
---@param given plkit.CheckOptions?
---@return plkit.Report
function check.run(lang, interpreter, given)
  local opts, chosen = with_defaults(given), registry.find(lang)
  local search =
    { language = chosen, interpreter = interpreter, opts = opts, answers = {}, slowest = 0 }
  local report =
    { passed = true, lang = registry.reference(lang), seed = opts.seed, count = 0, values = 0 }
  local sampler, coverage = generate.sampler(chosen, opts.seed), new_coverage(chosen)
  search.dialect = sampler.g
  local first, smallest
  local findings, deadline = 0, math.huge
  for number = 1, opts.count do
    local sample = sampler:next()
    if not first then
      report.count, report.values = number, report.values + (sample.value and 1 or 0)
      coverage:add(sample)
    end
    if disagrees(search, sample, opts.timeout) then
      first, findings = first or sample, findings + 1
      deadline = math.min(deadline, interpreter.clock() + SECONDS_TO_RETRY)
      local shrunk = minimize(search, sample, number)
      if not smallest or #shrunk.src < #smallest.src then smallest = shrunk end
      if #smallest.src <= SHORT_ENOUGH or findings == MAX_FINDINGS then break end
    end
    if interpreter.clock() > deadline then break end
    opts.progress(number, opts.count, smallest and smallest.src)
  end
  report.unexercised = coverage:unexercised()
  local untried = sampler.unexercised and sampler:unexercised() or {} -- only the typed one knows more
  table.move(untried, 1, #untried, #report.unexercised + 1, report.unexercised)
  if search.ignored_types then table.insert(report.unexercised, "types") end
  if search.ignored_output then table.insert(report.unexercised, "output") end
  if first then conclude(search, { smallest, first }, report) end
  if sampler.mistake and not report.note then
    report.note = "Some programs were left out, as a rule has a mistake: " .. sampler.mistake
  end
  return report
end

---Runs a Lua function in a coroutine, whose hook ends it when its time is up.
---@param interpret fun(src: string): any
---@param src string
---@param seconds number
---@return plkit.Answer
local function ask_function(interpret, src, seconds)
  local thread, deadline, late = coroutine.create(interpret), os.clock() + seconds, false
  local function watch()
    late = late or os.clock() > deadline
    if not late then return end
    debug.sethook(thread, watch, "", 1) -- so that catching the error does not help
    error("out of time", 0)
  end
  debug.sethook(thread, watch, "", 1000)
  local ran, value, problem = coroutine.resume(thread, src)
  if late then return { trouble = ("hang: no answer in %g s"):format(seconds) } end
  if not ran and failure.is(value) and value.kind == "interrupted" then error(value) end
  if ran and value ~= nil then
    return { value = tostring(value), output = type(problem) == "string" and problem or nil }
  end
  return { error = tostring(not ran and value or problem or "") }
end

---@param lang plkit.Lang
---@param interpret fun(src: string): any gives the value's text and any output; raises, or returns nil, on an error
---@param opts plkit.CheckOptions?
---@return plkit.Report
function check.with_function(lang, interpret, opts)
  if type(interpret) ~= "function" then error("the interpreter must be a function", 0) end
  return check.run(lang, {
    ask = function(src, seconds)
      return ask_function(interpret, src, seconds)
    end,
    reset = function() end,
    clock = os.clock,
  }, opts)
end

return check
