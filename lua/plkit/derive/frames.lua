-- The work that waits for a judgement's value, as expressions with a hole: one frame for each open
-- judgement, and a continuation's frames composed into its context.

local core = require("plkit.core")
local display = require("plkit.text.display")
local rich = require("plkit.derive.rich")
local tree = require("plkit.tree")

local COLUMNS, CONTEXT_COLUMNS, CONTEXT_FRAMES = 60, 100, 200

-- How many premises are searched for a loop, and the last one whose hole may still fit in a frame.
local SEARCHED_PREMISES, LAST_IN_SIGHT = 60, COLUMNS // 3

---@class plkit.Frame: plkit.Row
---@field around string? plain: the expression with its hole, if the hole is in sight
---@field is_body boolean? is the hole a function's body, whose value is that of the call?

---@class plkit.Frames
---@field n plkit.Notation
---@field known table<plkit.TracedJudgement, plkit.Frame>
---@field is_name table<string, boolean> the legend's names in the values that have been filled in
---@field originals table<integer, plkit.TracedJudgement>? by id: the judgements that are not copies
local Frames = {}
Frames.__index = Frames

---Which of its parent's operands a premise is, where one node stands in several places.
---@param j plkit.TracedJudgement
---@param kids plkit.Node[] of its parent's node
---@return integer occurrence
---@return integer occurrences
local function occurrence_of(j, kids)
  if not j.place then return 1, 0 end
  local own, all = 1, 0
  for place, kid in ipairs(kids) do
    if not core.is_expression(kid) then kid = core.kids(kid)[1] end -- the one inside a field
    if rawequal(kid, j.node) then all = all + 1 end
    if place == j.place then own = all end
  end
  return own, all
end

---Sugar shows as it was written only if that has a place for just this premise.
---@param j plkit.TracedJudgement
---@param kids plkit.Node[]
---@return plkit.Node
local function frame_of(j, kids)
  local node, is_hole = j.parent.node, false
  tree.each_kid(select(2, tree.open(node)), function(hole)
    is_hole = is_hole or rawequal(hole, j.node)
  end)
  local fits = not j.place or is_hole and select(2, occurrence_of(j, kids)) == 1
  return fits and node or tree.meaning(node)
end

---A rule that evaluates an operand again, or goes on with itself, does not keep its operands' values.
---What a continuation brings back later is no such loop.
---@param j plkit.TracedJudgement
---@param position integer of the premise that it waits for
---@return boolean
local function is_loop(j, position)
  local seen = { [j.node] = true }
  for i = 1, math.min(#j.premises, SEARCHED_PREMISES) do
    local premise = j.premises[i]
    if premise.resumed and i > position then break end
    if not (premise.claim or premise.place) then
      if seen[premise.node] then return true end
      seen[premise.node] = true
    end
  end
  return false
end

---A value as text for the printer, which takes no rich text.
---@param sketch any
---@return string plain
function Frames:filling(sketch)
  local text = self.n:value(sketch)
  rich.each_name(text, function(name)
    self.is_name[name] = true
  end)
  return rich.plain(text)
end

---Code in which the names of the values filled in are notation again, so that they get defined.
---@param text string plain
---@return string rich
function Frames:code(text)
  return rich.replace_names(rich.code(text), function(name)
    return self.is_name[name] and rich.outside_code(name) or nil
  end)
end

---@param j plkit.TracedJudgement
---@return string plain its parent's expression, with the values so far and a hole for this one
function Frames:print_parent(j)
  local parent, replaced = j.parent, {}
  local kids = core.kids(parent.node)
  for i = is_loop(parent, j.position) and j.position or 1, j.position do
    local premise = parent.premises[i]
    if not premise.claim then
      local text = premise == j and "□" or premise.sketch and self:filling(premise.sketch)
      replaced[premise.node] = replaced[premise.node] or {}
      replaced[premise.node][occurrence_of(premise, kids)] = text
    end
  end
  return self.n.print(frame_of(j, kids), function(operand, occurrence)
    return replaced[operand] and replaced[operand][occurrence]
  end)
end

---@param j plkit.TracedJudgement
---@return plkit.Frame
function Frames:make(j)
  if j.position <= LAST_IN_SIGHT and not (j.claim or j.parent.claim) then
    local whole = self:print_parent(j)
    local text = display.clip(whole, COLUMNS)
    if text:find("□", 1, true) then return { text = self:code(text), around = text } end
    if not (whole:find("□", 1, true) or whole:find("…$")) then
      return { text = self:code(text) .. rich.words(" gives ") .. rich.code("□"), is_body = true }
    end
  end
  local waits = rich.words((" waits for premise %d: "):format(j.position))
  return { text = self.n:subject(j.parent, COLUMNS // 2) .. waits .. rich.code("□") }
end

---What a judgement's parent will do with its value.
---@param j plkit.TracedJudgement
---@return plkit.Frame
function Frames:waiting_for(j)
  self.known[j] = self.known[j] or self:make(j)
  return self.known[j]
end

---Puts one context into the hole of another, in brackets unless it is already set apart.
---@param outer string
---@param inner string
---@return string
local function plug(outer, inner)
  local before, after = outer:match("^(.-)□(.*)$")
  local is_enclosed = inner == "□" or inner:find("^%b()$") or inner:find("^%b{}$")
  local is_delimited = before:find("[(,] ?$") and after:find("^[),]")
  return before .. ((is_enclosed or is_delimited) and inner or "(" .. inner .. ")") .. after
end

---A copy that a continuation brought back lacks the values that its parent had by then.
---@param j plkit.TracedJudgement
---@return plkit.TracedJudgement
function Frames:original(j)
  if not self.originals then
    self.originals = {}
    for _, other in ipairs(self.n.trace.judgements) do
      if not other.resumed then self.originals[other.id] = other end
    end
  end
  return self.originals[j.id] or j
end

---All that waits for a judgement's value, such as `2 * (1 + □)`. A long one loses its outer frames.
---@param j plkit.TracedJudgement
---@return string rich
function Frames:context(j)
  local text = "□"
  j = self:original(j)
  for _ = 1, CONTEXT_FRAMES do
    if not j.parent then break end
    local frame = self:waiting_for(j)
    local wider = frame.is_body and text or plug(frame.around or "… □ …", text)
    if display.width(wider) > CONTEXT_COLUMNS then break end
    text, j = wider, j.parent
  end
  return self:code(j.parent and plug("… □ …", text) or text)
end

---@param n plkit.Notation
---@return plkit.Frames
return function(n)
  return setmetatable({ n = n, known = {}, is_name = {} }, Frames)
end
