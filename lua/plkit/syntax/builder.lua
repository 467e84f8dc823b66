-- The working side of a parse: the table of results, the actions, and operator precedence.

local core = require("plkit.core")
local failure = require("plkit.failure")
local kit = require("plkit.kit")
local lpeg = require("lpeg")
local tree = require("plkit.tree")

local placed, unpack = core.placed, table.unpack

---@type plkit.Builder|table
local builder = {}

-- Rules that may be open at once. Brackets that only group open rules without deepening the tree.
builder.MAX_OPEN_RULES = 100000

-- LPeg's backtrack stack is set for the whole Lua state, so a parse restores the host's size.
local BACKTRACK_LIMIT, LPEG_DEFAULT = 100 * builder.MAX_OPEN_RULES, 400
local registry = debug.getregistry()

-- The parse in progress. An action may start another, so builder.match saves all of these.
local origin, stops, results, open
local acting -- the form, and the span, of the action that is running

---Numbers the parses of this Lua state, even across reloads of this module.
---@return integer
local function next_origin()
  local count = (registry["plkit.origin"] or 0) % 0xFFFFFFFF + 1
  registry["plkit.origin"] = count
  return count
end

function builder.act(form, from, values, to)
  acting = { form = form, from = from, to = to }
  local result = tree.desugar(form, values, origin, from, to)
  acting = nil
  return result
end

---@param form plkit.Form
---@param from integer
---@param values any[] followed by the position where the form ends
---@return any
local function apply(form, from, values)
  if form.kind then return placed[form.kind](origin, from, unpack(values)) end
  local to = table.remove(values)
  return builder.act(form, from, values, to)
end

---Applies the waiting operators that bind tighter than `before`, or all of them.
---@param operators any[][]
---@param nodes any[]
---@param starts integer[]
---@param to integer
---@param before plkit.Form?
local function reduce(operators, nodes, starts, to, before)
  while #operators > 0 do
    local link, n = operators[#operators], #nodes
    local form = link[1]
    if form.role == "prefix" then
      nodes[n], starts[n] = apply(form, link[2], { nodes[n], to }), link[2]
    elseif before and (form.level < before.level or form.level == before.level and form.right) then
      return
    else
      nodes[n - 1] = apply(form, starts[n - 1], { nodes[n - 1], nodes[n], to })
      nodes[n] = nil
    end
    operators[#operators] = nil
  end
end

---Builds the tree for a first operand and the chain of links after it.
local function fold(from, first, chain)
  if not chain then return first end
  local nodes, starts, operators, to = { first or nil }, { from }, {}, from
  for i = 1, #chain do
    local link, n = chain[i], #nodes
    local form = link[1]
    if form.role == "postfix" then
      to = link[#link]
      nodes[n] = apply(form, starts[n], { nodes[n], unpack(link, 3) })
    elseif form.role == "operand" then
      nodes[n + 1], starts[n + 1], to = link[3], link[2], link[4]
    else
      if form.role == "infix" then reduce(operators, nodes, starts, to, form) end
      operators[#operators + 1] = link
    end
  end
  reduce(operators, nodes, starts, to)
  return nodes[1]
end
builder.fold = fold

---The four callbacks that make one rule remember its results.
function builder.memo(rule, rules)
  local function is_new(_, at)
    if stops[at * rules + rule] ~= nil then return false end
    open = open + 1
    if open > builder.MAX_OPEN_RULES then
      acting = { from = at, to = at + 1 }
      kit.fail("input limit", "the brackets are nested too deeply")
    end
    return true
  end

  -- A rule that failed gives nothing but its position.
  local function remember(_, stop, from, first, chain)
    local key, matched = from * rules + rule, first ~= nil
    open = open - 1
    stops[key] = matched and stop
    results[key] = chain and fold(from, first, chain) or first
    return matched
  end

  local function recall(_, at)
    return stops[at * rules + rule]
  end

  local function fetch(at)
    return results[at * rules + rule]
  end

  return is_new, remember, recall, fetch
end

---@param problem any
---@param at plkit.Span|{form: plkit.Form?}|nil
---@return any problem with its span, or with the form to blame
local function attribute(problem, at)
  if failure.is(problem) then
    if at and not problem.from then
      problem.from, problem.to = at.from, at.to
    end
  elseif at and at.form and not failure.from_lua(problem) then
    return ("%s: in form `%s`: %s"):format(at.form.where, at.form.name, tostring(problem))
  end
  return problem
end

---Matches a compiled grammar in protected mode.
---@param pattern userdata
---@param text string
---@return boolean ran
---@return any result the tree, nil if the text does not match, or the error
function builder.match(pattern, text)
  local outer_origin, outer_stops, outer_results, outer_open = origin, stops, results, open
  local outer_acting, backtrack_limit = acting, registry["lpeg-maxstack"] or LPEG_DEFAULT
  local fresh_count = kit.swap_fresh_count(0)
  origin, stops, results, open, acting = next_origin(), {}, {}, 0, nil
  lpeg.setmaxstack(BACKTRACK_LIMIT)

  local ran, result = pcall(lpeg.match, pattern, text, 1, origin)
  local failed_at = acting

  origin, stops, results, open = outer_origin, outer_stops, outer_results, outer_open
  acting = outer_acting
  lpeg.setmaxstack(backtrack_limit)
  kit.swap_fresh_count(fresh_count)
  if ran then return true, result end
  return false, attribute(result, failed_at)
end

return builder
