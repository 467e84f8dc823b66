-- The six grammars as the course's parsers have them: no comments, and keywords that match as
-- prefixes. So this also checks that generated programs keep to the course's syntax.
--
-- All six make the same trees. A function has a list of { name, type }, and a call a list of
-- arguments; a missing annotation is false.

local integer = require("spec.support.coursework.integer")
local peg = require("spec.support.coursework.peg")
local types = require("spec.support.ku.types")

local choice, constant, first, map = peg.choice, peg.constant, peg.first, peg.map
local list, node, optional, tuple = peg.list, peg.node, peg.optional, peg.tuple

local TRUE, FALSE = { "boolean", true }, { "boolean", false }
local MINUS_ONE = { "number", integer.of(-1) }

local rules = {}
local E, T, U = peg.rule(rules, "E"), peg.rule(rules, "T"), peg.rule(rules, "U")

local number = node("number", map(integer.of, peg.token("%-?%d+")))
local boolean = choice(constant(TRUE, "true"), constant(FALSE, "false"))
local grouped = choice(first("(", E, ")"), first("{", E, "}"))
local branch = node("branch", "if", "(", E, ")", E, "else", E)
local call = node("call", "(", tuple(E), ")")
local untyped, maybe_semicolon = constant(false), optional(";")

local number_type = choice(first("(", T, ")"), constant(types.NUMBER, "Number"))
local number_or_boolean_type = choice(number_type, constant(types.BOOLEAN, "Boolean"))

local function negated(a)
  return { "binary", a, "*", MINUS_ONE }
end

local function inverted(a)
  return { "branch", a, FALSE, TRUE }
end

local function desugar(tree)
  local _, a, operator, b = table.unpack(tree)
  local less, equal = { "binary", a, "<", b }, { "binary", a, "==", b }
  if operator == "-" then return { "binary", a, "+", negated(b) } end
  if operator == "&&" then return { "branch", a, b, FALSE } end
  if operator == "||" then return { "branch", a, TRUE, b } end
  if operator == "!=" then return inverted(equal) end
  if operator == "<=" then return { "branch", less, TRUE, equal } end
  if operator == ">" then return inverted { "branch", less, TRUE, equal } end
  if operator == ">=" then return inverted(less) end
  return tree
end

local function sum(operand)
  return peg.infix(peg.infix(operand, "*"), "+")
end

local function unary(operand)
  return choice(map(negated, "-", U), map(inverted, "!", U), operand)
end

local operation = U
for _, operators in ipairs { "* / %", "+ -", "<= < >= >", "== !=", "&&", "||" } do
  operation = peg.infix(operation, operators, desugar)
end

local function arrows(simple)
  return choice(map(types.arrow, tuple(simple), "=>", T), simple)
end

local function one_parameter(id)
  return tuple(tuple("(", id, ":", T, ")"))
end

local function distinct(what, parser, key_of)
  return map(function(items)
    return peg.distinct(items, what, key_of)
  end, parser)
end

local grammars = {}

grammars["ku-tfae"] = function()
  local id = peg.name("val Number")
  local atom = choice(
    node("fun", one_parameter(id), "=>", E),
    grouped,
    number,
    node("val", "val", id, untyped, "=", E, ";", E),
    node("id", id)
  )
  return { E = sum(peg.chain(atom, call)), T = arrows(number_type) }
end

grammars["ku-trfae"] = function()
  local id = peg.name("true false def if else val Number Boolean")
  local atom = choice(
    node("fun", one_parameter(id), "=>", E),
    grouped,
    number,
    boolean,
    node("val", "val", id, untyped, "=", E, ";", E),
    node("def", "def", id, one_parameter(id), ":", T, "=", E, ";", E),
    branch,
    node("id", id)
  )
  return { E = operation, U = unary(peg.chain(atom, call)), T = arrows(number_or_boolean_type) }
end

-- In atfae two entries are duplicates only if their types are the same too.
local function parameter_text(parameter)
  return parameter[1] .. ": " .. types.show(parameter[2])
end

local function variant_text(variant)
  local fields = {}
  for i, field in ipairs(variant[2]) do
    fields[i] = types.show(field)
  end
  return ("%s(%s)"):format(variant[1], table.concat(fields, ", "))
end

local function enum(name, variants, body)
  return { "enum", name, peg.distinct(variants, "variant", variant_text), body }
end

grammars["ku-atfae"] = function()
  local id = peg.name("true false def if else val Number Boolean enum case match")
  local parameters = distinct("parameter", first("(", list(tuple(id, ":", T)), ")"), parameter_text)
  local variant = tuple("case", id, "(", list(T), ")", maybe_semicolon)
  local names = distinct("parameter", first("(", list(id), ")"))
  local case = tuple("case", id, names, "=>", E, maybe_semicolon)
  local atom = choice(grouped, number, boolean, node("id", id))
  return {
    E = choice(
      map(enum, "enum", id, "{", peg.some(variant), "}", maybe_semicolon, E),
      node("val", "val", id, untyped, "=", E, maybe_semicolon, E),
      node("def", "def", id, parameters, ":", T, "=", E, maybe_semicolon, E),
      branch,
      node("fun", parameters, "=>", E),
      peg.chain(operation, node("match", "match", "{", peg.many(case), "}"))
    ),
    U = unary(peg.chain(atom, node("call", "(", list(E), ")"))),
    T = choice(
      map(types.arrow, "(", list(T), ")", "=>", T),
      arrows(choice(number_or_boolean_type, map(types.named, id)))
    ),
  }
end

grammars["ku-ptfae"] = function()
  local id = peg.name("val Number forall")
  local atom = choice(
    node("fun", one_parameter(id), "=>", E),
    node("forall", "forall", "[", id, "]", E),
    grouped,
    number,
    node("val", "val", id, untyped, "=", E, maybe_semicolon, E),
    node("id", id)
  )
  return {
    E = sum(peg.chain(atom, choice(call, node("instantiate", "[", T, "]")))),
    T = arrows(choice(number_type, map(types.forall, "[", id, "]", T), map(types.named, id))),
  }
end

grammars["ku-stfae"] = function()
  local id = peg.name("val Number exit Bot Top")
  local function fields(sign, content)
    return distinct("field name", first("{", list(tuple(id, sign, content)), "}"), function(field)
      return field[1]
    end)
  end
  local atom = choice(
    node("fun", one_parameter(id), "=>", E),
    node("record", fields("=", E)),
    grouped,
    node("exit", "exit"),
    number,
    node("id", id)
  )
  local S = sum(peg.chain(atom, choice(call, node("access", ".", id))))
  local annotation = optional(first(":", T), false)
  local extreme = choice(constant(types.BOT, "Bot"), constant(types.TOP, "Top"))
  return {
    E = choice(node("val", "val", id, annotation, "=", S, maybe_semicolon, E), S),
    T = arrows(choice(number_type, extreme, map(types.record, fields(":", T)))),
  }
end

grammars["ku-tifae"] = function()
  local id = peg.name("true false def if else val")
  local parameter = tuple(tuple(id, untyped))
  return {
    E = choice(
      node("val", "val", id, untyped, "=", E, maybe_semicolon, E),
      node("def", "def", id, "(", parameter, ")", untyped, "=", E, maybe_semicolon, E),
      branch,
      node("fun", parameter, "=>", E),
      operation
    ),
    U = unary(peg.chain(choice(grouped, number, boolean, node("id", id)), call)),
  }
end

---@param lang string
---@param src string
---@return table tree
return function(lang, src)
  local grammar = grammars[lang]()
  rules.E, rules.T, rules.U = grammar.E, grammar.T, grammar.U
  return peg.parse(E, src, { whole_words = false })
end
