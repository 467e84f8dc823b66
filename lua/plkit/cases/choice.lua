-- Chooses the language of a Scala file of tests, when the user has named none.

local display = require("plkit.text.display")
local entry_points = require("plkit.cases.entry")
local registry = require("plkit.registry")
local spelling = require("plkit.text.spelling")
local trial = require("plkit.cases.trial")

local choice = {}

-- The Scala package of a course's projects, and the prefix of its languages' names.
local PREFIXES = { kuplrg = "ku" }

---What there is to go by.
---@class plkit.Evidence
---@field tests plkit.Case[] those that could be read
---@field calls table<string, true> the functions that they test
---@field prefix string? of the course that the file's package shows
---@field project plkit.Project?

---@param prefix string?
---@return string[] names of the built-in languages that have the prefix; all, without one
local function candidates(prefix)
  local names = {}
  for _, name in ipairs(registry.BUILT_IN) do
    if not prefix or registry.COURSE_OF[name].prefix == prefix then names[#names + 1] = name end
  end
  return names
end

---@param name string of a built-in language
---@param calls table<string, true>
---@return integer count of the calls that it knows
local function count_known(name, calls)
  local count = 0
  for _, known in ipairs(entry_points.names(registry.find(name))) do
    if calls[known] then count = count + 1 end
  end
  return count
end

---A language that could run none of the tests has its name by chance.
---@param word string what a project calls itself
---@param evidence plkit.Evidence
---@return string? name
local function named_by(word, evidence)
  local prefix, name = evidence.prefix, registry.built_in_name(word)
  if prefix and not (name and registry.COURSE_OF[name].prefix == prefix) then
    name = registry.built_in_name(prefix .. "-" .. word)
  end
  if name and next(evidence.calls) and count_known(name, evidence.calls) == 0 then return nil end
  return name
end

---@alias plkit.Clue fun(evidence: plkit.Evidence, opts: plkit.TestOptions): string?, string?

---@type plkit.Clue
local function by_build(evidence)
  for _, word in ipairs(evidence.project and evidence.project.build_names or {}) do
    local name = named_by(word, evidence)
    if name then return name, ('build.sbt has name := "%s"'):format(word) end
  end
  return nil
end

---@type plkit.Clue
local function by_folder(evidence)
  local word = evidence.project and evidence.project.folder_name
  local name = word and named_by(word, evidence)
  return name, name and "its folder is named " .. word
end

---@type plkit.Clue
local function by_sources(evidence)
  local chosen, reason
  for _, file in ipairs(evidence.project and evidence.project.sources or {}) do
    local name = named_by(file:match("^(.*)%.scala$"), evidence)
    if name and chosen and name ~= chosen then return nil end
    if name then
      chosen, reason = name, "the project has " .. file
    end
  end
  return chosen, reason
end

---A function that no language has is the file's own helper, and tells nothing.
---@type plkit.Clue
local function by_entries(evidence)
  if evidence.calls.run then return nil end -- the courses that test `run` have no entry points
  local names, wanted = candidates(evidence.prefix), {}
  for _, name in ipairs(names) do
    for call in pairs(registry.find(name).entries) do
      wanted[call] = evidence.calls[call]
    end
  end
  local calls, chosen = spelling.sorted_keys(wanted), nil
  for _, name in ipairs(names) do
    if count_known(name, wanted) == #calls then
      if chosen then return nil end
      chosen = name
    end
  end
  return chosen, "no other language has " .. display.enumerate(calls, "and")
end

---@type plkit.Clue
local function by_trial(evidence, opts)
  if not evidence.prefix then return nil end
  local best = trial.best(evidence.tests, candidates(evidence.prefix), opts)
  return best.names[1], ("it passes %s, and no other passes more"):format(trial.score(best))
end

local CLUES = { by_build, by_folder, by_sources, by_entries, by_trial }

---@param entries plkit.Entry[]
---@param package string? the file's
---@param project plkit.Project? nil for standard input
---@param opts plkit.TestOptions
---@return string? name of a built-in language
---@return string? reason to follow "as"
function choice.language(entries, package, project, opts)
  local evidence = { tests = {}, calls = {}, prefix = PREFIXES[package], project = project }
  local is_plain = true
  for _, entry in ipairs(entries) do
    if entry.case then
      table.insert(evidence.tests, entry.case)
      evidence.calls[entry.callee], is_plain = true, is_plain and entry.callee == "run"
    end
  end
  if is_plain and not (project and project.is_recognised) then return nil end
  for _, clue in ipairs(CLUES) do
    local name, reason = clue(evidence, opts)
    if name then return name, reason end
  end
  return nil
end

return choice
