-- Points a user who types `exit` or `help` into the REPL to the command that does that.

local console = require("plkit.cli.console")
local failure = require("plkit.failure")
local pl = require("plkit")

local LEAVE, HELP = "type :q to leave, or :help for help", "type :help for help, or :q to leave"

-- stylua: ignore
local POINTERS = {
  exit = LEAVE, quit = LEAVE, q = LEAVE, bye = LEAVE, logout = LEAVE,
  help = HELP, h = HELP, ["?"] = HELP,
}

-- A typed language gives the first as the detail of a type error.
local MEANINGLESS = { "free identifier", "undefined function", "syntax error" }

local TRIAL_STEPS = 1000

---@param repl plkit.Repl
---@param line string
---@return string? pointer unless the line is any other text, or means something in the language
return function(repl, line)
  local word = line:lower():match("^%s*[.\\/#]?([%a?]+)[%s();]*$")
  if not POINTERS[word] then return nil end
  local opts = console.run_options(repl.args)
  opts.steps, opts.output = TRIAL_STEPS, nil
  local ran, problem = pcall(pl.run, repl.lang, line, opts)
  if ran or not failure.is(problem) or problem.name then return nil end -- a name is the prelude's
  for _, complaint in ipairs(MEANINGLESS) do
    if problem.message:find(complaint, 1, true) then
      return ("`%s` means nothing here; %s"):format(word, POINTERS[word])
    end
  end
  return nil
end
