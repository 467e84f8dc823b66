-- Tells a command that is set up wrongly from an interpreter that is wrong.
-- A command whose first answer is a right value, and which is never wrong, is asked nothing more.

local generate = require("plkit.generate")
local handshake = require("plkit.check.handshake")
local mistakes = require("plkit.check.mistakes")
local protocol = require("plkit.check.protocol")
local transcript = require("plkit.check.transcript")

-- How long a batch process is watched for a line that nobody asked for.
local SECONDS_TO_LISTEN = 0.2

---One program, and what came of it.
---@class plkit.Exchange
---@field language plkit.Language
---@field sample plkit.Sample
---@field answer plkit.Answer
---@field agreed boolean
---@field timeout number seconds

---@class plkit.Setup
---@field command plkit.Command
---@field has_worked boolean has the command given some program's value?
---@field greeted boolean?
---@field is_fresh boolean? is the next answer the first since a reset?
---@field looked boolean? has a wrong answer been looked into since the last reset?
local Setup = {}
Setup.__index = Setup

---In a language that prints, a line too many may be the interpreter's bug.
---@param exchange plkit.Exchange
---@return boolean
local function may_print(exchange)
  if (exchange.sample.output or "") ~= "" then return true end
  local sampler = generate.sampler(exchange.language, generate.DEFAULT_SEED)
  for _ = 1, 100 do
    if (sampler:next().output or "") ~= "" then return true end
  end
  return false
end

---@param output string
---@param sample plkit.Sample
---@return boolean
local function has_right_line(output, sample)
  for _, line in ipairs(transcript.lines(output)) do
    if transcript.trim(line) == sample.value then return true end
    if sample.error and protocol.read_line(line).error then return true end
  end
  return false
end

---@param text string
---@param sample plkit.Sample
---@return boolean
local function names_the_error(text, sample)
  return sample.error ~= nil and text:lower():find(sample.error:lower(), 1, true) ~= nil
end

---Looks into a wrong value from a process that was given one program.
---@param child plkit.Child
---@param exchange plkit.Exchange
local function inspect_alone(child, exchange)
  local sample, lines = exchange.sample, transcript.lines(child.output)
  if not protocol.read_line(lines[#lines] or "").value then
    mistakes.raise("needs_batch", child, sample.src)
  end
  if names_the_error(lines[#lines] or child.errors, sample) then
    mistakes.raise("error_status", child, sample.src)
  end
  if #lines > 1 and has_right_line(child.output, sample) and not may_print(exchange) then
    mistakes.raise("stray", child, sample.src)
  end
end

---Looks into a wrong value from a batch process. Was that line its answer at all?
---@param command plkit.Command
---@param exchange plkit.Exchange
local function inspect_batch(command, exchange)
  local child, sample, line = assert(command.child), exchange.sample, exchange.answer.value
  command:wait(SECONDS_TO_LISTEN, "line")
  local unasked = transcript.lines(child.output)[1]
  child:end_input()
  command:wait(exchange.timeout, "end")
  local streams = { output = line .. "\n" .. child.output, errors = child.errors }
  -- A command that only repeats itself is simply wrong.
  if unasked and unasked ~= line or has_right_line(child.output, sample) then
    mistakes.raise("stray", streams, sample.src)
  end
  if names_the_error(line, sample) then mistakes.raise("error_word", streams, sample.src) end
  command:stop()
end

---Looks into a program on which a fresh batch process hung. Some answers may lack their flush.
---@param command plkit.Command
---@param exchange plkit.Exchange
local function inspect_hang(command, exchange)
  local child = command:run_whole(exchange.sample.src, exchange.timeout / 2)
  if has_right_line(child.output, exchange.sample) then
    mistakes.raise("unflushed", child, exchange.sample.src)
  end
  command:stop()
end

---Raises a set-up mistake if the exchange shows one. Looking takes time, so of the wrong answers it
---takes only the first, and those that are about to be reported.
---@param exchange plkit.Exchange
function Setup:review(exchange)
  local command, is_value = self.command, exchange.answer.value ~= nil
  if self.is_fresh and command.hung then inspect_hang(command, exchange) end
  self.is_fresh = false
  self.has_worked = self.has_worked or exchange.agreed and is_value
  if exchange.agreed and self.has_worked then return end
  if not exchange.agreed and is_value and not self.looked then
    self.looked = true
    if command.batch then
      inspect_batch(command, exchange)
    else
      inspect_alone(command.last, exchange)
    end
  end
  if self.greeted then return end
  self.greeted = true
  handshake.run(command, exchange.language, exchange.timeout, self.has_worked)
end

function Setup:look_again()
  self.looked, self.is_fresh = false, true
end

---@param command plkit.Command
---@return plkit.Setup
return function(command)
  return setmetatable({ command = command, has_worked = false }, Setup)
end
