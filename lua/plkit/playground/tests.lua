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

---@param language plkit.Language the one that is picked
---@param spec string Scala or JSON Lines
---@param library string? the text of a StdLib.scala
---@param memory integer
---@return plkit.Outcome[]
---@return string[] notes
return function(language, spec, library, memory)
  local opts = { steps = cases.DEFAULT_STEPS, memory = memory }
  if library and library:find("%S") then
    opts.prelude, opts.prelude_name, opts.library_only = library, "StdLib.scala", true
  end
  local file, outcomes, notes = test_file.read(spec, "the tests", language, opts), {}, {}
  if #file.entries == 0 then return outcomes, { "No tests were found." } end
  if file.is_scala and not suits_its_language(file) then
    local name, reason = choice.language(file.entries, file.package, nil, opts)
    if name then
      file.language, notes[1] = registry.find(name), ("Testing in %s, as %s."):format(name, reason)
    end
  end
  if file.is_scala and not notes[1] then
    notes[1] = ("Testing in %s, which is picked."):format(language.name)
  end
  test_file.settle(file)
  if file.not_run then
    return outcomes,
      { "Not run, as " .. file.not_run.reason .. ":", table.unpack(file.not_run.details) }
  end
  for i, entry in ipairs(file.entries) do
    outcomes[i] = test_file.run(file, entry)
    outcomes[i].title, outcomes[i].reworded = outcomes[i].title or NO_LIBRARY, nil
  end
  return outcomes, notes
end
