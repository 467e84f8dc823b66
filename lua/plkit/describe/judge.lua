-- A `J` for evaluation rules that writes down what it is asked, in place of doing it. It lacks the
-- methods whose answers a symbol cannot stand for, and a rule that calls one is shown as its source.

local Writer = require("plkit.describe.writer")
local core = require("plkit.core")
local fresh = require("plkit.syntax.fresh")
local rich = require("plkit.derive.rich")
local samples = require("plkit.describe.samples")

---@class plkit.SymbolicJudge
---@field draft plkit.Draft
---@field features table<string, boolean> the kinds of node that the language has, and "store"
---@field store string the current one
---@field arity integer of the functions that it calls
---@field subject string the form as it is written
---@field is_hidden boolean? is it at work on what sugar with a rule of its own means?
---@field relations plkit.OtherJudgement[]
---@field inline fun(J: plkit.SymbolicJudge, env: table, e: plkit.Node): any?
local J = setmetatable({}, Writer)
J.__index = J

local Value = {
  __index = function(_, key)
    error(("a symbol has no `%s`"):format(key))
  end,
}

---@param text string rich
---@return table value
function J:symbol(text)
  return self.draft:opaque(setmetatable({ text = text }, Value))
end

---@param letter string
---@return table value
function J:fresh(letter)
  return self:symbol(self.draft:fresh(letter))
end

---@param node plkit.Node
---@return string rich
function J:node_text(node)
  return rich.code(self.draft:print(node))
end

function J:value(format, ...)
  return self:symbol(self:fill(format, ...))
end

---Says what a value must be.
---@param v any
---@param format string
---@param ... any
---@return any v
function J:is(v, format, ...)
  local shape = self:fill(format, ...)
  if not self.draft:refine(self:text(v), shape) and self:text(v) ~= shape then
    self.draft:where(self:text(v) .. " = " .. shape)
  end
  return v
end

function J:rule(name)
  if not self.is_hidden then self.draft.name = name end
end

---@param count integer
---@return integer
function J:choose(count)
  return self.draft.path:choose(count)
end

local Environment = {}
Environment.__index = Environment

---@param base string
---@return table env
function J:environment(base)
  return setmetatable(
    { J = self, text = base, base = base, entries = {}, hidden = {} },
    Environment
  )
end

function J:empty()
  return self:environment("∅")
end

function Environment:alias(x, v)
  local env = self.J:environment(self.base)
  env.entries = { table.unpack(self.entries) }
  setmetatable(env.hidden, { __index = self.hidden })
  if fresh.is(x) then
    env.hidden[x], env.text = v, self.text
  else
    table.insert(env.entries, self.J:fill("$1 ↦ $2", x, v))
    env.text = ("%s[%s]"):format(
      self.base == "∅" and "" or self.base,
      table.concat(env.entries, ", ")
    )
  end
  return env
end

function Environment:bind(x, v)
  local has_address = self.J.features.addresses and not fresh.is(x)
  return self:alias(x, has_address and self.J:allocate(v) or v)
end

function Environment:address(x)
  self.J:where("$1 ∈ dom($2)", x, self)
  return self.J:value("$2($1)", x, self)
end

function Environment:lookup(x)
  if self.hidden[x] then return self.hidden[x] end
  local found = self:address(x)
  return self.J.features.addresses and self.J:value("$M($1)", found) or found
end

function J:write(a, v)
  local entry = self:fill("$1 ↦ $2", a, v)
  self.store = self.store:find("%]$") and ("%s, %s]"):format(self.store:sub(1, -2), entry)
    or ("%s[%s]"):format(self.store, entry)
end

function J:allocate(v)
  local a = self:fresh("a")
  self:where("$1 ∉ dom($M)", a)
  self:write(a, v)
  return a
end

function J:read(a)
  self:where("$1 ∈ dom($M)", self:expect("box", a))
  return self:value("$M($1)", a)
end

---@return string
function J:with_store()
  return self.features.store and ", " .. self.store or ""
end

---@param env table
---@return string
function J:context(env)
  return env.text .. (self.features.Prog and ", Λ" or "") .. self:with_store()
end

---Adds a premise, after which the store is a new one.
---@param start string all that comes before its result
---@return table value
function J:premise(start)
  local v = self:fresh("v")
  self.store = self.features.store and self.draft:fresh("M") or self.store
  table.insert(self.draft.premises, ("%s %s%s"):format(start, v.text, self:with_store()))
  return v
end

function J:eval(env, e)
  local inlined = self.inline and core.is_node(e) and self:inline(env, e)
  if inlined then return inlined end
  return self:premise(("%s ⊢ %s ⇒"):format(self:context(env), self:text(e)))
end

function J:prove(other, ...)
  self.relations[#self.relations + 1] = other.prove and other or nil
  return self:premise(
    self:text { ... } .. self:with_store() .. " " .. rich.notation(other.relation)
  )
end

function J:node()
  return self:symbol(self.subject)
end

---@param names string|string[]
---@param body plkit.Node
---@return string rich
function J:lambda(names, body)
  local is_one = type(names) == "string" or #names == 1
  return self:fill(is_one and "λ$1.$2" or "λ($1).$2", names, body)
end

function J:closure(env, names, body)
  local f = self:symbol(("⟨%s, %s⟩"):format(self:lambda(names, body), env.text))
  f.sort, f.parameters, f.body, f.env =
    "closure", type(names) == "table" and names or { names }, body, env
  f.parameter = #f.parameters == 1 and f.parameters[1] or nil
  return f
end

---Gives a value the parts of a function.
---@param f table
---@param env table
---@return table f
function J:open_function(f, env)
  local names = {}
  for i = 1, self.arity do
    names[i] = self.draft:opaque(self.draft:fresh("x"))
  end
  f.parameters, f.body, f.env = names, samples.expression(self.draft), env
  f.parameter = #names == 1 and names[1] or nil
  return f
end

function J:global(name)
  local f = self:open_function(self:symbol(""), self:empty())
  f.text = self:lambda(f.parameters, f.body)
  self:where("Λ($1) = $2", name, f)
  return f
end

local LETTERS = { number = "n", box = "a", continuation = "κ" }

function J:expect(kind, v)
  if kind == "boolean" then
    local truth = self:choose(2) == 1
    self:is(v, "$1", self.draft.language.show[truth and "yes" or "no"])
    return truth
  end
  if type(v) == "number" or rawget(v, "sort") == kind then return v end
  v.sort = kind
  if kind == "closure" then
    self:open_function(v, self:environment(self.draft:fresh("σ′")))
    return self:is(v, "$1", self:closure(v.env, v.parameters, v.body))
  end
  if not (LETTERS[kind] and self.draft:refine(v.text, self.draft:fresh(LETTERS[kind]))) then
    if kind ~= "box" then self:where("$1 is a " .. tostring(kind), v) end
  end
  return v
end

function J:apply(f, ...)
  self.arity = select("#", ...)
  local env = self:expect("closure", f).env
  for i, v in ipairs { ... } do
    env = env:bind(f.parameters[i], v)
  end
  return self:eval(env, f.body)
end

function J:make(kind, ...)
  return self:value("$1($2)", tostring(kind), { ... })
end

-- How each operator on numbers is written.
-- stylua: ignore
J.ARITHMETIC = {
  Add = "$1 + $2", Sub = "$1 − $2", Mul = "$1 × $2", Div = "$1 / $2", Mod = "$1 mod $2", Neg = "−$1",
  Min = "min($1, $2, $3)", Max = "max($1, $2, $3)",
  Eq = "$1 = $2", Ne = "$1 ≠ $2", Lt = "$1 < $2", Le = "$1 ≤ $2", Gt = "$1 > $2", Ge = "$1 ≥ $2",
}

-- For each comparison, the one that holds if it does not.
local OPPOSITES = { Eq = "Ne", Ne = "Eq", Lt = "Ge", Le = "Gt", Gt = "Le", Ge = "Lt" }

---@param kind string
---@param ... any
---@return table value
function J:calculate(kind, ...)
  local operands = { ... }
  for i, v in ipairs(operands) do
    local is_compound = type(v) == "table" and rawget(v, "is_compound")
    operands[i] = is_compound and self:value("($1)", v) or self:expect("number", v)
  end
  if kind == "Div" or kind == "Mod" then self:where("$1 ≠ `0`", operands[2]) end
  local result = self:value(assert(J.ARITHMETIC[kind]), table.unpack(operands))
  result.is_compound, result.sort = true, "number"
  return result
end

function J:compute(constructor, ...)
  for kind in pairs(J.ARITHMETIC) do
    if constructor == core.ast[kind] then
      if not OPPOSITES[kind] then return self:calculate(kind, ...) end
      local holds = self:choose(2) == 1
      self:where("$1", self:calculate(holds and kind or OPPOSITES[kind], ...))
      return holds
    end
  end
  error("this operator has no notation")
end

---@param draft plkit.Draft
---@param features table<string, boolean>
---@param relations plkit.OtherJudgement[] gets each one that it is asked to prove
---@return plkit.SymbolicJudge
return function(draft, features, relations)
  local self = { draft = draft, features = features, relations = relations, store = "M", arity = 1 }
  return setmetatable(self, J)
end
