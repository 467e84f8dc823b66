-- The rules for tuples, lists, boxes and records.

local bindings = require("spec.mutants.bindings")
local common = require("spec.mutants.rules.common")
local steps = require("spec.mutants.steps")
local values = require("spec.mutants.values")

local case, check, conclude, extend = steps.case, steps.check, steps.conclude, steps.extend
local let, premise, premises, update = steps.let, steps.premise, steps.premises, steps.update
local with = steps.with
local BODY, OPERAND, OPERANDS, bind_each =
  common.BODY, common.OPERAND, common.OPERANDS, common.bind_each
local constant, is = common.constant, common.is

local rules, rule = common.new_list()

-- Tuples and lists.

local function members_of(v)
  return values.sort(v) == "tuple" and v.members or {}
end

rule("Tuple", { "es" }, {
  premises("members", "current", "es"),
  conclude({ "members" }, function(members)
    return { sort = "tuple", members = members }
  end),
})

rule("Proj", { "e", "n" }, OPERAND, {
  case("tuple", "operand"),
  is("tuple", "operand"),
  check("length", "tuple too short", { "tuple", "n" }, function(tuple, n)
    return n <= #tuple.members
  end),
  conclude({ "tuple", "n" }, function(tuple, n)
    return tuple.members[n]
  end),
})

rule("Unpack", { "xs", "e1", "e" }, {
  premise("value", "current", "e1"),
  case("tuple", "value"),
  is("tuple", "value"),
  check("length", "tuple too short", { "tuple", "xs" }, function(tuple, xs)
    return #xs <= #tuple.members
  end),
  extend("current", { "xs", "value" }, function(scope, xs, v)
    return bind_each(scope, xs, members_of(v))
  end),
}, BODY)

rule("Nil", {}, { constant(values.NIL) })

rule("Cons", { "e1", "e2" }, OPERANDS, {
  is("list", "right"),
  conclude({ "left", "right" }, function(head, tail)
    return { sort = "list", head = head, tail = values.sort(tail) == "list" and tail or values.NIL }
  end),
})

for _, kind in ipairs { "Head", "Tail" } do
  rule(kind, { "e" }, OPERAND, {
    case("list", "operand"),
    is("list", "operand"),
    check("not empty", "empty list", { "list" }, function(list)
      return list ~= values.NIL
    end),
    conclude({ "list" }, function(list)
      return list[kind:lower()]
    end),
  })
end

for kind, if_empty in pairs { IsEmpty = true, NonEmpty = false } do
  rule(kind, { "e" }, OPERAND, {
    is("list", "operand"),
    conclude({ "operand" }, function(list)
      return (list == values.NIL) == if_empty
    end),
  })
end

local function type_test(kind, sort, other_sort)
  rule(kind, { "e" }, OPERAND, {
    conclude({ "operand" }, function(v)
      return values.sort(v) == sort or values.sort(v) == other_sort
    end),
  })
end
type_test("IsInt", "number")
type_test("IsBoolean", "boolean")
type_test("IsTuple", "tuple")
type_test("IsList", "list")
type_test("IsFunction", "closure", "continuation")

-- Boxes and sequences. A box is its own address.

rule("NewBox", { "e" }, OPERAND, {
  let("box", {}, function()
    return { sort = "box" }
  end),
  update("allocation", { "box", "operand" }, bindings.add),
  conclude { "box" },
})

rule("OpenBox", { "e" }, OPERAND, {
  is("box", "operand"),
  conclude({ "store", "operand" }, bindings.find),
})

rule("SetBox", { "e1", "e2" }, {
  premise("target", "current", "e1"),
  case("box", "target"),
  is("box", "target"),
  premise("value", "current", "e2"),
  update("write", { "box", "value" }, bindings.add),
  conclude { "value" },
})

rule("Seqn", { "es" }, {
  let("all but the last", { "es" }, function(es)
    return { table.unpack(es, 1, #es - 1) }
  end),
  let("the last", { "es" }, function(es)
    return es[#es]
  end),
  with(premises("earlier parts", "current", "all but the last"), { leaves_out = 1 }),
  premise("last part", "current", "the last"),
  conclude { "last part" },
})

-- Records. Their fields hold values, or addresses in a language with a store.

local FIELDS = {
  let("es", { "definitions" }, function(definitions)
    local es = {}
    for i, definition in ipairs(definitions) do
      es[i] = definition[2]
    end
    return es
  end),
  premises("fields", "current", "es"),
}

local function record(definitions, contents)
  local fields = {}
  for i, definition in ipairs(definitions) do
    fields[definition[1]] = contents[i]
  end
  return { sort = "record", fields = fields }
end

local FIND_FIELD = {
  premise("target", "current", "e"),
  case("record", "target"),
  is("record", "target"),
  check("field", "no such field", { "record", "f" }, function(r, f)
    return r.fields[f] ~= nil
  end),
  let("slot", { "record", "f" }, function(r, f)
    return r.fields[f]
  end),
}

rule("Rec", { "definitions" }, FIELDS, { conclude({ "definitions", "fields" }, record) }).store =
  false
rule("Get", { "e", "f" }, FIND_FIELD, { conclude { "slot" } }).store = false

rule("Rec", { "definitions" }, FIELDS, {
  let("addresses", { "definitions" }, function(definitions)
    local addresses = {}
    for i in ipairs(definitions) do
      addresses[i] = {}
    end
    return addresses
  end),
  update("allocation", { "addresses", "fields" }, bind_each),
  conclude({ "definitions", "addresses" }, record),
}).store =
  true

rule("Get", { "e", "f" }, FIND_FIELD, { conclude({ "store", "slot" }, bindings.find) }).store = true

rule("Set", { "e", "f", "e2" }, FIND_FIELD, {
  premise("value", "current", "e2"),
  update("write", { "slot", "value" }, bindings.add),
  conclude { "value" },
})

return rules
