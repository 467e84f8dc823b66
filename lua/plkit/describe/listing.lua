-- Schemas for the rules that cannot be drawn, which are shown as their Lua source.

local explore = require("plkit.describe.explore")
local notation = require("plkit.syntax.notation")
local rich = require("plkit.derive.rich")

local listing = {}

---@param name string
---@param heading string rich
---@param rule function?
---@return plkit.Schema
function listing.new(name, heading, rule)
  local source, also = rule and explore.source(rule) or "-- Its rule cannot be shown.", {}
  for call in source:gmatch("J:rule%b()") do
    for other in call:gmatch('"([^"]*)"') do
      also[#also + 1] = other
    end
  end
  return { name = name, heading = heading, source = source, also = also }
end

---@param language plkit.Language
---@param form plkit.Form
---@return plkit.Schema
function listing.of_form(language, form)
  local name = form.rule or form.kind or form.name
  local heading = rich.code(notation.shape(language, form))
  local schema = listing.new(language.rule_names[name] or name, heading, form.eval or form.action)
  if form.picks then
    schema.source = ("kit.pick(ast.%s, %s)"):format(form.picks.kind, table.concat(form.picks, ", "))
  end
  return schema
end

---@param other plkit.OtherJudgement
---@return plkit.Schema
function listing.of_relation(other)
  return listing.new(
    other.relation,
    rich.words("the relation ") .. rich.notation(other.relation),
    other.prove
  )
end

---@param schema plkit.Schema
---@return string
local function key_of(schema)
  return schema.name
    .. (schema.conclusion or schema.equation or schema.heading)
    .. table.concat(schema.premises or {})
end

---Adds the schemas that a list does not have yet.
---@param list plkit.Schema[]
---@param schemas plkit.Schema[]
---@param form plkit.Form? whose rules they are
function listing.add(list, schemas, form)
  for _, schema in ipairs(schemas) do
    local listed = schema
    for _, other in ipairs(list) do
      if key_of(other) == key_of(schema) then listed = other end
    end
    if listed == schema then list[#list + 1] = schema end
    listed.forms = listed.forms or {}
    if form then listed.forms[form.name] = true end
  end
end

return listing
