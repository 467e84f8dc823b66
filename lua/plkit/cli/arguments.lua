-- From the command line's words to a command's arguments, with what the user may leave out filled in.

local grammar = require("plkit.cli.grammar")

-- argparse would take a value that starts with "-", such as the program `-1`, for an option.
local ANY_VALUE =
  { ["-e"] = "--expr", ["--expr"] = "--expr", ["--seed"] = "--seed", ["--cmd"] = "--cmd" }

local FORMAT_OF_EXTENSION =
  { html = "html", htm = "html", tex = "latex", json = "json", rules = "rules" }

---@param words string[]
---@return string[]
local function attach_values(words)
  local joined, i = {}, 1
  while words[i] do
    local option = words[i + 1] and ANY_VALUE[words[i]]
    if option then
      joined[#joined + 1], i = option .. "=" .. words[i + 1], i + 2
    else
      joined[#joined + 1], i = words[i], i + 1
    end
  end
  return joined
end

---A judgement may start with "-" too, but unlike an option it has a space in it.
---@param words string[]
---@return string[]
local function shield_judgement(words)
  for i, word in ipairs(words[1] == "prove" and words or {}) do
    if word:find("^%-[^%a-].* ") then words[i] = " " .. word end
  end
  return words
end

---@param list string[]
---@param word string
---@return boolean
local function contains(list, word)
  for _, member in ipairs(list) do
    if member == word then return true end
  end
  return false
end

---@param first string? the first word
---@return string? command that goes without saying
local function implied_command(first)
  if not first then return "help" end
  local is_path = first:find("^[^-]") and first:find("[./]")
  local gives_program = first:find("^%-[le]") or first:find("^%-%-lang") or first:find("^%-%-expr")
  return (is_path or gives_program) and "run" or nil
end

---@param command table
---@param args table
local function settle_language(command, args)
  if not grammar.element(command, "language") then return end
  if grammar.element(command, "judgement") and not args.judgement then
    if not (args.lang and args.language) then
      grammar.refuse(command, "give a language, and then a judgement")
    end
    args.judgement, args.language = args.language, nil
  end
  if (args.lang == nil) == (args.language == nil) then
    grammar.refuse(command, "name one language, as LANG or with -l LANG")
  end
  args.lang = args.lang or args.language
end

---Lets the extension of -o's file choose the format, if the command has several.
---@param command table
---@param args table
local function settle_format(command, args)
  if args.format or not args.output then return end
  local format = FORMAT_OF_EXTENSION[args.output:lower():match("%.(%a+)$")]
  local option = format and grammar.element(command, "--format")
  if option and not contains(option._choices, format) then
    local message = "%s has no %s format, which %s asks for; choose one with --format"
    grammar.refuse(command, message:format(args.command, format, args.output))
  elseif option then
    args.format = format
  elseif format == "json" and grammar.element(command, "--json") then
    args.json = true
  end
end

---Exits after --help and --version, and with status 2 after wrong usage.
---@param words string[]
---@return table
return function(words)
  words = shield_judgement(attach_values(words))
  local implied = implied_command(words[1])
  if implied then table.insert(words, 1, implied) end
  local name = contains(grammar.NAMES, words[1]) and words[1] or nil
  local parser, commands = grammar.build(name)
  if not name and not words[1]:find("^%-") then
    grammar.refuse(parser, require("plkit.cli.unknown")(words[1]))
  end
  local args = parser:parse(words)
  settle_language(commands[args.command], args)
  settle_format(commands[args.command], args)
  return args
end
