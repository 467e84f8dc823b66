-- How notation.lua writes the typer's terms: types, contexts and solutions.

local core = require("plkit.core")
local display = require("plkit.text.display")
local figure = require("plkit.derive.figure")
local legend = require("plkit.derive.legend")
local rich = require("plkit.derive.rich")
local show = require("plkit.types.show")

local COLUMNS, INLINE_TYPE_COLUMNS, LISTED = 1000, 48, 100

---@class plkit.TypeNotation: plkit.Notation
---@field J plkit.Typer
---@field texts table<plkit.Node, string> of the types that have been shown
---@field names plkit.Legend of contexts, of solutions by how many changes they have had, and of long
---types by their text
---@field empty plkit.Context
local Notation = {}

---@param G plkit.Context
---@return string
function Notation:context_name(G)
  return G == self.empty and "∅" or self.names:name("Γ", G)
end

---@param version integer
---@return string
function Notation:solution_name(version)
  return version == 0 and "∅" or self.names:name("ψ", version)
end

---Unknowns stay as they are, since ψ says what they stand for.
---@param t plkit.Node
---@return string plain
function Notation:type_text(t)
  self.texts[t] = self.texts[t] or display.clip(display.clean(show(self.J.language, t)), COLUMNS)
  return self.texts[t]
end

---@param t plkit.Node
---@return string
function Notation:type(t)
  local text = self:type_text(t)
  if display.width(text) <= INLINE_TYPE_COLUMNS then return rich.code(text) end
  return self.names:name("τ", text)
end

---@param version integer?
---@return string what follows a context or a type, in a check that has unknowns
function Notation:with_solution(version)
  if self.J.solution.count == 0 then return "" end
  return ", " .. self:solution_name(version)
end

---@param j plkit.TypeJudgement
---@return string?
function Notation:context(j)
  return j.context and self:context_name(j.context) .. self:with_solution(j.before)
end

---@param node plkit.Node an expression, a type or a definition
---@return string
function Notation:part(node)
  local is_written = core.is_expression(node) or not self.J.language.types.show[node.kind]
  return is_written and self:expression(node) or rich.code(self:type_text(node))
end

---@param j plkit.TypeJudgement
---@return string
function Notation:subject(j)
  if not j.relation then return self:part(j.subject) end
  local sides = {}
  for i, side in ipairs(j.subject) do
    sides[i] = self:value(side)
  end
  if not j.template then return table.concat(sides, ", ", 1, math.max(#sides - 1, 0)) end
  for _, given in ipairs(type(j.outcome) == "table" and j.outcome or {}) do
    sides[#sides + 1] = self:value(given)
  end
  local is_whole = j.outcome or j.template:find("$" .. #sides + 1, 1, true)
  return rich.fill(j.template, function(key)
    return sides[tonumber(key)] or "?"
  end) .. (is_whole and "" or " ?")
end

---@param j plkit.TypeJudgement
---@return string? nil if it only says that something is well formed
function Notation.relation(_, j)
  if j.relation then return not j.template and rich.notation(j.relation) or nil end
  return core.is_expression(j.subject) and ":" or nil
end

---@param j plkit.TypeJudgement
---@return string? with a question mark if it does not hold
function Notation:outcome(j)
  if not self:relation(j) then return nil end
  if j.relation then
    return (j.subject[1] and self:value(j.subject[#j.subject]) or "") .. (j.outcome and "" or " ?")
  end
  if not j.outcome then return "?" end
  local written = j.parent and self:type(j.outcome) or rich.code(self:type_text(j.outcome)) -- the answer is never named
  return written .. self:with_solution(j.after)
end

---@param j plkit.TypeJudgement
---@return string?
function Notation:text(j)
  return j.text or core.is_expression(j.subject) and j.outcome and self:type_text(j.outcome) or nil
end

---@param j plkit.TypeJudgement
---@return string[]|false|nil answers its type as the rule gives it, and with what is inferred filled in
function Notation:answers(j)
  if not core.is_expression(j.subject) then return nil end
  if not j.outcome then return false end
  local fits, resolved = pcall(self.J.resolve, self.J, j.outcome)
  local answers =
    { rich.code(self:type_text(j.outcome)), fits and rich.code(self:type_text(resolved)) or nil }
  answers[#answers + 1] = j.text and rich.code(j.text)
  return answers
end

---@param j plkit.TypeJudgement
---@return string
function Notation.rule(_, j)
  return display.excerpt(j.rule, figure.RULE_COLUMNS)
end

---@param value any a type, an expression, a context or a name
---@return string
function Notation:value(value)
  if type(value) == "table" and value.shared then return self:context_name(value) end
  if core.is_expression(value) then return self:part(value) end
  if type(value) ~= "table" or core.is_node(value) then
    return core.is_node(value) and self:type(value) or rich.code(tostring(value))
  end
  local items = {} -- a list, or a term that no program can hold
  for i, item in ipairs(value) do
    items[i] = self:value(item)
  end
  return (value.class and "⟨%s⟩" or "%s"):format(table.concat(items, ", "))
end

function Notation.gist() end

---@param G plkit.Context
---@return string what it adds to the one before
function Notation:binding(G)
  local name = rich.code(G.name)
  if G.space == "types" then
    if core.is_node(G.about) then return self:part(G.about) end
    local parts = {}
    for i, part in ipairs(type(G.about) == "table" and G.about or {}) do
      parts[i] = self:value(part)
    end
    return parts[1] and name .. " = " .. table.concat(parts, " ") or name
  end
  local variables = {}
  for i, variable in ipairs(G.about.forall or {}) do
    variables[i] = self:value(variable)
  end
  local quantifier = variables[1] and "∀" .. table.concat(variables, ", ") .. "." or ""
  return (G.about.mutable and rich.code("var ") or "")
    .. name
    .. " : "
    .. quantifier
    .. self:type(G.type)
end

---@param base string
---@param entries string[] the latest first
---@return string
local function extension(base, entries)
  local shown = {}
  for i = #entries, math.max(#entries - LISTED + 1, 1), -1 do
    shown[#shown + 1] = entries[i]
  end
  shown[#shown + 1] = #entries > LISTED and "…" or nil
  return ("%s[%s]"):format(base == "∅" and "" or base, table.concat(shown, ", "))
end

---@param G plkit.Context
---@return string
function Notation:define_context(G)
  local entries = {}
  repeat
    entries[#entries + 1], G = self:binding(G), G.outer
  until G == self.empty or self.names:find("Γ", G)
  return extension(self:context_name(G), entries)
end

---@param version integer
---@return string
function Notation:define_solution(version)
  local solution, entries, listed = self.J.solution, {}, {}
  repeat
    local change = solution.changes[version]
    local number = math.abs(change)
    local found = change < 0 and self:type(solution.solved[-change]) or "•"
    if not listed[number] then
      table.insert(entries, rich.indexed("α", number) .. " ↦ " .. found)
    end
    listed[number], version = true, version - 1
  until version == 0 or self.names:find("ψ", version)
  return extension(self:solution_name(version), entries)
end

---@param text string
---@return string
function Notation.define_type(_, text)
  return rich.code(text)
end

---@param self plkit.Notation of a check of types
---@param judgements plkit.TypeJudgement[] those that are shown
---@return plkit.TypeNotation
return function(self, judgements)
  for name, method in pairs(Notation) do
    self[name] = method
  end
  self.J, self.texts, self.empty = self.trace.typer, {}, self.trace.typer:empty()
  self.names = legend.new(self, {
    { letter = "Γ", define = Notation.define_context },
    { letter = "ψ", define = Notation.define_solution },
    { letter = "τ", define = Notation.define_type },
  })
  local versions = {}
  for _, j in ipairs(judgements) do
    table.insert(versions, j.before)
    versions[#versions + 1] = j.after
  end
  table.sort(versions)
  for _, version in ipairs(versions) do
    self:solution_name(version)
  end
  return self
end
