-- A student's sbt project on disk: where its tests and its library are, and what it calls itself.

local scala = require("plkit.cases.scala")
local source = require("plkit.text.source")
local uv = require("luv")

local project = {}

---@class plkit.Project
---@field is_recognised boolean false for the mere folder that a lone file is in
---@field build_names string[] from build.sbt
---@field folder_name string
---@field sources string[] the file names of its main sources
---@field library string? the path of its StdLib.scala

---@param path string
---@return string folder
---@return string name
local function split(path)
  local folder, name = path:match("^(.*)/([^/]*)$")
  return folder or ".", name or path
end

---@param path string
---@return boolean
local function is_file(path)
  local status = uv.fs_stat(path)
  return status ~= nil and status.type == "file"
end

---@param path string
---@return boolean
function project.is_folder(path)
  local status = uv.fs_stat(path)
  return status ~= nil and status.type == "directory"
end

---Links to folders are not followed, so the search neither loops nor leaves the folder.
---@param folder string
---@param found string[]?
---@return string[] found the paths of the Scala files under it, by name in each folder
local function scala_files(folder, found)
  found = found or {}
  local listing, names = uv.fs_scandir(folder .. "/"), {}
  if not listing then return found end
  for name in uv.fs_scandir_next, listing do
    if name ~= "target" and not name:find("^%.") then names[#names + 1] = name end
  end
  table.sort(names)
  for _, name in ipairs(names) do
    local path = folder .. "/" .. name
    local status = uv.fs_lstat(path)
    if status and status.type == "directory" then
      scala_files(path, found)
    elseif name:find("%.scala$") and is_file(path) then
      found[#found + 1] = path
    end
  end
  return found
end

---@param path string of a file
---@return string folder that it is in, from the root and without links
local function real_folder(path)
  local folder = split(path)
  return uv.fs_realpath(folder .. "/") or folder
end

---@param folder string a project, a part of one, or a folder of projects
---@return string[] paths of each Spec.scala under a src/test, or else of one in the folder itself
function project.specs(folder)
  local listing, problem = uv.fs_scandir(folder)
  if not listing then
    error(("cannot read %s: %s"):format(folder, problem:match(": ([^:]*)")), 0)
  end
  folder = folder:match("^.*[^/]") or ""
  local specs = {}
  for _, path in ipairs(scala_files(folder)) do
    if path:find("/Spec%.scala$") and (real_folder(path) .. "/"):find("/src/test/") then
      specs[#specs + 1] = path
    end
  end
  if #specs == 0 and is_file(folder .. "/Spec.scala") then return { folder .. "/Spec.scala" } end
  return specs
end

---@param folder string that a spec is in
---@return string? root
local function root_above(folder)
  local root = (folder .. "/"):match("^(.*)/src/test/")
  if not root then return is_file(folder .. "/build.sbt") and folder or nil end
  local outer, name = split(root)
  return name == "core" and outer or root
end

---@param paths string[]
---@return string? path of the first StdLib.scala that exists, from the working folder if it can be
local function find_library(paths)
  local here = (uv.cwd() or "") .. "/"
  for _, path in ipairs(paths) do
    if path:find("/StdLib%.scala$") and is_file(path) then
      return path:sub(1, #here) == here and path:sub(#here + 1) or path
    end
  end
  return nil
end

---@param spec string the path of a Scala file of tests
---@return plkit.Project
function project.around(spec)
  local folder = real_folder(spec)
  local root = root_above(folder)
  local found = { is_recognised = root ~= nil, build_names = {}, sources = {} }
  found.folder_name = select(2, split(root or folder))

  local paths = root and scala_files(root .. "/core/src/main", scala_files(root .. "/src/main"))
  for i, path in ipairs(paths or {}) do
    found.sources[i] = select(2, split(path))
  end
  found.library = find_library(paths or {})
    or find_library { folder .. "/StdLib.scala", root and root .. "/StdLib.scala" }

  local build = root and is_file(root .. "/build.sbt") and source.read_file(root .. "/build.sbt")
  if build then found.build_names = scala.project_names(source.decode(build)) end
  return found
end

return project
