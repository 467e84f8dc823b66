-- Stops Lua from a language file that loops or hoards, where no run's limits reach it: at its top level,
-- or in an action, a primitive, a typing rule or a function of rule text. Counting instructions slows Lua, so plkit's own
-- languages go without.

local core = require("plkit.core")
local failure = require("plkit.failure")

local guard = {}

local INSTRUCTIONS = 100000000

local OWN_FILES = debug.getinfo(1, "S").source:match("^(.*)guard%.lua$") or "?"

---@param what function|integer or a level of the stack, as for debug.getinfo
---@return boolean
local function is_foreign(what)
  local info = debug.getinfo(math.type(what) and what + 1 or what, "S")
  return info.what ~= "C" and info.source:sub(1, #OWN_FILES) ~= OWN_FILES
end

---@param body function
---@return boolean is_own is it plkit's, and not a language file's?
function guard.is_own(body)
  return not is_foreign(body)
end

---@param holder table a form, or a table of rules
---@return boolean
local function holds_foreign(holder)
  for _, value in pairs(holder) do
    local body = type(value) == "table" and rawget(value, "prove") or value
    if type(body) == "function" and is_foreign(body) then return true end
  end
  return false
end

local needs_guard = setmetatable({}, {
  __mode = "k",
  __index = function(known, language)
    local found = false
    for _, key in ipairs { "typing", "well_formed", "types", "functions" } do
      found = found or holds_foreign(language[key] or {})
    end
    for _, rule in pairs(language.rules) do
      for _, form in ipairs(rule) do
        found = found or holds_foreign(form)
      end
    end
    known[language] = found
    return found
  end,
})

---@class plkit.Watch
---@field what string that may loop, such as "a typing rule"
---@field progress (fun(): any)? gives something else whenever the work has got on
---@field spares_own boolean? does plkit's own work count as getting on?
---@field is_untimed boolean?
---@field memory integer? bytes; without it, memory is not watched

---@param watch plkit.Watch
---@return function hook
---@return {failure: plkit.Failure?} outcome
local function new_hook(watch)
  local outcome, reached = {}, {}
  local function hook()
    local now = watch.progress and watch.progress() or watch.spares_own and not is_foreign(2) and {}
    if not outcome.failure and now == reached then
      local detail = ("%s runs for %d Lua instructions without getting on"):format(
        watch.what,
        INSTRUCTIONS
      )
      outcome.failure = failure.new("step limit", detail)
    end
    reached = now
    if not outcome.failure then return end
    debug.sethook(hook, "", 1) -- so that catching the error does not help
    if is_foreign(2) then error(outcome.failure) end
  end
  return hook, outcome
end

---@param ran boolean
---@param was_refused boolean
---@param ... any
---@return any ...
local function settle(ran, was_refused, ...)
  if ran then return ... end
  local problem = was_refused and (failure.from_lua((...)) or ...)
  if not (failure.is(problem) and failure.context(problem).by_system) then error((...), 0) end
  error(failure.limit("memory limit", "a rule needs more than the run's memory", "memory", {}))
end

local Unhook = {
  __close = function(self)
    if debug.gethook() == self.hook then debug.sethook() end
  end,
}

---Calls `body`, and raises a limit if the language's Lua goes past one. A hook that is already
---there, the host's or an outer guard's, is left alone, and is then the only bound on time.
---@param watch plkit.Watch
---@param body function
---@param ... any
---@return any ...
function guard.run(watch, body, ...)
  local hook, outcome = new_hook(watch)
  local _ <close> = setmetatable({ hook = hook }, Unhook)
  if not (debug.gethook() or watch.is_untimed) then debug.sethook(hook, "", INSTRUCTIONS) end
  local results = table.pack(settle(core.metered(watch.memory or math.maxinteger, body, ...)))
  if outcome.failure then error(outcome.failure) end
  return table.unpack(results, 1, results.n)
end

---The same, unless all of a language's Lua is plkit's own.
---@param language plkit.Language
---@param watch plkit.Watch
---@param body function
---@param ... any
---@return any ...
function guard.call(language, watch, body, ...)
  if needs_guard[language] then return guard.run(watch, body, ...) end
  return body(...)
end

local of_primitives

local Restore = {
  __close = function(self)
    of_primitives = self.outer
  end,
}

---Holds a run's primitives to the limits that it was given, until the result is closed.
---@param opts plkit.Options
---@return table
function guard.watch_primitives(opts)
  local restore = setmetatable({ outer = of_primitives }, Restore)
  of_primitives = (opts.steps or opts.memory)
    and { what = "a primitive", memory = opts.memory, is_untimed = not opts.steps }
  return restore
end

---@param call function
---@param ... any
---@return any
function guard.primitive(call, ...)
  if of_primitives then return (guard.run(of_primitives, call, ...)) end
  return (call(...))
end

return guard
