-- plkit test, before anything runs: from the paths that it is given to tests with their languages.

local choice = require("plkit.cases.choice")
local console = require("plkit.cli.console")
local project = require("plkit.cases.project")
local registry = require("plkit.registry")
local test_file = require("plkit.cases.file")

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
local function consult_project(file, path)
  local around = path ~= "-" and project.around(path) or nil
  if around and around.library and not file.opts.prelude and calls_entry_point(file.entries) then
    file.opts = with_library(file.opts, around.library)
  end
  if file.language then return end
  local name, reason = choice.language(file.entries, file.package, around, file.opts)
  if name then console.warn(("testing %s in %s, as %s"):format(file.name, name, reason)) end
  file.language, file.lacks_language = name and registry.find(name), name == nil
end

---@param path string
---@param default plkit.Language?
---@param opts plkit.TestOptions
---@return plkit.TestFile
local function read_file(path, default, opts)
  local bytes, name = console.read(path)
  local file = test_file.read(bytes, name, default, opts)
  if file.is_scala and #file.entries > 0 then consult_project(file, path) end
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
  else
    test_file.settle(file)
  end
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
