-- Short names such as σ₁ for what would make a drawing wide, and the definitions of those it shows.

local rich = require("plkit.derive.rich")

---@alias plkit.LegendEntry {name: string, definition: string} both rich

---What one letter names.
---@class plkit.NameGroup
---@field letter string
---@field define fun(notation: any, key: any): string rich, which may mention more names

---@class plkit.Legend
---@field notation any whose names they are
---@field groups plkit.NameGroup[] in the order in which they are listed
---@field rank table<string, integer> each letter's place in `groups`
---@field names table<string, table<any, string>> by letter and key
---@field counts table<string, integer> by letter
---@field named table<string, {name: string, rank: integer, index: integer, key: any}>
local Legend = {}
Legend.__index = Legend

---@param letter string
---@param key any what is named
---@param index integer? the next one, by default
---@return string
function Legend:name(letter, key, index)
  if not self.names[letter][key] then
    self.counts[letter] = self.counts[letter] + 1
    index = index or self.counts[letter]
    local name = rich.indexed(letter, index)
    self.names[letter][key] = name
    self.named[name] = { name = name, rank = self.rank[letter], index = index, key = key }
  end
  return self.names[letter][key]
end

---@param group plkit.NameGroup which is left out if its letter has one
function Legend:add(group)
  if self.rank[group.letter] then return end
  table.insert(self.groups, group)
  self.rank[group.letter], self.names[group.letter], self.counts[group.letter] = #self.groups, {}, 0
end

---@param letter string
---@param key any
---@return string? name if it has been given one
function Legend:find(letter, key)
  return self.names[letter][key]
end

---@param a {rank: integer, index: integer}
---@param b {rank: integer, index: integer}
---@return boolean
local function is_listed_before(a, b)
  if a.rank ~= b.rank then return a.rank < b.rank end
  return a.index < b.index
end

---Defines the names that the texts mention, and those that the definitions mention in turn.
---@param texts string[] rich
---@return plkit.LegendEntry[]
function Legend:entries(texts)
  local wanted, seen, definitions = {}, {}, {}
  local function want(name)
    if not seen[name] then wanted[#wanted + 1] = self.named[name] end
    seen[name] = true
  end
  for _, text in ipairs(texts) do
    rich.each_name(text, want)
  end
  table.sort(wanted, is_listed_before)
  for _, named in ipairs(wanted) do -- which grows meanwhile
    definitions[named] = self.groups[named.rank].define(self.notation, named.key)
    rich.each_name(definitions[named], want)
  end
  table.sort(wanted, is_listed_before)
  local entries = {}
  for i, named in ipairs(wanted) do
    entries[i] = { name = named.name, definition = definitions[named] }
  end
  return entries
end

local legend = {}

---@param notation any
---@param groups plkit.NameGroup[]
---@return plkit.Legend
function legend.new(notation, groups)
  local self = { notation = notation, groups = {}, rank = {}, names = {}, counts = {}, named = {} }
  for _, group in ipairs(groups) do
    Legend.add(self, group)
  end
  return setmetatable(self, Legend)
end

---@param entries plkit.LegendEntry[]
---@return {name: string, definition: string}[] plain
function legend.plain(entries)
  local plain = {}
  for i, entry in ipairs(entries) do
    plain[i] = { name = rich.plain(entry.name), definition = rich.plain(entry.definition) }
  end
  return plain
end

return legend
