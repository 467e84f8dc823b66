-- The rulebook by which the rule machine runs a program.
--
-- A language without text of its own shares that of its nearest ancestor with any, or the library's.
-- If that is stored, a run needs none of the text, unless it has to word a failure or build a node.

local core = require("plkit.core")
local stored = require("plkit.rules.stored")

local books = {}

---@class plkit.Runnable
---@field core userdata
---@field goals table<string, integer>
---@field constants table[]
---@field layout (fun(form: plkit.Form, is_sugar: boolean): integer[]?)? if rules are about any form
---@field terms fun(): plkit.Terms

-- What stands for the library, as a language with no forms.
local KINDS = { name = "kinds", rules = {}, rule_names = {}, start = "expr" }

-- For each language with a book, its terms and its runnables, by the names of their settings.
local known = setmetatable({}, { __mode = "k" })

---@param language plkit.Language
---@param assigns boolean does the program change variables, so that each needs an address?
---@return plkit.Language owner
---@return {store: boolean, addressed: boolean} settings
---@return string name of those
local function choose(language, assigns)
  local owner = language.semantics and language or language.owner or KINDS
  local settings = { store = language.store, addressed = language.addressed or assigns }
  known[owner] = known[owner] or {}
  return owner,
    settings,
    (settings.store and "+store" or "") .. (settings.addressed and "+addressed" or "")
end

---@param language plkit.Language
---@param assigns boolean
---@return plkit.Terms
function books.terms(language, assigns)
  local own = language.semantics
  if own and not (own.whole.inherits and assigns and not own.whole.settings.addressed) then
    return own
  end
  local owner, settings, name = choose(language, assigns)
  known[owner][name] = known[owner][name] or require("plkit.rules").with_settings(owner, settings)
  return known[owner][name]
end

---@param terms plkit.Terms
---@return plkit.Runnable
function books.of_terms(terms)
  if terms.runnable then return terms.runnable end
  local book, layouts = terms.book, { [true] = {}, [false] = {} }
  terms.runnable = { core = book.core, goals = book.goals, constants = book.constants }
  function terms.runnable.terms()
    return terms
  end
  if not (next(terms.forms) or next(book.definition.of_form)) then return terms.runnable end
  function terms.runnable.layout(form, is_sugar)
    local own = layouts[is_sugar]
    if own[form] == nil then own[form] = terms:layout(form, is_sugar) or false end
    return own[form] or nil
  end
  return terms.runnable
end

---@param owner plkit.Language
---@param entry table see cli/store.lua
---@return (fun(form: plkit.Form): integer[]?)?
local function stored_layouts(owner, entry)
  local layouts = {}
  for name, rule in pairs(entry.layouts) do
    for position, layout in pairs(rule) do
      layouts[owner.rules[name][position]] = layout
    end
  end
  return next(layouts)
    and function(form)
      while form and not layouts[form] do
        form = form.like
      end
      return layouts[form]
    end
end

---@param language plkit.Language
---@param assigns boolean
---@return plkit.Runnable
function books.runnable(language, assigns)
  local owner, _, name = choose(language, assigns)
  local key = "run" .. name
  local chunk = not (language.semantics or known[owner][key])
    and (owner == KINDS or owner.rule_file)
    and stored.load(owner.name .. name .. ".book")
  if chunk then
    local entry = chunk()
    entry.core, entry.layout = core.rulebook(entry.plan), stored_layouts(owner, entry)
    function entry.terms()
      return books.terms(language, assigns)
    end
    known[owner][key], entry.plan = entry, nil
  end
  return known[owner][key] or books.of_terms(books.terms(language, assigns))
end

books.choose = choose

return books
