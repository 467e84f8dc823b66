-- From a tree back to text, by running a language's templates in reverse. Nothing here makes sure
-- that the text reads back: syntax/writer.lua does.

local core = require("plkit.core")
local deep = require("plkit.deep")
local display = require("plkit.text.display")
local layouts_of = require("plkit.syntax.layout")
local lexicon = require("plkit.syntax.lexicon")

local printer = {}

---@class plkit.Style
---@field strict boolean? raise for what the language cannot write, rather than show its constructor
---@field bracketed table<plkit.Node, boolean>? nodes to put in brackets, though they seem to need none
---@field spaced boolean? put a space between any two tokens

local WORD_BYTES = {}
for byte in ("0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"):gmatch(".") do
  WORD_BYTES[byte:byte()] = true
end

---@param before string
---@param after string
---@return boolean
local function run_together(before, after)
  return WORD_BYTES[after:byte()]
    and WORD_BYTES[before:byte(-1)]
    and before:find("[A-Za-z_][A-Za-z0-9_]*$", -40) ~= nil
end

---Joins tokens, and keeps a word from running into what follows it.
---@param parts string[]
---@param spaced boolean?
---@return string
local function join(parts, spaced)
  local before = " "
  for i = 1, #parts do
    local after = parts[i]
    if before ~= " " and after ~= " " and (spaced or run_together(before, after)) then
      parts[i] = " " .. after
    end
    before = after
  end
  return table.concat(parts)
end
printer.join = join

---Prints a whole tree.
---@param language plkit.Language
---@param root plkit.Node
---@param style plkit.Style?
---@return string text
---@return string? rule that reads it
function printer.print(language, root, style)
  style = style or {}
  local layouts, name_pattern = layouts_of(language), lexicon.of(language).whole_name
  local slot, bracketed = layouts:root_slot(root, true), style.bracketed or {}
  local out = {}
  local function put(node, place, depth)
    local layout, concrete = layouts:layout(node, place, bracketed[node])
    if style.strict and not concrete then
      local there = layouts:choose(node) and " where it stands" or ""
      error(("%s has no syntax for this %s node%s"):format(language.name, node.kind, there), 0)
    end
    for i = 1, #layout do
      local item = layout[i]
      if type(item) == "string" then
        out[#out + 1] = item
      elseif item.node then
        deep(depth, put, item.node, item.slot, depth + 1)
      elseif not style.strict or name_pattern:match(item.name) then
        out[#out + 1] = item.name
      else
        error(("`%s` is not a name in %s"):format(display.excerpt(item.name, 40), language.name), 0)
      end
    end
  end
  put(root, slot, 1)
  return join(out, style.spaced), slot.rule
end

---Gives the text to put in place of an operand, at its n-th occurrence, or nil to print it.
---@alias plkit.Replacer fun(operand: plkit.Node, occurrence: integer): string?

---Returns a function that prints any part of a tree, cut to `columns`. It remembers what it has
---printed, so printing every node of a deep tree stays linear.
---@param language plkit.Language
---@param columns integer
---@return fun(node: plkit.Node, replace: plkit.Replacer?): string
function printer.abridger(language, columns)
  local layouts, known, is_cut = layouts_of(language), {}, {}
  local remembered
  local depth = 0

  local function text_of(node, slot, replace, met)
    local parts, length = layouts:layout(node, slot), 0
    for i, item in ipairs(parts) do
      if i == 2 and is_cut[parts[1]] then return parts[1] end -- as all along a chain
      if length > 4 * columns then
        parts[i] = ""
      elseif not item.node then
        parts[i] = display.clean(item.name or item)
      elseif not replace then
        parts[i] = remembered(item.node, item.slot)
      elseif not core.is_expression(item.node) then -- a field, say, with an operand inside
        parts[i] = text_of(item.node, item.slot, replace, met)
      else
        met[item.node] = (met[item.node] or 0) + 1
        local given = replace(item.node, met[item.node])
        parts[i] = given and display.clean(given) or remembered(item.node, item.slot)
      end
      length = length + #parts[i]
    end
    local whole = join(parts)
    local text = display.clip(whole, columns)
    is_cut[text] = text ~= whole or nil
    return text
  end

  -- A node has one text for each form and each way to bracket it.
  function remembered(node, slot)
    local form = layouts:choose(node, slot.rule)
    local wrappers = form and layouts:wrappers(node, form, slot)
    local way = wrappers and wrappers[1] and wrappers or form or layouts
    known[way] = known[way] or {}
    depth = depth + 1
    known[way][node] = known[way][node] or deep(depth, text_of, node, slot)
    depth = depth - 1
    return known[way][node]
  end

  return function(node, replace)
    local slot = layouts:root_slot(node)
    return replace and text_of(node, slot, replace, {}) or remembered(node, slot)
  end
end

return printer
