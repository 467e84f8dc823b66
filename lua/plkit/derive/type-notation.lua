-- The handouts' notation for types, contexts and solutions, as rich text. Whatever would make a tree
-- wide gets a short name, which the legend defines.

local core = require("plkit.core")
local display = require("plkit.text.display")
local legend = require("plkit.derive.legend")
local printer = require("plkit.syntax.printer")
local rich = require("plkit.derive.rich")
local show = require("plkit.types.show")

local COLUMNS, INLINE_TYPE_COLUMNS, LISTED = 1000, 48, 100

---@class plkit.TypeNotation
---@field J plkit.Typer
---@field print fun(node: plkit.Node): string
---@field texts table<plkit.Node, string> of the types that have been shown
---@field names plkit.Legend of contexts, of solutions by how many changes they have had, and of long
---types by their text
---@field empty plkit.Context
local Notation = {}
Notation.__index = Notation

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
function Notation:text(t)
  self.texts[t] = self.texts[t] or display.clip(display.clean(show(self.J.language, t)), COLUMNS)
  return self.texts[t]
end

---@param t plkit.Node
---@return string
function Notation:type(t)
  local text = self:text(t)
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
---@return string
function Notation:context(j)
  return self:context_name(j.context) .. self:with_solution(j.before)
end

---@param node plkit.Node an expression, a type or a definition
---@return string
function Notation:subject(node)
  local is_written = core.is_expression(node) or not self.J.language.types.show[node.kind]
  return rich.code(is_written and self.print(node) or self:text(node))
end

---@param j plkit.TypeJudgement
---@return string? relation nil if it only says that something is well formed
---@return string? outcome
---@return string? value
function Notation:outcome(j)
  if not core.is_expression(j.subject) then return nil end
  if not j.outcome then return ":", "?" end
  local text = self:text(j.outcome)
  local written = j.parent and self:type(j.outcome) or rich.code(text) -- the answer is never named
  return ":", written .. self:with_solution(j.after), text
end

---@param j plkit.TypeJudgement about an expression
---@return string[]|false answers its type as the rule gives it, and with what is inferred filled in
function Notation:answers(j)
  if not j.outcome then return false end
  local fits, resolved = pcall(self.J.resolve, self.J, j.outcome)
  return { rich.code(self:text(j.outcome)), fits and rich.code(self:text(resolved)) or nil }
end

---@param shown string the program's type, with all that was inferred filled in
---@return string
function Notation.answer(shown)
  return rich.words("The type is ") .. rich.code(display.clip(display.clean(shown), COLUMNS))
end

---@param j plkit.TypeJudgement
---@return string subject
---@return string relation
---@return string outcome with a question mark if it does not hold
function Notation:relation(j)
  local sides = {}
  for i, side in ipairs(j.subject) do
    sides[i] = self:value(side)
  end
  local last = (table.remove(sides) or "") .. (j.outcome and "" or " ?")
  return table.concat(sides, ", "), rich.notation(j.relation), last
end

---@param value any a type, an expression, a context or a name
---@return string
function Notation:value(value)
  if type(value) == "table" and value.shared then return self:context_name(value) end
  if core.is_expression(value) then return self:subject(value) end
  return core.is_node(value) and self:type(value) or rich.code(tostring(value))
end

---@param condition {text: string, [integer]: any}
---@return string
function Notation:condition(condition)
  return rich.fill(condition.text, function(key)
    local value = condition[tonumber(key)]
    return value ~= nil and self:value(value) or nil
  end)
end

---@param G plkit.Context
---@return string what it adds to the one before
function Notation:binding(G)
  local name = rich.code(G.name)
  if G.space == "types" then
    if core.is_node(G.about) then return self:subject(G.about) end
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

---@param J plkit.Typer
---@param judgements plkit.TypeJudgement[] those that are shown
---@return plkit.TypeNotation
return function(J, judgements)
  local self = setmetatable({ J = J, texts = {}, empty = J:empty() }, Notation)
  self.print = printer.abridger(J.language, COLUMNS)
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
