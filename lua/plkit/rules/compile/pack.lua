-- Instructions as the words that bindings/rulebook.c reads.

-- stylua: ignore
local NUMBERS = {
  "op", "target", "k", "otherwise", "reach", "faint_reach", "cause", "fault", "operation", "key", "index",
  "rank", "callee",
}
-- stylua: ignore
local FLAGS = { "passes_on", "defers", "is_operator", "recalls", "remembers", "catches", "is_free", "has_place" }
local LISTS = { "operands", "shown", "culprits", "saved" }

local NONE = {}

---@param code plkit.Instruction[]
---@return string
return function(code)
  local packed, words = {}, {}
  for at, instruction in ipairs(code) do
    local bits, count = 0, #NUMBERS + 1
    for i = 1, #NUMBERS do
      words[i] = instruction[NUMBERS[i]] or 0
    end
    for i = 1, #FLAGS do
      bits = instruction[FLAGS[i]] and bits | 1 << i - 1 or bits
    end
    words[count] = bits
    for i = 1, #LISTS do
      local list = instruction[LISTS[i]] or NONE
      words[count + 1] = #list
      table.move(list, 1, #list, count + 2, words)
      count = count + 1 + #list
    end
    packed[at] = string.pack(("I4"):rep(count), table.unpack(words, 1, count))
  end
  return table.concat(packed)
end
