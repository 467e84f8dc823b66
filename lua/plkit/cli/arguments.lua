-- The command line's grammar.

local argparse = require("argparse")
local pl = require("plkit")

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

local LANGUAGE = "A name from `plkit languages`, or the path of a Lua file."

---@param command table
local function prelude(command)
  command
    :option("--prelude", "Definitions that come first: a text file, or a course's StdLib.scala.")
    :argname("FILE")
end

---@param command table
local function limits(command)
  prelude(command)
  command:flag("--no-typecheck", "Run a typed language without checking types.")
  command:option("--steps", "Stop after N calls."):argname("N"):convert(whole(0))
  command
    :option("--memory", "The memory limit, as in 16M. It is 1G by default.")
    :argname("SIZE")
    :convert(size)
  command:flag("--no-memo", "Ignore `memo:` marks.")
  command:option("--evaluator", "What runs the program."):choices { "vm", "rules" }
end

---@param command table
local function program(command)
  command:argument("file", "The program, or - for standard input."):argname("FILE"):args("?")
  command:option("-l --lang", LANGUAGE .. " By default, FILE's extension."):argname("LANG")
  command:option("-e --expr", "The program itself."):argname("SRC")
end

---@param command table
local function source_only(command)
  program(command)
  prelude(command)
end

---@param command table
---@param formats string[]
local function drawing(command, formats)
  program(command)
  command:option("--format", "The output format.", "text"):choices(formats)
  command
    :option("--limit", "Cut after N judgements, 10000 by default.")
    :argname("N")
    :convert(whole(1))
  command:option("--width", "Fit text to N columns."):argname("N"):convert(whole(20))
  limits(command)
end

---@param command table
---@param count string
local function random(command, count)
  command:argument("lang", LANGUAGE):argname("LANG")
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
      limits(command)
    end,
  },
  { "type", "Print a program's type.", source_only },
  { "parse", "Print a program's syntax tree.", source_only },
  {
    "derive",
    "Show a program's derivation tree.",
    function(command)
      drawing(command, { "text", "latex", "html", "json" })
      command:flag("--types", "Derive its type, and not its value.")
      command:option("--depth", "Fold the tree below N levels."):argname("N"):convert(whole(1))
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
    "repl",
    "Read, evaluate and print programs.",
    function(command)
      command:argument("lang", LANGUAGE):argname("LANG")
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
    end,
  },
}

-- argparse would take a value that starts with "-", such as the program `-1`, for an option.
local ANY_VALUE =
  { ["-e"] = "--expr", ["--expr"] = "--expr", ["--seed"] = "--seed", ["--cmd"] = "--cmd" }

---@param words string[]
---@return string[]
local function attach_values(words)
  local joined, i = {}, 1
  while words[i] do
    local option = words[i + 1] and ANY_VALUE[words[i]]
    joined[#joined + 1], i =
      option and option .. "=" .. words[i + 1] or words[i], i + (option and 2 or 1)
  end
  return joined
end

---Exits after --help and --version, and with status 2 after wrong usage.
---@param words string[]
---@return table
return function(words)
  local parser = argparse("plkit", "The reference interpreter for a programming-languages course.")
  parser:command_target("command"):help_max_width(80):usage_max_width(80)
  parser:flag("--version", "Print the version and exit."):action(function()
    print("plkit " .. pl.version)
    os.exit(0)
  end)
  for _, entry in ipairs(COMMANDS) do
    local command = parser:command(entry[1], entry[2])
    if entry[1] == words[1] then entry[3](command) end -- the others would only cost time
  end
  function parser.error(command, message)
    io.stderr:write(("%s\n\nplkit: %s\n"):format(command:get_usage(), message))
    os.exit(2)
  end
  return parser:parse(attach_values(words))
end
