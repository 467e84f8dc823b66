-- One rule while it is being worked out. Its metavariables are tokens, such as `#3#`, which get their
-- letters and numbers when it is finished.

local display = require("plkit.text.display")
local layouts_of = require("plkit.syntax.layout")
local printer = require("plkit.syntax.printer")
local rich = require("plkit.derive.rich")

local COLUMNS, TOKEN = 400, "#(%d+)#"

---@class plkit.Draft
---@field language plkit.Language
---@field path plkit.Path
---@field name string?
---@field items integer how many a list is drawn with
---@field has_literal boolean? does the form have a hole for a number or a token?
---@field premises string[] rich, as are the conditions
---@field conditions string[]
---@field letters string[] of each token
---@field known table<integer, string> what some tokens have turned out to be
local Draft = {}
Draft.__index = Draft

---@param letter string
---@return string token
function Draft:fresh(letter)
  table.insert(self.letters, letter)
  return ("#%d#"):format(#self.letters)
end

---@param token string
---@param text string rich, to stand wherever the token does
---@return boolean was it still a plain metavariable?
function Draft:refine(token, text)
  local id = tonumber(token:match("^" .. TOKEN .. "$"))
  if not id or self.known[id] then return false end
  self.known[id] = text
  return true
end

---Marks a value as one that a rule must not look into.
---@generic T
---@param value T
---@return T
function Draft:opaque(value)
  self.path.symbols[value] = true
  return value
end

---@param text string rich
function Draft:where(text)
  for _, other in ipairs(self.conditions) do
    if other == text then return end
  end
  table.insert(self.conditions, text)
end

---@param node plkit.Node
---@return string plain
function Draft:print(node)
  local text = printer.abridger(self.language, COLUMNS)(node)
  return (text:gsub("Id%((#%d+#)%)", "%1"):gsub("(%w)%%%-?%d+", "%1′"))
end

---@param form plkit.Form
---@param holes any[]
---@return string rich
function Draft:written(form, holes)
  local parts = {}
  layouts_of(self.language):put_form(parts, form, holes)
  for i, part in ipairs(parts) do
    parts[i] = part.node and self:print(part.node) or part.name or part
  end
  return rich.code(printer.join(parts))
end

---Replaces tokens. A metavariable is mathematics, even in the middle of code.
---@param text string
---@param replace fun(id: integer): string
---@return string
local function substitute(text, replace)
  local out = {}
  rich.each(text, function(style, content)
    for before, id in (content .. "#0#"):gmatch("(.-)" .. TOKEN) do
      out[#out + 1] = (style == "math" or before == "") and before or rich[style](before)
      out[#out + 1] = id ~= "0" and replace(tonumber(id)) or nil
    end
  end)
  return table.concat(out)
end

---Gives the metavariables their names. A letter that is used once needs no number.
---@param lines string[]
---@return string[]
function Draft:spell(lines)
  local used, names, counts = {}, {}, {}
  local function expand(id)
    used[id] = not self.known[id] or nil
    return self.known[id] and substitute(self.known[id], expand) or ("#%d#"):format(id)
  end
  for i, line in ipairs(lines) do
    lines[i] = substitute(line, expand)
  end
  for id, letter in ipairs(self.letters) do
    if used[id] then
      counts[letter] = (counts[letter] or 0) + 1
      names[id] = display.indexed(letter, counts[letter])
    end
  end
  for i, line in ipairs(lines) do
    lines[i] = substitute(line, function(id)
      local letter = self.letters[id]
      return counts[letter] == 1 and letter ~= "M" and letter or names[id]
    end)
  end
  return lines
end

---@param conclusion string rich
---@return plkit.Schema
function Draft:finish(conclusion)
  local lines, count = { conclusion, table.unpack(self.premises) }, #self.premises
  table.move(self.conditions, 1, #self.conditions, #lines + 1, lines)
  self:spell(lines)
  return {
    name = self.language.rule_names[self.name] or self.name,
    conclusion = lines[1],
    premises = { table.unpack(lines, 2, count + 1) },
    conditions = { table.unpack(lines, count + 2) },
  }
end

---@param language plkit.Language
---@param path plkit.Path
---@return plkit.Draft
return function(language, path)
  local self = { language = language, path = path, letters = {}, known = {}, items = 2 }
  self.premises, self.conditions = {}, {}
  return setmetatable(self, Draft)
end
