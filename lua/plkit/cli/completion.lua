-- plkit completion: argparse's script for a shell, which here also knows the languages' names.

local console = require("plkit.cli.console")
local grammar = require("plkit.cli.grammar")
local registry = require("plkit.registry")

-- The names are choices only here, as LANG may also be a path or have another spelling.
local CHOICES =
  { language = registry.BUILT_IN, ["--lang"] = registry.BUILT_IN, topic = grammar.NAMES }

---argparse completes a positional argument's choices only for zsh, so the others get them here.
---@param parser table
---@param format string for one command, given its name and then its choices
---@return string
local function positional_choices(parser, format)
  local lines = {}
  for _, command in ipairs(parser._commands) do
    local choices = command._arguments[1] and command._arguments[1]._choices
    if choices then
      table.insert(lines, format:format(command._name, table.concat(choices, " ")))
    end
  end
  return table.concat(lines)
end

local scripts = {}

---@param parser table
---@return string
function scripts.bash(parser)
  local positional = positional_choices(
    parser,
    '    [[ "$cmd" = %s ]] && COMPREPLY=($(compgen -W "%s" -- "$cur"))\n'
  )
  local script = parser:get_bash_complete():gsub('    if %[%[ "$cur" = %-%*', positional .. "\n%0")
  -- With no reply bash completes paths by itself, and gets spaces and folders right.
  return (script:gsub('%$%(compgen %-f %-%- "$cur"%)', ""))
end

---@param parser table
---@return string
function scripts.zsh(parser)
  return parser:get_zsh_complete()
end

---@param parser table
---@return string
function scripts.fish(parser)
  local format = "complete -c plkit -n '__fish_plkit_using_command %s' -a '%s'\n"
  return parser:get_fish_complete() .. "\n" .. positional_choices(parser, format)
end

---@param args table
return function(args)
  local parser, commands = grammar.build()
  for _, command in pairs(commands) do
    for name, choices in pairs(CHOICES) do
      local element = grammar.element(command, name)
      if element then element:choices(choices) end
    end
  end
  console.write(scripts[args.shell](parser))
end
