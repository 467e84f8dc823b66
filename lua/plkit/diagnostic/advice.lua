-- What to write under a run-time failure's span, and how to mend it.

local core = require("plkit.core")
local display = require("plkit.text.display")
local fresh = require("plkit.syntax.fresh")
local hints = require("plkit.diagnostic.hints")
local spelling = require("plkit.text.spelling")
local tree = require("plkit.tree")

local MAX_LISTED = 6

---The names in scope at the node that failed, innermost first.
---@param context plkit.FailureContext
---@return string[]
local function names_in_scope(context)
  local parents, positions, node, names = {}, {}, nil, {}
  tree.walk(context.tree, function(visited, parent, position)
    parents[visited], positions[visited] = parent, position
    if core.address(visited) == context.raw.node then node = visited end
  end, true)
  while parents[node] do
    local head, parts = tree.open(parents[node])
    for _, name in ipairs(tree.bound_in(head, parts, positions[node])) do
      if not fresh.is(name) then names[#names + 1] = name end
    end
    node = parents[node]
  end
  return names
end

---@param context plkit.FailureContext
---@return string[]
local function function_names(context)
  local names = {}
  for i, definition in ipairs(context.tree.kind == "Prog" and context.tree[1] or {}) do
    names[i] = definition[1]
  end
  return names
end

---@param name string
---@param candidates string[]
---@return string?
local function did_you_mean(name, candidates)
  local near = spelling.nearest(name, candidates)
  return near and ("did you mean `%s`?"):format(near)
end

---@param name string
---@param names string[]
---@return boolean
local function among(name, names)
  for _, other in ipairs(names) do
    if other == name then return true end
  end
  return false
end

---@type table<string, fun(context: plkit.FailureContext, name: string): string?, string?>
local ADVICE = {
  ["free identifier"] = function(context, name)
    local is_function = among(name, function_names(context))
    local hint = is_function and ("`%s` is a function, which can only be called"):format(name)
    return "not in scope here",
      hint or did_you_mean(name, names_in_scope(context)) or hints.foreign(context.language, name)
  end,

  ["undefined function"] = function(context, name)
    local is_variable = among(name, names_in_scope(context))
    local hint = is_variable
      and ("`%s` is a variable, and only a function can be called"):format(name)
    return "no function has this name",
      hint or did_you_mean(name, function_names(context)) or hints.foreign(context.language, name)
  end,

  ["no such field"] = function(context, name)
    local fields, listed = context.raw.fields, {}
    for i = 1, math.min(#fields, MAX_LISTED) do
      listed[i] = "`" .. display.excerpt(fields[i], 20) .. "`"
    end
    if #fields > MAX_LISTED then listed[#listed + 1] = "more" end
    return "the record has " .. (#fields == 0 and "no fields" or display.enumerate(listed, "and")),
      did_you_mean(name, fields) or hints.foreign(context.language, name)
  end,

  ["tuple too short"] = function()
    return "this tuple has too few members"
  end,

  ["empty list"] = function()
    return "this list is empty"
  end,

  ["stack overflow"] = function()
    return "the recursion may have no end"
  end,
}

---@param context plkit.FailureContext
---@return string? label
---@return string? hint
return function(context)
  local raw = context.raw
  if context.wanted then
    return ("expected %s, found %s"):format(context.wanted, display.clean(context.found))
  end
  if raw and not raw.during and ADVICE[context.cause] then
    return ADVICE[context.cause](context, raw.name)
  end
  return nil
end
