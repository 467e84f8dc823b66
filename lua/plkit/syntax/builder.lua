-- Matches a compiled grammar, and runs the actions of its forms.

local core = require("plkit.core")
local failure = require("plkit.failure")
local fresh = require("plkit.syntax.fresh")
local guard = require("plkit.guard")
local lpeg = require("lpeg")
local tree = require("plkit.tree")

local builder = {}

-- LPeg's backtrack stack is set for the whole Lua state, so a parse restores the host's size.
-- This is about the most that LPeg allows.
local BACKTRACK_LIMIT, LPEG_DEFAULT = 21000000, 400

-- How much a parse may allocate, garbage included, which takes three or four seconds. The text counts
-- too, as it has been read, joined and decoded. Half the run's memory counts if that is more.
local QUOTA, COPIES_OF_TEXT = 512 << 20, 3

local registry = debug.getregistry()

-- The parse in progress: its origin, and the form and the span of any action that is running. An
-- action may start another parse, so builder.match saves this.
---@type plkit.Place|{form: plkit.Form?}|nil
local acting

local actions = 0 -- that have been started
local WATCH = {
  what = "an action",
  progress = function()
    return actions
  end,
}

---Numbers the parses of this Lua state, even across reloads of this module.
---@return integer
local function next_origin()
  local count = (registry["plkit.origin"] or 0) % 0xFFFFFFFF + 1
  registry["plkit.origin"] = count
  return count
end

---Builds the node for a form that C cannot build alone.
---@param form plkit.Form
---@param from integer
---@param values any[]
---@param to integer
---@return any
local function act(form, from, values, to)
  acting.form, acting.from, acting.to, actions = form, from, to, actions + 1
  local result = tree.close(form, values, acting)
  acting.form = nil
  return result
end

-- Closing one of these puts back all that a parse changes, however the parse ends.
local Saved = {
  __close = function(saved)
    acting = saved.acting
    if not acting then fresh.count = nil end
    lpeg.setmaxstack(saved.backtrack_limit)
    tree.act_at(saved.place)
  end,
}

---@return table
local function suspend()
  local saved = { acting = acting, place = tree.act_at() }
  saved.backtrack_limit = registry["lpeg-maxstack"] or LPEG_DEFAULT
  return setmetatable(saved, Saved)
end

---@param quota integer
---@param reached integer
---@return plkit.Failure
local function too_much(quota, reached)
  local detail = ("reading the program takes more than %d MiB"):format(quota >> 20)
  local err = failure.limit("input limit", detail, "memory", {})
  if reached > 1 then
    err.from, err.to = reached, reached
  end
  return err
end

---Matches a compiled grammar in protected mode.
---@param language plkit.Language
---@param pattern userdata
---@param text string
---@param memory integer? the run's option
---@param second userdata? see bindings/match.h
---@return boolean ran
---@return any result the tree, nil if the text does not match, or the error
---@return plkit.Form? form whose action raised that
function builder.match(language, pattern, text, memory, second)
  local _ <close> = suspend()
  acting, fresh.count = { origin = next_origin() }, fresh.count or 0
  lpeg.setmaxstack(BACKTRACK_LIMIT)
  local quota = math.max(QUOTA, (memory or 0) // 2)
  local left = quota - COPIES_OF_TEXT * #text
  local is_whole, ran, result, picking = pcall(
    guard.call,
    language,
    WATCH,
    core.reading.match,
    lpeg.match,
    text,
    acting.origin,
    left,
    act,
    pattern,
    second
  )
  if not is_whole then
    ran, result = false, ran
  end
  if ran then return true, result end
  if ran == nil then return false, too_much(quota, result) end
  if acting.form and failure.is(result) and not result.from then
    result.from, result.to = acting.from, acting.to
  end
  return false, result, acting.form or picking
end

return builder
