-- What to write under a run-time failure's span, and how to mend it.

local core = require("plkit.core")
local display = require("plkit.text.display")
local hints = require("plkit.syntax.hints")
local spelling = require("plkit.text.spelling")
local tree = require("plkit.tree")

local MAX_LISTED = 6

---The names in scope at the node that failed, innermost first.
---@param context plkit.FailureContext
---@return string[]
local function names_in_scope(context)
  local parents, node, names = {}, nil, {}
  tree.walk(context.tree, function(visited, parent)
    parents[visited] = parent
    if core.address(visited) == context.raw.node then node = visited end
  end)
  while parents[node] do
    local bound = tree.bound_in(parents[node], node)
    table.move(bound, 1, #bound, #names + 1, names)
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

---@param err plkit.Failure
---@param context plkit.FailureContext
---@return string? label
---@return string? hint
return function(err, context)
  local raw = context.raw
  if not raw or raw.during then return nil end
  if ADVICE[err.kind] then return ADVICE[err.kind](context, raw.name) end
  local wanted = err.kind:match("^not (a .*)")
  return wanted and ("expected %s, found %s"):format(wanted, display.clean(raw.found))
end
