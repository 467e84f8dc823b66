-- What a command's output and exit status mean. docs/adapters.md describes the protocol.

local Child = require("plkit.check.child")
local transcript = require("plkit.check.transcript")

local protocol = {}

---@param line string from a batch process
---@return plkit.Answer
function protocol.read_line(line)
  local message = line:match("^%s*error%f[%W]:?(.*)")
  if message then return { error = message } end
  local cause = line:match("^%s*crash%f[%W]:?%s*(.*)")
  if cause then return { trouble = cause == "" and "crash" or "crash: " .. cause } end
  return { value = line }
end

---@param child plkit.Child
---@param how string
---@return plkit.Answer
local function crash(child, how)
  local words = transcript.summary(child.errors)
  return { trouble = "crash: " .. how .. (words == "" and "" or ": " .. words) }
end

---@param child plkit.Child
---@param seconds number how long it was given
---@return plkit.Answer? trouble unless it has exited of its own accord
local function abnormal_end(child, seconds)
  if child.flooded then
    return { trouble = ("flood: more than %d MiB of output"):format(Child.MAX_OUTPUT >> 20) }
  end
  if not child.status then return { trouble = ("hang: no answer in %.3g s"):format(seconds) } end
  local signal = child:fatal_signal()
  return signal and crash(child, "killed by " .. signal) or nil
end

---Takes the next line out of a batch process's output.
---@param child plkit.Child
---@return string?
function protocol.take_line(child)
  local ending = child.output:find("\n", 1, true)
  if not ending and child:is_done() and not child.flooded and child.output ~= "" then
    ending = #child.output + 1
  end
  if not ending then return nil end
  local line = child.output:sub(1, ending - 1)
  child.output = child.output:sub(ending + 1)
  return line
end

---@param child plkit.Child a batch process that gave no line
---@param seconds number
---@return plkit.Answer
function protocol.missing_line(child, seconds)
  return abnormal_end(child, seconds)
    or crash(child, ("exit status %d without an answer"):format(child.status))
end

---@param child plkit.Child a process that was given one program
---@param seconds number
---@return plkit.Answer
function protocol.read_process(child, seconds)
  local trouble = abnormal_end(child, seconds)
  if trouble then return trouble end
  if child.status == 0 then return { value = child.output } end
  local lines = transcript.lines(child.output)
  local last = protocol.read_line(lines[#lines] or "")
  return last.trouble and last or { error = child.output .. child.errors }
end

return protocol
