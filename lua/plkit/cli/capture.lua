-- Keeps what a language file prints out of the command's own output, which may be JSON. While a
-- program runs, printing is that program's output. At any other time it goes to stderr.

local output = require("plkit.output")

---@param text string
local function write(text)
  if output.is_open() then
    output.emit(text)
  else
    io.stderr:write(text)
  end
end

local stream = {}

---@param ... string|number
---@return table
function stream:write(...)
  write(table.concat { ... })
  return self
end

function stream:flush()
  return self
end

stream.setvbuf = stream.flush

-- Only the command may do this, as it changes Lua's globals.
-- luacheck: globals print io.write io.stdout
return function()
  io.output(io.stderr)
  io.stdout = stream
  function io.write(...)
    return io.output() == io.stderr and stream:write(...) or io.output():write(...)
  end
  function print(...)
    local texts = {}
    for i = 1, select("#", ...) do
      texts[i] = tostring((select(i, ...)))
    end
    write(table.concat(texts, "\t") .. "\n")
  end
end
