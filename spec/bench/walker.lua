-- Plain tree-walking interpreters in Lua for three of the example languages, to time their
-- rules against. Each has the cases that its benchmark program needs, and checks what the rules check.

local core = require("plkit.core")
local tree = require("plkit.tree")

local walker = {}

---A tree as plain tables, made before the timing starts. `kinds` renames some.
function walker.plain(node, kinds)
  node = tree.meaning(node)
  local plain = { kind = kinds and kinds[node.kind] or node.kind }
  local function convert(part)
    if core.is_node(part) then return walker.plain(part, kinds) end
    if type(part) ~= "table" then return part end
    local list = {}
    for i, item in ipairs(part) do
      list[i] = convert(item)
    end
    return list
  end
  for i, part in ipairs { core.fields(node) } do
    plain[i] = convert(part)
  end
  return plain
end

local rules, UNIT = {}, {}

local function eval(e, env)
  return rules[e.kind](e, env)
end
walker.eval = eval

local function lookup(env, name)
  while env and env.name ~= name do
    env = env.outer
  end
  return (env or error("free identifier: " .. name)).value
end

local function expect(kind, value)
  if type(value) ~= kind then error("not a " .. kind) end
  return value
end

function rules.Num(e)
  return e[1]
end

function rules.Add(e, env)
  return expect("number", eval(e[1], env)) + expect("number", eval(e[2], env))
end

function rules.Lt(e, env)
  return expect("number", eval(e[1], env)) < expect("number", eval(e[2], env))
end

-- imp.lua

function rules.var(e, env)
  return eval(e[3], { name = e[1], value = { eval(e[2], env) }, outer = env })
end

function rules.id(e, env)
  return lookup(env, e[1])[1]
end

function rules.assign(e, env)
  local value = eval(e[2], env)
  lookup(env, e[1])[1] = value
  return UNIT
end

rules["while"] = function(e, env)
  if not expect("boolean", eval(e[1], env)) then return UNIT end
  eval(e[2], env)
  return eval(e, env)
end

function rules.Seqn(e, env)
  eval(e[1][1], env)
  return eval(e[1][2], env)
end

-- dynamic.lua

function rules.Id(e, env)
  return lookup(env, e[1])
end

function rules.Fun(e, env)
  return { parameter = e[1][1], body = e[2], env = env }
end

function rules.app(e, env)
  local f = expect("table", eval(e[1], env))
  return eval(f.body, { name = f.parameter, value = eval(e[2], env), outer = env })
end

-- face.rules, whose forms are named after their rules. Its `app` is `call` here.

rules.add, rules.lt = rules.Add, rules.Lt

function rules.mul(e, env)
  return expect("number", eval(e[1], env)) * expect("number", eval(e[2], env))
end

rules["if"] = function(e, env)
  return eval(expect("boolean", eval(e[1], env)) and e[2] or e[3], env)
end

function rules.rec(e, env)
  local inner = { name = e[1], outer = env }
  inner.value = { parameter = e[2], body = e[3], env = inner }
  return eval(e[4], inner)
end

function rules.call(e, env)
  local f = expect("table", eval(e[1], env))
  return eval(f.body, { name = f.parameter, value = eval(e[2], env), outer = f.env })
end

return walker
