-- Runs a tree in the core, and turns what comes back into a value or a failure.

local core = require("plkit.core")
local failure = require("plkit.failure")
local lexicon = require("plkit.syntax.lexicon")
local output = require("plkit.output")

local DEFAULT_MEMORY = 1 << 30

-- Output may take this part of the run's memory, as it is copied several times. Its pieces are joined
-- as they come, so that Lua's collector has few to visit.
local OUTPUT_SHARE, PIECES_JOINED = 8, 256

-- How far a program is run again, to find the line of a mistake in a rule.
local STEPS_TO_RERUN = 100000

local DETAIL_COLUMNS = 200 -- of a failure's message

---A program that is ready to run.
---@class plkit.Program
---@field language plkit.Language
---@field tree plkit.Node
---@field text string? the decoded source, which the tree's spans refer to
---@field prelude plkit.Prelude? with which that starts
---@field goal "run"|"type"|"prove"|nil what rules in text are to prove; "run" by default
---@field prove (fun(J: plkit.Typer): any)? or what the typer is to prove, if not the type of the tree
---@field semantics plkit.Terms? those rules, if not the language's own

---@param text string
---@return string
local function brief(text)
  if #text <= DETAIL_COLUMNS and not text:find("[^ -~]") then return text end
  return require("plkit.text.display").excerpt(text, DETAIL_COLUMNS)
end

---A failure under the name that the language has for its kind.
---@param kind string
---@param detail string?
---@param context plkit.FailureContext
---@return plkit.Failure
local function named_failure(kind, detail, context)
  local name = context.language.error_kinds[kind] or kind
  context.cause, context.wanted =
    kind, context.wanted and (name:match("^not (an? .*)") or context.wanted)
  return failure.new(name, detail, context)
end

---@param kind string
---@param detail string
---@param context plkit.FailureContext
---@return plkit.Failure
local function limit_failure(kind, detail, context)
  context.cause = kind
  local option, name = core.failures[kind].option, context.language.error_kinds[kind]
  return failure.limit(kind, detail, option, context, name)
end

---Gives its place to a failure that a rule or a primitive raised.
---@param raised plkit.Failure
---@param context plkit.FailureContext
---@return plkit.Failure
local function place_raised(raised, context)
  local own = failure.context(raised)
  if own.language then -- from a run inside this one
    context.headline, context.hint, context.by_system = own.headline, own.hint, own.by_system
    return failure.place(raised, context)
  end
  context.wanted, context.found, context.by_system = own.wanted, own.found, own.by_system
  if own.blamed and select(3, core.span(own.blamed)) == select(3, core.span(context.tree)) then
    context.from, context.to = core.span(own.blamed)
  end
  local detail = own.subject
    and require("plkit.syntax.printer").print(context.language, own.subject)
  return named_failure(raised.kind, brief(detail or raised.message:sub(#raised.kind + 3)), context)
end

---What the rule machine needs to run a program: see bindings/import.h.
---@param program plkit.Program
---@param memory integer
---@return table callbacks
---@return plkit.Runnable
local function rules_for(program, memory)
  local books, _, _, assigns = require("plkit.rules.books"), core.needs(program.tree)
  local runnable = program.semantics and books.of_terms(program.semantics)
    or books.runnable(program.language, assigns)
  return require("plkit.semantics.stated")(program, runnable, memory), runnable
end

---The failure for an error in Lua code that the run called.
---@param raw table
---@param context plkit.FailureContext
---@param opts plkit.Options
---@return plkit.Failure
local function from_host(raw, context, opts)
  local cause = raw.cause
  local known = failure.from_lua(cause, context)
  if known then return known end
  if failure.is(cause) then return place_raised(cause, context) end
  if raw.during == "hook" then
    return failure.new("interrupted", cause and tostring(cause), context)
  end
  if raw.thread then
    local function rerun(judge)
      local _ <close> = output.redirect(function() end)
      local model, memory = context.language.model, opts.memory or DEFAULT_MEMORY
      local callbacks = { judge = judge, rules = rules_for(context, memory) }
      local memo = opts.memo ~= false
      return select(
        2,
        core.evaluate(model, context.tree, false, STEPS_TO_RERUN, memory, memo, callbacks)
      )
    end
    error(require("plkit.semantics.mistake")(raw, context, rerun), 0)
  end
  if raw.during ~= "primitive" then error(cause, 0) end
  local where, message = tostring(cause):match("^([^\n]-:%d+): (.*)")
  context.hint = where and "the primitive raised this at " .. where
  local detail = raw.name .. ": " .. brief(message or tostring(cause))
  return named_failure("primitive error", detail, context)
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

---The details of a binary operator's failure, if the language words them with both operands.
---@param raw table
---@param language plkit.Language
---@return string?
local function operand_error(raw, language)
  if not (raw.operator and language.operand_error) then return nil end
  -- Where the operator's form has become sugar for it, an ancestor knows its symbol.
  local owner, form = language, nil
  while owner and not form do
    owner, form = owner.parent, require("plkit.syntax.layout")(owner):form_for(raw.operator)
  end
  if not (form and form.role == "infix") then return nil end
  for _, piece in ipairs(form.pieces) do
    if piece.type == "token" then
      local parts = { left = raw.left, operator = piece.text, right = raw.right }
      return (language.operand_error:gsub("%$(%a+)", parts))
    end
  end
  return nil
end

---@param raw table with the reasons why no rule in text holds
---@param context plkit.FailureContext
---@param program plkit.Program
---@param terms plkit.Terms
---@return plkit.Failure
local function from_reasons(raw, context, program, terms)
  local kind, detail = require("plkit.semantics.reasons")(raw.reasons, context, program, terms)
  return named_failure(kind, detail and brief(detail), context)
end

---@param raw table as core.evaluate gives it
---@param context plkit.FailureContext
---@return plkit.Failure
local function from_core(raw, context)
  local description = core.failures[raw.kind]
  local detail = description.named and raw.name or operand_error(raw, context.language)
  detail = brief(detail or raw.found or raw.detail)
  if raw.fields and context.text and raw.from then point_at_field(context, raw.name) end
  context.wanted, context.found, context.by_system = description.wanted, raw.found, raw.by_system
  if description.option and not raw.by_system then
    return limit_failure(raw.kind, detail, context)
  end
  return named_failure(raw.kind, detail, context)
end

---What a program has emitted. Unless it goes to the `output` option, it counts as the run's memory.
---@class plkit.Collected
---@field [integer] string
---@field full boolean?
---@field problem any what the `output` option raised

---@param collected plkit.Collected
---@param opts plkit.Options
---@return fun(text: string)
local function sink_into(collected, opts)
  local room, joined = (opts.memory or DEFAULT_MEMORY) // OUTPUT_SHARE, 0
  return function(text)
    if opts.output then
      local ran, problem = pcall(opts.output, text)
      if ran then return end
      collected.problem = problem
      error(problem, 0)
    end
    room = room - #text
    collected.full = room < 0
    if collected.full then error("too much output", 0) end
    collected[#collected + 1] = text
    if #collected == joined + PIECES_JOINED then
      joined = joined + 1
      collected[joined] = table.concat(collected, "", joined)
      table.move({}, 1, PIECES_JOINED, joined + 1, collected)
    end
  end
end

---@param program plkit.Program
---@param opts plkit.Options checked
---@param as_data boolean?
---@param observer function? see bindings/observe.h
---@return any value nil after a failure
---@return plkit.Failure?
---@return string? output if there is any, and the `output` option did not take it
return function(program, opts, as_data, observer)
  local language, tree = program.language, program.tree
  local calls_lua, needs_rules = core.needs(tree)
  local collected = calls_lua and {}
  local _ <close> = calls_lua and output.redirect(sink_into(collected, opts))
  local _ <close> = calls_lua and require("plkit.guard").watch_primitives(opts)
  local memory, memo = opts.memory or DEFAULT_MEMORY, opts.memo ~= false
  local is_stated = program.semantics
    or program.goal
    or language.semantics and not language.semantics.is_idle
  local callbacks, runnable
  if needs_rules or is_stated or observer or opts.evaluator == "rules" then
    callbacks = { observer = observer }
    callbacks.judge = calls_lua and require("plkit.semantics.judgement") or nil
    callbacks.rules, runnable = rules_for(program, memory)
  end
  local value, raw =
    core.evaluate(language.model, tree, as_data, opts.steps, memory, memo, callbacks)
  local emitted = collected and collected[1] and table.concat(collected) or nil
  if not raw then return value, nil, emitted end

  local context = { language = language, text = program.text, name = opts.name, tree = tree }
  context.prelude = program.prelude
  context.raw, context.from, context.to = raw, raw.from, raw.to
  local err
  if raw.reasons then
    err = from_reasons(raw, context, program, runnable.terms())
  elseif not raw.during then
    err = from_core(raw, context)
  elseif collected and collected.full then
    err = limit_failure("memory limit", "the output does not fit the run's memory", context)
  elseif collected and collected.problem and not failure.from_lua(collected.problem) then
    error(collected.problem, 0)
  else
    err = from_host(raw, context, opts)
  end
  err.output = emitted
  return nil, err, emitted
end
