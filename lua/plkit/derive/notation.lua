-- The handouts' notation for a trace's expressions, values, environments and stores, as rich text.
-- Whatever would make a tree wide gets a short name, which the legend defines.

local display = require("plkit.text.display")
local printer = require("plkit.syntax.printer")
local rich = require("plkit.derive.rich")

local EXPRESSION_COLUMNS, INLINE_VALUE_COLUMNS, LISTED_BINDINGS = 1000, 32, 100

---@class plkit.Notation
---@field trace plkit.Trace
---@field print fun(node: plkit.Node, replaced: table?): string
---@field has_store boolean
---@field scopes table<integer, string|true> for each environment of a judgement, its name once it has one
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

---@param scope integer
---@return string
function Notation:environment(scope)
  if self.scopes[scope] == true then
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
  local first = node.kind == "Fun" and 1 or 2
  local parameters = rich.code(display.clip(table.concat(node[first], ", "), EXPRESSION_COLUMNS))
  if #node[first] ~= 1 then parameters = "(" .. parameters .. ")" end
  return ("λ%s.%s"):format(parameters, self:expression(node[first + 1]))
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
  if kind == "closure" then
    return ("⟨%s, %s⟩"):format(
      self:lambda(self.trace.nodes[sketch.node]),
      self:environment(sketch.scope)
    )
  end
  local members = {}
  for i, member in ipairs(sketch) do
    members[i] = (sketch.names and rich.code(sketch.names[i]) .. " = " or "") .. self:value(member)
  end
  members[#members + 1] = sketch.more and "…"
    or kind == "list" and rich.code(self.trace.language.show.empty_list)
    or nil
  if kind == "list" then return "(" .. table.concat(members, " :: ") .. ")" end
  return (kind == "record" and "{%s}" or "(%s)"):format(table.concat(members, ", "))
end

---@param sketch any
---@return string
function Notation:value(sketch)
  local text = self:spelled(sketch)
  if rich.width(text) <= INLINE_VALUE_COLUMNS then return text end
  return self:name(text, "v", self.named.values)
end

---@param j plkit.TracedJudgement
---@return string what stands left of ⊢
function Notation:context(j)
  return self:environment(j.scope)
    .. (self.trace.tree.kind == "Prog" and ", Λ" or "")
    .. (self.has_store and ", " .. self:store(j.before) or "")
end

---@param j plkit.TracedJudgement
---@return string what stands right of ⇒
function Notation:outcome(j)
  if not j.sketch then return j.abandoned and "↑" or "?" end
  return self:value(j.sketch) .. (self.has_store and ", " .. self:store(j.after) or "")
end

---@param scope integer
---@return string
function Notation:define_environment(scope)
  local entries = {}
  repeat
    local binding = self.trace.bindings[scope]
    table.insert(entries, 1, binding)
    if #entries > LISTED_BINDINGS then entries[#entries] = nil end
    scope = binding.outer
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

---Every name used so far, with its meaning. Call it last.
---@param with_stores boolean?
---@return {name: string, definition: string}[]
function Notation:legend(with_stores)
  local legend = {}
  local function define(name, definition)
    legend[#legend + 1] = { name = name, definition = definition }
  end
  local definitions, in_force = self.trace.tree.kind == "Prog" and self.trace.tree[1] or {}, {}
  for i, definition in ipairs(definitions) do
    in_force[definition[1]] = i
  end
  for i, definition in ipairs(definitions) do
    if in_force[definition[1]] == i then
      define(("Λ(%s)"):format(rich.code(definition[1])), self:lambda(definition))
    end
  end
  for _, scope in ipairs(self.named.scopes) do
    define(self.scopes[scope], self:define_environment(scope))
  end
  for version in ipairs(with_stores and self.trace.writes or {}) do
    define(self:store(version), self:define_store(version))
  end
  for _, text in ipairs(self.named.values) do
    define(self.names[text], text)
  end
  for _, id in ipairs(self.named.continuations) do
    define(
      self.names[id],
      rich.words("the continuation of ") .. self:expression(self.trace.latest[id].node, 60)
    )
  end
  return legend
end

---@param trace plkit.Trace
---@return plkit.Notation
return function(trace)
  local self = setmetatable({ trace = trace, scopes = { [0] = "∅" }, names = {} }, Notation)
  self.print = printer.abridger(trace.language, EXPRESSION_COLUMNS)
  self.has_store = trace.language.store or #trace.writes > 0
  self.named = { scopes = {}, values = {}, continuations = {} }
  for _, j in ipairs(trace.judgements) do
    self.scopes[j.scope] = self.scopes[j.scope] or true
  end
  return self
end
