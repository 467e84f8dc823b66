-- The manual page, in roff. Its text is that of cli/grammar.lua, read from argparse's fields.

local pl = require("plkit")

local ESCAPES = { ["\\"] = "\\e", ["-"] = "\\-", ["'"] = "\\(aq" }

---@param text string one line, with code between backticks
---@return string
local function roff(text)
  return (text:gsub("[\\'-]", ESCAPES):gsub("`(.-)`", "\\fB%1\\fR"):gsub("^%.", "\\&."))
end

---@param element table an argument or an option
---@return string
local function heading(element)
  local words = {}
  if element._aliases then words[1] = "`" .. table.concat(element._aliases, "`, `") .. "`" end
  if element._maxargs > 0 then
    local value = element._argname or table.concat(element._choices, "|")
    words[#words + 1] = element._maxargs > 1 and value .. " ..." or value
  end
  return roff(table.concat(words, " "))
end

---@param lines string[]
---@param elements table[]
local function add_elements(lines, elements)
  for _, element in ipairs(elements) do
    table.insert(lines, (".TP\n%s\n%s"):format(heading(element), roff(element._description)))
  end
end

---@param command table
---@return string on one line
local function synopsis(command)
  return roff((command:get_usage():gsub("^Usage: ", ""):gsub("%s+", " ")))
end

---@param parser table with all its commands
---@return string
return function(parser)
  local lines = {
    ('.TH PLKIT 1 "" "plkit %s" "User Commands"'):format(pl.version),
    ".nh\n.ad l",
    ".SH NAME\nplkit \\- " .. roff((parser._description:gsub("^%u", string.lower):gsub("%.$", ""))),
    ".SH SYNOPSIS\n" .. synopsis(parser),
    ".SH DESCRIPTION\n" .. roff(parser._epilog):gsub("\n\n", "\n.PP\n"),
    ".SH OPTIONS",
  }
  add_elements(lines, parser._options)
  table.insert(lines, ".SH COMMANDS")
  for _, command in ipairs(parser._commands) do
    local summary = roff(command._description)
    table.insert(lines, (".SS %s\n%s\n.PP\n%s"):format(command._name, summary, synopsis(command)))
    add_elements(lines, command._arguments)
    add_elements(lines, { table.unpack(command._options, 2) }) -- the first is --help
  end
  return table.concat(lines, "\n") .. "\n"
end
