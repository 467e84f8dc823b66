-- The typed languages, each with an implementation that shares nothing with plkit, and its bugs.

local fabric = require("spec.support.fabric")
local ku = require("spec.support.ku")
local parse_ku = require("spec.support.ku.parse")

---@class Planted
---@field name string of the language
---@field bugs (FabricBug|KuBug)[]
---@field parse fun(src: string): table
---@field student fun(bug: string?, parse: function?): fun(src: string): string

---@type table<integer|string, Planted> in order, and by name
local planted = {
  {
    name = "fabric",
    bugs = require("spec.support.fabric.bugs"),
    parse = require("spec.support.fabric.parse"),
    student = fabric,
  },
}
planted.fabric = planted[1]

for _, bug in ipairs(require("spec.support.ku.bugs")) do
  local name = bug.lang
  if not planted[name] then
    local function parse(src)
      return parse_ku(name, src)
    end
    local function student(...)
      return ku(name, ...)
    end
    planted[name] = { name = name, bugs = {}, parse = parse, student = student }
    table.insert(planted, planted[name])
  end
  table.insert(planted[name].bugs, bug)
end

return planted
