-- plkit's public API. docs/api.md describes it. What a plain run does not need is loaded on
-- first use, to keep start-up short.

local core = require("plkit.core")
local failure = require("plkit.failure")
local kit = require("plkit.kit")
local options = require("plkit.options")
local program = require("plkit.program")
local registry = require("plkit.registry")

local pl = { version = "0.1.0", ast = kit.ast, kit = kit, language = registry.define }

---@alias plkit.Lang string|plkit.Language a name, the path of a language file, or a language
---@alias plkit.Src string|plkit.Node

---@param ran boolean
---@param ... any its results, or its error
---@return any ...
local function settle(ran, ...)
  if ran then return ... end
  error(failure.from_lua((...)) or ..., 0)
end

---Makes Ctrl-C and a lack of memory raise failures, wherever in the function they strike.
---@generic F: function
---@param body F
---@return F
local function guarded(body)
  return function(...)
    return settle(pcall(body, ...))
  end
end

---Runs a program, and gives its value as the course shows it, then its output if it has any.
---@type fun(lang: plkit.Lang, src: plkit.Src, opts: plkit.Options?): string, string?
pl.run = guarded(function(lang, src, opts)
  return program.run(registry.find(lang), src, options.check(opts, options.RUN))
end)

---Runs a program, and gives its value as Lua data.
---@type fun(lang: plkit.Lang, src: plkit.Src, opts: plkit.Options?): any
pl.eval = guarded(function(lang, src, opts)
  return program.run(registry.find(lang), src, options.check(opts, options.RUN), true)
end)

---A program's type, as the course shows it.
---@type fun(lang: plkit.Lang, src: plkit.Src, opts: plkit.Options?): string
pl.typeof = guarded(function(lang, src, opts)
  return program.typeof(registry.find(lang), src, options.check(opts, options.RUN))
end)

---@type fun(lang: plkit.Lang, src: plkit.Src, opts: plkit.Options?): plkit.Node
pl.parse = guarded(function(lang, src, opts)
  return program.parse(registry.find(lang), src, options.check(opts, options.RUN))
end)

---Writes a program in the language's own syntax.
---@type fun(lang: plkit.Lang, src: plkit.Src): string
pl.unparse = guarded(function(lang, src)
  lang = registry.find(lang)
  local tree = core.is_node(src) and src or program.load(lang, src).tree
  return require("plkit.syntax.writer")(lang, tree)
end)

---@return string[] names of the built-in languages, sorted
function pl.languages()
  return { table.unpack(registry.BUILT_IN) }
end

---The derivation tree of a program, or its text in `opts.format`.
---@type fun(lang: plkit.Lang, src: plkit.Src, opts: plkit.DeriveOptions?): plkit.Derivation|string
pl.derive = guarded(function(lang, src, opts)
  return (require("plkit.derive").derive(registry.find(lang), src, opts))
end)

---The derivation tree of any judgement, with `?` for what it gives, or its text in `opts.format`.
---@type fun(lang: plkit.Lang, judgement: string, opts: plkit.DeriveOptions?): plkit.Derivation|string
pl.prove = guarded(function(lang, judgement, opts)
  return (require("plkit.derive").prove(registry.find(lang), judgement, opts))
end)

---The steps of a program's run, or their text in `opts.format`.
---@type fun(lang: plkit.Lang, src: plkit.Src, opts: plkit.DeriveOptions?): plkit.Step[]|string
pl.step = guarded(function(lang, src, opts)
  return (require("plkit.derive").step(registry.find(lang), src, opts))
end)

---A language's grammar, rules and an example, as text or in `opts.format`.
---@type fun(lang: plkit.Lang, opts: plkit.DescribeOptions?): string
pl.describe = guarded(function(lang, opts)
  return (require("plkit.derive").describe(registry.find(lang), opts))
end)

---Random programs with their answers.
---@type fun(lang: plkit.Lang, opts: {seed: integer?, count: integer?}?): plkit.Case[]
pl.generate = guarded(function(lang, opts)
  return require("plkit.generate").cases(lang, opts)
end)

---Looks for the smallest program on which `interpreter` differs from plkit.
---@type fun(lang: plkit.Lang, interpreter: fun(src: string): any, opts: plkit.CheckOptions?): plkit.Report
pl.check = guarded(function(lang, interpreter, opts)
  return require("plkit.check").with_function(lang, interpreter, opts)
end)

---A failure as the command prints it, with its source line and hints.
---@param err plkit.Failure
---@param opts {color: boolean?}?
---@return string
function pl.diagnose(err, opts)
  if not failure.is(err) then error("pl.diagnose takes a failure of a program", 2) end
  local color = options.check(opts, { color = options.of_type("boolean") }).color
  return require("plkit.diagnostic").render(err, color)
end

---Tells a program's failure from any other Lua error.
---@type fun(value: any): boolean
pl.is_failure = failure.is

return pl
