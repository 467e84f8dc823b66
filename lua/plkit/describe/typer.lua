-- A `J` and a Γ for typing rules that write down what they are asked: see judge.lua.

local Writer = require("plkit.describe.writer")
local core = require("plkit.core")
local rich = require("plkit.derive.rich")
local samples = require("plkit.describe.samples")
local show = require("plkit.types.show")
local tree = require("plkit.tree")

-- A longer context gets a name. Each metavariable is about three columns wide here.
local CONTEXT_COLUMNS = 48

---@class plkit.SymbolicTyper
---@field draft plkit.Draft
---@field relations plkit.OtherJudgement[]
---@field answers table<string, boolean> to the questions so far
local J = setmetatable({}, Writer)
J.__index = J

---@param node plkit.Node
---@return string rich
function J:node_text(node)
  local draft = self.draft
  local has_show = draft.language.types.show[node.kind] or node.size == 1
  draft.path.is_writing = true
  local text = has_show and not core.is_expression(node) and show(draft.language, node)
    or draft:print(node)
  draft.path.is_writing = false
  return rich.code(text)
end

function J:text(value)
  if type(value) == "table" and value.text and rich.width(value.text) > CONTEXT_COLUMNS then
    local name = self.draft:fresh("Γ′")
    self.draft:where(name .. " = " .. value.text)
    value.text, value.base, value.entries = name, name, {}
  end
  return Writer.text(self, value)
end

function J:premise(format, ...)
  table.insert(self.draft.premises, self:fill(format, ...))
end

---@param letter string
---@return plkit.Node
function J:any(letter)
  return samples.type(self.draft, self.draft:fresh(letter))
end

---@return plkit.Node type that shows as the notation
function J:term(format, ...)
  local t = self:any("τ")
  self.draft:refine(t.kind, self:fill(format, ...))
  return t
end

---Answers a question both ways, and notes the answer.
---@return boolean
function J:ask(yes, no, ...)
  local question = self:fill(yes, ...)
  if self.answers[question] == nil then self.answers[question] = self.draft.path:choose(2) == 1 end
  self:where(self.answers[question] and yes or no, ...)
  return self.answers[question]
end

function J:at()
  return self
end

J.because, J.near = J.at, J.at

function J.dispute() end

function J:require(holds)
  return holds or self:fail()
end

function J:rule(name)
  self.draft.name = name
end

function J:type(G, e)
  local t = self:any("τ")
  self:premise("$1 ⊢ $2 : $3", G, e, t)
  return t
end

function J:prove(other, a, b)
  table.insert(self.relations, other)
  if self.draft.path:choose(2) == 2 then
    self:where("not $1 " .. other.relation .. " $2", a, b)
    return false
  end
  self:premise("$1 " .. other.relation .. " $2", a, b)
  return true
end

function J:equal(a, b)
  return self:ask("$1 = $2", "$1 ≠ $2", a, b)
end

function J:fits(found, expected)
  local relation = self.draft.language.types.fits
  if relation then return self:prove(relation, found, expected) end
  return self:equal(found, expected)
end

function J:fit(_, found, expected)
  self:require(self:fits(found, expected))
  return expected
end

function J:expect(G, e, expected)
  if self.draft.language.types.fits then return self:fit(e, self:type(G, e), expected) end
  self:premise("$1 ⊢ $2 : $3", G, e, expected)
  return expected
end

function J:shape(G, e, name)
  local form = self.draft.language.type_forms[name]
  local t = tree.close(form, samples.holes(self.draft, form))
  self:premise("$1 ⊢ $2 : $3", G, e, t)
  return core.fields(t)
end

function J:well_formed(G, parts)
  for _, part in ipairs(type(parts) == "table" and parts or { parts }) do
    self:premise("$1 ⊢ $2", G, part)
  end
  return parts
end

function J:substitute(t, names, types)
  if type(names) == "table" and #names == 0 then return t end
  return self:term("$1[$2 ← $3]", t, names, types)
end

function J:fresh()
  local unknown = self:any("α")
  self:where("$1 is fresh", unknown)
  return unknown
end

function J:unify(a, b)
  self:where("unify($1, $2)", a, b)
end

function J:generalize(G, t)
  return { general = self:term("gen($1, $2)", t, G) }
end

function J:instantiate(t)
  local instance = self:any("τ")
  self:where("$1 = inst($2)", instance, t)
  return instance
end

local Context = {}
Context.__index = Context

---@param base string
---@param entries string[]
---@return table G
function J:context(base, entries)
  local added = table.concat(entries, ", ")
  local text = added == "" and base or ("%s[%s]"):format(base == "∅" and "" or base, added)
  return setmetatable({ J = self, text = text, base = base, entries = entries }, Context)
end

function J:empty()
  return self:context("∅", {})
end

function Context:with(format, ...)
  local entries = { table.unpack(self.entries) }
  entries[#entries + 1] = self.J:fill(format, ...)
  return self.J:context(self.base, entries)
end

function Context:bind(x, t, scheme)
  scheme = scheme or {}
  local format = (scheme.mutable and "`var `" or "")
    .. ((scheme.forall or {})[1] and "$1 : ∀$3.$2" or "$1 : $2")
  return self:with(format, x, scheme.general or t, scheme.forall)
end

function Context:bind_all(names, types)
  local G = self
  for i = 1, math.min(#names, #types) do
    G = G:bind(names[i], types[i])
  end
  return G
end

function Context:declare(name, definition)
  if core.is_node(definition) then return self:with("$1", definition) end
  return self:with(definition and "$1 = {$2}" or "$1", name, definition)
end

function Context:declared(name)
  return self.J:ask("$1 ∈ dom($2)", "$1 ∉ dom($2)", name, self) or nil
end

function Context:has(x)
  return self:declared(x) == true
end

---What is known of a binding besides its type is decided when the rule asks for it.
function Context:lookup(x)
  local typer, draft = self.J, self.J.draft
  local t, quantifier, answers = typer:any("τ"), draft:fresh("∀"), {}
  draft:refine(quantifier, "")
  draft:where(typer:fill("$1($2) = ", self, x) .. quantifier .. typer:text(t))
  local function ask(_, key)
    if answers[key] == nil and (key == "forall" or key == "mutable") then
      if draft.path:choose(2) == 1 then
        answers[key] = false
      elseif key == "mutable" then
        answers.mutable = true
        typer:where("$1 is mutable", x)
      else
        answers.forall = {}
        for i = 1, draft.items do
          answers.forall[i] = draft:fresh("α")
        end
        draft.known[tonumber(quantifier:match("%d+"))] = typer:fill("∀$1.", answers.forall)
      end
    end
    return answers[key] or nil
  end
  return t, setmetatable({}, { __index = ask })
end

---@param draft plkit.Draft
---@param relations plkit.OtherJudgement[] gets each one that it is asked to prove
---@return plkit.SymbolicTyper
return function(draft, relations)
  return setmetatable({ draft = draft, relations = relations, answers = {} }, J)
end
