-- What typing rules in text call, once rules/translate/ has made functions of them.
--
-- Their terms are what rules in Lua have too: nodes, strings for names, lists, and contexts. A term that
-- no program can hold is a list of its fields, with its constructor as `class`. Undefined is nil.

local core = require("plkit.core")
local failure = require("plkit.failure")
local tables = require("plkit.kit.tables")
local tree = require("plkit.tree")

local stated = { trees = tree.constructors, ast = core.ast }

stated.SCHEME, stated.VARIABLE = "text ∀ ( _ , … ) . _", "text var _"

---@param J plkit.Typer
---@param term any
---@param name string of a form
---@return any[]? holes if the term is one of that form
function stated.open_form(J, term, name)
  if not core.is_node(term) then return nil end
  local form, holes, meaning = core.written(J.solution:head(term), true)
  if form and form.name == name then return holes end
  return form and core.is_node(meaning) and stated.open_form(J, meaning, name) or nil
end

---The same, where the form is one of trees.
---@param J plkit.Typer
---@param term any
---@param name string
---@return any[]?
function stated.open_tree(J, term, name)
  local kind = type(term) == "userdata" and term.kind
  if kind == "?" then
    term = J.solution:head(term)
    kind = term.kind
  end
  return kind == name and { core.fields(term) } or nil
end

---@param term any
---@param kind string
---@return any[]?
function stated.open_kind(term, kind)
  return core.is_node(term) and term.kind == kind and { core.fields(term) } or nil
end

---@param J plkit.Typer
---@param name string
---@param ... any
---@return plkit.Node
function stated.close_form(J, name, ...)
  local form = tables.form_named(J.language, name)
  if form then return form(...) end
  return J:fail("this language no longer has the form `$1`", name)
end

local LEAVES = { Num = "integer", Id = "name", True = "boolean", False = "boolean" }
local CLASSES = { number = "integer", string = "name", boolean = "boolean" }

---@param J plkit.Typer
---@param term any
---@param classes table<string, true> constructors, and "integer", "name" or "boolean"
---@return any term out of any leaf
function stated.of_sort(J, term, classes)
  if not core.is_node(term) then
    local class = CLASSES[type(term)] or term.class or "map"
    if classes[class] then return term end
    return nil
  end
  local kind = J.solution:head(term).kind
  if LEAVES[kind] and classes[LEAVES[kind]] then return term[1] or kind == "True" end
  return (classes["kind " .. kind] or classes["form " .. kind] or kind == "?" and classes.types)
      and term
    or nil
end

---@param J plkit.Typer
---@param a any
---@param b any
---@return boolean
function stated.equal(J, a, b)
  if core.is_node(a) and core.is_node(b) then
    return a == b or not (core.is_expression(a) or core.is_expression(b)) and J:equal(a, b)
  end
  if core.is_node(b) then return stated.equal(J, b, a) end
  if core.is_node(a) then return LEAVES[a.kind] ~= nil and (a[1] or a.kind == "True") == b end
  if type(a) ~= "table" or type(b) ~= "table" or a.shared then return a == b end
  local same = a.class == b.class and #a == #b
  for i = 1, #a do
    same = same and stated.equal(J, a[i], b[i])
  end
  return same
end

---@param a any
---@param b any
---@param operation fun(a: number, b: number): number
---@return integer?
function stated.calculate(a, b, operation)
  if not (math.type(a) and math.type(b)) or math.abs(operation(a + 0.0, b + 0.0)) >= 2 ^ 62 then
    error(failure.new("input limit", "a typing rule's integers must have fewer than 62 bits"))
  end
  return operation(a, b)
end

-- Any map but Γ is a list of its keys and values.

---@param J plkit.Typer
---@param map any[]
---@param key any
---@return any
function stated.lookup(J, map, key)
  for at = 1, #map, 2 do
    if stated.equal(J, map[at], key) then return map[at + 1] end
  end
  return nil
end

---@param J plkit.Typer
---@param map any[]
---@param key any
---@param value any nil to take the key out
---@return any[]
function stated.extend(J, map, key, value)
  local made = { class = "map" }
  for at = 1, #map, 2 do
    if not stated.equal(J, map[at], key) then table.move(map, at, at + 1, #made + 1, made) end
  end
  return value == nil and made or table.move({ key, value }, 1, 2, #made + 1, made)
end

stated.without = stated.extend

---@param J plkit.Typer
---@param t plkit.Node
---@param map any[]
---@return plkit.Node
function stated.substitute(J, t, map)
  local names, types = {}, {}
  for at = 1, #map, 2 do
    names[#names + 1], types[#types + 1] = map[at], map[at + 1]
  end
  return J:substitute(t, names, types)
end

-- Γ.

function stated.empty_context(J)
  return J:empty()
end

function stated.type_of(_, G, x)
  return (G:find(x))
end

function stated.scheme_of(_, G, x)
  local t, scheme = G:find(x)
  return t and { class = stated.SCHEME, scheme.forall or {}, t }
end

function stated.declared(_, G, name)
  return G:declared(name)
end

function stated.earlier(_, G, name)
  return G:declared(name) or false
end

function stated.bind(_, G, x, s)
  if type(s) == "userdata" then return G:bind(x, s) end
  if s.class == stated.SCHEME then return G:bind(x, s[2], { forall = s[1] }) end
  return G:bind(x, s[1], { mutable = true, source = s.source })
end

function stated.declare(_, G, names)
  for _, name in ipairs(names) do
    G = G:declare(name)
  end
  return G
end

function stated.define(_, G, name, definition)
  return G:declare(name, definition)
end

function stated.is_mutable(_, x, G)
  return (select(2, G:find(x)) or {}).mutable == true
end

function stated.source_of(_, G, x)
  return (select(2, G:find(x)) or {}).source or false
end

-- Inference.

function stated.unknown(J)
  return J:fresh()
end

function stated.generalize(J, t, G)
  return { class = stated.SCHEME, J:generalize(G, t).forall, t }
end

function stated.instantiate(J, s)
  return core.is_node(s) and s or J:instantiate(s[#s], { forall = s[2] and s[1] })
end

function stated.dispute(J, name, t)
  if J:free(t)[name] then J:dispute() end
  return true
end

-- Parts that start with a name, as fields, variants and cases do, in a term whose last field lists them.

local indexes = setmetatable({}, { __mode = "k" })

---@param holder any
---@return plkit.Node[]
local function items_of(holder)
  local fields = core.is_node(holder) and { core.fields(holder) } or holder
  return fields[#fields]
end

---@param holder any
---@return table<string, plkit.Node> items of two with one name, the last
local function index_of(holder)
  if not indexes[holder] then
    indexes[holder] = {}
    for _, item in ipairs(items_of(holder)) do
      indexes[holder][item[1]] = item
    end
  end
  return indexes[holder]
end

function stated.named(_, holder, name)
  return index_of(holder)[name]
end

function stated.has_item(_, name, holder)
  return index_of(holder)[name] ~= nil
end

function stated.field(_, holder, name)
  return (index_of(holder)[name] or {})[2]
end

---@param holder table
---@param keeps fun(item: plkit.Node): boolean
---@return table
local function those(holder, keeps)
  local kept = {}
  for _, item in ipairs(items_of(holder)) do
    kept[#kept + 1] = keeps(item) and item or nil
  end
  return { class = holder.class, kept }
end

function stated.difference(_, holder, other)
  return those(holder, function(item)
    return not index_of(other)[item[1]]
  end)
end

function stated.repeated(_, holder)
  local seen = {}
  return those(holder, function(item)
    local is_repeated = seen[item[1]]
    seen[item[1]] = true
    return is_repeated
  end)
end

function stated.define_last(_, G, name, holder)
  return G:declare(
    name,
    those(holder, function(item)
      return rawequal(index_of(holder)[item[1]], item)
    end)[1]
  )
end

function stated.variants_of(_, G, name)
  local variants = G:declared(name)
  return type(variants) == "table" and { class = "text { _ , … }", variants } or nil
end

-- Failures.

---@param value any
---@return any node or name that stands for it in a message, and that an error can point at
local function subject_of(value)
  return type(value) == "table" and value.class and type(value[1]) == "table" and value[1][1]
    or value
end

---@param value any
---@return plkit.Node?
local function node_in(value)
  if type(value) == "table" then value = subject_of(value) end
  return type(value) == "userdata" and value or nil
end

---@param J plkit.Typer
---@param value any
---@param noun string? of what it counts, or lists
---@return string
function stated.word(J, value, noun)
  if noun and math.type(value) then
    return ("%d %s%s"):format(value, noun, value == 1 and "" or "s")
  end
  if noun and type(value) == "table" then
    local names = {}
    for i, item in ipairs(items_of(value)) do
      names[i] = "`" .. item[1] .. "`"
    end
    return ("%s%s %s"):format(noun, names[2] and "s" or "", table.concat(names, ", "))
  end
  value = subject_of(value)
  if not core.is_node(value) then return type(value) == "table" and "…" or tostring(value) end
  if core.is_expression(value) then
    return require("plkit.syntax.printer").print(J.language, value)
  end
  return J:is_part(value) and tostring(value[1]) or J:show(value)
end

---@param J plkit.Typer
---@param at any
---@param label string?
---@param because any
---@param reason string?
---@param near any
---@param among any
---@return plkit.Aim
function stated.aim(J, at, label, because, reason, near, among)
  local aim = J.aim:with(node_in(at), label, node_in(because), reason)
  if not near then return aim end
  return aim:near(
    type(near) == "string" and near or near[1],
    among.shared and among or items_of(among)
  )
end

---@param J plkit.Typer
---@param found any
---@return any value for `$1`
function stated.found(J, found)
  local is_type = core.is_node(found) and not (core.is_expression(found) or J:is_part(found))
  return is_type and found or found ~= nil and stated.word(J, found) or nil
end

return stated
