-- Picks a random program that makes a good exercise: small, with small numbers and varied rules.

local derive = require("plkit.derive")
local generate = require("plkit.generate")
local sample = require("plkit.generate.sample")

local CANDIDATES, LONGEST, FEWEST_JUDGEMENTS, MOST_JUDGEMENTS = 100, 70, 4, 14

---@param node plkit.Derivation
---@param rules table<string, true> gets those that it uses
---@return integer judgements
local function survey(node, rules)
  local count = 1
  rules[node.rule] = true
  for _, premise in ipairs(node.premises) do
    count = count + survey(premise, rules)
  end
  return count
end

---@param language plkit.Language
---@param src string
---@param types boolean?
---@return integer score more is better
local function score(language, src, types)
  local opts, rules = { types = types, limit = 2 * MOST_JUDGEMENTS }, {}
  local root = sample.attempt(derive.derive, language, src, opts)
  if not root or root.error then return 0 end
  local count, variety = survey(root, rules), 0
  for _ in pairs(rules) do
    variety = variety + 1
  end
  local is_sized = count >= FEWEST_JUDGEMENTS and count <= MOST_JUDGEMENTS
  return is_sized and 1 + variety or 1
end

---@param language plkit.Language
---@param seed integer
---@param types boolean? is it the type that is to be derived?
---@return string src
return function(language, seed, types)
  local sampler, best, best_score = generate.sampler(language, seed), nil, 0
  for _ = 1, CANDIDATES do
    local made = sampler:next()
    local is_plain = made.value
      and #made.src <= LONGEST
      and not (made.src .. " " .. made.value):find("%d%d%d")
    local own = is_plain and score(language, made.src, types) or 0
    if own > best_score then
      best, best_score = made.src, own
    end
  end
  return best or error("no small program of " .. language.name .. " was found; try again", 0)
end
