-- Runs a rule on symbols in place of values, once for each way that its questions can be answered.
--
-- That is only sound if the rule learns about its symbols through those questions alone. Lua cannot
-- intercept `if v` or `v == 0`, so each line that runs is read, and one that tests a symbol directly
-- ends the attempt.

local failure = require("plkit.failure")
local source = require("plkit.text.source")

local explore = {}

local MAX_PATHS, MAX_QUESTIONS, MAX_LINES = 12, 12, 400

local PLKIT = debug.getinfo(1, "S").source:match("^(.*)describe.explore%.lua$") or "?"

---Raised to end a path on which the rule does not hold.
explore.DEAD_END = {}

---@class plkit.Path
---@field answers integer[] to its questions, as far as they are decided
---@field counts integer[] how many answers each question has
---@field symbols table<any, true|"list">
---@field lines table<string, string[]> of each chunk that has run
---@field is_writing boolean? is the language's code only being asked how something shows?
local Path = {}
Path.__index = Path

---@param count integer
---@return integer answer from 1 to `count`
function Path:choose(count)
  local index = #self.counts + 1
  assert(index <= MAX_QUESTIONS)
  self.counts[index], self.answers[index] = count, self.answers[index] or 1
  return self.answers[index]
end

local texts = {}

---@param chunk string a function's `source`
---@return string[] lines none if they cannot be had
local function lines_of(chunk)
  local text = chunk:find("^@") and source.read_file(chunk:sub(2)) or chunk:match("^[^@=].*") or ""
  if not texts[text] then
    texts[text] = {}
    for line in (source.decode(text) .. "\n"):gmatch("(.-)\n") do
      table.insert(texts[text], line)
    end
  end
  return texts[text]
end

---@param rule function
---@return string? text of its definition
function explore.source(rule)
  local info = debug.getinfo(rule, "S")
  local lines = info.what == "Lua" and lines_of(info.source) or {}
  if not lines[info.lastlinedefined] then return nil end
  local indent = lines[info.linedefined]:match("^%s*")
  local text = "\n" .. table.concat(lines, "\n", info.linedefined, info.lastlinedefined)
  return (text:gsub("\n" .. indent, "\n"):sub(2))
end

-- How a line can test the variable `@`, or what a premise has just given.
-- stylua: ignore
local TESTS = {
  "@%.kind", "@%.size", "@%.depth", "@%[", "@:", "#@", "@%s*[=~<>]=", "[=~<>]=%s*@", "@%s*[<>]", "[<>]%s*@",
  "if%s+@%s+then", "while%s+@%s+do", "not%s+@", "@%s+and%s", "@%s+or%s", "@%s*%.%.", "%.%.%s*@",
  "%[@%]", "type%(@%)", "tostring%(@%)",
}
-- And how it can depend on a list's having just as many items as it is drawn with.
local LIST_TESTS = { "#@%s*[=~<>]=?%s*%d", "%d%s*[=~<>]=?%s*#@", "return%s+#@", "#@%s*[-+*/%%]" }
local PREMISE = "J:[et][vy][ap][le]%b()" -- J:eval(…) or J:type(…), as a Lua pattern has no `|`

---@param line string
---@param pattern string for what may be a symbol
---@param ways string[]
---@return boolean
local function tests(line, pattern, ways)
  for _, test in ipairs(ways) do
    if line:find((test:gsub("@", { ["@"] = pattern }))) then return true end
  end
  return false
end

---@param path plkit.Path
---@return function hook
local function watcher(path)
  local count = 0
  return function(_, number)
    if path.is_writing then return end
    local chunk = debug.getinfo(2, "S").source
    if chunk:sub(1, #PLKIT) == PLKIT and not chunk:find("^languages", #PLKIT + 1) then return end
    path.lines[chunk], count = path.lines[chunk] or lines_of(chunk), count + 1
    local line = path.lines[chunk][number]
    assert(line and count < MAX_LINES)
    line = line:gsub('%b""', '""'):gsub("%-%-.*", "")
    assert(not tests(line, PREMISE, TESTS) and not line:find("[%])]%.kind"))
    for i = 1, math.huge do
      local name, value = debug.getlocal(2, i)
      if not name then break end
      if path.symbols[value] and name:find("^[%a_]") then -- and not one of Lua's own temporaries
        local ways = path.symbols[value] == "list" and LIST_TESTS or TESTS
        assert(not tests(line, "%f[%w_.]" .. name .. "%f[^%w_]", ways))
      end
    end
  end
end

---@generic T
---@param run fun(path: plkit.Path): T
---@return T[]? results one for each path that ends well; nil if the rule cannot be run so
function explore.paths(run)
  local results, answers = {}, {}
  for _ = 1, MAX_PATHS do
    local path = setmetatable({ answers = answers, counts = {}, symbols = {}, lines = {} }, Path)
    local thread = coroutine.create(run)
    debug.sethook(thread, watcher(path), "l")
    local ran, result = coroutine.resume(thread, path)
    local problem = not ran and failure.from_lua(result)
    if problem and failure.is_fatal(problem) then error(problem) end
    if not ran and result ~= explore.DEAD_END then return nil end
    results[#results + 1] = ran and result or nil
    local last = #path.counts
    while last > 0 and answers[last] == path.counts[last] do
      answers[last], last = nil, last - 1
    end
    if last == 0 then return results[1] and results end
    answers[last] = answers[last] + 1
  end
  return nil
end

return explore
