-- The working side of a parse: the table of results, the actions, and operator precedence.

local core = require("plkit.core")
local failure = require("plkit.failure")
local fresh = require("plkit.syntax.fresh")
local lpeg = require("lpeg")
local tree = require("plkit.tree")

local placed, kinds, unpack = core.placed, core.kinds, table.unpack

---@type plkit.Builder|table
local builder = {}

-- Rules that may be open at once. Brackets that only group open rules without deepening the tree.
builder.MAX_OPEN_RULES = 1000000

-- LPeg's backtrack stack is set for the whole Lua state, so a parse restores the host's size.
-- This is about the most that LPeg allows.
local BACKTRACK_LIMIT, LPEG_DEFAULT = 21000000, 400

-- Results are kept in one small table for each stretch of text, which stays in the cache.
local PAGE_BITS = 8

-- Nearly all that a parse allocates stays alive until it ends, so collecting meanwhile would only
-- walk a growing tree again and again.
local LARGE_TEXT = 1 << 16

local registry = debug.getregistry()

-- The parse in progress. An action may start another, so builder.match saves all of these.
local origin, pages, open
local acting -- the form, and the span, of the action that is running

---Numbers the parses of this Lua state, even across reloads of this module.
---@return integer
local function next_origin()
  local count = (registry["plkit.origin"] or 0) % 0xFFFFFFFF + 1
  registry["plkit.origin"] = count
  return count
end

---Builds the node for a form that is not just a constructor's.
---@param form plkit.Form
---@param from integer
---@param values any[]
---@param to integer
---@return any
function builder.act(form, from, values, to)
  acting = { form = form, origin = origin, from = from, to = to }
  local result = tree.close(form, values, acting)
  acting = nil
  return result
end

---@param form plkit.Form
---@param from integer
---@param ... any its values, then the position where it ends
---@return any
local function apply(form, from, ...)
  if form.direct then return placed[form.direct](origin, from, ...) end
  local values = { ... }
  local to = table.remove(values)
  return builder.act(form, from, values, to)
end

---Does an operator that is waiting for its right operand take it before the next one can?
---@param waiting plkit.Form
---@param following plkit.Form?
---@return boolean
local function binds_first(waiting, following)
  if not following or not waiting.level then return true end
  return waiting.level > following.level or waiting.level == following.level and not waiting.right
end

---Builds the tree for a first operand and the chain after it. A chain is a flat run of links:
---
---  postfix form, its values, end     prefix or infix form, start     OPERAND, start, node, end
---@param from integer
---@param node any
---@param chain any[]?
---@return any
local function fold(from, node, chain)
  if not chain then return node end
  local at, to, waiting = 1, from, nil -- waiting: { form, start, left operand, outer }
  while true do
    local form = chain[at]
    local role = form and form.role
    if role == "postfix" then
      local last = at + (form.direct and #kinds[form.direct].signature or 2)
      to = chain[last]
      if form.direct then
        node = placed[form.direct](origin, from, node, unpack(chain, at + 1, last))
      else
        node = builder.act(form, from, { node, unpack(chain[at + 1]) }, to)
      end
      at = last + 1
    elseif role == "operand" then
      from, node, to, at = chain[at + 1], chain[at + 2], chain[at + 3], at + 4
    elseif role == "prefix" then
      waiting, at = { form, chain[at + 1], nil, waiting }, at + 2
    else
      while waiting and binds_first(waiting[1], form) do
        local operator, left = waiting[1], waiting[3]
        from, waiting = waiting[2], waiting[4]
        node = left and apply(operator, from, left, node, to) or apply(operator, from, node, to)
      end
      if not form then return node end
      waiting, at = { form, from, node, waiting }, at + 2
    end
  end
end
builder.fold = fold

---The callbacks that make one rule remember its results. In the page for a position, `key`
---holds where the match stopped, or false, and `-key` holds its result.
---@param rule integer its number, from 0
---@param rules integer how many the grammar has
---@param taken integer how many bytes are matched before `recall` is called
---@return function is_new
---@return function remember
---@return function forget
---@return function recall
---@return function fetch
function builder.memo(rule, rules, taken)
  local function is_new(_, at)
    local page = pages[at >> PAGE_BITS]
    if not page then
      pages[at >> PAGE_BITS] = {}
    elseif page[at * rules + rule] ~= nil then
      return false
    end
    open = open + 1
    if open > builder.MAX_OPEN_RULES then
      acting = { from = at, to = at + 1 }
      error(failure.new("input limit", "the brackets are nested too deeply"))
    end
    return true
  end

  local function remember(_, stop, from, first, chain)
    local page, key = pages[from >> PAGE_BITS], from * rules + rule
    open = open - 1
    page[key], page[-key] = stop, chain and fold(from, first, chain) or first
    return true
  end

  local function forget(_, at)
    open = open - 1
    pages[at >> PAGE_BITS][at * rules + rule] = false
    return false
  end

  local function recall(_, at)
    at = at - taken
    return pages[at >> PAGE_BITS][at * rules + rule]
  end

  local function fetch(at)
    return pages[at >> PAGE_BITS][-(at * rules + rule)]
  end

  return is_new, remember, forget, recall, fetch
end

-- Closing one of these puts back all that a parse changes, however the parse ends.
local Saved = {
  __close = function(saved)
    origin, pages, open, acting = unpack(saved, 1, 4)
    if not origin then fresh.count = nil end
    if saved.paused_collector then collectgarbage("restart") end
    lpeg.setmaxstack(saved[5])
    tree.act_at(saved[6])
  end,
}

---@return table
local function suspend()
  local backtrack_limit = registry["lpeg-maxstack"] or LPEG_DEFAULT
  return setmetatable({ origin, pages, open, acting, backtrack_limit, tree.act_at() }, Saved)
end

---Matches a compiled grammar in protected mode.
---@param pattern userdata
---@param text string
---@return boolean ran
---@return any result the tree, nil if the text does not match, or the error
---@return plkit.Form? form whose action raised that
function builder.match(pattern, text)
  local saved <close> = suspend()
  origin, pages, open, acting, fresh.count = next_origin(), {}, 0, nil, fresh.count or 0
  lpeg.setmaxstack(BACKTRACK_LIMIT)
  if #text > LARGE_TEXT and collectgarbage("isrunning") then
    saved.paused_collector = true
    collectgarbage("stop")
  end
  local ran, result = pcall(lpeg.match, pattern, text, 1, origin)
  if ran then return true, result end
  if acting and failure.is(result) and not result.from then
    result.from, result.to = acting.from, acting.to
  end
  return false, result, acting and acting.form
end

return builder
