-- A seeded random source (SplitMix64) that leaves the host's math.random alone.

---@class plkit.Random
---@field state integer
local Random = {}
Random.__index = Random

---@param z integer
---@return integer
local function mix(z)
  z = (z ~ z >> 30) * 0xBF58476D1CE4E5B9
  z = (z ~ z >> 27) * 0x94D049BB133111EB
  return z ~ z >> 31
end

---@param low integer
---@param high integer
---@return integer
function Random:between(low, high)
  self.state = self.state + 0x9E3779B97F4A7C15
  return low + (mix(self.state) >> 1) % (high - low + 1)
end

---@param percent integer
---@return boolean
function Random:chance(percent)
  return self:between(1, 100) <= percent
end

---@generic T
---@param items T[]
---@return T
function Random:pick(items)
  return items[self:between(1, #items)]
end

---Different items, in random order.
---@generic T
---@param items T[]
---@param count integer
---@return T[]
function Random:sample(items, count)
  local pool, chosen = table.move(items, 1, #items, 1, {}), {}
  for i = 1, math.min(count, #items) do
    chosen[i] = table.remove(pool, self:between(1, #pool))
  end
  return chosen
end

---@param seed integer
---@param stream integer tells apart the sources of one seed
---@return plkit.Random
return function(seed, stream)
  return setmetatable({ state = mix(mix(seed) + stream) }, Random)
end
