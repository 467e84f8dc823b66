-- Lines for the REPL: through readline on a terminal that has it, and plainly otherwise. Ctrl-C
-- raises the failure `interrupted` out of either.

local console = require("plkit.cli.console")
local terminal = require("plkit.core").terminal

---@class plkit.Input
---@field read fun(prompt: string): string? nil at the end of input
---@field remember fun(entry: string)
---@field close fun()

local function nothing() end

---@return plkit.Input
local function plain_input()
  local function read(prompt)
    console.stdout:write(prompt):flush()
    return (io.stdin:read("l"))
  end
  return { read = read, remember = nothing, close = nothing }
end

---A plain call of readline would swallow Ctrl-C, so this feeds it one character at a time.
---
---The rock's handler_remove closes the terminal's stream before readline is done with it, which is
---safe only once a line is complete. So after Ctrl-C the handler stays until the next replaces it.
---@param readline table
---@param prompt string
---@return string?
local function edit_line(readline, prompt)
  local done, line = false, nil
  readline.sigcleanup() -- drops a search or a key sequence that Ctrl-C cut short
  readline.handler_install(prompt, function(entered)
    done, line = true, entered
    readline.handler_remove()
  end)
  while not done do
    if terminal.wait(io.stdin) then readline.read_char() end
  end
  return line
end

---@return plkit.Input
return function()
  if not (terminal.is_tty(io.stdin) and terminal.is_tty(console.stdout)) then
    return plain_input()
  end
  local found, readline = pcall(require, "readline")
  if not (found and readline.sigcleanup) then return plain_input() end
  os.setlocale("", "ctype") -- so that a Hangul syllable is edited as one character
  local history = os.getenv("HOME") and os.getenv("HOME") .. "/.plkit_history" or ""
  readline.set_options { histfile = history, completion = false, auto_add = false }
  return {
    read = function(prompt)
      return edit_line(readline, prompt)
    end,
    remember = readline.add_history,
    close = readline.save_history,
  }
end
