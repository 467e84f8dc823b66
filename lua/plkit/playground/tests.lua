-- Runs a file of tests that was pasted into the playground.

local cases = require("plkit.cases")
local choice = require("plkit.cases.choice")
local registry = require("plkit.registry")
local test_file = require("plkit.cases.file")

local NO_LIBRARY = "it needs the course's library; paste your StdLib.scala too"

---@param file plkit.TestFile
---@return boolean
local function suits_its_language(file)
  for _, entry in ipairs(file.entries) do
    if entry.case and not cases.refusal(entry.case, file.language) then return true end
  end
  return false
end

---A Scala file does not name its language. If the picked one can run none of it, another is sought.
---@param file plkit.TestFile whose language may change
---@param opts plkit.TestOptions
---@return string note on which language it is
local function choose_language(file, opts)
  if not suits_its_language(file) then
    local name, reason = choice.language(file.entries, file.package, nil, opts)
    if name then
      file.language = registry.find(name)
      return ("Testing in %s, as %s."):format(name, reason)
    end
  end
  return ("Testing in %s, which is picked."):format(file.language.name)
end

---@param language plkit.Language the one that is picked
---@param spec string Scala or JSON Lines
---@param library string? the text of a StdLib.scala
---@param memory integer
---@return plkit.Outcome[]
---@return string[] notes
return function(language, spec, library, memory)
  local opts = { steps = cases.DEFAULT_STEPS, memory = memory }
  if library and library:find("%S") then
    opts.prelude = library
    opts.prelude_name = "StdLib.scala"
    opts.library_only = true
  end
  local file = test_file.read(spec, "the tests", language, opts)
  if #file.entries == 0 then return {}, { "No tests were found." } end
  local notes = file.is_scala and { choose_language(file, opts) } or {}
  test_file.settle(file)
  if file.not_run then
    return {}, { "Not run, as " .. file.not_run.reason .. ":", table.unpack(file.not_run.details) }
  end
  local outcomes = {}
  for i, entry in ipairs(file.entries) do
    local outcome = test_file.run(file, entry)
    outcome.title = outcome.title or NO_LIBRARY
    outcome.reworded = nil -- the page does not show it
    outcomes[i] = outcome
  end
  return outcomes, notes
end
