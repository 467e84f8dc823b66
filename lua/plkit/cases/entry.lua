-- A language's entry points: the functions besides `run` that its course's tests call.

local failure = require("plkit.failure")
local options = require("plkit.options")
local program = require("plkit.program")
local registry = require("plkit.registry")
local spelling = require("plkit.text.spelling")
local wording = require("plkit.cases.wording")

local entry = {}

---What an entry is given to do its work with, as `P`.
---@class plkit.Tools
---@field run fun(src: plkit.Src, opts: plkit.Options?): string, string?
---@field typeof fun(src: plkit.Src): string? nil for a type error
---@field parse fun(src: plkit.Src): plkit.Node
---@field library plkit.Tools? the same three, with the prelude in force

-- What `P.library` raises when there is no prelude.
entry.NO_LIBRARY = setmetatable({}, { __name = "plkit.no_library" })

local function lack_library()
  error(entry.NO_LIBRARY)
end

local MISSING = { run = lack_library, typeof = lack_library, parse = lack_library }

---@param opts plkit.TestOptions
---@return plkit.Options
function entry.without_prelude(opts)
  local plain = {}
  for key in pairs(options.RUN) do
    plain[key] = opts[key]
  end
  plain.prelude, plain.prelude_name = nil, nil
  return plain
end

---@param language plkit.Language
---@param opts plkit.Options
---@return plkit.Tools
local function tools(language, opts)
  local P = {}

  function P.run(src, own)
    local merged = setmetatable(options.check(own, options.RUN), { __index = opts })
    return program.run(language, src, merged)
  end

  function P.typeof(src)
    local ran, result = pcall(program.typeof, language, src, opts)
    if ran then return result end
    if failure.is(result) and wording.is_type_error(language, result) then return nil end
    error(result, 0)
  end

  function P.parse(src)
    return program.parse(language, src, opts)
  end

  return P
end

---@param language plkit.Language
---@param opts plkit.TestOptions
---@return plkit.Tools P
function entry.tools(language, opts)
  local P = tools(language, entry.without_prelude(opts))
  P.library = opts.prelude and tools(language, opts) or MISSING
  return P
end

---Tells without running anything whether an entry starts by using the library.
---@param body function
---@param ... plkit.Src its arguments
---@return boolean
function entry.needs_library(body, ...)
  local P = { run = error, typeof = error, parse = error, library = MISSING }
  return select(2, pcall(body, P, ...)) == entry.NO_LIBRARY
end

---@param language plkit.Language
---@param call string? nil for `run`
---@return boolean
function entry.exists(language, call)
  return call == nil or language.entries[call] ~= nil
end

---@param language plkit.Language
---@return string[] names of all that its tests may call, `run` first
function entry.names(language)
  local names = { "run" }
  for _, name in ipairs(spelling.sorted_keys(language.entries)) do
    if name ~= "run" then names[#names + 1] = name end
  end
  return names
end

---@param language plkit.Language
---@param call string? nil for `run`
---@return plkit.Language language in which the call runs its program
---@return function? body nil if the call is a plain run
function entry.resolve(language, call)
  local meaning = language.entries[call]
  if type(meaning) == "string" then return registry.find(meaning), nil end
  return language, meaning
end

return entry
