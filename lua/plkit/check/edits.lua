-- The trees that are one edit away from a given one, for the shrinker to try.

local core = require("plkit.core")
local sample = require("plkit.generate.sample")
local tree = require("plkit.tree")

local ast = core.ast

local edits = {}

---Takes a function that builds a candidate. That may raise, or give nil.
---@alias plkit.Offer fun(build: fun(): plkit.Node?)

-- Which part of a call is its arguments.
local ARGUMENTS = { App = 2, Call = 2, FCall = 2 }

---@param head plkit.Head
---@return integer? position of the parameters, if it is a function
local function parameters_at(head)
  local description = core.kinds[head]
  return description and description.is_function and description.binds or nil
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
---@param dialect plkit.Dialect
---@param body plkit.Node
---@param names string[]
---@param values plkit.Node[]
---@return plkit.Node
local function substitute(dialect, body, names, values)
  local value_of = {}
  for i, name in ipairs(names) do
    value_of[name] = values[i]
  end
  return tree.rewrite(body, function(head, parts)
    return (dialect.roles.kind_of[head] or head) == "Id" and value_of[parts[1]] or nil
  end)
end

---Inlines a binding, or a call as if it were to any of the program's functions.
---@param dialect plkit.Dialect
---@param node plkit.Node
---@param functions {names: string[], body: plkit.Node}[]
---@param offer plkit.Offer
local function inline(dialect, node, functions, offer)
  local kind, parts = dialect.roles:open(node)
  if kind == "Val" or kind == "LetIn" or kind == "Var" then
    offer(function()
      return substitute(dialect, parts[3], { parts[1] }, { parts[2] })
    end)
  end
  if not ARGUMENTS[kind] then return end
  for _, callee in ipairs(functions) do
    offer(function()
      return substitute(dialect, callee.body, callee.names, parts[ARGUMENTS[kind]])
    end)
  end
end

---Shortens each list of a node, and lowers each number in it.
---@param node plkit.Node
---@param offer plkit.Offer
local function edit_parts(node, offer)
  local head, original = tree.open(node)
  local function with(change)
    offer(function()
      local _, parts = tree.open(node)
      change(parts)
      return tree.close(head, parts)
    end)
  end
  local function lower(item, set)
    if head == "Num" or not math.type(item) then return end -- edit_site lowers a literal
    for _, n in ipairs(smaller_numbers(item)) do
      with(function(parts)
        set(parts, n)
      end)
    end
  end
  for i, part in ipairs(original) do
    if type(part) == "table" then
      for k, item in ipairs(part) do
        with(function(parts)
          table.remove(parts[i], k)
        end)
        lower(item, function(parts, n)
          parts[i][k] = n
        end)
      end
    else
      lower(part, function(parts, n)
        parts[i] = n
      end)
    end
  end
  if head == "MemoDef" then offer(function()
    return ast.Def(table.unpack(original))
  end) end
end

---What a tree holds, each once.
---@class plkit.Inventory
---@field names string[]
---@field numbers (integer|string)[]
---@field functions {names: string[], body: plkit.Node}[]

---@param dialect plkit.Dialect
---@param sites plkit.Site[]
---@return plkit.Inventory
local function inventory_of(dialect, sites)
  local found, seen = { names = {}, numbers = {}, functions = {} }, {}
  for _, site in ipairs(sites) do
    local kind, parts = dialect.roles:open(site.node)
    for _, part in ipairs(parts) do
      if (type(part) == "string" or kind == "Num") and not seen[part] then
        seen[part] = true
        table.insert(kind == "Num" and found.numbers or found.names, part)
      end
    end
    local at = parameters_at(kind)
    if at then table.insert(found.functions, { names = parts[at], body = parts[at + 1] }) end
  end
  return found
end

local SHORT_NAMES = { "x", "y", "z", "f", "a", "b" }

---@param parts any[]
---@param old string
---@param new string
local function rename(parts, old, new)
  for i, part in ipairs(parts) do
    if type(part) == "table" then rename(part, old, new) end
    if part == old then parts[i] = new end
  end
end

---Edits that must be made in several places at once.
---@param root plkit.Node
---@param found plkit.Inventory
---@param offer plkit.Offer
local function edit_everywhere(root, found, offer)
  local function everywhere(change)
    offer(function()
      return tree.rewrite(root, change)
    end)
  end
  -- A parameter goes together with its arguments.
  for count = 1, 3 do
    for position = 1, count do
      everywhere(function(head, parts)
        local list = parts[parameters_at(head) or ARGUMENTS[head]]
        if list and #list == count then table.remove(list, position) end
      end)
    end
  end
  -- Equal numbers may have to stay equal.
  for _, old in ipairs(found.numbers) do
    for new = 0, 1 do
      everywhere(function(head, parts)
        if head == "Num" and parts[1] == old then parts[1] = new end
      end)
    end
  end
  for _, old in ipairs(found.names) do
    if #old > 1 then
      for _, new in ipairs(SHORT_NAMES) do
        everywhere(function(_, parts)
          rename(parts, old, new)
        end)
      end
    end
  end
end

---What a type says in one place it says in others, so those must change together.
---@param root plkit.Node
---@param sites plkit.Site[]
---@param offer plkit.Offer
local function edit_types(root, sites, offer)
  local function in_lists(is_dropped)
    offer(function()
      return tree.rewrite(root, function(_, parts)
        for _, list in ipairs(parts) do
          local count = type(list) == "table" and #list or 0
          for i = count, 1, -1 do
            if is_dropped(list[i], i, count) then table.remove(list, i) end
          end
        end
      end)
    end)
  end
  for _, site in ipairs(sites) do
    local name = not core.is_expression(site.node) and site.item and site.node[1]
    if type(name) == "string" then -- a variant goes together with its cases
      in_lists(function(item)
        return core.is_node(item) and not core.is_expression(item) and item[1] == name
      end)
    end
  end
  for count = 1, 3 do
    for position = 1, count do
      for _, keeps_named in ipairs { true, false } do
        in_lists(function(item, at, length)
          local is_definition = core.is_node(item)
            and not core.is_expression(item)
            and item.size > 4
          return at == position and length == count and not (keeps_named and is_definition)
        end)
      end
    end
  end
end

---@param site plkit.Site
---@param ancestor plkit.Site
---@return boolean
local function is_below(site, ancestor)
  repeat
    site = site.parent
  until site == ancestor or not site
  return site ~= nil
end

---Offers what might stand in one site.
---@param dialect plkit.Dialect
---@param site plkit.Site
---@param sites plkit.Site[]
---@param found plkit.Inventory
---@param here plkit.Offer
local function edit_site(dialect, site, sites, found, here)
  local node, is_expression = site.node, core.is_expression(site.node)
  local function put(replacement)
    here(function()
      return dialect.roles:translate(replacement)
    end)
  end
  if is_expression then
    put(ast.Num(0))
    put(ast.Num(1))
  end
  for _, inner in ipairs(sites) do
    local is_alike = core.is_expression(inner.node) == is_expression
    if is_below(inner, site) and is_alike then put(inner.node) end
    if node.kind == "Prog" and core.is_expression(inner.node) then
      put(ast.Prog({}, inner.node))
      put(ast.Prog(node[1], inner.node))
    end
  end
  for _, form in ipairs(dialect.language.is_typed and dialect.grower.forms or dialect.own_forms) do
    local is_leaf = #dialect.grower.slots[form] == 0 and dialect.grower:fits(form, site.rule)
    if is_leaf then here(function()
      return dialect.grower:build(form, {})
    end) end
  end
  if is_expression and node.size > 1 then
    here(function()
      local answer = sample.answer(dialect.language, node)
      local digits = answer and answer.value and answer.value:match("^%(?(%-?%d+)")
      return digits and dialect.roles:translate(dialect:number(digits))
    end)
    inline(dialect, node, found.functions, here)
    for _, name in ipairs(found.names) do
      here(function()
        return dialect.roles:translate(ast.Id(name))
      end)
    end
  end
  if tree.open(node) == "Num" then
    for _, n in ipairs(smaller_numbers(node[1])) do
      put(dialect:number(n))
    end
  end
  edit_parts(node, here)
end

---Calls `offer` with a builder for each candidate, the boldest edits first.
---@param dialect plkit.Dialect
---@param root plkit.Node
---@param offer plkit.Offer
function edits.each(dialect, root, offer)
  local sites = dialect.grower:sites(root)
  local found = inventory_of(dialect, sites)
  for _, site in ipairs(sites) do
    edit_site(dialect, site, sites, found, function(build)
      offer(function()
        local replacement = build()
        return replacement and dialect.grower.replace(site, replacement)
      end)
    end)
  end
  edit_everywhere(root, found, offer)
  if dialect.language.is_typed then edit_types(root, sites, offer) end
end

return edits
