-- The trees that are one edit away from a given one, for the shrinker to try.

local core = require("plkit.core")
local tree = require("plkit.tree")

local ast, is_node = core.ast, core.is_node

local edits = {}

local NOT_EXPRESSIONS = { Prog = true, FDef = true, Def = true, MemoDef = true, Field = true }

-- Which part of a function is its parameters, and which part of a call is its arguments.
local PARAMETERS = { Fun = 1, Def = 2, MemoDef = 2, FDef = 2 }
local ARGUMENTS = { App = 2, Call = 2, FCall = 2 }

---Rebuilds a tree from the leaves up. `change` may edit each node's parts, or return another node.
---@param node plkit.Node
---@param change fun(head: string|plkit.Form, parts: any[]): plkit.Node?
---@return plkit.Node
local function rewrite(node, change)
  local function inside(part)
    if is_node(part) then return rewrite(part, change) end
    if type(part) ~= "table" then return part end
    local items = {}
    for i, item in ipairs(part) do
      items[i] = inside(item)
    end
    return items
  end
  local head, parts = tree.open(node)
  parts = inside(parts)
  return change(head, parts) or tree.close(head, parts)
end

---Calls `visit` on each node, parents first, with a function that gives the whole tree with that
---node replaced.
---@param node plkit.Node
---@param plug fun(replacement: plkit.Node): plkit.Node
---@param visit fun(node: plkit.Node, plug: function)
local function each_place(node, plug, visit)
  visit(node, plug)
  local head, parts = tree.open(node)
  for i, part in ipairs(parts) do
    for k, item in ipairs(type(part) == "table" and part or { part }) do
      if is_node(item) then
        each_place(item, function(replacement)
          local changed = table.move(parts, 1, #parts, 1, {})
          if type(part) == "table" then
            changed[i] = table.move(part, 1, #part, 1, {})
            changed[i][k] = replacement
          else
            changed[i] = replacement
          end
          return plug(tree.close(head, changed))
        end, visit)
      end
    end
  end
end

---@param node plkit.Node
---@return plkit.Node
local function itself(node)
  return node
end

---@param n integer|string
---@return (integer|string)[]
local function smaller_numbers(n)
  if type(n) == "string" then return { 0, 1, n:sub(1, -2) } end
  local smaller, step = { 0, 1, 2, -1, -n, n // 10 }, n // 2
  while step ~= 0 and step ~= -1 do
    smaller[#smaller + 1], step = n - step, step // 2
  end
  return smaller
end

---A body with expressions in place of its names. It ignores capture, as every candidate is run anyway.
---@param body plkit.Node
---@param names string[]
---@param values plkit.Node[]
---@return plkit.Node
local function substitute(body, names, values)
  local value_of = {}
  for i, name in ipairs(names) do
    value_of[name] = values[i]
  end
  return rewrite(body, function(head, parts)
    return head == "Id" and value_of[parts[1]] or nil
  end)
end

---Inlines a binding, or a call as if it were to any of the program's functions.
---@param node plkit.Node
---@param functions plkit.Node[]
---@param offer fun(build: fun(): plkit.Node?)
local function inline(node, functions, offer)
  if node.kind == "Val" or node.kind == "LetIn" then
    offer(function()
      return substitute(node[3], { node[1] }, { node[2] })
    end)
  end
  for _, callee in ipairs(ARGUMENTS[node.kind] and functions or {}) do
    local parameters = PARAMETERS[callee.kind]
    offer(function()
      return substitute(callee[parameters + 1], callee[parameters], node[ARGUMENTS[node.kind]])
    end)
  end
end

---@param node plkit.Node
---@param offer fun(build: fun(): plkit.Node?)
local function edit_parts(node, offer)
  local head, parts = tree.open(node)
  local function with(i, part)
    offer(function()
      local changed = table.move(parts, 1, #parts, 1, {})
      changed[i] = part
      return tree.close(head, changed)
    end)
  end
  for i, part in ipairs(parts) do
    for k, item in ipairs(type(part) == "table" and part or {}) do
      local shorter = table.move(part, 1, #part, 1, {})
      table.remove(shorter, k)
      with(i, shorter)
      for _, n in ipairs(head == "Multi" and smaller_numbers(item) or {}) do
        local changed = table.move(part, 1, #part, 1, {})
        changed[k] = n
        with(i, changed)
      end
    end
  end
  for _, n in ipairs(head == "Num" and smaller_numbers(parts[1]) or {}) do
    with(1, n)
  end
  if head == "MemoDef" then offer(function()
    return ast.Def(table.unpack(parts))
  end) end
end

---Edits that must be made in several places at once.
---@param root plkit.Node
---@param names string[] that the tree uses
---@param numbers (integer|string)[] likewise
---@param offer fun(build: fun(): plkit.Node?)
local function edit_everywhere(root, names, numbers, offer)
  local function everywhere(change)
    offer(function()
      return rewrite(root, change)
    end)
  end
  -- A parameter goes together with its arguments.
  for count = 1, 3 do
    for position = 1, count do
      everywhere(function(head, parts)
        local list = parts[PARAMETERS[head] or ARGUMENTS[head]]
        if list and #list == count then table.remove(list, position) end
      end)
    end
  end
  -- Equal numbers may have to stay equal.
  for _, old in ipairs(numbers) do
    for new = 0, 1 do
      everywhere(function(head, parts)
        if head == "Num" and parts[1] == old then parts[1] = new end
      end)
    end
  end
  for _, old in ipairs(names) do
    for _, new in ipairs { "x", "y", "z", "f", "a", "b" } do
      local function rename(parts)
        for i, part in ipairs(parts) do
          if type(part) == "table" then rename(part) end
          if part == old then parts[i] = new end
        end
      end
      if #old > 1 then everywhere(function(_, parts)
        rename(parts)
      end) end
    end
  end
end

---Calls `offer` with a builder for each candidate, the boldest edits first. A builder may raise.
---@param root plkit.Node
---@param value_of fun(node: plkit.Node): integer? of a closed expression
---@param offer fun(build: fun(): plkit.Node?)
function edits.each(root, value_of, offer)
  local names, numbers, functions, seen = {}, {}, {}, {}
  tree.walk(root, function(node)
    local atom = node.kind == "Num" and node[1] or node[core.kinds[node.kind].signature:find("x")]
    if atom and not seen[atom] then table.insert(node.kind == "Num" and numbers or names, atom) end
    seen[atom or node], functions[#functions + 1] = true, PARAMETERS[node.kind] and node or nil
  end)

  each_place(root, itself, function(node, plug)
    local function here(build)
      offer(function()
        local replacement = build()
        return replacement and plug(replacement)
      end)
    end
    local function put(replacement)
      here(function()
        return replacement
      end)
    end
    if not NOT_EXPRESSIONS[node.kind] then
      put(ast.Num(0))
      put(ast.Num(1))
      each_place(node, itself, function(inner)
        if not (NOT_EXPRESSIONS[inner.kind] or rawequal(inner, node)) then put(inner) end
      end)
      here(function()
        local n = node.size > 1 and value_of(node)
        return n and ast.Num(n) or nil
      end)
      inline(node, functions, here)
      for _, name in ipairs(node.size > 1 and names or {}) do
        put(ast.Id(name))
      end
    end
    if node.kind == "Prog" then
      each_place(node, itself, function(inner)
        if NOT_EXPRESSIONS[inner.kind] then return end
        put(ast.Prog({}, inner))
        put(ast.Prog(node[1], inner))
      end)
    end
    edit_parts(node, here)
  end)
  edit_everywhere(root, names, numbers, offer)
end

return edits
