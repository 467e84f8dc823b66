-- The file that -o names. It is opened at the first write, so that a command which has nothing to
-- say leaves it as it was.

local uv = require("luv")

---@class plkit.Destination
---@field path string
---@field stat table? if the file was there already
---@field file file*?
local Destination = {}
Destination.__index = Destination

---@param path string
---@param reason string
local function refuse(path, reason)
  error(("cannot write %s: %s"):format(path, reason), 0)
end

---Refuses an input that is this very file, under whatever name.
---@param input string a path, or "-"
function Destination:protect(input)
  if not (self.stat and self.stat.type == "file") then return end
  local other = input == "-" and uv.fs_fstat(0) or uv.fs_stat(input)
  if other and other.dev == self.stat.dev and other.ino == self.stat.ino then
    refuse(self.path, "it is also an input")
  end
end

---As a file's `write`.
---@param ... string
---@return any written
---@return string? problem
function Destination:write(...)
  if not self.file then
    if table.concat { ... } == "" then return self end
    local file, problem = io.open(self.path, "wb")
    if not file then return nil, problem end
    self.file = file
  end
  return self.file:write(...)
end

---As a file's `flush`.
---@return any flushed
---@return string? problem
function Destination:flush()
  if not self.file then return self end
  return self.file:flush()
end

---Ends a command that was carried out, whose result may be empty.
function Destination:finish()
  local file, problem = self.file, nil
  if not file then
    file, problem = io.open(self.path, "wb")
  end
  if not file then error("cannot write " .. problem, 0) end
  local closed, reason = file:close()
  if not closed then refuse(self.path, reason) end
end

---Refuses a path that cannot be written now, and not after a long run.
---@param path string
---@return plkit.Destination
return function(path)
  if path == "" then error("-o needs the path of a file", 0) end
  local stat, folder = uv.fs_stat(path), path:match("^.*/") or "."
  if stat and stat.type == "directory" then refuse(path, "it is a folder") end
  if not (stat or uv.fs_stat(folder)) then refuse(path, "there is no folder " .. folder) end
  if not uv.fs_access(stat and path or folder, "W") then refuse(path, "permission denied") end
  return setmetatable({ path = path, stat = stat }, Destination)
end
