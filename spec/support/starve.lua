-- Fails each allocation of some calls in turn, and raises if one leaks or answers wrongly.
-- Every failure costs a full collection, so this runs in a process of its own, with a small heap.
--
--   lua5.4 spec/support/starve.lua FAILURES_IN_A_ROW vm|rules|text

local faults = require("spec.faults")
local pl = require("plkit")
local with_operator = require("spec.support.with_operator")

local failures, evaluator = tonumber(arg[1]), arg[2]

local listing = with_operator(function(t)
  return { t[1], "100000000000000000000" }
end)
local by_need, imp = dofile("examples/languages/by-need.lua"), dofile("examples/languages/imp.lua")
local PROGRAMS = {
  { "run", "mvae", "max((1, 2), (3, 4), 0)" },
  { "eval", "mrfvae", "{ (a, b) => { x = a, y = { z => b } } }(1, 2)" },
  { "run", "srbfae", "{ r => { { r.a = Box(r) }; r.a.get.b } }({ a = 1 })" },
  { "run", "f1vae", "def f x = ~(x) endef f(1) + g()" },
  { "parse", "ae", "1 + 2" },
  { "run", "e", "letfun memo: (f n := if0 n 0 (1 + f(n - 1))) in f(12)" },
  { "eval", "fiber", "(100000000000000000000 * 3, 1 :: Nil)" },
  {
    "run",
    "xfiber",
    "def f(n) = if (n == 0) (vcc k; throw k) else 1 + f(n - 1); try f(90) catch k => k",
  },
  { "run", listing, "op((1, 2))" },
  { "run", by_need, "{ x => (x + x) }((1 + y))" },
  { "run", imp, 'var s = "a"; print s ++ 100000000000000000000; s' },
  {
    "run",
    "fabric",
    "one match { case A(n) => -n }",
    prelude = "type T { case A(Int) } val one = A(1);",
  },
  { "typeof", "ku-tifae", "val f = x => x; f(1)(2)" },
  -- These come last, as the built-in rule text stays in the heap once it is read.
  { "derive", "bfae", "Box(1).get" },
  { "derive", imp, "print 1; skip" },
}

local function in_text()
  local function rules(name)
    return function()
      return pl.language { extends = "examples/languages/" .. name .. ".rules" }
    end
  end
  return {
    { "run", rules("references"), "val r = ref 100000000000000000000; { r := !r * 2; !r }" },
    { "run", rules("exceptions"), "try 1 + throw 2 catch x => x(1)" },
    { "run", rules("lambda"), "(λx.λy.x y) (λz.y)" },
    { "typeof", rules("records"), "{a = 1}.a" },
    { "step", rules("machine"), "1" },
    { "define", "e ::= n\njudgement e ⇒ n gives n\n\n--- N\nn ⇒ n", "a language" },
    { "run", rules("dynamic"), "(x => x + 1)(2)" },
  }
end

for _, program in ipairs(evaluator == "text" and in_text() or PROGRAMS) do
  local call, lang, src = table.unpack(program)
  lang = type(lang) == "function" and lang() or lang
  local opts = { evaluator = evaluator ~= "text" and evaluator or nil, prelude = program.prelude }
  local function action()
    if call == "define" then return pl.language { name = "tiny", semantics = lang } end
    return pl[call](lang, src, opts)
  end
  local function summary(ran, result)
    return ran and type(result) == "table" and "a table" or tostring(result)
  end
  local expected, requests, n = summary(pcall(action)), math.huge, 0
  while n < requests do
    n = n + 1
    local made, leaked, ran, result = faults.call(n, failures, action)
    requests = made < n and 0 or requests
    if leaked ~= 0 then leaked = select(2, faults.call(n, failures, action, true)) end
    local is_memory = not ran and tostring(result):find("no[t ].* memory$")
    if leaked ~= 0 or not is_memory and summary(ran, result) ~= expected then
      error(("%s, at request %d: leaked %d bytes and gave %s"):format(src, n, leaked, result))
    end
  end
  assert(n > 10, src .. " made too few requests")
  assert(summary(pcall(action)) == expected, src .. " no longer works")
end
print("survived")
