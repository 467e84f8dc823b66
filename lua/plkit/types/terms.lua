-- Types as trees: taking them apart and rebuilding them, whatever their forms.

local core = require("plkit.core")
local failure = require("plkit.failure")
local tree = require("plkit.tree")

local terms = {}

-- A part that is shared counts at each use, as it would be shown at each.
terms.MAX_SIZE, terms.MAX_DEPTH = 100000, 5000

---@param size integer
---@param depth integer
function terms.check_measures(size, depth)
  if size > terms.MAX_SIZE then
    error(failure.new("input limit", ("a type has more than %d parts"):format(terms.MAX_SIZE)))
  elseif depth > terms.MAX_DEPTH then
    error(
      failure.new("input limit", ("a type is nested more than %d deep"):format(terms.MAX_DEPTH))
    )
  end
end

---@param t plkit.Node
---@return plkit.Node t
function terms.checked(t)
  terms.check_measures(t.size, t.depth)
  return t
end

---@param t plkit.Node
---@param meant boolean? see core.written
---@return plkit.Form head
---@return any[] parts
function terms.open(t, meant)
  local head, parts, meaning = core.written(t, meant)
  if meaning then return terms.open(meaning, meant) end
  return head, parts
end

---The type with each of its kids changed. It keeps its place in the source.
---@param t plkit.Node
---@param change fun(kid: plkit.Node, position: integer): plkit.Node
---@return plkit.Node
function terms.map(t, change)
  local head, parts = terms.open(t)
  local changed = false
  tree.each_kid(parts, function(kid, position, item)
    local new, holder = change(kid, position), item and parts[position] or parts
    holder[item or position], changed = new, changed or not rawequal(new, kid)
  end)
  return changed and terms.checked(tree.write(head, parts, tree.place_of(t))) or t
end

---Pairs the kids of two types, if those differ in nothing else.
---@param a plkit.Node
---@param b plkit.Node
---@param ignored table<integer, any>? the positions of names that may differ
---@return {[1]: plkit.Node, [2]: plkit.Node, position: integer}[]?
function terms.zip(a, b, ignored)
  local head, parts = terms.open(a)
  local other, others = terms.open(b)
  if head.name ~= other.name or #parts ~= #others then return nil end
  local kids = {}
  for position, part in ipairs(parts) do
    local left = type(part) == "table" and part or { part }
    local right = type(others[position]) == "table" and others[position] or { others[position] }
    if #left ~= #right then return nil end
    if not (ignored and ignored[position]) then
      for i, item in ipairs(left) do
        if core.is_node(item) and core.is_node(right[i]) then
          kids[#kids + 1] = { item, right[i], position = position }
        elseif item ~= right[i] then
          return nil
        end
      end
    end
  end
  return kids
end

return terms
