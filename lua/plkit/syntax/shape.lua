-- How a language's rules are to be laid out in one LPeg grammar, within LPeg's limits.

local lpeg = require("lpeg")
local template = require("plkit.syntax.template")

local shape_of = {}

-- LPeg 1.0 allows 250 rules in a grammar. A rule that is used just once need not be one of them.
local MAX_RULES, MAX_SHARED = 500, 240

-- With more rules than this, those that do not remember could nest LPeg's captures too deeply.
local FEW_RULES = 20

---@class plkit.GrammarShape
---@field count integer of rules
---@field has_open_patterns boolean does a plain LPeg pattern refer to a rule?
---@field remembers table<string, boolean> the rules that remember their results
---@field inlined table<string, boolean> those that are written out where they are used
---@field nullable table<string, boolean> those that may match nothing: see syntax/check.lua
---@field stops string[]|table<string, true> the first tokens of the operators that yield

---@param pattern userdata
---@param nullable table<string, boolean>? for each rule, whether that does
---@return boolean? empty does it match the empty text? nil if it refers to a rule that is not given
function shape_of.matches_nothing(pattern, nullable)
  local stand_ins = { pattern / 0 }
  for name, is_empty in pairs(nullable or {}) do
    stand_ins[name] = lpeg.P(is_empty)
  end
  local ran, matched = pcall(lpeg.match, nullable and stand_ins or stand_ins[1], "")
  if not ran then return nil end
  return matched ~= nil
end

---@param language plkit.Language
---@param shape plkit.GrammarShape
---@return table<string, integer> uses how many places use each rule
---@return table<string, string> users for a rule in a plain form's own hole, the rule of that form
local function count_uses(language, shape)
  local uses, users = { [language.start] = 1 }, {}
  local function count(piece)
    local used = template.rule_of(piece)
    if used then uses[used] = (uses[used] or 0) + 1 end
    if piece.type == "pattern" and shape_of.matches_nothing(piece.pattern) == nil then
      shape.has_open_patterns = true
    end
  end
  for name, rule in pairs(language.rules) do
    shape.count = shape.count + 1
    for _, form in ipairs(rule) do
      template.each(form.pieces, count)
      if form.yields and not shape.stops[form.yields] then
        shape.stops[form.yields], shape.stops[#shape.stops + 1] = true, form.yields
      end
      if form.role == "form" then
        for _, piece in ipairs(form.pieces) do
          if template.rule_of(piece) then users[piece.name] = name end
        end
      end
    end
  end
  return uses, users
end

---Rules that are used only by one another cannot all be written out.
---@param name string
---@param users table<string, string> of the rules that are used once
---@return boolean
local function is_in_ring(name, users)
  local user = users[name]
  for _ = 1, MAX_RULES do
    if not user or user == name then break end
    user = users[user]
  end
  return user == name
end

---@param rule plkit.Rule
---@return boolean
local function has_operators(rule)
  for _, form in ipairs(rule) do
    if form.role == "prefix" or form.role == "infix" then return true end
  end
  return false
end

---@param language plkit.Language
---@return plkit.GrammarShape
function shape_of.language(language)
  local shape = {
    count = 0,
    has_open_patterns = false,
    remembers = {},
    inlined = {},
    nullable = {},
    stops = {},
  }
  local uses, users = count_uses(language, shape)
  if shape.count > MAX_RULES then
    local format = "%s: a language may have %d rules, and this one has %d"
    error(format:format(language.where, MAX_RULES, shape.count), 0)
  end
  for name in pairs(users) do
    if uses[name] > 1 or shape.has_open_patterns then users[name] = nil end
  end
  local is_large, shared = shape.count > FEW_RULES, 0
  for name, rule in pairs(language.rules) do
    shape.remembers[name] = (uses[name] or 0) > 1 or shape.has_open_patterns or is_large
    shape.inlined[name] = is_large and users[name] ~= nil and not is_in_ring(name, users)
    if not shape.inlined[name] then shared = shared + 1 end
    if shape.has_open_patterns then shared = shared + 1 end
    if has_operators(rule) then shared = shared + 1 end
  end
  if shared > MAX_SHARED then
    local format =
      "%s: a language may have %d shared rules, and this one has %d; see docs/limits.md"
    error(format:format(language.where, MAX_SHARED, shared), 0)
  end
  return shape
end

return shape_of
