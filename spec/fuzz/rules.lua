-- Fuzzes the judgement that rules in Lua get. A rule calls its methods at random, on values that are
-- right, wrong or stale, inside trees that jump and throw. Any Lua error is fine.

local mixed = require("spec.support.mixed")
local pl = require("plkit")
local tree = require("plkit.tree")

local ast, kit = pl.ast, pl.kit

local function pick(items)
  return items[math.random(#items)]
end

local Pair, unit = kit.value("pair", { "left", "right" }), kit.value("unit")
local echo = kit.judgement("⇓", function(J, v, env, e)
  return e and J:eval(env, e) or v
end)

-- stylua: ignore
local JUNK = {
  0, -1, math.maxinteger, 1.5, true, "", "x", ("long"):rep(900), {}, print, io.stdout, Pair, unit,
  ast.Num(1), ast.Field("a", ast.Nil()), ast.Vcc("k", ast.Id("k")), ast.Add, ast.Proj, ast.Tuple, echo,
}
local METHODS = {}
for name in pairs(require("plkit.semantics.judgement")) do
  METHODS[#METHODS + 1] = name
end
table.sort(METHODS)

local stale = { 0 }

---Each does something sensible with a value and an environment, and gives a value.
-- stylua: ignore
local SENSIBLE = {
  function(J, v) return J:read(J:allocate(v)) end,
  function(J, v, env) return J:make(Pair, env, v).right end,
  function(J, v, env, e) return J:eval(J:make(Pair, e, env:bind("x", v)).right, e) end,
  function(J, v, env, e) return J:apply(J:closure(env, "y", e), v) end,
  function(J, v, env, e) return J:prove(echo, v, env, e) end,
  function(J, v) return J:compute(ast.Proj, J:compute(ast.Tuple, J:show(v), v), 2) end,
  function(J, v, env) J:where("$1 $2 $σ", v, env) J:emit("!") return v end,
  function(_, v) collectgarbage("step") return v end,
}

local function misuse(J, v, env, e)
  local given, arguments = { v, env, e, pick(JUNK), pick(JUNK), pick(stale) }, {}
  for i = 1, math.random(0, 3) do
    arguments[i] = pick(given)
  end
  stale[math.random(#stale + 1) % 20 + 1] = pick { v, env }
  if math.random(4) == 1 then
    return pcall(function()
      return pick(given)[pick { "body", "env", "parameter", "left", "bind", 1 }]
    end)
  end
  return pcall(J[pick(METHODS)], J, table.unpack(arguments))
end

local function rule(J, env, e)
  if math.random(4) == 1 then return J:eval(env, e) end
  local v = J:eval(env, e)
  for _ = 1, math.random(0, 2) do
    v = pick(SENSIBLE)(J, v, env, e)
  end
  if math.random(3) == 1 then misuse(J, v, env, e) end
  return v
end

local FORM, NOWHERE = kit.form("fuzz", "$expr", { eval = rule }), { origin = 0, from = 0, to = 0 }

local function wrap(node)
  return math.random(4) == 1 and tree.write(FORM, { node }, NOWHERE) or node
end

return function()
  local root, language = mixed(math.random(1 << 30), 1, wrap)
  local opts = { steps = 300, memory = pick { 1 << 24, 1 << 24, math.random(1 << 18) } }
  local ran, problem = pcall(pick { pl.run, pl.eval, pl.derive, pl.step }, language, root, opts)
  local is_expected = ran or pl.is_failure(problem) or tostring(problem):find("rule of form `fuzz`")
  assert(is_expected, problem)
end
