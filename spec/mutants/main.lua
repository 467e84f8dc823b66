-- Holds `check`, with its defaults, to finding every wrong interpreter that can be derived from the
-- rules, and to shrinking its program to a line. The typed languages have planted bugs instead.
--
--   make mutants MUTANTS='[LANG…] [-v] [--only PATTERN] [--seed N] [--equivalent] [--try PROGRAM]'
--
--   -v            print every mutant's outcome
--   --only        only the mutants whose names match a Lua pattern
--   --seed        another seed than the default
--   --equivalent  also run those argued to be equivalent, to confirm that no difference is found
--   --try         instead of checking, print the mutants that get one program wrong

local classify = require("spec.mutants.classify")
local derive = require("spec.mutants.derive")
local describe_language = require("spec.mutants.language")
local generate = require("plkit.generate")
local new_interpreter = require("spec.mutants.interpreter")
local pl = require("plkit")
local planted = require("spec.support.planted")
local rules_of = require("spec.mutants.rules")

local MAX_LENGTH, MAX_LENGTH_IN_E, MAX_LENGTH_WITH_TYPES = 80, 120, 120

-- The languages whose rules are in spec/mutants/rules.
local DERIVED = {
  "ae",
  "bfae",
  "e",
  "f1vae",
  "fae",
  "fiber",
  "fvae",
  "mrfvae",
  "mvae",
  "srbfae",
  "vae",
  "xfiber",
}

-- Where `check` is known to fall short with the default seed. These are printed, but do not fail.
local KNOWN = {
  ["ku-atfae  cases are taken by position"] = "TOO LONG",
}

local function read_arguments()
  local opts, rest = { languages = {}, only = "" }, { table.unpack(arg) }
  while #rest > 0 do
    local word = table.remove(rest, 1)
    if word == "-v" then
      opts.verbose = true
    elseif word == "--equivalent" then
      opts.equivalent = true
    elseif word == "--seed" then
      opts.seed = assert(tonumber(table.remove(rest, 1)), "--seed needs a number")
    elseif word == "--only" or word == "--try" then
      opts[word:sub(3)] = assert(table.remove(rest, 1), word .. " needs a value")
    else
      assert(not word:find("^%-"), "unknown option " .. word)
      table.insert(opts.languages, word)
    end
  end
  if #opts.languages == 0 then
    opts.languages = { table.unpack(DERIVED) }
    for _, language in ipairs(planted) do
      table.insert(opts.languages, language.name)
    end
  end
  return opts
end

io.stdout:setvbuf("line")

local opts = read_arguments()
local passed, failures, shortfalls = 0, {}, {}

local function remembering(compute)
  local known = {}
  return function(key)
    known[key] = known[key] or compute(key)
    return known[key]
  end
end

local function nothing()
  return {}
end

-- Program n of a seed is always the same, so all the mutants of a language can share one copy.
local new_sampler, source, samples = generate.sampler, nil, {}
function generate.sampler(...)
  source = source or new_sampler(...)
  local number = 0
  local function next_sample()
    number = number + 1
    samples[number] = samples[number] or source:next()
    return samples[number]
  end
  return { g = source.g, next = next_sample, unexercised = nothing }
end

-- What the programs exercise is the same for every mutant, and no part of a verdict here.
package.loaded["plkit.check.coverage"] = function()
  return { add = nothing, unexercised = nothing }
end

---Runs `check` with its defaults, and if that finds nothing, with `errors`.
---@param name string
---@param interpret fun(src: string): string?, string?
---@return mutants.Difference found
---@return plkit.Report
local function search(name, interpret)
  local report = pl.check(name, interpret, { seed = opts.seed })
  if not report.passed then return "values", report end
  report = pl.check(name, interpret, { seed = opts.seed, errors = true })
  return report.passed and "nothing" or "errors", report
end

local function evidence(report)
  if report.passed then return "no difference" end
  return ("%s gives %s, not %s (program %d)"):format(
    report.src,
    report.got,
    report.expected,
    report.count
  )
end

local function record(language, name, problem, detail)
  local line = ("%s  %s: %s"):format(
    language.name,
    name,
    problem and problem .. "; " .. detail or detail
  )
  if opts.verbose then print(line) end
  if problem and problem:match("^[^,]*") == KNOWN[language.name .. "  " .. name] then
    table.insert(shortfalls, line)
  elseif problem then
    table.insert(failures, line)
  else
    passed = passed + 1
  end
end

local STRENGTH = { nothing = 0, errors = 1, values = 2 }

---Adds one mutant's outcome to the row of its language.
local function judge(language, mutant, expected, interpret, row)
  row.mutants = row.mutants + 1
  if expected == "nothing" and not opts.equivalent then
    row.nothing = row.nothing + 1
    if opts.verbose then print(("%s  %s: equivalent"):format(language.name, mutant.name)) end
    return
  end
  local found, report = search(language.name, interpret)
  local column, problem = found, nil
  if STRENGTH[found] < STRENGTH[expected] then
    column, problem = "missed", "MISSED, though it differs in " .. expected
  elseif STRENGTH[found] > STRENGTH[expected] then
    problem = "MISJUDGED as differing in " .. expected
  elseif not report.passed then
    local length = utf8.len(report.src)
    row.longest, row.programs = math.max(row.longest, length), math.max(row.programs, report.count)
    if length > (language.name == "e" and MAX_LENGTH_IN_E or MAX_LENGTH) then
      problem = "TOO LONG"
    end
  end
  row[column] = row[column] + 1
  record(language, mutant.name, problem, evidence(report))
end

---@return table row
local function bench(language)
  local rules = rules_of(language)
  local parse = remembering(function(src)
    return pl.parse(language.name, src)
  end)
  local function outcomes(changed)
    local interpret = new_interpreter(language, rules, changed)
    return remembering(function(src)
      return interpret(parse(src))
    end)
  end
  local right = outcomes(nil)

  -- A program that never comes to the changed rule runs just as it does under the right rules.
  local function interpreter(changed)
    local wrong = outcomes(changed)
    return function(src)
      local outcome = right(src)
      if changed and outcome.used[changed.kind] then outcome = wrong(src) end
      return outcome.value, outcome.error
    end
  end

  source, samples = nil, {}
  local report = pl.check(language.name, interpreter(nil), { seed = opts.seed, errors = true })
  record(language, "the right rules", not report.passed and "BLAMED", evidence(report))

  local row =
    { mutants = 0, values = 0, errors = 0, nothing = 0, missed = 0, longest = 0, programs = 0 }
  for _, mutant in ipairs(derive(rules)) do
    if mutant.name:find(opts.only) then
      judge(language, mutant, classify(language, rules, mutant), interpreter(mutant.rule), row)
    end
  end
  return row
end

---@param language Planted
---@return table row
local function bench_planted(language)
  source, samples = nil, {}
  local parse = remembering(language.parse)
  local row = { bugs = 0, checker = 0, interpreter = 0, missed = 0, longest = 0, programs = 0 }
  for _, bug in ipairs(language.bugs) do
    if bug.name:find(opts.only) then
      local report =
        pl.check(language.name, language.student(bug.name, parse), { seed = opts.seed })
      local column, problem = "missed", "MISSED, though it shows in " .. bug.witness
      if not report.passed then
        local length = utf8.len(report.src)
        row.longest, row.programs =
          math.max(row.longest, length), math.max(row.programs, report.count)
        column, problem = bug.part, length > MAX_LENGTH_WITH_TYPES and "TOO LONG"
      end
      row.bugs, row[column] = row.bugs + 1, row[column] + 1
      record(language, bug.name, problem, evidence(report))
    end
  end

  -- Typed programs are slow to grow, so the right rules get just those that the bugs have needed.
  local count = math.max(#samples, 1)
  local report =
    pl.check(language.name, language.student(nil, parse), { seed = opts.seed, count = count })
  record(language, "the right rules", not report.passed and "BLAMED", evidence(report))
  return row
end

---@param language Planted
local function try_planted(language)
  local function answer(bug)
    local ran, result = pcall(language.student(bug), opts.try)
    return ran and result or "error: " .. tostring(result)
  end
  local right = answer(nil)
  for _, bug in ipairs(language.bugs) do
    local got = bug.name:find(opts.only) and answer(bug.name) or right
    if got ~= right then
      print(("%s  %s: gives %s, not %s"):format(language.name, bug.name, got, right))
    end
  end
end

local function try(language)
  local rules, tree = rules_of(language), pl.parse(language.name, opts.try)
  local function answer(changed)
    local outcome = new_interpreter(language, rules, changed)(tree)
    return outcome.value or "error: " .. outcome.error
  end
  local right = answer(nil)
  for _, mutant in ipairs(derive(rules)) do
    local got = mutant.name:find(opts.only) and answer(mutant.rule) or right
    if got ~= right then
      print(("%s  %s: gives %s, not %s"):format(language.name, mutant.name, got, right))
    end
  end
end

if opts.try then
  for _, name in ipairs(opts.languages) do
    if planted[name] then
      try_planted(planted[name])
    else
      try(describe_language(name))
    end
  end
  return
end

local of_mutants = {
  columns = { "mutants", "values", "errors", "nothing", "missed", "longest", "programs" },
  heading = "| language | mutants | found by default | only with `errors` | equivalent | missed | longest program | most programs |",
}
local of_bugs = {
  columns = { "bugs", "checker", "interpreter", "missed", "longest", "programs" },
  heading = "| language | planted bugs | found in the checker | found in the interpreter | missed | longest program | most programs |",
}
for _, name in ipairs(opts.languages) do
  local lines, cells = planted[name] and of_bugs or of_mutants, { name }
  local row = planted[name] and bench_planted(planted[name]) or bench(describe_language(name))
  for _, column in ipairs(lines.columns) do
    table.insert(cells, row[column])
  end
  table.insert(lines, "| " .. table.concat(cells, " | ") .. " |")
end
for _, lines in ipairs { of_mutants, of_bugs } do
  if lines[1] then
    local rule = "|---|" .. ("--:|"):rep(#lines.columns)
    print(("%s\n%s\n%s\n"):format(lines.heading, rule, table.concat(lines, "\n")))
  end
end
for _, line in ipairs(shortfalls) do
  print("known: " .. line)
end
for _, line in ipairs(failures) do
  print(line)
end
print(("%d passed, %d failed"):format(passed, #failures))
os.exit(#failures == 0)
