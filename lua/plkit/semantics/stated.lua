-- What the core asks of Lua while it runs rules in text: see bindings/import.h and export.h.

local core = require("plkit.core")
local failure = require("plkit.failure")
local guard = require("plkit.guard")
local print = require("plkit.rules.print")

local CLASSES = core.numbering.classes

local MAX_ANSWER = 16 << 20 -- bytes

local IS_VIEW = { [CLASSES.closure] = true, [CLASSES.suspension] = true, [CLASSES.record] = true }

---@param terms plkit.Terms
---@param sent table<plkit.Node, true>
---@return any[] recipe
local function constants_of(terms, sent)
  local recipe = {}
  for _, constant in ipairs(terms.book.constants) do
    local what, a, b = table.unpack(constant, 1, 3)
    if what == "node" then
      terms:add_steps(recipe, { node = a }, sent)
    else
      table.move({ what, a or false, b or false, false }, 1, 4, #recipe + 1, recipe)
    end
  end
  return recipe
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
  local judgement, arguments = terms.book.judgements[number], table.pack(...)
  for i = 1, arguments.n do
    local term = terms:open(arguments[i])
    arguments[i] = term
    if type(term) == "table" then
      arguments[i] = print.writer(program.language, terms):term(term, judgement.takes[i].sort)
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
  local recipe = {
    kind,
    math.type(result) and math.tointeger(result) or result,
    terms.classes:of_leaf(leaf),
    false,
  }
  if kind == "name" and not terms.sorts:only(sort, "name") then
    table.move({ "term", CLASSES.leaf, 1, false }, 1, 4, 5, recipe)
  end
  return recipe
end

---@param program plkit.Program
---@param memory integer the run's
---@return table callbacks
return function(program, memory)
  local language, name = program.language, program.goal or "run"
  local terms = program.semantics or language.semantics
  local book, sent, maker = terms.book, {}, terms:maker(true)
  if not book.goals[name] then name = "type" end -- without `run`, the type is the answer
  if not book.goals[name] then
    error(("%s has no `run` line, so it can only prove judgements"):format(language.name), 0)
  end
  terms.hidden = terms.hidden or print.hidden_classes(terms)
  local callbacks = { book = book.core, goal = book.goals[name], hidden = terms.hidden }
  callbacks.constants = constants_of(terms, sent)

  function callbacks.recipe(node)
    local recipe = {}
    terms:add_steps(recipe, { node = node }, sent)
    return recipe
  end

  function callbacks.node(term)
    return type(term) == "table"
        and IS_VIEW[term.class]
        and not term.node
        and term[1]
        and maker:view(term)
      or maker:node(term, "e")
  end

  function callbacks.write(term, limit)
    local style = { is_answer = true, limit = math.min(limit, MAX_ANSWER) }
    local text, is_whole =
      print.writer(language, terms, style):write { term = term, sort = book.answers[name] }
    if is_whole or limit <= MAX_ANSWER then
      return is_whole and text
        or text .. ("…"):rep(limit > #text and (limit - #text) // 3 + 1 or 1)
    end
    error(
      failure.new("memory limit", ("the answer is longer than %d MiB"):format(MAX_ANSWER >> 20))
    )
  end

  function callbacks.call(number, ...)
    return call(program, terms, { what = "a function", memory = memory }, number, ...)
  end

  return callbacks
end
