-- Turns a language's rules into one LPeg grammar.
--
-- Alternatives are tried in order, as a handout lists them, and two of them may start alike. To
-- keep that linear, a rule that is used in more than one place remembers its result at each
-- position. Results wait in a table (bindings/recall.c) rather than among LPeg's captures, which
-- also frees the grammar from LPeg's limits on nested captures and on pending ones.

local core = require("plkit.core")
local failure = require("plkit.failure")
local lexicon = require("plkit.syntax.lexicon")
local lpeg = require("lpeg")
local template = require("plkit.syntax.template")

local Cmt, Cp, Ct, P, V = lpeg.Cmt, lpeg.Cp, lpeg.Ct, lpeg.P, lpeg.V

-- What builds the tree: see bindings/reading.h.
local reading = core.reading

local grammar = {}

local START, FINISH = P(true) / reading.start, P(true) / reading.finish

local SKIP = lexicon.SPACE ^ 0 * (V(" gap") * lexicon.SPACE ^ 0) ^ 0
local LABELS = { name = "a name", number = "a number" }

-- A rule's own name is for plain LPeg patterns, which get data and not the forms that made them.
local WRITTEN, PRIMARY = " written", " primary"

---Hears of each piece that fails to match: of a token's label, and of the form that it would go on.
---@alias plkit.Listener fun(at: integer, label: string?, form: plkit.Form?, piece: plkit.Piece?)

---@class plkit.GrammarCompiler
---@field language plkit.Language
---@field lexicon plkit.Lexicon
---@field expect plkit.Listener?
---@field rules table<string|integer, userdata> of the LPeg grammar
---@field inlined table<string, userdata>
---@field count integer of the rules that have been compiled
local Compiler = {}
Compiler.__index = Compiler

---@param pattern userdata
---@param label string?
---@param form plkit.Form?
---@param piece plkit.Piece?
---@return userdata pattern that tells the listener when it fails
function Compiler:watched(pattern, label, form, piece)
  local expect = self.expect
  if not expect then return pattern end
  return pattern + Cmt(true, function(_, at)
    expect(at, label, form, piece)
  end) * false
end

---A token with the blanks after it.
---@param pattern userdata
---@param label string|false what to report as expected if it fails
---@return userdata
function Compiler:terminal(pattern, label)
  return (label and self:watched(pattern, label) or pattern) * SKIP
end

---@param list plkit.Piece
---@param form plkit.Form
---@param label string|false|nil
---@return userdata
function Compiler:list(list, form, label)
  local stop = template.first_token(list.separator)
  local more = self:sequence(list.separator, form) * self:sequence(list.item, form, nil, stop)
  local least, pattern = list.least or list.min, self:sequence(list.item, form, label, stop)
  for _ = 2, least do
    pattern = pattern * more
  end
  local optional = list.max - math.max(least, 1)
  if optional == math.huge then
    pattern = pattern * more ^ 0
  elseif optional > 0 then
    pattern = pattern * more ^ -optional
  end
  if list.before then
    local items = least == 0 and pattern ^ -1 or pattern
    pattern = self:sequence(list.before, form, label) * items * self:sequence(list.after, form)
  end
  return Ct(list.min == 0 and pattern ^ -1 or pattern)
end

---@param form plkit.Form
---@return boolean
local function has_patterns(form)
  local found = false
  template.each(form.pieces, function(piece)
    found = found or piece.type == "pattern"
  end)
  return found
end

---LPeg tries the alternatives of one flat choice in turn, but passes over a group at one test.
---@param choice userdata
---@return userdata
local function grouped(choice)
  return choice * -P(false)
end

---@param digits string
---@return integer|string
local function to_integer(digits)
  return core.ast.Num(digits)[1]
end

---@param piece plkit.Piece
---@param form plkit.Form
---@param label string|false|nil replaces the piece's own label, unless nil
---@param stop string? the token that follows it
---@return userdata
function Compiler:piece(piece, form, label, stop)
  local words = self.lexicon
  if piece.type == "list" then return self:list(piece, form, label) end
  if piece.type == "unless" then return self:watched(-words.token(piece.text)) end
  if piece.type == "gap" then return self:terminal(lexicon.GAP, "a space") end
  if template.rule_of(piece) then
    local call = self:call(piece.name, stop)
    return has_patterns(form) and call / reading.node or call
  end
  local pattern, own = piece.pattern, piece.label or false
  if piece.type == "token" then
    pattern, own = words.token(piece.text), "`" .. piece.text .. "`"
  elseif piece.type == "hole" then
    pattern, own = words[piece.name], LABELS[piece.name]
    if piece.name == "number" and not form.direct then pattern = pattern / to_integer end
  end
  pattern = self:terminal(pattern, label == nil and own or label)
  return piece.optional and pattern ^ -1 or pattern
end

---@param pieces plkit.Piece[]
---@param form plkit.Form
---@param label string|false|nil for the first piece
---@param stop string? the token that follows the last
---@return userdata
function Compiler:sequence(pieces, form, label, stop)
  local pattern = P(true)
  for i, piece in ipairs(pieces) do
    if piece.type ~= "space" then
      local following = i == #pieces and stop or template.first_token(pieces, i + 1)
      local own = self:piece(piece, form, label, following)
      if self.expect and template.keyword_before(form, piece) then
        own = self:watched(own, nil, form, piece)
      end
      pattern, label = pattern * own, nil
    end
  end
  return pattern
end

---@param form plkit.Form
---@param label string
---@param is_operand boolean does its node go into a chain, and not among the captures?
---@param stop string?
---@return userdata
function Compiler:alternative(form, label, is_operand, stop)
  local pattern = self:sequence(form.pieces, form, label, stop)
  if form.passes and not is_operand then return pattern end
  local action_for = is_operand and reading.operand or reading.form
  return Cp() * pattern * Cp() / action_for(form, has_patterns(form))
end

---@param form plkit.Form an operator
---@param label string|false
---@return userdata link of a chain: see bindings/chain.h
function Compiler:link(form, label)
  local pattern = self:sequence(form.pieces, form, label)
  if form.role == "postfix" then
    return pattern * Cp() / reading.postfix(form, has_patterns(form))
  end
  if form.role == "prefix" then return Cp() * pattern / reading.prefix(form, has_patterns(form)) end
  if template.holes(form.pieces)[1] then pattern = Cp() * pattern end
  return pattern / reading.infix(form, has_patterns(form))
end

---A rule is `prefix* primary postfix*`, any number of times with infix operators in between.
---@param name string
---@param rule plkit.Rule
---@param stop string? a token that ends it, and so is no operator here
---@return userdata whole captures its node, or else is a chain that has yet to be finished
---@return boolean is_chain
function Compiler:rule(name, rule, stop)
  local labels = { prefix = rule.label, postfix = false, infix = "an operator" }
  local choices, is_chain = { form = P(false) }, false
  for _, form in ipairs(rule) do
    is_chain = is_chain or form.role ~= "form"
  end
  for _, form in ipairs(rule) do
    local role = form.role
    local pattern = role == "form" and self:alternative(form, rule.label, is_chain, stop)
      or stop and form.yields == stop and P(false)
      or self:link(form, labels[role])
    choices[role] = choices[role] and choices[role] + pattern or pattern
  end
  local primary, prefix, infix, more = choices.form, choices.prefix, choices.infix, choices.postfix
  if not is_chain then return primary, false end

  if prefix or infix then -- it is used twice, and so must be a rule of its own
    local key = name .. PRIMARY .. (stop or "")
    self.rules[key], primary = primary, V(key)
  end
  if infix then
    local step = infix * (prefix and prefix ^ 0 or true) * primary
    more = more and grouped(more) + step or step
  end
  local first = prefix and prefix ^ 1 * primary + primary or primary
  return START * first * (more and more ^ 0 or true), true
end

---Makes a rule remember its result at each position. LPeg refuses to repeat what it thinks can match
---nothing, so unless the rule can, each way through here takes a byte.
---@param whole userdata
---@param is_nullable boolean
---@param index integer
---@param count integer
---@return userdata
local function remembering(whole, is_nullable, index, count)
  local taken = is_nullable and 0 or 1
  local is_new, remember, forget, recall, fetch = reading.rule(index, count, taken)
  local attempt = Cmt(true, is_new) * (Cmt(Cp() * whole, remember) + Cmt(true, forget) * false)
  return Cp() * (attempt + Cmt(taken, recall)) / fetch
end

---@param name string
---@param stop string?
---@return userdata pattern that captures the rule's node
function Compiler:define(name, stop)
  local shape, index = self.language.shape, self.count
  self.count = index + 1
  local whole, is_chain = self:rule(name, self.language.rules[name], stop)
  if shape.remembers[name] or stop then
    return remembering(whole, shape.nullable[name], index, shape.count * (1 + #shape.stops))
  end
  return is_chain and whole * FINISH or whole
end

---In `val x = e; e`, the first e cannot be `e; e`. So where a hole is followed by the token of an
---operator that yields, it gets a variant of its rule without that operator.
---@param name string
---@param stop string? the token that follows
---@return userdata
function Compiler:call(name, stop)
  if self.language.shape.stops[stop] then
    local key = name .. WRITTEN .. stop
    if not self.rules[key] then
      self.rules[key] = true -- as its definition may call it
      self.rules[key] = self:define(name, stop)
    end
    return V(key)
  end
  if not self.language.shape.inlined[name] then return V(name .. WRITTEN) end
  self.inlined[name] = self.inlined[name] or self:define(name)
  return self.inlined[name]
end

---The pattern captures the tree, when syntax/builder.lua matches it.
---@param language plkit.Language
---@param start string
---@param expect plkit.Listener?
---@return userdata
function grammar.compile(language, start, expect)
  local words, shape, rules = lexicon.of(language), language.shape, {}
  local compiler = setmetatable({ language = language, lexicon = words }, Compiler)
  compiler.expect, compiler.rules, compiler.inlined, compiler.count = expect, rules, {}, 0

  rules[1] = SKIP * compiler:call(start) * compiler:terminal(P(-1), "the end")
  rules[" gap"] = words.gap
  for name in pairs(language.rules) do
    if not shape.inlined[name] then rules[name .. WRITTEN] = compiler:define(name) end
    if shape.has_open_patterns then rules[name] = V(name .. WRITTEN) / reading.node / core.meant end
  end

  -- Only a plain LPeg pattern can hide a mistake from syntax/check.lua.
  local compiled, result = pcall(P, rules)
  if compiled then return result end
  if type(result) ~= "string" or failure.from_lua(result) then error(result, 0) end
  local problem = result:gsub("rule '(%S+) ?%a*'", "rule `%1`")
  error(("%s: in an LPeg pattern: %s"):format(language.where, problem), 0)
end

return grammar
