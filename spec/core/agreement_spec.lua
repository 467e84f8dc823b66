-- The VM against the rule machine, on random trees that mix every kind of node.

local mixed = require("spec.support.mixed")
local pl = require("plkit")
local tree = require("plkit.tree")

local SEED, COUNT = 6, 800
local MOST_STEPS = 63 -- some of the trees never end

---What can be seen of one run: its value or failure, and its effects in order.
local function observe(case, evaluator, steps)
  local before = #case.effects
  local ran, result =
    pcall(pl.run, case.language, case.tree, { evaluator = evaluator, steps = steps })
  if not ran and not pl.is_failure(result) then error(result, 0) end
  return {
    ending = ran and "value" or result.kind,
    text = tostring(result),
    effects = table.concat(case.effects, ", ", before + 1),
  }
end

---The lowest step limit under which the rule machine finishes, or MOST_STEPS.
local function steps_taken(case)
  local low, high = 0, MOST_STEPS
  while low < high do
    local middle = (low + high) // 2
    if observe(case, "rules", middle).ending == "step limit" then
      low = middle + 1
    else
      high = middle
    end
  end
  return low
end

---Returns what both evaluators did.
local function assert_agreement(case, steps)
  local rules, vm = observe(case, "rules", steps), observe(case, "vm", steps)
  if rules.text ~= vm.text or rules.effects ~= vm.effects then
    local heading = "mixed(%d, %d) with steps = %s: %s"
    assert.same(rules, vm, heading:format(SEED, case.index, steps, case.tree))
  end
  return rules
end

---Adds to `kinds` those in a node, or in a list of nodes.
local function collect_kinds(part, kinds)
  if type(part) ~= "userdata" and type(part) ~= "table" then return end
  if part.kind then kinds[part.kind] = true end
  for _, inner in ipairs(part) do
    collect_kinds(inner, kinds)
  end
end

describe("random trees that mix all kinds of node", function()
  local cases = {}

  lazy_setup(function()
    for index = 1, COUNT do
      local root, language, effects = mixed(SEED, index)
      cases[index] = { index = index, tree = root, language = language, effects = effects }
    end
  end)

  -- Later specs run thousands of full collections, which a large heap would slow down.
  lazy_teardown(function()
    cases = nil
  end)

  it("hold every constructor between them", function()
    local kinds = {}
    for _, case in ipairs(cases) do
      collect_kinds(case.tree, kinds)
    end
    for kind in pairs(pl.ast) do
      assert.is_true(kinds[kind], "no tree holds " .. kind)
    end
  end)

  it("often run to a value, with effects on the way", function()
    local count = 0
    for _, case in ipairs(cases) do
      local seen = observe(case, "rules", MOST_STEPS)
      if seen.ending == "value" and seen.effects ~= "" then count = count + 1 end
    end
    assert.is_true(count > COUNT / 4, count .. " of them do")
  end)

  it("give the same value or failure after the same effects on both evaluators", function()
    for _, case in ipairs(cases) do
      local seen = assert_agreement(case, MOST_STEPS)
      -- The VM compiles other code when it need not count steps.
      if seen.ending ~= "step limit" then assert_agreement(case, nil) end
    end
  end)

  it("take the same steps on both", function()
    for _, case in ipairs(cases) do
      local steps = steps_taken(case)
      assert_agreement(case, steps)
      if steps > 0 then assert_agreement(case, steps - 1) end
    end
  end)

  local kit, no_place = pl.kit, { origin = 0, from = 0, to = 0 }
  local function ruled(rule)
    return function(node)
      return tree.write(kit.form("wrap", "$expr", { eval = rule }), { node }, no_place)
    end
  end
  local function sugared(meaning)
    return function(node)
      return tree.write(kit.form("wrap", "$expr", meaning), { node }, no_place, node)
    end
  end

  for name, wrap in pairs {
    ["in sugar"] = sugared { means = print },
    ["in sugar that has a rule"] = sugared { means = print, rule = "Wrap" },
    ["as the last premise of a rule in Lua"] = ruled(function(J, env, e)
      return J:eval(env, e)
    end),
    ["as a premise that a rule in Lua waits for"] = ruled(function(J, env, e)
      local before = J:allocate(env:has("x"))
      local after = J:allocate(J:eval(env, e))
      return J:read(before) == env:has("x") and J:read(after)
    end),
  } do
    it("mean the same with each expression " .. name, function()
      for index = 1, 200 do
        local root, language, effects = mixed(SEED, index, wrap)
        local wrapped = { tree = root, language = language, effects = effects }
        local plain = observe(cases[index], "vm", MOST_STEPS)
        if plain.ending ~= "step limit" then
          assert.same(plain, observe(wrapped, "vm", 100000), index)
          assert.same(plain, observe(wrapped, "rules", 100000), index)
        end
      end
    end)
  end
end)
