-- The handouts' notation for a trace's expressions, values, environments and stores, as rich text.
-- Whatever would make a tree wide gets a short name, which the legend defines.

local display = require("plkit.text.display")
local printer = require("plkit.syntax.printer")
local rich = require("plkit.derive.rich")
local tree = require("plkit.tree")

local EXPRESSION_COLUMNS, INLINE_VALUE_COLUMNS, LISTED_BINDINGS, RULE_COLUMNS = 1000, 32, 100, 30

---@class plkit.Notation
---@field trace plkit.Trace
---@field print fun(node: plkit.Node, replace: plkit.Replacer?): string
---@field has_store boolean
---@field scopes table<integer, string|true> the name of each environment that has one, and true
---for those of judgements until they get theirs
---@field named {scopes: integer[], values: string[], continuations: integer[]} in order of naming
---@field names table<string|integer, string> of long values by text, and of continuations by id
local Notation = {}
Notation.__index = Notation

---@param node plkit.Node
---@param columns integer?
---@return string
function Notation:expression(node, columns)
  return rich.code(display.clip(self.print(node), columns or EXPRESSION_COLUMNS))
end

---The environment without the names on top of it that sugar hides.
---@param scope integer
---@return integer
function Notation:visible(scope)
  local trace = self.trace
  while trace.bindings[scope] do
    local sugar = trace.maker[trace.bindings[scope].name]
    if not sugar or trace.exposed[sugar] then break end
    scope = trace.bindings[scope].outer
  end
  return scope
end

---@param scope integer
---@return string
function Notation:environment(scope)
  scope = self:visible(scope)
  if self.trace.bindings[scope] and type(self.scopes[scope]) ~= "string" then
    table.insert(self.named.scopes, scope)
    self.scopes[scope] = rich.indexed("σ", #self.named.scopes)
  end
  return self.scopes[scope] or "σ′" -- made past the cut
end

---@param version integer?
---@return string
function Notation.store(_, version)
  return version == 0 and "∅" or version and rich.indexed("M", version) or "M′"
end

---@param node plkit.Node a Fun or a definition
---@return string
function Notation:lambda(node)
  local names, body = tree.function_parts(node)
  local parameters = rich.code(display.clip(table.concat(names, ", "), EXPRESSION_COLUMNS))
  if #names ~= 1 then parameters = "(" .. parameters .. ")" end
  return ("λ%s.%s"):format(parameters, self:expression(body))
end

---@param key string|integer
---@param letter string
---@param order any[]
---@return string
function Notation:name(key, letter, order)
  if not self.names[key] then
    order[#order + 1] = key
    self.names[key] = rich.indexed(letter, #order)
  end
  return self.names[key]
end

---@param id integer of the judgement that the continuation concludes
---@return string
function Notation:continuation(id)
  return self.trace.latest[id] and self:name(id, "κ", self.named.continuations) or "κ′"
end

---A value written out, though its members may be named.
---@param sketch any
---@return string
function Notation:spelled(sketch)
  local kind = type(sketch) == "table" and sketch.kind
  if not kind then return rich.code(sketch) end
  if kind == "address" then return rich.indexed("a", sketch.address) end
  if kind == "continuation" then return self:continuation(sketch.judgement) end
  if kind == "environment" then return self:environment(sketch.scope) end
  if kind == "expression" then return self:expression(sketch.node) end
  if kind == "constructor" then return "⟨" .. rich.code(sketch.name) .. "⟩" end
  if kind == "suspension" then
    local _, body = tree.function_parts(sketch.node)
    return ("⟨⟨%s, %s⟩⟩"):format(self:expression(body), self:environment(sketch.scope))
  end
  if kind == "closure" then
    return ("⟨%s, %s⟩"):format(self:lambda(sketch.node), self:environment(sketch.scope))
  end
  local members = {}
  for i, member in ipairs(sketch) do
    members[i] = (sketch.names and rich.code(sketch.names[i]) .. " = " or "") .. self:value(member)
  end
  members[#members + 1] = sketch.more and "…"
    or kind == "list" and rich.code(self.trace.language.show.empty_list)
    or nil
  if kind == "list" then return "(" .. table.concat(members, " :: ") .. ")" end
  if kind == "variant" then
    return ("%s(%s)"):format(rich.code(sketch.name), table.concat(members, ", "))
  end
  return (kind == "record" and "{%s}" or "(%s)"):format(table.concat(members, ", "))
end

---@param sketch any
---@return string
function Notation:value(sketch)
  local text = self:spelled(sketch)
  if rich.width(text) <= INLINE_VALUE_COLUMNS then return text end
  return self:name(text, "v", self.named.values)
end

---@param version integer?
---@return string what follows a value or an environment, in a language with a store
function Notation:with_store(version)
  return self.has_store and ", " .. self:store(version) or ""
end

---@param j plkit.TracedJudgement
---@return string? what stands left of ⊢
function Notation:context(j)
  if j.claim then return nil end
  return self:environment(j.scope)
    .. (self.trace.functions and ", Λ" or "")
    .. self:with_store(j.before)
end

---@param j plkit.TracedJudgement
---@param columns integer?
---@return string what it is about
function Notation:subject(j, columns)
  if not j.claim then return self:expression(j.node, columns) end
  local subjects = {}
  for i, sketch in ipairs(j.claim) do
    subjects[i] = self:value(sketch)
  end
  return table.concat(subjects, ", ")
end

---@param j plkit.TracedJudgement
---@return string
function Notation.relation(j)
  return j.claim and rich.notation(j.claim.text) or "⇒"
end

---@param j plkit.TracedJudgement
---@return string what stands right of the relation
function Notation:outcome(j)
  if not j.sketch then return j.abandoned and "↑" or "?" end
  return self:value(j.sketch) .. self:with_store(j.after)
end

---@param j plkit.TracedJudgement
---@return string plain
function Notation:rule(j)
  return display.excerpt(self.trace.language.rule_names[j.rule] or j.rule, RULE_COLUMNS)
end

---@param condition plkit.Condition
---@return string
function Notation:condition(condition)
  return rich.fill(condition.text, function(key)
    if key == "σ" then return self:environment(condition.scope) end
    if key == "M" then return self:store(condition.store) end
    if key == "x" and condition.name then return rich.code(condition.name) end
    local sketch = condition[tonumber(key)]
    return sketch and self:value(sketch)
  end)
end

---@param scope integer
---@return string
function Notation:define_environment(scope)
  local entries = {}
  repeat
    local binding = self.trace.bindings[scope]
    table.insert(entries, 1, binding)
    if #entries > LISTED_BINDINGS then entries[#entries] = nil end
    scope = self:visible(binding.outer)
  until self.scopes[scope]
  for i, binding in ipairs(entries) do
    entries[i] = rich.code(binding.name) .. " ↦ " .. self:value(binding.sketch)
  end
  if #entries == LISTED_BINDINGS then entries[#entries + 1] = "…" end
  return ("%s[%s]"):format(
    scope == 0 and "" or self:environment(scope),
    table.concat(entries, ", ")
  )
end

---@param version integer
---@return string
function Notation:define_store(version)
  local write = self.trace.writes[version]
  local earlier = version > 1 and self:store(version - 1) or ""
  return ("%s[%s ↦ %s]"):format(
    earlier,
    rich.indexed("a", write.address),
    self:value(write.sketch)
  )
end

---@param id integer of the judgement that it concludes
---@return string
function Notation:define_continuation(id)
  return rich.words("the continuation of ") .. self:subject(self.trace.latest[id].shown, 60)
end

---The definitions in Λ that no later one replaces.
---@return {name: string, definition: string}[]
function Notation:define_functions()
  local entries, in_force = {}, {}
  for i, definition in ipairs(self.trace.functions or {}) do
    in_force[definition[1]] = i
  end
  for i, definition in ipairs(self.trace.functions or {}) do
    if in_force[definition[1]] == i then
      local name = ("Λ(%s)"):format(rich.code(definition[1]))
      entries[#entries + 1] = { name = name, definition = self:lambda(definition) }
    end
  end
  return entries
end

---Every name used so far, with its meaning. Call it last.
---@param with_stores boolean?
---@return {name: string, definition: string}[]
function Notation:legend(with_stores)
  local legend, scopes, stores = self:define_functions(), {}, {}
  local function define(entries, name, definition)
    entries[#entries + 1] = { name = name, definition = definition }
  end
  local function define_new_scopes()
    while self.named.scopes[#scopes + 1] do
      local scope = self.named.scopes[#scopes + 1]
      define(scopes, self.scopes[scope], self:define_environment(scope))
    end
  end
  define_new_scopes()
  for version in ipairs(with_stores and self.trace.writes or {}) do
    define(stores, self:store(version), self:define_store(version))
  end
  define_new_scopes() -- those that only the store holds
  table.move(scopes, 1, #scopes, #legend + 1, legend)
  table.move(stores, 1, #stores, #legend + 1, legend)
  for _, text in ipairs(self.named.values) do
    define(legend, self.names[text], text)
  end
  for _, id in ipairs(self.named.continuations) do
    define(legend, self.names[id], self:define_continuation(id))
  end
  return legend
end

---@param trace plkit.Trace
---@return plkit.Notation
return function(trace)
  local self = setmetatable({ trace = trace, scopes = { [0] = "∅" }, names = {} }, Notation)
  self.print = printer.abridger(trace.language, EXPRESSION_COLUMNS)
  self.has_store = trace.language.store or trace.language.addressed or #trace.writes > 0
  self.named = { scopes = {}, values = {}, continuations = {} }
  for _, j in ipairs(trace.judgements) do
    local scope = self:visible(j.scope)
    self.scopes[scope] = self.scopes[scope] or true
  end
  return self
end
