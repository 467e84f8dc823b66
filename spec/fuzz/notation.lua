-- Fuzzes rule text, and through that the rule machine. A mutated rule file must load or be refused with
-- its place. If it loads, every tool must give an answer or a program's failure.

local pl = require("plkit")
local shell = require("spec.support.shell")

local PROGRAMS = 40

local LETTERS = { "e", "e", "v", "v", "n", "n", "b", "x", "a", "t", "τ", "σ", "M" }

-- stylua: ignore
local FRAGMENTS = {
  "…", ", …", "(", ")", "[", "]", "{", "}", "⟨", "⟩", "\n", "\n\n", "  ", "|", "::=", "---", '"', "∅",
  "=", "≠", "∈", "∉", "dom", "↦", "←", "\\", "÷", "−", "¬", "∧", "0", "a", "b", "x", "n", "vₙ", "e₁", "′",
  "undefined", ' else "no"', "gives", "→*", "⇒ raise", "map", "name", "remove", "right", "\xFF", "\0",
}

local function pick(items)
  return items[math.random(#items)]
end

local files = {}
for i, path in ipairs(shell.list("examples/languages/*.rules spec/rules/languages/*.rules")) do
  local text = shell
    .read(path)
    :gsub("^#[^\n]*", "")
    :gsub("extends (%w+%.rules)", "extends " .. path:match(".*/") .. "%1")
  files[i] = { path = path, text = text }
end

---Words, with their subscripts, and each other character by itself.
local function tokens_of(text)
  local tokens, is_word = {}, false
  for character in text:gmatch(utf8.charpattern) do
    local goes_on = character:find("^\xE2[\x80\x82]") or character == "─" or character == "'"
    local is_letter = character:find("^[%w_]") ~= nil
    if tokens[1] and (goes_on or is_letter and is_word) then
      tokens[#tokens] = tokens[#tokens] .. character
    else
      tokens[#tokens + 1] = character
    end
    is_word = is_letter
  end
  return tokens
end

---Gives the metavariables of one sort another, for a stretch.
local function rename(tokens, from)
  local old, new = pick(LETTERS), pick(LETTERS)
  for at = math.random(4) == 1 and 1 or from, math.min(from + pick { 30, 100, 9999 }, #tokens) do
    local rest = tokens[at]:sub(1, #old) == old and tokens[at]:sub(#old + 1)
    if rest and not rest:find("^%a") then tokens[at] = new .. rest end
  end
end

---Most edits put a token in place of one that starts alike, as the text then often still loads.
local function mutate(tokens)
  local at, way = math.random(#tokens), math.random(12)
  if way == 1 then return table.remove(tokens, at) end
  if way == 2 then return table.insert(tokens, at, pick(FRAGMENTS)) end
  if way >= 10 then return rename(tokens, at) end
  if way == 3 then
    local from = math.random(#tokens)
    local length = math.random(0, math.min(25, #tokens - from))
    return table.insert(tokens, at, table.concat(tokens, "", from, from + length))
  end
  for _ = 1, 300 do
    local other = pick(tokens)
    local is_alike = other:sub(1, 1) == tokens[at]:sub(1, 1)
      or way < 6 and other:find("^%l") and tokens[at]:find("^%l")
    if is_alike and other ~= tokens[at] then
      tokens[at] = other
      return
    end
    at = math.random(#tokens)
  end
end

-- The errors that are no program's failure, and yet are meant.
local MEANT = { "has no `run` line", "has no types", "no program could hold", "could be generated" }

local function demand(text, what, ran, problem)
  if ran or pl.is_failure(problem) then return end
  for _, words in ipairs(MEANT) do
    if tostring(problem):find(words, 1, true) then return end
  end
  error(("%s\n%s\nin the language of\n%s"):format(problem, what, text), 0)
end

local function exercise(language, file, text)
  file.cases = file.cases or pl.generate(file.path, { count = PROGRAMS })
  demand(
    text,
    "describe",
    pcall(pl.describe, language, { format = pick { "text", "latex", "html" } })
  )
  for i = 1, PROGRAMS do
    local src, opts =
      pick(file.cases).src, { steps = 500, memory = pick { 1 << 24, math.random(1 << 19) } }
    local tool = i % 8 == 0 and pick { "derive", "step", "eval" } or "run"
    opts.typecheck = math.random(2) == 1
    opts.format = (tool == "derive" or tool == "step") and pick { "text", "html", "json" } or nil
    demand(text, tool .. " of " .. src, pcall(pl[tool], language, src, opts))
  end
end

return function()
  local file = pick(files)
  local tokens = tokens_of(file.text)
  for _ = 1, pick { 1, 1, 1, 2, 3 } do
    mutate(tokens)
  end
  local text = table.concat(tokens)
  local loaded, result = pcall(pl.language, { semantics = text })
  if loaded then return exercise(result, file, text) end
  if not tostring(result):find("^[^\n]-[%w_./-]+:%d+:%d+: ") then
    demand(text, "loading", false, result)
  end
end
