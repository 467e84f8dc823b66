-- Checks a program's types, and runs a program of a typed language.

local core = require("plkit.core")
local evaluate = require("plkit.semantics.evaluate")
local failure = require("plkit.failure")
local guard = require("plkit.guard")
local new_typer = require("plkit.types.typer")
local show = require("plkit.types.show")

local types = {}

local OWN_FILES = debug.getinfo(1, "S").source:match("^(.*)types.init%.lua$") or "?"

-- For each function that has been on the stack, its file if that is not one of ours.
local files = setmetatable({}, { __mode = "k" })

---The line that the innermost rule is at.
---@param J plkit.Typer
---@return string? place nil if it has made its last call, as Lua then drops its frame
function types.rule_line(J)
  for at = 3, 16 do
    local frame = debug.getinfo(at, "fl")
    if not frame or frame.func == J.apply then break end
    if frame.func == J.type and rawequal(select(2, debug.getlocal(at, 3)), J.node) then break end
    if files[frame.func] == nil then
      local info = debug.getinfo(frame.func, "S")
      local is_ours = info.source:sub(1, #OWN_FILES) == OWN_FILES
        and not info.source:find("^languages", #OWN_FILES + 1)
      files[frame.func] = info.what ~= "C" and not is_ours and info.short_src
    end
    if files[frame.func] then return files[frame.func] .. ":" .. frame.currentline end
  end
  return nil
end

---@param J plkit.Typer
---@param raised {mistake: string, line: string?}
---@param context plkit.FailureContext
---@return string
local function word_mistake(J, raised, context)
  local form, problem = J.form, raised.mistake
  if not form then return problem end
  local rules = form.is_tree and J.language.well_formed or J.language.typing
  local rule = form.prove or rules[form.name]
  local info = rule and debug.getinfo(rule, "S")
  local where = raised.line
    or info and info.short_src .. ":" .. info.linedefined
    or J.language.where
  if problem:sub(1, #where + 2) == where .. ": " then problem = problem:sub(#where + 3) end
  local what = form.relation and "`" .. form.relation .. "`" or ("form `%s`"):format(form.name)
  local message = ("%s: in the typing rule of %s: %s"):format(where, what, problem)
  if not (context.text and context.from) then return message end
  local line, column, name = failure.locate(context, context.from)
  return ("%s (checking %s:%d:%d)"):format(message, name or "the program", line, column)
end

---For a message handler: was the error raised by a host's hook, and so by no rule?
---@return boolean
local function is_in_hook()
  for level = 3, 8 do
    local frame = debug.getinfo(level, "n")
    if frame and frame.namewhat == "hook" then return true end
  end
  return false
end

---@param J plkit.Typer
---@param tree plkit.Node
---@return string shown
local function check(J, tree)
  local t, conclude = J:type(J:empty(), tree), J.language.types.conclude
  J.node = tree
  -- Two right checkers may make their unknowns in different orders.
  return show(J.language, J.solution:renumbered(conclude and conclude(J, t) or t))
end

---@param language plkit.Language
---@return boolean stated are its typing rules text?
function types.are_stated(language)
  return language.semantics ~= nil and language.semantics.book.goals.type ~= nil
end

---@param program plkit.Program
---@return plkit.Program the same, of which rules in text are to prove the type
function types.goal_of(program)
  return setmetatable({ goal = "type" }, { __index = program })
end

-- Typing rules in text may prove a judgement for each so many bytes of the run's memory.
local BYTES_PER_JUDGEMENT, DEFAULT_MEMORY = 16, 1 << 30

---@param opts plkit.Options|{judgements: integer} the generator sets a limit of its own
---@return integer
function types.steps(opts)
  return opts.judgements or math.max(opts.memory or 0, DEFAULT_MEMORY) // BYTES_PER_JUDGEMENT
end

---@param J plkit.Typer
---@param goal fun(J: plkit.Typer): any
---@return string
local function prove(J, goal)
  return goal(J) and "holds" or J:fail("this judgement does not hold")
end

---@param program plkit.Program
---@param opts plkit.Options? of which `name` and `memory` count
---@param observer plkit.TypeObserver?
---@return string? type as the course shows it
---@return plkit.Failure?
---@return plkit.Typer
function types.check(program, opts, observer)
  opts = opts or {}
  local language, tree = program.language, program.tree
  if types.are_stated(language) then
    local shown, err = evaluate(
      types.goal_of(program),
      { name = opts.name, memory = opts.memory, steps = types.steps(opts) }
    )
    return shown, err, {}
  end
  local J = new_typer(language, (select(3, core.span(tree))), observer, opts.memory)
  if observer then observer.J = J end
  local function note_line(problem)
    if type(problem) ~= "string" or failure.from_lua(problem) then return problem end
    if is_in_hook() then return failure.new("interrupted", problem) end
    return { mistake = problem, line = types.rule_line(J) }
  end
  local watch = { what = "a typing rule", memory = opts.memory or DEFAULT_MEMORY }
  function watch.progress()
    return J.judgements
  end
  local ran, result = pcall(guard.call, language, watch, function()
    local is_typed, shown =
      xpcall(program.prove and prove or check, note_line, J, program.prove or tree)
    return is_typed and shown or error(shown, 0)
  end)
  if ran then return result, nil, J end

  local raised = failure.from_lua(result) or result
  local context = failure.is(raised) and failure.context(raised) or {}
  context.language, context.text, context.prelude = language, program.text, program.prelude
  context.name, context.tree = opts.name, tree
  if not context.from and J.node and select(3, core.span(J.node)) == J.origin then
    context.from, context.to = core.span(J.node)
  end
  if not failure.is(raised) then
    error(
      type(raised) == "table" and raised.mistake and word_mistake(J, raised, context) or raised,
      0
    )
  end
  raised.from, raised.to = nil, nil
  return nil, failure.place(raised, context), J
end

---@param template string
---@param value string?
---@param shown string
---@return string
local function fill(template, value, shown)
  return (template:gsub("%$(%a+)", { value = value, type = shown }))
end

---What the language gives for a program of this type that has run.
---@param language plkit.Language
---@param shown string
---@param value string?
---@param err plkit.Failure?
---@return string? result
---@return plkit.Failure?
function types.result(language, shown, value, err)
  local settings = language.types
  if not err then return fill(settings.result, value, shown) end
  if not settings.failed or failure.LIMITS[err.kind] then return nil, err end
  return fill(settings.failed, nil, shown)
end

---As semantics/evaluate.lua, after the check.
---@param program plkit.Program
---@param opts plkit.Options checked
---@param as_data boolean?
---@return any value
---@return plkit.Failure?
---@return string? output
function types.run(program, opts, as_data)
  if opts.typecheck == false then return evaluate(program, opts, as_data) end
  local shown, rejection = types.check(program, opts)
  if not shown then return nil, rejection end
  local value, err, output = evaluate(program, opts, as_data)
  if not as_data then
    value, err = types.result(program.language, shown, value, err)
  end
  return value, err, output
end

return types
