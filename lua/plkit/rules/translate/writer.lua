-- Writes the Lua for a typing rule's registers and constants, and for what it does when a test fails.

local range = require("plkit.rules.range")

---@class plkit.Translator
---@field terms plkit.Terms
---@field compilation plkit.Compilation
---@field shared string[]|table<string, string> values that are made once, each with its name
---@field name_of fun(rule: plkit.StatedRule): string? that it must give itself
---@field role "type"|"formed"|nil
---@field subject plkit.Form? whose rules are being written
---@field is_spilled boolean are its registers in a table?
---@field attempts boolean does it try a premise that may fail?
---@field out string[]
local Translator = {}
Translator.__index = Translator

---@param format string
---@param ... any
function Translator:put(format, ...)
  self.out[#self.out + 1] = format:format(...) .. " "
end

---@param text any
---@return string literal on one line
local function quoted(text)
  return (("%q"):format(text):gsub("\\\n", "\\n"))
end

---@param number integer|"found"|nil
---@return string
function Translator:register(number)
  if not number or number == "found" then return number or "nil" end
  return (self.is_spilled and "r[%d]" or "r%d"):format(number)
end

---@param registers integer[]
---@return string
function Translator:list(registers)
  local names = {}
  for i, number in ipairs(registers) do
    names[i] = self:register(number)
  end
  return table.concat(names, ", ")
end

---@param first integer
---@param count integer
---@return string
function Translator:run_of(first, count)
  local registers = {}
  for i = 1, count do
    registers[i] = first + i - 1
  end
  return self:list(registers)
end

---@param expression string
---@return string name of its value, which is made only once
function Translator:share(expression)
  if not self.shared[expression] then
    table.insert(self.shared, expression)
    self.shared[expression] = ("K[%d]"):format(#self.shared)
  end
  return self.shared[expression]
end

---@param number integer
---@return string
function Translator:constant(number)
  local what, value = table.unpack(self.compilation.constants[number + 1])
  if what == "node" then return ("nodes[%d]"):format(number + 1) end
  return what == "empty" and self:share("{ class = 'map' }")
    or value == nil and "nil"
    or quoted(value)
end

-- Failures.

---@param text table? see plkit.StatedAim
---@return string
function Translator:text(text)
  local parts = {}
  for i, part in ipairs(text or {}) do
    parts[i] = type(part) == "string" and quoted(part)
      or ("S.word(J, %s, %s)"):format(self:register(part[1]), part[2] and quoted(part[2]) or "nil")
  end
  return parts[1] and table.concat(parts, " .. ") or "nil"
end

---@param aim plkit.StatedAim?
---@param at integer? the register to point at otherwise
---@param label string?
---@return string
function Translator:aim(aim, at, label)
  if not (aim or at) then return "J.aim" end
  aim = aim or {}
  return ("S.aim(J, %s, %s, %s, %s, %s)"):format(
    self:register(aim.at or at),
    aim.label and self:text(aim.label) or not aim.at and label and quoted(label) or "nil",
    self:register(aim.because or nil),
    self:text(aim.reason),
    aim.near and self:list(aim.near) or "nil"
  )
end

---A phrase as it is written, in pieces, with the register for each metavariable that has one.
---@param root plkit.Phrase
---@param keys string[]
---@param registers integer[]
---@return table text see plkit.StatedAim
local function pieces_of(root, keys, registers)
  local register_of, text, at, source = {}, {}, root.from, root.source.code
  for i, key in ipairs(keys) do
    register_of[key] = registers[i]
  end
  range.each_variable(root, function(variable, running)
    if register_of[variable.key] and not running and variable.from >= at then
      text[#text + 1], text[#text + 2] =
        source:sub(at, variable.from - 1), { register_of[variable.key] }
      at = variable.to
    end
  end)
  text[#text + 1] = source:sub(at, root.to - 1)
  return text
end

---@param site plkit.FailureSite
---@return table message for a failure that has none of its own
local function usual_message(site)
  if not site.phrase then
    return {
      site.kind == "mismatch" and "`$1` is not of the sort that the rule needs"
        or "no rule applies",
    }
  end
  local text = pieces_of(site.phrase, site.keys, site.shown)
  table.insert(text, 1, site.kind == "mismatch" and "expected `" or "`")
  table.insert(text, ({
    mismatch = "`, found `$1`",
    condition = "` does not hold",
    premise = "` does not hold",
    lookup = "` does not hold",
  })[site.kind] or "` is undefined")
  return text
end

---@param instruction plkit.Instruction
---@return string statement that raises its type error
function Translator:raising(instruction)
  local site, aim, by_key = instruction.site, instruction.aim, {}
  for i, key in ipairs(site.keys) do
    by_key[key] = site.shown[i]
  end
  local message = aim and aim.message
  if instruction.primitive == "type_of" or instruction.primitive == "scheme_of" then
    if not message then
      return ("%s:refuse(%s)"):format(self:register(by_key.map), self:register(by_key.found))
    end
  end
  local blamed = site.kind == "mismatch" and by_key.blamed or nil
  return ("local found = %s %s:fail(%s, S.found(J, found))"):format(
    self:register(by_key.found),
    self:aim(aim, blamed, blamed and "this has type `$1`"),
    self:text(message or usual_message(site))
  )
end

---@param instruction plkit.Instruction
---@return string label
local function label_of(instruction)
  instruction.is_target = true
  return "at" .. instruction.position
end

---@param instruction plkit.Instruction that does not hold
---@param raising string? a statement, if not its own
---@return string statements
function Translator:failing(instruction, raising)
  if instruction.label then return "goto " .. label_of(instruction.owner[instruction.label.at]) end
  local rival = instruction.rivals[1]
  local is_told = (self.role or instruction.aim and instruction.aim.message or raising)
    and instruction.site.progress > 0
  raising = is_told and (raising or self:raising(instruction))
  local keeps = raising
      and ("if reach < %d then reach, reason = %d, function() %s end end "):format(
        instruction.reach,
        instruction.reach,
        raising
      )
    or ""
  if not rival then
    return raising and not instruction.owner.is_reached_late and raising
      or keeps .. "goto " .. label_of(self.ending)
  end
  if instruction.joins then
    return ("%s%s goto %s"):format(
      keeps,
      self:naming(rival.rule, true),
      label_of(rival[instruction.joins + 1])
    )
  end
  local retry = instruction.site.progress > 0 and "J:retry(start) " or ""
  return ("%s%sgoto %s"):format(keeps, retry, label_of(rival[1]))
end

---A test with words of its own is one that the generator aims at, and may forgive.
---@param instruction plkit.Instruction
---@param holds string
---@param may_forgive boolean?
function Translator:test(instruction, holds, may_forgive)
  local is_final = instruction.rivals
    and not instruction.rivals[1]
    and instruction.site.progress > 0
  local is_lookup = instruction.primitive == "type_of"
    and instruction.site
    and instruction.site.phrase.production.operation == "has"
  local following = instruction.owner[instruction.position - instruction.owner[1].position + 2]
    or {}
  local is_half = following.is_condition and following.operands[1] == instruction.target -- of one test
  if is_final and not is_half and (instruction.aim and instruction.aim.message or is_lookup) then
    local asks = ("J.observer and J.observer:check(%s)"):format(holds)
    if may_forgive and not is_lookup then
      return self:put(
        "if %s then lenient = true elseif not (%s) then %s end",
        asks .. (" and not (%s)"):format(holds),
        holds,
        self:failing(instruction)
      )
    end
    self:put("if J.observer then J.observer:check(%s) end", holds)
  end
  local ends = instruction.primitive == "item" and instruction.loop and instruction.loop.done
  local skips = ends
      and ("if lenient then goto %s end "):format(label_of(instruction.owner[ends.at]))
    or ""
  self:put("if not (%s) then %s%s end", holds, skips, self:failing(instruction))
end

---@param rule plkit.StatedRule
---@param has_other boolean? may it have another name by now?
---@return string statement
function Translator:naming(rule, has_other)
  local name = self.name_of(rule)
  return (name or has_other)
      and not self.is_function
      and ("J:name_rule(%s)"):format(name and quoted(name) or "nil")
    or ""
end

Translator.quoted, Translator.pieces_of = quoted, pieces_of

return Translator
