-- Type variables: which are free, substitution without capture, and equality whatever the names of
-- the bound ones. A form binds them as its `binds` says.

local terms = require("plkit.types.terms")
local tree = require("plkit.tree")

local variables = {}

---@param language plkit.Language
---@param head plkit.Form
---@return plkit.Form head one that knows what it binds, which a head from kit.trees does not
local function form_of(language, head)
  return language.type_forms[head.name] or head
end

---@param names string[]
---@return table<string, boolean>
local function set_of(names)
  local set = {}
  for _, name in ipairs(names) do
    set[name] = true
  end
  return set
end

---@param language plkit.Language
---@param t plkit.Node
---@param known table<plkit.Node, table> the answers so far
---@return table<string, boolean> names
local function free(language, t, known)
  if known[t] then return known[t] end
  local head, parts = terms.open(t)
  local names = head.name == language.types.variable and { [parts[1]] = true } or {}
  tree.each_kid(parts, function(kid, position)
    local bound = set_of(tree.bound_in(form_of(language, head), parts, position))
    for name in pairs(free(language, kid, known)) do
      if not bound[name] then names[name] = true end
    end
  end)
  known[t] = names
  return names
end

---@param language plkit.Language
---@param t plkit.Node
---@return table<string, boolean> names
function variables.free(language, t)
  return free(language, t, {})
end

---One substitution, with all that it has worked out.
---@class plkit.Substitution
---@field language plkit.Language
---@field types table<string, plkit.Node> for each name
---@field done table<plkit.Node, plkit.Node>
---@field shared {free: table, renamed: boolean?} with those that go on under its binders

local substitute

---The substitution for the scope of a binder. It leaves out the names that are bound, and renames
---those that would capture to the first of T0, T1, … that is not in use.
---@param s plkit.Substitution
---@param t plkit.Node
---@param bound string[]
---@return plkit.Substitution inner
---@return table<string, string> new names
local function under_binder(s, t, bound)
  local language, types, inserted, taken = s.language, {}, {}, set_of(bound)
  for name in pairs(free(language, t, s.shared.free)) do
    types[name], taken[name] = s.types[name], true
    if types[name] then
      for other in pairs(free(language, types[name], s.shared.free)) do
        inserted[other], taken[other] = true, true
      end
    end
  end
  local new, number = {}, 0
  for _, name in ipairs(bound) do
    while inserted[name] and not new[name] do
      local candidate = name:match("^%W*") .. "T" .. number
      new[name], number = not taken[candidate] and candidate or nil, number + 1
    end
    if new[name] then
      types[name] = tree.close(language.type_forms[language.types.variable], { new[name] })
      s.shared.renamed = true
    end
  end
  return { language = language, types = types, done = {}, shared = s.shared }, new
end

---@param s plkit.Substitution
---@param t plkit.Node
---@param binder plkit.Binder
---@return plkit.Node
local function substitute_binder(s, t, binder)
  local head, parts = terms.open(t)
  local names = parts[binder.names]
  local inner, new = under_binder(s, t, tree.names(names))
  if type(names) == "table" then
    for i, name in ipairs(names) do
      names[i] = new[name] or name
    end
  else
    parts[binder.names] = new[names] or names
  end
  return terms.map(tree.write(head, parts, tree.place_of(t)), function(kid, position)
    return substitute(binder.scope[position] and inner or s, kid)
  end)
end

---@param s plkit.Substitution
---@param t plkit.Node
---@return plkit.Node
function substitute(s, t)
  if t.kind == s.language.types.variable then return s.types[t[1]] or t end
  if not s.done[t] then
    local binders = form_of(s.language, terms.open(t)).binds
    s.done[t] = binders and substitute_binder(s, t, binders[1])
      or terms.map(t, function(kid)
        return substitute(s, kid)
      end)
  end
  return s.done[t]
end

---@param language plkit.Language
---@param t plkit.Node
---@param types table<string, plkit.Node> to put in place of each name, all at once
---@return plkit.Node
---@return boolean? renamed did a bound variable have to be?
function variables.substitute(language, t, types)
  local s = { language = language, types = types, done = {}, shared = { free = {} } }
  return substitute(s, t), s.shared.renamed
end

---The names that two binders bind together, and those of the binders around them.
---@alias plkit.Pairing {[1]: string[], [2]: string[], outer: plkit.Pairing?}

---@param left string
---@param right string
---@param pairing plkit.Pairing?
---@return boolean
local function same_variable(left, right, pairing)
  while pairing do
    for i = #pairing[1], 1, -1 do
      local binds_left, binds_right = pairing[1][i] == left, pairing[2][i] == right
      if binds_left or binds_right then return binds_left and binds_right end
    end
    pairing = pairing.outer
  end
  return left == right
end

---@param language plkit.Language
---@param a plkit.Node
---@param b plkit.Node
---@param pairing plkit.Pairing?
---@return boolean
function variables.equal(language, a, b, pairing)
  if a.kind ~= b.kind then return false end
  if a.kind == language.types.variable then return same_variable(a[1], b[1], pairing) end
  local binder = (form_of(language, terms.open(a)).binds or {})[1]
  local kids = terms.zip(a, b, binder and { [binder.names] = true })
  if not kids then return false end
  local inner = binder
    and { tree.names(a[binder.names]), tree.names(b[binder.names]), outer = pairing }
  for _, pair in ipairs(kids) do
    local in_scope = binder and binder.scope[pair.position]
    if not variables.equal(language, pair[1], pair[2], in_scope and inner or pairing) then
      return false
    end
  end
  return true
end

return variables
