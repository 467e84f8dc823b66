-- Why a name is not in scope where it is used.

local core = require("plkit.core")
local failure = require("plkit.failure")
local fresh = require("plkit.syntax.fresh")
local lexicon = require("plkit.syntax.lexicon")
local notation = require("plkit.syntax.notation")
local tree = require("plkit.tree")

local scope = {}

---A node around the one that failed, with the position of the part that holds that.
---@class plkit.Enclosing
---@field node plkit.Node
---@field position integer

---@param context plkit.FailureContext
---@return plkit.Enclosing[] path innermost first
local function path_to_failure(context)
  local above, node, path = {}, nil, {}
  tree.walk(context.tree, function(visited, parent, position)
    above[visited] = parent and { node = parent, position = position }
    if context.raw then
      if core.address(visited) == context.raw.node then node = visited end
    elseif visited.kind == "Id" and core.span(visited) == context.from then -- of a type error
      node = visited
    end
  end, true)
  while above[node] do
    path[#path + 1], node = above[node], above[node].node
  end
  return path
end

---The names in scope at the node that failed, innermost first.
---@param context plkit.FailureContext
---@return string[]
function scope.names(context)
  local names = {}
  for _, outer in ipairs(path_to_failure(context)) do
    local head, parts = tree.open(outer.node)
    for _, name in ipairs(tree.bound_in(head, parts, outer.position)) do
      if not fresh.is(name) then names[#names + 1] = name end
    end
  end
  return names
end

---@param node plkit.Node
---@param name string
---@return boolean
local function binds(node, name)
  local head, parts = tree.open(node)
  for _, binder in ipairs(tree.binders(head)) do
    for _, bound in ipairs(tree.names(parts[binder.names])) do
      if bound == name then return true end
    end
  end
  return false
end

---Is this `val x = …; …` seen from its initializer, also where that is sugar for (x => …)(…)?
---@param outer plkit.Enclosing
---@param name string
---@return boolean
local function defines(outer, name)
  local node = outer.node
  if tree.function_parts(node) then return false end
  local callee = node.kind == "App" and outer.position == 2 and node[1]
  return binds(node, name)
    or callee and core.span(callee) == core.span(node) and binds(callee, name)
end

---@param language plkit.Language
---@return string? shape of its form for recursive functions
---@return boolean is_static false if its own rules may give it another kind of scope
local function survey(language)
  local shape, is_static = nil, not language.semantics
  for _, rule in pairs(language.rules) do
    for _, form in ipairs(rule) do
      local written = notation.shape(language, form)
      if written:find("^def ") or written:find("^letfun ") then shape = written end
      is_static = is_static and not (form.eval or form.is_stated)
    end
  end
  return shape, is_static
end

local STARTS_WITH_USE = { Assign = true, Update = true, FCall = true }

---Where the name is written in the nearest form that binds it, passing over its uses there.
---@param context plkit.FailureContext
---@param name string
---@return integer? at
---@return boolean? is_sure false if the word also stands for something else there, such as a type
local function nearest_binder(context, name)
  local binders, uses, nearest = {}, {}, nil
  tree.walk(context.tree, function(node)
    local from, to = core.span(node)
    if binds(node, name) then
      local binder = { from = from, to = to, distance = math.abs(from - context.from) }
      table.insert(binders, binder)
      if not nearest or binder.distance < nearest.distance then nearest = binder end
    elseif node.kind == "Id" and node[1] == name then
      local is_written = lexicon.trim(context.language, context.text, from, to) == from + #name
      uses[from] = uses[from] or is_written or context.text:find("^%[", from + #name)
    elseif STARTS_WITH_USE[node.kind] and node[1] == name then
      uses[from] = true
    end
  end, true)
  if not nearest then return nil end
  local places, word = {}, "()%f[%w_]" .. name:gsub("%p", "%%%0") .. "%f[^%w_]"
  for at in context.text:gmatch(word, nearest.from) do
    if at < nearest.to and not uses[at] then table.insert(places, at) end
  end
  local unexplained = #places
  for _, binder in ipairs(binders) do
    if nearest.from <= binder.from and binder.to <= nearest.to then
      unexplained = unexplained - 1
    end
  end
  return places[1], unexplained <= 0
end

---Explains a name that the program binds, but not for this place.
---@param context plkit.FailureContext
---@param name string
---@return string?
function scope.explain(context, name)
  local recursion, is_static = survey(context.language)
  local function_span
  if not is_static then return nil end
  for _, outer in ipairs(path_to_failure(context)) do
    if defines(outer, name) then
      local hint = ("`%s` is not in scope in its own definition"):format(name)
      if not (function_span and recursion) then return hint end
      return ("%s; for recursion, write `%s`"):format(hint, recursion)
    end
    -- A function that sugar made is not one that the student wrote.
    local from, to = core.span(outer.node)
    if from and tree.function_parts(outer.node) and not context.text:find("^va[lr]%s", from) then
      function_span = function_span or { from = from, to = to }
    end
  end

  local at, is_sure = nearest_binder(context, name)
  if not at then return nil end
  if not is_sure then
    return ("the program binds `%s`, but that is not in scope here"):format(name)
  end
  local hint = ("the `%s` at %s is not in scope here"):format(name, failure.mention(context, at))
  if not function_span or function_span.from <= at and at < function_span.to then return hint end
  return hint
    .. ": scope is static, so a function sees the names where it is written, "
    .. "not those where it is called"
end

return scope
