-- Derivations and steps, as data or in one of the formats.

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
  json = function()
    return require("plkit.derive.json")
  end,
}

---@class plkit.DeriveOptions: plkit.Options
---@field limit integer? the most judgements to keep
---@field depth integer? levels of a derivation to show
---@field format "text"|"latex"|"html"|"json"|nil
---@field width integer? of the text format
---@field color boolean? in the text format

---@param own table<string, plkit.OptionCheck>
---@return table<string, plkit.OptionCheck>
local function known_options(own)
  own.limit, own.width, own.color = options.count(1), options.count(20), options.of_type("boolean")
  return options.run_and(own)
end

local DERIVE = known_options {
  format = options.one_of("text", "latex", "html", "json"),
  depth = options.count(1),
}
local STEP = known_options { format = options.one_of("text", "html", "json") }

---@param language plkit.Language
---@param src plkit.Src
---@param opts table?
---@param known table<string, plkit.OptionCheck>
---@return plkit.Trace
---@return plkit.DeriveOptions
local function run(language, src, opts, known)
  opts = options.check(opts, known)
  opts.limit = opts.limit or derive.DEFAULT_LIMIT
  return trace(program.load(language, src, opts.name), opts), opts
end

---@param language plkit.Language
---@param src plkit.Src
---@param given plkit.DeriveOptions?
---@return plkit.Derivation|string
---@return plkit.Failure?
function derive.derive(language, src, given)
  local traced, opts = run(language, src, given, DERIVE)
  local render = opts.format and FORMATS[opts.format]().derivation or figure.plain
  return render(evaluation.figure(traced, opts.depth), opts), traced.error
end

---@param language plkit.Language
---@param src plkit.Src
---@param given plkit.DeriveOptions?
---@return plkit.Step[]|string
---@return plkit.Failure?
function derive.step(language, src, given)
  local traced, opts = run(language, src, given, STEP)
  local render = opts.format and FORMATS[opts.format]().steps or steps.plain
  return render(steps.of(traced), opts), traced.error
end

return derive
