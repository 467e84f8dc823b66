-- A command on a pseudo-terminal, which script(1) provides.

local uv = require("luv")

local PATIENCE_MS = 60000

local Session = {}
Session.__index = Session

function Session:wait(done, what)
  local timer, late = uv.new_timer(), false
  uv.update_time()
  timer:start(PATIENCE_MS, 0, function()
    late = true
    uv.stop()
  end)
  while not (done() or late) do
    uv.run("once")
  end
  timer:close()
  if late then error(("never saw %s in %q"):format(what, self.screen), 3) end
end

function Session:type(keys)
  self.stdin:write(keys)
  return self
end

-- Waits for the text, and returns all that was shown up to its end.
function Session:expect(text)
  self:wait(function()
    return self.screen:find(text, 1, true)
  end, ("%q"):format(text))
  local shown = self.screen:sub(1, select(2, self.screen:find(text, 1, true)))
  self.screen = self.screen:sub(#shown + 1)
  return shown
end

-- Gives a program that has started time to get into its work.
function Session:pause()
  uv.sleep(300)
  return self
end

function Session:finish()
  self:wait(function()
    return self.status and self.ended
  end, "the end")
  return self.status, self.screen
end

function Session:__close()
  if not self.status then self.process:kill("sigkill") end
  for _, handle in ipairs { self.stdin, self.stdout, self.process } do
    handle:close()
  end
  uv.run("nowait")
end

return function(command)
  local self = setmetatable({ screen = "", stdin = uv.new_pipe(), stdout = uv.new_pipe() }, Session)
  local env = { "PATH=" .. os.getenv("PATH"), "TERM=xterm", "LANG=C.UTF-8", "SHELL=/bin/sh" }
  local args = { "-qec", "exec " .. command, "/dev/null" }
  self.process = assert(
    uv.spawn(
      "script",
      { args = args, env = env, stdio = { self.stdin, self.stdout } },
      function(status)
        self.status = status
      end
    )
  )
  self.stdout:read_start(function(_, data)
    self.screen, self.ended = self.screen .. (data or ""):gsub("\r", ""), not data
  end)
  return self
end
