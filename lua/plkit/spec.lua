-- The course's test/testExc style, for busted:
--
--   local run, test, testExc, List = require("plkit.spec").dsl("mvae")
--   test(run("(10 - (3, 5))"), List(7, 5))

local cases = require("plkit.cases")
local display = require("plkit.text.display")
local entry = require("plkit.cases.entry")
local options = require("plkit.options")
local registry = require("plkit.registry")

local spec = {}

-- What `run` and each entry point give: a program that has not run yet, so that testExc can see it fail.
local Pending = { __name = "plkit.pending" }

local OPTIONS = options.run_and { any_error = options.of_type("boolean") }

local NO_LIBRARY = "it needs the course's library; give its text as the option `prelude`"

local COLLECTING = { file = true, describe = true, insulate = true, expose = true }

---Is busted collecting tests right now? Inside a test it would accept one and never run it, and
---it has no public way to ask, so this finds its innermost block on the stack.
---@return boolean
local function is_collecting()
  for level = 3, math.huge do
    local frame = debug.getinfo(level, "S")
    if not frame then return false end
    local name, block = debug.getlocal(level, 1)
    if name == "descriptor" and frame.source:find("busted[/\\]core%.lua$") then
      return COLLECTING[block] == true
    end
  end
  return false
end

---@param call table a Pending
---@return boolean
local function lacks_library(call)
  local body = call.language.entries[call.name]
  if call.opts.prelude or type(body) ~= "function" then return false end
  return entry.needs_library(body, call.src, table.unpack(call.more or {}))
end

---Makes the case a busted test. Inside a test, or without busted, it is checked at once.
---@param call table a Pending
---@param case table its `value` or its `error`
---@param caller table from debug.getinfo
local function register(call, case, caller)
  case.lang, case.call, case.src, case.more = call.language, call.name, call.src, call.more
  local title = type(case.src) == "string" and case.src or tostring(case.src)
  title = title:find("%S") and display.excerpt(title, 200) or "(the empty program)"
  local busted = package.loaded.busted
  local function body()
    local verdict = cases.judge(case, call.opts)
    if verdict.passed then return end
    local details = verdict.lacks_library and NO_LIBRARY
      or ("expected: %s\n       got: %s"):format(verdict.expected, verdict.got)
    local fail = busted and busted.fail or error
    fail(("%s:%d: %s\n  %s"):format(caller.short_src, caller.currentline, title, details), 0)
  end
  if not is_collecting() then return body() end
  if lacks_library(call) then return busted.pending(("%s (%s)"):format(title, NO_LIBRARY)) end
  return busted.it(title, body) -- in tail position all the way, so busted sees the spec's line
end

---@param call any
---@param name string
local function demand_pending(call, name)
  if getmetatable(call) ~= Pending then
    error(
      ("the first argument of %s must be run(…), or a call of an entry point"):format(name),
      3
    )
  end
end

---@param value any
---@return boolean
local function is_weight(value)
  return type(type(value) == "table" and value.weight or value) == "number"
end

---@param call table a Pending
---@param ... any the expected value, then perhaps a weight, which is ignored
local function test(call, ...)
  demand_pending(call, "test")
  local expected = ...
  -- A pasted `Nil` that the spec never declared is nil.
  if expected == nil and call.language.multi and select("#", ...) > 0 then expected = {} end
  if expected == nil then error("test needs the expected value", 2) end
  return register(call, { value = expected }, debug.getinfo(2, "Sl"))
end

---@param call table a Pending
---@param ... any perhaps the error's text, then perhaps a weight, which is ignored
local function testExc(call, ...)
  demand_pending(call, "testExc")
  local message = ...
  if select("#", ...) == 0 or is_weight(message) then
    message = true
  elseif type(message) ~= "string" then
    error("testExc needs the text of the error, or nothing for any error", 2)
  end
  return register(call, { error = message }, debug.getinfo(2, "Sl"))
end

---@param ... any
---@return any[]
local function List(...)
  return { ... }
end

---@param ... string
---@return table<string, true>
local function Set(...)
  local set = {}
  for _, name in ipairs { ... } do
    set[name] = true
  end
  return set
end

---An entry point parses its source itself.
---@param src plkit.Src
---@return plkit.Src
local function Expr(src)
  return src
end

---@param language plkit.Language
---@param name string
---@param opts plkit.TestOptions checked
---@return fun(src: plkit.Src, ...: plkit.Src): table
local function entry_point(language, name, opts)
  return function(src, ...)
    local more = select("#", ...) > 0 and { ... } or nil
    local problem = cases.refusal({ call = name, more = more }, language)
    if problem then error(problem, 2) end
    local call = { language = language, name = name, src = src, more = more, opts = opts }
    return setmetatable(call, Pending)
  end
end

---@param lang plkit.Lang
---@param opts plkit.TestOptions?
---@param caller table from debug.getinfo; a language's path may start at its file's folder
---@return table<string, any>
local function names_for(lang, opts, caller)
  local language = registry.find(lang, caller.source:match("^@(.*)"))
  local shared = options.check(opts, OPTIONS)
  shared.steps = shared.steps or cases.DEFAULT_STEPS

  local names = { test = test, testExc = testExc, List = List, Nil = {}, Set = Set, Expr = Expr }
  function names.run(src, own)
    local merged = options.check(own, OPTIONS)
    for key, value in pairs(shared) do
      if merged[key] == nil then merged[key] = value end
    end
    return setmetatable({ language = language, src = src, opts = merged }, Pending)
  end
  for _, name in ipairs(entry.names(language)) do
    names[name] = names[name] or entry_point(language, name, shared)
  end
  return names
end

---All that a course's tests call: what `dsl` gives, `Set`, `Expr`, and the entry points.
---@param lang plkit.Lang
---@param opts plkit.TestOptions? for every run
---@return table<string, any>
function spec.names(lang, opts)
  return names_for(lang, opts, debug.getinfo(2, "S"))
end

---@param lang plkit.Lang
---@param opts plkit.TestOptions? for every run
---@return fun(src: plkit.Src, opts: plkit.TestOptions?): table run
---@return fun(program: table, expected: any, weight: integer?) test
---@return fun(program: table, message: string?, weight: integer?) testExc
---@return fun(...: any): any[] List
---@return any[] Nil
function spec.dsl(lang, opts)
  local names = names_for(lang, opts, debug.getinfo(2, "S"))
  return names.run, names.test, names.testExc, names.List, names.Nil
end

return spec
