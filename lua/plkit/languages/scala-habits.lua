-- Hints for the typed languages that look like Scala, where a type may or may not be left out.

-- A word with a capital is more likely a type that lacks its name.
local NAME = "%f[%w_]([%l_][%w_]*)"
local CASE = "%f[%w_]case%s+[%w_]+%s*%b()"
local DEF = "%f[%w_]def%s+[%w_]+%s*%b()"

local function without_types(pattern)
  return (pattern:gsub("([%w_])%s*:%s*[%u'][^,)]*", "%1"))
end

local function without_names(variant)
  local is_pattern = variant:find("=$")
  return not is_pattern and variant:gsub(NAME .. "%s*:%s*", "") or nil
end

---@param example string a type to write where one is missing
---@return plkit.Habit[]
return function(example)
  local typed = ": " .. example
  -- stylua: ignore
  return {
    { find = "%f[%w_](if%s*%([^()]*)=>", write = "%1>=", say = "did you mean `>=` for `=>`?" },
    { find = "(" .. DEF .. "%s*:%s*[%w_]+%s*)=>([^;=]*;?)", write = "%1=%2", say = "the body of a `def` comes after `=`" },
    { find = "(" .. DEF .. ")%s*=>", write = "%1" .. typed .. " =", say = "the body of a `def` comes after its type and `=`" },
    { find = NAME .. "%s*=>", expected = "an operator", write = "(%1" .. typed .. ") =>", say = "a parameter needs parentheses and a type" },
    { find = "%(%s*" .. NAME .. "%s*%)%s*=>", expected = "an operator", write = "(%1" .. typed .. ") =>", say = "a parameter needs a type" },
    { find = NAME .. "(%s*[,)])", expected = "`:`", write = "%1" .. typed .. "%2", say = "each name needs a type" },
    { find = "%s*=%f[^=>]", expected = "`:`", write = typed .. " =", say = "a type is needed before `=`" },
    { find = CASE .. "%s*=>", write = without_types, say = "a pattern has names, and no types" },
    { find = CASE .. "%s*=?", write = without_names, say = "a variant's fields have types, and no names" },
  }
end
