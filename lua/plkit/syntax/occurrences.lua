-- The numbers and the names in a tree.

local fresh = require("plkit.syntax.fresh")
local tree = require("plkit.tree")

---@alias plkit.Occurrence "number"|"use"|"binding"

local USES = { Id = true, Assign = true, Update = true }

---Calls `visit` on each number, and on each name with whether it is bound already there. Sugar
---counts as what it means.
---@param root plkit.Node
---@param visit fun(what: plkit.Occurrence, name: string?, is_bound: boolean?)
return function(root, visit)
  local scopes, pending = {}, { root }
  local function occurs(what, name)
    if not fresh.is(name) then visit(what, name, (scopes[name] or 0) > 0) end
  end
  while #pending > 0 do
    local item = table.remove(pending)
    if type(item) == "table" then -- a scope opens or closes
      for _, name in ipairs(item.names) do
        scopes[name] = (scopes[name] or 0) + item.change
      end
    else
      local head, parts = tree.open(tree.meaning(item))
      if head == "Num" then visit("number") end
      if USES[head] then occurs("use", parts[1]) end
      for _, binder in ipairs(tree.binders(head)) do
        for _, name in ipairs(tree.names(parts[binder.names])) do
          occurs("binding", name)
        end
      end
      tree.each_kid(parts, function(kid, position)
        local names = tree.bound_in(head, parts, position)
        local scope = { { names = names, change = -1 }, kid, { names = names, change = 1 } }
        table.move(scope, 1, #scope, #pending + 1, pending)
      end)
    end
  end
end
