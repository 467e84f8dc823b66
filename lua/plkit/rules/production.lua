-- Reads the declarations of sorts, and any other line of tokens and holes.

local mistake = require("plkit.rules.mistake")
local outline = require("plkit.rules.outline")
local symbols = require("plkit.rules.symbols")

local production = {}

local MAX_SORTS, MAX_PRODUCTIONS, MAX_HOLES, MAX_TOKENS = 64, 400, 24, 100

local CLOSER_OF =
  { ["("] = ")", ["["] = "]", ["{"] = "}", ["⟨"] = "⟩", ["⟦"] = "⟧", ["<"] = ">" }
local OPENER_OF = { [")"] = "(", ["]"] = "[", ["}"] = "{", ["⟩"] = "⟨", ["⟧"] = "⟦" }
local ALWAYS_THERE = { n = "integers", b = "booleans", x = "names", a = "addresses" }

---@param text string
---@param spaced boolean?
---@return plkit.Part
function production.token(text, spaced)
  return { token = text, spellings = symbols.spellings(text), spaced = spaced }
end

---What is the same for two productions that differ only in their letters.
---@param parts plkit.Part[]
---@param sorts plkit.Sorts
---@return string
function production.skeleton(parts, sorts)
  local words = {}
  for i, part in ipairs(parts) do
    local sort = part.separator and sorts.named[part.sort]
    if part.token then
      words[i] = part.spellings[1]
    elseif sort then
      local item = sort.kind == "item" and production.skeleton(sort.productions[1].parts, sorts)
        or "_"
      words[i] = ("%s %s …"):format(item, production.skeleton(part.separator, sorts))
    else
      words[i] = "_"
    end
  end
  return table.concat(words, " ")
end

---@param role string
---@param sort string
---@param parts plkit.Part[]
---@param span plkit.RuleSpan?
---@return plkit.Production
function production.new(role, sort, parts, span)
  local self = { role = role, sort = sort, parts = parts, holes = {} }
  for _, part in ipairs(parts) do
    self.holes[#self.holes + 1] = part.sort and part or nil
  end
  if span then
    self.source, self.from, self.to = span.source, span.from, span.to
  end
  return self
end

---@param parts plkit.Part[]
---@param closer string
---@return integer? at of the bracket that the parts have left open
local function open_bracket(parts, closer)
  local depth = 0
  for at = #parts, 1, -1 do
    local symbol = parts[at].token and parts[at].spellings[1]
    if depth == 0 and CLOSER_OF[symbol] == closer then return at end
    depth = depth + (OPENER_OF[symbol] and 1 or symbol ~= "<" and CLOSER_OF[symbol] and -1 or 0)
  end
  return nil
end

---@param sorts plkit.Sorts
---@param name string
---@param kind string
---@param span plkit.RuleSpan
---@return plkit.Sort
function production.add_sort(sorts, name, kind, span)
  mistake.limit(
    span,
    #sorts + 1,
    MAX_SORTS,
    "sorts, counting each list whose items have several parts"
  )
  return sorts:add(name, kind)
end

---Turns what follows the open bracket into a list.
---@param sorts plkit.Sorts
---@param parts plkit.Part[]
---@param tokens plkit.Token[]
---@param at integer of the `…`
---@return integer at of the closing bracket
local function close_list(sorts, parts, tokens, at)
  local dots, closer = tokens[at], at
  local opener
  repeat -- past a repeat of the item, as in `e, …, e`
    closer = closer + 1
    opener = tokens[closer] and open_bracket(parts, symbols.canonical(tokens[closer].text))
  until opener or not tokens[closer]
  local separator = opener and #parts > opener + 1 and parts[#parts].token and table.remove(parts)
  local item = opener and table.move(parts, opener + 1, #parts, 1, {}) or {}
  local repeats = separator and closer == at + #item + 2 and tokens[at + 1].text == separator.token
  if not (production.new("term", "", item).holes[1] and (closer == at + 1 or repeats)) then
    mistake.raise(
      dots,
      "this `…` makes no list",
      "a list stands in brackets, as in `(e, …)` or `{x = e, …}`"
    )
  end
  local list = {
    sort = item[1].sort,
    separator = { separator or nil },
    gap = dots.spaced,
    spaced = item[1].spaced,
  }
  if #item > 1 then
    local sort = production.add_sort(sorts, "item " .. #sorts, "item", dots)
    item[1].spaced, list.sort = false, sort.name
    sort.productions[1] = production.new("term", sort.name, item, dots)
  end
  table.move({ list }, 1, #item + 1, opener + 1, parts)
  return closer
end

---@param sorts plkit.Sorts
---@param tokens plkit.Token[]
---@return plkit.Part[]
function production.parts(sorts, tokens)
  local parts, at = {}, 1
  mistake.limit(tokens[1], #tokens, MAX_TOKENS, "tokens in a production")
  while tokens[at] do
    local token = tokens[at]
    if symbols.is(token, "…") then
      at = close_list(sorts, parts, tokens, at)
    else
      local variable, spaced = token.variable, token.spaced and at > 1
      local hole = variable and { sort = variable.sort, key = variable.key, spaced = spaced }
      parts[#parts + 1], at = hole or production.token(token.text, spaced), at + 1
    end
  end
  mistake.limit(
    tokens[1],
    #production.new("term", "", parts).holes,
    MAX_HOLES,
    "holes in a production"
  )
  return parts
end

---Gives a production its constructor, and the items of its lists theirs.
---@param sorts plkit.Sorts
---@param self plkit.Production
---@param constructor string
function production.name_constructors(sorts, self, constructor)
  self.constructor = constructor
  for i, hole in ipairs(self.holes) do
    local sort = sorts.named[hole.sort]
    if sort.kind == "item" then
      production.name_constructors(
        sorts,
        sort.productions[1],
        ("item %d of %s"):format(i, constructor)
      )
    end
  end
end

---@param sorts plkit.Sorts
---@param a plkit.Part[]
---@param b plkit.Part[]
---@return boolean
function production.is_same(sorts, a, b)
  if production.skeleton(a, sorts) ~= production.skeleton(b, sorts) then return false end
  for i, part in ipairs(a) do
    local own, other = sorts.named[part.sort], sorts.named[b[i].sort]
    local are_items = own and other and own.kind == "item" and other.kind == "item"
    if
      are_items
      and not production.is_same(sorts, own.productions[1].parts, other.productions[1].parts)
    then
      return false
    end
    if not are_items and own ~= other then return false end
  end
  return true
end

---@param sorts plkit.Sorts
---@param sort plkit.Sort
---@param name string
---@param span plkit.RuleSpan
local function include(sorts, sort, name, span)
  if sorts:within(name)[sort.name] then
    mistake.raise(span, ("this makes `%s` a production of itself"):format(sort.name))
  end
  if not sorts:within(sort.name)[name] then table.insert(sort.includes, name) end
  sorts:forget()
end

---@param sorts plkit.Sorts
---@param sort plkit.Sort
---@param tokens plkit.Token[]
---@param removed table<plkit.Production, true>
local function add_production(sorts, sort, tokens, removed)
  local span, first = mistake.between(tokens[1], tokens[#tokens]), tokens[1]
  if #tokens == 1 and first.variable then
    if sorts:within(sort.name)[first.variable.sort] then removed[first.variable.sort] = nil end
    return include(sorts, sort, first.variable.sort, span)
  end
  if #tokens == 1 and (symbols.is(first, "true") or symbols.is(first, "false")) then
    return include(sorts, sort, "b", span)
  end
  local self = production.new("term", sort.name, production.parts(sorts, tokens), span)
  local skeleton, count = production.skeleton(self.parts, sorts), 1
  if skeleton == "( _ )" and self.holes[1].sort == sort.name then return end -- they group anyway
  production.name_constructors(sorts, self, "text " .. skeleton)
  for _, any in ipairs(sorts) do
    for _, other in ipairs(any.productions) do
      if
        any == sort
        and not removed[other]
        and production.is_same(sorts, self.parts, other.parts)
      then
        if other.form then return end -- the text may repeat a form in Lua
        mistake.raise(span, ("`%s` has this production already"):format(sort.name))
      end
      if other.form and any ~= sort and production.skeleton(other.parts, sorts) == skeleton then
        self.constructor, self.fields = other.constructor, other.fields
      end
      count = count + 1
    end
  end
  mistake.limit(span, count, MAX_PRODUCTIONS, "productions")
  table.insert(sort.productions, self)
  sorts:forget()
end

---@param sorts plkit.Sorts
---@param own plkit.Production
---@param general plkit.Production
---@return boolean is_case is it just the other with no item in its list, as `[]` is of `[e, …]`?
local function is_empty_case(sorts, own, general)
  local rest = {}
  for _, part in ipairs(general.parts) do
    rest[#rest + 1] = not (part.separator and (part.min or 0) == 0) and part or nil
  end
  return #rest == #general.parts - 1 and production.is_same(sorts, own.parts, rest)
end

---A program could not tell two such productions apart, so they are one.
---@param sorts plkit.Sorts
---@param sort plkit.Sort
---@param inherited integer how many of its productions are
---@param removed table<plkit.Production, true>
local function merge_empty_cases(sorts, sort, inherited, removed)
  for at = #sort.productions, 1, -1 do
    local own = sort.productions[at]
    for other, general in ipairs(removed[own] and {} or sort.productions) do
      local is_new = at > inherited or other > inherited
      if is_new and not removed[general] and is_empty_case(sorts, own, general) then
        if at <= inherited then
          mistake.raise(general, "with no items, this is an inherited form", "`remove` that one")
        end
        table.remove(sort.productions, at)
        break
      end
    end
  end
  sorts:forget()
end

---@param declaration plkit.Declaration
---@param tokens plkit.Token[]
---@return plkit.Token[][]
local function alternatives_of(declaration, tokens)
  local alternatives = { {} }
  for i, token in ipairs(tokens) do
    if not symbols.is(token, "|") then
      table.insert(alternatives[#alternatives], token)
    elseif alternatives[#alternatives][1] and tokens[i + 1] then
      alternatives[#alternatives + 1] = {}
    elseif i > 1 then
      mistake.raise(token, "a production is missing here", 'for `|` as a token, write `"|"`')
    end
  end
  if not alternatives[1][1] then mistake.raise(declaration.head, "this sort has no productions") end
  return alternatives
end

---@param declaration plkit.Declaration
---@return string name
---@return string kind
local function heading_of(declaration)
  local head = declaration.head
  local variable = symbols.variable(head.source.code:sub(head.from, head.to - 1), 1)
  if not (variable and variable.key == variable.sort and variable.to > head.to - head.from) then
    mistake.raise(head, "a sort is named by a letter or a word, without digits or primes")
  end
  local text = head.source.code:sub(declaration.from, declaration.to - 1)
  return variable.sort,
    text == "name" and "name" or text:find("^map%s+%S+%s+to%f[%A]") and "map" or "terms"
end

---@param sorts plkit.Sorts
---@param sort plkit.Sort
---@param declaration plkit.Declaration
local function read_map(sorts, sort, declaration)
  local tokens = symbols.tokens(declaration, sorts.named)
  for _, at in ipairs { 2, 4 } do
    if not (tokens[at] and tokens[at].variable) then
      local found = tokens[at] and ("`%s` is not one"):format(tokens[at].text) or "it is missing"
      mistake.raise(tokens[at] or declaration, "expected a sort, but " .. found)
    end
  end
  if tokens[5] then
    mistake.raise(
      tokens[5],
      "expected the end of the map's declaration",
      "to map to more than one term, declare a sort for those"
    )
  end
  local key, value = tokens[2].variable.sort, tokens[4].variable.sort
  if sort.key and (sort.key ~= key or sort.value ~= value) then
    mistake.raise(
      declaration,
      ("`%s` is a map from `%s` to `%s` already"):format(sort.name, sort.key, sort.value)
    )
  end
  sort.key, sort.value = key, value
end

---@param sorts plkit.Sorts
---@param declaration plkit.Declaration
---@param is_new boolean
---@param removed table<plkit.Production, true>
local function read_sort(sorts, declaration, is_new, removed)
  local name, kind = heading_of(declaration)
  local sort = sorts.named[name]
  if kind == "map" and sort.kind == "map" then return read_map(sorts, sort, declaration) end
  if kind == "name" and sort.kind == "name" then return end
  local alternatives = alternatives_of(declaration, symbols.tokens(declaration, sorts.named))
  if
    name == "b"
    and #alternatives == 2
    and alternatives[1][1].text == "true"
    and not alternatives[2][2]
  then
    return
  end
  if ALWAYS_THERE[name] then
    mistake.raise(
      declaration.head,
      ("`%s` always stands for %s"):format(name, ALWAYS_THERE[name]),
      "choose another letter"
    )
  end
  if kind ~= sort.kind then
    mistake.raise(declaration.head, ("`%s` is declared already"):format(name))
  end
  local adds = symbols.is(alternatives[1][1], "…") and not alternatives[1][2]
  if adds and is_new then
    local first = sorts.named.e and sorts.named.e.productions[1]
    local help = first
        and (first.form or first.kind)
        and "in a language in Lua, all that runs is of sort `e`"
      or nil
    mistake.raise(alternatives[1][1], ("there is no sort `%s` to add to"):format(name), help)
  elseif not (adds or is_new or sort.may_be_repeated) then
    mistake.raise(
      declaration.head,
      ("`%s` is declared already"):format(name),
      ("to add to it, write `%s ::= … | `"):format(name)
    )
  end
  local inherited = #sort.productions
  for i = adds and 2 or 1, #alternatives do
    add_production(sorts, sort, alternatives[i], removed)
  end
  merge_empty_cases(sorts, sort, inherited, removed)
end

---A production may use a sort that is declared after it, so all are named first.
---@param sorts plkit.Sorts
---@param declarations plkit.Declaration[]
---@param removed table<plkit.Production, true>
function production.declare(sorts, declarations, removed)
  local is_new = {}
  for i, declaration in ipairs(declarations) do
    local name, kind = heading_of(declaration)
    local known, text = sorts.named[name], outline.text(declaration)
    is_new[i] = not known or known.letter and not (text:find("^…") or text:find("^%.%.%."))
    if is_new[i] then production.add_sort(sorts, name, kind, declaration.head) end
  end
  for i, declaration in ipairs(declarations) do
    read_sort(sorts, declaration, is_new[i], removed)
  end
end

return production
