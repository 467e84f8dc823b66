-- Recursion as deep as a tree can be. Lua's stack holds a million values, which is too few for that,
-- so every so many levels the recursion goes on in a coroutine, which has a stack of its own.

-- Coroutines nest only about a hundred deep.
local LEVELS = 8000

---@param ran boolean
---@param ... any
---@return any ...
local function settle(ran, ...)
  if not ran then error((...), 0) end
  return ...
end

---Calls `body`, which is at that depth of a recursion.
---@param depth integer
---@param body function
---@param ... any
---@return any ...
return function(depth, body, ...)
  if depth % LEVELS > 0 then return body(...) end
  local thread, hook, events, count = coroutine.create(body), debug.gethook()
  if type(hook) == "function" then debug.sethook(thread, hook, events, count) end
  return settle(coroutine.resume(thread, ...))
end
