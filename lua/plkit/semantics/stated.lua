-- What the core asks of Lua while it runs rules in text: see bindings/import.h and export.h.

local core = require("plkit.core")
local failure = require("plkit.failure")
local guard = require("plkit.guard")

local CLASSES, ast = core.numbering.classes, core.ast

local MAX_ANSWER = 16 << 20 -- bytes

---@param term table a name, perhaps in a leaf
---@return string
local function name_of(term)
  return term.name or term.node and term.node[1] or term[1].name
end

---For each value that holds a node, how to make that from its fields: see core/rules/view.c.
---@type table<integer, fun(term: table, node_of: fun(term: plkit.Term): plkit.Node): plkit.Node>
local NODES = {}

NODES[CLASSES.closure] = function(term, node_of)
  local names, is_taken = {}, {}
  for i = #term[1], 1, -1 do -- of two parameters with one name, the last has it
    local name = name_of(term[1][i])
    names[i] = is_taken[name] and ("%s%%%d"):format(name, is_taken[name]) or name
    is_taken[name] = (is_taken[name] or 0) + 1
  end
  return ast.Fun(names, node_of(term[2]))
end

NODES[CLASSES.suspension] = function(term, node_of)
  return ast.Delay(node_of(term[1]))
end

NODES[CLASSES.lazy] = function(term, node_of)
  return ast.LazyDef("_", node_of(term[1]))
end

NODES[CLASSES.record] = function(term)
  local fields = {}
  for i, field in ipairs(term[1]) do
    fields[i] = ast.Field(name_of(field[1]), ast.Nil())
  end
  return ast.Rec(fields)
end

---@param runnable plkit.Runnable
---@return any[] recipe
local function constants_of(runnable)
  local recipe = {}
  for _, constant in ipairs(runnable.constants) do
    local what, a, b = table.unpack(constant, 1, 3)
    table.move({ what, a or false, b or false, what == "node" and a }, 1, 4, #recipe + 1, recipe)
  end
  return recipe
end

---@param language plkit.Language
---@param terms plkit.Terms
---@param style plkit.TermStyle?
---@return plkit.TermWriter
local function writer_for(language, terms, style)
  return require("plkit.rules.print").writer(language, terms, style)
end

---Calls one of the language's own functions in Lua, with integers and booleans as they are, and any
---other term as its text.
---@param program plkit.Program
---@param terms plkit.Terms
---@param watch plkit.Watch
---@param number integer of its judgement
---@param ... plkit.Term
---@return any[]? recipe
local function call(program, terms, watch, number, ...)
  local judgement, arguments = terms.book.definition.judgements[number], table.pack(...)
  for i = 1, arguments.n do
    local term = terms:open(arguments[i])
    arguments[i] = term
    if type(term) == "table" then
      arguments[i] = writer_for(program.language, terms):term(term, judgement.takes[i].sort)
    end
  end
  local result, sort =
    guard.call(
      program.language,
      watch,
      terms.book.survey.in_lua[number],
      table.unpack(arguments, 1, arguments.n)
    ),
    judgement.gives[1].sort
  if result == nil then return nil end
  local is_integer = type(result) == "number" and math.tointeger(result)
    or type(result) == "string" and result:find("^%-?%d+$")
  local kind = is_integer and "integer" or type(result) == "string" and "name" or type(result)
  local leaf = terms.sorts:leaf_in(sort, kind)
  if not leaf then
    local format =
      "%s: function `%s` must give an integer, a boolean or a name of sort `%s`, or nil; it gave %s"
    error(format:format(program.language.where, judgement.word, sort, result), 0)
  end
  local what = kind == "name" and not terms.sorts:only(sort, "name") and "leaf" or kind
  return {
    what,
    math.type(result) and math.tointeger(result) or result,
    terms.classes:of_leaf(leaf),
    false,
  }
end

---@param program plkit.Program
---@param runnable plkit.Runnable
---@param memory integer the run's
---@return table callbacks
return function(program, runnable, memory)
  local language, name, maker = program.language, program.goal or "run", nil
  if not runnable.goals[name] then name = "type" end -- without `run`, the type is the answer
  if not runnable.goals[name] then
    error(("%s has no `run` line, so it can only prove judgements"):format(language.name), 0)
  end
  local callbacks = { book = runnable.core, goal = runnable.goals[name] }
  runnable.recipe = runnable.recipe or constants_of(runnable)
  callbacks.constants = runnable.recipe
  if language.semantics then
    local terms = runnable.terms()
    terms.hidden = terms.hidden or require("plkit.rules.print").hidden_classes(terms)
    callbacks.hidden = terms.hidden
  end

  callbacks.layout = runnable.layout
    and function(node)
      local form, _, meaning = core.written(node)
      return form and runnable.layout(form, meaning ~= nil)
    end

  local function node_of(term)
    if type(term) == "table" and term.node then return term.node end
    maker = maker or runnable.terms():maker(true)
    return maker:node(term, "e")
  end

  function callbacks.node(term)
    local make = type(term) == "table" and not term.node and NODES[term.class]
    return make and make(term, node_of) or node_of(term)
  end

  function callbacks.write(term, limit)
    local style = { is_answer = true, limit = math.min(limit, MAX_ANSWER) }
    local terms = runnable.terms()
    local text, is_whole =
      writer_for(language, terms, style):write { term = term, sort = terms.book.answers[name] }
    if is_whole or limit <= MAX_ANSWER then
      return is_whole and text
        or text .. ("…"):rep(limit > #text and (limit - #text) // 3 + 1 or 1)
    end
    error(
      failure.new("memory limit", ("the answer is longer than %d MiB"):format(MAX_ANSWER >> 20))
    )
  end

  function callbacks.call(number, ...)
    return call(program, runnable.terms(), { what = "a function", memory = memory }, number, ...)
  end

  return callbacks
end
