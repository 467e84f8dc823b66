-- From a user's text to a tree, or to a failure that says what is wrong with it.

local core = require("plkit.core")
local failure = require("plkit.failure")
local reader = require("plkit.syntax.reader")
local source = require("plkit.text.source")

local parser = {}

---A constructor knows which name is repeated but not where, so this looks for its second use.
---@param context plkit.FailureContext
---@param name string
local function point_at_repeat(context, name)
  local word = "%f[%w_]" .. name:gsub("%p", "%%%0") .. "%f[^%w_]"
  local _, first = context.text:find(word, context.from)
  local from, last = context.text:find(word, (first or #context.text) + 1)
  if from and last < context.to then
    context.from, context.to = from, last + 1
  end
end

---@param problem plkit.Failure that an action raised
---@param context plkit.FailureContext
---@return plkit.Failure
local function place(problem, context)
  context.from, context.to = problem.from, problem.to
  local own = failure.context(problem)
  context.by_system = own.by_system
  if failure.LIMITS[problem.kind] then
    context.headline, context.hint = own.headline, own.hint
  end
  if problem.repeated and context.from then point_at_repeat(context, problem.repeated) end
  problem.from, problem.to, problem.repeated = nil, nil, nil
  return failure.place(problem, context)
end

---@param node plkit.Node
---@return boolean
function parser.is_program(node)
  return core.is_expression(node) or node.kind == "Prog"
end

---Raises a syntax error if the tree has a literal that is outside the language's integers.
---@param language plkit.Language
---@param node plkit.Node
---@param context plkit.FailureContext with its source, if it has one
function parser.check_literals(language, node, context)
  local bits = language.integers.bits
  if not bits or core.bits(node) <= bits then return end
  while #core.kids(node) > 0 do
    for _, kid in ipairs(core.kids(node)) do
      if core.bits(kid) > bits then
        node = kid
        break
      end
    end
  end
  local digits, greatest = tostring(node[1]), (1 << bits - 1) - 1
  local from, to = core.span(node)
  -- The members of a Multi all have its span.
  local start, last = (context.text or ""):find(
    "%f[%d]0*" .. digits:match("%d+"):sub(1, 99) .. "%d*",
    from
  )
  if start and start > from + 3 then
    from, to = start, last + 1
  end
  local shown = #digits > 40 and digits:sub(1, 40) .. "…" or digits
  local detail = ("%s is outside the range %d to %d"):format(shown, -greatest - 1, greatest)
  context.from, context.to = from, to
  error(failure.new("syntax error", detail, context))
end

---@param language plkit.Language
---@param bytes string
---@param name string? for messages
---@param prelude plkit.Prelude?
---@param memory integer? the run's option
---@return plkit.Node? tree nil if the grammar does not match: see diagnostic/syntax.lua
---@return plkit.FailureContext source its text is what the tree's spans refer to
function parser.parse(language, bytes, name, prelude, memory)
  if #bytes + (prelude and #prelude.text or 0) > source.MAX_BYTES then
    local detail = ("the source is longer than %d MiB"):format(source.MAX_BYTES >> 20)
    error(failure.new("input limit", detail, { name = name }))
  end
  local text = prelude and prelude.text .. source.decode(bytes) or source.decode(bytes)
  local context = { language = language, text = text, name = name, prelude = prelude }
  local ran, result, stuck = reader.read(language, text, nil, memory)
  if not ran then error(failure.is(result) and place(result, context) or result, 0) end
  context.stuck = stuck
  if result == nil then return nil, context end
  if not parser.is_program(result) then
    local datum = core.meant(result)
    local got = core.is_node(datum) and ("a `%s`, which has no rule"):format(result.kind)
      or ("a %s, not a node"):format(type(datum))
    local format = "%s: in language `%s`: rule `%s` gave %s"
    error(format:format(language.where, language.name, language.start, got), 0)
  end
  parser.check_literals(language, result, context)
  return result, context
end

return parser
