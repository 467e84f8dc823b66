-- plkit repl: reads programs, and prints their trees and values.

local console = require("plkit.cli.console")
local display = require("plkit.text.display")
local entry = require("plkit.cli.entry")
local failure = require("plkit.failure")
local new_input = require("plkit.cli.input")
local paths = require("plkit.cli.paths")
local pl = require("plkit")
local pointer = require("plkit.cli.pointer")
local registry = require("plkit.registry")
local spelling = require("plkit.text.spelling")
local terminal = require("plkit.core").terminal

local HELP = [[
Type a program to run it. If it is incomplete, go on in the next line; an empty
line gives up. Tab completes a word, and Ctrl-C stops a running program.

  :derive PROGRAM   show its derivation tree; alone, that of the last program
  :type PROGRAM     show its type; likewise
  :typing PROGRAM   show the derivation of its type; likewise
  :step PROGRAM     show its run step by step; likewise
  :rules LANG       show its grammar and rules; alone, this language's
  :load FILE        run a file
  :lang LANG        change the language; alone, list the languages
  :help             show this text
  :quit, :q         leave, as does Ctrl-D
]]

local NAME, TREE_COLUMNS = "<repl>", 2000

---@class plkit.Repl
---@field args table
---@field input plkit.Input
---@field lang string as the user named it, so that an edited language file is read again
---@field title string the language's name, for the prompt
---@field last {src: string, name: string}?
---@field lines string[] of the input that is being read
---@field held (string|false)[] pasted lines that are not used yet; false is the end of input
---@field at_prompt boolean?
---@field finished boolean?

---@param self plkit.Repl
---@param lang string
local function set_language(self, lang)
  self.title, self.lang = display.clean(registry.find(lang).name:upper()), lang
end

---Reads the rest of a program.
---@param self plkit.Repl
---@param start string
---@return string
local function complete(self, start)
  local src = entry.complete(self, start)
  entry.remember(self)
  return src
end

---@param self plkit.Repl
---@param src string
---@param name string
local function evaluate(self, src, name)
  local opts = console.run_options(self.args, name)
  local tree = pl.parse(self.lang, src, opts)
  self.last = { src = src, name = name }
  if not opts.prelude then -- whose tree would hide the program's
    console.write("Parsed: ", display.clip(display.clean(tostring(tree)), TREE_COLUMNS), "\n")
  end
  if registry.find(self.lang).is_typed and opts.typecheck then
    console.write("Type: ", pl.typeof(self.lang, tree, opts), "\n")
  end
  console.write("Result: ", pl.run(self.lang, tree, opts), "\n")
end

---@alias plkit.ReplCommand fun(self: plkit.Repl, rest_of_line: string)

local commands = {}

function commands.help()
  console.write(HELP)
end

---@type plkit.ReplCommand
function commands.quit(self)
  self.finished = true
end

commands.q = commands.quit

---@type plkit.ReplCommand
function commands.lang(self, name)
  if name ~= "" then return set_language(self, paths.expand(name)) end
  console.write(console.courses())
end

---@type plkit.ReplCommand
function commands.rules(self, name)
  console.describe(registry.find(name == "" and self.lang or paths.expand(name)), self.args)
end

-- A file whose extension names a language switches to it.
---@type plkit.ReplCommand
function commands.load(self, path)
  if path == "" or path == "-" then error("`:load` needs the path of a file", 0) end
  path = paths.expand(path)
  local src, name = console.read(path)
  local named = registry.built_in_name(path:match("%.([^./]*)$") or "")
  if named and registry.built_in_name(self.lang) then set_language(self, named) end
  evaluate(self, src, name)
end

---The program after a command, or else the last one.
---@param self plkit.Repl
---@param command string
---@param src string
---@return string src
---@return string name
local function program_for(self, command, src)
  if src ~= "" then self.last = { src = complete(self, src), name = NAME } end
  if not self.last then error(("`:%s` needs a program"):format(command), 0) end
  return self.last.src, self.last.name
end

---@type plkit.ReplCommand
function commands.type(self, rest)
  local src, name = program_for(self, "type", rest)
  console.write(pl.typeof(self.lang, src, console.run_options(self.args, name)), "\n")
end

for command, what in pairs { derive = "derive", typing = "derive", step = "step" } do
  commands[command] = function(self, rest)
    local src, name = program_for(self, command, rest)
    local args = setmetatable({ types = command == "typing" or nil }, { __index = self.args })
    console.draw(what, registry.find(self.lang), src, args, name)
  end
end

---@param self plkit.Repl
local function interact(self)
  local line = entry.first_line(self)
  self.finished = not line
  if not line then return console.write("\n") end
  line = line:gsub("^\u{FEFF}", "")
  if not line:find("%S") then return end
  local way_out = terminal.is_tty(io.stdin) and pointer(self, line)
  if way_out and not entry.is_waiting(self) then error(way_out, 0) end
  local name, rest = line:match("^%s*:(%a*)%s*(.*)")
  if not name then return evaluate(self, complete(self, line), NAME) end
  if not commands[name] then
    local near = spelling.nearest(name, spelling.sorted_keys(commands))
    local advice = near and ("did you mean `:%s`?"):format(near) or "try `:help`"
    error(("there is no command `:%s`; %s"):format(name, advice), 0)
  end
  commands[name](self, rest:match(".*%S") or "")
end

---@param self plkit.Repl
---@param problem any
local function complain(self, problem)
  -- After Ctrl-C the cursor is still behind the `^C`. At a prompt, there is nothing more to say.
  local interrupted = failure.is(problem) and problem.kind == "interrupted"
  if interrupted then
    self.held = {}
    console.write("\n")
  end
  if not (interrupted and self.at_prompt) then console.report(problem) end
end

---@param args table
---@return integer status
return function(args)
  local self = { args = args, lines = {}, held = {} }
  set_language(self, args.lang)
  if args.prelude == "-" then error("the REPL's prelude must be a file", 0) end
  console.run_options(args) -- so that a prelude that cannot be read is reported at once
  self.input = new_input(function(line)
    return require("plkit.cli.tab")(self, spelling.sorted_keys(commands), line)
  end)
  if terminal.is_tty(io.stdin) then
    console.write(("plkit %s. Type :help for help, or :q to leave.\n"):format(pl.version))
  end
  while not self.finished do
    local ran, problem = pcall(interact, self)
    while not ran do -- Ctrl-C may also strike while an error is being reported
      if console.is_broken(problem) then error(problem, 0) end
      ran, problem = pcall(complain, self, problem)
    end
    pcall(entry.remember, self) -- a command, or what Ctrl-C cut short
  end
  return 0
end
