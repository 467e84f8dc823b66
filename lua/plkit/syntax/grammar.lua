-- Turns a language's rules into one LPeg grammar.
--
-- Alternatives are tried in order, as a handout lists them, and two of them may start alike. To
-- keep that linear, a rule that is used in more than one place remembers its result at each
-- position. Results wait in that table rather than among LPeg's captures, which also frees the
-- grammar from LPeg's limits on nested captures and on pending ones.

local core = require("plkit.core")
local lexicon = require("plkit.syntax.lexicon")
local lpeg = require("lpeg")
local template = require("plkit.syntax.template")

local Carg, Cc, Cmt, Cp, Ct, P, V = lpeg.Carg, lpeg.Cc, lpeg.Cmt, lpeg.Cp, lpeg.Ct, lpeg.P, lpeg.V

local grammar = {}

---What the grammar calls while it matches: see syntax/builder.lua.
---@class plkit.Builder
---@field act fun(form: plkit.Form, from: integer, values: any[], to: integer): any
---@field fold fun(from: integer, first: any, chain: any[]?): any
---@field memo fun(rule: integer, rules: integer): function, function, function, function

-- In a chain of operators, this stands where an operator's form would.
local OPERAND = { role = "operand" }

local SKIP = lexicon.SPACE ^ 0 * (V(" gap") * lexicon.SPACE ^ 0) ^ 0
local LABELS = { name = "a name", number = "a number" }

---@class plkit.GrammarCompiler
---@field language plkit.Language
---@field lexicon plkit.Lexicon
---@field builder plkit.Builder
---@field expect fun(at: integer, label: string)?
---@field uses table<string, integer>
local Compiler = {}
Compiler.__index = Compiler

---A token with the blanks after it.
---@param pattern userdata
---@param label string|false what to report as expected if it fails
---@return userdata
function Compiler:terminal(pattern, label)
  local expect = self.expect
  if expect and label then
    pattern = pattern + Cmt(true, function(_, at)
      expect(at, label)
    end) * false
  end
  return pattern * SKIP
end

---@param list plkit.Piece
---@param form plkit.Form
---@param label string|false|nil
---@return userdata
function Compiler:list(list, form, label)
  local more = self:sequence(list.separator, form) * self:sequence(list.item, form)
  local pattern = self:sequence(list.item, form, label)
  for _ = 2, list.min do
    pattern = pattern * more
  end
  local optional = list.max - math.max(list.min, 1)
  if optional > 0 then pattern = pattern * more ^ (optional < math.huge and -optional or 0) end
  return Ct(list.min == 0 and pattern ^ -1 or pattern)
end

---@param digits string
---@return integer|string
local function to_integer(digits)
  return core.ast.Num(digits)[1]
end

---@param piece plkit.Piece
---@param form plkit.Form
---@param label string|false|nil replaces the piece's own label, unless nil
---@return userdata
function Compiler:piece(piece, form, label)
  local words = self.lexicon
  if piece.type == "list" then return self:list(piece, form, label) end
  if piece.type == "unless" then return -words.token(piece.text) end
  if template.rule_of(piece) then
    return V(self.uses[piece.name] > 1 and piece.name or piece.name .. " once")
  end
  local pattern, own = piece.pattern, piece.label or false
  if piece.type == "token" then
    pattern, own = words.token(piece.text), "`" .. piece.text .. "`"
  elseif piece.type == "hole" then
    pattern, own = words[piece.name], LABELS[piece.name]
    if piece.name == "number" and not form.kind then pattern = pattern / to_integer end
  end
  return self:terminal(pattern, label == nil and own or label)
end

---@param pieces plkit.Piece[]
---@param form plkit.Form
---@param label string|false|nil for the first piece
---@return userdata
function Compiler:sequence(pieces, form, label)
  local pattern = P(true)
  for _, piece in ipairs(pieces) do
    if piece.type ~= "space" then
      pattern, label = pattern * self:piece(piece, form, label), nil
    end
  end
  return pattern
end

---@param form plkit.Form
---@param label string
---@return userdata
function Compiler:alternative(form, label)
  local pattern = self:sequence(form.pieces, form, label)
  if form.kind then return Carg(1) * Cp() * pattern * Cp() / core.placed[form.kind] end
  if form.action then return Cc(form) * Cp() * Ct(pattern) * Cp() / self.builder.act end
  return pattern
end

---@param form plkit.Form
---@param label string|false
---@return userdata link see builder.fold
function Compiler:link(form, label)
  local pattern = self:sequence(form.pieces, form, label)
  if form.role ~= "postfix" then return Cc(form) * Cp() * pattern end
  if not form.kind then return Cc(form) * Ct(pattern) * Cp() end
  return Cc(form) * pattern * Cp()
end

---A rule is `prefix* primary postfix*`, any number of times with infix operators in between.
---@param name string
---@param rule plkit.Rule
---@return userdata primary
---@return userdata whole captures the arguments of builder.fold
function Compiler:rule(name, rule)
  local labels = { prefix = rule.label, postfix = false, infix = "an operator" }
  local choices = { form = P(false) }
  for _, form in ipairs(rule) do
    local role = form.role
    local pattern = role == "form" and self:alternative(form, rule.label)
      or self:link(form, labels[role])
    choices[role] = choices[role] and choices[role] + pattern or pattern
  end

  local primary = V(name .. " primary")
  local operand, more = Cc(OPERAND) * Cp() * primary * Cp(), choices.postfix
  if choices.infix then
    local step = choices.infix * (choices.prefix and choices.prefix ^ 0 or true) * operand
    more = more and more + step or step
  end
  local whole = primary * (more and Ct(more ^ 1) ^ -1 or true)
  if choices.prefix then
    whole = Cc(false) * Ct(choices.prefix ^ 1 * operand * (more and more ^ 0 or true)) + whole
  end
  return choices.form, Cp() * whole
end

---@param language plkit.Language
---@return table<string, integer> uses how many places use each rule
local function count_uses(language)
  local uses = { [language.start] = 1 }
  for _, rule in pairs(language.rules) do
    for _, form in ipairs(rule) do
      template.each(form.pieces, function(piece)
        if template.rule_of(piece) then uses[piece.name] = (uses[piece.name] or 0) + 1 end
      end)
    end
  end
  return uses
end

---The pattern takes the text's origin as its extra argument, and captures the tree.
---@param language plkit.Language
---@param builder plkit.Builder
---@param expect fun(at: integer, label: string)? hears of each token that fails to match
---@return userdata
function grammar.compile(language, builder, expect)
  local words = lexicon.of(language)
  local compiler = setmetatable({
    language = language,
    lexicon = words,
    builder = builder,
    expect = expect,
    uses = count_uses(language),
  }, Compiler)

  local start = compiler:piece({ type = "hole", name = language.start }, {})
  local rules = { SKIP * start * compiler:terminal(P(-1), "the end"), [" gap"] = words.gap }
  local count, index = 0, 0
  for _ in pairs(language.rules) do
    count = count + 1
  end
  for name, rule in pairs(language.rules) do
    local primary, whole = compiler:rule(name, rule)
    local is_new, remember, recall, fetch = builder.memo(index, count)
    local attempt = Cmt(true, is_new) * Cmt(V(name .. " whole") + Cp(), remember)
    rules[name .. " primary"], rules[name .. " whole"] = primary, whole
    rules[name .. " once"] = V(name .. " whole") / builder.fold
    rules[name] = Cp() * (attempt + Cmt(true, recall)) / fetch
    index = index + 1
  end
  return P(rules)
end

return grammar
