-- The rules that are Lua functions, which are shown as their source.

local IS_STATED = require("plkit.kit.typing").IS_STATED
local guard = require("plkit.guard")
local notation = require("plkit.syntax.notation")
local rich = require("plkit.derive.rich")
local rule_name = require("plkit.kit.rule-name")
local source = require("plkit.text.source")

local listing = {}

---@param rule function
---@return string? text of its definition
local function source_of(rule)
  local info, lines = debug.getinfo(rule, "S"), {}
  local chunk = info.source
  local text = chunk:find("^@") and source.read_file(chunk:sub(2)) or chunk:match("^[^@=].*") or ""
  for line in (source.decode(text) .. "\n"):gmatch("(.-)\n") do
    lines[#lines + 1] = line
  end
  if not lines[info.lastlinedefined] then return nil end
  local indent = lines[info.linedefined]:match("^%s*")
  text = "\n" .. table.concat(lines, "\n", info.linedefined, info.lastlinedefined)
  return (text:gsub("\n" .. indent, "\n"):sub(2))
end

---@param rule function
---@return fun(): any each value that it has closed over
local function upvalues(rule)
  local i = 0
  return function()
    i = i + 1
    local name, value = debug.getupvalue(rule, i)
    return name and (value or false)
  end
end

---@param rule function
---@return function? own the language's function, where plkit's has only wrapped that
local function unwrapped(rule)
  if not guard.is_own(rule) then return rule end
  for value in upvalues(rule) do
    local inner = type(value) == "table" and rawget(value, "given")
    if inner then return inner end
  end
  return nil
end

---@param schemas plkit.Schema[]|table<function, plkit.Schema>
---@param name string
---@param heading string rich
---@param rule function
---@param form plkit.Form? of expression
---@param text string? in place of its source
local function add(schemas, name, heading, rule, form, text)
  rule = unwrapped(rule)
  text = text or rule and source_of(rule) or "-- Its source cannot be shown."
  local schema = { name = name, heading = heading, source = text, also = {}, forms = {} }
  for call in text:gmatch("J:rule%b()") do
    for other in call:gmatch('"([^"]*)"') do
      table.insert(schema.also, other)
    end
  end
  if form then schema.forms[form.name] = true end
  table.insert(schemas, schema)
  for value in upvalues(rule or print) do
    local is_relation = type(value) == "table"
      and rawget(value, "relation")
      and rawget(value, "prove")
    if is_relation then listing.add_relation(schemas, value) end
  end
end

---@param schemas plkit.Schema[]|table<plkit.OtherJudgement, true>
---@param other plkit.OtherJudgement
function listing.add_relation(schemas, other)
  if schemas[other] or other.is_stated then return end
  schemas[other] = true
  add(
    schemas,
    other.relation,
    rich.words("the relation ") .. rich.notation(other.relation),
    other.prove
  )
end

---@param schemas plkit.Schema[]
---@param language plkit.Language
---@param form plkit.Form with an `eval` or an action
function listing.add_meaning(schemas, language, form)
  local name, heading = form.rule or form.name, rich.code(notation.shape(language, form))
  local text = form.kind and "ast." .. form.kind
    or form.picks
      and ("kit.pick(ast.%s, %s)"):format(form.picks.kind, table.concat(form.picks, ", "))
  add(schemas, language.rule_names[name] or name, heading, form.eval or form.action, form, text)
end

---@param schemas plkit.Schema[]
---@param language plkit.Language
---@param form plkit.Form
function listing.add_typing(schemas, language, form)
  local rule = language[form.is_tree and "well_formed" or "typing"][form.name]
  if not rule or IS_STATED[rule] or form.passes then return end
  local heading = rich.code(notation.shape(language, form))
  add(schemas, rule_name(language, form), heading, rule, not form.is_tree and form or nil)
end

return listing
