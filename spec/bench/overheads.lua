-- The costs around evaluation. Each `measure` gives plkit's seconds and those it is compared with.

local pl = require("plkit")
local shell = require("spec.support.shell")
local uv = require("luv")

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

local function spawn(path, args)
  local handle = uv.spawn(path, { args = args }, function(status)
    assert(status == 0)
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

local TEXTS = {
  { "srbfae", "{ ", "{ x => (x + { a = 1, b = y }.a) }(2); ", "0 }" },
  { "fiber", "(", "if (x < 1) f(x - 1, y) else x :: Nil, ", "0)" },
}
for _, text in ipairs(TEXTS) do
  local lang, first, part, last = table.unpack(text)
  local function parse(bytes)
    return timed(1, pl.parse, lang, first .. part:rep(bytes // #part) .. last)
  end
  overheads[#overheads + 1] = {
    name = "parsing 4 MB of " .. lang,
    against = "0.4 MB",
    unit = milliseconds,
    limit = 13,
    measure = function()
      return parse(4000000), parse(400000)
    end,
  }
end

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
