-- A student's FABRIC, right or with one bug from bugs.lua. It shares nothing with plkit.

local bugs = require("spec.support.fabric.bugs")
local check = require("spec.support.fabric.check")
local fuel = require("spec.support.coursework.fuel")
local interp = require("spec.support.fabric.interp")
local parse = require("spec.support.fabric.parse")
local types = require("spec.support.fabric.types")

local known = {}
for _, bug in ipairs(bugs) do
  known[bug.name] = true
end

---The result gives `VALUE: TYPE`, or raises a string that starts with `syntax error`, `type error`
---or `run-time error`.
---@param bug string?
---@param read function? in place of the parser, such as one that remembers its trees
---@return fun(src: string): string
return function(bug, read)
  assert(bug == nil or known[bug], "no such bug")
  return function(src)
    fuel.refill()
    local tree = (read or parse)(src)
    local t = check(tree, bug)
    return interp(tree, bug) .. ": " .. types.show(t)
  end
end
