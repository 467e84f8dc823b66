-- Programs for a language that declares its variables in statements, and not in expressions.
-- All variables hold integers, and a block ends by showing them, so scope and sharing count.

local ast = require("plkit.core").ast
local template = require("plkit.syntax.template")
local types = require("plkit.generate.types")

local INT, COUNTER = types.INT, "i"

local block, statement

---@param g plkit.Maker
---@param scope plkit.Scope?
---@return string[]
local function names_in(g, scope)
  local names = {}
  for i, binding in ipairs(types.visible(scope)) do
    names[i] = binding.name
  end
  return g.random:sample(names, #names)
end

---@param g plkit.Maker
---@param scope plkit.Scope?
---@return plkit.Node
local function integer(g, scope)
  return g:make(INT, scope, g.random:pick { 0, 0, 1, 2 })
end

---Any statement of the language but a declaration, a sequence and an assignment.
---@param g plkit.Maker
---@param expression fun(): plkit.Node for its holes that take one
---@param inner fun(): plkit.Node for those that take statements
---@param names string[]
---@return plkit.Node
local function other_statement(g, expression, inner, names)
  local form, parts = g.random:pick(g.statement_forms), {}
  for position, slot in ipairs(g.grower.slots[form]) do
    local rule = template.rule_of(slot)
    if rule and g.roles:is_runnable(rule) then
      parts[position] = g.roles:is_expression_rule(rule) and expression() or inner()
    else
      parts[position] = g.grower:part(slot, 2, names)
    end
  end
  return g.grower:build(form, parts)
end

---A statement whose expressions test a counter, and whose inner statements advance it. Whatever
---the form is, if it loops then it does so a few times.
---@param g plkit.Maker
---@param scope plkit.Scope?
---@param size integer
---@return plkit.Node
local function counted(g, scope, size)
  local r, counter = g.random, ast.Id(COUNTER)
  local function test()
    local kinds = g:having { "Lt", "Le", "Ne", "Gt", "Ge", "Eq", "Sub" }
    return ast[r:chance(50) and kinds[1] or r:pick(kinds)](counter, ast.Num(r:between(1, 3)))
  end
  local function round()
    local advance = ast.Assign(COUNTER, ast.Add(counter, ast.Num(1)))
    return ast.Seqn { statement(g, scope, size - 1), advance }
  end
  return ast.Val(COUNTER, ast.Num(0), other_statement(g, test, round, names_in(g, scope)))
end

---@param g plkit.Maker
---@param scope plkit.Scope?
---@param size integer
---@return plkit.Node
function statement(g, scope, size)
  local r, names = g.random, names_in(g, scope)
  local assigns = g.roles:has_anywhere("Assign") and names[1]
  if size > 0 and r:chance(25) then return block(g, scope, size - 1, false) end
  if assigns and (#g.statement_forms == 0 or r:chance(55)) then
    return ast.Assign(names[1], integer(g, scope))
  end
  if assigns and size > 0 and r:chance(50) then return counted(g, scope, size) end
  return other_statement(g, function()
    return r:chance(65) and integer(g, scope) or g:make(types.BOOL, scope, 1)
  end, function()
    return statement(g, scope, size - 1)
  end, names)
end

---The last statement of a program: an expression, or a form such as `print` that takes one.
---@param g plkit.Maker
---@param scope plkit.Scope?
---@return plkit.Node
local function ending(g, scope)
  local function all_variables()
    local uses = {}
    for i, name in ipairs(names_in(g, scope)) do
      uses[i] = ast.Id(name)
    end
    return g:combine(table.unpack(uses))
  end
  if g.is_typed and g.random:chance(75) then return all_variables() end
  return other_statement(g, all_variables, all_variables, {})
end

---@param g plkit.Maker
---@param scope plkit.Scope?
---@param size integer
---@param is_last boolean
---@return plkit.Node
function block(g, scope, size, is_last)
  if not scope or size > 0 and g.random:chance(45) then
    local name = g:name()
    local bound = integer(g, scope)
    return ast.Val(name, bound, block(g, types.bind(scope, name, INT), size - 1, is_last))
  end
  if size <= 0 then return is_last and ending(g, scope) or statement(g, scope, 0) end
  return ast.Seqn { statement(g, scope, size // 2 + 1), block(g, scope, size - 1, is_last) }
end

---It may raise, or give what the language cannot write.
---@param g plkit.Maker
---@param size integer
---@return plkit.Node
return function(g, size)
  g.functions, g.faults_left = {}, 0
  return block(g, nil, size // 2 + 1, true)
end
