-- A program on its way through plkit: from text or a tree to a value or a failure.

local core = require("plkit.core")
local evaluate = require("plkit.semantics.evaluate")
local parser = require("plkit.syntax.parser")

local program = {}

-- The text of each tree that pl.parse made, so that running the tree still gives places.
local texts = setmetatable({}, { __mode = "k" })

---@param language plkit.Language
---@param src plkit.Src
---@param name string?
---@return plkit.Program
function program.load(language, src, name)
  if type(src) == "string" then
    local tree, text = parser.parse(language, src, name)
    if not tree then
      error(require("plkit.diagnostic.syntax") { language = language, text = text, name = name })
    end
    return { language = language, tree = tree, text = text }
  end
  if not core.is_node(src) then
    error("a program must be text or a tree, not a " .. type(src), 0)
  end
  if not parser.is_program(src) then
    error(("a %s node is only part of a program"):format(src.kind), 0)
  end
  parser.check_literals(language, src, texts[src], name)
  return { language = language, tree = src, text = texts[src] }
end

---As program.load, for a tree that the caller keeps.
---@param language plkit.Language
---@param src plkit.Src
---@param name string?
---@return plkit.Node
function program.parse(language, src, name)
  local loaded = program.load(language, src, name)
  texts[loaded.tree] = loaded.text
  return loaded.tree
end

---@param language plkit.Language
---@param src plkit.Src
---@param opts plkit.Options checked
---@param as_data boolean?
---@return any value
---@return string? output only if there is some
function program.run(language, src, opts, as_data)
  local value, err, output = evaluate(program.load(language, src, opts.name), opts, as_data)
  if err then error(err) end
  if output then return value, output end
  return value
end

return program
