-- Takes inherited rules and forms out of a definition.

local library = require("plkit.rules.library")
local phrase = require("plkit.rules.phrase")
local phrase_reader = require("plkit.rules.reader")
local placement = require("plkit.rules.placement")
local spelling = require("plkit.text.spelling")

local removal = {}

local LEAVES = { n = true, b = true, x = true }

---What a language calls its rules.
---@class plkit.RuleNames
---@field shown fun(name: string): string from plkit's name to the language's
---@field of fun(rule: plkit.StatedRule): string the same, where `types.prefix` counts too
---@field own fun(name: string): string and back
---@field in_lua table<string, plkit.Form[]> the forms whose rules are Lua's, by the language's names

---Takes out the inherited rules of a name.
---@param self plkit.Definition
---@param name string
---@param names plkit.RuleNames
---@param number integer? of the only judgement that counts
---@param spares_library boolean? as other trees may need those
---@return integer? at where the first of them was
function removal.take_out(self, name, names, number, spares_library)
  local first, gone = nil, {}
  for at = #self.rules, 1, -1 do
    local rule = self.rules[at]
    local is_seen = not rule.is_library or self.present[rule.head] and not spares_library
    local fits = rule.is_inherited and (number or rule.judgement) == rule.judgement
    if fits and is_seen and names.of(rule) == name then
      first, gone[#gone + 1] = at, table.remove(self.rules, at)
    end
  end
  for _, rule in ipairs(gone) do -- and so do those for other settings
    for at = rule.is_library and #self.rules or 0, 1, -1 do
      local other = self.rules[at]
      if
        other.is_library
        and other.name == rule.name
        and library.kind_of(other) == library.kind_of(rule)
      then
        table.remove(self.rules, at)
        first = math.min(first, at)
      end
    end
  end
  return first
end

---@param self plkit.Definition
---@param root plkit.Phrase
---@param own plkit.Production
---@return boolean
local function mentions(self, root, own)
  local found = false
  phrase.walk(root, function(inner)
    local used = inner.production
    found = found
      or used and used.constructor == own.constructor and self.sorts:within(own.sort)[used.sort]
  end)
  return found
end

---A form that other sugar stands for can no longer be written, but keeps its meaning.
---@param self plkit.Definition
---@param own plkit.Production
local function drop_meaning(self, own)
  for _, sugar in ipairs(self.sugar) do
    if not self.removed[sugar.pattern.production] and mentions(self, sugar.meaning, own) then
      return
    end
  end
  for at = #self.rules, 1, -1 do
    local conclusion, is_its = self.rules[at].conclusion, false
    for i, hole in ipairs(conclusion.production.holes) do
      is_its = is_its
        or hole.slot and hole.slot.role == "takes" and mentions(self, conclusion[i], own)
    end
    if is_its and not self.rules[at].is_library then table.remove(self.rules, at) end
  end
  for at = #self.sugar, 1, -1 do
    if mentions(self, self.sugar[at].pattern, own) then table.remove(self.sugar, at) end
  end
end

---The same for a form that is just `n`, `b` or `x`.
---@param self plkit.Definition
---@param sort string
local function remove_leaf(self, sort)
  local is_needed = false
  phrase.walk(self.sugar, function(sugar)
    phrase.walk(sugar.meaning or {}, function(inner)
      is_needed = is_needed or inner.sort == sort
    end)
  end)
  for at = is_needed and 0 or #self.rules, 1, -1 do
    local conclusion = self.rules[at].conclusion
    for i, hole in ipairs(conclusion.production.holes) do
      local is_subject = hole.slot and hole.slot.role == "takes" and hole.sort ~= sort
      if is_subject and conclusion[i].key and conclusion[i].sort == sort then
        table.remove(self.rules, at)
        break
      end
    end
  end
  self.removed[sort] = true
end

---`remove Add, x => e`
---@param self plkit.Definition
---@param span plkit.Declaration
---@param naming plkit.RuleNames
---@param forms plkit.Production[] gets those that go
local function remove(self, span, naming, forms)
  local reader, names = phrase_reader.new(self.grammar, span), {}
  for name in pairs(naming.in_lua) do
    names[name] = true
  end
  for _, rule in ipairs(self.rules) do
    if not rule.is_library or self.present[rule.head] then names[naming.of(rule)] = true end
  end
  local leaves = self.inherits and {} or LEAVES
  for name in pairs(leaves) do
    names[name] = true
  end
  local sorted = spelling.sorted_keys(names)
  for _, item in ipairs(placement.read_forms(reader, { "," }, sorted)) do
    if item.production then
      self.removed[item.production], forms[#forms + 1] = true, item.production
    elseif not removal.take_out(self, item.name, naming) and leaves[item.name] then
      remove_leaf(self, item.name)
    else
      self.dropped[item.name], self.last_removal = span, span
    end
  end
end

---@param self plkit.Definition
---@param lines plkit.Declaration[] that start with `remove`
---@param names plkit.RuleNames
function removal.apply(self, lines, names)
  local forms = {}
  for _, span in ipairs(lines) do
    remove(self, span, names, forms)
  end
  for _, own in ipairs(forms) do
    drop_meaning(self, own)
  end
end

return removal
