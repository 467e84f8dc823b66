-- The costs around evaluation. Each `measure` gives plkit's seconds and those it is compared with.

local pl = require("plkit")
local shell = require("spec.support.shell")
local texts = require("spec.bench.texts")
local uv = require("luv")
local walker = require("spec.bench.walker")

local function milliseconds(seconds)
  return ("%.1f ms"):format(seconds * 1e3)
end

local function rate(seconds)
  return ("%.1f µs, %.0f a second"):format(seconds * 1e6, 1 / seconds // 1000 * 1000)
end

local function timed(repeats, action, ...)
  collectgarbage()
  local start = uv.hrtime()
  for _ = 1, repeats do
    action(...)
  end
  return (uv.hrtime() - start) / 1e9 / repeats
end

local function spawn(path, args, expected)
  local handle = uv.spawn(path, { args = args }, function(status)
    assert(status == (expected or 0))
  end)
  uv.run()
  handle:close()
end

local overheads = {}

overheads[1] = {
  name = "`plkit run -l mvae -e 1`",
  against = "`lua5.4 -e ''`",
  unit = milliseconds,
  limit = 10,
  measure = function()
    return timed(50, spawn, shell.LAUNCHER, { "run", "-l", "mvae", "-e", "1" }),
      timed(50, spawn, "lua5.4", { "-e", "" })
  end,
}

overheads[2] = {
  name = "the same for `1+2`, with its hint",
  against = "`lua5.4 -e ''`",
  unit = milliseconds,
  measure = function()
    return timed(50, spawn, shell.LAUNCHER, { "run", "-l", "mvae", "-e", "1+2" }, 1),
      timed(50, spawn, "lua5.4", { "-e", "" })
  end,
}

local EIGHT_LINES = [[
type T#['a] {
  case N#
  case C#('a, T#['a])
}
def len#['a](l: T#['a], n: Int): Int = l match {
  case N# => n
  case C#(h, t) => { val m = n + 1; len#['a](t, m) }
};
]]

local function check_types(lines)
  local parts = {}
  for i = 1, lines // 8 do
    parts[i] = EIGHT_LINES:gsub("#", i)
  end
  return timed(1, pl.typeof, "fabric", table.concat(parts) .. "len1[Int](N1[Int], 0)")
end

overheads[#overheads + 1] = {
  name = "`pl.typeof` of 10,000 lines of FABRIC, parsing included",
  against = "1,000 lines",
  unit = milliseconds,
  limit = 13,
  measure = function()
    return check_types(10000), check_types(1000)
  end,
}

for _, text in ipairs(texts) do
  local src, lua = text.source(), text.lua:rep(texts.BYTES // #text.lua)
  overheads[#overheads + 1] = {
    name = ("parsing 4 MB of %s, for each byte"):format(text.lang),
    against = "`load`",
    unit = function(seconds)
      return ("%.0f ns"):format(seconds * 1e9)
    end,
    limit = 10,
    measure = function()
      return timed(1, pl.parse, text.lang, src) / #src,
        timed(1, function()
          assert(load("local x, y, f, _; " .. lua))
        end) / #lua
    end,
  }
end

for number, text in ipairs(texts) do
  overheads[#overheads + 1] = {
    name = ("peak memory of that parse of %s"):format(text.lang),
    against = "the source",
    unit = function(mib)
      return ("%.1f MiB"):format(mib)
    end,
    limit = 40,
    measure = function()
      local function peak(src)
        local script =
          'local text = require("spec.bench.texts")[%d]; local src = text.source(); require("plkit").parse(text.lang, %s)'
        return (
          select(3, shell.measure(shell.LUA .. " -e " .. shell.quote(script:format(number, src))))
        )
      end
      return peak("src") - peak('"1"'), texts.BYTES / (1 << 20)
    end,
  }
end

local CALLS = "x"
for _ = 1, 17 do
  CALLS = ("{ f => (f(1) + f(2)) }({ x => %s })"):format(CALLS)
end
for _, case in ipairs {
  { "imp.lua", "a loop", "var i = 0; while (i < 500000) i = i + 1; i" },
  { "dynamic.lua", "calls", CALLS },
} do
  local file, what, src = table.unpack(case)
  local path = "examples/languages/" .. file
  local tree = pl.parse(path, src)
  local plain = walker.plain(tree)
  assert(pl.eval(path, tree) == walker.eval(plain))
  overheads[#overheads + 1] = {
    name = ("%s by the rules in `%s`"):format(what, file),
    against = "a plain interpreter in Lua",
    unit = milliseconds,
    limit = 5,
    measure = function()
      return timed(1, pl.run, path, tree), timed(1, walker.eval, plain)
    end,
  }
end

local FIB = "def fib(n) = if (n < 2) n else fib(n + -1) + fib(n + -2); fib(27)"
overheads[#overheads + 1] = {
  name = "`fib(27)` by `face.rules`",
  against = "a plain interpreter in Lua",
  unit = milliseconds,
  limit = 1,
  measure = function()
    local path = "examples/languages/face.rules"
    local tree = pl.parse(path, FIB)
    local plain = walker.plain(tree, { app = "call" })
    assert(pl.eval(path, tree) == 196418 and walker.eval(plain) == 196418)
    return timed(1, pl.run, path, tree), timed(1, walker.eval, plain)
  end,
}

overheads[#overheads + 1] = {
  name = "peak memory of a million rounds by `references.rules`",
  against = "the aim",
  unit = function(mib)
    return ("%.1f MiB"):format(mib)
  end,
  limit = 1,
  measure = function()
    local loop = "val i = ref 0; { while (!i < 1000000) i := !i + 1; !i }"
    local command = "%s run -l examples/languages/references.rules -e '%s'"
    local output, _, peak = shell.measure(command:format(shell.quote(shell.LAUNCHER), loop))
    assert(output == "1000000\n")
    return peak, 16
  end,
}

overheads[#overheads + 1] = {
  name = "`plkit run -l records.rules -e 1`",
  against = "the aim",
  unit = milliseconds,
  limit = 1,
  measure = function()
    local words = { "run", "-l", "examples/languages/records.rules", "-e", "1" }
    return timed(20, spawn, shell.LAUNCHER, words), 0.1
  end,
}

local EXAMPLES = {
  { "mvae", "(3 + 7)", "(10)", "return 3 + 7" },
  {
    "mrfvae",
    "{ (x, y) => (x + y) }(1, 2)",
    "3",
    "return (function(x, y) return x + y end)(1, 2)",
  },
  {
    "srbfae",
    "{ r => { { r.x = 5 }; r.x } }({ x = 1 })",
    "5",
    "return (function(r) r.x = 5 return r.x end)({ x = 1 })",
  },
}
for _, example in ipairs(EXAMPLES) do
  local lang, src, answer, lua = table.unpack(example)
  overheads[#overheads + 1] = {
    name = ("`pl.run` of `%s`"):format(src),
    against = "`load(…)()`",
    unit = rate,
    limit = 20,
    measure = function()
      assert(pl.run(lang, src) == answer)
      return timed(20000, pl.run, lang, src),
        timed(20000, function()
          return load(lua)()
        end)
    end,
  }
end

overheads[#overheads + 1] = {
  name = "a product of ten million members",
  against = "filling a Lua table",
  unit = milliseconds,
  measure = function()
    local left, right = {}, {}
    for i = 1, 5000 do
      left[i], right[i] = i, i <= 2000 and i or nil
    end
    local product = pl.ast.Add(pl.ast.Multi(left), pl.ast.Multi(right))
    local program = pl.ast.Val("all", product, pl.ast.Num(0))
    return timed(1, pl.run, "mvae", program),
      timed(1, function()
        local all = {}
        for i, a in ipairs(left) do
          for k, b in ipairs(right) do
            all[(i - 1) * #right + k] = a + b
          end
        end
        return all
      end)
  end,
}

overheads[#overheads + 1] = {
  name = "`plkit check --batch`, by default, of the Python example",
  against = "the aim",
  unit = function(seconds)
    return ("%.1f s"):format(seconds)
  end,
  measure = function()
    local command = "python3 examples/check/fae.py --mended"
    return timed(1, spawn, shell.LAUNCHER, { "check", "fae", "--batch", "--cmd", command }), 5
  end,
}

return overheads
