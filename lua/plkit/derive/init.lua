-- Derivations, steps and descriptions of languages, as data or in one of the formats.

local evaluation = require("plkit.derive.evaluation")
local figure = require("plkit.derive.figure")
local options = require("plkit.options")
local program = require("plkit.program")
local steps = require("plkit.derive.steps")
local trace = require("plkit.semantics.trace")

local derive = {}

derive.DEFAULT_LIMIT = 10000

-- Each format's module, which is loaded when it is first wanted.
local FORMATS = {
  text = function()
    return require("plkit.derive.text")
  end,
  latex = function()
    return require("plkit.derive.latex")
  end,
  html = function()
    return require("plkit.derive.html")
  end,
  quiz = function()
    return { derivation = require("plkit.derive.html.quiz") }
  end,
  json = function()
    return require("plkit.derive.json")
  end,
}

-- The same for a language's description.
local DESCRIPTION_FORMATS = {
  text = function()
    return require("plkit.derive.description.text")
  end,
  latex = function()
    return require("plkit.derive.description.latex")
  end,
  html = function()
    return require("plkit.derive.html.description")
  end,
}

---@class plkit.DescribeOptions
---@field format "text"|"latex"|"html"|nil text by default
---@field width integer? of the text format
---@field color boolean? in the text format

---@class plkit.DeriveOptions: plkit.Options
---@field limit integer? the most judgements to keep
---@field types boolean? derive the type, and not the value
---@field depth integer? levels of a derivation to show
---@field format "text"|"latex"|"html"|"quiz"|"json"|nil
---@field width integer? of text, or of a page's proof trees, in characters
---@field color boolean? in the text format

---@param own table<string, plkit.OptionCheck>
---@return table<string, plkit.OptionCheck>
local function known_options(own)
  own.limit, own.width, own.color = options.count(1), options.count(20), options.of_type("boolean")
  return options.run_and(own)
end

local DERIVE = known_options {
  format = options.one_of("text", "latex", "html", "quiz", "json"),
  depth = options.count(1),
  types = options.of_type("boolean"),
}
local PROVE = known_options { format = DERIVE.format, depth = DERIVE.depth }
local STEP = known_options { format = options.one_of("text", "html", "json") }
local DESCRIBE = {
  format = options.one_of("text", "latex", "html", "rules"),
  width = options.count(20),
  color = options.of_type("boolean"),
}

---@param language plkit.Language
---@param src plkit.Src
---@param opts table?
---@param known table<string, plkit.OptionCheck>
---@return plkit.Program
---@return plkit.DeriveOptions
local function load(language, src, opts, known)
  opts = options.check(opts, known)
  opts.limit = opts.limit or derive.DEFAULT_LIMIT
  if opts.types then program.demand_types(language) end
  return program.load(language, src, opts), opts
end

---As in pl.run, an ill-typed program does not run.
---@param loaded plkit.Program
---@param opts plkit.DeriveOptions
---@return plkit.Trace? trace
---@return plkit.Failure? err that ends the run, or keeps it from starting
local function run(loaded, opts)
  local types = loaded.language.is_typed and opts.typecheck ~= false and require("plkit.types")
  local shown, err
  if types then
    shown, err = types.check(loaded, opts)
    if not shown then return nil, err end
  end
  local traced = trace(loaded, opts)
  local root = traced.judgements[1]
  if not (types and (root.text or traced.error)) then return traced, traced.error end
  root.text, err = types.result(loaded.language, shown, root.text, traced.error)
  return traced, err
end

---@param language plkit.Language
---@param src plkit.Src
---@param given plkit.DeriveOptions?
---@return plkit.Derivation|string
---@return plkit.Failure?
function derive.derive(language, src, given)
  local loaded, opts = load(language, src, given, DERIVE)
  local traced, err
  if not opts.types then
    traced, err = run(loaded, opts)
  end
  local drawing
  if traced then
    drawing = evaluation.figure(traced, opts)
    drawing.error = err
  elseif require("plkit.types").are_stated(language) then
    local typing = require("plkit.types").goal_of(loaded)
    drawing = evaluation.figure(trace(typing, opts), opts, true)
  else -- its type was asked for, or it is ill typed and did not run
    drawing = evaluation.figure(require("plkit.derive.typing")(loaded, opts), opts, true)
  end
  local render = opts.format and FORMATS[opts.format]().derivation or figure.plain
  return render(drawing, opts), drawing.error
end

---@param language plkit.Language
---@param src plkit.Src
---@param given plkit.DeriveOptions?
---@return plkit.Step[]|string
---@return plkit.Failure?
function derive.step(language, src, given)
  local loaded, opts = load(language, src, given, STEP)
  local traced, err = run(loaded, opts)
  if not traced then error(err) end
  local render = opts.format and FORMATS[opts.format]().steps or steps.plain
  local root = traced.judgements[1]
  local reductions = (language.machine or root.stated and root.stated.steps)
    and require("plkit.derive.reductions")
  local stepping = reductions and reductions(traced, opts) or steps.of(traced)
  return render(stepping, opts), err
end

---The derivation of any judgement, which is written with `?` for what it gives.
---@param language plkit.Language
---@param judgement string
---@param given plkit.DeriveOptions?
---@return plkit.Derivation|string
---@return plkit.Failure? why it does not hold
function derive.prove(language, judgement, given)
  local opts = options.check(given, PROVE)
  local typed = require("plkit.derive.goal").program_to_type(language, judgement)
  if typed then
    opts.types = true
    return derive.derive(language, typed, opts)
  end
  opts.limit = opts.limit or derive.DEFAULT_LIMIT
  local goal = require("plkit.derive.goal").read(language, judgement, opts)
  local traced = goal.prove and require("plkit.derive.typing")(goal, opts) or trace(goal, opts)
  local drawing = evaluation.figure(traced, opts, goal.prove ~= nil)
  local render = opts.format and FORMATS[opts.format]().derivation or figure.plain
  return render(drawing, opts), drawing.error
end

---A language's grammar and rules, as a handout gives them.
---@param language plkit.Language
---@param given plkit.DescribeOptions?
---@return string
function derive.describe(language, given)
  local opts = options.check(given, DESCRIBE)
  if opts.format == "rules" then return require("plkit.describe.rule-file")(language) end
  local render = DESCRIPTION_FORMATS[opts.format or "text"]()
  return render(require("plkit.describe")(language), opts)
end

return derive
