-- Picks a random program that makes a good exercise: small, with small numbers and several rules,
-- and if possible about what its language adds to its parent.

local derive = require("plkit.derive")
local generate = require("plkit.generate")
local new_random = require("plkit.generate.random")
local program = require("plkit.program")
local sample = require("plkit.generate.sample")
local spelling = require("plkit.text.spelling")

local MOST_CANDIDATES = 250
local ENOUGH = 12 -- of the best grade, to pick from
local LONGEST = 90 -- bytes
local FEWEST_RULES = 3
local MOST_JUDGEMENTS = 16

-- The grades, from worst to best.
local UNFIT, TOO_FEW_RULES, INHERITED, BEST = 0, 1, 2, 3

local MADE_UP_NAME = "%w%%%d" -- such as `f%1`, from kit.fresh
local LARGE_NUMBER = "%d%d%d"

---@param node plkit.Derivation
---@param rules table<string, true> gets those that it uses
---@return boolean readable false if it shows a name that sugar made up
local function survey(node, rules)
  rules[node.rule] = true
  for _, premise in ipairs(node.premises) do
    if not survey(premise, rules) then return false end
  end
  return not node.expr:find(MADE_UP_NAME)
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
---@return integer grade
local function grade(language, made, types)
  if not made.value or #made.src > LONGEST then return UNFIT end
  if made.src:find(LARGE_NUMBER) or made.value:find(LARGE_NUMBER) then return UNFIT end
  local opts = { types = types, limit = MOST_JUDGEMENTS }
  local root = sample.attempt(derive.derive, language, made.src, opts)
  local rules = {}
  if not root or root.cut or not survey(root, rules) then return UNFIT end
  if #spelling.sorted_keys(rules) < FEWEST_RULES then return TOO_FEW_RULES end
  return is_its_own(language, made) and BEST or INHERITED
end

---@param language plkit.Language
---@param seed integer
---@param types boolean? is it the type that is to be derived?
---@param last string? the program that is not wanted again
---@return string src
return function(language, seed, types, last)
  local sampler = generate.sampler(language, seed)
  local by_grade = { [UNFIT] = {}, [TOO_FEW_RULES] = {}, [INHERITED] = {}, [BEST] = {} }
  for _ = 1, MOST_CANDIDATES do
    local made = sampler:next()
    if made.src ~= last then table.insert(by_grade[grade(language, made, types)], made.src) end
    if #by_grade[BEST] == ENOUGH then break end
  end
  for best = BEST, TOO_FEW_RULES, -1 do
    if by_grade[best][1] then return new_random(seed, 0):pick(by_grade[best]) end
  end
  error("no small program of " .. language.name .. " was found; try again", 0)
end
