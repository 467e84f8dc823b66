-- The plkit command. Each subcommand takes the parsed arguments and returns the exit status, or
-- nothing for 0.

local capture_printing = require("plkit.cli.capture")
local console = require("plkit.cli.console")
local parse_arguments = require("plkit.cli.arguments")
local pl = require("plkit")
local terminal = require("plkit.core").terminal
local registry = require("plkit.registry")

local cli = {}

local ONE_PROGRAM = "give one program: a FILE, - for standard input, or -e SRC"

---@param args table
---@return plkit.Language
---@return string src
---@return string name
local function read_program(args)
  local is_piped = not (args.file or args.expr or terminal.is_tty(io.stdin))
  if (args.file == nil) == (args.expr == nil) and not is_piped then error(ONE_PROGRAM, 0) end
  local lang = args.lang
    or args.file and registry.built_in_name(args.file:match("%.([^./]*)$") or "")
  if not lang then
    local advice = "name the language with -l LANG"
    if not args.file or args.file == "-" then error(advice, 0) end
    error(("the extension of %s names no language; %s"):format(args.file, advice), 0)
  end
  if args.expr then return registry.find(lang), args.expr, "<expr>" end
  local language, path = registry.find(lang), args.file or "-"
  if path == "-" and args.prelude == "-" then
    error("standard input cannot hold both the prelude and the program", 0)
  end
  local src, name = console.read(path)
  if is_piped and src == "" then error(ONE_PROGRAM, 0) end
  return language, src, name
end

local commands = {}

---@param args table
function commands.run(args)
  local lang, src, name = read_program(args)
  local opts = console.run_options(args, name)
  if args.json then return require("plkit.cli.run-json")(lang, src, opts) end
  console.write((pl.run(lang, src, opts)), "\n")
end

---@param args table
function commands.parse(args)
  local lang, src, name = read_program(args)
  console.write(tostring(pl.parse(lang, src, console.run_options(args, name))), "\n")
end

---@param args table
function commands.type(args)
  local lang, src, name = read_program(args)
  console.write(pl.typeof(lang, src, console.run_options(args, name)), "\n")
end

---@param args table
function commands.derive(args)
  local lang, src, name = read_program(args)
  console.draw(args.command, lang, src, args, name)
end

commands.step = commands.derive

---@param args table
function commands.prove(args)
  local judgement, name = args.judgement, "<judgement>"
  if judgement == "-" then
    judgement, name = console.read("-")
  end
  console.draw("prove", registry.find(args.lang), judgement, args, name)
end

---@param args table
function commands.describe(args)
  console.describe(registry.find(args.lang), args)
end

---@param args table
function commands.gen(args)
  local write = require("plkit.cases.jsonl").write
  local opts = { seed = args.seed, count = args.count }
  local mistake = require("plkit.generate").each(args.lang, opts, function(case)
    console.write(write(case), "\n")
  end)
  if mistake then
    console.warn("some programs are left out, as a rule has a mistake: " .. mistake)
  end
end

---@param args table
function commands.languages(args)
  if args.courses or terminal.is_tty(console.stdout) then
    return console.write(console.courses())
  end
  console.write(table.concat(pl.languages(), "\n"), "\n")
end

---@param words string[]
---@return integer? status
local function perform(words)
  local args = parse_arguments(words)
  local destination = args.output and args.output ~= "-" and console.redirect(args.output)
  if destination and args.lang and not registry.built_in_name(args.lang) then
    destination:protect(args.lang)
  end
  capture_printing()
  terminal.catch_interrupts(args.command ~= "repl")
  local status = (commands[args.command] or require("plkit.cli." .. args.command))(args)
  if destination then destination:finish() end
  return status
end

---@param words string[]
---@return integer status
function cli.main(words)
  local ran, status = pcall(perform, words)
  return ran and (status or 0) or console.report(status)
end

return cli
