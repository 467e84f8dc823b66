-- A helper for busted that prints each program that the specs give to a built-in language.

require("spec.support.preload")
local json = require("dkjson")
local program = require("plkit.program")
local registry = require("plkit.registry")

for _, name in ipairs(registry.BUILT_IN) do
  registry.find(name) -- so that busted does not load it anew for each file
end

local load = program.load
function program.load(language, src, opts)
  local is_built_in = registry.COURSE_OF[language.name] and registry.find(language.name) == language
  if is_built_in and type(src) == "string" and utf8.len(src) then
    io.stdout:write("\nprogram ", json.encode { lang = language.name, src = src }, "\n")
  end
  return load(language, src, opts)
end
