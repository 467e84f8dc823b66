-- The course's test/testExc style, for busted:
--
--   local run, test, testExc, List = require("plkit.spec").dsl("mvae")
--   test(run("(10 - (3, 5))"), List(7, 5))

local cases = require("plkit.cases")
local display = require("plkit.text.display")
local options = require("plkit.options")
local registry = require("plkit.registry")

local spec = {}

-- What `run` gives: a program that has not run yet, so that testExc can see it fail.
local Pending = { __name = "plkit.pending" }

local OPTIONS = options.run_and { any_error = options.of_type("boolean") }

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

---Makes the case a busted test. Inside a test, or without busted, it is checked at once.
---@param pending table
---@param case table its `value` or its `error`
---@param caller table from debug.getinfo
local function register(pending, case, caller)
  case.lang, case.src = pending.language, pending.src
  local title = type(case.src) == "string" and case.src or tostring(case.src)
  title = title:find("%S") and display.excerpt(title, 200) or "(the empty program)"
  local busted = package.loaded.busted
  local function body()
    local passed, expected, got = cases.judge(case, pending.opts)
    if passed then return end
    local format = "%s:%d: %s\n  expected: %s\n       got: %s"
    local message = format:format(caller.short_src, caller.currentline, title, expected, got)
    local fail = busted and busted.fail or error
    fail(message, 0)
  end
  if not is_collecting() then return body() end
  return busted.it(title, body) -- in tail position all the way, so busted sees the spec's line
end

---@param pending any
---@param name string
local function demand_pending(pending, name)
  if getmetatable(pending) ~= Pending then
    error(("the first argument of %s must be run(…)"):format(name), 3)
  end
end

---@param ... any
---@return any[]
local function List(...)
  return { ... }
end

---@param lang plkit.Lang
---@param opts plkit.TestOptions? for every run
---@return fun(src: plkit.Src, opts: plkit.TestOptions?): table run
---@return fun(program: table, expected: any) test
---@return fun(program: table, message: string) testExc
---@return fun(...: any): any[] List
---@return any[] Nil
function spec.dsl(lang, opts)
  local chosen = registry.find(lang, debug.getinfo(2, "S").source:match("^@(.*)"))
  local shared = options.check(opts, OPTIONS)
  shared.steps = shared.steps or cases.DEFAULT_STEPS

  local function run(src, own)
    local merged = options.check(own, OPTIONS)
    for key, value in pairs(shared) do
      if merged[key] == nil then merged[key] = value end
    end
    return setmetatable({ language = chosen, src = src, opts = merged }, Pending)
  end

  local function test(pending, ...)
    demand_pending(pending, "test")
    local expected = ...
    -- A pasted `Nil` that the spec never declared is nil.
    if expected == nil and chosen.multi and select("#", ...) == 1 then expected = {} end
    if expected == nil then error("test needs the expected value", 2) end
    return register(pending, { value = expected }, debug.getinfo(2, "Sl"))
  end

  local function testExc(pending, message)
    demand_pending(pending, "testExc")
    if type(message) ~= "string" then error("testExc needs the text of the error", 2) end
    return register(pending, { error = message }, debug.getinfo(2, "Sl"))
  end

  return run, test, testExc, List, {}
end

return spec
