-- Runs many small programs that mix values and failures, and prints the resident KiB after the
-- first tenth of them and after all.

local pl = require("plkit")

local RUNS = tonumber(arg[1])

local PROGRAMS = {
  { "mvae", "((1, 2) + (3, #))" },
  { "mrfvae", "{ a = #, b = { x => x } }.c" },
  { "srbfae", "{ r => { { r.me = r }; Box(r) } }({ me = # })" },
  { "f1vae", "def f x = x endef f(#, 2)" },
  { "e", "letfun memo: (f n := if n = 0 then # else f(n - 1)) in f(20)" },
  { "e", "letfun (f n := f(n)) in f(#)" },
  { "fiber", "def f(n) = 1 + f(n); f(#)" },
  { "fiber", "(# * 100000000000000000000, Nil.isEmpty)" },
  { "xfiber", "try (vcc k; throw k) catch k => throw #" },
  { "vae", "(# + " },
  { "examples/languages/gcd.lua", "gcd(#, { x => x })" },
}

local function resident_kib()
  collectgarbage()
  local status <close> = assert(io.open("/proc/self/status"))
  return status:read("a"):match("VmRSS:%s*(%d+)")
end

for i = 1, RUNS do
  local lang, src = table.unpack(PROGRAMS[i % #PROGRAMS + 1])
  local opts = { steps = 1000, evaluator = i % 3 == 0 and "rules" or "vm" }
  local ran, result = pcall(i % 2 == 0 and pl.run or pl.eval, lang, src:gsub("#", i), opts)
  assert(ran or pl.is_failure(result), result)
  if i == RUNS // 10 or i == RUNS then io.write(resident_kib(), " ") end
end
