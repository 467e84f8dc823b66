-- A file of tests, from its text to the outcome of each.

local cases = require("plkit.cases")
local dialect = require("plkit.cases.dialect")
local display = require("plkit.text.display")
local jsonl = require("plkit.cases.jsonl")
local registry = require("plkit.registry")
local scala = require("plkit.cases.scala")
local source = require("plkit.text.source")

local test_file = {}

---@class plkit.TestFile
---@field name string
---@field entries plkit.Entry[]
---@field opts plkit.TestOptions
---@field is_scala boolean
---@field package string? of a Scala file
---@field language plkit.Language? for the tests that name none
---@field lacks_language boolean? is it a Scala file whose language could not be told?
---@field not_run {reason: string, details: string[]}? the message that stands for all its tests

---@class plkit.Outcome
---@field status "passed"|"failed"|"skipped"
---@field line integer
---@field title string? the program, or why the test was skipped; nil if it lacks the course's library
---@field expected string?
---@field got string?
---@field reworded boolean? did it fail only by the wording of its error?

---@param bytes string
---@param name string whose extension, or else the text itself, tells JSON Lines from Scala
---@param language plkit.Language?
---@param opts plkit.TestOptions
---@return plkit.TestFile
function test_file.read(bytes, name, language, opts)
  if #bytes > source.MAX_BYTES then
    error(("%s is longer than %d MiB"):format(name, source.MAX_BYTES >> 20), 0)
  end
  local text, extension = source.decode(bytes), name:lower():match("%.(%w+)$") or ""
  local is_json = extension:find("json") or extension ~= "scala" and text:find("^%s*{")
  local file = { name = display.clean(name), opts = opts, language = language }
  file.is_scala = not is_json
  file.entries, file.package = (is_json and jsonl or scala).read(text)
  return file
end

---Gives an entry's case its language as a value, or puts a problem in the case's place.
---@param entry plkit.Entry
---@param file plkit.TestFile
local function settle_language(entry, file)
  local case, default = entry.case, file.language
  if not case then return end
  if default and (not case.lang or case.lang == default.name) then
    case.lang, entry.problem = default, cases.refusal(case, default)
    if entry.problem then
      entry.case, entry.refused = nil, case
    end
  elseif not case.lang then
    entry.case, entry.problem = nil, "it has no `lang`; name one with -l LANG"
  else
    local found, result = pcall(registry.find, case.lang, file.name)
    if found then
      case.lang = result
    else
      entry.case, entry.problem = nil, tostring(result)
    end
  end
end

---Finds the language of each test, or why none of them is to be run.
---@param file plkit.TestFile
function test_file.settle(file)
  for _, entry in ipairs(file.entries) do
    settle_language(entry, file)
  end
  local details = dialect.explain(file.entries, file.language, file.opts)
  file.not_run = details and { reason = "it seems to be in another dialect", details = details }
end

---@param file plkit.TestFile settled
---@param entry plkit.Entry
---@return plkit.Outcome
function test_file.run(file, entry)
  local verdict = entry.case and cases.judge(entry.case, file.opts)
  if not verdict or verdict.lacks_library then
    local why = entry.problem and display.excerpt(entry.problem, 300)
    return { line = entry.line, status = "skipped", title = why }
  end
  return {
    line = entry.line,
    status = verdict.passed and "passed" or "failed",
    title = display.excerpt(entry.case.src, 100),
    expected = verdict.expected,
    got = verdict.got,
    reworded = verdict.reworded,
  }
end

return test_file
