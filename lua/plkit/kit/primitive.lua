-- A primitive gets its operands as Lua tables, which it may change. The core takes a table that it
-- made for the value that it came from, so it has to be told which ones have changed.

local guard = require("plkit.guard")

---@class plkit.Snapshot
---@field copies table<table, table> of each table that the operands lead to
---@field holders table<table, table[]> the tables that hold each

---@param operands any[]
---@return plkit.Snapshot
local function take_snapshot(operands)
  local copies, holders, pending = {}, {}, { operands }
  while #pending > 0 do
    local holder, copy = table.remove(pending), {}
    copies[holder] = copy
    for key, item in pairs(holder) do
      copy[key] = item
      if type(item) == "table" then
        if not holders[item] then
          holders[item], pending[#pending + 1] = {}, item
        end
        table.insert(holders[item], holder)
      end
    end
  end
  return { copies = copies, holders = holders }
end

---@param now table
---@param before table
---@return boolean
local function differs(now, before)
  for key, item in next, now do
    if not rawequal(before[key], item) then return true end
  end
  for key in pairs(before) do
    if rawget(now, key) == nil then return true end
  end
  return false
end

---@param snapshot plkit.Snapshot
---@return table<table, boolean> edited those that have changed, and those that hold one
local function find_edited(snapshot)
  local edited, pending = {}, {}
  for original, copy in pairs(snapshot.copies) do
    if differs(original, copy) then pending[#pending + 1] = original end
  end
  while #pending > 0 do
    local changed = table.remove(pending)
    local holders = not edited[changed] and snapshot.holders[changed] or {}
    edited[changed] = true
    table.move(holders, 1, #holders, #pending + 1, pending)
  end
  return edited
end

---@param call function
---@return function call as bindings/primitive.h wants it
return function(call)
  return function(...)
    local operands, has_tables = { ... }, false
    for _, operand in ipairs(operands) do
      has_tables = has_tables or type(operand) == "table"
    end
    if not has_tables then return guard.primitive(call, ...) end
    local snapshot = take_snapshot(operands)
    local result = guard.primitive(call, ...)
    return result, type(result) == "table" and find_edited(snapshot) or nil
  end
end
