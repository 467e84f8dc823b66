-- FABRIC's strict syntax, which has no comments, so this also checks the generator's output.

local integer = require("spec.support.coursework.integer")
local peg = require("spec.support.coursework.peg")
local types = require("spec.support.fabric.types")

local choice, constant, first, map = peg.choice, peg.constant, peg.first, peg.map
local list, node, optional, some = peg.list, peg.node, peg.optional, peg.some

local KEYWORDS = "true false val var lazy def if else type case match"
local ESCAPES =
  { ["\\"] = "\\", ["'"] = "'", ['"'] = '"', b = "\b", f = "\f", n = "\n", r = "\r", t = "\t" }

local rules = {}
local E, T, unary = peg.rule(rules, "E"), peg.rule(rules, "T"), peg.rule(rules, "unary")

local name, type_name = peg.name(KEYWORDS), peg.name(KEYWORDS .. " Int Boolean Unit")
local type_variable = peg.token("'[%a_][%w_]*")

local function name_of(item)
  return item.name
end

local function distinct(what, parser, key_of)
  return map(function(items)
    return peg.distinct(items, what, key_of)
  end, parser)
end

-- A sequence, whose value is a table with its parts' values under the blank-separated `keys`.
local function record(keys, ...)
  return map(function(values)
    local fields, i = {}, 1
    for key in keys:gmatch("%S+") do
      fields[key], i = values[i], i + 1
    end
    return fields
  end, peg.tuple(...))
end

-- A quoted string, as the list of its characters' codes.
local function text(input, at)
  local src, codes = input.src, {}
  at = src:match('^%s*"()', at)
  while at and src:sub(at, at) ~= '"' do
    local character, after = src:match("^(" .. utf8.charpattern .. ")()", at)
    if character == "\\" then
      character, after = ESCAPES[src:sub(after, after)], after + 1
    end
    if not (character and utf8.len(character)) then return nil end
    codes[#codes + 1], at = utf8.codepoint(character), after
  end
  return at and at + 1, codes
end

local type_arguments = optional(first("[", some(T, ","), "]"), {})
local type_parameters =
  optional(distinct("type parameters", first("[", some(type_variable, ","), "]")), {})
local parameters =
  distinct("parameters", first("(", list(record("name type", name, ":", T)), ")"), name_of)

local simple_type = choice(
  constant(types.INT, "Int"),
  constant(types.BOOLEAN, "Boolean"),
  constant(types.UNIT, "Unit"),
  map(types.variable, type_variable),
  map(types.defined, type_name, type_arguments),
  first("(", T, ")")
)

rules.T = choice(
  map(types.arrow, "(", list(T), ")", "=>", T),
  map(types.arrow, peg.tuple(simple_type), "=>", T),
  simple_type
)

local variant = record("name fields", "case", name, optional(first("(", some(T, ","), ")"), {}))

-- stylua: ignore
local definition = choice(
  record("kind name type body",
    constant("lazy", "lazy", "val"), name, ":", T, "=", E, ";"),
  record("kind name type_parameters parameters type body",
    constant("def", "def"), name, type_parameters, parameters, ":", T, "=", E, ";"),
  record("kind name type_parameters variants",
    constant("type", "type"), type_name, type_parameters, "{", some(variant), "}")
)

local function without_duplicates(group)
  local type_names, value_names = {}, {}
  for _, member in ipairs(group) do
    table.insert(member.kind == "type" and type_names or value_names, member.name)
    for _, case in ipairs(member.variants or {}) do
      table.insert(value_names, case.name)
    end
  end
  peg.distinct(type_names, "types")
  peg.distinct(value_names, "names")
  return group
end

local keyword = choice(constant("val", "val"), constant("var", "var"))

local primary = choice(
  node("assign", name, "=", E),
  node("id", name, type_arguments),
  node("integer", map(integer.of, peg.token("%d+"))),
  constant({ "boolean", true }, "true"),
  constant({ "boolean", false }, "false"),
  node("unit", "(", ")"),
  first("(", E, ")"),
  node("sequence", "{", some(E, ";"), "}"),
  node("fold", text, "<", E, ",", E, ">"),
  node("branch", "if", "(", E, ")", E, optional(first("else", E), { "unit" })),
  node("let", keyword, name, optional(first(":", T), false), "=", E, ";", E),
  node("group", map(without_duplicates, some(definition)), E)
)

local case_names = optional(distinct("parameters", first("(", list(name), ")")), {})
local cases = some(record("name names body", "case", name, case_names, "=>", E))

local postfix = choice(
  node("call", "(", list(E), ")"),
  node("match", "match", distinct("cases", first("{", cases, "}"), name_of))
)

local function negated(operand)
  return { "binary", { "integer", integer.ZERO }, "-", operand }
end

local function inverted(operand)
  return { "branch", operand, { "boolean", false }, { "boolean", true } }
end

rules.unary =
  choice(map(negated, "-", unary), map(inverted, "!", unary), peg.chain(primary, postfix))

local operation = unary
for _, operators in ipairs { "* / %", "+ -", "== != <= < >= >", "&&", "||" } do
  operation = peg.infix(operation, operators)
end

rules.E = choice(node("fun", parameters, "=>", E), operation)

---@param src string
---@return table tree
return function(src)
  return peg.parse(E, src, { whole_words = true })
end
