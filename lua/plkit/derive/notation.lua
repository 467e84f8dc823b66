-- The handouts' notation for judgements, as rich text. Whatever would make a tree wide gets a short name,
-- which the legend defines. The machine's own values, environments and stores are written here, the terms
-- that text declares in instances.lua, and the typer's in types.lua.

local Instances = require("plkit.derive.instances")
local display = require("plkit.text.display")
local figure = require("plkit.derive.figure")
local frames = require("plkit.derive.frames")
local legend = require("plkit.derive.legend")
local printer = require("plkit.syntax.printer")
local rich = require("plkit.derive.rich")
local tree = require("plkit.tree")
local versions = require("plkit.derive.versions")

local EXPRESSION_COLUMNS, INLINE_VALUE_COLUMNS, LISTED_BINDINGS = 1000, 32, 100

---@class plkit.Notation
---@field trace plkit.Trace
---@field print fun(node: plkit.Node, replace: plkit.Replacer?): string
---@field has_store boolean
---@field names plkit.Legend of environments by scope, stores by version, long values by their text,
---and continuations by id
---@field is_context table<integer, boolean> the environments of the judgements that are shown
---@field frames plkit.Frames
---@field instances plkit.Instances for the judgements that text declares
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
  if scope == 0 then return "∅" end
  return self.trace.bindings[scope] and self.names:name("σ", scope) or "σ′" -- made past the cut
end

---@param version integer?
---@return integer? first of the store's versions with the same contents, where rules can go back
function Notation:first_like(version)
  if not self.trace.semantics.book.plan.rewinds then return version end
  self.repeated = self.repeated or versions.repeated(self.trace.writes)
  return self.repeated[version or 0] or version
end

---@param version integer?
---@return string
function Notation:store(version)
  version = self:first_like(version)
  if version == 0 then return "∅" end
  return version and self.names:name("M", version, version) or "M′"
end

---@param node plkit.Node a Fun or a definition
---@return string
function Notation:lambda(node)
  local names, body = tree.function_parts(node)
  local parameters = rich.code(display.clip(table.concat(names, ", "), EXPRESSION_COLUMNS))
  if #names ~= 1 then parameters = "(" .. parameters .. ")" end
  return ("λ%s.%s"):format(parameters, self:expression(body))
end

---@param id integer of the judgement that the continuation concludes
---@return string
function Notation:continuation(id)
  return self.trace.latest[id] and self.names:name("κ", id) or "κ′"
end

---A value written out.
---@param sketch any
---@param in_full boolean? its members too, which may otherwise be named
---@return string
function Notation:spelled(sketch, in_full)
  local kind = type(sketch) == "table" and sketch.kind
  if not kind then return rich.code(sketch) end
  if kind == "term" then return self.instances:term(sketch.term, sketch.sort) end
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
    local text = in_full and self:spelled(member, true) or self:value(member)
    members[i] = (sketch.names and rich.code(sketch.names[i]) .. " = " or "") .. text
  end
  if sketch.more then
    members[#members + 1] = "…"
  elseif kind == "list" then
    members[#members + 1] = rich.code(self.trace.language.show.empty_list)
  end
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
  return self.names:name("v", text)
end

---The program's value, with no name in place of it or of a member.
---@param sketch any
---@return string
function Notation:answer(sketch)
  local lines = rich.wrap(self:spelled(sketch, true), EXPRESSION_COLUMNS)
  return lines[1] .. (lines[2] and "…" or "")
end

---@param j plkit.TracedJudgement that has concluded
---@return string its value, which is never named if it is the program's answer
function Notation:result(j)
  if j.stated then return self:outcome(j) end
  return j.parent and self:value(j.sketch) or self:answer(j.sketch)
end

---@param j plkit.TracedJudgement
---@return string? its value as the language shows it
function Notation:text(j)
  return j.text or j.stated and self.instances:shown(j) or nil
end

---@param version integer?
---@return string what follows a value or an environment, in a language with a store
function Notation:with_store(version)
  return self.has_store and ", " .. self:store(version) or ""
end

---@param j plkit.TracedJudgement
---@return string? what stands left of ⊢
function Notation:context(j)
  if j.stated then return self.instances:sides(j).context end
  if j.claim then return nil end
  return self:environment(j.scope)
    .. (self.trace.functions and ", Λ" or "")
    .. self:with_store(j.before)
end

---@param j plkit.TracedJudgement
---@param columns integer?
---@return string what it is about
function Notation:subject(j, columns)
  if j.stated then return self.instances:sides(j, columns).subject end
  if not j.claim then return self:expression(j.node, columns) end
  local subjects = {}
  for i, sketch in ipairs(j.claim) do
    subjects[i] = self:value(sketch)
  end
  return table.concat(subjects, ", ")
end

---@param j plkit.TracedJudgement
---@return string?
function Notation:relation(j)
  if j.stated then return self.instances:sides(j).relation end
  return j.claim and rich.notation(j.claim.text) or "⇒"
end

---@param j plkit.TracedJudgement
---@return string what stands right of the relation
function Notation:outcome(j)
  if j.stated then return self.instances:sides(j).outcome end
  if not j.sketch then return j.abandoned and "↑" or "?" end
  return self:result(j) .. self:with_store(j.after)
end

---@param j plkit.TracedJudgement
---@return string plain
function Notation:rule(j)
  return display.excerpt(self.trace.language.rule_names[j.rule] or j.rule, figure.RULE_COLUMNS)
end

---@param condition plkit.Condition
---@return string
function Notation:condition(condition)
  if condition.phrase then return self.instances:condition(condition) end
  return rich.fill(condition.text, function(key)
    if key == "σ" then return self:environment(condition.scope) end
    if key == "M" then return self:store(condition.store) end
    if key == "x" and condition.name then return rich.code(condition.name) end
    local sketch = condition[tonumber(key)]
    return sketch ~= nil and self:value(sketch) or nil
  end)
end

---@param scope integer
---@return string
function Notation:define_environment(scope)
  local entries, has_more = {}, false
  repeat
    local binding = self.trace.bindings[scope]
    table.insert(entries, 1, binding)
    if #entries > LISTED_BINDINGS then
      entries[#entries], has_more = nil, true
    end
    scope = self:visible(binding.outer)
  until scope == 0 or self.is_context[scope] or self.names:find("σ", scope)
  for i, binding in ipairs(entries) do
    entries[i] = rich.code(binding.name) .. " ↦ " .. self:value(binding.sketch)
  end
  if has_more then entries[#entries + 1] = "…" end
  return ("%s[%s]"):format(
    scope == 0 and "" or self:environment(scope),
    table.concat(entries, ", ")
  )
end

---What a named environment binds, however it was built. Of a compound value only the kind counts, so
---two that differ may have one gist, but two that are equal never have two.
---@param name string
---@return string?
function Notation:gist(name)
  local named = self.names.named[name]
  if named and type(named.key) == "table" then return self.instances:gist(named.key) end
  if not (named and name:find("^σ")) then return nil end
  local scope, entries, is_bound = named.key, {}, {}
  while self.trace.bindings[scope] do
    local binding = self.trace.bindings[scope]
    if not is_bound[binding.name] then
      local value = type(binding.sketch) == "table" and binding.sketch.kind or binding.sketch
      entries[#entries + 1] = ("%s=%s"):format(binding.name, value)
    end
    is_bound[binding.name], scope = true, self:visible(binding.outer)
  end
  table.sort(entries)
  return table.concat(entries, " ")
end

---A store as its difference from the latest one before it that has a name.
---@param version integer
---@return string
function Notation:define_store(version)
  local sketches, addresses = {}, {}
  repeat
    local write = self.trace.writes[version]
    if not sketches[write.address] then
      sketches[write.address], addresses[#addresses + 1] = write.sketch, write.address
    end
    version = self:first_like(version - 1)
  until version == 0 or self.names:find("M", version)
  table.sort(addresses)
  local entries = {}
  for i = 1, math.min(#addresses, LISTED_BINDINGS) do
    entries[i] = rich.indexed("a", addresses[i]) .. " ↦ " .. self:value(sketches[addresses[i]])
  end
  if #addresses > LISTED_BINDINGS then entries[#entries + 1] = "…" end
  return ("%s[%s]"):format(version == 0 and "" or self:store(version), table.concat(entries, ", "))
end

---@param text string
---@return string
function Notation.define_value(_, text)
  return text
end

---@param id integer of the judgement that it concludes
---@return string
function Notation:define_continuation(id)
  return self.frames:context(self.trace.latest[id].shown)
end

---The definitions in Λ that no later one replaces.
---@return plkit.LegendEntry[]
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

---@param texts string[] all that is shown
---@return plkit.LegendEntry[]
function Notation:legend(texts)
  local functions, entries = self:define_functions(), self.names:entries(texts)
  return table.move(entries, 1, #entries, #functions + 1, functions)
end

---@param j plkit.TracedJudgement
---@return string[]|false|nil answers that a student may give: see plkit.Judgement
function Notation:answers(j)
  if j.stated then return self.instances:answers(j) end
  if not j.sketch then return false end
  return { self:answer(j.sketch), j.text and rich.code(j.text) }
end

---@param trace plkit.Trace
---@param shown plkit.TracedJudgement[]
---@param is_tree boolean? are they drawn as one, and not as steps?
---@return plkit.Notation
return function(trace, shown, is_tree)
  local self = setmetatable({ trace = trace, is_context = {} }, Notation)
  self.print = printer.abridger(trace.language, EXPRESSION_COLUMNS)
  if trace.typer then return require("plkit.derive.types")(self, shown) end
  self.has_store = trace.language.store or trace.language.addressed or #trace.writes > 0
  self.frames = frames(self)
  local is_all_text = not trace.semantics.book.definition.inherits
  self.instances = Instances.new(self)
  self.has_store = self.has_store and not is_all_text
  self.names = legend.new(self, is_all_text and {} or {
    { letter = "σ", define = Notation.define_environment },
    { letter = "M", define = Notation.define_store },
    { letter = "v", define = Notation.define_value },
    { letter = "κ", define = Notation.define_continuation },
  })
  for _, j in ipairs(shown) do
    self.is_context[self:visible(j.scope)] = true
  end
  self.instances:name_maps(shown)
  for _, j in ipairs(is_tree and shown or {}) do
    self:environment(j.scope) -- so that they are numbered as the run made them
  end
  return self
end
