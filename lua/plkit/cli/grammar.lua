-- The command line's grammar. Help, shell completion and the manual page all come from it.

local argparse = require("argparse")
local pl = require("plkit")

local grammar = {}

-- The power of two that each suffix of a size stands for.
local UNITS = { [""] = 0, k = 10, m = 20, g = 30 }

---@param least integer
---@return fun(text: string): integer?, string?
local function whole(least)
  return function(text)
    local n = tonumber(text) and math.tointeger(tonumber(text))
    if n and n >= least then return n end
    return nil,
      ("'%s' is not a whole number%s"):format(
        text,
        least >= 0 and " of " .. least .. " or more" or ""
      )
  end
end

---@param text string
---@return integer? bytes
---@return string? problem
local function size(text)
  local number, unit = text:lower():match("^([%d.e]+) ?([kmg]?)i?b?$")
  local bytes = tonumber(number or "") and math.floor(tonumber(number) * 2.0 ^ UNITS[unit])
  return math.type(bytes) == "integer" and bytes or nil,
    ("'%s' is not a size such as 65536, 16M or 2G"):format(text)
end

local LANGUAGE = "A name from `plkit languages`, or the path of a .rules or Lua file."

---Either way names the language, and cli/arguments.lua demands one of them.
---@param command table
local function language(command)
  command:argument("language", LANGUAGE):argname("LANG"):args("?")
  command:option("-l --lang", "Another way to give LANG."):argname("LANG")
end

---@param command table
local function destination(command)
  command:option("-o --output", "Write the result to FILE."):argname("FILE")
end

---@param command table
---@param names string[]
local function formats(command, names)
  command
    :option("--format", "The output format. By default, what -o's extension names, or text.")
    :choices(names)
  command:option("--width", "Fit text to N columns."):argname("N"):convert(whole(20))
end

---@param command table
local function prelude(command)
  command
    :option("--prelude", "Definitions that come first: a text file, or a course's StdLib.scala.")
    :argname("FILE")
end

---@param command table
local function memory(command)
  command
    :option("--memory", "The memory limit, as in 16M. It is 1G by default.")
    :argname("SIZE")
    :convert(size)
end

---@param command table
local function steps(command)
  command:option("--steps", "Stop after N calls."):argname("N"):convert(whole(0))
end

---@param command table
local function cut(command)
  command
    :option("--limit", "Cut after N judgements, 10000 by default.")
    :argname("N")
    :convert(whole(1))
end

---@param command table
local function fold(command)
  command:option("--depth", "Fold the tree below N levels."):argname("N"):convert(whole(1))
end

---@param command table
local function limits(command)
  prelude(command)
  command:flag("--no-typecheck", "Run a typed language without checking types.")
  steps(command)
  memory(command)
  command:flag("--no-memo", "Ignore `memo:` marks.")
  command:option("--evaluator", "What runs the program."):choices { "vm", "rules" }
end

---@param command table
local function program(command)
  command
    :argument("file", "The program. Without it, or for -, standard input.")
    :argname("FILE")
    :args("?")
  command:option("-l --lang", LANGUAGE .. " By default, FILE's extension."):argname("LANG")
  command:option("-e --expr", "The program itself."):argname("SRC")
  destination(command)
end

---@param command table
local function source_only(command)
  program(command)
  prelude(command)
  memory(command)
end

---@param command table
---@param format_names string[]
local function drawing(command, format_names)
  program(command)
  formats(command, format_names)
  cut(command)
  limits(command)
end

---@param command table
---@param count string
local function random(command, count)
  language(command)
  destination(command)
  command:option("--count", count):argname("N"):convert(whole(1))
  command
    :option("--seed", "Which programs; 1 by default.")
    :argname("N")
    :convert(whole(math.mininteger))
end

-- Each command's name, its summary, and what it takes.
local COMMANDS = {
  {
    "run",
    "Print a program's value.",
    function(command)
      program(command)
      command:flag("--json", "Report the value or the error as one JSON object.")
      limits(command)
    end,
  },
  { "type", "Print a program's type.", source_only },
  { "parse", "Print a program's syntax tree.", source_only },
  {
    "derive",
    "Show a program's derivation tree.",
    function(command)
      drawing(command, { "text", "latex", "html", "quiz", "json" })
      command:flag("--types", "Derive its type, and not its value.")
      fold(command)
    end,
  },
  {
    "prove",
    "Derive any judgement, with ? for what it gives.",
    function(command)
      language(command)
      command
        :argument("judgement", "As a rule would write it, or - for standard input.")
        :argname("JUDGEMENT")
        :args("?")
      destination(command)
      formats(command, { "text", "latex", "html", "quiz", "json" })
      cut(command)
      fold(command)
      steps(command)
      memory(command)
    end,
  },
  {
    "step",
    "Show a run one step at a time.",
    function(command)
      drawing(command, { "text", "html", "json" })
    end,
  },
  {
    "describe",
    "Show a language's grammar and rules.",
    function(command)
      language(command)
      destination(command)
      formats(command, { "text", "latex", "html", "rules" })
    end,
  },
  {
    "repl",
    "Read, evaluate and print programs.",
    function(command)
      language(command)
      limits(command)
    end,
  },
  {
    "test",
    "Run a project's Spec.scala, or JSON Lines cases.",
    function(command)
      command
        :argument("files", "Test files, projects' folders, or - for standard input.")
        :argname("FILE|FOLDER")
        :args("+")
      command
        :option(
          "-l --lang",
          LANGUAGE .. " It serves tests that name none. By default, their project's."
        )
        :argname("LANG")
      destination(command)
      command:flag("--tap", "Report in the Test Anything Protocol.")
      command:flag("--any-error", "Ignore the wording of expected errors.")
      limits(command)
    end,
  },
  {
    "gen",
    "Print random programs with their answers, as JSON Lines.",
    function(command)
      random(command, "How many programs; 100 by default.")
    end,
  },
  {
    "check",
    "Find the smallest program that an interpreter gets wrong.",
    function(command)
      random(command, "How many programs; 6000 with --batch, and 1000 without.")
      command
        :option("--cmd", "The interpreter, which reads a program from standard input.")
        :argname("COMMAND")
        :count(1)
      command:flag("--batch", "Start it once, and give it one program a line.")
      command:flag("--errors", "Also compare the kinds of errors.")
      command
        :option("--timeout", "Seconds for one program; 5 by default.")
        :argname("S")
        :convert(tonumber)
      command:flag("--json", "Report as one JSON object.")
    end,
  },
  {
    "languages",
    "List the built-in languages.",
    function(command)
      command:flag(
        "--courses",
        "Group them by course, as on a terminal; a pipe gets a name a line."
      )
      destination(command)
    end,
  },
  {
    "completion",
    "Print a shell's completion script.",
    function(command)
      command:argument("shell", "The shell that will read it."):choices { "bash", "zsh", "fish" }
      destination(command)
    end,
  },
  {
    "help",
    "Show help, on plkit or on one command.",
    function(command)
      command:argument("topic", "The command to explain."):argname("COMMAND"):args("?")
      command:flag("--man", "Print the whole manual page, in roff.")
      destination(command)
    end,
  },
}

local EPILOG = "`plkit FILE` is short for `plkit run FILE`.\n\n"
  .. "The exit status is 0 for success, 1 when the program or a test fails, 2 for wrong usage, "
  .. "and 130 after Ctrl-C."

---@type string[]
grammar.NAMES = {}
for i, entry in ipairs(COMMANDS) do
  grammar.NAMES[i] = entry[1]
end

---Exits with status 2.
---@param command table the parser, or one of its commands
---@param message string
function grammar.refuse(command, message)
  local clean = require("plkit.text.display").clean
  io.stderr:write(("%s\n\nplkit: %s\n"):format(command:get_usage(), clean(message)))
  os.exit(2)
end

---@param only string? the one command to define, as the others would only cost time
---@return table parser
---@return table<string, table> commands by name
function grammar.build(only)
  local parser = argparse("plkit", "The reference interpreter for a programming-languages course.")
  parser:command_target("command"):help_max_width(80):usage_max_width(80):epilog(EPILOG)
  parser:flag("--version", "Print the version and exit."):action(function()
    print("plkit " .. pl.version)
    os.exit(0)
  end)
  parser.error = grammar.refuse
  local commands = {}
  for _, entry in ipairs(COMMANDS) do
    local name, summary, define = table.unpack(entry)
    if not only or name == only then
      commands[name] = parser:command(name, summary)
      define(commands[name])
    end
  end
  return parser, commands
end

---argparse has no public way to look at a definition, so this reads its fields.
---@param command table
---@param name string of an argument, or any spelling of an option
---@return table?
function grammar.element(command, name)
  for _, argument in ipairs(command._arguments) do
    if argument._name == name then return argument end
  end
  for _, option in ipairs(command._options) do
    for _, alias in ipairs(option._aliases) do
      if alias == name then return option end
    end
  end
  return nil
end

return grammar
