-- The handouts' notation for types, contexts and solutions, as rich text. Whatever would make a tree
-- wide gets a short name, which the legend defines.

local core = require("plkit.core")
local display = require("plkit.text.display")
local printer = require("plkit.syntax.printer")
local rich = require("plkit.derive.rich")
local show = require("plkit.types.show")

local COLUMNS, INLINE_TYPE_COLUMNS, LISTED = 1000, 48, 100

---@class plkit.TypeNotation
---@field J plkit.Typer
---@field print fun(node: plkit.Node): string
---@field texts table<plkit.Node, string> of the types that have been shown
---@field names table<plkit.Context|string|integer, string> of contexts, long types and solutions
---@field contexts plkit.Context[] those that have names, in order, as are the next two
---@field long string[]
---@field solutions integer[] each as how many changes it has had
local Notation = {}
Notation.__index = Notation

---@param key any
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
  return self:name(text, "τ", self.long)
end

---@param version integer?
---@return string what follows a context or a type, in a check that has unknowns
function Notation:with_solution(version)
  if self.J.solution.count == 0 then return "" end
  return ", " .. self.names[version]
end

---@param j plkit.TypeJudgement
---@return string
function Notation:context(j)
  return self:name(j.context, "Γ", self.contexts) .. self:with_solution(j.before)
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
  return ":", self:type(j.outcome) .. self:with_solution(j.after), self:text(j.outcome)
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
  if type(value) == "table" and value.shared then return self:name(value, "Γ", self.contexts) end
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
  until self.names[G]
  return extension(self.names[G], entries)
end

---@param version integer
---@return string
function Notation:define_solution(version)
  local solution, entries, listed = self.J.solution, {}, {}
  repeat
    local change = solution.changes[version]
    local number, found =
      math.abs(change), change < 0 and self:type(solution.solved[-change]) or "•"
    entries[#entries + 1] = not listed[number] and rich.indexed("α", number) .. " ↦ " .. found
      or nil
    listed[number], version = true, version - 1
  until self.names[version]
  return extension(self.names[version], entries)
end

---Every name used so far, with its meaning. Call it last.
---@return {name: string, definition: string}[]
function Notation:legend()
  local legend = {}
  for _, group in ipairs {
    { self.contexts, self.define_context },
    { self.solutions, self.define_solution },
    {
      self.long,
      function(_, text)
        return rich.code(text)
      end,
    },
  } do
    for _, key in ipairs(group[1]) do
      legend[#legend + 1] = { name = self.names[key], definition = group[2](self, key) }
    end
  end
  return legend
end

---@param J plkit.Typer
---@param judgements plkit.TypeJudgement[]
---@return plkit.TypeNotation
return function(J, judgements)
  local self =
    setmetatable({ J = J, texts = {}, contexts = {}, long = {}, solutions = {} }, Notation)
  self.print, self.names =
    printer.abridger(J.language, COLUMNS), { [J:empty()] = "∅", [0] = "∅" }
  local versions = {}
  for _, j in ipairs(judgements) do
    table.insert(versions, j.before)
    versions[#versions + 1] = j.after
  end
  table.sort(versions)
  for _, version in ipairs(versions) do
    self:name(version, "ψ", self.solutions)
  end
  return self
end
