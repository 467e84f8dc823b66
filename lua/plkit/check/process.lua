-- A shell command as the interpreter under test, with one process a program or one for all.
-- It watches signals, so only the plkit command may use it.

local failure = require("plkit.failure")
local process = require("plkit.core").process
local uv = require("luv")

local MAX_OUTPUT, KEPT_ERRORS = 1 << 20, 4096

-- A shell reports a child's death by signal n as exit status 128 + n.
local CRASHES = {
  [4] = "SIGILL",
  [6] = "SIGABRT",
  [7] = "SIGBUS",
  [8] = "SIGFPE",
  [9] = "SIGKILL",
  [11] = "SIGSEGV",
}

-- What interpreters say when they cannot find the script or class that they were given.
local MISSING = {
  "No such file",
  "not found",
  "[Cc]an'?t open",
  "[Cc]annot open",
  "not find",
  "[Cc]annot find",
  "Unable to access",
}

---@class plkit.Child
---@field pid integer
---@field handles userdata[]
---@field stdin userdata
---@field output string
---@field errors string the end of what it wrote to stderr
---@field open_pipes integer
---@field status integer? once it has exited
---@field signal integer?
---@field flooded boolean?

---@param command string
---@return plkit.Child
local function spawn(command)
  local stdin, stdout, stderr = uv.new_pipe(), uv.new_pipe(), uv.new_pipe()
  local child = { stdin = stdin, output = "", errors = "", open_pipes = 2 }
  -- Being detached gives it a process group of its own, which is killed as a whole.
  local settings = { args = { "-c", command }, stdio = { stdin, stdout, stderr }, detached = true }
  local handle, pid = uv.spawn("/bin/sh", settings, function(status, signal)
    child.status, child.signal = status, signal
    uv.kill(-child.pid, "sigkill")
  end)
  if not handle then error("cannot start the command: " .. pid, 0) end
  child.pid, child.handles = pid, { stdin, stdout, stderr, handle }
  stdout:read_start(function(_, data)
    child.open_pipes = child.open_pipes - (data and 0 or 1)
    child.output = child.output .. (data or "")
    child.flooded = #child.output > MAX_OUTPUT
    if child.flooded then stdout:read_stop() end
  end)
  stderr:read_start(function(_, data)
    child.open_pipes = child.open_pipes - (data and 0 or 1)
    child.errors = (child.errors .. (data or "")):sub(-KEPT_ERRORS)
  end)
  return child
end

---@param child plkit.Child
---@return boolean
local function has_ended(child)
  return child.status ~= nil and child.open_pipes == 0
end

---@param child plkit.Child
---@return string the last line that it wrote to stderr, after a colon
local function last_words(child)
  local line = child.errors:match(".*%S")
  return line and ": " .. line:sub((line:match(".*\n()") or 1)) or ""
end

---@param child plkit.Child
---@return string?
local function fatal_signal(child)
  if child.signal ~= 0 then return CRASHES[child.signal] or "signal " .. child.signal end
  return CRASHES[child.status - 128]
end

---@class plkit.Command: plkit.Interpreter
---@field child plkit.Child?
---@field interrupted boolean?
local Command = {}
Command.__index = Command

---Runs the event loop until `done` holds or the time is up.
---@param seconds number
---@param done fun(): any
function Command:wait(seconds, done)
  local late = false
  uv.update_time()
  self.timer:start(math.ceil(math.min(seconds, 1e6) * 1000), 0, function()
    late = true
    uv.stop()
  end)
  while not (done() or late or self.interrupted) do
    uv.run("once")
  end
  self.timer:stop()
end

function Command:stop()
  local child, interrupted = self.child, self.interrupted
  if not child then return end
  self.child, self.interrupted = nil, nil
  if not child.status then uv.kill(-child.pid, "sigkill") end
  self:wait(1, function()
    return child.status
  end)
  if child.status then process.reap(child.pid) end
  for _, handle in ipairs(child.handles) do
    handle:close()
  end
  uv.run("nowait")
  self.interrupted = self.interrupted or interrupted
end

---@param child plkit.Child
function Command:check_started(child)
  if self.started then return end
  local missing = child.status == 126 or child.status == 127
  for _, words in ipairs(child.status and child.output == "" and MISSING or {}) do
    missing = missing or child.errors:find(words)
  end
  if missing then error("cannot start the command" .. last_words(child), 0) end
  self.started = true
end

---@param child plkit.Child
---@param seconds number
---@return plkit.Answer
function Command:read_answer(child, seconds)
  local line, rest = child.output:match("^([^\n]*)\n(.*)")
  if self.batch and not line and has_ended(child) and child.output ~= "" then
    line, rest = child.output, ""
  end
  if self.batch and line then
    child.output = rest
    local message = line:match("^%s*error%f[%W]:?(.*)")
    return message and { error = message } or { value = line }
  end
  if child.flooded then
    return { trouble = ("flood: more than %d MiB of output"):format(MAX_OUTPUT >> 20) }
  end
  if not child.status then
    local advice = self.batch and not self.answered and "; is each answer flushed?" or ""
    return { trouble = ("hang: no answer in %.3g s%s"):format(seconds, advice) }
  end
  local signal = fatal_signal(child)
  if signal then return { trouble = "crash: killed by " .. signal .. last_words(child) } end
  if self.batch then
    return {
      trouble = ("crash: exit status %d without an answer%s"):format(
        child.status,
        last_words(child)
      ),
    }
  end
  return child.status == 0 and { value = child.output } or { error = child.output .. child.errors }
end

---@param src string
---@param seconds number
---@return plkit.Answer
function Command:answer(src, seconds)
  -- A batch process that has written more than it was asked for is out of step.
  if self.child and self.child.output ~= "" then self:stop() end
  self.child = self.child or spawn(self.command)
  local child = self.child
  child.errors = ""
  child.stdin:write(src .. "\n")
  if not self.batch then child.stdin:shutdown() end
  self:wait(seconds, function()
    return has_ended(child) or child.flooded or self.batch and child.output:find("\n", 1, true)
  end)
  if self.interrupted then error(failure.new("interrupted")) end
  self:check_started(child)
  local answer = self:read_answer(child, seconds)
  self.answered = self.answered or not answer.trouble
  if answer.trouble or not self.batch then self:stop() end
  return answer
end

function Command:__close()
  self:stop()
  for _, handle in ipairs(self.handles) do
    handle:close()
  end
  uv.run("nowait")
end

---The result must be closed, which kills whatever still runs.
---@param command string
---@param batch boolean?
---@return plkit.Command
return function(command, batch)
  local self = setmetatable({ command = command, batch = batch, timer = uv.new_timer() }, Command)
  self.handles = { self.timer }
  process.adopt_orphans()
  -- Writing to a child that has died raises SIGPIPE, which must not end plkit.
  for _, name in ipairs { "sigpipe", "sigint", "sigterm", "sighup" } do
    local watcher = uv.new_signal()
    watcher:start(name, function()
      self.interrupted = self.interrupted or name ~= "sigpipe"
    end)
    table.insert(self.handles, watcher)
  end
  function self.ask(src, seconds)
    return self:answer(src, seconds)
  end
  function self.reset()
    self:stop()
  end
  function self.clock()
    return uv.hrtime() / 1e9
  end
  return self
end
