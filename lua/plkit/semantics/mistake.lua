-- Words a Lua error in a rule for the author of its language.

local core = require("plkit.core")
local failure = require("plkit.failure")

local OWN_FILES = debug.getinfo(1, "S").source:match("^(.*)semantics.mistake%.lua$")

---The innermost line of the author's code that the rule's coroutine was at.
---@param thread thread
---@return string?
local function innermost_line(thread)
  for level = 0, math.huge do
    local frame = debug.getinfo(thread, level, "Sl")
    if not frame then return nil end
    local is_ours = OWN_FILES and frame.source:sub(1, #OWN_FILES) == OWN_FILES
    if frame.currentline > 0 and not is_ours then
      return frame.short_src .. ":" .. frame.currentline
    end
  end
end

---Lua drops the frame of a function that ends with a call of another, and the line goes with it.
---This `J` has methods in C, whose callers keep their frames.
---@return plkit.Judge
local function careful_judge()
  local J, careful = require("plkit.semantics.judgement"), {}
  for name, method in pairs(J) do
    careful[name] = core.judge.framed(method)
  end
  return setmetatable(careful, getmetatable(J))
end

---@param raw table as core.evaluate gives it
---@param context plkit.FailureContext
---@param rerun fun(judge: plkit.Judge): table? runs the program again, and gives its raw failure
---@return string
return function(raw, context, rerun)
  if not raw.form.eval then
    local format = "form `%s` has its rules in another language's text, so %s cannot run it"
    return format:format(raw.form.name, context.language.name)
  end
  local problem = raw.during == "yield" and "a rule cannot yield" or tostring(raw.cause)
  local where, part = innermost_line(raw.thread), "the rule"
  local again = not where and rerun(careful_judge())
  if again and again.thread and again.node == raw.node then where = innermost_line(again.thread) end
  if where and problem:sub(1, #where + 2) == where .. ": " then
    problem = problem:sub(#where + 3)
  end
  if not where then -- the rule has returned
    local rule = debug.getinfo(raw.form.eval, "S")
    where = rule.linedefined > 0 and rule.short_src .. ":" .. rule.linedefined or raw.form.where
    part = "the result of the rule"
  end
  local message = ("%s: in %s of form `%s`: %s"):format(where, part, raw.form.name, problem)
  if not (context.text and context.from) then return message end
  local line, column, name = failure.locate(context, context.from)
  return ("%s (running %s:%d:%d)"):format(message, name or "the program", line, column)
end
