-- Hints for the typed languages that look like Scala, where a type may or may not be left out.

local NAME = "%f[%w_]([%a_][%w_]*)"
local CASE = "%f[%w_]case%s+[%w_]+%s*%b()"

local function without(pattern)
  return function(text)
    return (text:gsub(pattern, ""))
  end
end

---@param example string a type to write where one is missing
---@return plkit.Habit[]
return function(example)
  local typed = "%1: " .. example
  -- stylua: ignore
  return {
    { find = NAME .. "%s*=>", expected = "an operator", write = "(" .. typed .. ") =>", say = "a parameter needs parentheses and a type" },
    { find = "%(%s*" .. NAME .. "%s*%)%s*=>", expected = "an operator", write = "(" .. typed .. ") =>", say = "a parameter needs a type" },
    { find = NAME .. "(%s*[,)])", expected = "`:`", write = typed .. "%2", say = "each name needs a type" },
    { find = CASE .. "%s*=>", write = without("%s*:[^,)]*"), say = "a pattern has names, and no types" },
    { find = CASE, write = without("[%w_]+%s*:%s*"), say = "a variant's fields have types, and no names" },
  }
end
