-- Finds a language by name or by the path of its file, also for one that extends it.

local language = require("plkit.kit.language")
local source = require("plkit.text.source")
local spelling = require("plkit.text.spelling")

local registry = {}

---@class plkit.Course
---@field title string
---@field page string in docs/
---@field prefix string? that its languages' names have, and its folder's name
---@field [integer] string its languages, each after its parent

---@type plkit.Course[]
-- stylua: ignore
registry.COURSES = {
  {
    title = "KAIST CS320", page = "kaist.md",
    "ae", "vae", "fae", "fvae", "bfae", "mvae", "mrfvae", "srbfae", "fiber", "xfiber", "fabric",
  },
  { title = "Chungnam National University", page = "chungnam.md", "f1vae" },
  { title = "SNU 4190.210", page = "snu.md", "e" },
  {
    title = "Korea University COSE212", page = "korea.md", prefix = "ku",
    "ku-ae", "ku-vae", "ku-f1vae", "ku-f1vae-ds", "ku-fvae", "ku-fvae-ds", "ku-fae", "ku-fae-ds",
    "ku-rfae", "ku-bfae", "ku-mfae", "ku-mfae-cbr", "ku-lfae", "ku-fae-cps", "ku-fae-k", "ku-kfae",
    "ku-tfae", "ku-trfae", "ku-atfae", "ku-ptfae", "ku-stfae", "ku-tifae",
  },
}

---The languages that extend each, so that a hint can find them without loading the whole course.
---@type table<string, string[]>
registry.CHILDREN = {
  ae = { "vae", "fae" },
  vae = { "fvae", "mvae" },
  fae = { "bfae" },
  fvae = { "mrfvae" },
  bfae = { "srbfae" },
  fiber = { "xfiber" },
  ["ku-ae"] = { "ku-vae" },
  ["ku-vae"] = { "ku-f1vae", "ku-fvae" },
  ["ku-f1vae"] = { "ku-f1vae-ds" },
  ["ku-fvae"] = { "ku-fvae-ds", "ku-fae", "ku-tfae" },
  ["ku-fae"] = { "ku-fae-ds", "ku-rfae", "ku-bfae", "ku-mfae", "ku-lfae", "ku-fae-cps" },
  ["ku-mfae"] = { "ku-mfae-cbr" },
  ["ku-fae-cps"] = { "ku-fae-k" },
  ["ku-fae-k"] = { "ku-kfae" },
  ["ku-tfae"] = { "ku-trfae", "ku-ptfae", "ku-stfae" },
  ["ku-trfae"] = { "ku-atfae", "ku-tifae" },
}

---@type string[] sorted
registry.BUILT_IN = {}

---@type table<string, plkit.Course>
registry.COURSE_OF = {}

-- For each name without its hyphens, the name.
local spelt = {}

for _, course in ipairs(registry.COURSES) do
  for _, name in ipairs(course) do
    table.insert(registry.BUILT_IN, name)
    registry.COURSE_OF[name], spelt[name:gsub("-", "")] = course, name
  end
end
table.sort(registry.BUILT_IN)

---@param format string
---@param ... any
local function refuse(format, ...)
  error(format:format(...), 0)
end

local loading = {} -- the files being run, innermost last

local MAX_LOADING = 50

---@type table<string, {text: string, language: plkit.Language, uses: table<string, plkit.Language>}>
local files = {}

local load_file

---@param path string
---@param text string
---@return boolean fresh are the file, and those that it extends, as they were when it was run?
local function is_fresh(path, text)
  if not files[path] or files[path].text ~= text then return false end
  for used, known in pairs(files[path].uses) do
    if load_file(used) ~= known then return false end
  end
  return true
end

---@param path string
---@param text string
local function run_file(path, text)
  local uses = loading[#loading].uses
  if path:lower():find("%.rules$") then
    local result = language.define({ semantics = text }, path, path, registry.find)
    files[path] = { text = text, language = result, uses = uses }
    return
  end
  local chunk, mistake = load(source.decode(text):gsub("^#", "--"), "@" .. path, "t")
  if not chunk then refuse("%s", mistake:find(":%d+:") and mistake or path .. ": " .. mistake) end
  local result =
    require("plkit.guard").run({ what = path, spares_own = true, memory = 1 << 30 }, chunk)
  if not language.is(result) then refuse("%s must end with `return pl.language { … }`", path) end
  files[path] = { text = text, language = result, uses = uses }
end

-- Closing an entry of `loading` takes it off.
local Loading = {
  __close = function()
    loading[#loading] = nil
  end,
}

---Runs a language file, again only if something has changed.
---@param path string
---@return plkit.Language
function load_file(path)
  local text, problem = source.read_file(path)
  if not text then refuse("%s", problem) end
  for _, outer in ipairs(loading) do
    if outer.path == path or #loading > MAX_LOADING then refuse("%s extends itself", path) end
  end
  local user = loading[#loading]
  local entry <close> = setmetatable({ path = path, uses = {} }, Loading)
  loading[#loading + 1] = entry
  if not is_fresh(path, text) then run_file(path, text) end
  if user then user.uses[path] = files[path].language end
  return files[path].language
end

---@param name string in any letter case, with or without hyphens
---@return string? name as in BUILT_IN
function registry.built_in_name(name)
  return spelt[name:lower():gsub("[-_]", "")]
end

---The language that another course calls by the same name.
---@param name string
---@return string?
function registry.namesake(name)
  for _, course in ipairs(registry.COURSES) do
    local prefix = course.prefix and course.prefix .. "-"
    local other = prefix
      and (name:sub(1, #prefix) == prefix and name:sub(#prefix + 1) or prefix .. name)
    if other and registry.built_in_name(other) then return registry.built_in_name(other) end
  end
  return nil
end

local by_name = {}

---@param wanted string|plkit.Language a name, the path of a language file, or a language
---@param beside string? a file whose folder a relative path is first tried in
---@return plkit.Language
function registry.find(wanted, beside)
  if by_name[wanted] then return by_name[wanted] end
  if language.is(wanted) then return wanted end
  if type(wanted) ~= "string" then
    refuse("a language must be a name, a path or a language value, not a %s", type(wanted))
  end
  if wanted:lower():find("%.lua$") or wanted:lower():find("%.rules$") or wanted:find("/") then
    local nearby = beside and not wanted:find("^/") and beside:gsub("[^/]*$", "", 1) .. wanted
    return load_file(nearby and source.read_file(nearby) and nearby or wanted)
  end
  local name = registry.built_in_name(wanted)
  if not name then
    local near = registry.namesake(wanted:lower()) or spelling.nearest(wanted, registry.BUILT_IN)
    if near then refuse("unknown language `%s`; did you mean `%s`?", wanted, near) end
    refuse(
      "unknown language `%s`; the languages are %s",
      wanted,
      table.concat(registry.BUILT_IN, ", ")
    )
  end
  local prefix = registry.COURSE_OF[name].prefix
  by_name[wanted] = require("plkit.languages." .. (prefix and name:gsub("-", ".", 1) or name))
  return by_name[wanted]
end

---pl.language: as kit.language, but the parent may also be a name or a path.
---@param spec table see docs/extending.md
---@return plkit.Language
function registry.define(spec)
  -- A file's own frame is gone from the stack, because `return pl.language { … }` is a tail call.
  local caller, file = debug.getinfo(2, "Sl"), loading[#loading] and loading[#loading].path
  local where = file or "pl.language"
  if caller and caller.currentline > 0 and not debug.getinfo(1, "t").istailcall then
    where, file = caller.short_src .. ":" .. caller.currentline, caller.source:match("^@(.*)")
  end
  return language.define(spec, where, file, registry.find)
end

---What to write in a file or a command to name a language: its path if it was given by one.
---@param wanted string|plkit.Language
---@return string
function registry.reference(wanted)
  return files[wanted] and wanted or registry.find(wanted).name
end

---@param wanted plkit.Language
---@return string? name of a built-in language, or else the path of its file
function registry.origin(wanted)
  local name = registry.built_in_name(wanted.name)
  if name and registry.find(name) == wanted then return name end
  for _, path in ipairs(spelling.sorted_keys(files)) do
    if files[path].language == wanted then return path end
  end
  return nil
end

return registry
