-- Decides which lines make up one input to the REPL. Lines that are already waiting on a terminal
-- were pasted, and are read as a file would be.

local console = require("plkit.cli.console")
local display = require("plkit.text.display")
local failure = require("plkit.failure")
local program = require("plkit.program")
local registry = require("plkit.registry")

local entry = {}

---@param repl plkit.Repl
---@param prompt string
---@return string?
local function read_line(repl, prompt)
  repl.at_prompt = true
  local line = repl.input.read(prompt)
  repl.at_prompt = false
  return line
end

---@param repl plkit.Repl
---@param prompt string
---@return string?
local function next_line(repl, prompt)
  if #repl.held == 0 then return read_line(repl, prompt) end
  return table.remove(repl.held, 1) or nil
end

---@param repl plkit.Repl
---@param src string
---@return "whole"|"incomplete"|"wrong"
local function judge(repl, src)
  local language, opts = registry.find(repl.lang), console.run_options(repl.args)
  local ran, result = pcall(program.status, language, src, opts)
  local problem = not ran and (failure.from_lua(result) or result)
  if failure.is(problem) and failure.is_fatal(problem) then error(problem) end
  return ran and result or "wrong"
end

---Holds the lines that are waiting, as far as a command or the end of input.
---@param repl plkit.Repl
---@param prompt string
---@return integer count of the held lines before that
local function hold_paste(repl, prompt)
  local held, count = repl.held, 0
  while true do
    if count == #held and repl.input.is_waiting() then
      held[count + 1] = read_line(repl, prompt) or false
    end
    local line = held[count + 1]
    if not line or line:find("^%s*:%a") then return count end
    count = count + 1
  end
end

---How many held lines belong to a program: all, unless it is whole before a line that cannot go on
---with it. So a mistake gives one error, and not one a line. A wrong text stays wrong however it
---goes on, which allows a bisection.
---@param repl plkit.Repl
---@param src string
---@param count integer
---@return integer
local function belonging(repl, src, count)
  local function judge_with(n)
    return judge(repl, table.concat({ src, table.unpack(repl.held, 1, n) }, "\n"))
  end
  if count == 0 or judge_with(count) ~= "wrong" then return count end
  local good, wrong = 0, count
  while wrong - good > 1 do
    local middle = (good + wrong) // 2
    if judge_with(middle) == "wrong" then
      wrong = middle
    else
      good = middle
    end
  end
  return judge_with(good) == "whole" and good or count
end

---Is more input there already?
---@param repl plkit.Repl
---@return boolean
function entry.is_waiting(repl)
  return #repl.held > 0 or repl.input.is_waiting()
end

---Starts an input.
---@param repl plkit.Repl
---@return string? line nil at the end of input
function entry.first_line(repl)
  local line = next_line(repl, repl.title .. "> ")
  repl.lines = { line }
  return line
end

---Reads on while a paste goes on with the text, or it is only the start of a program.
---@param repl plkit.Repl
---@param src string
---@return string
function entry.complete(repl, src)
  local prompt = ("."):rep(display.width(repl.title)) .. "> "
  local function add(line)
    src = src .. "\n" .. line
    table.insert(repl.lines, line)
  end
  while true do
    local count = hold_paste(repl, prompt)
    if count > 0 and not repl.held[count]:find("%S") then count = count - 1 end -- it may give up
    for _ = 1, belonging(repl, src, count) do
      add(next_line(repl, prompt))
    end
    if judge(repl, src) ~= "incomplete" then return src end
    local line = next_line(repl, prompt)
    repl.finished = not line or line:find("^%s*:q%a*%s*$") ~= nil
    if repl.finished or not (line:find("%S") or entry.is_waiting(repl)) then return src end
    add(line)
  end
end

---Puts the input into the history as one entry, however far it got.
---@param repl plkit.Repl
function entry.remember(repl)
  local text = table.concat(repl.lines, "\n"):match("^.*%S")
  repl.lines = {}
  if text then repl.input.remember(text) end
end

return entry
