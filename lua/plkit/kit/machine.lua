-- What a course calls the tasks and reductions of its machine: see rules/machine.lua.

local tables = require("plkit.kit.tables")

---For the name of a rule: the task that waits for its operands, the reduction that pushes that task,
---and the one that performs it. Without a task, there is only a reduction.
---@alias plkit.MachineNames table<string, {task: string?, push: string?, pop: string?}>

local FIELDS = { task = false, push = false, pop = false }

---@param inherited plkit.MachineNames?
---@param changes table
---@return plkit.MachineNames
return function(inherited, changes)
  local machine = tables.copy(inherited or {})
  for rule, names in pairs(changes) do
    if type(rule) ~= "string" or type(names) ~= "table" then
      tables.refuse('`machine` must be like { Add = { task = "+", push = "Add1", pop = "Add2" } }')
    end
    machine[rule] = tables.override("field of `machine`", machine[rule] or FIELDS, names)
    for key, name in pairs(names) do
      if type(name) ~= "string" then
        tables.refuse("`machine.%s.%s` must be a string", rule, key)
      end
    end
  end
  return machine
end
