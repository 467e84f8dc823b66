-- plkit help: what --help prints, or the manual page.

local console = require("plkit.cli.console")
local grammar = require("plkit.cli.grammar")

---@param args table
return function(args)
  local parser, commands = grammar.build()
  if args.topic and not commands[args.topic] then
    error(require("plkit.cli.unknown")(args.topic), 0)
  end
  if args.man then return console.write(require("plkit.cli.manual")(parser)) end
  console.write((commands[args.topic] or parser):get_help(), "\n")
end
