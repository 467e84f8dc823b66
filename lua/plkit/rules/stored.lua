-- Reading a built-in language's rule text takes longer than most runs, so `make` stores what comes of
-- it. Each value names the files that it came from, and is used only while those equal their copies.
-- So an edited rule takes effect at once.

local stored = {}

local LANGUAGES = debug.getinfo(1, "S").source:match("^@(.*)rules.stored%.lua$") .. "languages/"

-- The folder is beside the core, unless that is linked into its host.
local folder = (package.searchpath("plkit.core", package.cpath) or "/stored/"):match("^.*/")
  .. "stored/"

---@param path string
---@return string?
local function read(path)
  local file <close> = io.open(path, "rb")
  local size = file and file:setvbuf("no") and file:seek("end")
  return size and file:seek("set") and file:read(size)
end

---@param name string of a file in languages/
---@return string? text
---@return string path
function stored.source(name)
  return read(LANGUAGES .. name), LANGUAGES .. name
end

---@param file string in languages/
---@return string name of its copy among what is stored
local function copy_of(file)
  return "from-" .. file:gsub("/", "-")
end

---Loads nothing from now on, as what is stored may be of an older plkit.
function stored.ignore()
  folder = nil
end

---@param name string
---@return function? chunk that was stored
function stored.load(name)
  local bytes = folder and read(folder .. name)
  local is_whole, count, at = pcall(string.unpack, "I4", bytes)
  for _ = 1, is_whole and count or 0 do
    local file
    is_whole, file, at = pcall(string.unpack, "s4", bytes, at)
    if not is_whole or stored.source(file) ~= read(folder .. copy_of(file)) then return nil end
  end
  return is_whole and load(bytes:sub(at), "=" .. name, "b") or nil
end

---@param into string a folder
---@param name string
---@param files string[] in languages/
---@param chunk function
function stored.save(into, name, files, chunk)
  local out <close> = assert(io.open(into .. "/" .. name, "wb"))
  assert(out:write(string.pack("I4", #files)))
  for _, file in ipairs(files) do
    local copy <close> = assert(io.open(into .. "/" .. copy_of(file), "wb"))
    assert(out:write(string.pack("s4", file)) and copy:write((assert(stored.source(file)))))
  end
  assert(out:write(string.dump(chunk)))
end

return stored
