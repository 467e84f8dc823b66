-- Reads what is said of whole forms: their precedence, and the names that they bind.

local mistake = require("plkit.rules.mistake")
local phrase_reader = require("plkit.rules.reader")
local range = require("plkit.rules.range")
local spelling = require("plkit.text.spelling")
local symbols = require("plkit.rules.symbols")

local placement = {}

local REDECLARE = "`remove` it, and declare its production here"

---@param found plkit.Phrase
---@param sort string
---@return boolean schematic is it a production as it is declared, with only metavariables in it?
local function is_schematic(found, sort)
  if found.type == "variable" then
    return found.sort == sort or found.sort == "f" and sort == "x"
  end
  if found.type == "range" then return true end
  local own = found.production
  if not (found.type == "list" or own and own.role == "term") then return false end
  for i, inner in ipairs(found) do
    local is_nested = own and inner.production
    if is_nested or not is_schematic(inner, own and own.holes[i].sort or sort) then return false end
  end
  return true
end

---@param reader plkit.PhraseReader
---@param at integer
---@param names string[]
---@return {production: plkit.Production?, name: string?, stop: integer}[] longest first
local function items_at(reader, at, names)
  local items = {}
  for _, found in ipairs(reader:phrases(at)) do
    if found.production and is_schematic(found, found.sort) then table.insert(items, 1, found) end
  end
  for _, name in ipairs(names) do
    if reader:spells(at, name) then table.insert(items, 1, { name = name, stop = at + #name }) end
  end
  return items
end

---Reads forms, or the names of rules, with separators between them. Those may be tokens of the forms too.
---@param reader plkit.PhraseReader
---@param separators string[]
---@param names string[]?
---@return table[] items each with its `production` or its `name`, and the `separator` before it
function placement.read_forms(reader, separators, names)
  local text, failed, furthest = reader.text, {}, 1
  local function from(at, separator)
    furthest = math.max(furthest, at)
    for _, item in ipairs(failed[at] and {} or items_at(reader, at, names or {})) do
      local stop = symbols.skip(text, item.stop)
      local rest = stop > #text and {}
      for _, sign in ipairs(separators) do
        rest = rest or text:sub(stop, stop) == sign and from(symbols.skip(text, stop + 1), sign)
      end
      if rest then
        table.insert(
          rest,
          1,
          setmetatable({ separator = separator, phrase = item }, { __index = item })
        )
        return rest
      end
    end
    failed[at] = true
    return nil
  end
  local items = from(1)
  if items then return items end
  local span = reader:new(
    "group",
    furthest,
    text:find(", ", furthest, true) or text:find(" > ", furthest, true) or #text + 1
  )
  local near = names and spelling.nearest(text:sub(span.start, span.stop - 1), names)
  local wanted = names and "an inherited rule's name or form" or "a form"
  local help = near and ("did you mean `%s`?"):format(near)
    or "write a form as its production is declared"
  return mistake.raise(
    span,
    ("expected %s, found %s"):format(
      wanted,
      span.from < span.to and mistake.quote(span) or "the end"
    ),
    help
  )
end

---A level right beside another: below it, or else above.
---@param levels table<plkit.Production, number>
---@param anchor number
---@param side -1|1
---@return number
local function level_beside(levels, anchor, side)
  local gap = 2
  for _, level in pairs(levels) do
    if (level - anchor) * side > 0 then gap = math.min(gap, (level - anchor) * side) end
  end
  return anchor + side * gap / 2
end

---A group keeps the level of its first form that has one, if that is below the group before.
---@param self plkit.Definition
---@param groups plkit.Production[][] from tight to loose
local function place_groups(self, groups)
  local levels, anchors, ceiling = self.sorts.levels, {}, math.huge
  for i, group in ipairs(groups) do
    for _, own in ipairs(group) do
      if not anchors[i] and levels[own] and levels[own] < ceiling then
        anchors[i], ceiling = own, levels[own]
      end
    end
  end
  local function place(i, like, level)
    for _, own in ipairs(groups[i]) do
      if own ~= like then
        levels[own], self.homes[own] = level, self.homes[like]
      end
    end
  end
  local first = 1
  while groups[first] and not anchors[first] do
    first = first + 1
  end
  if not groups[first] then -- a line that stands apart is looser than all before it
    local lowest = 0
    for _, level in pairs(levels) do
      lowest = math.min(lowest, level)
    end
    first, anchors[1], levels[groups[1][1]] = 1, groups[1][1], lowest - 1
  end
  for i = first, #groups do
    local like = anchors[i] or groups[i - 1][1]
    place(i, like, anchors[i] and levels[like] or level_beside(levels, levels[like], -1))
  end
  for i = first - 1, 1, -1 do
    place(i, groups[i + 1][1], level_beside(levels, levels[groups[i + 1][1]], 1))
  end
end

---@param self plkit.Definition
---@param span plkit.Declaration
local function read_precedence(self, span)
  local groups, seen = {}, {}
  for _, item in ipairs(placement.read_forms(phrase_reader.new(self.grammar, span), { ">", "," })) do
    if seen[item.production] then mistake.raise(item, "this form is listed twice") end
    if item.separator ~= "," then groups[#groups + 1] = {} end
    seen[item.production] = item
    table.insert(groups[#groups], item.production)
  end
  local before = {}
  for own in pairs(seen) do
    before[own] = own.form and self.sorts.levels[own]
  end
  place_groups(self, groups)
  for _, group in ipairs(groups) do
    for _, own in ipairs(group) do
      if before[own] and before[own] ~= self.sorts.levels[own] then
        mistake.raise(seen[own], "this form has its level in Lua, and cannot be moved", REDECLARE)
      end
    end
  end
end

---The names in hole `names` are in scope in the holes `scope`.
---@class plkit.StatedBinder
---@field production plkit.Production
---@field names integer
---@field column integer? if that is a list, the hole of its items that has them
---@field is_pattern boolean are they the leaves of a term?
---@field scope integer[]

---Where each metavariable stands in a form: the productions around it, each with the hole that holds it.
---@param found plkit.Phrase
---@param path table[]
---@param paths table<string, table[]>
local function collect_paths(found, path, paths)
  if found.type == "variable" then paths[found.key] = path end
  for i, inner in ipairs(found) do
    local longer = table.move(path, 1, #path, 1, {})
    longer[#path + 1] = found.production
      and { production = found.production, hole = i, list = inner.type == "list" and inner }
    collect_paths(inner, longer, paths)
  end
end

---@param self plkit.Definition
---@param name plkit.Token
---@param names table[] its path
---@param scopes table[][] theirs
---@param is_alone boolean does its clause have one name and no range, as `x₁ in e₁` does?
---@return plkit.StatedBinder
local function binder_for(self, name, names, scopes, is_alone)
  local level = 1
  local list = names[1].list
  local is_one_item = list
    and (range.is_schematic(list) or #list == 1 or range.plans(list)[1].sought)
  is_one_item = is_one_item or list and is_alone
  for _, path in ipairs(scopes) do
    is_one_item = is_one_item and path[2] and path[1].hole == names[1].hole
  end
  if is_one_item and names[2] then level = 2 end
  local binder = { production = names[level].production, names = names[level].hole, scope = {} }
  binder.column = names[level + 1] and names[level + 1].hole
  binder.is_pattern = not self.sorts:only(name.variable.sort, "name")
  for i, path in ipairs(scopes) do
    binder.scope[i] = path[level].hole
  end
  return binder
end

---`binds x₁ in e₁ e₂, x₂ in e₁ of def x₁(x₂) = e₁; e₂`
---@param self plkit.Definition
---@param span plkit.Declaration
local function read_binds(self, span)
  local tokens, of = symbols.tokens(span, self.sorts.named), 1
  while tokens[of] and not symbols.is(tokens[of], "of") do
    of = of + 1
  end
  local usage = "write it as in `binds x in e₂ of val x = e₁; e₂`"
  if not tokens[of + 1] then mistake.raise(span, "expected `of` and a form", usage) end
  local form_span, paths = mistake.between(tokens[of + 1], span), {}
  collect_paths(
    placement.read_forms(phrase_reader.new(self.grammar, form_span), {})[1].phrase,
    {},
    paths
  )
  local names, scopes = {}, nil
  local function finish_clause(token)
    if not (names[1] and scopes and scopes[1]) then
      mistake.raise(token, "expected names, `in`, and the parts that see them", usage)
    end
    local seen = {}
    for _, name in ipairs(names) do
      local binder = binder_for(self, name, paths[name.text], scopes, #names == 1 and #scopes == 1)
      local key = binder.names .. " " .. tostring(binder.column)
      if not seen[key] then table.insert(self.binders, binder) end
      seen[key] = true
    end
    names, scopes = {}, nil
  end
  for at, token in ipairs(table.move(tokens, 1, of, 1, {})) do
    local following = tokens[at + 2]
    if token.variable and not paths[token.text] then
      mistake.raise(
        token,
        ("`%s` is not in the form %s"):format(token.text, mistake.quote(form_span))
      )
    elseif token.variable then
      table.insert(scopes or names, scopes and paths[token.text] or token)
    elseif symbols.is(token, "∈") and not scopes then
      scopes = {}
    elseif
      at == of
      or symbols.is(token, ",")
        and scopes
        and not symbols.is(following, "of")
        and not symbols.is(tokens[at + 1], "…")
    then
      finish_clause(token)
    elseif not (symbols.is(token, "…") or symbols.is(token, ",")) then
      mistake.raise(
        token,
        ("expected a metavariable of the form, found `%s`"):format(token.text),
        usage
      )
    end
  end
end

---@param self plkit.Definition
---@param text plkit.Outline
function placement.read(self, text)
  for _, span in ipairs(text.precedence) do
    read_precedence(self, span)
  end
  for _, span in ipairs(text.right) do
    for _, item in ipairs(placement.read_forms(phrase_reader.new(self.grammar, span), { "," })) do
      local own, levels = item.production, self.sorts.levels
      if own.form and not own.form.right then
        mistake.raise(item, "this form groups as Lua says, which text cannot change", REDECLARE)
      end
      levels[own] = self.sorts:level(own)
      self.sorts.to_right[own] = true
    end
  end
  for _, span in ipairs(text.binds) do
    read_binds(self, span)
  end
end

return placement
