-- The one description of a form: how it is written, what it binds, and what it means.

local core = require("plkit.core")
local lpeg = require("lpeg")
local spelling = require("plkit.text.spelling")
local template = require("plkit.syntax.template")
local tree = require("plkit.tree")

local form = {}

---A named alternative of a rule. It has one of `passes`, `direct`, `action`, `eval` and `is_tree`.
---@class plkit.Form
---@field role "form"|"prefix"|"postfix"|"infix"|"remove"
---@field name string
---@field where string the file and line that define it
---@field pieces plkit.Piece[]
---@field meaning function|table|nil as it was given
---@field level number? of an operator: higher binds tighter
---@field right boolean? does it associate to the right?
---@field passes string? the rule of its one hole, whose node it only passes on
---@field kind string? the kind of node that it means, if that is just a constructor's
---@field direct string? the same, if that node keeps all that was written
---@field action function? from its holes to what it is sugar for
---@field picks plkit.Picks? if that action is from kit.pick
---@field picks_in_c boolean? can a parse do without calling that?
---@field like plkit.Form? whose meaning it was given
---@field check function? refuses some holes, before anything is built of them
---@field eval function? its own rule
---@field is_stated boolean? is it an expression whose rules are text?
---@field is_sugar boolean? is its action from a `sugar` line?
---@field owner plkit.Language? the built-in language whose text may be about it
---@field production plkit.Production? the line of a grammar in text that it comes from
---@field yields string? an operator's first token, where a form that needs that token comes first
---@field is_tree boolean? is it a tree of the language's own sort, such as a type?
---@field typing function? its typing rule
---@field well_formed function? the rule for when it is well formed, if it is no expression
---@field rule string? the name of its rule
---@field alias boolean? is it only another spelling, which generated programs leave out?
---@field binds plkit.Binder[]?
---@field numbers integer[]? the holes that its own rule gets as numbers

local KINDS = {}
for kind, constructor in pairs(core.ast) do
  KINDS[constructor] = kind
end

---@alias plkit.Picks {kind: string, [integer]: integer}

---@type table<function, plkit.Picks>
local PICKS = setmetatable({}, { __mode = "k" })

local OPERAND = { type = "hole", name = "expr" }

-- stylua: ignore
local MEANING = {
  means = "function", eval = "function", check = "function", type = "function", well_formed = "function",
  rule = "string", binds = "string", alias = "boolean",
}

-- Calling a form builds its node from its parts, so that one form can be sugar for another.
form.Form = {
  __call = function(self, ...)
    return tree.close(self.direct or self, { ... })
  end,
}

-- The meanings of a built-in language's forms that its text gives: by a rule, or by a `sugar` line.
form.STATED, form.SUGAR = {}, {}

---The meaning of a new syntax for a form. A tree goes by its form's name, so under another name the
---new syntax must be sugar for it.
---@param name string of the new form
---@param other plkit.Form
---@return function|table|nil
function form.meaning_for(name, other)
  if not other.is_tree or other.name == name then return other.meaning end
  return function(...)
    return other(...)
  end
end

---@param parts any[] templates, LPeg patterns, and results of kit.list, kit.token or kit.unless
---@return plkit.Piece[]? pieces
function form.to_pieces(parts)
  local pieces = {}
  for i = 1, parts.n or #parts do
    local part = parts[i]
    if type(part) == "string" then
      template.split(part, pieces)
    elseif lpeg.type(part) == "pattern" then
      pieces[#pieces + 1] = { type = "pattern", pattern = part }
    elseif template.is_piece(part) then
      pieces[#pieces + 1] = part
    else
      return nil
    end
  end
  return pieces
end

---@param constructor any
---@param positions integer[]
---@return function? action
---@return string? problem
function form.pick(constructor, positions)
  local kind = KINDS[constructor]
  if not kind then return nil, "kit.pick starts with a constructor from `ast`, such as ast.Val" end
  local wanted = #core.kinds[kind].signature
  if #positions ~= wanted then
    local format = "kit.pick needs a position for each argument of %s: %d, not %d"
    return nil, format:format(kind, wanted, #positions)
  end
  local function action(...)
    local parts, picked = { ... }, {}
    for i, position in ipairs(positions) do
      picked[i] = parts[position]
    end
    return constructor(table.unpack(picked, 1, #positions))
  end
  PICKS[action] = { kind = kind, table.unpack(positions) }
  return action
end

---Reads "1 in 3", or "1 in 3 4, 2 in 3".
---@param text string
---@param count integer? of the form's parts, if that is known
---@return plkit.Binder[]?
local function read_binds(text, count)
  local binders = {}
  for clause in (text .. ","):gmatch("([^,]*),") do
    local names, scope = clause:match("^%s*(%d+)%s+in%s+(%d[%d%s]*)$")
    if not names then return nil end
    for position in clause:gmatch("%d+") do
      if tonumber(position) < 1 or tonumber(position) > (count or math.huge) then return nil end
    end
    local binder = { names = tonumber(names), scope = {} }
    for position in scope:gmatch("%d+") do
      binder.scope[tonumber(position)] = true
    end
    binders[#binders + 1] = binder
  end
  return binders
end

---Does a constructor's node hold all that these holes can? It does not where a rule stands for
---anything but a node, as only that rule's forms know how that was written.
---@param signature string
---@param holes plkit.Piece[]
---@param operands integer
---@return boolean
local function keeps_everything(signature, holes, operands)
  if signature:find("p") then return false end
  for i, hole in ipairs(holes) do
    local letter = signature:sub(operands + i, operands + i)
    local item = hole.type == "list" and template.holes(hole.item)
    local rule = template.rule_of(item and item[1] or hole)
    local is_node = letter == "e" or letter:find("[EFDG]") and (item or rule == "expr")
    if rule and not is_node then return false end
  end
  return true
end

---@param self plkit.Form whose action is from kit.pick
---@param holes plkit.Piece[]
---@param operands integer
---@return string? problem
local function define_picks(self, holes, operands)
  local picks, picked = PICKS[self.action], {}
  for i, position in ipairs(picks) do
    picked[i] = position <= operands and OPERAND or holes[position - operands]
    if not picked[i] then
      local format = "has no hole %d, which its meaning gives to %s"
      return format:format(position, picks.kind)
    end
  end
  local signature = core.kinds[picks.kind].signature
  self.picks, self.picks_in_c = picks, not self.check and keeps_everything(signature, picked, 0)
  return nil
end

---@param holes plkit.Piece[]
---@param operands integer
---@return integer[]?
local function number_holes(holes, operands)
  local positions = {}
  for i, hole in ipairs(holes) do
    local inner = hole.type == "list" and template.holes(hole.item) or { hole }
    if #inner == 1 and inner[1].name == "number" then positions[#positions + 1] = operands + i end
  end
  return positions[1] and positions
end

---@param value any
---@return any
local function itself(value)
  return value
end

---@param meaning table
---@return string? problem
local function check_meaning(meaning)
  for key, value in pairs(meaning) do
    if not MEANING[key] then
      local near = spelling.suggestion(tostring(key), spelling.sorted_keys(MEANING))
      return ("has the unknown field `%s`%s"):format(key, near)
    end
    if type(value) ~= MEANING[key] then return ("needs a %s as `%s`"):format(MEANING[key], key) end
  end
  if meaning.means and meaning.eval then return "has both `means` and `eval`; choose one" end
  if KINDS[meaning.eval] then return "has a constructor as `eval`; that belongs in `means`" end
  if meaning.rule and not (meaning.means or meaning.eval) then
    return "names a `rule`, so it needs `means` or `eval`"
  end
  return nil
end

---Says what a form means.
---@param self plkit.Form
---@param meaning function|table|nil an action, or see docs/extending.md
---@return string? problem
function form.define(self, meaning)
  local holes, operands = template.holes(self.pieces), template.OPERANDS[self.role]
  if self.role == "remove" then return nil end
  if meaning == nil then
    if operands > 0 or holes and #holes ~= 1 then
      return "needs an action, such as a constructor, to say what it builds"
    end
    self.passes = holes and template.rule_of(holes[1])
    self.action = not self.passes and itself or nil
    return nil
  end

  if meaning == form.STATED then
    self.is_stated = true
    return nil
  end
  self.is_sugar = meaning == form.SUGAR or self.like and self.like.is_sugar or nil
  if meaning == form.SUGAR then
    function self.meaning(...)
      return self.owner:functions_of_text().sugar[self.name](...)
    end
    meaning = self.meaning
  end
  meaning = type(meaning) == "function" and { means = meaning } or meaning
  local problem = check_meaning(meaning)
  if problem then return problem end
  self.eval, self.rule, self.alias, self.check =
    meaning.eval, meaning.rule, meaning.alias, meaning.check
  self.typing, self.well_formed = meaning.type, meaning.well_formed
  self.is_tree = not (meaning.means or meaning.eval) or nil
  self.numbers = self.eval and holes and number_holes(holes, operands) or nil
  -- A plain pattern may capture any number of values, so a constructor after one is just an action.
  self.kind = holes and KINDS[meaning.means]
  if self.kind and not (self.rule or self.check) then
    local signature = core.kinds[self.kind].signature
    self.direct = keeps_everything(signature, holes, operands) and self.kind or nil
  end
  self.action = not self.direct and meaning.means or nil
  problem = holes and PICKS[self.action] and define_picks(self, holes, operands)
  if problem then return problem end
  self.binds = meaning.binds and read_binds(meaning.binds, holes and operands + #holes)
  if meaning.binds and not self.binds then
    return 'needs `binds` to be like "1 in 3": a part that holds names, and those that see them'
  end
  for _, binder in ipairs(self.binds or {}) do
    local hole = holes and holes[binder.names - operands]
    if binder.names <= operands or hole and (hole.name == "expr" or hole.name == "number") then
      return ("binds the names in part %d, which holds none"):format(binder.names)
    end
  end
  return nil
end

return form
