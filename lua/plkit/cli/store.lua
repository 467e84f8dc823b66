-- Writes what rules/stored.lua loads: the library, and each built-in language's rulebook and functions.

local books = require("plkit.rules.books")
local functions = require("plkit.rules.functions")
local library = require("plkit.rules.library")
local lineage = require("plkit.rules.lineage")
local registry = require("plkit.registry")
local serialize = require("plkit.rules.serialize")
local stored = require("plkit.rules.stored")

---@param language plkit.Language?
---@return string[] files in languages/ that its rules come from
local function files_of(language)
  local files = { language and language.is_typed and "kinds/typing.rules" or nil }
  for _, file in ipairs(library.FILES) do
    files[#files + 1] = "kinds/" .. file[1] .. ".rules"
  end
  while language do
    files[#files + 1] = language.where:match("languages/(.*%.lua)")
    files[#files + 1] = language.rule_file and language.rule_file .. ".rules"
    language = language.parent
  end
  return files
end

---@param language plkit.Language
---@param assigns boolean
---@return table entry for rules/books.lua
local function entry_of(language, assigns)
  local terms, owner = books.terms(language, assigns), books.choose(language, assigns)
  local book = terms.book
  local entry = { plan = book.plan, goals = book.goals, constants = book.constants, layouts = {} }
  for name, rule in pairs(owner.rules) do
    entry.layouts[name] = {}
    for position, form in ipairs(rule) do
      entry.layouts[name][position] = terms:layout(form, form.rule ~= nil or not form.kind)
    end
  end
  return entry
end

---@param folder string
return function(folder)
  stored.ignore()
  stored.save(folder, "kinds", files_of(), serialize(lineage.read_library()))
  local is_saved = {}
  for _, name in ipairs(registry.BUILT_IN) do
    local language = registry.find(name)
    local owner, _, settings = books.choose(language, false)
    local book = owner.name .. settings .. ".book"
    if not is_saved[book] and (owner.rule_file or owner.name == "kinds") then
      local files = files_of(owner.rule_file and owner or nil)
      is_saved[book] = true
      stored.save(folder, book, files, serialize(entry_of(language, false)))
    end
    if language.rule_file then
      local chunk = functions.chunk(language, lineage.of(language))
      stored.save(folder, name .. ".lua", files_of(language), chunk)
    end
  end
end
