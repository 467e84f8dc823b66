-- Prints a tree so that it reads back as the same tree. Precedence tells where most brackets go,
-- but any grammar can be ambiguous in a way of its own, so the text is read back to make sure.

local core = require("plkit.core")
local display = require("plkit.text.display")
local failure = require("plkit.failure")
local printer = require("plkit.syntax.printer")
local reader = require("plkit.syntax.reader")
local tree = require("plkit.tree")

-- How often brackets go around just the operands that were misread, before they go around all.
local ATTEMPTS = 8

---Where `-` is an operator, a negative literal reads back as the negation of one.
---@param head plkit.Head
---@param parts any[]
---@param read plkit.Node
---@return boolean
local function is_negated_literal(head, parts, read)
  if head ~= "Num" or read.kind ~= "Neg" or read[1].kind ~= "Num" then return false end
  return tostring(parts[1]) == "-" .. read[1][1]
end

---Takes two nodes apart, as they were written if they have the same form, and otherwise as they run.
---@param given plkit.Node
---@param read plkit.Node
---@return any[]? parts of the first, or nil if their heads differ
---@return any[]? others those of the second
local function open_both(given, read)
  local head, parts = tree.open(given)
  local other, others = tree.open(read)
  if head == other then return parts, others end
  if not core.is_node(core.meant(given)) then return { core.meant(given) }, { core.meant(read) } end
  head, parts = tree.open(tree.meaning(given))
  other, others = tree.open(tree.meaning(read))
  if head == other then return parts, others end
  if is_negated_literal(head, parts, read) then return {}, {} end
  return nil
end

---@param root plkit.Node
---@param read plkit.Node
---@return plkit.Node? misread a node of `root` that `read` does not have in its place
local function first_difference(root, read)
  local pending = { { root, read, root } }
  while #pending > 0 do
    local given, got, owner = table.unpack(table.remove(pending))
    if core.is_node(given) and core.is_node(got) then
      owner, given, got = given, open_both(given, got)
      if not given then return owner end
    end
    if type(given) == "table" and type(got) == "table" and #given == #got then
      for i = #given, 1, -1 do
        pending[#pending + 1] = { given[i], got[i], owner }
      end
    elseif tostring(core.meant(given)) ~= tostring(core.meant(got)) then
      return owner
    end
  end
  return nil
end

---@param language plkit.Language
---@param root plkit.Node
---@param style plkit.Style
---@return string text
---@return plkit.Node? misread
local function attempt(language, root, style)
  local text, rule = printer.print(language, root, style)
  local ran, read = reader.read(language, text, rule)
  local is_fatal = not ran and (not failure.is(read) or failure.LIMITS[read.kind])
  if is_fatal then error(read, 0) end
  if not (ran and read) then return text, root end
  return text, not core.identical(root, read) and first_difference(root, read) or nil
end

---Raises if the language has no text for the tree.
---@param language plkit.Language
---@param root plkit.Node
---@return string
return function(language, root)
  local style = { strict = true, bracketed = {} }
  local function bracket(node)
    if node.depth > 1 then style.bracketed[node] = true end
  end
  local plain, misread = attempt(language, root, style)
  local text = plain
  for _ = 1, ATTEMPTS do
    if not misread then return text end
    tree.each_kid(select(2, tree.open(misread)), bracket)
    text, misread = attempt(language, root, style)
  end

  local compound, every = {}, {}
  tree.walk(root, function(node, parent)
    compound[node], every[node] = parent and node.depth > 1, parent ~= nil
  end)
  for _, resort in ipairs {
    { spaced = true },
    { bracketed = compound },
    { bracketed = every },
    { bracketed = every, spaced = true },
  } do
    if not misread then return text end
    resort.strict = true
    text, misread = attempt(language, root, resort)
  end
  if not misread then return text end
  local format = "%s has no text for this tree: `%s` would not read back as it"
  error(format:format(language.name, display.excerpt(plain, 60)), 0)
end
