-- What the playground asks of plkit. The page sends each request as JSON, with the name of one of the
-- functions below as `ask`, and gets the reply as JSON. bindings/web/page/runner.js has their types.

local display = require("plkit.text.display")
local failure = require("plkit.failure")
local json = require("dkjson")
local lexicon = require("plkit.syntax.lexicon")
local program = require("plkit.program")
local registry = require("plkit.registry")
local spelling = require("plkit.text.spelling")

local MEMORY = 256 << 20
local JUDGEMENTS = 1000
local SHOWN_BYTES = 100000

-- The comments that the editor can mark, each with its end unless that is the line's.
local COMMENTS = { { "//" }, { "/*", "*/" }, { "#" }, { "--" }, { ";" }, { "(*", "*)" } }

---@param text string?
---@return string?
local function shortened(text)
  if not text or #text <= SHOWN_BYTES then return text end
  -- The last character may have been cut in two.
  local start = text:sub(1, SHOWN_BYTES):gsub("[\xC0-\xFF][\x80-\xBF]*$", "")
  return ("%s… (%d bytes in all)"):format(start, #text)
end

---Each fills in the reply. What it has filled in stays if it then fails.
---@alias plkit.Ask fun(language: plkit.Language, request: table, reply: table)

---@type table<string, plkit.Ask>
local asks = {}

---What the editor needs to know.
function asks.syntax(language, _, reply)
  local comments = {}
  for _, marks in ipairs(COMMENTS) do
    local sample = table.concat { marks[1], " x ", marks[2] }
    if language.lexicon.comment:match(sample) == #sample + 1 then table.insert(comments, marks) end
  end
  local keywords = spelling.sorted_keys(language.keywords)
  reply.syntax = { typed = language.is_typed or false, keywords = keywords, comments = comments }
end

---The type is shown apart, so it is taken off a value that the course shows as `3: Int`.
function asks.run(language, request, reply)
  local opts = { memory = MEMORY }
  local tree = program.parse(language, request.src, opts)
  if language.is_typed then reply.type = shortened(program.typeof(language, tree, opts)) end
  local value, output = program.run(language, tree, opts)
  local beside_type = reply.type and language.types.result:match("^%$value(.*)%$type$")
  local suffix = beside_type and beside_type .. reply.type
  if suffix and value:sub(-#suffix) == suffix then value = value:sub(1, -#suffix - 1) end
  reply.value, reply.output = shortened(value), shortened(output)
end

---@param how "derive"|"step"
---@param format string
---@return plkit.Ask
local function drawing(how, format)
  return function(language, request, reply)
    local opts = { format = format, types = request.types, limit = JUDGEMENTS, memory = MEMORY }
    opts.width = request.width
    reply.page = require("plkit.derive")[how](language, request.src, opts)
  end
end

asks.derive = drawing("derive", "html")
asks.step = drawing("step", "html")
asks.quiz = drawing("derive", "quiz")

function asks.describe(language, _, reply)
  reply.page = require("plkit.derive").describe(language, { format = "html" })
end

function asks.another(language, request, reply)
  local another = require("plkit.playground.another")
  reply.src = another(language, request.seed, request.types, request.src)
end

function asks.test(language, request, reply)
  local run_tests = require("plkit.playground.tests")
  reply.outcomes, reply.notes = run_tests(language, request.spec, request.library, MEMORY)
end

---@param context plkit.FailureContext
---@return integer[]? span its first line and column, and those after its end
local function span_of(context)
  if not (context.text and context.from) then return nil end
  local to = lexicon.trim(context.language, context.text, context.from, context.to or context.from)
  local line, column = failure.locate(context, context.from)
  local last_line, last_column = failure.locate(context, to)
  return { line, column, last_line, last_column }
end

---@param raised any
---@return table
local function problem_of(raised)
  local err = failure.from_lua(raised) or raised
  if not failure.is(err) then return { message = shortened(tostring(err)) } end
  local context = failure.context(err)
  if failure.LIMITS[err.kind] and context.hint then
    context.hint = "the plkit command allows more than this page does"
  end
  return {
    kind = err.kind,
    message = context.headline or err.message,
    diagnostic = shortened(require("plkit.diagnostic").render(err)),
    span = span_of(context),
  }
end

-- A reply's keys come in this order, so that its text is the same on every run.
-- stylua: ignore
local KEYS = {
  "syntax", "typed", "keywords", "comments", "value", "type", "output", "page", "src", "notes", "outcomes",
  "line", "status", "title", "expected", "got", "problem", "kind", "message", "diagnostic", "span",
}

---@param text string
---@return string
return function(text)
  local request, reply = json.decode(text), {}
  local ran, raised = pcall(function()
    asks[request.ask](registry.find(request.lang), request, reply)
  end)
  if not ran then
    reply.output = failure.is(raised) and shortened(raised.output) or nil
    reply.problem = problem_of(raised)
  end
  return display.clean(json.encode(reply, { keyorder = KEYS }))
end
