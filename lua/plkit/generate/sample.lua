-- What plkit says about a generated program, if it is one that any interpreter can be asked.

local core = require("plkit.core")
local evaluate = require("plkit.semantics.evaluate")
local failure = require("plkit.failure")
local guard = require("plkit.guard")
local parser = require("plkit.syntax.parser")
local printer = require("plkit.syntax.printer")

local sample = {}

-- Programs stay small enough for the slowest interpreter, and for a person.
sample.LIMITS = { steps = 2000, memory = 1 << 20 }
local TYPE_LIMITS = { judgements = 2000 }
local MAX_TEXT, MAX_INSTRUCTIONS = 500, 200000

---@class plkit.Sample
---@field src string?
---@field tree plkit.Node
---@field value string?
---@field type string? if it is a well-typed program of a typed language
---@field error string? its kind
---@field fails_at_root boolean?
---@field blamed plkit.Node? where rules in text say that it fails
---@field output string?

local attempts = 0
local WATCH = {
  what = "a rule or an action",
  memory = 256 << 20,
  progress = function()
    return attempts
  end,
}

---The generator calls a language's Lua in many ways, and goes on after its errors, but not after a loop.
---@param language plkit.Language
---@param action function
---@param ... any
---@return any ...
function sample.guarded(language, action, ...)
  return guard.call(language, WATCH, action, ...)
end

---Many attempts give no tree, or one that the language cannot write. Ctrl-C must still get through.
---@param action function
---@param ... any
---@return any result nil if the action raised
---@return any problem what it raised
function sample.attempt(action, ...)
  attempts = attempts + 1
  local ran, result = pcall(action, ...)
  if ran then return result end
  local problem = failure.from_lua(result) or result
  if failure.is(problem) and failure.is_fatal(problem) then error(problem) end
  return nil, problem
end

---@param language plkit.Language
---@param tree plkit.Node
---@return plkit.Sample?
local function run(language, tree)
  local value, err, output = evaluate({ language = language, tree = tree }, sample.LIMITS)
  if err and failure.is_fatal(err) then error(err) end
  if err and (failure.LIMITS[err.kind] or err.kind == "syntax error") then return nil end
  if #(value or "") + #(output or "") > MAX_TEXT then return nil end
  local made = { tree = tree, value = value, error = err and err.kind, output = output }
  made.fails_at_root = err and failure.context(err).raw.node == core.address(tree)
  made.blamed = err and failure.context(err).blamed
  return made
end

---The step limit does not reach inside a primitive, which may well loop on a huge operand.
---@param language plkit.Language
---@param tree plkit.Node
---@return plkit.Sample?
local function run_watched(language, tree)
  local thread, is_late = coroutine.create(run), false
  local function stop()
    is_late = true
    debug.sethook(thread, stop, "", 1) -- so that catching the error does not help
    error("too slow", 0)
  end
  debug.sethook(thread, stop, "", MAX_INSTRUCTIONS)
  local ran, result = coroutine.resume(thread, language, tree)
  if is_late then return nil end
  if not ran then error(result, 0) end
  return result
end

---Runs a tree as it is, without checking any types.
---@param language plkit.Language
---@param tree plkit.Node
---@return plkit.Sample? sample without `src`; nil if it does not end soon
---@return any mistake in one of the language's rules, if that is why there is none
function sample.answer(language, tree)
  return sample.attempt(core.needs(tree) and run_watched or run, language, tree)
end

local STRICT = { strict = true }

---@param language plkit.Language
---@param tree plkit.Node
---@return string? src nil if the language cannot write it
function sample.text(language, tree)
  return (sample.attempt(printer.print, language, tree, STRICT))
end

---@param language plkit.Language
---@param tree plkit.Node
---@return plkit.Sample? sample nil also if a right checker might answer otherwise
---@return any mistake
local function typed_answer(language, tree)
  local types = require("plkit.types")
  local outcome, mistake = sample.attempt(function()
    return { types.check({ language = language, tree = tree }, TYPE_LIMITS) }
  end)
  if not outcome then return nil, mistake end
  local shown, err, J = table.unpack(outcome, 1, 3)
  if err and failure.is_fatal(err) then error(err) end
  if J.is_disputed or err and failure.LIMITS[err.kind] or #(shown or "") > MAX_TEXT then
    return nil
  end
  if err then return { error = err.kind, blamed = failure.context(err).blamed } end
  local made
  made, mistake = sample.answer(language, tree)
  if not made then return nil, mistake end
  made.type, made.value =
    shown, types.result(language, shown, made.value, made.error and { kind = made.error })
  if made.value then made.error = nil end
  return made
end

---@param language plkit.Language
---@param tree plkit.Node
---@return boolean works does it give a value, and have a type if it must?
---@return plkit.Node? blamed
function sample.works(language, tree)
  local made = (language.is_typed and typed_answer or sample.answer)(language, tree) or {}
  return made.value ~= nil, made.blamed
end

---Prints a tree and runs the text, since that is what an interpreter is given.
---@param language plkit.Language
---@param tree plkit.Node?
---@param src string? the tree's text, if known
---@return plkit.Sample? sample nil also if the text is too long or does not parse
---@return any mistake as from sample.answer
function sample.of(language, tree, src)
  src = src or sample.text(language, tree)
  local read = src and #src <= MAX_TEXT and sample.attempt(parser.parse, language, src)
  if not read then return nil end
  local made, mistake = (language.is_typed and typed_answer or sample.answer)(language, read)
  if not made then return nil, mistake and ("%s, in `%s`"):format(mistake, src) end
  made.src, made.tree = src, read
  if tree and not language.is_typed then made.tree = tree end
  return made
end

---What an interpreter must answer for a program with a value: that, and its type if it has one.
---@param language plkit.Language
---@param made plkit.Sample
---@return string?
function sample.reply(language, made)
  local lacks_type = made.value and made.type and not language.types.result:find("$type", 1, true)
  return lacks_type and made.value .. ": " .. made.type or made.value
end

return sample
