-- Γ: what is known of names, and of the names of types. It is immutable, as on paper.
--
-- A chain of bindings would make each lookup as slow as the chain is long. So all the contexts of one
-- check share two tables, which hold the bindings of whichever context was asked last.

---What a name's binding says besides its type.
---@class plkit.Scheme
---@field forall (string|plkit.Node)[]? its type parameters
---@field mutable boolean?

---@class plkit.Context
---@field shared {J: plkit.Typer, current: plkit.Context, values: table, types: table}
---@field depth integer
---@field outer plkit.Context?
---@field space "values"|"types"|nil of its own binding, as are the rest
---@field name string?
---@field type plkit.Node?
---@field about any a value's scheme, or a type's definition
---@field unknowns integer how many had been made by then
---@field hidden plkit.Context? the binding that it hides, while it is in the tables
local Context = {}
Context.__index = Context

local PLAIN = {}

-- A suggestion is sought among this many names, innermost first.
local SEARCHED = 1000

---@param G plkit.Context
---@param space "values"|"types"
---@param name string
---@return plkit.Context? binding
local function find(G, space, name)
  local shared = G.shared
  local here, wanted, path = shared.current, G, nil
  while here ~= wanted do
    if here.depth >= wanted.depth then
      shared[here.space][here.name], here = here.hidden, here.outer
    else
      path, wanted = { wanted, path }, wanted.outer
    end
  end
  while path do
    local binding, bound = path[1], shared[path[1].space]
    binding.hidden, bound[binding.name], path = bound[binding.name], binding, path[2]
  end
  shared.current = G
  return shared[space][name]
end

---@param G plkit.Context
---@param space string
---@param name any
---@param t plkit.Node?
---@param about any
---@return plkit.Context
local function extend(G, space, name, t, about)
  if getmetatable(G) ~= Context then
    error("a context's methods take a colon, as in `G:bind(…)`", 3)
  end
  if type(name) ~= "string" then error("a context binds names, and not a " .. type(name), 3) end
  return setmetatable({
    shared = G.shared,
    depth = G.depth + 1,
    outer = G,
    space = space,
    name = name,
    type = t,
    about = about,
    unknowns = G.shared.J.solution.count,
  }, Context)
end

---Γ[x : τ]
---@param x string
---@param t plkit.Node
---@param scheme plkit.Scheme?
---@return plkit.Context
function Context:bind(x, t, scheme)
  local G = extend(self, "values", x, t, scheme or PLAIN)
  self.shared.J:demand_type(t, "G:bind")
  return G
end

---Γ[x1 : τ1, …, xn : τn]
---@param names string[]
---@param types plkit.Node[]
---@return plkit.Context
function Context:bind_all(names, types)
  local G = self
  for i = 1, math.min(#names, #types) do
    G = G:bind(names[i], types[i])
  end
  return G
end

---Γ[α] for a type variable, or Γ[t = …] for a type with a definition.
---@param name string
---@param definition any
---@return plkit.Context
function Context:declare(name, definition)
  return (extend(self, "types", name, nil, definition or true))
end

---@param name string
---@return any definition true for a type variable, and nil if Γ has no type of that name
function Context:declared(name)
  local binding = find(self, "types", name)
  return binding and binding.about
end

---@param x string
---@return boolean
function Context:has(x)
  return find(self, "values", x) ~= nil
end

---The names in scope, innermost first.
---@param space "values"|"types"
---@return string[]
function Context:names(space)
  local names, seen, G = {}, {}, self
  while G.outer and self.depth - G.depth < SEARCHED do
    if G.space == space and not seen[G.name] then
      names[#names + 1], seen[G.name] = G.name, true
    end
    G = G.outer
  end
  return names
end

---@param x string
---@return plkit.Node? type
---@return plkit.Scheme?
function Context:find(x)
  local binding = find(self, "values", x)
  if binding then return binding.type, binding.about end
  return nil
end

---Raises the error for a name that is not bound.
---@param x string
function Context:refuse(x)
  local J = self.shared.J
  J.unbound = { name = x, in_scope = self:names("values") }
  J:at(nil, ("`%s` is not in scope here"):format(x)):fail("free identifier: $1", x)
end

---Γ(x), on the condition that x ∈ dom(Γ).
---@param x string
---@return plkit.Node
---@return plkit.Scheme
function Context:lookup(x)
  local observer, t, scheme = self.shared.J.observer, self:find(x)
  if observer then observer:check(t ~= nil) end
  if not t then self:refuse(x) end
  if observer then observer:where("$1 ∈ dom($2)", x, self) end
  return t, scheme
end

---@param J plkit.Typer
---@return plkit.Context empty
return function(J)
  local empty = setmetatable({ depth = 0, unknowns = 0 }, Context)
  empty.shared = { J = J, current = empty, values = {}, types = {} }
  return empty
end
