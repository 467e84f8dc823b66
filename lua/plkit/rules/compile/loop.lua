-- Code for a range: a loop over its index, which reads the sequences that are known and gathers the others.

local core = require("plkit.core")
local mistake = require("plkit.rules.mistake")
local range = require("plkit.rules.range")

local loop = {}

local PUSH = core.numbering.primitives.push

---@param code plkit.Code
---@param register integer
---@param amount integer
---@return integer register with so much less; the rule fails if that is below 0
function loop.minus(code, register, amount)
  return amount == 0 and register
    or code:compute("minus", { register, code:constant("index", amount) })
end

---@param code plkit.Code
---@param list integer
---@param position integer a register
---@param offset integer
---@return integer register
function loop.item(code, list, position, offset)
  return code:compute(
    "item",
    { list, position, offset ~= 0 and code:constant("index", offset) or nil }
  )
end

---How many items a range has, whose letter must be known.
---@param code plkit.Code
---@param span plkit.Range
---@return integer register
function loop.count(code, span)
  local length = code.lengths[span.letter]
  if not length then
    mistake.raise(
      span,
      ("the length `%s` of this range is not known here"):format(span.letter),
      ("a list that is matched earlier must end in the index `%s`"):format(span.letter)
    )
  end
  local more = length.bias + span.offset - span.first + 1
  if more > 0 then
    mistake.raise(span, "this range is longer than the list that its length comes from")
  end
  return loop.minus(code, length.register, -more)
end

---Gives a range's letter its value from a count of items, or compares it with the one that it has.
---@param code plkit.Code
---@param span plkit.Range
---@param count integer a register
function loop.match_count(code, span, count)
  local length, bias = code.lengths[span.letter], span.first - 1 - span.offset
  loop.minus(code, count, span.least)
  if not length then
    code.lengths[span.letter] = { register = count, bias = bias }
    return
  end
  local own = loop.minus(code, count, math.max(length.bias - bias, 0))
  code:demand_same(own, loop.minus(code, length.register, math.max(bias - length.bias, 0)))
end

---@param code plkit.Code
---@return integer register of an empty chain for loop.push
function loop.chain(code)
  return code:variable_from(code:constant_number("none"))
end

---@param code plkit.Code
---@param chain integer
---@param item integer
function loop.push(code, chain, item)
  code:emit("compute", { k = PUSH, primitive = "push", operands = { chain, item }, target = chain })
end

---Runs `body` once for each number from 1 to `count`.
---@param code plkit.Code
---@param count integer a register
---@param done {at: integer?} where to go on after the last
---@param body fun(counter: integer, again: {at: integer})
function loop.repeatedly(code, count, done, body)
  local counter, again, outer = code:variable_from(code:constant_number("index", 0)), {}, code.loop
  code.identity[counter] =
    code:identify("counter", code.identity[count], outer and code.identity[outer.counter] or 0)
  code.loop = {
    first = outer and outer.first or #code + 1,
    registers = code.registers,
    counter = counter,
    done = done,
    outer = outer,
  }
  code:place(again)
  code:emit("next", { target = counter, operands = { count }, label = done })
  code:perhaps(nil, function()
    body(counter, again)
  end)
  code.loop = outer
end

---A metavariable that is the same for every index, and that the first item will give its value.
---@param code plkit.Code
---@param span plkit.Range
local function reserve_constants(code, span)
  local runs = {}
  for _, running in ipairs(span) do
    runs[running.variable.key] = true
  end
  range.each_variable(span.item, function(variable, inner)
    if inner and not code.known[inner.base .. "…"] then
      mistake.raise(
        variable,
        "a range inside a range cannot be matched",
        "give the outer list's items a sort of their own"
      )
    end
    if not (inner or runs[variable.key] or code.known[variable.key]) then
      code.known[variable.key] =
        { register = loop.chain(code), sort = variable.sort, maybe = true, is_unset = true }
    end
  end)
end

---@param code plkit.Code
---@param running plkit.Running
---@param sequence plkit.Known
---@param counter integer the register of the index, from 1
---@return plkit.Known
local function item_of(code, running, sequence, counter)
  local offset, blame = running.first - sequence.start, sequence.blame
  if offset < 0 then
    mistake.raise(
      running.variable,
      ("`%s` is not known here, as its range started later"):format(running.variable.key)
    )
  end
  if blame and blame.start then
    blame = {
      register = loop.item(code, blame.register, counter, offset + blame.start),
      progress = blame.progress,
    }
  end
  local register = loop.item(code, sequence.register, counter, offset)
  return {
    register = register,
    sort = sequence.sort,
    blame = blame,
    sequence = sequence,
    offset = offset,
  }
end

---The expressions that gave a sequence's items, as a sequence with the offset of the first as its `start`.
---@param item plkit.Known
---@param outside integer how many registers there were before the loop
---@return plkit.Blame?
local function blame_for(item, outside)
  local blame = item.blame
  if blame and blame.sequence then
    return { register = blame.sequence.register, start = blame.offset, progress = blame.progress }
  end
  return blame and blame.register < outside and blame or nil
end

---Writes `body` for a range's first end, to run for each index.
---@param code plkit.Code
---@param span plkit.Range
---@param count integer a register
---@param body fun(counter: integer)
function loop.over(code, span, count, body)
  local outer, chains, carried, gathered, done = code.known, {}, {}, {}, {}
  for _, running in ipairs(span) do
    local hands_on = running.follows and not outer[running.base .. "…"] -- or else it is a neighbour
    local start = hands_on and outer[running.variable.key]
    if hands_on and not start then
      mistake.raise(
        running.variable,
        ("`%s` is not known here, and its range starts from it"):format(running.variable.key)
      )
    end
    carried[running] = start
      and code:emit("move", { operands = { start.register }, target = code:register() }).target
    chains[running] = not (start or outer[running.base .. "…"]) and loop.chain(code) or nil
    if start then
      code.identity[carried[running]] =
        code:identify("carried", running.base, code.identity[start.register])
    end
  end
  reserve_constants(code, span)
  local outside = code.registers
  loop.repeatedly(code, count, done, function(counter, again)
    local index = span.is_reversed and code:compute("mirror", { count, counter }) or counter
    code.known = setmetatable({}, { __index = outer })
    for _, running in ipairs(span) do
      local variable = running.variable
      code.known[variable.key] = carried[running]
          and { register = carried[running], sort = variable.sort }
        or not chains[running] and item_of(code, running, outer[running.base .. "…"], index)
    end
    body(counter)
    for _, running in ipairs(span) do
      gathered[running] = code.known[(running.follows or running).variable.key]
      if chains[running] then loop.push(code, chains[running], gathered[running].register) end
      if carried[running] then
        code:emit("move", { operands = { gathered[running].register }, target = carried[running] })
      end
    end
    code.known = outer
    code:jump(again)
  end)
  code:place(done)
  for _, running in ipairs(span) do
    local item = gathered[running]
    if chains[running] then
      code.identity[chains[running]] =
        code:identify("all", code.identity[item.register], code.identity[count])
      local list = code:compute(span.is_reversed and "reversed list" or "list", { chains[running] })
      outer[running.base .. "…"] = {
        register = list,
        sort = item.sort,
        start = running.first,
        count = not span.is_reversed and code.identity[count] or nil,
        blame = blame_for(item, outside),
      }
    elseif carried[running] then
      code.identity[carried[running]] =
        code:identify("last", code.identity[item.register], code.identity[count])
      outer[running.follows.last.key] = { register = carried[running], sort = item.sort }
    end
  end
end

return loop
