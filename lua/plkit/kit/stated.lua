-- The functions that a language has from its rule text: see rules/functions.lua. Those of a built-in
-- language are stored, so that using them takes no reading.

local tables = require("plkit.kit.tables")

local known = setmetatable({}, { __mode = "k" })

---@param language plkit.Language
---@param closed plkit.Phrase? a judgement of the typer's, to make a goal of
---@return plkit.StatedFunctions
return function(language, closed)
  if known[language] and not closed then return known[language] end
  local chunk, nodes =
    language.rule_file and not closed and require("plkit.rules.stored").load(
      language.name .. ".lua"
    ),
    nil
  if not chunk then
    local whole = require("plkit.rules.lineage").of(language)
    chunk, nodes = require("plkit.rules.functions").chunk(language, whole, closed)
  end
  local function form_named(name)
    return tables.form_named(language, name)
  end
  local runtime = language.is_typed and require("plkit.rules.runtime") or require("plkit.core")
  local made = chunk(runtime, form_named, nodes)
  known[language] = known[language] or not closed and made or nil
  return made
end
