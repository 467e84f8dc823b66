-- plkit run --json: a run's outcome as one object.

local console = require("plkit.cli.console")
local display = require("plkit.text.display")
local json = require("dkjson")
local pl = require("plkit")

local KEYS = { "value", "type", "output", "error", "kind", "message", "name", "line", "column" }

---Prints the object, and then raises the program's failure if it has one.
---@param language plkit.Language
---@param src string
---@param opts plkit.Options
return function(language, src, opts)
  local outcome = {}
  opts.output = nil -- so that it is collected
  local ran, err = pcall(function()
    local tree = pl.parse(language, src, opts)
    if language.is_typed and opts.typecheck then outcome.type = pl.typeof(language, tree, opts) end
    outcome.value, outcome.output = pl.run(language, tree, opts)
  end)
  if not ran then
    if not pl.is_failure(err) then error(err, 0) end
    outcome.output = err.output
    outcome.error = {
      kind = err.kind,
      message = err.message,
      name = err.name or json.null,
      line = err.line or json.null,
      column = err.column or json.null,
    }
  end
  console.write(display.clean(json.encode(outcome, { keyorder = KEYS })), "\n")
  if not ran then error(err) end
end
