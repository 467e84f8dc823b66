-- A judgement that someone asks to have proved, as a program whose goal that is.

local core = require("plkit.core")
local definition = require("plkit.rules.definition")
local failure = require("plkit.failure")
local mistake = require("plkit.rules.mistake")
local outline = require("plkit.rules.outline")
local parser = require("plkit.syntax.parser")
local phrase = require("plkit.rules.phrase")
local phrase_reader = require("plkit.rules.reader")
local reader = require("plkit.syntax.reader")
local rules = require("plkit.rules")
local tables = require("plkit.kit.tables")
local types = require("plkit.types")

local goal = {}

local MAX_BYTES = 16 << 10

---A language without rules in text has the built-in judgement, as a child of it in text would.
---@param language plkit.Language
---@return plkit.Terms
local function semantics_of(language)
  return language.semantics or rules.define(tables.copy(language))
end

---@param language plkit.Language
---@param terms plkit.Terms
---@param span plkit.RuleSpan
---@return plkit.Phrase judgement
---@return plkit.Node? program the last that it holds
local function read(language, terms, span)
  local text, programs = span.source.text, {}
  local own = phrase_reader.new(definition.grammar(terms.book.definition, true), span, "closed")
  function own.read_program(sort, from, to)
    if sort ~= terms.book.survey.program then return nil end
    local key, start =
      from .. " " .. to, language.rules.expr and terms.book.definition.inherits and "expr" or nil
    if programs[key] == nil then
      local ran, node = reader.read(language, (" "):rep(from - 1) .. text:sub(from, to - 1), start)
      if not ran and (not failure.is(node) or failure.is_fatal(node)) then error(node, 0) end
      programs[key] = ran and node and core.is_expression(node) and node or false
    end
    return programs[key] or nil
  end
  local found, tree = phrase.ungrouped(own:whole("premise", 1, "a judgement") or own:refuse()), nil
  if not (found.production and found.production.role == "judgement") then
    mistake.raise(span, "expected a judgement, found a side condition")
  end
  phrase.walk(found, function(inner)
    if inner.type == "program" then
      parser.check_literals(language, inner.value, { language = language, text = text })
    end
  end)
  for _, hole in ipairs(found) do
    tree = hole.type == "program" and not tree and hole.value or tree
  end
  return found, tree
end

---Typing rules that are Lua functions can only be asked for the type of a whole program.
---@param language plkit.Language
---@param judgement any
---@return string? src of that program
function goal.program_to_type(language, judgement)
  if type(judgement) ~= "string" or #judgement > MAX_BYTES then return nil end
  if not language.is_typed or types.are_stated(language) then return nil end
  local head, src = judgement:gsub("⊢", "|-", 1):match("^(.-|%-)(.*):%s*%?%s*$")
  local context = head and head:match("^%s*(.-)%s*|%-")
  if context == "" or context == "∅" or context == "empty" then return src:match("^%s*(.*)") end
  if judgement:find("⇒") or judgement:find("==>") or language.semantics then return nil end
  local format =
    "the typing rules of %s are Lua functions, so of them only `∅ ⊢ PROGRAM : ?` can be proved"
  error(format:format(language.name), 0)
end

---@param language plkit.Language
---@param judgement string
---@param opts plkit.Options
---@return plkit.Program
function goal.read(language, judgement, opts)
  if type(judgement) ~= "string" then
    error("a judgement must be text, not a " .. type(judgement), 0)
  end
  if #judgement > MAX_BYTES then
    error(("a judgement may be at most %d KiB long"):format(MAX_BYTES >> 10), 0)
  end
  local terms, span = semantics_of(language), outline.whole(judgement, opts.name or "judgement")
  local closed, tree = read(language, terms, span)
  local program =
    { language = language, text = span.source.text, tree = tree or core.ast.Unit(), goal = "prove" }
  program.semantics = rules.with_goal(language, terms, closed)
  return program
end

return goal
