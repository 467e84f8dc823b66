-- The analyses that the course's first tests ask for. None of them runs the program.

local analyses = {}

---Calls `visit` on each expression, with how many `val`s of each name are in force there.
---@param root plkit.Node
---@param visit fun(e: plkit.Node, scopes: table<string, integer>)
local function walk(root, visit)
  local scopes, pending = {}, { root }
  while #pending > 0 do
    local e = table.remove(pending)
    if type(e) == "table" then -- a scope opens or closes
      scopes[e.name] = (scopes[e.name] or 0) + e.change
    else
      visit(e, scopes)
      local close, open = { name = e[1], change = -1 }, { name = e[1], change = 1 }
      for _, part in ipairs(e.kind == "Val" and { close, e[3], open, e[2] } or e) do
        if e.kind == "Val" or type(part) == "userdata" then table.insert(pending, part) end
      end
    end
  end
end

function analyses.count_numbers(P, src)
  local count = 0
  walk(P.parse(src), function(e)
    if e.kind == "Num" then count = count + 1 end
  end)
  return count
end

---@param kind "Id"|"Val"
---@param in_scope boolean? must its name be bound already, or must it not?
---@return function analysis that gives the set of the names of such nodes
function analyses.names(kind, in_scope)
  return function(P, src)
    local names = {}
    walk(P.parse(src), function(e, scopes)
      local counts = e.kind == kind and (in_scope == nil or in_scope == ((scopes[e[1]] or 0) > 0))
      if counts then names[e[1]] = true end
    end)
    return names
  end
end

return analyses
