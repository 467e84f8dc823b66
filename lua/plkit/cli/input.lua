-- Lines for the REPL: through readline on a terminal that has it, and plainly otherwise. Ctrl-C
-- raises the failure `interrupted` out of either.

local console = require("plkit.cli.console")
local history = require("plkit.cli.history")
local terminal = require("plkit.core").terminal

---@class plkit.Input
---@field read fun(prompt: string): string? nil at the end of input
---@field remember fun(entry: string)
---@field is_waiting fun(): boolean has a terminal sent more already, as in a paste?

---@alias plkit.Completer fun(line: string): string[] the endings for the text before the cursor

local function nothing() end

---@return boolean
local function is_waiting()
  return terminal.has_typeahead(io.stdin)
end

---@return plkit.Input
local function plain_input()
  local function read(prompt)
    console.stdout:write(prompt):flush()
    return (io.stdin:read("l"))
  end
  return { read = read, remember = nothing, is_waiting = is_waiting }
end

local RESTORE_LOCALE = setmetatable({}, {
  __close = function()
    os.setlocale("C", "ctype")
  end,
})

---Lets readline edit a Hangul syllable as one character. Elsewhere the locale must not count, as it
---changes which bytes Lua's patterns take for letters.
---@return table to_close
local function users_locale()
  os.setlocale("", "ctype")
  return RESTORE_LOCALE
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
  local _ <close> = users_locale()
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

---Makes Tab complete, except in a paste or an indentation, where it stands for itself.
---@param readline table
---@param completer plkit.Completer
local function bind_tab(readline, completer)
  readline.set_complete_function(function(text, from, after)
    local line, word = text:sub(1, after - 1), text:sub(from, after - 1)
    readline.set_completion_append_character("")
    if not line:find("%S") or is_waiting() then return { word .. "\t" } end
    local ran, endings = pcall(completer, line) -- an error must not pass through readline
    local matches = {}
    for i, ending in ipairs(ran and endings or {}) do
      matches[i] = word .. ending
    end
    return matches
  end)
end

---@param readline table
---@return fun(entry: string) remember
local function open_history(readline)
  local path, latest = os.getenv("HOME") and os.getenv("HOME") .. "/.plkit_history", nil
  for _, entry in ipairs(path and history.load(path) or {}) do
    readline.add_history(entry)
    latest = entry
  end
  return function(entry)
    if entry == latest then return end
    latest = entry
    readline.add_history(entry)
    if path then history.append(path, entry) end
  end
end

---@param completer plkit.Completer
---@return plkit.Input
return function(completer)
  if not (terminal.is_tty(io.stdin) and terminal.is_tty(console.stdout)) then
    return plain_input()
  end
  local found, readline = pcall(require, "readline")
  if not (found and readline.sigcleanup) then return plain_input() end
  local _ <close> = users_locale()
  readline.set_options { histfile = "", completion = true, auto_add = false }
  bind_tab(readline, completer)
  return {
    read = function(prompt)
      return edit_line(readline, prompt)
    end,
    remember = open_history(readline),
    is_waiting = is_waiting,
  }
end
