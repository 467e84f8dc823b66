-- plkit test, before anything runs: from the paths that it is given to tests with their languages.

local cases = require("plkit.cases")
local choice = require("plkit.cases.choice")
local console = require("plkit.cli.console")
local dialect = require("plkit.cases.dialect")
local display = require("plkit.text.display")
local jsonl = require("plkit.cases.jsonl")
local project = require("plkit.cases.project")
local registry = require("plkit.registry")
local scala = require("plkit.cases.scala")
local source = require("plkit.text.source")

---@class plkit.TestFile
---@field name string
---@field entries plkit.Entry[]
---@field opts plkit.TestOptions
---@field language plkit.Language? for the tests that name none
---@field lacks_language boolean? is it a Scala file whose language could not be told?
---@field not_run {reason: string, details: string[]}? the message that stands for all its tests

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

---@param opts plkit.TestOptions
---@param path string
---@return plkit.TestOptions
local function with_library(opts, path)
  local own = { library_only = true }
  own.prelude, own.prelude_name = console.read(path)
  return setmetatable(own, { __index = opts })
end

---@param entries plkit.Entry[]
---@return boolean
local function calls_entry_point(entries)
  for _, entry in ipairs(entries) do
    if entry.case and entry.case.call then return true end
  end
  return false
end

---Takes what the command line left open from the project around a Scala file.
---@param file plkit.TestFile
---@param path string
---@param package string?
local function consult_project(file, path, package)
  local around = path ~= "-" and project.around(path) or nil
  if around and around.library and not file.opts.prelude and calls_entry_point(file.entries) then
    file.opts = with_library(file.opts, around.library)
  end
  if file.language then return end
  local name, reason = choice.language(file.entries, package, around, file.opts)
  if name then console.warn(("testing %s in %s, as %s"):format(file.name, name, reason)) end
  file.language, file.lacks_language = name and registry.find(name), name == nil
end

---@param path string
---@param default plkit.Language?
---@param opts plkit.TestOptions
---@return plkit.TestFile
local function read_file(path, default, opts)
  local bytes, name = console.read(path)
  if #bytes > source.MAX_BYTES then
    error(("%s is longer than %d MiB"):format(name, source.MAX_BYTES >> 20), 0)
  end
  local text, extension = source.decode(bytes), path:lower():match("%.(%w+)$") or ""
  local is_json = extension:find("json") or extension ~= "scala" and text:find("^%s*{")
  local entries, package = (is_json and jsonl or scala).read(text)
  local file = { name = display.clean(name), entries = entries, opts = opts, language = default }
  if not is_json and #entries > 0 then consult_project(file, path, package) end
  return file
end

---@param path string
---@return string[] paths
local function files_at(path)
  if path == "-" or not project.is_folder(path) then return { path } end
  local specs = project.specs(path)
  if #specs == 0 then error(("found no Spec.scala under a src/test in %s"):format(path), 0) end
  return specs
end

---@param file plkit.TestFile
local function settle(file)
  if file.lacks_language then
    local advice = "test it by itself, and name the language with -l LANG"
    file.not_run = { reason = "its language is not known", details = { advice } }
    return
  end
  for _, entry in ipairs(file.entries) do
    settle_language(entry, file)
  end
  local details = dialect.explain(file.entries, file.language, file.opts)
  file.not_run = details and { reason = "it seems to be in another dialect", details = details }
end

---In a folder of several projects, one whose language is not known does not stop the others.
---@param paths string[] of files and folders
---@param default plkit.Language?
---@param opts plkit.TestOptions
---@return plkit.TestFile[]
return function(paths, default, opts)
  local files = {}
  for _, given in ipairs(paths) do
    local found = files_at(given)
    for _, path in ipairs(found) do
      local file = read_file(path, default, opts)
      if file.lacks_language and #found == 1 then
        error(("name the language of %s with -l LANG"):format(file.name), 0)
      end
      files[#files + 1] = file
    end
  end
  for _, file in ipairs(files) do
    settle(file)
  end
  return files
end
