-- A shell command as the interpreter under test, with one process a program or one for all.
-- It watches signals, so only the plkit command may use it.

local Child = require("plkit.check.child")
local failure = require("plkit.failure")
local process = require("plkit.core").process
local protocol = require("plkit.check.protocol")
local uv = require("luv")
local watch_setup = require("plkit.check.setup")

---@class plkit.Command: plkit.Interpreter
---@field command string
---@field batch boolean?
---@field child plkit.Child? the process that is running
---@field last plkit.Child? the process that was started last, running or not
---@field hung boolean? did the batch process outlast the time for its last program?
---@field timer userdata
---@field handles userdata[]
---@field interrupted boolean?
local Command = {}
Command.__index = Command

---Runs the event loop until `done` holds or the time is up.
---@param seconds number
---@param done fun(): any
function Command:run_loop(seconds, done)
  local late = false
  uv.update_time()
  self.timer:start(math.ceil(math.min(seconds, 1e6) * 1000), 0, function()
    late = true
    uv.stop()
  end)
  while not (done() or late) do
    uv.run("once")
  end
  self.timer:stop()
end

---Waits for the running process to end, or else for a line from it if one is enough.
---@param seconds number
---@param wanted "line"|"end"
function Command:wait(seconds, wanted)
  local child = assert(self.child)
  self:run_loop(seconds, function()
    return self.interrupted
      or child:is_done()
      or wanted == "line" and child.output:find("\n", 1, true)
  end)
  if self.interrupted then error(failure.new("interrupted")) end
end

function Command:stop()
  local child = self.child
  if not child then return end
  self.child = nil
  child:kill()
  self:run_loop(1, function()
    return child.status
  end)
  child:release()
end

---Starts a fresh process, in place of any that is running.
---@return plkit.Child
function Command:start()
  self:stop()
  self.child = Child.spawn(self.command)
  self.last = self.child
  return self.child
end

---Gives a fresh process all of its input at once, and leaves it as it is when the time is up.
---@param input string
---@param seconds number
---@return plkit.Child
function Command:run_whole(input, seconds)
  local child = self:start()
  child:send(input)
  child:end_input()
  self:wait(seconds, "end")
  return child
end

---@param src string
---@param seconds number
---@return plkit.Answer
function Command:ask_alone(src, seconds)
  local answer = protocol.read_process(self:run_whole(src, seconds), seconds)
  self:stop()
  return answer
end

---@param src string
---@param seconds number
---@return plkit.Answer
function Command:ask_batch(src, seconds)
  local child = self.child
  -- A process that has written more than it was asked for is out of step.
  if not child or child.output ~= "" then child = self:start() end
  child.errors = ""
  child:send(src)
  self:wait(seconds, "line")
  local line = protocol.take_line(child)
  self.hung = not line and not child:is_done()
  if line then return protocol.read_line(line) end
  local answer = protocol.missing_line(child, seconds)
  self:stop()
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
  local setup = watch_setup(self)
  function self.ask(src, seconds)
    if batch then return self:ask_batch(src, seconds) end
    return self:ask_alone(src, seconds)
  end
  function self.review(exchange)
    setup:review(exchange)
  end
  function self.reset()
    self:stop()
    setup:look_again()
  end
  function self.clock()
    return uv.hrtime() / 1e9
  end
  return self
end
