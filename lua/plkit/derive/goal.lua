-- A judgement that someone asks to have proved, as a program whose goal that is.

local core = require("plkit.core")
local definition = require("plkit.rules.definition")
local failure = require("plkit.failure")
local functions_of = require("plkit.kit.stated")
local lineage = require("plkit.rules.lineage")
local mistake = require("plkit.rules.mistake")
local outline = require("plkit.rules.outline")
local parser = require("plkit.syntax.parser")
local phrase = require("plkit.rules.phrase")
local phrase_reader = require("plkit.rules.reader")
local reader = require("plkit.syntax.reader")
local rules = require("plkit.rules")
local typed = require("plkit.rules.typed")
local types = require("plkit.types")

local goal = {}

local MAX_BYTES = 16 << 10

---@param language plkit.Language
---@param span plkit.RuleSpan
---@return plkit.Phrase judgement
---@return plkit.Node? program the last that it holds
local function read(language, span)
  local stated = lineage.of(language)
  local program = language.semantics and language.semantics.book.survey.program or "e"
  local text, programs = span.source.text, {}
  local own = phrase_reader.new(definition.grammar(stated, true), span, "closed")
  function own.read_program(sort, from, to)
    if sort ~= program then return nil end
    local key, start = from .. " " .. to, language.rules.expr and stated.inherits and "expr" or nil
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

---The type of a whole program is asked for as `plkit derive --types` does it.
---@param language plkit.Language
---@param judgement any
---@return string? src of that program
function goal.program_to_type(language, judgement)
  if type(judgement) ~= "string" or #judgement > MAX_BYTES then return nil end
  if not language.is_typed or types.are_stated(language) then return nil end
  local head, src = judgement:gsub("⊢", "|-", 1):match("^(.-|%-)(.*):%s*%?%s*$")
  local context = head and head:match("^%s*(.-)%s*|%-")
  if context == "" or context == "∅" or context == "empty" then return src:match("^%s*(.*)") end
  return nil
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
  local span = outline.whole(judgement, opts.name or "judgement")
  local closed, tree = read(language, span)
  local program =
    { language = language, text = span.source.text, tree = tree or core.ast.Unit(), goal = "prove" }
  local whole = lineage.of(language)
  if whole.typer and select(2, typed.rules(whole))[closed.production.judgement] then
    local prove = functions_of(language, closed).goal
    local is_check = closed.production.judgement == whole.typer and closed[3].type ~= "unknown"
    local check = { relation = "Check", template = judgement:gsub("[$`]", ""), prove = prove }
    program.prove = not is_check and prove
      or function(J) -- which may take two premises
        return J:relate(check)
      end
    return program
  end
  local _, _, assigns = core.needs(program.tree)
  local settings = { store = language.store, addressed = language.addressed or assigns }
  program.semantics = rules.with_goal(language, closed, assigns and settings or nil)
  return program
end

return goal
