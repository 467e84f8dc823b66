-- Runs a program on the rule machine, and builds its judgements from the events.

local core = require("plkit.core")
local program = require("plkit.program")
local tree = require("plkit.tree")

---@class plkit.TracedJudgement
---@field id integer the machine's number, which a resumed copy shares
---@field node plkit.Node
---@field scope integer
---@field parent plkit.TracedJudgement?
---@field premises plkit.TracedJudgement[]
---@field position integer among its parent's premises
---@field handler plkit.TracedJudgement? the innermost Try that is waiting for its body
---@field before integer the store at its start: how many writes have been made
---@field after integer? and at its end, unless that is past the cut
---@field writes integer[] those that its own rule made
---@field sketch any of its value (see bindings/observe.h)
---@field text string? its value as it shows
---@field open boolean?
---@field abandoned boolean? by a jump or a throw
---@field leap plkit.Moment? the jump or throw that it made
---@field resumed boolean? a copy, which a continuation brought back
---@field caught any what was thrown to it
---@field remembered boolean? answered by a memo table
---@field recorded boolean? put into one
---@field cut boolean? open when the limit was reached

---@class plkit.Moment
---@field action "begin"|"finish"|"jump"|"throw"
---@field judgement plkit.TracedJudgement
---@field store integer
---@field sketch any what a jump or a throw carries
---@field target plkit.TracedJudgement?

---@class plkit.Trace
---@field language plkit.Language
---@field tree plkit.Node
---@field text string?
---@field limit integer
---@field nodes table<userdata, plkit.Node> by address
---@field judgements plkit.TracedJudgement[] each after its parent
---@field latest table<integer, plkit.TracedJudgement> by id
---@field current plkit.TracedJudgement? the innermost open one
---@field bindings table<integer, {outer: integer, name: string, sketch: any}> by scope
---@field writes {address: integer, sketch: any}[]
---@field moments plkit.Moment[]
---@field cut boolean?
---@field error plkit.Failure?

-- Past the cut the run goes on unreported, so that the open judgements still get their values.
-- Unless the user set a step limit, it gives up after this many steps.
local STEPS_AFTER_CUT = 1000000

---@param self plkit.Trace
---@param action string
---@return plkit.Moment
local function note(self, action)
  local moment = { action = action, judgement = self.current, store = #self.writes }
  self.moments[#self.moments + 1] = moment
  return moment
end

---@param self plkit.Trace
---@param id integer
---@param node plkit.Node
---@param scope integer
---@return boolean opened false if the limit is reached
local function open(self, id, node, scope)
  local parent = self.current
  if #self.judgements >= self.limit then
    self.cut, parent.cut = true, true
    return false
  end
  local j = { id = id, node = node, scope = scope, parent = parent, premises = {}, writes = {} }
  j.before, j.open, j.position = #self.writes, true, parent and #parent.premises + 1 or 1
  if parent then
    parent.premises[j.position] = j
    j.handler = parent.node.kind == "Try" and rawequal(node, parent.node[1]) and parent
      or parent.handler
  end
  self.judgements[#self.judgements + 1], self.latest[id], self.current = j, j, j
  return true
end

---@param self plkit.Trace
---@param survivor plkit.TracedJudgement
local function abandon_down_to(self, survivor)
  while self.current ~= survivor do
    self.current.abandoned, self.current.open = true, nil
    self.current = self.current.parent
  end
end

---One for each event of bindings/observe.h.
---@alias plkit.EventHandler fun(self: plkit.Trace, id: integer, scope: integer, node: userdata, sketch: any, text: string?)

local on = {}

---@type plkit.EventHandler
function on.begin(self, id, scope, node)
  if open(self, id, self.nodes[node], scope) then note(self, "begin") end
end

---@type plkit.EventHandler
function on.finish(self, id, _, _, sketch, text)
  local j = self.latest[id]
  if not (j and j.open) then return end
  abandon_down_to(self, j) -- past the cut, jumps are not reported
  j.sketch, j.text, j.open = sketch, text, nil
  if not self.cut then
    j.after = #self.writes
    note(self, "finish")
  end
  self.current = j.parent
end

---@type plkit.EventHandler
function on.bind(self, id, scope, node, sketch)
  local binder = self.nodes[node]
  self.bindings[id] = { outer = scope, name = binder and binder[1] or "return", sketch = sketch }
end

---@type plkit.EventHandler
function on.store(self, address, _, _, sketch)
  self.writes[#self.writes + 1] = { address = address, sketch = sketch }
  table.insert(self.current.writes, #self.writes)
end

---@type plkit.EventHandler
function on.remember(self)
  self.current.remembered = true
end

---@type plkit.EventHandler
function on.record(self)
  self.current.recorded = true
end

---@param self plkit.Trace
---@param action "jump"|"throw"
---@param id integer of its target
---@param sketch any
---@return plkit.Moment
local function leap(self, action, id, sketch)
  local moment = note(self, action)
  moment.sketch, moment.target, self.current.leap = sketch, self.latest[id], moment
  return moment
end

-- An escape finds its target still open. Otherwise the judgements that waited for the target have
-- ended since, and they are opened again as copies.
---@type plkit.EventHandler
function on.jump(self, id, _, _, sketch)
  local target, ended = leap(self, "jump", id, sketch).target, {}
  while not target.open do
    ended[#ended + 1], target = target, self.latest[target.parent.id]
  end
  abandon_down_to(self, target)
  for i = #ended, 1, -1 do
    if not open(self, ended[i].id, ended[i].node, ended[i].scope) then return end
    self.current.resumed = true
  end
end

---@type plkit.EventHandler
function on.catch(self, id, _, _, sketch)
  abandon_down_to(self, leap(self, "throw", id, sketch).target)
  self.current.caught = sketch
end

---@param language plkit.Language
---@param src plkit.Src
---@param opts plkit.DeriveOptions checked, and with its limit
---@return plkit.Trace
return function(language, src, opts)
  local root, text = program.load(language, src, opts.name)
  local self = { language = language, tree = root, text = text, limit = opts.limit }
  self.nodes, self.judgements, self.latest, self.bindings = {}, {}, {}, {}
  self.writes, self.moments = {}, {}
  tree.walk(root, function(node)
    self.nodes[core.address(node)] = node
  end)

  local value, err = program.evaluate(language, root, text, opts, false, function(kind, ...)
    on[kind](self, ...)
    return self.cut and (opts.steps or STEPS_AFTER_CUT) or nil
  end)
  -- These can strike in the middle of an event, so the trace may not be whole.
  local broken = err
    and (err.kind == "interrupted" or err.message:find("the system has no more memory"))
  if broken or #self.judgements == 0 then error(err) end
  local gave_up = self.cut and err and err.kind == "step limit" and not opts.steps
  self.error = not gave_up and err or nil
  self.judgements[1].text = value
  return self
end
