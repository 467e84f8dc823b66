-- A language's own hints, for mistakes that its students are in the habit of making.

local tables = require("plkit.kit.tables")

---@class plkit.Habit
---@field find string a Lua pattern, for text at the place of the error
---@field write string|function|nil what should stand there, as for string.gsub
---@field say string
---@field error string? the kind of error, or "running" for any while the program runs
---@field expected string? what the parser must have expected there

-- stylua: ignore
local FIELDS = {
  find = "string", write = "string function", say = "string", error = "string", expected = "string",
}

---@param inherited plkit.Habit[]
---@param own table
---@return plkit.Habit[] habits its own first
return function(inherited, own)
  for index, habit in pairs(own) do
    if not (math.type(index) and type(habit) == "table" and habit.find and habit.say) then
      tables.refuse('`hints` must be a list of tables like { find = "…", say = "…" }')
    end
    for key, value in pairs(habit) do
      tables.demand_known("field of a hint", key, FIELDS)
      if not FIELDS[key]:find(type(value)) then
        tables.refuse("a hint's `%s` cannot be a %s", key, type(value))
      end
    end
  end
  return table.move(inherited, 1, #inherited, #own + 1, tables.copy(own))
end
