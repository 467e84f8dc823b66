-- Picks a random program that makes a good exercise: small, with small numbers and several rules,
-- and if possible about what its language adds to its parent.

local derive = require("plkit.derive")
local generate = require("plkit.generate")
local new_random = require("plkit.generate.random")
local program = require("plkit.program")
local sample = require("plkit.generate.sample")

local CANDIDATES, ENOUGH, BEST = 250, 12, 3
local LONGEST, FEWEST_RULES, MOST_JUDGEMENTS = 90, 3, 16

---@param node plkit.Derivation
---@param rules string[]|table<string, true> gets those that it uses
---@return boolean readable false if it shows a name that sugar made up
local function survey(node, rules)
  if not rules[node.rule] then
    rules[node.rule], rules[#rules + 1] = true, node.rule
  end
  for _, premise in ipairs(node.premises) do
    if not survey(premise, rules) then return false end
  end
  return not node.expr:find("%w%%%d")
end

---@param language plkit.Language
---@param made plkit.Sample
---@return boolean own would its parent refuse the program, or give something else?
local function is_its_own(language, made)
  if not language.parent then return true end
  local inherited = sample.attempt(program.run, language.parent, made.src, sample.LIMITS)
  return inherited ~= made.value
end

---@param language plkit.Language
---@param made plkit.Sample
---@param types boolean?
---@return integer grade from 0, which will not do, to BEST
local function grade(language, made, types)
  local is_plain = made.value
    and #made.src <= LONGEST
    and not (made.src .. " " .. made.value):find("%d%d%d")
  local opts, rules = { types = types, limit = MOST_JUDGEMENTS }, {}
  local root = is_plain and sample.attempt(derive.derive, language, made.src, opts)
  if not root or root.cut or not survey(root, rules) then return 0 end
  if #rules < FEWEST_RULES then return 1 end
  return is_its_own(language, made) and BEST or 2
end

---@param language plkit.Language
---@param seed integer
---@param types boolean? is it the type that is to be derived?
---@param last string? the program that is not wanted again
---@return string src
return function(language, seed, types, last)
  local sampler, by_grade = generate.sampler(language, seed), { [0] = {}, {}, {}, {} }
  for _ = 1, CANDIDATES do
    local made = sampler:next()
    table.insert(by_grade[made.src == last and 0 or grade(language, made, types)], made.src)
    if #by_grade[BEST] == ENOUGH then break end
  end
  for best = BEST, 1, -1 do
    if by_grade[best][1] then return new_random(seed, 0):pick(by_grade[best]) end
  end
  error("no small program of " .. language.name .. " was found; try again", 0)
end
