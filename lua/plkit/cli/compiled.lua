-- Compiling its Lua would take most of the command's start, so `make` does that beforehand. Each
-- module's bytecode is stored with the source that it came from, and is used only while the file still
-- has just that text. So an edited grammar takes effect at once.

local compiled = {}

local ENTRY = "s4s4s4" -- the module's path, its source, and its bytecode

---Asking for the whole size at once copies less than `read("a")`, which grows a buffer.
---@param path string
---@return string?
local function read(path)
  local file <close> = io.open(path, "rb")
  local size = file and file:setvbuf("no") and file:seek("end")
  return size and file:seek("set") and file:read(size)
end

---Makes `require` look in a folder of stored modules first.
---@param folder string
function compiled.use(folder)
  table.insert(package.searchers, 2, function(name)
    local is_whole, path, source, code = pcall(string.unpack, ENTRY, read(folder .. "/" .. name))
    if not is_whole or read(path) ~= source then return nil end
    return load(code, path, "b"), path
  end)
end

---@param folder string
---@param name string of a module
---@param file string that has its source now
---@param path string where that source will be
local function store(folder, name, file, path)
  local source = assert(read(file))
  local code = string.dump(assert(load(source, "@" .. path, "t")))
  local out <close> = assert(io.open(folder .. "/" .. name, "wb"))
  assert(out:write(ENTRY:pack(path, source, code)))
end

---Stores argparse, and the modules under lua/ whose files standard input lists.
---@param folder string
---@param home string where the library will be
function compiled.store_all(folder, home)
  for file in io.lines() do
    local inside = file:match("^lua/(.*)")
    local name = inside:gsub("%.lua$", ""):gsub("/init$", ""):gsub("/", ".")
    store(folder, name, file, home .. "/" .. inside)
  end
  local argparse = package.searchpath("argparse", package.path)
  if argparse then store(folder, "argparse", argparse, argparse) end
end

return compiled
