-- F1VAE: VAE with first-order functions.
--
--   Program = ("def" id "(" id ")" "=" E ";")* E      A = … / id "(" E ")"

local kit = require("plkit.kit")
local ast, form = kit.ast, kit.form

local function no_duplicates(definitions)
  local seen = {}
  for i, name in ipairs(kit.names(definitions)) do
    if seen[name] then kit.fail("duplicate function", name, definitions[i]) end
    seen[name] = true
  end
end

local program = { means = ast.Prog, check = no_duplicates }

return kit.language {
  name = "ku-f1vae",
  extends = require("plkit.languages.ku.vae"),
  example = "def twice(x) = x + x; twice(21)",
  keywords = { "def" },
  start = "program",
  rule_names = { FCall = "App" },
  error_kinds = { ["undefined function"] = "unknown function" },
  entries = { evalDS = "ku-f1vae-ds" },
  rules = {
    program = { form("program", kit.list("$definition", " "), " $expr", program) },
    definition = { label = "`def`", form("def", "def $name($name) = $expr;", ast.FDef) },
    product = { form("app", "$name($expr)", ast.FCall) },
  },
}
