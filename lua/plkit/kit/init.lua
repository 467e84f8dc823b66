-- The grammar kit: what the rules of a language are made of. docs/extending.md is its guide.

local core = require("plkit.core")
local failure = require("plkit.failure")
local form = require("plkit.kit.form")
local fresh = require("plkit.syntax.fresh")
local language = require("plkit.kit.language")
local lexicon = require("plkit.syntax.lexicon")
local lpeg = require("lpeg")
local output = require("plkit.output")
local spelling = require("plkit.text.spelling")
local template = require("plkit.syntax.template")
local tree = require("plkit.tree")

local kit = {}

---The AST constructors, by kind.
---@type table<string, fun(...): plkit.Node>
kit.ast = {}

for kind, constructor in pairs(core.ast) do
  kit.ast[kind] = constructor
end

setmetatable(kit.ast, {
  __index = function(_, name)
    local near = spelling.suggestion(tostring(name), spelling.sorted_keys(core.ast))
    error(("there is no node kind `%s`%s"):format(name, near), 2)
  end,
})

---Constructors for trees of a language's own sorts, by the names of their forms: `trees.arrow(a, b)`.
---@type table<string, fun(...): plkit.Node>
kit.trees = tree.constructors

---Blames the caller of a kit function. `level` counts helpers in between.
---@param holds any
---@param message string
---@param level integer?
local function demand(holds, message, level)
  if not holds then error(message, 3 + (level or 0)) end
end

---@param role string
---@param name string
---@param ... any the parts, then an action or a table that says what they mean
---@return plkit.Form
local function new_form(role, name, ...)
  demand(type(name) == "string" and name:find("^[%w_-]+$"), "a form starts with its name", 1)
  local parts, meaning = table.pack(...), nil
  local last = parts[parts.n]
  if type(last) == "function" or type(last) == "table" and not template.is_piece(last) then
    meaning = getmetatable(last) == form.Form and form.meaning_for(name, last) or last
    parts.n = parts.n - 1
  end
  demand(
    not core.is_node(last),
    ("form `%s` ends with a tree, and not with a function that builds one"):format(name),
    1
  )
  local pieces = form.to_pieces(parts)
  local wanted = "form `%s` must be made of templates, lists and patterns, and then a function"
  demand(pieces and (#pieces > 0 or role == "remove"), wanted:format(name), 1)
  local caller = debug.getinfo(3, "Sl") or { short_src = "?", currentline = 0 }
  local where = caller.short_src .. ":" .. caller.currentline
  local made = setmetatable(
    { role = role, name = name, where = where, pieces = pieces, meaning = meaning },
    form.Form
  )
  made.like = getmetatable(last) == form.Form and last or nil
  local problem = form.define(made, meaning)
  if problem then error(("%s: form `%s` %s"):format(where, name, problem), 0) end
  return made
end

---@param symbol any
---@return boolean
local function is_symbol(symbol)
  return type(symbol) == "string" and not symbol:find("%$[A-Za-z_]")
end

-- These are not tail calls, so that new_form can see who called them.

---An alternative: `form("add", "($expr + $expr)", ast.Add)`. The action gets the holes' values.
---@param name string
---@param ... any
---@return plkit.Form
function kit.form(name, ...)
  return (new_form("form", name, ...))
end

---What may follow an operand, any number of times: `postfix("get", ".$name", ast.Get)`. The
---action gets the operand, then the holes' values.
---@param name string
---@param ... any
---@return plkit.Form
function kit.postfix(name, ...)
  return (new_form("postfix", name, ...))
end

---An operator that binds looser than postfix forms. It binds tighter than infix ones, unless it
---has a level among theirs: `prefix("not", "not", 2, ast.Not)`.
---@param name string
---@param symbol string
---@param ... any perhaps a level, and then what it means
---@return plkit.Form
function kit.prefix(name, symbol, ...)
  demand(is_symbol(symbol), "a prefix operator's symbol must be a string without holes")
  local level = type((...)) == "number" and ... or nil
  local made = new_form("prefix", name, symbol, (select(level and 2 or 1, ...)))
  made.level = level
  return made
end

---@param name string
---@param symbol string printed between spaces, unless it has its own or is `;` or `,`
---@param level number a higher one binds tighter
---@param meaning function|table
---@param side "left"|"right"|nil to which it associates
---@return plkit.Form
function kit.infix(name, symbol, level, meaning, side)
  demand(is_symbol(symbol), "an infix operator's symbol must be a string without holes")
  demand(type(level) == "number", "an infix operator's level must be a number")
  demand(side == nil or side == "left" or side == "right", 'the side must be "left" or "right"')
  if not (symbol:find("^ ") or symbol:find(" $")) then
    symbol = (symbol:find("^[;,]+$") and "" or " ") .. symbol .. " "
  end
  local made = new_form("infix", name, symbol, meaning)
  made.level, made.right = level, side == "right"
  return made
end

kit.STATED, kit.SUGAR = form.STATED, form.SUGAR

---A form of another language, to put in a rule as it is, or to give as the meaning of a new syntax.
---@param owner plkit.Language
---@param name string
---@return plkit.Form
function kit.form_of(owner, name)
  demand(
    language.is(owner) and type(name) == "string",
    "`form_of` takes a language value, and the name of one of its forms"
  )
  local names = {}
  for _, rule in ipairs(spelling.sorted_keys(owner.rules)) do
    for _, known in ipairs(owner.rules[rule]) do
      if known.name == name then return known end
      table.insert(names, known.name)
    end
  end
  error(("%s has no form `%s`%s"):format(owner.name, name, spelling.suggestion(name, names)), 2)
end

---Drops an inherited form.
---@param name string
---@return plkit.Form
function kit.remove(name)
  return (new_form("remove", name))
end

---Items with a separator between them, which give the action one sequence.
---@param item string|userdata a template or a pattern
---@param separator string a template; " " separates by nothing
---@param min integer? 0 by default
---@param max integer? no limit by default
---@return plkit.Piece
function kit.list(item, separator, min, max)
  local list = { type = "list", item = form.to_pieces { item, n = 1 }, min = min or 0 }
  demand(list.item and #list.item > 0, "a list's item must be a template or a pattern")
  demand(type(separator) == "string", "a list's separator must be a string")
  demand(math.type(list.min) == "integer" and list.min >= 0, "a list's minimum must be a count")
  demand(
    max == nil or math.type(max) == "integer" and max >= math.max(list.min, 1),
    "a list's maximum must be a count, and at least its minimum"
  )
  list.separator, list.max = template.split(separator, {}), max or math.huge
  return list
end

---What may be left out: one token, which is always printed; or tokens around one hole or list, which
---give the action a sequence, and are printed unless that is empty.
---@param ... any
---@return plkit.Piece
function kit.optional(...)
  local pieces = form.to_pieces(table.pack(...))
  local holes = pieces and template.holes(pieces)
  if holes and #holes == 0 and #pieces == 1 and pieces[1].type == "token" then
    return { type = "token", text = pieces[1].text, optional = true }
  end
  demand(
    holes and #holes == 1 and not template.is_bare(pieces),
    "`optional` takes one token, or tokens around one hole or list"
  )
  local inner = holes[1].item and holes[1] or { item = holes, separator = {}, min = 1, max = 1 }
  local list = { type = "list", item = inner.item, separator = inner.separator, min = 0 }
  list.least, list.max, list.before, list.after = inner.min, inner.max, {}, {}
  local side = list.before
  for _, piece in ipairs(pieces) do
    if piece == holes[1] then
      side = list.after
    else
      side[#side + 1] = piece
    end
  end
  return list
end

---An LPeg pattern with a name for "expected …" errors. With a `format`, it must capture one value,
---which is printed back through string.format or by that function.
---@param label string
---@param pattern userdata
---@param format string|fun(value: any): string|nil
---@param examples any[]? values that generated programs may use
---@return plkit.Piece
function kit.token(label, pattern, format, examples)
  demand(type(label) == "string" and lpeg.type(pattern), "a token takes a label and a pattern")
  local write = type(format) == "string" and function(value)
    return format:format(value)
  end or format
  demand(
    write == nil or type(write) == "function",
    "a token's format must be a string or a function"
  )
  demand(examples == nil or type(examples) == "table", "a token's examples must be a list")
  pattern = write and pattern / 1 or pattern
  return { type = "pattern", pattern = pattern, label = label, write = write, examples = examples }
end

---A string in double quotes, in which a backslash escapes `"`, itself, `n` and `t`.
kit.string =
  kit.token("a string", lexicon.STRING, lexicon.quote, { "", "a", "b", "hi", "abc", "a\n", '"' })

---Matches nothing, but only if the next token is not this one.
---@param text string
---@return plkit.Piece
function kit.unless(text)
  demand(type(text) == "string" and text ~= "", "`unless` takes the text of a token")
  return { type = "unless", text = text }
end

---A name that no program can spell, so that a desugaring captures none of the program's.
---@type fun(stem: string?): string
kit.fresh = fresh.name

---An operator written in Lua. The result is an action that takes the operands' nodes.
---@param name string
---@param call function gets the operands' values as pl.eval gives them
---@return fun(...: plkit.Node): plkit.Node
function kit.primitive(name, call)
  demand(type(name) == "string" and type(call) == "function", "expected a name and a function")
  local primitive = { name = name, call = require("plkit.kit.primitive")(call), given = call }
  return function(first, ...)
    local is_list = type(first) == "table" and select("#", ...) == 0
    return core.ast.Prim(primitive, is_list and first or { first, ... })
  end
end

---A kind of value of the language's own: `value("pair", { "first", "second" })`. Without fields,
---it is the one value of that kind too. With `show`, all its values show as that text.
---@param name string
---@param fields {show: string?, [integer]: string}?
---@return userdata
function kit.value(name, fields)
  fields = fields or {}
  demand(type(name) == "string" and name ~= "", "a kind of value starts with its name")
  local wanted, seen = "a kind of value takes a list of different names, and perhaps `show`", {}
  demand(type(fields) == "table", wanted)
  for key, text in pairs(fields) do
    demand(type(text) == "string" and (key == "show" or math.type(key) and not seen[text]), wanted)
    if key ~= "show" then seen[text] = true end
  end
  local ran, kind = pcall(core.variant, name, fields.show, fields)
  demand(ran, kind)
  return kind
end

---@class plkit.OtherJudgement
---@field relation string
---@field prove function

---A judgement besides evaluation, such as forcing a value, for a rule to prove with J:prove.
---@param relation string its symbol
---@param prove fun(J: plkit.Judge, ...: any): any
---@return plkit.OtherJudgement
function kit.judgement(relation, prove)
  local is_valid = type(relation) == "string" and relation ~= "" and type(prove) == "function"
  demand(is_valid, "a judgement takes its symbol and a function")
  return { relation = relation, prove = prove }
end

---Adds to the running program's output, from inside a primitive.
---@type fun(text: string)
kit.emit = output.emit

---As pl.language, for a language whose parent is at hand as a value.
---@param spec table
---@return plkit.Language
function kit.language(spec)
  return language.define(spec, "kit.language")
end

---Fails the program from inside a primitive or an action, at that form's place.
---@param kind string
---@param detail string?
---@param node plkit.Node? to point at, from an action; by default, its whole form
function kit.fail(kind, detail, node)
  demand(type(kind) == "string", "the kind of a failure must be a string")
  local err = failure.new(kind, detail ~= nil and tostring(detail) or nil)
  if core.is_node(node) then
    err.from, err.to = core.span(node)
  end
  error(err)
end

---One part of each node.
---@param nodes plkit.Node[]
---@param position integer
---@return any[]
function kit.parts(nodes, position)
  local parts = {}
  for i, node in ipairs(nodes) do
    parts[i] = node[position]
  end
  return parts
end

---The name of each item, where an item is a name or a node that starts with one.
---@param items (string|plkit.Node)[]
---@return string[]
function kit.names(items)
  local names = {}
  for i, item in ipairs(items) do
    names[i] = core.is_node(item) and item[1] or item
  end
  return names
end

---@param items (string|plkit.Node)[] as for kit.names
---@return table<string, string|plkit.Node> last the last item of each name
function kit.by_name(items)
  local last = {}
  for i, name in ipairs(kit.names(items)) do
    last[name] = items[i]
  end
  return last
end

---An action that gives a constructor only some of a form's holes, as when types are erased:
---`form("fun", "($name: $type) => $expr", pick(ast.Fun, 1, 3))`.
---@param constructor function
---@param ... integer
---@return function
function kit.pick(constructor, ...)
  local positions = table.pack(...)
  for i = 1, positions.n do
    local is_position = math.type(positions[i]) == "integer" and positions[i] > 0
    demand(is_position, "kit.pick takes each position as an integer from 1: pick(ast.Fun, 1, 3)")
  end
  local action, problem = form.pick(constructor, positions)
  demand(action, problem)
  return action
end

---The definition of a constructor with so many fields, for a LetFun.
---@param name string
---@param count integer
---@return plkit.Node
function kit.constructor(name, count)
  local fields = {}
  for i = 1, count do
    fields[i] = "_" .. i
  end
  return core.ast.Constructor(name, fields)
end

---Raises a syntax error from inside an action, at the first item whose name an earlier one has.
---@param what string such as "parameter"
---@param items (string|plkit.Node)[] as for kit.names
---@param key (fun(item: any): string)? what must differ, if not the names
---@return string[] names
function kit.distinct(what, items, key)
  local names, seen = kit.names(items), {}
  for i, item in ipairs(items) do
    local own = key and key(item) or names[i]
    if seen[own] then
      local err = failure.new("syntax error", ("duplicate %s: %s"):format(what, names[i]))
      if core.is_node(item) then
        err.from, err.to = core.span(item)
      end
      err.repeated = not core.is_node(item) and item or nil
      error(err)
    end
    seen[own] = true
  end
  return names
end

return kit
