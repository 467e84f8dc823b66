-- The languages that a student could take for this one. No other is ever named in a hint.

local failure = require("plkit.failure")
local lexicon = require("plkit.syntax.lexicon")
local registry = require("plkit.registry")
local search = require("plkit.diagnostic.search")

local relatives = {}

---@param language plkit.Language
---@return plkit.Course? course nil for a teacher's language, whatever its name
local function course_of(language)
  local course = registry.COURSE_OF[language.name]
  return course and registry.find(language.name) == language and course or nil
end

---Its parents, and then its children.
---@param language plkit.Language
---@param test fun(other: plkit.Language, is_parent: boolean): any
---@return string? name of the first that passes
local function find(language, test)
  for _, parent in ipairs(language.parents) do
    if test(parent, true) then return parent.name end
  end
  for _, name in ipairs(course_of(language) and registry.CHILDREN[language.name] or {}) do
    if test(registry.find(name), false) then return name end
  end
  return nil
end

---Says so if a keyword or a symbol has no form here, but is reserved or belongs to a relative.
---@param language plkit.Language
---@param token string
---@return string?
function relatives.foreign(language, token)
  local is_separator = token:find("^[,:;]$") -- more likely a slip than another language's form
  if is_separator or token:find("^%d*$") or lexicon.of(language).tokens[token] then return nil end
  local owner = find(language, function(other)
    return lexicon.of(other).tokens[token] and (other.keywords[token] or not token:find("^[%w_]"))
  end)
  if not (owner or language.keywords[token]) then return nil end
  return ("`%s` is not in %s%s"):format(token, language.name, owner and ", but in " .. owner or "")
end

---Would another language read one of the text's keywords as a name?
---@param mistake plkit.Mistake
---@param other plkit.Language
---@return boolean
local function misreads(mistake, other)
  local theirs = lexicon.of(other).tokens
  for _, token in ipairs(mistake.tokens) do
    local word = token.text
    if mistake.known[word] and word:find("^[%a_]") and not theirs[word] then return true end
  end
  return false
end

---Does the text have a token that only the other language knows?
---@param mistake plkit.Mistake
---@param other plkit.Language
---@return boolean
local function borrows(mistake, other)
  for _, token in ipairs(mistake.tokens) do
    if lexicon.of(other).tokens[token.text] and not mistake.known[token.text] then return true end
  end
  return false
end

---Does another language read the text as it was meant, and find no fault with its types?
---@param other plkit.Language
---@param mistake plkit.Mistake
---@return boolean
local function accepts(other, mistake)
  local root = not misreads(mistake, other) and search.parses(other, mistake.text)
  if not (root and other.is_typed) then return root and true end
  local ran, shown, problem = pcall(require("plkit.types").check, { language = other, tree = root })
  if problem and failure.is_fatal(problem) then error(problem, 0) end
  return ran and shown ~= nil
end

---@param mistake plkit.Mistake
---@return string?
function relatives.valid_elsewhere(mistake)
  local name = find(mistake.language, function(other, is_parent)
    return (is_parent or borrows(mistake, other)) and accepts(other, mistake)
  end)
  local format = "this form is not in %s, but the program is valid in %s"
  return name and format:format(mistake.language.name, name)
end

---Says so if the program is one of another course's language of the same name.
---@param mistake plkit.Mistake
---@return string?
function relatives.namesake(mistake)
  local name = course_of(mistake.language) and registry.namesake(mistake.language.name)
  local other = name and registry.find(name)
  if not other or misreads(mistake, other) or not search.parses(other, mistake.text) then
    return nil
  end
  local format = "as written, this is a program of `%s`, the language of that name in %s"
  return format:format(name, registry.COURSE_OF[name].title)
end

return relatives
