-- A student's solutions for COSE212's six typed languages, right or with one bug from bugs.lua.
-- They share nothing with plkit.

local bugs = require("spec.support.ku.bugs")
local check = require("spec.support.ku.check")
local fuel = require("spec.support.coursework.fuel")
local infer = require("spec.support.ku.infer")
local interp = require("spec.support.ku.interp")
local parse = require("spec.support.ku.parse")

local known = {}
for _, bug in ipairs(bugs) do
  known[bug.lang] = known[bug.lang] or {}
  known[bug.lang][bug.name] = true
end

-- stfae's `eval` makes a result of the course's run-time errors, but of no other failure.
local function value_or_error(tree, bug)
  local succeeded, result = pcall(interp, tree, bug)
  if succeeded then return result end
  if result == fuel.EXHAUSTED or not tostring(result):find("^run%-time error") then
    error(result, 0)
  end
  return "ERROR"
end

---The result gives `value: type` as the course's `eval` does, or raises a string that starts with
---`syntax error`, `type error` or `run-time error` and goes on in the course's words.
---@param lang string
---@param bug string?
---@param read function? in place of the parser, such as one that remembers its trees
---@return fun(src: string): string
return function(lang, bug, read)
  assert(known[lang], "no such language")
  assert(bug == nil or known[lang][bug], "no such bug in this language")
  local run = lang == "ku-stfae" and value_or_error or interp
  return function(src)
    fuel.refill()
    local tree = read and read(src) or parse(lang, src)
    local t = lang == "ku-tifae" and infer(tree, bug) or check(tree, lang, bug)
    return run(tree, bug) .. ": " .. t
  end
end
