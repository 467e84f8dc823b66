-- The one tree of judgements that every format draws, and the plain tree that pl.derive gives.
-- Whoever proves a judgement states its rule, premises and conditions, so nothing from here on
-- knows what kind of judgement or of node it is.

local legend = require("plkit.derive.legend")
local rich = require("plkit.derive.rich")

local figure = {}

figure.RULE_COLUMNS = 30 -- a rule's name is shortened to these

---`context ⊢ subject relation outcome`, with its proof. The strings are rich text, but for `rule`,
---`value` and `stuck`.
---@class plkit.Judgement
---@field rule string
---@field context string?
---@field subject string
---@field relation string? a judgement such as Γ ⊢ τ has neither this nor an outcome
---@field outcome string?
---@field conditions string[]
---@field premises plkit.Judgement[]
---@field parent plkit.Judgement?
---@field node plkit.Node? whose source a page lights up for it
---@field value string? its outcome as the language shows it
---@field answers string[]|false|nil in a quiz, the ways to write its value or type alone, as rich
---text; false if it comes to none, and nil if it is not that kind of judgement
---@field stuck string? why it cannot be concluded
---@field abandoned boolean? by a jump or a throw
---@field leaps boolean? is it the one that jumps or throws?
---@field resumed boolean? by a continuation
---@field memo boolean? answered by a memo table
---@field cut boolean? are premises missing because of the limit?
---@field depth integer the root's is 1
---@field size integer of the subtree
---@field folded boolean? are its premises below the wanted depth? Only a page still has them.

---@class plkit.Figure
---@field all plkit.Judgement[] each after its parent, so the root is first
---@field program plkit.Program
---@field title string what it is, in a word or two
---@field is_typing boolean?
---@field whole string the root's subject, not shortened
---@field legend plkit.LegendEntry[]
---@field answer string? rich: a sentence that gives the answer, if the root does not show it as it is
---@field remarks string[] plain sentences about the whole
---@field gist (fun(name: string): string?)? a text that is the same for two names of one thing
---@field error plkit.Failure?
---@field output string?
---@field cut boolean?

---The judgements to draw. A page keeps those below `depth` too, since its reader can unfold them.
---@generic J: {parent: J?}
---@param judgements J[] each after its parent
---@param opts plkit.DeriveOptions
---@return J[]
function figure.shown(judgements, opts)
  if not opts.depth or opts.format == "html" or opts.format == "quiz" then return judgements end
  local shown, depths = {}, {}
  for _, j in ipairs(judgements) do
    depths[j] = j.parent and depths[j.parent] + 1 or 1
    if depths[j] <= opts.depth then shown[#shown + 1] = j end
  end
  return shown
end

---Links the stated judgements into a tree, and measures it.
---@generic J: {parent: J?}
---@param judgements J[] shown or not, each after its parent and after the premises before it
---@param stated table<J, plkit.Judgement> those that are shown
---@param max_depth integer?
---@param self table the figure's other fields
---@return plkit.Figure
function figure.new(judgements, stated, max_depth, self)
  local sizes = {}
  for i = #judgements, 1, -1 do
    local j = judgements[i]
    sizes[j] = (sizes[j] or 0) + 1
    if j.parent then sizes[j.parent] = (sizes[j.parent] or 0) + sizes[j] end
  end
  self.all = {}
  for _, j in ipairs(judgements) do
    local node, parent = stated[j], stated[j.parent]
    if node then
      node.parent, node.depth, node.size = parent, parent and parent.depth + 1 or 1, sizes[j]
      node.folded = node.depth == max_depth and node.size > 1 or nil
      if parent then table.insert(parent.premises, node) end
      self.all[#self.all + 1] = node
    end
  end
  return self
end

---@param node plkit.Judgement
---@return string rich
local function left_side(node)
  return node.context and node.context .. " ⊢ " .. node.subject or node.subject
end

---@param node plkit.Judgement
---@return string rich
function figure.judgement(node)
  if not node.relation then return left_side(node) end
  return ("%s %s %s"):format(left_side(node), node.relation, node.outcome)
end

---@param self plkit.Figure
---@return string[] rich all that its judgements say
function figure.texts(self)
  local texts = {}
  for _, node in ipairs(self.all) do
    texts[#texts + 1] = figure.judgement(node)
    table.move(node.conditions, 1, #node.conditions, #texts + 1, texts)
  end
  return texts
end

---Breaks a judgement into lines, keeping the relation with the outcome.
---@param node plkit.Judgement
---@param columns integer
---@return string[] rich
function figure.judgement_lines(node, columns)
  if not node.relation then return rich.wrap(left_side(node), columns) end
  local lines, outcome = rich.wrap(left_side(node), columns), node.relation .. " " .. node.outcome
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
---@field output string? on the root

---@param self plkit.Figure
---@return plkit.Derivation
function figure.plain(self)
  local made = {}
  for _, node in ipairs(self.all) do
    made[node] = {
      rule = node.rule,
      expr = rich.plain(node.subject),
      value = node.value,
      judgement = rich.plain(figure.judgement(node)),
      conditions = {},
      premises = {},
      stuck = node.stuck,
      memo = node.memo,
      abandoned = node.abandoned,
      resumed = node.resumed,
      cut = node.cut,
      folded = node.folded and node.size - 1,
    }
    for i, condition in ipairs(node.conditions) do
      made[node].conditions[i] = rich.plain(condition)
    end
    if node.parent then table.insert(made[node.parent].premises, made[node]) end
  end
  local root = made[self.all[1]]
  root.expr, root.legend, root.cut = self.whole, legend.plain(self.legend), self.cut
  root.error, root.output = self.error, self.output
  return root
end

---@class plkit.Page
---@field depth integer levels in one part
---@field width number? the width of a part, in the units of `measure`
---@field measure fun(node: plkit.Judgement): number, number its own width, and its label's

-- The room between two premises, and that of a name such as D₁ in place of one.
local GAP, REFERENCE_WIDTH = 3, 4
figure.GAP, figure.REFERENCE_WIDTH = GAP, REFERENCE_WIDTH

---Makes premises into parts of their own, widest first, until the rest fit side by side.
---@param node plkit.Judgement
---@param room number
---@param widths table<plkit.Judgement, number>
---@param apart table<plkit.Judgement, boolean>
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
---@return plkit.Judgement[] parts the root first
---@return table<plkit.Judgement, string> names of the others
---@return table<plkit.Judgement, number> widths
function figure.split(self, page)
  local apart, level, widths = {}, {}, {}
  for _, node in ipairs(self.all) do
    level[node] = node.parent and level[node.parent] + 1 or 1
    if level[node] >= page.depth and #node.premises > 0 then
      apart[node], level[node] = true, 1
    end
  end
  if page.width then
    for i = #self.all, 1, -1 do
      local node = self.all[i]
      local own, label = page.measure(node)
      widths[node] = label + math.max(own, fit_premises(node, page.width - label, widths, apart))
    end
  end
  local parts, names = { self.all[1] }, {}
  for _, node in ipairs(self.all) do
    if apart[node] then
      names[node], parts[#parts + 1] = rich.indexed("D", #parts), node
    end
  end
  return parts, names, widths
end

return figure
