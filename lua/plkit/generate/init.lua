-- Random programs with their answers. Program n of a seed is always the same.

local ast = require("plkit.core").ast
local failure = require("plkit.failure")
local new_maker = require("plkit.generate.maker")
local new_random = require("plkit.generate.random")
local options = require("plkit.options")
local printer = require("plkit.syntax.printer")
local program = require("plkit.program")
local registry = require("plkit.registry")
local types = require("plkit.generate.types")

local generate = {}

generate.DEFAULT_SEED, generate.DEFAULT_COUNT = 1, 100

-- Programs stay small enough for the slowest interpreter, and for a person.
local REFERENCE = { steps = 2000, memory = 1 << 20 }
local MAX_SIZE, MAX_TEXT, ATTEMPTS = 12, 500, 1000

---What plkit says about a program.
---@class plkit.Sample
---@field src string
---@field tree plkit.Node
---@field value string?
---@field error string? its kind

---Prints a tree and runs the text.
---@param lang plkit.Language
---@param tree plkit.Node
---@param src string? the tree's text, if known
---@return plkit.Sample? sample nil if it is too long, does not read back or does not end soon
function generate.sample(lang, tree, src)
  src = src or printer.print(lang, tree, { strict = true })
  if #src > MAX_TEXT then return nil end
  local ran, result = pcall(program.run, lang, src, REFERENCE)
  if ran then return #result <= MAX_TEXT and { src = src, tree = tree, value = result } or nil end
  if not failure.is(result) or result.kind == "interrupted" then error(result, 0) end
  if failure.LIMITS[result.kind] or result.kind == "syntax error" then return nil end
  return { src = src, tree = tree, error = result.kind }
end

---The definitions of a Prog. Each calls only those made before it, so the program ends, and then
---they are shuffled. Some are shadowed by a later one, and some repeat a parameter.
---@param g plkit.Maker
---@param size integer
---@param outside plkit.Scope? the main expression's variables, which a body must not see
---@return plkit.Node[]
local function global_functions(g, size, outside)
  local r, definitions = g.random, {}
  for _, name in ipairs(r:sample({ table.unpack(g.names, 1, 5) }, r:pick { 0, 1, 1, 1, 2, 2, 3 })) do
    local parameters, scope =
      r:sample({ table.unpack(g.names, 1, 4) }, r:pick { 0, 1, 1, 2, 2, 3 }), outside
    if #parameters > 1 and r:chance(12) then parameters[#parameters] = parameters[1] end
    for _, parameter in ipairs(parameters) do
      scope = types.bind(scope, parameter, types.INT)
    end
    local at = r:between(1, #definitions + 1)
    table.insert(
      definitions,
      at,
      ast.FDef(name, parameters, g:showing(types.INT, scope, size // 3, #parameters))
    )
    if r:chance(12) then
      table.insert(
        definitions,
        r:between(1, at),
        ast.FDef(name, parameters, g:make(types.INT, scope, 0))
      )
    end
    table.insert(g.functions, { name = name, arity = #parameters })
  end
  return definitions
end

---@param g plkit.Maker
---@param size integer
---@return plkit.Node
local function whole_program(g, size)
  g.functions, g.fault_rate = {}, math.max(60 // size, 10)
  g.faults_left = g.random:chance(25) and g.random:pick { 1, 1, 2 } or 0
  local t = g.random:chance(70) and types.INT or g:type(2)
  if not g:has("Prog") then return g:make(t, nil, size) end
  local outside = g:can_bind() and g.random:chance(12) and types.bind(nil, g:name(), types.INT)
    or nil
  local definitions = g:has("FDef") and global_functions(g, size, outside) or {}
  local main = g:make(t, outside, size)
  return ast.Prog(
    definitions,
    outside and g:let(outside.name, g:make(types.INT, nil, 0), main) or main
  )
end

---@param lang plkit.Language
---@param seed integer
---@return fun(number: integer): plkit.Sample
function generate.sampler(lang, seed)
  local g = new_maker(lang)
  if not g:has("Num") then
    error(lang.name .. " has no form that builds Num, so nothing can be generated", 0)
  end
  return function(number)
    g.random = new_random(seed, number)
    for _ = 1, ATTEMPTS do
      -- The first programs are the smallest, so that a plain bug is met on a plain program.
      local size = g.random:between(1, math.min(1 + number // 8, MAX_SIZE))
      local tree = whole_program(g, size)
      local sample = generate.sample(lang, tree, (printer.print(lang, tree)))
      if sample then return sample end
    end
    error("no program of " .. lang.name .. " could be generated", 0)
  end
end

local OPTIONS = { seed = options.integer, count = options.count(0) }

---@param lang plkit.Lang
---@param given {seed: integer?, count: integer?}?
---@return fun(): plkit.Case?
function generate.each(lang, given)
  local opts, chosen = options.check(given, OPTIONS), registry.find(lang)
  local sampler, number = generate.sampler(chosen, opts.seed or generate.DEFAULT_SEED), 0
  local name = registry.reference(lang)
  return function()
    number = number + 1
    if number > (opts.count or generate.DEFAULT_COUNT) then return nil end
    local sample = sampler(number)
    return { lang = name, src = sample.src, value = sample.value, error = sample.error }
  end
end

---@param lang plkit.Lang
---@param opts {seed: integer?, count: integer?}?
---@return plkit.Case[]
function generate.cases(lang, opts)
  local cases = {}
  for case in generate.each(lang, opts) do
    cases[#cases + 1] = case
  end
  return cases
end

return generate
