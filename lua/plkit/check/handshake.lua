-- Gives a command two trivial programs, to see whether it speaks the protocol at all.
-- An answer that is merely wrong passes: finding those is the search's job.

local generate = require("plkit.generate")
local mistakes = require("plkit.check.mistakes")
local protocol = require("plkit.check.protocol")
local samples_of = require("plkit.generate.sample")
local transcript = require("plkit.check.transcript")

local handshake = {}

---@param language plkit.Language
---@return plkit.Sample[] samples two lone numbers, or else the shortest programs with values
local function trivial_programs(language)
  local samples = {}
  local function add(made)
    if not (made and made.value and (made.output or "") == "") then return end
    samples[#samples + 1] = { src = made.src, value = samples_of.reply(language, made) }
  end
  add(samples_of.of(language, nil, "7"))
  add(samples_of.of(language, nil, "42"))
  if #samples == 2 then return samples end
  local sampler = generate.sampler(language, generate.DEFAULT_SEED)
  for _ = 1, 100 do
    add(sampler:next())
  end
  table.sort(samples, function(a, b)
    return #a.src < #b.src
  end)
  return { samples[1], samples[2] or samples[1] }
end

---Does a line hold the value, alone or after a prompt such as `> ` or `result=`?
---@param output string
---@param value string
---@return boolean
local function shows(output, value)
  for _, line in ipairs(transcript.lines(output)) do
    local before = line:sub(1, -#value - 1)
    if before .. value == line and (before == "" or before:find("[%s>:=?]$")) then return true end
  end
  return false
end

---Raises the mistake of a process that has given no answer to a trivial program.
---@param child plkit.Child
---@param src string
---@param seconds number
local function no_answer(child, src, seconds)
  if not (child.status or child.flooded) then mistakes.raise("silent", child, src, seconds) end
  if child.status == 0 and not child:fatal_signal() and not child.flooded then
    mistakes.raise("empty", child, src)
  end
  mistakes.raise("fails", child, src, mistakes.ending(child))
end

---@param command plkit.Command
---@param sample plkit.Sample
---@param seconds number
---@param has_worked boolean has it given some program's value?
local function greet_alone(command, sample, seconds, has_worked)
  local child = command:run_whole(sample.src, seconds)
  local answer, said = protocol.read_process(child, seconds), transcript.trim(child.output)
  if answer.value and said == sample.value then return end
  if shows(said, sample.value) then
    if answer.value then mistakes.raise("stray", child, sample.src) end
    mistakes.raise("bad_ending", child, sample.src, mistakes.ending(child))
  end
  local is_an_answer = answer.value and said ~= "" or protocol.read_line(said).trouble
  if not (is_an_answer or has_worked) then no_answer(child, sample.src, seconds) end
end

---Raises the mistake of a batch process that answers only at the end of its input.
---@param command plkit.Command
---@param samples plkit.Sample[]
---@param seconds number
local function answers_late(command, samples, seconds)
  local child = command:run_whole(samples[1].src .. "\n" .. samples[2].src, seconds)
  local answered_both = child.status == 0 and #transcript.lines(child.output) >= 2
  local nothing = { output = "", errors = "" }
  mistakes.raise(answered_both and "unflushed" or "one_shot", nothing, samples[1].src)
end

---Sends a batch process one program, and takes its next line.
---@param command plkit.Command
---@param child plkit.Child
---@param src string
---@param seconds number
---@return string?
local function exchange(command, child, src, seconds)
  child:send(src)
  command:wait(seconds, "line")
  return protocol.take_line(child)
end

---Raises the mistake of a batch process that gave no line for the first program.
---@param command plkit.Command
---@param child plkit.Child
---@param samples plkit.Sample[]
---@param seconds number
local function no_first_line(command, child, samples, seconds)
  local src = samples[1].src
  if child:is_done() then no_answer(child, src, seconds) end
  child:end_input()
  command:wait(seconds, "end")
  if child.status ~= 0 or child.output == "" then no_answer(child, src, seconds) end
  -- It may be the extra time that helped, and not the end of the input.
  local again = command:start()
  if exchange(command, again, src, 2 * seconds) then
    mistakes.raise("silent", again, src, seconds)
  end
  answers_late(command, samples, seconds)
end

---@param command plkit.Command
---@param samples plkit.Sample[]
---@param seconds number
---@param has_worked boolean
local function greet_batch(command, samples, seconds, has_worked)
  local child, src, value = command:start(), samples[1].src, samples[1].value
  local first = exchange(command, child, src, seconds)
  if not first then
    if not has_worked then no_first_line(command, child, samples, seconds) end
    return
  end
  local is_right = transcript.trim(first) == value
  local second = exchange(command, child, samples[2].src, seconds)
  if is_right and not second and child.status == 0 then mistakes.raise("one_shot", child, src) end
  if is_right then return end
  child:end_input()
  command:wait(seconds, "end")
  local output = table.concat({ first, second or "", child.output }, "\n")
  local streams = { output = output, errors = child.errors }
  if shows(output, value) then mistakes.raise("stray", streams, src) end
  if has_worked then return end
  local answer = protocol.read_line(first)
  if answer.error and not protocol.read_line(second or "error").value then
    mistakes.raise("refuses", streams, src)
  end
  -- What it wrote on its way down was no answer.
  if answer.value and child.status and child.status ~= 0 and not child.flooded then
    local is_in_step = second and child.output == "" and child.errors == ""
    if not is_in_step then mistakes.raise("fails", streams, src, mistakes.ending(child)) end
  end
end

---Raises a set-up mistake if it finds one.
---@param command plkit.Command
---@param language plkit.Language
---@param seconds number
---@param has_worked boolean has the command given some program's value?
function handshake.run(command, language, seconds, has_worked)
  local samples = trivial_programs(language)
  if #samples == 0 then return end
  if command.batch then
    greet_batch(command, samples, seconds, has_worked)
  else
    greet_alone(command, samples[1], seconds, has_worked)
  end
  command:stop()
end

return handshake
