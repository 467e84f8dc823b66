-- Runs a program on the rule machine, and builds its judgements from the events.
--
-- Sugar with a rule of its own hides what it means. The judgements on that are kept, as jumps may
-- go to them, but they are nobody's premises: their own premises belong to the sugar. A function
-- that such sugar makes is not hidden where something else calls it, as that call needs its body.

local books = require("plkit.rules.books")
local core = require("plkit.core")
local evaluate = require("plkit.semantics.evaluate")
local failure = require("plkit.failure")
local fresh = require("plkit.syntax.fresh")
local instances = require("plkit.semantics.instances")
local lexicon = require("plkit.syntax.lexicon")
local tree = require("plkit.tree")

---A side condition: see machine_where in core/rules/machine.h. Its items are sketches of values.
---@class plkit.Condition
---@field text string
---@field name string?
---@field scope integer?
---@field store integer?
---@field is_output boolean?
---@field [integer] any

---@class plkit.TracedJudgement
---@field id integer the machine's number, which a resumed copy shares
---@field node plkit.Node what it evaluates; for another relation, that of the rule which asked
---@field hides plkit.Node? the sugar with a rule that it is about
---@field claim {text: string, [integer]: any}? that other relation, and sketches of its subjects
---@field scope integer
---@field rule string
---@field conditions plkit.Condition[]
---@field caller plkit.TracedJudgement? the one that was open when it began
---@field shown plkit.TracedJudgement itself, or the one that stands for it if it is hidden
---@field parent plkit.TracedJudgement? the one whose premise it is
---@field premises plkit.TracedJudgement[]
---@field position integer among its parent's premises
---@field place integer? among the kids of its parent's node, if it is known to be one
---@field kids plkit.Node[]? of its own node, once a premise has been sought among those
---@field last_place integer? of its latest premise that is one
---@field is_in_lua boolean? is its form one with no meaning but its rule?
---@field handler plkit.Handler? the innermost one in force
---@field handles plkit.Handler? the one for its next premise
---@field before integer the store at its start: how many writes have been made
---@field after integer? and at its end, unless that is past the cut
---@field sketch any of its value (see bindings/observe.h)
---@field text string? its value as it shows
---@field open boolean?
---@field abandoned boolean? by a jump or a throw
---@field leaps boolean? did it make that jump or throw?
---@field resumed boolean? a copy, which a continuation brought back
---@field is_revisited boolean? has a continuation come back into it, so that it keeps all its premises?
---@field remembered boolean? answered by a memo table
---@field cut boolean? are premises missing because of the limit?
---@field stated plkit.RuleJudgement? if text declares it: see semantics/instances.lua

---@class plkit.Handler
---@field node plkit.Node
---@field outer plkit.Handler?

---@class plkit.Moment
---@field action "begin"|"finish"|"jump"|"throw"|"emit"
---@field judgement plkit.TracedJudgement
---@field store integer
---@field sketch any what a jump or a throw carries, or what is emitted
---@field target plkit.TracedJudgement?

---@class plkit.Trace: plkit.Program
---@field typer plkit.Typer? if it is of a check of types, which has `stuck` and `inferred`: see derive/typing.lua
---@field limit integer
---@field judgements plkit.TracedJudgement[] those that are shown, each after its parent
---@field latest table<integer, plkit.TracedJudgement> by id
---@field current plkit.TracedJudgement? the innermost open one
---@field bindings table<integer, {outer: integer, name: string, sketch: any}> by scope
---@field functions plkit.Node[]? the definitions in Λ, if there is a Λ
---@field writes {address: integer, sketch: any}[]
---@field moments plkit.Moment[]
---@field maker table<plkit.Node|string, plkit.Node> the sugar with a rule that made a node or a name
---@field exposed table<plkit.Node, boolean> the sugar whose function has been called in sight
---@field semantics plkit.Terms the rules in text
---@field maps table<integer, plkit.Term[]> by number: the map that each comes from, any key, and any value
---@field events integer
---@field most_events integer
---@field cut boolean?
---@field error plkit.Failure?
---@field output string?

-- Past the cut the run goes on unreported, so that the open judgements still get their values.
-- Unless the user set a step limit, it gives up after this many steps.
local STEPS_AFTER_CUT = 1000000

-- A loop may be all hidden, or all in one rule, so other events count toward the limit too.
local EVENTS_PER_JUDGEMENT, SPARE_EVENTS = 40, 10000

local QUOTED_BYTES = 200 -- of each piece of output

---Hides the nodes that the sugar's action made. They are the ones that have its place.
---@param self plkit.Trace
---@param sugar plkit.Node
local function hide_meaning(self, sugar)
  local _, holes, meaning = core.written(sugar)
  local from, to = core.span(sugar)
  local pending, is_hole = {}, {}
  tree.each_kid(holes, function(hole)
    is_hole[hole] = true
  end)
  local function hide(node)
    local own_from, own_to = core.span(node)
    if self.maker[node] or is_hole[node] or own_from ~= from or own_to ~= to then return end
    self.maker[node], pending[#pending + 1] = sugar, node
  end
  hide(meaning)
  while #pending > 0 do
    local node = table.remove(pending)
    local head, parts = tree.open(node)
    for _, binder in ipairs(tree.binders(head)) do
      for _, name in ipairs(tree.names(parts[binder.names])) do
        self.maker[name] = fresh.is(name) and sugar or nil
      end
    end
    tree.each_kid(parts, hide)
    tree.each_kid({ (select(3, core.written(node))) }, hide)
  end
end

---Names a judgement's rule, which may yet state another name.
---@param self plkit.Trace
---@param j plkit.TracedJudgement
---@param node plkit.Node
local function enter_rule(self, j, node)
  local form, _, meaning = core.written(node)
  if meaning and not form.rule then return enter_rule(self, j, meaning) end
  j.rule = form and (form.rule or form.name) or node.kind == "Prim" and node[1].name or node.kind
  j.is_in_lua = form and not meaning
  if meaning then
    j.hides = node
    hide_meaning(self, node)
  end
end

---@param self plkit.Trace
---@param action string
---@return plkit.Moment
local function note(self, action)
  local moment = { action = action, judgement = self.current.shown, store = #self.writes }
  self.moments[#self.moments + 1] = moment
  return moment
end

---@param self plkit.Trace
local function cut(self)
  self.cut = true
  if self.current then self.current.shown.cut = true end
end

---Makes `j` the innermost open judgement, unless the limit is reached.
---@param self plkit.Trace
---@param j plkit.TracedJudgement
---@return boolean shown
local function open(self, j)
  local caller, maker = self.current, not j.claim and self.maker[j.node]
  local hidden = maker and caller and rawequal(caller.shown.hides, maker)
  if maker and not hidden then self.exposed[maker] = true end
  if not hidden and #self.judgements >= self.limit then
    cut(self)
    return false
  end
  j.caller, j.shown, j.open = caller, hidden and caller.shown or j, true
  j.premises, j.conditions, j.before = {}, {}, #self.writes
  if caller then
    j.handler, caller.handles = caller.handles or j.handler or caller.handler, nil
  end
  self.latest[j.id], self.current = j, j
  if hidden then return false end
  j.parent = caller and caller.shown
  j.position = j.parent and #j.parent.premises + 1 or 1
  if j.parent ~= caller then j.place = nil end -- that was its place in a hidden node
  if j.parent then j.parent.premises[j.position] = j end
  self.judgements[#self.judgements + 1] = j
  return true
end

---@param self plkit.Trace
---@param survivor plkit.TracedJudgement
local function abandon_down_to(self, survivor)
  while self.current ~= survivor do
    self.current.abandoned, self.current.open = true, nil
    self.current = self.current.caller
  end
end

---Ends the judgement that an event is about, if it is open.
---@param self plkit.Trace
---@param event table
---@param sketch any of what it gives; nil if it fails
---@return plkit.TracedJudgement?
local function close(self, event, sketch)
  local j = self.latest[event.id]
  if not (j and j.open) then return nil end
  abandon_down_to(self, j) -- past the cut, jumps are not reported
  j.sketch, j.open = sketch, nil
  if sketch and not self.cut and j.shown == j then
    j.after = #self.writes
    note(self, "finish")
  end
  self.current = j.caller
  return j
end

---One for each event of bindings/observe.h.
---@type table<string, fun(self: plkit.Trace, event: table)>
local on = { cut = cut }

for kind, hear in pairs(instances.hears(open, note, close)) do
  on[kind] = hear
end

-- Past the cut, the judgements that are open still hear how they end.
local ENDINGS = { finish = true, cut = true, proved = true, fail = true, tell = true }

function on.define(self, event)
  self.functions = event.node[1]
end

---@param parent plkit.TracedJudgement
---@param node plkit.Node of its next premise
---@return integer? place the first after those of its earlier premises
local function place_among_kids(parent, node)
  if not parent.node or parent.claim or parent.is_in_lua then return nil end
  parent.kids = parent.kids or core.kids(parent.node)
  for place = (parent.last_place or 0) + 1, #parent.kids do
    local kid = parent.kids[place]
    if kid.kind == "Field" then kid = core.kids(kid)[1] end
    if rawequal(kid, node) then
      parent.last_place = place
      return place
    end
  end
  return nil
end

function on.begin(self, event)
  local j = { id = event.id, node = event.node, scope = event.scope }
  j.place = self.current and place_among_kids(self.current, j.node)
  enter_rule(self, j, j.node)
  if open(self, j) then note(self, "begin") end
end

function on.claim(self, event)
  local j = { id = event.id, node = self.current.node, scope = event.scope, claim = event }
  j.rule = event.text
  if open(self, j) then note(self, "begin") end
end

function on.name(self, event)
  self.current.rule = event.text
end

function on.where(self, event)
  event.store = #self.writes
  table.insert(self.current.conditions, event)
end

function on.handle(self)
  local j = self.current
  local is_try = j and j.shown == j and j.node and j.node.kind == "Try"
  if is_try then j.handles = { node = j.node[2], outer = j.handler } end
end

function on.remember(self)
  self.current.remembered, self.current.rule = true, "Memo"
end

function on.finish(self, event)
  local j = close(self, event, event[1])
  if j then j.text = event.shown end
end

function on.bind(self, event)
  self.bindings[event.id] = { outer = event.scope, name = event.name, sketch = event[1] }
end

function on.store(self, event)
  self.writes[#self.writes + 1] = { address = event.id, sketch = event[1] }
end

---@param self plkit.Trace
---@param action "jump"|"throw"
---@param event table
---@return plkit.TracedJudgement target
local function leap(self, action, event)
  local target = self.latest[event.id]
  if self.current.shown ~= target.shown or self.current.shown == self.current then
    local moment = note(self, action)
    moment.sketch, moment.target = event[1], target.shown
  end
  self.current.leaps = true
  return target
end

-- An escape finds its target still open. Otherwise the judgements that waited for the target have
-- ended since, and they are opened again as copies.
function on.jump(self, event)
  local target, ended = leap(self, "jump", event), {}
  while not target.open do
    ended[#ended + 1], target = target, self.latest[target.caller.id]
  end
  abandon_down_to(self, target)
  target.is_revisited = target.is_revisited or ended[1] ~= nil
  for i = #ended, 1, -1 do
    local copy = { resumed = true, is_revisited = true }
    for _, key in ipairs {
      "id",
      "node",
      "claim",
      "stated",
      "inputs",
      "scope",
      "rule",
      "hides",
      "place",
      "is_in_lua",
      "handler",
    } do
      copy[key] = ended[i][key]
    end
    if self.current then self.current.last_place = copy.place end
    open(self, copy)
    if self.cut then return end
  end
end

function on.catch(self, event)
  abandon_down_to(self, leap(self, "throw", event))
  table.insert(self.current.conditions, { event[1], text = "caught $1", store = #self.writes })
end

---Collects the output, and makes each piece a side condition of the judgement that emitted it.
---@param self plkit.Trace
---@param opts plkit.DeriveOptions
---@param pieces string[]
---@return fun(text: string)
local function output_noter(self, opts, pieces)
  return function(text)
    if opts.output then
      opts.output(text)
    else
      pieces[#pieces + 1] = text
    end
    if self.cut then return end
    local shown = lexicon.quote(text:sub(1, QUOTED_BYTES)) .. (#text > QUOTED_BYTES and "…" or "")
    table.insert(self.current.shown.conditions, { shown, text = "emits $1", is_output = true })
    note(self, "emit").sketch = shown
    self.events = self.events + 1
    if self.events > self.most_events then cut(self) end
  end
end

---@param program plkit.Program
---@param opts plkit.DeriveOptions checked, and with its limit
---@return plkit.Trace
return function(program, opts)
  local self = { language = program.language, tree = program.tree, text = program.text }
  self.prelude, self.limit, self.events = program.prelude, opts.limit, 0
  local limit = math.min(opts.limit, 1 << 40) -- so that the product cannot overflow
  self.most_events = limit * EVENTS_PER_JUDGEMENT + SPARE_EVENTS
  self.judgements, self.latest, self.bindings, self.writes = {}, {}, {}, {}
  self.moments, self.maker, self.exposed = {}, {}, {}
  local _, _, assigns = core.needs(program.tree)
  self.semantics, self.maps = program.semantics or books.terms(program.language, assigns), {}
  program = setmetatable({ semantics = self.semantics }, { __index = program })

  local pieces = {}
  local run_options = setmetatable(
    { output = output_noter(self, opts, pieces) },
    { __index = opts }
  )
  local value, err = evaluate(program, run_options, false, function(kind, event)
    self.events = self.events + 1
    if not self.cut and self.events > self.most_events then cut(self) end
    if not self.cut or ENDINGS[kind] then on[kind](self, event) end
    return self.cut and (opts.steps or STEPS_AFTER_CUT) or nil
  end)
  -- A fatal failure can strike in the middle of an event, so the trace may not be whole.
  if err and failure.is_fatal(err) or #self.judgements == 0 then error(err) end
  instances.prune(self)
  local gave_up = self.cut and err and err.kind == "step limit" and not opts.steps
  self.error = not gave_up and err or nil
  self.judgements[1].text, self.output = value, pieces[1] and table.concat(pieces)
  return self
end
