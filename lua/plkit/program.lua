-- A program on its way through the core: from text or a tree to a value or a failure.

local core = require("plkit.core")
local failure = require("plkit.failure")
local lexicon = require("plkit.syntax.lexicon")
local parser = require("plkit.syntax.parser")

local program = {}

program.DEFAULT_MEMORY = 1 << 30

-- The text of each tree that pl.parse made, so that running the tree still gives places.
local texts = setmetatable({}, { __mode = "k" })

local PARTS = { Field = true, Def = true, MemoDef = true, FDef = true }

---@param language plkit.Language
---@param src string|plkit.Node
---@param name string?
---@return plkit.Node tree
---@return string? text
function program.load(language, src, name)
  if type(src) == "string" then return parser.parse(language, src, name) end
  if not core.is_node(src) then
    error("a program must be text or a tree, not a " .. type(src), 0)
  end
  if PARTS[src.kind] then error(("a %s node is only part of a program"):format(src.kind), 0) end
  parser.check_literals(language, src, texts[src], name)
  return src, texts[src]
end

---As program.load, for a tree that the caller keeps.
---@param language plkit.Language
---@param src string|plkit.Node
---@param name string?
---@return plkit.Node
function program.parse(language, src, name)
  local tree, text = program.load(language, src, name)
  texts[tree] = text
  return tree
end

---@param text string
---@return string
local function brief(text)
  if #text <= 200 and not text:find("[^ -~]") then return text end
  return require("plkit.text.display").excerpt(text, 200)
end

---The failure for an error in Lua code that the run called.
---@param raw table
---@param context plkit.FailureContext
---@return plkit.Failure
local function from_host(raw, context)
  local cause = raw.cause
  local known = failure.from_lua(cause, context)
  if known then return known end
  if raw.during == "hook" then
    return failure.new("interrupted", cause and tostring(cause), context)
  end
  if raw.during ~= "primitive" then error(cause, 0) end
  if failure.is(cause) then return failure.place(cause, context) end
  local where, message = tostring(cause):match("^([^\n]-:%d+): (.*)")
  context.hint = where and "the primitive raised this at " .. where
  local detail = raw.name .. ": " .. brief(message or tostring(cause))
  return failure.new("primitive error", detail, context)
end

---Narrows the blame from a record to the name after it that the record lacks.
---@param context plkit.FailureContext
---@param name string
local function point_at_field(context, name)
  local at = lexicon.of(context.language).blank:match(context.text, context.to + 1)
  if context.text:sub(at, at + #name - 1) == name then
    context.from, context.to = at, at + #name
  end
end

local NAMING =
  { ["free identifier"] = true, ["undefined function"] = true, ["no such field"] = true }
local RAISED_BY =
  { ["step limit"] = "steps", ["memory limit"] = "memory", ["stack overflow"] = "memory" }

---@param raw table as core.evaluate gives it
---@param context plkit.FailureContext
---@return plkit.Failure
local function from_core(raw, context)
  local detail = brief(NAMING[raw.kind] and raw.name or raw.found or raw.detail)
  local option = RAISED_BY[raw.kind]
  if raw.fields and context.text and raw.from then point_at_field(context, raw.name) end
  if option and detail:find("^the run") then
    context.headline = raw.kind .. ": " .. detail
    context.hint = ("raise the limit with --%s, or the `%s` option"):format(option, option)
    detail = detail .. "; " .. context.hint
  end
  return failure.new(raw.kind, detail, context)
end

---@param language plkit.Language
---@param tree plkit.Node
---@param text string?
---@param opts plkit.Options checked
---@param as_data boolean?
---@param observer function? see bindings/observe.h
---@return any value nil after a failure
---@return plkit.Failure?
function program.evaluate(language, tree, text, opts, as_data, observer)
  local memory, memo = opts.memory or program.DEFAULT_MEMORY, opts.memo ~= false
  local by_rules = opts.evaluator == "rules"
  local value, raw =
    core.evaluate(language.model, tree, as_data, opts.steps, memory, memo, by_rules, observer)
  if not raw then return value end

  local context = { language = language, text = text, name = opts.name, tree = tree, raw = raw }
  context.from, context.to = raw.from, raw.to
  return nil, (raw.during and from_host or from_core)(raw, context)
end

---@param language plkit.Language
---@param src string|plkit.Node
---@param opts plkit.Options checked
---@param as_data boolean?
---@return any
function program.run(language, src, opts, as_data)
  local tree, text = program.load(language, src, opts.name)
  local value, err = program.evaluate(language, tree, text, opts, as_data)
  if err then error(err) end
  return value
end

return program
