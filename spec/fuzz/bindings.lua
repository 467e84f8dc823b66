-- Fuzzes plkit.core with wrong, stale and foreign arguments, and with trees that no grammar makes.
-- Any Lua error is fine. The sanitizers watch for the rest, and the evaluators must agree.

local core = require("plkit.core")
local language = require("plkit.registry")

local function pick(items)
  return items[math.random(#items)]
end

local KINDS = require("plkit.text.spelling").sorted_keys(core.kinds)
local NAMES = { "x", "y", "f" }

local LANGUAGES, MODELS = {}, {}
for _, parent in ipairs { "mvae", "srbfae", "mrfvae" } do
  for _, integers in ipairs {
    "unbounded",
    { bits = 8 },
    { bits = 63 },
    { bits = 64 },
    { bits = 64, overflow = "trap" },
  } do
    LANGUAGES[#LANGUAGES + 1] = language.define { extends = parent, integers = integers }
    MODELS[#LANGUAGES] = LANGUAGES[#LANGUAGES].model
  end
end

local closed_file = io.tmpfile()
closed_file:close()

-- stylua: ignore
local junk = {
  true, false, 0, -1, 1.5, math.maxinteger, math.mininteger, math.huge, 0 / 0, "", "x", "a\0b", "-",
  "007", ("9"):rep(40), {}, { {} }, { [1 << 30] = 1 }, { name = "p", call = type }, io.stdout,
  closed_file, type, coroutine.create(type), require("lpeg").P(1), MODELS[1], core.Failure,
  setmetatable({}, { __index = error, __len = error, __tostring = error }),
}
for _, genuine in ipairs { core.ast.Nil(), MODELS[1] } do
  local impostor = io.tmpfile()
  impostor:close()
  junk[#junk + 1] = debug.setmetatable(impostor, debug.getmetatable(genuine))
end
local FIXED = #junk

local function remember(value)
  junk[FIXED + math.random(math.min(#junk - FIXED + 1, 60))] = value
end

local PRIMITIVES = {
  function(first)
    return first
  end,
  function(...)
    collectgarbage("step")
    return { select("#", ...), "100000000000000000000" }
  end,
  function(...)
    remember((...) or 0) -- outlives its run
    error("no")
  end,
}

local tree

local function listed(make, most)
  local items = {}
  for i = 1, math.random(0, most) do
    items[i] = make()
  end
  return items
end

local function argument(letter, depth)
  local function of(kinds)
    return function()
      return tree(depth - 1, kinds and pick(kinds))
    end
  end
  local function number()
    return pick { 0, 1, 2, 3, -1, 100, -128, math.random(50) == 1 and math.maxinteger or 7 }
  end
  local function name()
    return pick(NAMES)
  end
  local items = {
    E = of(),
    X = name,
    N = number,
    F = of { "Field" },
    D = of { "Def", "Def", "MemoDef", "LazyDef", "Constructor", "Constant" },
    C = of { "Case" },
    G = of { "FDef" },
  }
  if letter == "p" then return { name = "p", call = pick(PRIMITIVES) } end
  return items[letter] and listed(items[letter], 3) or items[letter:upper()]()
end

-- Kinds that bind and call come up more often, so that more of each tree runs.
local LEAVES = { "Num", "Num", "Num", "Id", "Id", "Id", "True", "Nil" }
local COMMON = {
  "Val",
  "Fun",
  "App",
  "Call",
  "LetFun",
  "Vcc",
  "Try",
  "Throw",
  "Return",
  "Seqn",
  "If0",
  "Tuple",
  "Add",
}

function tree(depth, wanted)
  while true do
    local kind = wanted or pick(depth <= 0 and LEAVES or math.random(3) == 1 and KINDS or COMMON)
    local arguments = {}
    for letter in core.kinds[kind].signature:gmatch(".") do
      arguments[#arguments + 1] = argument(letter, depth - math.random(0, 1))
    end
    local built, node = pcall(core.ast[kind], table.unpack(arguments))
    if built and (wanted or core.is_expression(node) and kind ~= "Prog") then return node end
  end
end

local function with_rules(chosen, root, observer)
  local runnable = require("plkit.rules.books").runnable(chosen, select(3, core.needs(root)))
  local rules = require("plkit.semantics.stated")({ language = chosen }, runnable, 1 << 22)
  return { rules = rules, observer = observer }
end

local function compare_evaluators()
  local root = tree(math.random(2, 5))
  for _, name in ipairs(NAMES) do
    root = core.ast.Val(name, tree(name == "f" and 2 or 0, name == "f" and "Fun" or "Num"), root)
  end
  root = core.ast.Prog(math.random(4) == 1 and argument("G", 2) or {}, root)
  local chosen, outcomes = pick(LANGUAGES), {}
  local model = chosen.model
  for i, by_rules in ipairs { false, true } do
    local ran, value, raw = pcall(
      core.evaluate,
      model,
      root,
      false,
      200,
      1 << 22,
      true,
      by_rules and with_rules(chosen, root) or nil
    )
    outcomes[i] = ran and raw and raw.kind .. (raw.found or "") or value
  end
  local out_of_memory = table.concat(outcomes):find("memory limit")
  assert(
    out_of_memory or outcomes[1] == outcomes[2],
    ("%s: %s against %s"):format(root, outcomes[1], outcomes[2])
  )
  remember(root)
  local observer = pick { false, select, math.random }
  local ran, data = pcall(
    core.evaluate,
    model,
    root,
    true,
    200,
    math.random(1 << 17),
    true,
    observer and with_rules(chosen, root, observer) or nil
  )
  if ran and data ~= nil then remember(data) end
end

local FUNCTIONS = {
  core.fields,
  core.kids,
  core.span,
  core.address,
  core.bits,
  core.measure,
  core.write,
  core.written,
  core.meant,
  core.literal,
  core.text.from_utf16,
  core.text.unify_line_ends,
  core.text.locate,
  core.reading.form,
  core.reading.node,
  core.reading.finish,
  core.variant,
  core.judge.eval,
  core.is_node,
  core.model,
  core.Failure.__tostring,
  core.terminal.is_tty,
  core.terminal.columns,
  tostring,
}
for _, method in ipairs { "__index", "__eq", "__tostring" } do
  FUNCTIONS[#FUNCTIONS + 1] = debug.getmetatable(core.ast.Nil())[method]
end

local function misuse()
  local way, kind = math.random(4), pick(KINDS)
  local arguments = listed(function()
    return math.random(5) == 1 and { pick(junk), pick(junk) } or pick(junk)
  end, 4)
  local target = ({ core.ast[kind], core.placed[kind], pick(FUNCTIONS), core.evaluate })[way]
  if way == 2 and math.random(2) == 1 then
    arguments = { 1, math.random(0), pick(junk), pick(junk), math.random(0) }
  end
  if way == 4 then
    arguments = { pick(MODELS), pick(junk), pick(junk), 100, 1 << 20, pick(junk), pick(junk) }
    arguments[pick { 1, 2, 5, 8 }] = pick(junk)
  end
  local ran, result = pcall(target, table.unpack(arguments))
  if ran and result ~= nil and not (core.is_node(result) and result.size > 500) then
    remember(result)
  end
end

-- Nodes that come back from a finalizer, after their other references have gone. They are taken at
-- fixed rounds, so that the seed alone decides the inputs, and not the collector's timing.
local REVIVAL_PERIOD = 50
local revived, round = {}, 0

local Holder = {
  __gc = function(holder)
    revived[holder.place] = holder.node
  end,
}

local function revive()
  round = round % REVIVAL_PERIOD + 1
  setmetatable({ place = round, node = tree(2, "Prim") }, Holder)
  if round < REVIVAL_PERIOD then return end
  collectgarbage()
  for place = 1, REVIVAL_PERIOD, 5 do
    remember(revived[place])
  end
end

return function()
  compare_evaluators()
  for _ = 1, 10 do
    misuse()
  end
  revive()
  if math.random(500) == 1 then
    package.loaded["plkit.core"] = nil
    core = require("plkit.core")
  end
end
