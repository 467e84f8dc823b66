-- What the rule machine does not say about a judgement: its rule's name and side conditions.

local core = require("plkit.core")
local rich = require("plkit.derive.rich")

local inference = {}

---@param j plkit.TracedJudgement
---@return boolean? first did a conditional take its first branch? nil if it has not chosen
local function took_first_branch(j)
  local branch = j.premises[#j.premises]
  if not branch or rawequal(branch.node, j.node[1]) and #j.premises == 1 then return nil end
  return rawequal(branch.node, j.node[2])
end

local BRANCHES = { If0 = { "If0-Zero", "If0-NonZero" }, If = { "If-True", "If-False" } }

---@param j plkit.TracedJudgement
---@return string
function inference.rule(j)
  local kind = j.node.kind
  if j.remembered then return "Memo" end
  if j.caught then return "Try-Catch" end
  if j.leap and kind ~= "Return" and kind ~= "Throw" then return "Resume" end
  if kind == "Prim" then return j.node[1].name end
  local first = BRANCHES[kind] and took_first_branch(j)
  return first == nil and kind or BRANCHES[kind][first and 1 or 2]
end

-- The kinds that do not have one premise for each kid.
-- stylua: ignore
local PREMISES = { If = 2, If0 = 2, Unpack = 2, LetFun = 1 }
local CALLS = { App = true, Call = true, FCall = true }

---Will more premises follow the ones that the judgement has?
---@param j plkit.TracedJudgement
---@return boolean
function inference.awaits_more(j)
  local kind = j.node.kind
  if kind == "Try" then return j.caught ~= nil and #j.premises < 3 end
  return #j.premises < (PREMISES[kind] or #core.kids(j.node) + (CALLS[kind] and 1 or 0))
end

---@alias plkit.Conditions fun(n: plkit.Notation, j: plkit.TracedJudgement, first: any): ...string

---@type plkit.Conditions
local function field_conditions(n, j, record)
  return ("%s ∈ dom(%s)"):format(rich.code(j.node[2]), n:value(record))
end

---@type plkit.Conditions
local function box_conditions(n, j, box)
  return ("%s ∈ dom(%s)"):format(
    n:value(box),
    n:store(j.writes[1] and j.writes[1] - 1 or j.after)
  )
end

---@type plkit.Conditions
local function nonzero_divisor(n, j)
  return j.premises[2] and n:value(j.premises[2].sketch) .. " ≠ " .. rich.code("0")
end

-- For a judgement that has concluded. `first` is the value of its first premise.
---@type table<string, plkit.Conditions>
local CONDITIONS = {
  Id = function(n, j)
    return ("%s ∈ dom(%s)"):format(rich.code(j.node[1]), n:environment(j.scope))
  end,
  FCall = function(_, j)
    return ("%s ∈ dom(Λ)"):format(rich.code(j.node[1]))
  end,
  ["If0-NonZero"] = function(n, _, first)
    return n:value(first) .. " ≠ " .. rich.code("0")
  end,
  Memo = function(n, j)
    local argument = n.trace.bindings[j.scope].sketch
    return ("%s ↦ %s %s"):format(
      n:value(argument),
      n:value(j.sketch),
      rich.words("is in the memo table")
    )
  end,
  Div = nonzero_divisor,
  Mod = nonzero_divisor,
  OpenBox = box_conditions,
  SetBox = box_conditions,
  Get = field_conditions,
  Set = field_conditions,
}

---@param n plkit.Notation
---@param j plkit.TracedJudgement
---@return string[] rich
function inference.conditions(n, j)
  local rule, conditions = inference.rule(j), {}
  local function add(condition)
    conditions[#conditions + 1] = condition
  end
  if j.resumed then
    add(rich.words("resumed"))
  elseif j.after and CONDITIONS[rule] then
    add(CONDITIONS[rule](n, j, j.premises[1] and j.premises[1].sketch))
  end
  for _, version in ipairs((rule == "NewBox" or rule == "Rec") and j.writes or {}) do
    add(
      ("%s ∉ dom(%s)"):format(
        rich.indexed("a", n.trace.writes[version].address),
        n:store(version - 1)
      )
    )
  end
  if j.recorded then add(rich.words("recorded in the memo table")) end
  if j.caught then add(rich.words("caught ") .. n:value(j.caught)) end
  if j.leap and j.leap.action == "throw" then
    add(rich.words("throws ") .. n:value(j.leap.sketch))
  elseif j.leap then
    add(
      rich.words("passes ")
        .. n:value(j.leap.sketch)
        .. rich.words(" to ")
        .. n:continuation(j.leap.target.id)
    )
  end
  return conditions
end

return inference
