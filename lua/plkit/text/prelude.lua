-- Definitions that come before a program: plain text, or the one string in a course's StdLib.scala.

local source = require("plkit.text.source")

---@class plkit.Prelude
---@field text string decoded, and with a newline at its end
---@field name string

---@param text string
---@return string blanks of the same shape
local function blank(text)
  return (text:gsub("[\x80-\xBF]", ""):gsub("[^\n]", " "))
end

---What Scala has around the string becomes blanks, so that lines and columns stay the file's.
---@param text string
---@return string?
local function from_scala(text)
  local open = text:find('"""', 1, true)
  if not (open and text:sub(1, open):find("%f[%w]object%s")) then return nil end
  local _, close = text:find('"""+', open + 3)
  if not close then return nil end
  local code = text:sub(open + 3, close - 3)
  if text:find("^%s*%.%s*stripMargin", close + 1) then
    code = ("\n" .. code):gsub("\n([ \t]*)|", "\n%1 "):sub(2)
  end
  return blank(text:sub(1, open + 2)) .. code
end

---@param bytes string
---@param name string?
---@return plkit.Prelude
return function(bytes, name)
  local text = source.decode(bytes)
  return { text = (from_scala(text) or text) .. "\n", name = name or "<prelude>" }
end
