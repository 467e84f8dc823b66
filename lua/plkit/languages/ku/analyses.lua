-- The analyses that the course's first tests ask for. None of them runs the program.

local walk = require("plkit.syntax.occurrences")

local analyses = {}

function analyses.count_numbers(P, src)
  local count = 0
  walk(P.parse(src), function(what)
    if what == "number" then count = count + 1 end
  end)
  return count
end

---@param wanted plkit.Occurrence
---@param in_scope boolean? must the name be bound already, or must it not?
---@return function analysis that gives the set of such names
function analyses.names(wanted, in_scope)
  return function(P, src)
    local names = {}
    walk(P.parse(src), function(what, name, is_bound)
      if what == wanted and (in_scope == nil or in_scope == is_bound) then names[name] = true end
    end)
    return names
  end
end

return analyses
