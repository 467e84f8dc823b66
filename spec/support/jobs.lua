-- Programs that are large in one way each. `make soak` runs them at full size, and the specs at a
-- modest one. A job's `make(n)` gives the program and the start of its answer: a value, or the
-- kind of a failure. A third result is a prelude.

local MAX_DEPTH, IMP, TEXT = 500000, "examples/languages/imp.lua", "examples/languages/%s.rules"

local function series(n, format, separator)
  local parts = {}
  for i = 1, n do
    parts[i] = format:gsub("#", i)
  end
  return table.concat(parts, separator)
end

local function unless_too_deep(n, answer)
  return n < MAX_DEPTH and tostring(answer) or "input limit"
end

local jobs = {}

local function job(name, lang, size, make, extra)
  local entry = extra or {}
  entry.name, entry.lang, entry.size, entry.make = name, lang, size, make
  jobs[#jobs + 1] = entry
end

job("nested subtractions, to the left", "ae", 5000, function(n)
  return ("("):rep(n) .. "0" .. (" - 1)"):rep(n), unless_too_deep(n, -n)
end)

job("nested additions, to the right", "mvae", 5000, function(n)
  return ("(1 + "):rep(n) .. "0" .. (")"):rep(n), unless_too_deep(n, "(" .. n .. ")")
end)

job("nested braces", "srbfae", 5000, function(n)
  return ("{ "):rep(n) .. "7" .. (" }"):rep(n), unless_too_deep(n, 7)
end)

job("nested assignments", "srbfae", 5000, function(n)
  local body = ("{ "):rep(n) .. "r" .. (".f = r }"):rep(n)
  return "{ r => " .. body .. " }({ f = 0 })", unless_too_deep(n + 3, "<record>")
end)

job("nested operators, syntax error at the bottom", "ae", 5000, function(n)
  return ("("):rep(n) .. "?" .. (" - 1)"):rep(n), "syntax error"
end)

job("nested braces, syntax error at the bottom", "srbfae", 5000, function(n)
  return ("{ "):rep(n) .. "?" .. (" }"):rep(n), "syntax error"
end)

job("nested parentheses", "fiber", 5000, function(n)
  return ("("):rep(n) .. "7" .. (")"):rep(n), "7"
end)

job("names in scope", "vae", 3000, function(n)
  return series(n, "{ val x# = #;", " ") .. (" (x1 + x%d)"):format(n) .. (" }"):rep(n),
    unless_too_deep(n + 2, n + 1)
end)

job("names captured by a closure", "fiber", 3000, function(n)
  local names = series(n, "x#", ", ")
  return ("def f(%s) = () => (%s); f(%s)()._%d"):format(names, names, series(n, "#", ", "), n),
    tostring(n)
end)

job("arguments in a call", "mrfvae", 3000, function(n)
  local callee = ("{ (%s) => (x1 + x%d) }"):format(series(n, "x#", ", "), n)
  return ("{ f => f }(%s)(%s)"):format(callee, series(n, "#", ", ")), tostring(n + 1)
end)

job("functions in one group", "f1vae", 3000, function(n)
  return series(n, "def f# x = x + # endef", " ") .. (" f%d(1)"):format(n), tostring(n + 1)
end)

job("parts in a sequence", "srbfae", 100000, function(n)
  return "{ b => { " .. ("b.set(#); "):rep(n):gsub("#", "7") .. "b.get } }(Box(0))", "7"
end)

job("fields", "mrfvae", 50000, function(n)
  return ("{ %s }.f%d"):format(series(n, "f# = #", ", "), n), tostring(n)
end)

job("fields, shown", "mrfvae", 50000, function(n)
  return ("{ %s }"):format(series(n, "f# = #", ", ")), "{ f1 = 1, f10 = 10,"
end)

job("source bytes", "ae", 64 << 20, function(n)
  return "1" .. (" "):rep(math.min(n, 65 << 20) - 1), n <= 64 << 20 and "1" or "input limit"
end)

job("dense source bytes", "fiber", 6000000, function(n)
  local part = "if (x < 1) f(x - 1) else x :: Nil, "
  return "val x = 1; def f(n) = n; (" .. part:rep(n // #part) .. "7)._1",
    n <= 6000000 and "(1 :: Nil)" or "input limit"
end)

job("the same, with a syntax error at the end", "fiber", 6000000, function(n)
  local part = "if (x < 1) f(x - 1) else x :: Nil, "
  return "(" .. part:rep(n // #part) .. "?)", n <= 6000000 and "syntax error" or "input limit"
end)

job("terms in a sum", "ku-ae", 100000, function(n)
  return "1" .. (" + 1"):rep(n - 1), unless_too_deep(n, n)
end)

job("vals in a row, with inferred types", "ku-tifae", 100000, function(n)
  return "val x = 0; " .. ("val x = x + 1; "):rep(n) .. "x",
    n <= 100000 and n .. ": Number" or "input limit"
end)

job("typed statements", "fabric", 50000, function(n)
  return "{ " .. ("{ val z: Int = 2; z * z }; "):rep(n) .. "7 }",
    n <= 50000 and "7" or "input limit"
end)

job("doublings of a type", "ku-tifae", 10, function(n)
  return "val x = 1; " .. ("val x = f => f(x)(x); "):rep(n) .. "7",
    n <= 10 and "7: Number" or "input limit"
end)

job("definitions in a prelude", "fabric", 5000, function(n)
  return ("f%d(1)"):format(n), tostring(n + 1), series(n, "def f#(x: Int): Int = x + #;", "\n")
end)

job("rounds of a loop whose rules are in Lua", IMP, 100000, function(n)
  return ("var i = 0; while (i < %d) i = i + 1; i"):format(n), tostring(n)
end)

job("recursion without end, by rules in Lua", "examples/languages/dynamic.lua", 1, function(n)
  return ("{ f => f(f) }({ f => (%d + f(f)) })"):format(n), "stack overflow"
end, { once = true })

job("rounds of a loop whose rules are text", TEXT:format("references"), 1000000, function(n)
  return ("val i = ref 0; { while (!i < %d) i := !i + 1; !i }"):format(n), tostring(n)
end)

job("recursion without end, by rules in text", TEXT:format("face"), 1, function(n)
  return ("def f(x) = %d + f(x); f(0)"):format(n), "stack overflow"
end, { once = true })

job("terms in a sum, typed by rules in text", TEXT:format("records"), 10000, function(n)
  return "0" .. (" + 1"):rep(n), tostring(n)
end)

job("terms in a sum, by small steps", TEXT:format("lambda"), 500, function(n)
  return "0" .. (" + 1"):rep(n), tostring(n)
end)

job("lines of output", IMP, 100000, function(n)
  return ("var i = 0; while (i < %d) { print i; i = i + 1 }; i"):format(n), tostring(n)
end)

job("output without end", IMP, 1, function()
  return 'var s = "text"; ' .. ("s = s ++ s; "):rep(14) .. "while (true) print s", "memory limit"
end, { once = true })

job("terms that a test file computes", "ku-ae", 100000, function(n)
  local spec = 'test(eval(List.fill(%d)("1").mkString(" + ")), "%d")'
  return spec:format(n, n), n < MAX_DEPTH and "passed" or "failed: error input limit"
end, { call = "test" })

job("bytes that a test file computes", "ku-ae", 60000000, function(n)
  return ('test(eval(" " * %d + "1"), "1")'):format(n), n < 64 << 20 and "passed" or "skipped"
end, { call = "test" })

local function recursion(n)
  local src = ("letfun (sum n := if n = 0 then 0 else 1 + sum(n - 1)) in sum(%d)"):format(n)
  return src, n <= 5000000 and tostring(n) or "stack overflow"
end
job("recursion", "e", 5000000, recursion)
job("recursion, on the rule machine", "e", 5000000, recursion, { evaluator = "rules" })

job("escapes from a deep stack", "xfiber", 1000000, function(n)
  local loop =
    "def loop(n) = if (n == 0) 0 else loop((vcc k; 1 + k(n)) - (try throw 1 catch x => x));"
  return ("%s def down(d) = if (d == 0) loop(%d) else 1 + down(d - 1); down(%d)"):format(loop, n, n),
    tostring(n)
end)

job("members of a product", "mvae", 1000000, function(n)
  return ("((%s) + (%s))"):format(series(n // 1000, "#", ", "), series(1000, "#", ", ")), "(2, 3, 4"
end)

job("a product that cannot fit", "mvae", 60, function(n)
  return "{ val x = (1, 2); " .. ("{ val x = (x + x); "):rep(n) .. "x" .. (" }"):rep(n + 1),
    "memory limit"
end)

job("entries in a memo table", "e", 1000000, function(n)
  local src = "letfun memo: (f n := n) (loop n := if n = 0 then 7 else loop(f(n) - 1)) in loop(%d)"
  return src:format(n), "7"
end)

job("a memo table without end", "e", 1, function(n)
  return ("letfun memo: (f n := n) (loop n := loop(f(n) + 1)) in loop(%d)"):format(n),
    "memory limit"
end, { once = true })

job("squaring without end", "fiber", 3, function(n)
  return ("def f(x) = f(x * x); f(%d)"):format(n), "memory limit"
end, { once = true })

job("a list without end", "fiber", 1, function(n)
  return ("def f(list) = f(%d :: list); f(Nil)"):format(n), "memory limit"
end, { once = true })

local function list(n)
  return ("def f(n) = if (n == 0) Nil else n :: f(n - 1); f(%d)"):format(n),
    ("(%d :: (%d ::"):format(n, n - 1)
end
job("members of a list, shown", "fiber", 1000000, list)

local function deep_tuple(n)
  return ("def f(n, t) = if (n == 0) t else f(n - 1, (t, 0)); f(%d, 0)"):format(n), "((((("
end
job("depth of a value, shown", "fiber", 1000000, deep_tuple)

job("depth of a value, converted", "fiber", 1000000, function(n)
  return deep_tuple(n), n <= 1000000 and "table" or "memory limit"
end, { call = "eval" })

local function shared(n)
  return ("def f(n, t) = if (n == 0) t else f(n - 1, (t, t)); f(%d, 0)"):format(n)
end

job("a value shared 2^n ways, shown", "fiber", 60, function(n)
  return shared(n), n < 20 and "(((" or "memory limit"
end)

job("a value shared 2^n ways, converted", "fiber", 60, function(n)
  return shared(n), "table"
end, { call = "eval" })

job("a value shared 2^n ways, quoted", "fiber", 60, function(n)
  return "1 + (" .. shared(n) .. ")", "not a number"
end)

job("records in a cycle, converted", "srbfae", 1000, function(n)
  local links = ("{ r.next = { next = r.next } }; "):rep(n)
  return "{ r => { { r.next = r }; " .. links .. "r } }({ next = 0 })", "table"
end, { call = "eval" })

---Runs the one test of a Spec.scala.
local function test(lang, spec, opts)
  local test_file = require("plkit.cases.file")
  local file = test_file.read(spec, "Spec.scala", require("plkit.registry").find(lang), opts)
  test_file.settle(file)
  local outcome = test_file.run(file, file.entries[1])
  return ("%s: %s"):format(outcome.status, (outcome.got or ""):gsub("%d+:%d+: ", ""))
end

-- Runs a job, and returns what it gave and what that should start with.
function jobs.run(entry, n, opts)
  local src, expected, prelude = entry.make(n)
  opts = opts or {}
  opts.evaluator, opts.prelude = opts.evaluator or entry.evaluator, prelude
  local call = entry.call == "test" and test or require("plkit")[entry.call or "run"]
  local ran, result = pcall(call, entry.lang, src, opts)
  return (ran and tostring(result) or result.kind or result):sub(1, #expected), expected
end

return jobs
