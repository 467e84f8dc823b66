-- The typing side of a language's definition. docs/types.md is its guide.

local core = require("plkit.core")
local spelling = require("plkit.text.spelling")
local tables = require("plkit.kit.tables")

local refuse = tables.refuse

---@class plkit.TypeSettings
---@field prefix string of the names of typing rules
---@field variable string the form of a type variable
---@field mismatch string the message where $1 is found and $2 is expected
---@field fits plkit.OtherJudgement|false when a type may stand for another, if not only an equal one
---@field show table<string, function> how types show, by form, where not as they are written
---@field conclude function|false from a program's type to the one that is shown
---@field result string what a run gives
---@field failed string|false what it gives in place of a run-time error

-- stylua: ignore
local DEFAULTS = {
  prefix = "Typ-", variable = "variable", mismatch = "expected `$2`, found `$1`", fits = false,
  show = {}, conclude = false, result = "$value", failed = false,
}

-- The rules that have come of text, and not been written in Lua.
local IS_STATED = setmetatable({}, { __mode = "k" })

local TYPES = { fits = "table", conclude = "function", failed = "string" }

---@param inherited plkit.TypeSettings
---@param changes table?
---@return plkit.TypeSettings
local function extend_settings(inherited, changes)
  local settings = tables.override("field of `types`", inherited, changes)
  for key, value in pairs(changes or {}) do
    local wanted = TYPES[key] or type(DEFAULTS[key])
    if type(value) ~= wanted and value ~= DEFAULTS[key] then
      refuse(
        "`types.%s` must be %s",
        key,
        key == "fits" and "made by kit.judgement" or "a " .. wanted
      )
    end
  end
  if settings.fits and not settings.fits.relation then
    refuse("`types.fits` must be made by kit.judgement")
  end
  settings.show = tables.copy(inherited.show)
  for name, show in pairs(changes and changes.show or {}) do
    if type(show) ~= "function" then refuse("`types.show.%s` must be a function", name) end
    settings.show[name] = show
  end
  return settings
end

---@param language plkit.Language
---@param wanted plkit.Form
---@return boolean does the language or an ancestor have that very form?
local function has_form(language, wanted)
  for _, rule in pairs(language.rules) do
    for _, form in ipairs(rule) do
      if form == wanted then return true end
    end
  end
  for _, parent in ipairs(language.parents) do
    if has_form(parent, wanted) then return true end
  end
  return false
end

---A rule goes by the name of its form, so it stays when only the form's syntax is replaced. A new
---syntax for an inherited form gets that form's rule.
---@param self plkit.Language
---@param field "typing"|"well_formed" of the language, and of a form
---@param spec table
---@param added table<plkit.Form, boolean>
---@param stated plkit.StatedFunctions? if its text may differ from its parent's
---@return table<string, function>
local function extend_rules(self, field, spec, added, stated)
  local inherited = self[field] or {}
  local rules, names = tables.copy(inherited), {}
  for name, rule in pairs(stated and inherited or {}) do
    if IS_STATED[rule] then rules[name] = nil end
  end
  for name, rule in pairs(stated and stated[field] or {}) do
    rules[name], IS_STATED[rule] = stated.is_own[rule] and rule or rules[name] or rule, true
  end
  for _, rule in pairs(self.rules) do
    for _, form in ipairs(rule) do
      names[form.name] = true
      if added[form] then
        local borrowed = form.like
          and has_form(self, form.like)
          and (not stated and inherited[form.like.name] or rules[form.like.name])
        rules[form.name] = form[field] or rules[form.name] or borrowed or nil
      end
    end
  end
  for name, rule in pairs(spec[field] or {}) do
    tables.demand_known(("form in `%s`"):format(field), name, names)
    if rule and type(rule) ~= "function" then refuse("`%s.%s` must be a function", field, name) end
    rules[name] = rule or nil
  end
  return rules
end

---Sugar is typed by what it means, unless it has a rule. Any other expression needs one.
---@param self plkit.Language
local function check_complete(self)
  for _, name in ipairs(spelling.sorted_keys(self.rules)) do
    for _, form in ipairs(self.rules[name]) do
      local own, kind = self.typing[form.name], form.kind or form.picks and form.picks.kind
      local is_expression = form.eval
        or form.is_stated and not form.action
        or kind and not core.kinds[kind].is_part
      local first = self.typed_kinds[kind]
      if is_expression and not (own or first) and (form.production or {}).source then
        local help = "give it one, as in `Γ ⊢ … : τ`, or make it `sugar`"
        require("plkit.rules.mistake").raise(form.production, "this form has no typing rule", help)
      elseif
        is_expression
        and not (own or first)
        and self.semantics
        and self.semantics.whole.last_removal
      then
        local message = ("the form `%s` has no typing rule left"):format(form.name)
        require("plkit.rules.mistake").raise(
          self.semantics.whole.last_removal,
          message,
          "give it one, or `remove` the form"
        )
      elseif is_expression and not (own or first) then
        refuse("form `%s` has no typing rule; give it one as `type`, or in `typing`", form.name)
      elseif own and form.direct and own ~= self.typing[first.name] then
        local format = "forms `%s` and `%s` both give a plain %s, so they share one typing rule; "
          .. "to tell them apart, name a `rule` for one of them"
        refuse(format, first.name, form.name, kind)
      end
    end
  end
end

---Finds the forms of types, and for each kind of node the form whose typing rule it takes.
---@param self plkit.Language
local function index_forms(self)
  self.type_forms, self.typed_kinds, self.is_type_form = {}, {}, {}
  local of_types = { "type", type = true }
  for _, name in ipairs(of_types) do
    for _, form in ipairs(self.rules[name] or {}) do
      self.is_type_form[form.name] = true
      if form.passes and not of_types[form.passes] then
        of_types[#of_types + 1], of_types[form.passes] = form.passes, true
      end
    end
  end
  for _, name in ipairs(spelling.sorted_keys(self.rules)) do
    for _, form in ipairs(self.rules[name]) do
      if form.is_tree then self.type_forms[form.name] = form end
      if form.direct and self.typing[form.name] and not self.typed_kinds[form.direct] then
        self.typed_kinds[form.direct] = form
      end
    end
  end
end

local typing = { IS_STATED = IS_STATED }

---@param self plkit.Language with its parent's settings
---@param spec table
function typing.settle(self, spec)
  self.types = extend_settings(self.types or DEFAULTS, spec.types)
end

---@param self plkit.Language with its own forms and rule text, and its parent's typing
---@param spec table
---@param added table<plkit.Form, boolean>
function typing.extend(self, spec, added)
  local has_typer = not (self.semantics and self.semantics.book.goals.type)
  local stated = has_typer
      and (self.semantics or self.rule_file)
      and require("plkit.kit.stated")(self)
    or nil
  self.is_typed, self.types = true, self.types or DEFAULTS
  local fits, is_declared = self.types.fits, self.semantics and self.semantics.whole.declares_fits
  if
    stated
    and stated.fits
    and not (spec.types or {}).fits
    and (not fits or fits.is_stated or is_declared)
  then
    self.types.fits = stated.fits
  end
  self.typing = extend_rules(self, "typing", spec, added, stated)
  self.well_formed = extend_rules(self, "well_formed", spec, added, stated)
  index_forms(self)
  if has_typer then check_complete(self) end
end

return typing
