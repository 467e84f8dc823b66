-- Takes inherited rules and forms out of a definition.

local phrase = require("plkit.rules.phrase")
local phrase_reader = require("plkit.rules.reader")
local placement = require("plkit.rules.placement")
local spelling = require("plkit.text.spelling")

local removal = {}

local LEAVES = { n = true, b = true, x = true }

---Takes out the inherited rules of a name.
---@param self plkit.Definition
---@param name string
---@param number integer? of the only judgement that counts
---@return integer? at where the first of them was
function removal.take_out(self, name, number)
  local first
  for at = #self.rules, 1, -1 do
    local rule = self.rules[at]
    if rule.is_inherited and rule.name == name and (number or rule.judgement) == rule.judgement then
      table.remove(self.rules, at)
      first = at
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
    if is_its then table.remove(self.rules, at) end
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
---@param built_in table<string, any>
---@param forms plkit.Production[] gets those that go
local function remove(self, span, built_in, forms)
  local reader, names = phrase_reader.new(self.grammar, span), {}
  for name in pairs(built_in) do
    names[name] = true
  end
  for _, rule in ipairs(self.rules) do
    names[rule.name] = true
  end
  local leaves = self.inherits and {} or LEAVES
  for name in pairs(leaves) do
    names[name] = true
  end
  local sorted = spelling.sorted_keys(names)
  for _, item in ipairs(placement.read_forms(reader, { "," }, sorted)) do
    if item.production then
      self.removed[item.production], forms[#forms + 1] = true, item.production
    elseif not removal.take_out(self, item.name) and leaves[item.name] then
      remove_leaf(self, item.name)
    else
      self.dropped[item.name] = built_in[item.name] and span or nil
    end
  end
end

---@param self plkit.Definition
---@param lines plkit.Declaration[] that start with `remove`
---@param built_in table<string, any> the names of the rules that are not text
function removal.apply(self, lines, built_in)
  local forms = {}
  for _, span in ipairs(lines) do
    remove(self, span, built_in, forms)
  end
  for _, own in ipairs(forms) do
    drop_meaning(self, own)
  end
end

return removal
