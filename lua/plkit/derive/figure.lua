-- A trace as the tree that every format draws, and as the plain tree that pl.derive gives.

local failure = require("plkit.failure")
local inference = require("plkit.derive.inference")
local new_notation = require("plkit.derive.notation")
local printer = require("plkit.syntax.printer")
local rich = require("plkit.derive.rich")

local figure = {}

---One inference. Its strings are rich text.
---@class plkit.Inference
---@field traced plkit.TracedJudgement
---@field rule string
---@field context string
---@field expr string
---@field outcome string
---@field conditions string[]
---@field premises plkit.Inference[]
---@field parent plkit.Inference?
---@field depth integer the root's is 1
---@field size integer of the subtree
---@field stuck string? why it cannot be concluded
---@field cut boolean? are premises missing because of the limit?
---@field folded boolean? are its premises below the wanted depth?

---@class plkit.Figure
---@field trace plkit.Trace
---@field all plkit.Inference[] each after its parent, so the root is first
---@field legend {name: string, definition: string}[]
---@field remarks string[] plain sentences about the whole

---@param err plkit.Failure
---@return string
function figure.reason(err)
  return failure.context(err).headline or err.message
end

---@param trace plkit.Trace
---@return string[]
function figure.remarks(trace)
  if not trace.cut then return {} end
  local remarks = { ("Cut after %d judgements; --limit raises that."):format(trace.limit) }
  if trace.error then
    remarks[2] = "Past the cut, the program fails: " .. figure.reason(trace.error)
  elseif not trace.judgements[1].sketch then
    remarks[2] = "The run had not ended long after the cut; --steps lets it go on."
  end
  return remarks
end

---@param trace plkit.Trace
---@param max_depth integer?
---@return plkit.Figure
function figure.of(trace, max_depth)
  local n, all, drawn = new_notation(trace), {}, {}
  for _, j in ipairs(trace.judgements) do
    n:environment(j.scope) -- so that they are numbered as the run made them
  end
  for i, j in ipairs(trace.judgements) do
    local parent = drawn[j.parent]
    all[i] = {
      traced = j,
      rule = inference.rule(j),
      context = n:context(j),
      expr = n:expression(j.node),
      outcome = n:outcome(j),
      conditions = inference.conditions(n, j),
      premises = {},
      parent = parent,
      depth = parent and parent.depth + 1 or 1,
      size = 1,
      cut = j.cut
        or trace.cut and not j.after and not j.abandoned and inference.awaits_more(j)
        or nil,
    }
    drawn[j] = all[i]
    all[i].folded = all[i].depth == max_depth and #j.premises > 0 or nil
    if parent then table.insert(parent.premises, all[i]) end
  end
  for i = #all, 2, -1 do
    all[i].parent.size = all[i].parent.size + all[i].size
  end
  if trace.error and not trace.cut and trace.current then
    drawn[trace.current].stuck = figure.reason(trace.error)
  end
  return { trace = trace, all = all, legend = n:legend(true), remarks = figure.remarks(trace) }
end

---@param node plkit.Inference
---@return string rich
function figure.judgement(node)
  return ("%s ⊢ %s ⇒ %s"):format(node.context, node.expr, node.outcome)
end

---Breaks a judgement into lines, keeping the arrow with the outcome.
---@param node plkit.Inference
---@param columns integer
---@return string[] rich
function figure.judgement_lines(node, columns)
  local lines, outcome =
    rich.wrap(node.context .. " ⊢ " .. node.expr, columns), "⇒ " .. node.outcome
  if rich.width(lines[#lines]) + 1 + rich.width(outcome) <= columns then
    lines[#lines] = lines[#lines] .. " " .. outcome
    return lines
  end
  local rest = rich.wrap(outcome, columns)
  return table.move(rest, 1, #rest, #lines + 1, lines)
end

---@class plkit.Derivation
---@field rule string
---@field expr string
---@field value string? as pl.run would show it; nil if the judgement has no conclusion
---@field judgement string in the handout's notation
---@field conditions string[]
---@field premises plkit.Derivation[]
---@field stuck string? the reason, on the judgement where the program fails
---@field memo boolean? answered by a memo table
---@field abandoned boolean? by a jump or a throw
---@field resumed boolean? by a continuation
---@field cut boolean? premises are missing because of the limit; also set on the root
---@field folded integer? how many judgements above it `depth` left out
---@field legend {name: string, definition: string}[]? on the root
---@field error plkit.Failure? on the root

---@param self plkit.Figure
---@return plkit.Derivation
function figure.plain(self)
  local made = {}
  for _, node in ipairs(self.all) do
    local parent, j = made[node.parent], node.traced
    if not node.parent or parent and not parent.folded then
      made[node] = {
        rule = node.rule,
        expr = rich.plain(node.expr),
        value = j.text,
        judgement = rich.plain(figure.judgement(node)),
        conditions = {},
        premises = {},
        stuck = node.stuck,
        memo = j.remembered,
        abandoned = j.abandoned,
        resumed = j.resumed,
        cut = node.cut,
        folded = node.folded and node.size - 1,
      }
      for i, condition in ipairs(node.conditions) do
        made[node].conditions[i] = rich.plain(condition)
      end
      if parent then table.insert(parent.premises, made[node]) end
    end
  end
  local root, trace = made[self.all[1]], self.trace
  root.expr = printer.unparse(trace.language, trace.judgements[1].node, true)
  root.legend, root.error, root.cut = {}, trace.error, trace.cut
  for i, entry in ipairs(self.legend) do
    root.legend[i] = { name = rich.plain(entry.name), definition = rich.plain(entry.definition) }
  end
  return root
end

---@class plkit.Page
---@field depth integer levels in one part
---@field width number? the width of a part, in the units of `measure`
---@field measure fun(node: plkit.Inference): number, number its own width, and its label's
---@field unfold boolean? are folded premises drawn too?

local GAP, REFERENCE_WIDTH = 3, 4

---Makes premises into parts of their own, widest first, until the rest fit side by side.
---@param node plkit.Inference
---@param room number
---@param widths table<plkit.Inference, number>
---@param apart table<plkit.Inference, boolean>
---@return number width of what is left
local function fit_premises(node, room, widths, apart)
  local total, inline = -GAP, {}
  for i, premise in ipairs(node.premises) do
    total = total + GAP + (apart[premise] and REFERENCE_WIDTH or widths[premise])
    local worth_a_name = #premise.premises > 0 or widths[premise] > room / 2
    if not apart[premise] and worth_a_name then inline[#inline + 1] = i end
  end
  table.sort(inline, function(a, b)
    local left, right = widths[node.premises[a]], widths[node.premises[b]]
    return left > right or left == right and a < b
  end)
  for _, i in ipairs(inline) do
    if total <= room then break end
    apart[node.premises[i]], total = true, total - widths[node.premises[i]] + REFERENCE_WIDTH
  end
  return math.min(total, room)
end

---Splits a tree that is too deep or too wide into parts named D₁, D₂, …, as one does on paper.
---@param self plkit.Figure
---@param page plkit.Page
---@return plkit.Inference[] parts the root first
---@return table<plkit.Inference, string> names of the others
---@return table<plkit.Inference, number> widths
function figure.split(self, page)
  local apart, level, widths, visible = {}, {}, {}, {}
  for _, node in ipairs(self.all) do
    local parent = node.parent
    if not parent or level[parent] and (page.unfold or not parent.folded) then
      level[node], visible[#visible + 1] = parent and level[parent] + 1 or 1, node
      if level[node] >= page.depth and #node.premises > 0 then
        apart[node], level[node] = true, 1
      end
    end
  end
  for i = page.width and #visible or 0, 1, -1 do
    local node = visible[i]
    local own, label = page.measure(node)
    local shown = page.unfold or not node.folded
    widths[node] = label
      + math.max(own, shown and fit_premises(node, page.width - label, widths, apart) or 0)
  end
  local parts, names = { visible[1] }, {}
  for _, node in ipairs(visible) do
    if apart[node] then
      names[node], parts[#parts + 1] = rich.indexed("D", #parts), node
    end
  end
  return parts, names, widths
end

return figure
