-- A program on its way through plkit: from text or a tree to a value or a failure.

local core = require("plkit.core")
local evaluate = require("plkit.semantics.evaluate")
local lexicon = require("plkit.syntax.lexicon")
local parser = require("plkit.syntax.parser")
local reader = require("plkit.syntax.reader")

local program = {}

-- The source of each tree that pl.parse made, so that running the tree still gives places.
local sources = setmetatable({}, { __mode = "k" })

---@param language plkit.Language
---@param src string
---@param opts plkit.Options
---@return plkit.Node? tree
---@return plkit.FailureContext source
local function read(language, src, opts)
  local prelude = opts.prelude and require("plkit.text.prelude")(opts.prelude, opts.prelude_name)
  return parser.parse(language, src, opts.name, prelude, opts.memory)
end

---Is a text a program, or could more text make it one? This spends nothing on hints.
---@param language plkit.Language
---@param src string
---@param opts plkit.Options checked
---@return "whole"|"incomplete"|"wrong"
function program.status(language, src, opts)
  local tree, source = read(language, src, opts)
  if tree then return "whole" end
  local stuck = source.stuck or reader.probe(language, source.text)
  local is_open = stuck
    and (stuck.at > #source.text or lexicon.opens_comment(source.text, stuck.at))
  return is_open and "incomplete" or "wrong"
end

---@param language plkit.Language
---@param src plkit.Src
---@param opts plkit.Options? checked
---@return plkit.Program
function program.load(language, src, opts)
  opts = opts or {}
  if type(src) == "string" then
    local tree, source = read(language, src, opts)
    if not tree then error(require("plkit.diagnostic.syntax")(source)) end
    return { language = language, tree = tree, text = source.text, prelude = source.prelude }
  end
  if not core.is_node(src) then
    error("a program must be text or a tree, not a " .. type(src), 0)
  end
  if not parser.is_program(src) then
    error(("a %s node is only part of a program"):format(src.kind), 0)
  end
  local source = sources[src] or {}
  if opts.prelude and not source.prelude then
    error("a prelude goes before text, so give it to pl.parse with the tree's source", 0)
  end
  local text, prelude = source.text, source.prelude
  parser.check_literals(
    language,
    src,
    { language = language, text = text, prelude = prelude, name = opts.name }
  )
  return { language = language, tree = src, text = text, prelude = prelude }
end

---As program.load, for a tree that the caller keeps.
---@param language plkit.Language
---@param src plkit.Src
---@param opts plkit.Options?
---@return plkit.Node
function program.parse(language, src, opts)
  local loaded = program.load(language, src, opts)
  sources[loaded.tree] = { text = loaded.text, prelude = loaded.prelude }
  return loaded.tree
end

---@param language plkit.Language
function program.demand_types(language)
  if not language.is_typed then error(("%s has no types"):format(language.name), 0) end
end

---@param language plkit.Language
---@param src plkit.Src
---@param opts plkit.Options checked
---@return string type as the course shows it
function program.typeof(language, src, opts)
  program.demand_types(language)
  local shown, err = require("plkit.types").check(program.load(language, src, opts), opts)
  return shown or error(err)
end

---@param language plkit.Language
---@param src plkit.Src
---@param opts plkit.Options checked
---@param as_data boolean?
---@return any value
---@return string? output only if there is some
function program.run(language, src, opts, as_data)
  local run = language.is_typed and require("plkit.types").run or evaluate
  local value, err, output = run(program.load(language, src, opts), opts, as_data)
  if err then error(err) end
  if output then return value, output end
  return value
end

return program
