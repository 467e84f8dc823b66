-- Shrinks a program that shows a bug until no single edit gives a smaller one that does.

local edits = require("plkit.check.edits")
local sample = require("plkit.generate.sample")

---Is `a` shorter than `b`, or as long and with smaller digits?
---@param a string
---@param b string
---@return boolean
local function is_smaller(a, b)
  if #a ~= #b then return #a < #b end
  return a:gsub("%D", "") < b:gsub("%D", "")
end

---@param dialect plkit.Dialect
---@param smallest plkit.Sample
---@param shows_bug fun(candidate: plkit.Sample): boolean
---@param out_of_time fun(): boolean
---@return plkit.Sample
return function(dialect, smallest, shows_bug, out_of_time)
  local language, tried = dialect.language, {}

  -- Each round goes on from where the last one succeeded, since earlier edits mostly fail again.
  local resume = 1
  while not out_of_time() do
    local builders, improved = {}, false
    edits.each(dialect, smallest.tree, function(build)
      builders[#builders + 1] = build
    end)
    for step = 0, #builders - 1 do
      local at = (resume - 1 + step) % #builders + 1
      local tree = sample.attempt(builders[at])
      local src = tree and sample.text(language, tree)
      if src and not tried[src] and is_smaller(src, smallest.src) then
        tried[src] = true
        local candidate = sample.of(language, tree, src)
        if out_of_time() then break end
        if candidate and shows_bug(candidate) then
          smallest, resume, improved = candidate, math.max(at - 2, 1), true
          break
        end
      end
    end
    if not improved then break end
  end
  return smallest
end
