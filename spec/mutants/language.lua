-- What the bench knows about a language: the node kinds that it can write, and its integers.

local layouts_of = require("plkit.syntax.layout")
local registry = require("plkit.registry")

---@class mutants.Language
---@field name string
---@field has fun(kind: string, count: integer?): boolean with that many items in its list?
---@field sorts table<string, boolean> the sorts of its values
---@field integers { bits: integer?, overflow: string? }
---@field multi boolean is every number a list of integers?
---@field store boolean
---@field opaque_record string? the text of every record, if their fields are not shown

local SORT_MADE_BY = {
  Num = "number",
  True = "boolean",
  Fun = "closure",
  LetFun = "closure",
  NewBox = "box",
  Rec = "record",
  Tuple = "tuple",
  Nil = "list",
  Vcc = "continuation",
}

---@param name string
---@return mutants.Language
return function(name)
  local language = registry.find(name)
  local layouts, sorts = layouts_of(language), {}
  local function has(kind, count)
    return layouts:form_for(kind, count) ~= nil
  end
  for kind, sort in pairs(SORT_MADE_BY) do
    if has(kind) then sorts[sort] = true end
  end
  return {
    name = language.name,
    has = has,
    sorts = sorts,
    integers = language.integers,
    multi = language.multi,
    store = has("SetBox") or has("Set"),
    opaque_record = language.show.record ~= "" and language.show.record or nil,
  }
end
