-- Matches a compiled grammar, and runs the actions of its forms.

local core = require("plkit.core")
local failure = require("plkit.failure")
local fresh = require("plkit.syntax.fresh")
local lpeg = require("lpeg")
local tree = require("plkit.tree")

local builder = {}

-- LPeg's backtrack stack is set for the whole Lua state, so a parse restores the host's size.
-- This is about the most that LPeg allows.
local BACKTRACK_LIMIT, LPEG_DEFAULT = 21000000, 400

local registry = debug.getregistry()

-- The parse in progress. An action may start another, so builder.match saves both of these.
local origin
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
local function act(form, from, values, to)
  acting = { form = form, origin = origin, from = from, to = to }
  local result = tree.close(form, values, acting)
  acting = nil
  return result
end

-- Closing one of these puts back all that a parse changes, however the parse ends.
local Saved = {
  __close = function(saved)
    origin, acting = saved.origin, saved.acting
    if not origin then fresh.count = nil end
    lpeg.setmaxstack(saved.backtrack_limit)
    tree.act_at(saved.place)
  end,
}

---@return table
local function suspend()
  local saved = { origin = origin, acting = acting, place = tree.act_at() }
  saved.backtrack_limit = registry["lpeg-maxstack"] or LPEG_DEFAULT
  return setmetatable(saved, Saved)
end

---Matches a compiled grammar in protected mode.
---@param pattern userdata
---@param text string
---@param second userdata? see bindings/match.h
---@return boolean ran
---@return any result the tree, nil if the text does not match, or the error
---@return plkit.Form? form whose action raised that
function builder.match(pattern, text, second)
  local _ <close> = suspend()
  origin, acting, fresh.count = next_origin(), nil, fresh.count or 0
  lpeg.setmaxstack(BACKTRACK_LIMIT)
  local ran, result = core.reading.match(lpeg.match, text, origin, act, pattern, second)
  if ran then return true, result end
  if acting and failure.is(result) and not result.from then
    result.from, result.to = acting.from, acting.to
  end
  return false, result, acting and acting.form
end

return builder
