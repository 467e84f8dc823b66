-- Cases as JSON Lines: one object a line, with `lang`, `src`, and `value` or `error`, and
-- perhaps `type` and `output`.

local json = require("dkjson")

local jsonl = {}

---A test as a file states it: a case, or the reason why it cannot be read.
---@class plkit.Entry
---@field line integer
---@field case plkit.Case?
---@field problem string?
---@field callee string? the function that a Scala test calls
---@field refused plkit.Case? a case that was read, but whose call its language cannot make

---@param value any
---@return boolean
local function is_answer(value)
  if type(value) ~= "table" then return type(value) ~= "number" or math.type(value) == "integer" end
  for _, item in pairs(value) do
    if not is_answer(item) then return false end
  end
  return value ~= json.null
end

---@param line string
---@return plkit.Case?
---@return string? problem
local function read_line(line)
  local ran, case, stop = pcall(json.decode, line, 1, json.null)
  if not (ran and case ~= nil and line:find("^%s*$", stop)) then
    return nil, "it is not valid JSON"
  end
  if type(case) ~= "table" or type(case.src) ~= "string" then
    return nil, "it has no `src` string"
  end
  for key, value in pairs(case) do
    if value == json.null then case[key] = nil end
  end
  if (case.value == nil) == (case.error == nil) then
    return nil, "it must have either `value` or `error`"
  end
  for _, key in ipairs { "lang", "error", "type", "output" } do
    if case[key] ~= nil and type(case[key]) ~= "string" then
      return nil, ("its `%s` is not a string"):format(key)
    end
  end
  if not is_answer(case.value) then return nil, "its `value` is not text or whole numbers" end
  return {
    lang = case.lang,
    src = case.src,
    value = case.value,
    error = case.error,
    type = case.type,
    output = case.output,
  }
end

---@param text string decoded
---@return plkit.Entry[]
function jsonl.read(text)
  if text:find("^%s*%[") then
    return { { line = 1, problem = "it is a JSON array; write one object a line instead" } }
  end
  local entries, number = {}, 0
  for line in text:gmatch("([^\n]*)\n?") do
    number = number + 1
    if line:find("%S") then
      local case, problem = read_line(line)
      entries[#entries + 1] = { line = number, case = case, problem = problem }
    end
  end
  return entries
end

---@param case plkit.Case
---@return string
function jsonl.write(case)
  return json.encode(case, { keyorder = { "lang", "src", "value", "error", "type", "output" } })
end

return jsonl
