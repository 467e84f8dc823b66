-- The words for each mistake in how a command is set up.

local display = require("plkit.text.display")
local transcript = require("plkit.check.transcript")

local mistakes = {}

-- Each is a format, whose first %s is the program that the command was given.
local MESSAGES = {
  fails = "cannot start the command, or it fails on every program: given `%s`, it %s.",
  refuses = "the command answers even `%s` with an error. Does it read this language?",
  silent = "the command did not answer even `%s` in %.3g s.\n"
    .. "It must read programs from standard input. If it is slow to start, raise --timeout.",
  empty = "the command printed nothing on stdout even for `%s`.\n"
    .. "It must read programs from standard input, and answer on stdout.",
  stray = "the command wrote more than its answer to `%s` on stdout.\n"
    .. "Send banners, prompts, logs and debugging lines to stderr.",
  unflushed = "the command answered `%s` only when its input ended.\n"
    .. "With --batch it must read one line at a time, and flush each answer.",
  one_shot = "the command answered `%s`, but it takes only one program. Leave out --batch.",
  bad_ending = "the command answered `%s`, but then it %s.\n"
    .. "It must exit with status 0 after a value. If it is a batch adapter, add --batch.",
  needs_batch = "the command answered `%s` as a batch adapter does, and exited with status 0.\n"
    .. "Add --batch, or make it exit with another status after an error.",
  error_status = "the command reported the error in `%s`, but exited with status 0.\n"
    .. "It must exit with another status after an error.",
  error_word = "the command reported the error in `%s` in a line that reads as a value.\n"
    .. "With --batch, the line for an error must start with `error`.",
}

local ADVICE = "\n\nThis is a set-up mistake, so the interpreter was not judged."

---@alias plkit.Streams {output: string, errors: string}

---Ends the check with a message, and no verdict.
---@param name string a key of MESSAGES
---@param streams plkit.Streams what the command wrote
---@param src string
---@param detail any? for the rest of the format
function mistakes.raise(name, streams, src, detail)
  local message = MESSAGES[name]:format(display.excerpt(src, 60), detail)
  local stdout = transcript.quote("stdout", streams.output)
  error(message .. stdout .. transcript.quote("stderr", streams.errors) .. ADVICE, 0)
end

---@param child plkit.Child
---@return string words that follow "it"
function mistakes.ending(child)
  if child.flooded then return "wrote without end" end
  if not child.status then return "did not exit" end
  local signal = child:fatal_signal()
  return signal and "was killed by " .. signal or "exited with status " .. child.status
end

return mistakes
