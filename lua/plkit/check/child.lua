-- One run of a shell command, and what it has written so far. It moves only while libuv's loop runs.

local process = require("plkit.core").process
local uv = require("luv")

-- A JVM names its trouble at the start of stderr and Python at the end, so both ends are kept.
local KEPT_AT_EACH_END = 4096

-- A shell reports a child's death by signal n as exit status 128 + n.
local CRASHES = {
  [4] = "SIGILL",
  [6] = "SIGABRT",
  [7] = "SIGBUS",
  [8] = "SIGFPE",
  [9] = "SIGKILL",
  [11] = "SIGSEGV",
}

---@class plkit.Child
---@field pid integer
---@field handles userdata[]
---@field stdin userdata
---@field output string what it wrote to stdout, and nobody has taken yet
---@field errors string what it wrote to stderr, without the middle if that is long
---@field open_pipes integer
---@field writes integer how many writes to its stdin are under way
---@field input_ended boolean?
---@field status integer? once it has exited
---@field signal integer?
---@field flooded boolean?
local Child = { MAX_OUTPUT = 1 << 20 }
Child.__index = Child

---The pipes that libuv makes for a child are sockets, which cannot be reopened as /dev/stdin.
---@param ours "read"|"write" the end that stays here
---@return userdata stream our end
---@return integer descriptor the child's end
local function real_pipe(ours)
  local ends, problem = uv.pipe()
  if not ends then error("cannot start the command: " .. problem, 0) end
  local stream = uv.new_pipe()
  stream:open(ends[ours])
  return stream, ours == "read" and ends.write or ends.read
end

---@param text string
---@return string
local function both_ends(text)
  if #text <= 3 * KEPT_AT_EACH_END then return text end
  return text:sub(1, KEPT_AT_EACH_END) .. "\n" .. text:sub(-KEPT_AT_EACH_END)
end

---@param command string
---@return plkit.Child
function Child.spawn(command)
  local stdin, its_stdin = real_pipe("write")
  local stdout, its_stdout = real_pipe("read")
  local stderr, its_stderr = real_pipe("read")
  local self = { stdin = stdin, output = "", errors = "", open_pipes = 2, writes = 0 }
  local its_ends = { its_stdin, its_stdout, its_stderr }
  -- Being detached gives it a process group of its own, which is killed as a whole.
  local settings = { args = { "-c", command }, stdio = its_ends, detached = true }
  local handle, pid = uv.spawn("/bin/sh", settings, function(status, signal)
    self.status, self.signal = status, signal
    uv.kill(-self.pid, "sigkill")
  end)
  for _, descriptor in ipairs(its_ends) do
    uv.fs_close(descriptor)
  end
  if not handle then error("cannot start the command: " .. pid, 0) end
  self.pid, self.handles = pid, { stdin, stdout, stderr, handle }
  stdout:read_start(function(_, data)
    self.open_pipes = self.open_pipes - (data and 0 or 1)
    self.output = self.output .. (data or "")
    self.flooded = #self.output > Child.MAX_OUTPUT
    if self.flooded then stdout:read_stop() end
  end)
  stderr:read_start(function(_, data)
    self.open_pipes = self.open_pipes - (data and 0 or 1)
    self.errors = both_ends(self.errors .. (data or ""))
  end)
  return setmetatable(self, Child)
end

---@param handle userdata
local function close(handle)
  if not handle:is_closing() then handle:close() end
end

---@param line string
function Child:send(line)
  local request = self.stdin:write(line .. "\n", function()
    self.writes = self.writes - 1
    if self.input_ended then self:end_input() end
  end)
  if request then self.writes = self.writes + 1 end
end

---Closes its stdin, as soon as all that was sent has been written.
function Child:end_input()
  self.input_ended = true
  if self.writes == 0 then close(self.stdin) end
end

---Has it written all that will ever be read?
---@return boolean?
function Child:is_done()
  return self.status ~= nil and self.open_pipes == 0 or self.flooded
end

---@return string? name of the signal that killed it
function Child:fatal_signal()
  if not self.status then return nil end
  if self.signal ~= 0 then return CRASHES[self.signal] or "signal " .. self.signal end
  return CRASHES[self.status - 128]
end

function Child:kill()
  if not self.status then uv.kill(-self.pid, "sigkill") end
end

---Collects what is left of it after `kill`.
function Child:release()
  if self.status then process.reap(self.pid) end
  for _, handle in ipairs(self.handles) do
    close(handle)
  end
  uv.run("nowait")
end

return Child
