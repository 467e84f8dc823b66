-- Stops a typing rule that loops in Lua. Counting instructions slows a check, so it is only for rules
-- that are not plkit's own.

local failure = require("plkit.failure")

local OWN_FILES = debug.getinfo(1, "S").source:match("^(.*)types.watchdog%.lua$") or "?"

local INSTRUCTIONS = 100000000

local has_foreign_rules = setmetatable({}, {
  __mode = "k",
  __index = function(known, language)
    known[language] = false
    for _, rules in ipairs { language.typing, language.well_formed, language.types } do
      for _, rule in pairs(rules) do
        local body = type(rule) == "table" and rule.prove or rule
        local file = type(body) == "function" and debug.getinfo(body, "S").source
        if file and file:sub(1, #OWN_FILES) ~= OWN_FILES then known[language] = true end
      end
    end
    return known[language]
  end,
})

local Watch = {
  __close = function(self)
    if debug.gethook() == self.hook then debug.sethook() end
  end,
}

---A host's own hook is left alone, and is then the only guard.
---@param J plkit.Typer
---@return table? watch to close when the check ends
return function(J)
  if not has_foreign_rules[J.language] or debug.gethook() then return nil end
  local judgements = nil
  local function hook()
    if J.judgements == judgements then
      local detail = "a typing rule runs for %d Lua instructions without a premise"
      error(failure.new("step limit", detail:format(INSTRUCTIONS)))
    end
    judgements = J.judgements
  end
  debug.sethook(hook, "", INSTRUCTIONS)
  return setmetatable({ hook = hook }, Watch)
end
