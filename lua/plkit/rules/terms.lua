-- Terms in Lua, as bindings/export.h has them: from a program's nodes, and back to nodes.

local core = require("plkit.core")
local deep = require("plkit.deep")
local inherited = require("plkit.rules.inherited")
local template = require("plkit.syntax.template")
local tree = require("plkit.tree")

local CLASSES = core.numbering.classes

---@alias plkit.Term integer|boolean|table

---@class plkit.Terms
---@field book plkit.Rulebook
---@field whole plkit.Definition of which the book has the rules that are in force
---@field is_idle boolean? do the built-in rules run all programs, so that the VM can?
---@field runnable plkit.Runnable?
---@field classes plkit.Classes
---@field sorts plkit.Sorts
---@field forms table<plkit.Production, plkit.Form> those of the grammar in text
---@field names table<string, plkit.Form> for each name space but x, the form of such a name as a term
---@field text_sorts table<string, boolean> those whose grammar is not one in Lua
---@field keywords table<string, true> that only the text reserves
---@field hidden table<integer, table>? see print.hidden_classes
local Terms = {}
Terms.__index = Terms

---Where a form's node keeps a production's i-th hole: an operator's operands come first.
---@param form plkit.Form
---@param i integer
---@param count integer of the holes
---@return integer
function Terms.position(form, i, count)
  local operands = template.OPERANDS[form.role]
  if form.role == "form" or form.role == "postfix" or form.role == "infix" and i == 1 then
    return i
  end
  return i == count and operands or i + 1
end

---@param part any a node's part
---@param sort string
---@return plkit.Term
function Terms:of_part(part, sort)
  if core.is_node(part) and self.sorts:only(sort, "boolean") then return part.kind == "True" end
  if core.is_node(part) then return { node = part } end
  if type(part) == "table" then
    local list = { class = CLASSES.list }
    for i, item in ipairs(part) do
      list[i] = self:of_part(item, sort)
    end
    return list
  end
  if self.sorts:only(sort, "integer") then
    return math.type(part) and part or { class = CLASSES.integer, digits = part }
  end
  return {
    class = self.classes:of_space(self.sorts:only(sort, "name") or "x"),
    name = tostring(part),
  }
end

---@param own plkit.Production
---@param parts any[]
---@param form plkit.Form? if the grammar in text has made that
---@return table
function Terms:of_parts(own, parts, form)
  local term = { class = self.classes.numbers[own.constructor], production = own }
  for i, hole in ipairs(own.holes) do
    local index, is_single = self.classes.field(own, i)
    term[index] =
      self:of_part(parts[form and Terms.position(form, i, #own.holes) or index], hole.sort)
    if form and is_single then term[index] = { class = CLASSES.list, term[index] } end
  end
  return term
end

local LEAVES = { Num = "n", Id = "x" }

---The production by which rules know a form's nodes. Sugar has none, unless rules are about it.
---@param form plkit.Form
---@param is_sugar boolean
---@return plkit.Production?
function Terms:production_of(form, is_sugar)
  local stated = self.book.definition
  local own = form.production or stated.of_form[form]
  while not own and form.like do
    form = form.like
    own = stated.of_form[form]
  end
  if not own or own.leaf then return own end
  local class = self.classes[self.classes.numbers[own.constructor]]
  local is_ruled = own.form
    and (form.rule or own.constructor:find("^form ") and self.book.survey.opaque[own.constructor])
  local latest = class and class.productions[1].form
  local is_gone = latest and own.form and inherited.original(latest) ~= inherited.original(own.form)
  return class and not is_gone and (not is_sugar or is_ruled) and own or nil
end

---Where a form's node has the fields of its term: see bindings/import.h.
---@param form plkit.Form
---@param is_sugar boolean
---@return integer[]?
function Terms:layout(form, is_sugar)
  local own, sorts, classes = self:production_of(form, is_sugar), self.sorts, self.classes
  if not own then return nil end
  if own.leaf then return { CLASSES.leaf, 0, classes:of_space(own.leaf), 0 } end
  local layout = { classes.numbers[own.constructor] }
  for i, hole in ipairs(own.holes) do
    local index, is_single = classes.field(own, i)
    local bare = sorts:only(hole.sort, "name")
      or sorts:only(hole.sort, "integer")
      or sorts:only(hole.sort, "boolean")
    layout[3 * index - 1] = (own.form and index or Terms.position(form, i, #own.holes)) - 1
    layout[3 * index] = bare and classes:of_leaf(bare) or CLASSES.other
    layout[3 * index + 1] = is_single and 1 or 0
  end
  return layout
end

---Sugar is what it means, unless rules are about it.
---@param node plkit.Node
---@param as_written boolean? even then
---@return table term whose fields may be just nodes again
function Terms:of_node(node, as_written)
  local classes, form, parts, meaning = self.classes, core.written(node, true)
  local own = form and self:production_of(form, meaning ~= nil and not as_written)
  if not own and core.is_node(meaning) and not form.rule then return self:of_node(meaning) end
  if own and own.leaf then return { class = CLASSES.leaf, self:of_part(parts[1], own.leaf) } end
  if own then return self:of_parts(own, parts, not own.form and form or nil) end
  local kind = not form and node.kind
  if LEAVES[kind] then return { class = CLASSES.leaf, self:of_part(node[1], LEAVES[kind]) } end
  if kind == "True" or kind == "False" then return { class = CLASSES.leaf, kind == "True" } end
  local class = kind and classes[classes.numbers["kind " .. kind]]
  if not class then return { class = classes.foreign.number } end
  return self:of_parts(class.productions[1], { core.fields(node) })
end

---@param term plkit.Term
---@param as_written boolean?
---@return plkit.Term term with its fields, and out of any leaf
function Terms:open(term, as_written)
  if type(term) ~= "table" then return term end
  local opened = term.node and self:of_node(term.node, as_written) or term
  if opened.class == CLASSES.leaf then return opened[1] end
  if opened ~= term then
    opened.sorts, opened.place = term.sorts, term.node
  end
  return opened
end

---The production by which a term of a class is written where a sort is wanted.
---@param term table
---@param sort string?
---@return plkit.Production?
function Terms:production_for(term, sort)
  local best, least = nil, math.huge
  for _, own in ipairs(term.production and {} or self.classes[term.class].productions) do
    local is_wanted = self.sorts.named[sort] and self.sorts:within(sort)[own.sort]
    local is_allowed = not term.sorts
      or own.sort == "outcome"
      or term.sorts & self.classes:bit(own.sort) ~= 0
    local cost = (is_wanted and 0 or 1) + (is_allowed and 0 or 2) + (own.kind and 0.5 or 0)
    for i in ipairs(own.holes) do
      local index, is_single = self.classes.field(own, i)
      if is_single and #(term[index] or {}) ~= 1 then cost = math.huge end
    end
    if cost < least then
      best, least = own, cost
    end
  end
  return term.production or best
end

---Builds nodes, each once, so that a loop that builds the same again takes no space.
---@class plkit.NodeMaker
---@field terms plkit.Terms
---@field made table<string, plkit.Node>?
local Maker = {}
Maker.__index = Maker

---@param head plkit.Head
---@param parts any[]
---@return plkit.Node
function Maker:close(head, parts)
  if not self.made then return tree.close(head, parts) end
  local words = { tostring(head) }
  local function add(part)
    words[#words + 1] = core.is_node(part) and ("%p"):format(part)
      or type(part) == "table" and #part
      or ("%q"):format(part)
    for _, item in ipairs(type(part) == "table" and part or {}) do
      add(item)
    end
  end
  add(parts)
  local key = table.concat(words, " ")
  self.made[key] = self.made[key] or tree.close(head, parts)
  return self.made[key]
end

---@param term plkit.Term
---@param sort string
---@param depth integer
---@return any part of a node
function Maker:part(term, sort, depth)
  local sorts = self.terms.sorts
  if type(term) == "table" and term.class == CLASSES.list then
    local items = {}
    for i = 1, #term do
      items[i] = self:part(term[i], sort, depth)
    end
    return items
  end
  if not (sorts:only(sort, "name") or sorts:only(sort, "integer")) then
    return deep(depth, Maker.node, self, term, sort, depth + 1)
  end
  term = self.terms:open(term)
  return type(term) == "table" and (term.name or term.digits) or term
end

---It raises for a term that no program could hold.
---@param term plkit.Term
---@param sort string?
---@param depth integer?
---@return plkit.Node
function Maker:node(term, sort, depth)
  local terms = self.terms
  if type(term) == "table" and term.node then return term.node end
  term = terms:open(term)
  if type(term) == "boolean" then return self:close(term and "True" or "False", {}) end
  if type(term) == "number" or term.digits then
    return self:close("Num", { type(term) == "number" and term or term.digits })
  end
  if term.name then
    return self:close(terms.names[terms.classes[term.class].space] or "Id", { term.name })
  end
  local own = not term.is_cut and terms:production_for(term, sort)
  local like = own
      and not (terms.forms[own] or own.form)
      and terms.classes[term.class].productions[1]
    or own
  local form = like and (terms.forms[like] or like.form or like.kind)
  form = terms.resugared and terms.resugared[form] or form
  if not form then error("a rule has built an expression that no program could hold", 0) end
  local parts = {}
  for i, hole in ipairs(like.holes) do
    local index = terms.classes.field(like, i)
    parts[(like.form or like.kind) and index or Terms.position(form, i, #like.holes)] =
      self:part(term[index], hole.sort, depth or 1)
  end
  return self:close(like.constructor:match("^kind (.*)") or form, parts)
end

---@param remembers boolean?
---@return plkit.NodeMaker
function Terms:maker(remembers)
  return setmetatable({ terms = self, made = remembers and {} or nil }, Maker)
end

---@param book plkit.Rulebook
---@return plkit.Terms
function Terms.new(book)
  return setmetatable(
    { book = book, classes = book.classes, sorts = book.definition.sorts, forms = {}, names = {} },
    Terms
  )
end

return Terms
