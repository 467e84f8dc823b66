-- What a typing rule says of a premise's failure: its words after `else`, and where `at`, `because` and
-- `near` make the error point.

local build = require("plkit.rules.compile.build")
local mistake = require("plkit.rules.mistake")
local phrase = require("plkit.rules.phrase")
local symbols = require("plkit.rules.symbols")
local variables = require("plkit.rules.compile.variables")

local aim = {}

---A text is a list of strings, and of `{ register, noun }`. A register may also be "found".
---@class plkit.StatedAim
---@field message table?
---@field at integer|"found"|nil
---@field label table?
---@field because integer|"found"|"binding"|nil
---@field reason table?
---@field near integer[]? a name, and what it is sought among

-- What a message may say besides its metavariables, by their places in the typer's own messages.
local PLACES = { found = "$1", expected = "$2", part = "$2" }

---@param code plkit.Code
---@param words plkit.Phrase?
---@return table?
local function text_of(code, words)
  local text, parts, at = words and words.value or "", {}, 1
  while text:find("$", at, true) do
    local sign = text:find("$", at, true)
    local word, variable = text:match("^%l+", sign + 1), symbols.variable(text, sign + 1)
    local sort = variable and code.sorts.named[variable.sort]
    parts[#parts + 1] = text:sub(at, sign - 1)
    at = PLACES[word] and sign + 1 + #word or sort and variable.to
    if not at then mistake.raise(words, "after `$` comes a metavariable, `found` or `expected`") end
    local noun = text:match("^{([%a ]+)}", at)
    if PLACES[word] then
      parts[#parts + 1] = noun and { "found", noun } or PLACES[word]
    else
      variable.sort, variable.source, variable.from, variable.to =
        sort.name, words.source, words.from, words.to
      parts[#parts + 1] = { variables.value_of(code, variable).register, noun }
    end
    at = at + (noun and #noun + 2 or 0)
  end
  parts[#parts + 1] = text:sub(at)
  return words and parts
end

---@param code plkit.Code
---@param root plkit.Phrase
---@return integer|string
local function place_of(code, root)
  root = phrase.ungrouped(root)
  if root.production and root.production.operation == "found" then return "found" end
  return build.term(code, root, root.sort)
end

---@param code plkit.Code
---@param wrappers plkit.Phrase[] around a premise
---@return plkit.StatedAim?
function aim.new(code, wrappers)
  local made = {}
  for _, wrapper in ipairs(wrappers) do
    local name = wrapper.production.operation
    if name == "named" then
      made.message = text_of(code, wrapper[2])
    elseif name == "at" then
      made.at, made.label = place_of(code, wrapper[2]), text_of(code, wrapper[3])
    elseif name == "as" then
      made.label = text_of(code, wrapper[2])
    elseif name == "because" then
      made.because = wrapper[3] and place_of(code, wrapper[2])
      made.reason = text_of(code, wrapper[#wrapper])
    elseif name == "near" then
      made.near = { place_of(code, wrapper[2]), place_of(code, wrapper[3]) }
    end
  end
  return next(made) and made
end

return aim
