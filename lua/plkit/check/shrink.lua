-- Shrinks a program that shows a bug until no single edit gives a smaller one that does.

local edits = require("plkit.check.edits")
local failure = require("plkit.failure")
local generate = require("plkit.generate")
local printer = require("plkit.syntax.printer")
local program = require("plkit.program")

---Is `a` shorter than `b`, or as long and with smaller digits?
---@param a string
---@param b string
---@return boolean
local function is_smaller(a, b)
  if #a ~= #b then return #a < #b end
  return a:gsub("%D", "") < b:gsub("%D", "")
end

---Many edits give no tree, or one that the language cannot write. Ctrl-C must still get through.
---@param action function
---@param ... any
---@return any
local function attempt(action, ...)
  local ran, result = pcall(action, ...)
  if ran then return result end
  local problem = failure.from_lua(result) or result
  if failure.is(problem) and problem.kind == "interrupted" then error(problem) end
  return nil
end

---@param language plkit.Language
---@param sample plkit.Sample
---@param shows_bug fun(candidate: plkit.Sample): boolean
---@param out_of_time fun(): boolean
---@return plkit.Sample
return function(language, sample, shows_bug, out_of_time)
  local tried = {}
  local function value_of(node)
    local value = program.run(language, node, { steps = 1000, memory = 1 << 20 }, true)
    return math.type(value) and value
      or type(value) == "table" and math.type(value[1]) and value[1]
      or nil
  end

  -- Each round goes on from where the last one succeeded, since earlier edits mostly fail again.
  local resume = 1
  while not out_of_time() do
    local builders, improved = {}, false
    edits.each(sample.tree, value_of, function(build)
      builders[#builders + 1] = build
    end)
    for step = 0, #builders - 1 do
      local at = (resume - 1 + step) % #builders + 1
      local tree = attempt(builders[at])
      local src = tree and attempt(printer.print, language, tree, { strict = true })
      if src and not tried[src] and is_smaller(src, sample.src) then
        tried[src] = true
        local candidate = generate.sample(language, tree, src)
        if out_of_time() then break end
        if candidate and shows_bug(candidate) then
          sample, resume, improved = candidate, math.max(at - 2, 1), true
          break
        end
      end
    end
    if not improved then break end
  end
  return sample
end
