-- What all commands share: reading files, the run's options, colour, and reporting failures.

local failure = require("plkit.failure")
local source = require("plkit.text.source")
local terminal = require("plkit.core").terminal

local console = {}

local EXIT_FAILURE, EXIT_USAGE, EXIT_INTERRUPTED = 1, 2, 130

-- Once cli/capture.lua has done its work, this is the only way to standard output.
-- With -o, it is a plkit.Destination.
console.stdout = io.stdout

---@type plkit.Destination?
local destination = nil

---Sends all results to a file.
---@param path string
---@return plkit.Destination
function console.redirect(path)
  destination = require("plkit.cli.destination")(path)
  console.stdout = destination
  return destination
end

---An error of the command's own, after which it cannot go on.
local Broken = {
  __tostring = function(self)
    return self.message
  end,
}

---@param problem any
---@return boolean
function console.is_broken(problem)
  return getmetatable(problem) == Broken
end

---@param written any
---@param problem string?
local function check_written(written, problem)
  if written then return end
  error(setmetatable({ message = "cannot write the output: " .. problem }, Broken))
end

---Writes a program's output. A terminal shows it at once, and a file or a pipe gets it in blocks.
---@param text string
local function emit(text)
  check_written(console.stdout:write(text))
end

---@param stream file*
---@return boolean
function console.has_color(stream)
  return terminal.is_tty(stream)
    and (os.getenv("NO_COLOR") or "") == ""
    and os.getenv("TERM") ~= "dumb"
end

---@param path string or "-"
---@return string bytes
---@return string name
function console.read(path)
  if destination then destination:protect(path) end
  local text, problem
  if path == "-" then
    text, problem = source.read(io.stdin)
  else
    text, problem = source.read_file(path)
  end
  return text or error(problem, 0), path == "-" and "<stdin>" or path
end

---@param ... string
function console.write(...)
  check_written(console.stdout:write(...))
  check_written(console.stdout:flush())
end

---@param args table
---@param name string?
---@return plkit.Options
function console.run_options(args, name)
  local prelude, prelude_name
  if args.prelude then
    prelude, prelude_name = console.read(args.prelude)
  end
  return {
    prelude = prelude,
    prelude_name = prelude_name,
    typecheck = not args.no_typecheck,
    steps = args.steps,
    memory = args.memory,
    memo = not args.no_memo,
    evaluator = args.evaluator,
    name = name,
    output = emit,
  }
end

---@param args table
---@return {format: string, width: integer?, color: boolean}
local function appearance(args)
  local columns = terminal.columns(console.stdout)
  if not (columns or destination) then
    columns = math.tointeger(tonumber(os.getenv("COLUMNS") or ""))
  end
  local format, width = args.format or "text", args.width
  if not width and format == "text" and columns then width = math.max(columns, 20) end
  return { format = format, width = width, color = console.has_color(console.stdout) }
end

---Prints a language's grammar and rules.
---@param language plkit.Language
---@param args table
function console.describe(language, args)
  console.write((require("plkit.derive").describe(language, appearance(args))))
end

---Prints a derivation or a run's steps, and then raises the program's failure if it has one.
---@param what "derive"|"step"|"prove"
---@param language plkit.Language
---@param src string
---@param args table
---@param name string
function console.draw(what, language, src, args, name)
  local opts = console.run_options(args, name)
  opts.output = nil -- it is part of what is drawn
  opts.limit, opts.depth, opts.types = args.limit, args.depth, args.types
  for key, value in pairs(appearance(args)) do
    opts[key] = value
  end
  local text, err = require("plkit.derive")[what](language, src, opts)
  console.write(text)
  if err then error(err) end
end

---The built-in languages, by course.
---@return string
function console.courses()
  local lines = {}
  for _, course in ipairs(require("plkit.registry").COURSES) do
    table.insert(lines, ("%s (docs/%s)"):format(course.title, course.page))
    for i, name in ipairs(course) do
      if i == 1 or #lines[#lines] + #name > 76 then table.insert(lines, " ") end
      lines[#lines] = lines[#lines] .. " " .. name
    end
  end
  return table.concat(lines, "\n") .. "\n"
end

---@param text string
function console.warn(text)
  io.stderr:write("plkit: ", require("plkit.text.display").clean(text), "\n")
end

---Prints any error, and never a traceback.
---@param problem any
---@return integer status for the process to exit with
function console.report(problem)
  problem = failure.from_lua(problem) or problem
  console.stdout:flush() -- the output came first
  if not failure.is(problem) then
    console.warn(tostring(problem))
    return EXIT_USAGE
  end
  io.stderr:write(require("plkit.diagnostic").render(problem, console.has_color(io.stderr)))
  return problem.kind == "interrupted" and EXIT_INTERRUPTED or EXIT_FAILURE
end

return console
