-- What to say about a word that is not a command.

local grammar = require("plkit.cli.grammar")
local registry = require("plkit.registry")
local spelling = require("plkit.text.spelling")

---@param word string
---@return string message
return function(word)
  local meant = registry.built_in_name(word) and "repl " .. word
    or word == "version" and "--version"
    or spelling.nearest(word, grammar.NAMES)
  local advice = meant and ("did you mean `plkit %s`?"):format(meant) or "try `plkit help`"
  return ("unknown command '%s'; %s"):format(word, advice)
end
