-- Parser combinators like the Scala ones in the courses' templates: ordered choice, greedy
-- repetition and no tokenizer. LPeg would do, but deep programs need its stack limit raised, and
-- that setting is shared with the plkit under test.

local peg = {}

---A function from the input and a position to the next position and a value, or to nil.
---A string stands for a terminal, which has no value.
---@alias Parser string|fun(input: table, at: integer): integer?, any

local function skip_blanks(input, at)
  return input.src:match("^%s*()", at)
end

local function run(parser, input, at)
  if type(parser) ~= "string" then return parser(input, at) end
  at = skip_blanks(input, at)
  local after = at + #parser
  if input.src:sub(at, after - 1) ~= parser then return nil end
  if input.whole_words and parser:find("^%a") and input.src:find("^[%w_]", after) then
    return nil
  end
  return after
end

---Text that matches a Lua pattern, unless it is in the set `except`.
---@param pattern string
---@param except table<string, boolean>?
---@return Parser
function peg.token(pattern, except)
  return function(input, at)
    local text, after = input.src:match("^%s*(" .. pattern .. ")()", at)
    if not text or except and except[text] then return nil end
    return after, text
  end
end

---@param reserved string words, separated by blanks
---@return Parser
function peg.name(reserved)
  local except = {}
  for word in reserved:gmatch("%S+") do
    except[word] = true
  end
  return peg.token("[%a_][%w_]*", except)
end

---A sequence, whose value is `build` of its parts' values.
---@param build function
---@param ... Parser
---@return Parser
function peg.map(build, ...)
  local parts = { ... }
  return function(input, at)
    local values = {}
    for _, part in ipairs(parts) do
      local after, value = run(part, input, at)
      if not after then return nil end
      at, values[#values + 1] = after, value
    end
    return at, build(table.unpack(values))
  end
end

---A sequence, whose value is the first that its parts give.
function peg.first(...)
  return peg.map(function(value)
    return value
  end, ...)
end

---A sequence, whose value is the list of its parts' values.
function peg.tuple(...)
  return peg.map(function(...)
    return { ... }
  end, ...)
end

---A sequence, whose value is the tree `{ tag, value, … }`.
function peg.node(tag, ...)
  return peg.map(function(...)
    return { tag, ... }
  end, ...)
end

---A sequence, whose value is `value`.
function peg.constant(value, ...)
  return peg.map(function()
    return value
  end, ...)
end

function peg.choice(...)
  local options = { ... }
  return function(input, at)
    for _, option in ipairs(options) do
      local after, value = run(option, input, at)
      if after then return after, value end
    end
  end
end

function peg.optional(parser, default)
  return peg.choice(parser, peg.constant(default))
end

---A list of zero or more.
function peg.many(parser)
  return function(input, at)
    local values = {}
    while true do
      local after, value = run(parser, input, at)
      if not after then return at, values end
      at, values[#values + 1] = after, value
    end
  end
end

---A list of one or more, with `separator` between them if it is given.
function peg.some(parser, separator)
  return peg.map(function(head, tail)
    return table.move(tail, 1, #tail, 2, { head })
  end, parser, peg.many(separator and peg.first(separator, parser) or parser))
end

---A list of zero or more, with commas between them.
function peg.list(parser)
  return peg.optional(peg.some(parser, ","), {})
end

---`head suffix*`, grouped to the left: the tree so far becomes each suffix node's first child.
---@param head Parser
---@param suffix Parser
---@param rewrite function? applied to each node that is made
---@return Parser
function peg.chain(head, suffix, rewrite)
  return peg.map(function(tree, suffixes)
    for _, node in ipairs(suffixes) do
      tree = { node[1], tree, table.unpack(node, 2) }
      if rewrite then tree = rewrite(tree) end
    end
    return tree
  end, head, peg.many(suffix))
end

---One level of operators, as nodes `{ "binary", left, operator, right }`.
---@param operand Parser
---@param operators string separated by blanks, with `<=` before `<`
---@param rewrite function?
---@return Parser
function peg.infix(operand, operators, rewrite)
  local options = {}
  for operator in operators:gmatch("%S+") do
    options[#options + 1] = peg.constant(operator, operator)
  end
  local suffix = peg.node("binary", peg.choice(table.unpack(options)), operand)
  return peg.chain(operand, suffix, rewrite)
end

---Refers to `rules[name]`, which may be defined later. Its results are remembered, since
---backtracking over nested brackets would otherwise take exponential time.
---@param rules table<string, Parser>
---@param name string
---@return Parser
function peg.rule(rules, name)
  return function(input, at)
    local key = name .. at
    input.memo[key] = input.memo[key] or { run(rules[name], input, at) }
    return input.memo[key][1], input.memo[key][2]
  end
end

---Raises a syntax error at once, without backtracking, if two items have the same key.
---@param items any[]
---@param what string
---@param key_of function? by default, an item is its own key
---@return any[] items
function peg.distinct(items, what, key_of)
  local seen = {}
  for _, item in ipairs(items) do
    local key = key_of and key_of(item) or item
    if seen[key] then error(("syntax error: duplicate %s: %s"):format(what, key), 0) end
    seen[key] = true
  end
  return items
end

---@param start Parser
---@param src string
---@param options { whole_words: boolean } whether a keyword must end at a word boundary
---@return any tree
function peg.parse(start, src, options)
  local input = { src = src, memo = {}, whole_words = options.whole_words }
  local after, tree = run(start, input, 1)
  if not after or skip_blanks(input, after) <= #src then error("syntax error: parse error", 0) end
  return tree
end

return peg
