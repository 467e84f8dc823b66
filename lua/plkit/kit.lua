-- The grammar kit: what the rules of a language are made of. docs/extending.md is its guide.

local core = require("plkit.core")
local failure = require("plkit.failure")
local fresh = require("plkit.syntax.fresh")
local lpeg = require("lpeg")
local spelling = require("plkit.text.spelling")
local template = require("plkit.syntax.template")

local kit = {}

---A named alternative of a rule.
---@class plkit.Form
---@field role "form"|"prefix"|"postfix"|"infix"|"remove"
---@field name string
---@field where string the file and line that define it
---@field pieces plkit.Piece[]
---@field kind string? the kind of node that it builds, if its action is just a constructor
---@field action function? otherwise; with neither, its value is that of its one hole
---@field level number? of an infix operator: higher binds tighter
---@field right boolean? does it associate to the right?

---The AST constructors, by kind.
---@type table<string, fun(...): plkit.Node>
kit.ast = {}

local kinds = {}
for kind, constructor in pairs(core.ast) do
  kit.ast[kind], kinds[constructor] = constructor, kind
end

setmetatable(kit.ast, {
  __index = function(_, name)
    local near = spelling.suggestion(tostring(name), spelling.sorted_keys(core.ast))
    error(("there is no node kind `%s`%s"):format(name, near), 2)
  end,
})

---Blames the caller of a kit function. `level` counts helpers in between.
---@param holds any
---@param message string
---@param level integer?
local function demand(holds, message, level)
  if not holds then error(message, 3 + (level or 0)) end
end

---@param parts any[] templates, LPeg patterns, and results of kit.list, kit.token or kit.unless
---@return plkit.Piece[]? pieces
local function to_pieces(parts)
  local pieces = {}
  for i = 1, parts.n or #parts do
    local part = parts[i]
    if type(part) == "string" then
      template.split(part, pieces)
    elseif lpeg.type(part) == "pattern" then
      pieces[#pieces + 1] = { type = "pattern", pattern = part }
    elseif type(part) == "table" and part.type then
      pieces[#pieces + 1] = part
    else
      return nil
    end
  end
  return pieces
end

---@param role string
---@param name string
---@param ... any the parts, then the action
---@return plkit.Form
local function new_form(role, name, ...)
  demand(type(name) == "string" and name:find("^[%w_-]+$"), "a form starts with its name", 1)
  local parts, action = table.pack(...), nil
  if type(parts[parts.n]) == "function" then
    action, parts.n = parts[parts.n], parts.n - 1
  end
  local pieces = to_pieces(parts)
  local wanted = "form `%s` must be made of templates, lists and patterns, and then a function"
  demand(pieces and (#pieces > 0 or role == "remove"), wanted:format(name), 1)
  -- A plain pattern may capture any number of values, so a constructor after one is just an action.
  local kind = template.holes(pieces) and kinds[action]
  local caller = debug.getinfo(3, "Sl") or { short_src = "?", currentline = 0 }
  return {
    role = role,
    name = name,
    where = caller.short_src .. ":" .. caller.currentline,
    pieces = pieces,
    kind = kind,
    action = not kind and action or nil,
  }
end

---@param symbol any
---@return boolean
local function is_symbol(symbol)
  return type(symbol) == "string" and not symbol:find("%$[%a_]")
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

---An operator that binds looser than postfix forms and tighter than infix ones.
---@param name string
---@param symbol string
---@param action fun(operand: plkit.Node): plkit.Node
---@return plkit.Form
function kit.prefix(name, symbol, action)
  demand(is_symbol(symbol), "a prefix operator's symbol must be a string without holes")
  return (new_form("prefix", name, symbol, action))
end

---@param name string
---@param symbol string
---@param level number a higher one binds tighter
---@param action fun(left: plkit.Node, right: plkit.Node): plkit.Node
---@param side "left"|"right"|nil to which it associates
---@return plkit.Form
function kit.infix(name, symbol, level, action, side)
  demand(is_symbol(symbol), "an infix operator's symbol must be a string without holes")
  demand(type(level) == "number", "an infix operator's level must be a number")
  demand(side == nil or side == "left" or side == "right", 'the side must be "left" or "right"')
  local form = new_form("infix", name, " " .. symbol .. " ", action)
  form.level, form.right = level, side == "right"
  return form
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
  local list = { type = "list", item = to_pieces { item, n = 1 }, min = min or 0 }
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

---An LPeg pattern with a name for "expected …" errors. With a `format`, it must capture one value,
---which is printed back through string.format.
---@param label string
---@param pattern userdata
---@param format string?
---@return plkit.Piece
function kit.token(label, pattern, format)
  demand(type(label) == "string" and lpeg.type(pattern), "a token takes a label and a pattern")
  demand(format == nil or type(format) == "string", "a token's format must be a string")
  return {
    type = "pattern",
    pattern = format and pattern / 1 or pattern,
    label = label,
    format = format,
  }
end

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
  local primitive = { name = name, call = call }
  return function(first, ...)
    local is_list = type(first) == "table" and select("#", ...) == 0
    return core.ast.Prim(primitive, is_list and first or { first, ... })
  end
end

---Fails the program from inside a primitive or an action, at that form's place.
---@param kind string
---@param detail string?
function kit.fail(kind, detail)
  demand(type(kind) == "string", "the kind of a failure must be a string")
  error(failure.new(kind, detail ~= nil and tostring(detail) or nil))
end

return kit
