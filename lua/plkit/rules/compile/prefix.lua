-- Rules that start alike. Where one fails just after the instructions that it shares with the next,
-- that one goes on from there, with the same registers.

local core = require("plkit.core")
local range = require("plkit.rules.range")

local prefix = {}

local OPS = core.numbering.ops

---@param a plkit.Instruction
---@param b plkit.Instruction
---@return boolean
local function is_same(a, b)
  local own, other = a.site or {}, b.site or {}
  local same = a.op == b.op
    and a.k == b.k
    and a.target == b.target
    and a.judgement == b.judgement
    and a.callee == b.callee
    and a.expected == b.expected
    and a.primitive == b.primitive
    and #a.operands == #b.operands
    and (a.label or {}).at == (b.label or {}).at
    and own.words == other.words
    and (own.kind == "passing") == (other.kind == "passing")
  for i, register in ipairs(same and a.operands or {}) do
    same = same and register == b.operands[i]
  end
  if not (same and a.op == OPS.tell) then return same end
  own, other = a.note.condition, b.note.condition
  return own == other or own and other and range.signature(own) == range.signature(other)
end

---@param a plkit.Code
---@param b plkit.Code
---@return integer length how many instructions they share
function prefix.length(a, b)
  local length = 0
  while a[length + 1] and b[length + 1] and is_same(a[length + 1], b[length + 1]) do
    length = length + 1
  end
  return length
end

---Can a rule be split after an instruction, with no loop or choice across the cut, and no register
---that both parts set?
---@param code plkit.Code
---@param cut integer
---@return boolean
local function splits(code, cut)
  local highest = 0
  for at, instruction in ipairs(code) do
    local goes_to, target = instruction.label and instruction.label.at, instruction.target
    if at <= cut then
      if goes_to and goes_to > cut + 1 then return false end
      highest = math.max(highest, target or 0)
    elseif goes_to and goes_to <= cut or target and target <= highest then
      return false
    end
  end
  return true
end

---After which of its instructions the next rule can take over, if this one fails at another.
---@param code plkit.Code
---@param failed integer
---@param shared integer
---@return integer?
function prefix.joint(code, failed, shared)
  local has_started = false
  for at = 1, failed do
    local op = code[at].op
    if at > shared and (op == OPS.prove or op == OPS.tell) then return nil end
    has_started = has_started or op == OPS.tell
  end
  return has_started and splits(code, shared) and splits(code[failed].rivals[1], shared) and shared
    or nil
end

---@param code plkit.Code whose `last_read` is known
---@param cut integer
---@return integer[] registers that are set by then, and read later
function prefix.live(code, cut)
  local live, first = {}, code.registers
  for at = cut + 1, #code do
    first = math.min(first, code[at].target or first)
  end
  for register = 0, first - 1 do
    live[#live + 1] = (code.last_read[register] or 0) >= cut + 1 and register or nil
  end
  return live
end

return prefix
