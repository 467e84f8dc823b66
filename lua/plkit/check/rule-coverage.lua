-- Measures which of the rules that a language states in text some programs have used.

local sample = require("plkit.generate.sample")
local trace = require("plkit.semantics.trace")
local types = require("plkit.types")

-- Tracing is slow. After so many programs, only those of a length that is new or rare are traced.
local ALL_TRACED, TRACES_PER_LENGTH = 1000, 15

local LIMITS = setmetatable({ limit = 2000 }, { __index = sample.LIMITS })

---@class plkit.RuleCoverage
---@field language plkit.Language
---@field wanted string[] the names of the rules that none has used
---@field count integer of programs
---@field traced table<integer, integer> how many of each length
local Coverage = {}
Coverage.__index = Coverage

---@param program plkit.Program
---@param used table<string, true>
local function note_rules(program, used)
  for _, j in ipairs(trace(program, LIMITS).judgements) do
    if j.sketch or j.leaps then used[j.rule] = true end
  end
end

---@param made plkit.Sample
function Coverage:add(made)
  local language, length = self.language, #made.src
  if #self.wanted == 0 or language.is_typed and not made.type then return end
  self.count, self.traced[length] = self.count + 1, (self.traced[length] or 0) + 1
  if self.count > ALL_TRACED and self.traced[length] > TRACES_PER_LENGTH then return end
  local program, used, wanted = { language = language, tree = made.tree }, {}, {}
  note_rules(program, used)
  if types.are_stated(language) then note_rules(types.goal_of(program), used) end
  for _, name in ipairs(self.wanted) do
    wanted[#wanted + 1] = not used[name] and name or nil
  end
  self.wanted = wanted
end

---@param language plkit.Language
---@return plkit.RuleCoverage
return function(language)
  local stated = language.semantics and language.semantics.book.definition
  local wanted = {}
  for _, rule in ipairs(stated and stated.rules or {}) do
    wanted[#wanted + 1] = not stated.judgements[rule.judgement].call and rule.name or nil
  end
  return setmetatable({ language = language, wanted = wanted, count = 0, traced = {} }, Coverage)
end
