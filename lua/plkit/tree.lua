-- Trees taken apart and put together, whatever their kinds and forms.
--
-- A node has a head and parts. For a built-in node those are its kind and its constructor's
-- arguments. For one that a language's own form made, they are that form and its holes. Sugar has
-- both: tree.open gives it as it was written, and tree.meaning as it runs.

local core = require("plkit.core")
local deep = require("plkit.deep")

local is_node = core.is_node

local tree = {}

---@class plkit.Node: userdata
---@field kind string
---@field size integer
---@field depth integer
---@field [integer] any the constructor's arguments, or the form's holes

---@alias plkit.Head string|plkit.Form

---One part's names, and the parts in which they are in scope.
---@class plkit.Binder
---@field names integer
---@field scope table<integer, boolean>

---@param node plkit.Node
---@return plkit.Head head
---@return any[] parts
function tree.open(node)
  local form, holes = core.written(node)
  if form then return form, holes end
  return node.kind, { core.fields(node) }
end

---The node without any sugar at its root.
---@param node plkit.Node
---@return plkit.Node
function tree.meaning(node)
  while true do
    local _, _, meaning = core.written(node)
    if not is_node(meaning) then return node end
    node = meaning
  end
end

---@param value any
---@return boolean
local function is_list(value)
  return type(value) == "table" and #value > 0
end

---@class plkit.Place
---@field origin integer which parse, or 0 for none
---@field from integer
---@field to integer

local NOWHERE = { origin = 0, from = 0, to = 0 }

-- The place of the form whose action is running. Nodes that are made meanwhile get it.
local acting = NOWHERE

---@param at plkit.Place?
---@return plkit.Place before
function tree.act_at(at)
  local before = acting
  acting = at or NOWHERE
  core.set_place(acting.origin, acting.from, acting.to)
  return before
end

---@param node plkit.Node
---@return plkit.Place
function tree.place_of(node)
  local from, to, origin = core.span(node)
  return { origin = origin, from = from, to = to }
end

---@param value any
---@param at plkit.Place
---@return boolean whole is it a node, all of which is from that parse?
local function is_from(value, at)
  if not is_node(value) then return false end
  local _, _, origin, strays = core.span(value)
  return origin == at.origin and not strays
end

---Gives a place to the parts of a node, or of a list of nodes, that are not from this parse.
---@param value any
---@param at plkit.Place
---@param copies table<plkit.Node, plkit.Node>
---@param depth integer
---@return any
local function adopt(value, at, copies, depth)
  if is_list(value) then
    local copy = {}
    for key, item in pairs(value) do
      copy[key] = is_list(item) and adopt(item, at, copies, depth)
        or deep(depth, adopt, item, at, copies, depth + 1)
    end
    return copy
  end
  if not is_node(value) or is_from(value, at) then return value end
  if copies[value] then return copies[value] end
  local own = select(3, core.span(value)) == at.origin and tree.place_of(value) or at
  local form, holes, meaning = core.written(value)
  if form then
    meaning = adopt(meaning, at, copies, depth)
    copies[value] = tree.write(form, adopt(holes, at, copies, depth), own, meaning)
  else
    local fields = adopt({ core.fields(value) }, at, copies, depth)
    fields[#fields + 1] = own.to
    copies[value] = core.placed[value.kind](own.origin, own.from, table.unpack(fields))
  end
  return copies[value]
end

---@param number any an integer, its digits, or a list of those
---@param at plkit.Place
---@return any
local function literal(number, at)
  if type(number) ~= "table" then
    return core.literal(core.placed.Num(at.origin, at.from, number, at.to))
  end
  local literals = {}
  for i, item in ipairs(number) do
    literals[i] = literal(item, at)
  end
  return literals
end

---@param form plkit.Form
---@param holes any[]
---@param at plkit.Place
---@param meaning any nil unless the form is sugar
---@return plkit.Node
function tree.write(form, holes, at, meaning)
  if form.numbers then
    holes = table.move(holes, 1, #holes, 1, {})
    for _, position in ipairs(form.numbers) do
      holes[position] = literal(holes[position], at)
    end
  end
  return core.write(form, holes, at.origin, at.from, at.to, meaning)
end

---The reverse of tree.open. For sugar, it runs the form's action.
---@param head plkit.Head
---@param parts any[]
---@param at plkit.Place? for the new nodes of a form
---@return plkit.Node
function tree.close(head, parts, at)
  if type(head) == "string" then return core.ast[head](table.unpack(parts)) end
  local place = at or acting
  if head.check then head.check(core.meant(table.unpack(parts))) end
  if not (head.action or head.kind) then return tree.write(head, parts, place) end
  if head.kind then
    local values = { core.meant(table.unpack(parts)) }
    values[#parts + 1] = place.to
    local node = core.placed[head.kind](place.origin, place.from, table.unpack(values))
    return tree.write(head, parts, place, node)
  end
  local outer = tree.act_at(place)
  local meaning = head.action(core.meant(table.unpack(parts)))
  tree.act_at(outer)
  if meaning == nil then error("its action returned nothing", 0) end
  if at and not is_from(meaning, at) then meaning = adopt(meaning, at, {}, 1) end
  return tree.write(head, parts, place, meaning)
end

---Calls `visit` on each node among the parts, those in lists too.
---@param parts any[]
---@param visit fun(kid: plkit.Node, position: integer, item: integer?)
function tree.each_kid(parts, visit)
  for position, part in ipairs(parts) do
    if is_node(part) then visit(part, position) end
    for item, kid in ipairs(type(part) == "table" and part or {}) do
      if is_node(kid) then visit(kid, position, item) end
    end
  end
end

---Rebuilds a tree from the leaves up. `change` may edit each node's parts, or return another node.
---@param node plkit.Node
---@param change fun(head: plkit.Head, parts: any[]): plkit.Node?
---@param replaced table<plkit.Node, plkit.Node>? nodes to put others in place of, as they are
---@return plkit.Node
function tree.rewrite(node, change, replaced)
  if replaced and replaced[node] then return replaced[node] end
  local head, parts = tree.open(node)
  tree.each_kid(parts, function(kid, position, item)
    local holder = item and parts[position] or parts
    holder[item or position] = tree.rewrite(kid, change, replaced)
  end)
  return change(head, parts) or tree.close(head, parts)
end

---Calls `visit` on every distinct node, parents first.
---@param root plkit.Node
---@param visit fun(node: plkit.Node, parent: plkit.Node?, position: integer?)
---@param as_it_runs boolean? whether to look through sugar, and not at its holes
function tree.walk(root, visit, as_it_runs)
  local pending, seen, parent = {}, {}, nil
  local function reach(node, position)
    node = as_it_runs and tree.meaning(node) or node
    if seen[node] then return end
    seen[node], pending[#pending + 1] = true, node
    visit(node, parent, position)
  end
  reach(root)
  while #pending > 0 do
    parent = table.remove(pending)
    tree.each_kid(select(2, tree.open(parent)), reach)
  end
end

local kind_binders = {}
for kind, description in pairs(core.kinds) do
  local names, signature = description.binds, description.signature
  kind_binders[kind] = names and { { names = names, scope = { [#signature] = true } } }
  if names and signature:sub(names, names) == "D" then kind_binders[kind][1].scope[names] = true end
end

---@param head plkit.Head
---@return plkit.Binder[]
function tree.binders(head)
  if type(head) == "string" then return kind_binders[head] or {} end
  return head.binds or kind_binders[head.kind] or {}
end

---The names in a part that binds: a name, a definition or a pattern, or a list of those. Names
---that a definition binds inside itself, such as its parameters, are not among them.
---@param part any
---@param names string[]? to add to
---@return string[]
function tree.names(part, names)
  names = names or {}
  if type(part) == "string" then names[#names + 1] = part end
  if core.is_expression(part) then return names end
  local inner, private = type(part) == "table" and part or {}, {}
  if is_node(part) then
    local head
    head, inner = tree.open(part)
    for _, binder in ipairs(tree.binders(head)) do
      private[binder.names] = true
    end
  end
  for position, item in ipairs(inner) do
    if not private[position] then tree.names(item, names) end
  end
  return names
end

---The names that a node brings into scope for one of its parts.
---@param head plkit.Head
---@param parts any[]
---@param position integer
---@return string[]
function tree.bound_in(head, parts, position)
  local names = {}
  for _, binder in ipairs(tree.binders(head)) do
    if binder.scope[position] then tree.names(parts[binder.names], names) end
  end
  return names
end

---@param node plkit.Node
---@return string[]? parameters nil unless it is a function or a definition of one
---@return plkit.Node? body
function tree.function_parts(node)
  local description = core.kinds[node.kind]
  if core.written(tree.meaning(node)) or not description.is_function then return nil end
  return description.binds and node[description.binds] or {}, node[#description.signature]
end

---Constructors for trees of a language's own sorts, by the names of their forms.
---@type table<string, fun(...): plkit.Node>
tree.constructors = setmetatable({}, {
  __index = function(known, name)
    local head = { name = name, is_tree = true }
    known[name] = function(...)
      return tree.close(head, { ... })
    end
    return known[name]
  end,
})

return tree
