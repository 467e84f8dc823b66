-- Trees taken apart and put together, whatever their kinds.

local core = require("plkit.core")

local tree = {}

---@class plkit.Node: userdata
---@field kind string
---@field size integer
---@field depth integer
---@field [integer] any the constructor's arguments

---How a node was written, if a form's action built it out of other kinds.
---@class plkit.Sugar
---@field form plkit.Form
---@field [integer] any the values of the form's holes

---@type table<plkit.Node, plkit.Sugar>
tree.sugar = setmetatable({}, { __mode = "k" })

---Gives a span to the parts of a node, or of a list of nodes, that are not from this parse.
---@param value any
---@param origin integer
---@param from integer
---@param to integer
---@return any
local function adopt(value, origin, from, to)
  if type(value) == "table" and #value > 0 then
    local copy = {}
    for key, item in pairs(value) do
      copy[key] = adopt(item, origin, from, to)
    end
    return copy
  end
  if not core.is_node(value) or select(3, core.span(value)) == origin then return value end
  local fields = adopt({ core.fields(value) }, origin, from, to)
  fields[#fields + 1] = to
  return core.placed[value.kind](origin, from, table.unpack(fields))
end

---Runs a form's action. A new node that it returns remembers the form, and so prints as written.
---@param form plkit.Form
---@param values any[]
---@param origin integer? with `from` and `to`, the span for the new nodes
---@param from integer?
---@param to integer?
---@return any
function tree.desugar(form, values, origin, from, to)
  local built = form.action(table.unpack(values))
  if built == nil then error("its action returned nothing", 0) end
  local result = origin and adopt(built, origin, from, to) or built
  if not core.is_node(built) then return result end
  if not origin then result = core.ast[built.kind](core.fields(built)) end
  if not rawequal(result, built) then
    values.form = form
    tree.sugar[result] = values
  end
  return result
end

---A node as it was written: its kind or its form, and the arguments that go with that.
---@param node plkit.Node
---@return string|plkit.Form head
---@return any[] parts
function tree.open(node)
  local sugar = tree.sugar[node]
  if sugar then return sugar.form, table.move(sugar, 1, #sugar, 1, {}) end
  return node.kind, { core.fields(node) }
end

---The reverse of tree.open.
---@param head string|plkit.Form
---@param parts any[]
---@return plkit.Node
function tree.close(head, parts)
  if type(head) == "string" then return core.ast[head](table.unpack(parts)) end
  return tree.desugar(head, parts)
end

---Calls `visit` on every distinct node, parents first.
---@param root plkit.Node
---@param visit fun(node: plkit.Node, parent: plkit.Node?)
function tree.walk(root, visit)
  local pending, seen = { root }, { [root] = true }
  visit(root, nil)
  while #pending > 0 do
    local parent = table.remove(pending)
    for _, kid in ipairs(core.kids(parent)) do
      if not seen[kid] then
        seen[kid], pending[#pending + 1] = true, kid
        visit(kid, parent)
      end
    end
  end
end

-- For each kind that binds names in its last argument, the argument that holds them.
-- stylua: ignore
local BINDERS = {
  Val = 1, LetIn = 1, Vcc = 1, Unpack = 1, Fun = 1, Def = 2, MemoDef = 2, FDef = 2,
}

---The names that a node brings into scope for one of its kids.
---@param node plkit.Node
---@param kid plkit.Node
---@return string[]
function tree.bound_in(node, kid)
  local fields, names = { core.fields(node) }, {}
  if node.kind == "LetFun" then
    for i, definition in ipairs(fields[1]) do
      names[i] = definition[1]
    end
  elseif BINDERS[node.kind] and rawequal(fields[#fields], kid) then
    names = fields[BINDERS[node.kind]]
  end
  return type(names) == "string" and { names } or names
end

return tree
